"""The rows of a timed log as entries: units watched from one age to another, whatever the layout."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats
from relcore.logs._cells.dates import read_dates
from relcore.logs._cells.numerals import CellError
from relcore.logs._cells.vocabulary import AGED, words
from relcore.logs._grid import MAX_UNITS
from relcore.logs._table.table import DATES, Table

_CALENDAR = words("date, datetime, timestamp, year")
_SERIAL_DAYS = 32_874, 54_789
"""A spreadsheet's numbers for the years 1990 and 2050."""


@dataclass(frozen=True)
class Entries:
    """Each stands for `count` units that were on test from the age `entry` to the age `time`.

    If they failed, it was between `time` and `latest`. `row` is where in the table the entry ends.
    """

    row: NDArray[np.int64]
    entry: Floats
    time: Floats
    latest: Floats
    failed: NDArray[np.bool_]
    count: NDArray[Any]

    def take(self, index: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[index] for field in fields(self)))

    def expanded(self, table: Table) -> Self:
        """With one entry for each unit."""
        for i in np.flatnonzero(self.count.cumsum() > MAX_UNITS)[:1]:
            raise table.error(self.row[i], None, f"takes the log past the limit of {MAX_UNITS:,} units")
        units = self.take(np.arange(self.row.size).repeat(self.count.astype(int)))
        return replace(units, count=np.ones(units.row.size))


def ages(table: Table, roles: list[str], gaps: list[str]) -> dict[str, Floats]:
    """The times of those of `roles` that have a column. Dates become hours since the unit's first date."""
    columns = {role: table[role] for role in roles if role in table}
    if "entry" not in table or table.holds(table["entry"]) != DATES:
        for column in columns.values():
            if len(table) and "entry" in table and table.headers[column].says(_CALENDAR):
                problem = "is a plain number, under the header of a date. Write dates as 2025-03-31"
                table.require(np.full(len(table), table.holds(column) == DATES), column, problem)
        found = {role: table.numbers(i, timed=True, gaps=role in gaps) for role, i in columns.items()}
        if "entry" in found and "entry" not in table.settings.chosen:
            header, start = table.headers[table["entry"]], found["entry"]
            days = (start > _SERIAL_DAYS[0]) & (start < _SERIAL_DAYS[1])
            if days.all() and not (header.unit or header.says(AGED) or "age" in header.name.split()):
                problem = (
                    "may be a date, shown as a number. Write dates as 2025-03-31; or give the header its unit"
                )
                table.require(~days, table["entry"], problem)
        return found
    given = {role: table.filled(i) | (role not in gaps) for role, i in columns.items()}
    places = [(role, int(i)) for role in columns for i in np.flatnonzero(given[role])]
    cells = {role: _with_clock(table, role) for role in columns}
    try:
        seconds, order = read_dates([cells[role][i] for role, i in places], table.settings.dates)
    except CellError as error:
        role, row = places[error.index]
        hint = ". For a unit that still runs, give the date when it was last seen" * (
            error.problem == "is empty" and role != "entry"
        )
        raise table.error(row, columns[role], error.problem + hint) from None
    moments = {role: np.full(len(table), np.nan) for role in columns}
    for (role, row), second in zip(places, seconds, strict=True):
        moments[role][row] = second
    hours = {role: (moment - moments["entry"]) / 3600 for role, moment in moments.items()}
    for role, column in columns.items():
        table.require(~(hours[role] < 0), column, f"is before the date under {table.title(table['entry'])}")
    table.unit = "h"
    table.notes["Dates"] = "hours from each unit's first date, as if it ran day and night" + (
        f"; {order}" if order else ""
    )
    return hours


def _with_clock(table: Table, role: str) -> Sequence[Any]:
    """A column of dates, with the time of day that the next column may give."""
    dates, column = table.cells(table[role]), table[role] + 1
    if column not in table.unexplained() or not table.holds_clock(column):
        return dates
    table.columns[f"{role}, hour"] = column
    clocks = table.cells(column)
    return [
        f"{str(date).removesuffix(' 00:00:00')} {clock}".strip()
        for date, clock in zip(dates, clocks, strict=True)
    ]


def steps(table: Table, column: int, totals: Floats, order: Any) -> Floats:
    """What each row adds to a running total, with the rows taken in `order`."""
    added = np.zeros(totals.size)
    added[order] = np.diff(totals[order], prepend=0)
    table.require(added >= 0, column, "is less than the running total before it")
    return added
