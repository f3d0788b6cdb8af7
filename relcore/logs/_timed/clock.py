"""Whether the times are lives, or readings of a clock that runs on after each failure."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.errors import InputError
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import word_of
from relcore.logs._table.column import FEW, Column
from relcore.logs._table.outcomes import undecided
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries

_SETTLE = (
    "Set cumulative: true if the times are running totals, or cumulative: false if each is a life of its own"
)
_ENOUGH = 5
"""So many lives fall in order by chance once in 120 logs."""


def says_cumulative(table: Table) -> bool:
    """Whether the setting, or else the header, makes the times running totals."""
    setting = table.settings.cumulative
    return "time" in table and (table["time"].header.cumulative if setting is None else setting)


def stations(table: Table, entries: Entries, replacing: bool) -> NDArray[Any] | None:
    """Each entry's station, if the times are on its clock; None if they are lives.

    `replacing` says that the reader expects tests with replacement.
    """
    if "failures" in table:
        _require_lives(table, entries)
        return None
    if _plainly_lives(table, entries):
        return None
    if "station" in table:
        return table.labels("station")[entries.row]
    marked = says_cumulative(table)
    if not (marked or replacing or _numbers_failures(table)):
        return None
    owners = _owners(table, entries)
    if marked and owners:
        table.roles["station"] = owners[0]
        table.notes["Running totals"] = "the times are on each station's own clock"
        return table.labels("station")[entries.row]
    if replacing:
        for column in (x for x in owners if x.header.topic == "station"):
            raise undecided(table, column, "station", "the stations of a test with replacement")
        if _has_end(table) and any(_histories(entries, column) for column in owners):
            raise _ask(table, f"each value of {owners[0].title} has several rows, and then an end")
    if table.settings.cumulative or _one_clock(table, entries, replacing):
        table.notes["Running totals"] = "the times are on one clock, which runs on after each failure"
        return np.full(entries.row.size, "1", dtype=object)
    return None


def _require_lives(table: Table, entries: Entries) -> None:
    """Lists and tallies are read only as lives. Refuse one that may be on a clock, whose time would be overcounted."""
    setting, column = table.settings.cumulative, table["time" if "time" in table else "failures"]
    if setting is False or table.dated or entries.entry.any():
        return
    clocks = len(table["station"].distinct()) if "station" in table else 1
    marked = column.header.cumulative or ("station" in table and not column.header.says(known.BETWEEN))
    possible = entries.count[~entries.failed].sum() <= clocks < entries.count.sum()
    if (marked and possible) or (
        setting and "time" not in table
    ):  # Of tallies, the setting means the counts.
        raise table.refusal(
            f"the times under {column.title} may be running totals. If so, give the log one column of times and "
            "one of status; if each is a life of its own, set cumulative: false"
        )


def _plainly_lives(table: Table, entries: Entries) -> bool:
    """Whether the setting or the layout rules a clock out."""
    setting = table.settings.cumulative
    if "time" not in table or setting is False:
        return True
    reused = "station" in table and len(table["station"].distinct()) < len(table)
    if (entries.time < entries.latest).any():
        if setting or (reused and "entry" not in table):
            raise table.refusal("a test with replacement needs the time of each failure, and not an interval")
        return True
    own_starts = entries.entry.any() or table.dated or ("entry" in table and reused)
    between = table["time"].header.says(known.BETWEEN) and not says_cumulative(table)
    return bool(own_starts or between or "serial" in table)


def _numbers_failures(table: Table) -> bool:
    return any(column.header.says(known.EVENT_NUMBER) for column in table.unexplained())


def _has_end(table: Table) -> bool:
    """Whether a status is "end" or "end of test", as a repaired system's last row has."""
    return "status" in table and any(word_of(x).startswith("end") for x in table["status"].distinct()[:FEW])


def _owners(table: Table, entries: Entries) -> list[Column]:
    """The columns that may name a station or a repaired system."""
    repeated = [x for x in table.about("station", "serial") if len(x.distinct()) < len(table)]
    return repeated or [x for x in table.about(None) if _histories(entries, x)]


def _histories(entries: Entries, column: Column) -> bool:
    """Whether the rows of each value in the column end with one that is no failure, and have no other."""
    rows, same = entries.by_unit(column, entries.time, ~entries.failed)
    last = np.append(~same, True)
    return 1 < last.sum() < last.size and np.array_equal(last, ~rows.failed) and (rows.count == 1).all()


def _ask(table: Table, why: str) -> InputError:
    return table.refusal(f"the times under {table['time'].title} may be running totals: {why}. {_SETTLE}")


def _one_clock(table: Table, entries: Entries, replacing: bool) -> bool:
    """Whether a header and the values agree on one clock. If only one of them suggests it, ask."""
    header, time, unfailed = table["time"].header, entries.time, ~entries.failed
    named = table.about("serial")
    survivors = entries.count[unfailed].sum()
    # On one clock, only the unit that is running at the end has not failed.
    possible = survivors <= 1 and (time[unfailed] == time.max(initial=0)).all()
    gaps = np.diff(time)
    if header.cumulative:
        if possible and not named and ((gaps >= 0).all() or (gaps <= 0).all()):
            return True
        # Each unit has accumulated its own hours, if it has a name or if several stop together.
        if "status" in table and (
            (named and not (possible and (gaps > 0).all())) or np.unique(time[unfailed]).size < survivors
        ):
            return False
        raise _ask(table, "the header says so, but the rows are not plainly those of one clock")
    if not possible or named or time.size < 3 or not (gaps > 0).all() or (entries.count != 1).any():
        return False
    numbered = _numbers_failures(table)
    if replacing and (numbered or _has_end(table) or header.says(known.CLOCK)):
        raise _ask(table, "they only rise, from one failure to the next")
    if numbered or (time.size >= _ENOUGH and not survivors and not header.says(known.FAILING)):
        table.doubt(
            f"The times under {table['time'].title} only rise, and are read as separate lives. If they are "
            "readings of one clock, the time on test is far less than is counted here. Confirm which they are.",
            f"{_SETTLE}.",
        )
    return False
