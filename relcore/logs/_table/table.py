"""The cells under a header, column by column. Every refusal names the file, the row and the column."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import filterfalse, islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats
from relcore._errors import InputError
from relcore._words import isolate
from relcore.evidence.checks import Check, doubt
from relcore.logs._cells.headers import fold
from relcore.logs._cells.numerals import CellError, is_amount, is_missing, is_moment, read_numbers, unusable
from relcore.logs._cells.status import ONE, ZERO, meaning
from relcore.logs._grid import SET_ENCODING, Unusable, check_size, quoted, text_of
from relcore.logs._options import Settings
from relcore.logs._table.layout import Layout, called, headers_of

NOTHING, FLAGS, NUMBERS, DATES, WORDS = "nothing", "flags", "numbers", "dates", "words"
_LARGEST = 1e15
_ALWAYS_WEIGHED = 50
"""Beyond so many columns, one that no row reaches is passed over."""
_SAMPLE = 200
"""Values that settle what a column holds. The rest are checked when it is read."""


class Table:
    def __init__(self, layout: Layout, settings: Settings) -> None:
        self.layout, self.grid, self.settings = layout, layout.grid, settings
        columns: Any = self.grid.columns(layout.row)
        rows = self.grid.top if columns else self.grid.rows(layout.row)
        self.above, self.head = rows[: layout.row], rows[layout.row]
        self.headers = headers_of(self.head)
        if columns:
            kept = np.arange(len(columns[0])) + layout.row + 1
            self.lengths = np.full(kept.size, len(columns))
        else:
            kept = np.array(
                [i for i in range(layout.row + 1, len(rows)) if rows[i].count("") < len(rows[i])], int
            )
            rows = list(map(rows.__getitem__, kept.tolist()))
            self.lengths = np.fromiter(map(len, rows), int)
            check_size(self.grid.name, kept.size, kept.size * int(self.lengths.max(initial=0)))
            columns = list(zip_longest(*rows, fillvalue=""))
        self.places = kept + self.grid.first_row
        self._blank = ("",) * kept.size
        self._cells: list[Sequence[Any]] = columns + [self._blank] * (len(self.headers) - len(columns))
        self.columns: dict[str, int] = {}
        """The column of each role."""
        self.accounted: set[int] = set()
        """Columns with no role, whose meaning is settled all the same."""
        self.dismissed = {i for header in settings.dismissed for i in self.find(header, "columns")}
        self.unit: str | None = None
        self.notes: dict[str, str] = {}
        self.doubts: list[Check] = []

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def __getitem__(self, role: str) -> int:
        return self.columns[role]

    def __len__(self) -> int:
        return len(self.places)

    def cells(self, column: int) -> Sequence[Any]:
        return self._cells[column]

    def row(self, index: int) -> list[Any]:
        """A row as it was split."""
        return [cells[index] for cells in self._cells[: self.lengths[index]]]

    def title(self, column: int) -> str:
        return quoted([self.headers[column].text])

    def find(self, header: str, setting: str) -> list[int]:
        if found := called(self.headers, header):
            return found
        listed = quoted(h.text for h in self.headers if h.text)
        raise self.refusal(f"has no column {header!r}, which {setting} names. Its headers are {listed}")

    def keep(self, rows: Sequence[int]) -> None:
        index = np.array(rows, dtype=int)
        self.places, self.lengths = self.places[index], self.lengths[index]
        blank, self._blank = self._blank, ("",) * len(rows)
        self._cells = [self._blank if x is blank else list(map(x.__getitem__, rows)) for x in self._cells]

    def unused(self) -> list[int]:
        used = set(self.columns.values())
        return [i for i, header in enumerate(self.headers) if header.text and i not in used]

    def unexplained(self) -> list[int]:
        settled = self.accounted | self.dismissed
        return [
            i
            for i in self.unused()
            if i not in settled
            and (self._cells[i] is not self._blank or i < _ALWAYS_WEIGHED or not len(self))
        ]

    def distinct(self, column: int) -> list[Any]:
        return list(dict.fromkeys(self.cells(column)))

    def holds(self, column: int) -> str:
        """`NOTHING`, `FLAGS` (all are 0, 1, yes or no), or what most values are: `NUMBERS`, `DATES` or `WORDS`."""
        cells = self.cells(column)
        sample = list(islice(filterfalse(is_missing, cells), _SAMPLE))
        if not sample:
            return NOTHING
        if all(meaning(cell) in (ONE, ZERO) for cell in set(sample)) and all(
            is_missing(cell) or meaning(cell) in (ONE, ZERO) for cell in set(cells)
        ):
            return FLAGS
        tests = (NUMBERS, is_amount), (DATES, is_moment)
        return next((kind for kind, test in tests if 2 * sum(map(test, sample)) >= len(sample)), WORDS)

    def holds_clock(self, column: int) -> bool:
        """Whether the column has times of day, with no date."""
        first = next(filterfalse(is_missing, self.cells(column)), "")
        return bool(re.fullmatch(r"\d\d?(:\d\d){1,2}(\.\d+)? ?([ap]m)?", str(first)[:30], re.IGNORECASE))

    def filled(self, column: int) -> NDArray[np.bool_]:
        return ~np.fromiter(map(is_missing, self.cells(column)), bool, len(self))

    def groups(self, column: int) -> NDArray[np.int64]:
        """A number for each row, equal where the cells are. A missing cell is like no other."""
        first: dict[Any, int] = {}
        cells = enumerate(self.cells(column))
        return np.array(
            [i if is_missing(cell) else first.setdefault(cell, i) for i, cell in cells], dtype=int
        )

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.grid.name}: {problem}")

    def error(self, index: int, column: int | None, problem: str) -> InputError:
        where = "" if column is None else f", column {self.headers[column].text!r}"
        return InputError(f"{self.grid.name}, row {self.places[index]}{where}: {problem}")

    def require(self, good: NDArray[np.bool_], column: int, problem: str) -> None:
        """Refuse the first cell of the column that is not `good`."""
        for i in np.flatnonzero(~good)[:1].tolist():
            raise self.error(i, column, f"{text_of(self.cells(column)[i])[:60]!r} {problem}")

    def require_usable(self, column: int) -> None:
        """Refuse a workbook's error cell."""
        if self.grid.sheet is not None:
            for i, cell in enumerate(self.cells(column)):
                if isinstance(cell, Unusable):
                    raise self.error(i, column, f"holds {cell}")

    def doubt(self, text: str, advice: str = "") -> None:
        self.doubts.append(doubt("columns", text, advice))

    @contextmanager
    def reading(self, column: int, advice: str = "") -> Iterator[Sequence[Any]]:
        """The column's cells. A `CellError` in them becomes a refusal."""
        try:
            yield self.cells(column)
        except CellError as error:
            filled = [cell for cell in self.row(error.index) if cell != ""]
            if len(filled) == 1 and len(self.columns) > 1 and not is_amount(filled[0]):
                advice = f". The row holds only {text_of(filled[0])[:40]!r}: delete it if it is a note"
            raise self.error(error.index, column, error.problem + advice) from None

    def numbers(self, column: int, *, timed: bool = False, gaps: bool = False) -> Floats:
        """A column of times, or else of whole numbers. If it may have `gaps`, they are NaN."""
        given = self.filled(column) if gaps else np.ones(len(self), dtype=bool)
        with self.reading(column) as cells:
            if not given.any():
                self.unit = self.unit or (self.headers[column].unit if timed else None)
                return np.full(len(self), np.nan)
            if not given.all():  # A copy of the first value keeps each row in its place.
                cells = [
                    cell if there else cells[int(given.argmax())]
                    for cell, there in zip(cells, given, strict=True)
                ]
            found = read_numbers(
                cells,
                self.settings.decimal,
                point_is_decimal=self.grid.point_is_decimal,
                timed=timed,
                unit=self.headers[column].unit if timed else None,
            )
        values = np.array(found.values, dtype=float)
        self.require(~(values < 0) | ~given, column, "is negative")
        self.require((values <= _LARGEST) | ~given, column, f"is beyond the limit of {_LARGEST:g}")
        if not timed:
            self.require((values % 1 == 0) | ~given, column, "is not a whole number")
        elif found.unit and self.unit not in (None, found.unit):
            raise self.refusal(
                f"the column {self.title(column)} is in {found.unit}, but the other times are in {self.unit}. "
                "Use one unit"
            )
        self.unit = found.unit or self.unit
        if found.mark == "comma":
            self.notes["Decimal mark"] = "comma"
        return np.where(given, values, np.nan)

    def labels(self, column: int, role: str) -> NDArray[Any]:
        """A column of names, which stay text."""
        with self.reading(column) as cells:
            texts = [cell if type(cell) is str else text_of(cell) for cell in cells]
            names: dict[str, str] = {}
            spellings: dict[str, str] = {}
            for i, text in enumerate(texts):
                if text not in names:
                    if problem := unusable(text_of(text) and cells[i]):
                        raise CellError(i, f"{problem}; every row needs its {role}")
                    names[text] = name = text_of(text)
                    if (other := spellings.setdefault(fold(name), name)) != name:
                        raise CellError(i, f"{name!r} is {other!r} above. Spell each {role} one way")
        if decoded := self.grid.decoded:
            decoded.vouch(names, self.grid.name, SET_ENCODING)
            if rival := decoded.rival_reading(names):
                name, other, page = rival
                self.doubt(
                    f"The log does not say how its letters are encoded: {quoted([name])} may be "
                    f"{quoted([other])}. No number depends on that, but check the names.",
                    f"Set encoding: {decoded.encoding} for the first spelling, or encoding: {page} for the second.",
                )
        return np.array([names[text] for text in texts], dtype=object)

    def echo(self) -> dict[str, str]:
        """How the source was understood, for the record's summary. It is for any reader, so it names no key."""
        grid = self.grid
        span = f"rows {self.places[0]:,} to {self.places[-1]:,}" if len(self) else "no rows under the header"
        echo = {"Read from": f"{isolate(grid.name)}, {span}"}
        if grid.decoded and grid.decoded.guessed:
            echo["Encoding"] = f"{grid.decoded.encoding} (a guess)"
        roles = (f"{role.replace('_', ' ')}: {self.title(i)}" for role, i in self.columns.items())
        echo["Columns"] = "; ".join(roles)
        if self.unused():
            echo["Columns not used"] = quoted(self.headers[i].text for i in self.unused())
        return echo | self.notes
