"""Whatever its layout, a timed log's rows become entries: units watched from one age to another."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import filterfalse
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.dates import looks_like_days, read_dates
from relcore.logs._cells.numerals import CellError, is_missing, read_numbers
from relcore.logs._grid import MAX_UNITS
from relcore.logs._table import guesses
from relcore.logs._table.column import DATES, Column
from relcore.logs._table.table import Table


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

    def by_unit(self, column: Column, *keys: NDArray[Any]) -> tuple[Self, NDArray[np.bool_]]:
        """Sort by the unit that `column` names, then by `keys`; and say whether each next one is of the same unit."""
        unit = column.groups()[self.row]
        order = np.lexsort((*reversed(keys), unit))
        return self.take(order), np.diff(unit[order]) == 0

    def expanded(self, table: Table) -> Self:
        """Return one entry for each unit."""
        for i in np.flatnonzero(self.count.cumsum() > MAX_UNITS)[:1]:
            raise table.error(self.row[i], None, f"takes the log past the limit of {MAX_UNITS:,} units")
        units = self.take(np.arange(self.row.size).repeat(self.count.astype(int)))
        return replace(units, count=np.ones(units.row.size))


def planned(time: Floats) -> bool:
    """Tell whether all the times are round, as those of a test's plan are."""
    return bool(((time % 24 == 0) | (time % 50 == 0)).all())


def since_inspection(time: Floats) -> Floats:
    """Return for each time, the one before it in the log: all units are taken to be inspected together."""
    rounds = np.unique(np.append(time, 0))
    return rounds[np.maximum(np.searchsorted(rounds, time) - 1, 0)]


def ages(table: Table, roles: Sequence[str], gaps: Sequence[str]) -> dict[str, Floats]:
    """Return the times of the entry, 0 by default, and of those `roles` that have a column.

    Those in `gaps` may be NaN.
    """
    columns = {role: table[role] for role in ("entry", *roles) if role in table}
    if table.dated:
        return _hours_since_entry(table, columns, gaps)
    for column in columns.values():
        if "entry" in table and column.header.says(known.CALENDAR):
            problem = "is a plain number, under the header of a date. Write dates as 2025-03-31"
            table.require(np.full(len(table), column.holds == DATES), column, problem)
    if "time" in columns and columns["time"].holds == DATES:
        with table.cells_of(columns["time"], guesses.dates(table)) as cells:
            read_numbers(cells, None)
    found = {role: table.numbers(column, timed=True, gaps=role in gaps) for role, column in columns.items()}
    if "entry" in table and "entry" not in table.settings.chosen:
        header, start = table["entry"].header, found["entry"]
        days = looks_like_days(start)
        if days.all() and not (header.unit or header.says(known.AGED) or "age" in header.name.split()):
            problem = (
                "may be a date, shown as a number. Write dates as 2025-03-31; or give the header its unit"
            )
            table.require(~days, table["entry"], problem)
    return {"entry": np.zeros(len(table))} | found


def hours_of(table: Table, columns: dict[str, Column], gaps: Sequence[str]) -> dict[str, Floats]:
    """Return the hours since the first date. The columns are read together, to share one order of day and month."""
    given = {role: column.filled() | (role not in gaps) for role, column in columns.items()}
    places = [(role, int(i)) for role in columns for i in np.flatnonzero(given[role])]
    cells = _with_clocks(table, columns)
    try:
        seconds, order = read_dates([cells[role][i] for role, i in places], table.settings.dates)
    except CellError as error:
        (role, row), problem = places[error.index], error.problem
        if problem == "is empty" and role not in ("entry", "outage"):
            problem += ". For a unit that still runs, give the date when it was last seen"
        raise table.error(row, columns[role], problem, error.answers) from None
    hours, first = {role: np.full(len(table), np.nan) for role in columns}, min(seconds, default=0)
    for (role, row), second in zip(places, seconds, strict=True):
        hours[role][row] = (second - first) / 3600
    table.unit, table.notes["Dates"] = "h", f"; {order}" if order else ""
    return hours


def _hours_since_entry(table: Table, columns: dict[str, Column], gaps: Sequence[str]) -> dict[str, Floats]:
    moments = hours_of(table, columns, gaps)
    # Rounding undoes the error of taking one large number from another.
    hours = {role: np.round((moment - moments["entry"]) * 3600, 4) / 3600 for role, moment in moments.items()}
    for role, column in columns.items():
        table.require(~(hours[role] < 0), column, f"is before the date under {table['entry'].title}")
    table.notes["Dates"] = (
        "hours from each unit's first date, as if it ran day and night" + table.notes["Dates"]
    )
    table.calendar = moments["entry"]
    return hours


def _with_clocks(table: Table, columns: dict[str, Column]) -> dict[str, Sequence[Any]]:
    """Return the columns of dates, each with the hour in the next column, if its header says so or all have one."""
    beside = {}
    for role, dates in columns.items():
        first = str(next(filterfalse(is_missing, dates.cells), "")).removesuffix(" 00:00:00")
        for x in table.unexplained():
            lasts = x.header.says(known.SPAN) or x.header.says(known.OUTAGE)
            if x.index == dates.index + 1 and x.holds_clock and ":" not in first and not lasts:
                beside[role] = x
    cells = {role: column.cells for role, column in columns.items()}
    for role, clocks in beside.items():
        if len(beside) == len(columns) > 1 or clocks.header.moment or clocks.header.name in known.HOUR_OF_DAY:
            table.roles[f"{role}, hour"] = clocks
            pairs = zip(cells[role], clocks.cells, strict=True)
            cells[role] = [f"{str(date).removesuffix(' 00:00:00')} {clock}".strip() for date, clock in pairs]
    return cells
