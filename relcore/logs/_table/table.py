"""The columns under a header, and what has been learnt of them. Every refusal names the file, row and column."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.common.words import isolate
from relcore.evidence.checks import Check, doubt
from relcore.logs._cells.headers import Header, fold
from relcore.logs._cells.numerals import CellError, is_amount, read_numbers, unusable
from relcore.logs._grid import LARGEST, SET_ENCODING, Unusable, check_size, quoted, text_of
from relcore.logs._options import Settings
from relcore.logs._table.column import DATES, Column
from relcore.logs._table.layout import Layout, called, headers_of, titles

_ALWAYS_WEIGHED = 50
"""Beyond so many columns, one that no row reaches is passed over."""


class Table:
    """``table["time"]`` is the column with that role, and ``"time" in table`` says whether there is one yet.

    Attributes
    ----------
    columns, roles
        Every column under the header; and the column of each role.
    accounted, dismissed
        Columns with no role that need no doubt: their meaning is settled, or the user says that they do not matter.
    places
        Each row's number in the source.
    above, head, lengths
        The rows above the header, the header's row, and the number of cells in each row below it.
    unit, notes, doubts
        For the record: the unit of time, lines for its echo, and doubts for its `columns` check.
    """

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self.layout, self.grid, self.settings = layout, layout.grid, settings
        cells: Any = self.grid.columns(layout.row)
        rows = self.grid.top if cells else self.grid.rows(layout.row)
        self.above, self.head = rows[: layout.row], rows[layout.row]
        if cells:
            kept = np.arange(len(cells[0])) + layout.row + 1
            self.lengths = np.full(kept.size, len(cells))
        else:
            filled = [i for i in range(layout.row + 1, len(rows)) if rows[i].count("") < len(rows[i])]
            kept, rows = np.array(filled, int), list(map(rows.__getitem__, filled))
            self.lengths = np.fromiter(map(len, rows), int)
            check_size(self.grid.name, kept.size, kept.size * int(self.lengths.max(initial=0)))
            cells = list(zip_longest(*rows, fillvalue=""))
        self.places = kept + self.grid.first_row
        headers = headers_of(self.head)
        self._blank = ("",) * kept.size
        self._cells: list[Sequence[Any]] = cells + [self._blank] * (len(headers) - len(cells))
        self.columns = [Column(i, header, self._cells[i]) for i, header in enumerate(headers)]
        self.roles: dict[str, Column] = {}
        self.accounted: set[Column] = set()
        self.dismissed = {column for header in settings.dismissed for column in self.find(header, "columns")}
        self.unit: str | None = None
        self.notes: dict[str, str] = {}
        self.doubts: list[Check] = []
        self._taken_apart: list[str] = []

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> Column:
        return self.roles[role]

    def __len__(self) -> int:
        return len(self.places)

    def settled(self, role: str) -> bool:
        """Whether the role has a column, or the user says that it has none."""
        return role in self or role in self.settings.chosen

    @property
    def headers(self) -> list[Header]:
        return [column.header for column in self.columns]

    @property
    def dated(self) -> bool:
        """Whether units start at a date, and not at an age."""
        return "entry" in self and self["entry"].holds == DATES

    def called(self, header: str) -> list[Column]:
        return [self.columns[i] for i in called(self.headers, header)]

    def find(self, header: str, setting: str) -> list[Column]:
        """The columns that a setting names. There must be one."""
        if found := self.called(header):
            return found
        raise self.refusal(
            f"has no column {header!r}, which {setting} names. Its headers are {titles(self.headers)}"
        )

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column.header.text and column not in self.roles.values()]

    def unexplained(self) -> list[Column]:
        """The unused columns that may yet take a role, or raise a doubt."""
        explained = self.accounted | self.dismissed
        return [
            column
            for column in self.unused()
            if column not in explained
            and (column.cells is not self._blank or column.index < _ALWAYS_WEIGHED or not len(self))
        ]

    def about(self, *topics: str | None) -> list[Column]:
        """The unexplained columns whose headers have one of these topics."""
        return [column for column in self.unexplained() if column.header.topic in topics]

    def row(self, index: int) -> list[Any]:
        """A row as it was split."""
        return [cells[index] for cells in self._cells[: self.lengths[index]]]

    def keep(self, rows: Sequence[int]) -> None:
        index = np.array(rows, dtype=int)
        self.places, self.lengths = self.places[index], self.lengths[index]
        blank, self._blank = self._blank, ("",) * len(rows)
        self._cells = [self._blank if x is blank else list(map(x.__getitem__, rows)) for x in self._cells]
        for column in self.columns:
            column.cells = self._cells[column.index]

    def refusal(self, problem: str) -> InputError:
        return InputError(f"{self.grid.name}: {problem}")

    def error(self, index: int, column: Column | None, problem: str) -> InputError:
        where = "" if column is None else f", column {column.header.text!r}"
        return InputError(f"{self.grid.name}, row {self.places[index]}{where}: {problem}")

    def require(self, good: NDArray[np.bool_], column: Column, problem: str) -> None:
        """Refuse the first cell of the column that is not `good`."""
        for i in np.flatnonzero(~good)[:1].tolist():
            raise self.error(i, column, f"{text_of(column.cells[i])[:60]!r} {problem}")

    def require_usable(self, column: Column) -> None:
        """Refuse a workbook's error cell."""
        if self.grid.sheet is not None:
            for i, cell in enumerate(column.cells):
                if isinstance(cell, Unusable):
                    raise self.error(i, column, f"holds {cell}")

    def doubt(self, text: str, advice: str = "") -> None:
        self.doubts.append(doubt("columns", text, advice))

    @contextmanager
    def reading(self, column: Column, advice: str = "") -> Iterator[Sequence[Any]]:
        """The column's cells. A `CellError` in them becomes a refusal."""
        try:
            yield column.cells
        except CellError as error:
            filled = [cell for cell in self.row(error.index) if cell != ""]
            if len(filled) == 1 and len(self.roles) > 1 and not is_amount(filled[0]):
                advice = f". The row holds only {text_of(filled[0])[:40]!r}: delete it if it is a note"
            raise self.error(error.index, column, error.problem + advice) from None

    def numbers(self, column: Column, *, timed: bool = False, gaps: bool = False) -> Floats:
        """A column of times, or else of whole numbers. If it may have `gaps`, they are NaN."""
        given = column.filled() if gaps else np.ones(len(self), dtype=bool)
        unit = column.header.unit if timed else None
        if not given.any():
            self.unit = self.unit or unit
            return np.full(len(self), np.nan)
        with self.reading(column) as cells:
            if not given.all():  # A copy of the first value keeps each row in its place.
                first = cells[int(given.argmax())]
                cells = [cell if there else first for cell, there in zip(cells, given, strict=True)]
            found = read_numbers(
                cells,
                self.settings.decimal,
                point_is_decimal=self.grid.point_is_decimal,
                timed=timed,
                unit=unit,
            )
        values = np.where(given, found.values, 0)
        self.require(~(values < 0), column, "is negative")
        self.require(values <= LARGEST, column, f"is beyond the limit of {LARGEST:g}")
        if not timed:
            self.require(values % 1 == 0, column, "is not a whole number")
        elif found.unit and self.unit not in (None, found.unit):
            raise self.refusal(
                f"the column {column.title} is in {found.unit}, but the other times are in {self.unit}. "
                "Use one unit"
            )
        self.unit = found.unit or self.unit
        if found.mark == "comma":
            self.notes["Decimal mark"] = "comma"
        return np.where(given, values, np.nan)

    def counts(self) -> Floats:
        """The units that each row stands for."""
        return self.numbers(self["count"]) if "count" in self else np.ones(len(self))

    def take_apart(self, column: Column, totals: Floats, order: NDArray[np.int64]) -> Floats:
        """What each row adds to the column's running `totals`, with the rows taken in `order`."""
        added = np.zeros(totals.size)
        added[order] = np.diff(totals[order], prepend=0)
        self.require(added >= 0, column, "is less than the running total before it")
        self._taken_apart.append(column.header.text)
        self.notes["Running totals"] = f"{quoted(self._taken_apart)}, taken apart"
        return added

    def labels(self, role: str) -> NDArray[Any]:
        """A column of names, which stay text."""
        with self.reading(self[role]) as cells:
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
        echo["Columns"] = "; ".join(f"{role.replace('_', ' ')}: {x.title}" for role, x in self.roles.items())
        if self.unused():
            echo["Columns not used"] = titles(column.header for column in self.unused())
        return echo | self.notes
