"""A table holds the columns under a header, and what is learnt of them. A refusal names the file, row and column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.common.words import isolate
from relcore.logs._cells.headers import Header, called, fold
from relcore.logs._cells.numerals import CellError, is_amount, read_numbers, unusable
from relcore.logs._grid import (
    HEADER_ROWS,
    LARGEST,
    SET_ENCODING,
    Row,
    Unusable,
    check_size,
    is_rule,
    quoted,
    text_of,
)
from relcore.logs._options import NOTES, Settings
from relcore.logs._questions import Answer, Doubt, Question, answer, either
from relcore.logs._table.column import DATES, Column
from relcore.logs._table.layout import Layout, headers_of, titles

_ALWAYS_WEIGHED = 50
"""Beyond so many columns, one that no row reaches is passed over."""


def _cut(layout: Layout) -> tuple[list[Row], NDArray[np.int64], NDArray[np.int64], list[Any]]:
    """Return the rows down to the header; and the places, lengths and columns of the filled rows below."""
    grid, first = layout.grid, layout.row + 1
    plain = layout.named and not is_rule(grid.top[first] if first < len(grid.top) else ())
    if plain and (cells := grid.columns(layout.row)):
        kept = np.arange(len(cells[0])) + first
        return grid.top[:first], kept, np.full(kept.size, len(cells)), cells
    rows = grid.rows(layout.row if layout.named else first)
    filled = [i for i in range(first, len(rows)) if rows[i].count("") < len(rows[i])]
    filled = filled[1:] if filled and is_rule(rows[filled[0]]) else filled
    body = list(map(rows.__getitem__, filled))
    lengths = np.fromiter(map(len, body), int)
    check_size(grid.name, len(body), len(body) * int(lengths.max(initial=0)))
    return rows[:first], np.array(filled, int), lengths, list(zip_longest(*body, fillvalue=""))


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
    above, width, lengths
        The rows above the header, the number of cells in it, and the number of cells in each row below it.
    unit, notes, doubts
        For the record: the unit of time, lines for its echo, and doubts for its `columns` check.
    starts, calendar
        Which rows only say that a system came under observation; and each row's first date, in hours.
    meaning, which_failed
        What the rows are taken to be, and how the failures are told from the rest, in the user's own headers.
    """

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self.layout, self.grid, self.settings = layout, layout.grid, settings
        key = layout.row, layout.named
        if key not in self.grid.memory:
            self.grid.memory[key] = *_cut(layout), {}
        self.above, kept, self.lengths, cells, self._memory = self.grid.memory[key]
        self.places = kept + self.grid.first_row
        headers = layout.headers
        if layout.named and self.above[-1]:
            headers = headers_of(self.above[-1])
        self.width = max(len(self.above[-1]) if layout.named else 0, len(headers))
        self.above = self.above[:-1] if layout.named else []
        self._blank = ("",) * kept.size
        self._cells: list[Sequence[Any]] = cells + [self._blank] * (len(headers) - len(cells))
        self.columns = [
            Column(i, header, self._cells[i], self._memory.setdefault(i, {}))
            for i, header in enumerate(headers)
        ]
        self.roles: dict[str, Column] = {}
        self.accounted: set[Column] = set()
        self.dismissed = {
            x for name in settings.dismissed if name != NOTES for x in self.find(name, "columns")
        }
        self.unit: str | None = None
        self.notes: dict[str, str] = {}
        self.doubts: list[Doubt] = []
        self.meaning = self.which_failed = ""
        self.calendar = np.zeros(0)
        self.starts = np.zeros(0, dtype=bool)
        self._taken_apart: list[str] = []

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> Column:
        return self.roles[role]

    def __len__(self) -> int:
        return len(self.places)

    def settled(self, role: str) -> bool:
        """Tell whether the role has a column, or the user says that it has none."""
        return role in self or role in self.settings.chosen

    @property
    def headers(self) -> list[Header]:
        return [column.header for column in self.columns]

    @property
    def dated(self) -> bool:
        """This says whether units start at a date, and not at an age."""
        return "entry" in self and self["entry"].holds == DATES

    @property
    def owner(self) -> str | None:
        """This is the role that says whose clock a row is on, if any does."""
        return next((role for role in ("system", "station") if role in self), None)

    def called(self, header: str) -> list[Column]:
        return [self.columns[i] for i in called(self.headers, header)]

    def find(self, header: str, setting: str) -> list[Column]:
        """Find the columns that a setting names. There must be one."""
        if found := self.called(header):
            return found
        raise self.refusal(
            f"has no column {header!r}, which {setting} names. Its headers are {titles(self.headers)}"
        )

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column.header.text and column not in self.roles.values()]

    def unexplained(self) -> list[Column]:
        """Return the unused columns that may yet take a role, or raise a doubt."""
        explained = self.accounted | self.dismissed
        return [
            column
            for column in self.unused()
            if column not in explained
            and (column.cells is not self._blank or column.index < _ALWAYS_WEIGHED or not len(self))
        ]

    def about(self, *topics: str | None) -> list[Column]:
        """Return the unexplained columns whose headers have one of these topics."""
        return [column for column in self.unexplained() if column.header.topic in topics]

    def row(self, index: int) -> list[Any]:
        """Return a row as it was split."""
        return [cells[index] for cells in self._cells[: self.lengths[index]]]

    def keep(self, rows: Sequence[int]) -> None:
        index = np.array(rows, dtype=int)
        self.places, self.lengths = self.places[index], self.lengths[index]
        blank, self._blank = self._blank, ("",) * len(rows)
        self._cells = [self._blank if x is blank else list(map(x.__getitem__, rows)) for x in self._cells]
        self._memory = self._memory.setdefault(index.tobytes(), {})
        for column in self.columns:
            column.cells, column.memory = self._cells[column.index], self._memory.setdefault(column.index, {})

    def refusal(self, problem: str, answers: Iterable[Answer] = ()) -> Question:
        return Question(f"{self.grid.name}: {problem}", answers)

    def error(
        self, index: int, column: Column | None, problem: str, answers: Iterable[Answer] = ()
    ) -> Question:
        where = "" if column is None else f", column {column.header.text!r}"
        return Question(f"{self.grid.name}, row {self.places[index]}{where}: {problem}", answers)

    def require(
        self, good: NDArray[np.bool_], column: Column, problem: str, answers: Iterable[Answer] = ()
    ) -> None:
        """Refuse the first cell of the column that is not `good`."""
        for i in np.flatnonzero(~good)[:1].tolist():
            raise self.error(i, column, f"{text_of(column.cells[i])[:60]!r} {problem}", answers)

    def require_usable(self, column: Column) -> None:
        """Refuse a workbook's error cell."""
        if self.grid.sheet is not None:
            for i, cell in enumerate(column.cells):
                if isinstance(cell, Unusable):
                    raise self.error(i, column, f"holds {cell}")

    def doubt(self, text: str, answers: Iterable[Answer] = ()) -> None:
        self.doubts.append(Doubt(text, answers))

    @contextmanager
    def cells_of(self, column: Column, answers: Iterable[Answer] = ()) -> Iterator[Sequence[Any]]:
        """Yield the column's cells. A `CellError` in them becomes a question, with its own answers and these."""
        try:
            yield column.cells
        except CellError as error:
            problem, own = error.problem, list(error.answers)
            if self.grid.separator == ";" and own and "decimal" in own[0].keys:
                own = either("decimal", "comma", "point")
            filled = [cell for cell in self.row(error.index) if cell != ""]
            if len(filled) == 1 and len(self.roles) > 1 and not is_amount(filled[0]):
                problem += f". The row holds only {text_of(filled[0])[:40]!r}: delete it if it is a note"
            if error.index == 0 and not re.search(r"\d", str(filled)) and self.places[0] <= HEADER_ROWS:
                own.append(answer(2, header_row=int(self.places[0])))
            raise self.error(error.index, column, problem, chain(own, answers)) from None

    def numbers(self, column: Column, *, timed: bool = False, gaps: bool = False) -> Floats:
        """Read a column of times, or else of whole numbers. If it may have `gaps`, they are NaN."""
        given = column.filled() if gaps else np.ones(len(self), dtype=bool)
        unit = column.header.unit if timed else None
        if not given.any():
            self.unit = self.unit or unit
            return np.full(len(self), np.nan)
        with self.cells_of(column) as cells:
            if not given.all():  # A copy of the first value keeps each row in its place.
                first = cells[int(given.argmax())]
                cells = [cell if there else first for cell, there in zip(cells, given, strict=True)]
            decimal, point = self.settings.decimal, self.grid.point_is_decimal
            found = read_numbers(cells, decimal, point_is_decimal=point, timed=timed, unit=unit)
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
        """Return the units that each row stands for."""
        return self.numbers(self["count"]) if "count" in self else np.ones(len(self))

    def take_apart(self, column: Column, totals: Floats, order: NDArray[np.int64]) -> Floats:
        """Return what each row adds to the column's running `totals`, with the rows taken in `order`."""
        added = np.zeros(totals.size)
        added[order] = np.diff(totals[order], prepend=0)
        self.require(added >= 0, column, "is less than the running total before it")
        self._taken_apart.append(column.header.text)
        self.notes["Running totals"] = f"{quoted(self._taken_apart)}, taken apart"
        return added

    def labels(self, role: str) -> NDArray[Any]:
        """Read a column of names, which stay text."""
        with self.cells_of(self[role]) as cells:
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
                    either("encoding", decoded.encoding, page),
                )
        return np.array([names[text] for text in texts], dtype=object)

    def echo(self) -> dict[str, str]:
        """Say how the source was understood, for the record's summary. It is for any reader, so it names no key."""
        grid = self.grid
        span = f"rows {self.places[0]:,} to {self.places[-1]:,}" if len(self) else "no rows under the header"
        echo = {"Read from": f"{isolate(grid.name)}, {span}"}
        if grid.decoded and grid.decoded.guessed:
            echo["Encoding"] = f"{grid.decoded.encoding} (a guess)"
        echo["Columns"] = "; ".join(f"{role.replace('_', ' ')}: {x.title}" for role, x in self.roles.items())
        return echo | self.notes
