"""Whether the times are lives, or readings of a clock that runs on after each failure."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._errors import InputError
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import word_of
from relcore.logs._table.roles import undecided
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
    return "time" in table and (table.headers[table["time"]].cumulative if setting is None else setting)


def _histories(table: Table, entries: Entries, column: int) -> bool:
    """Whether the rows of each value in the column end with one that is no failure, and have no other."""
    owner = table.groups(column)[entries.row]
    order = np.lexsort((~entries.failed, entries.time, owner))
    last = np.diff(owner[order], append=-1) != 0
    return (
        1 < last.sum() < last.size
        and np.array_equal(last, ~entries.failed[order])
        and (entries.count == 1).all()
    )


def _owners(table: Table, entries: Entries) -> list[int]:
    """The columns that may name a station or a repaired system."""
    topics = {i: table.headers[i].topic for i in table.unexplained()}
    named = [i for i, topic in topics.items() if topic in ("station", "serial")]
    repeated = [i for i in named if len(table.distinct(i)) < len(table)]
    return repeated or [i for i, topic in topics.items() if topic is None and _histories(table, entries, i)]


def _ask(table: Table, why: str) -> InputError:
    return table.refusal(
        f"the times under {table.title(table['time'])} may be running totals: {why}. {_SETTLE}"
    )


def stations(table: Table, entries: Entries, replacing: bool) -> NDArray[Any] | None:
    """Each entry's station, if the times are on its clock; None if they are lives.

    `replacing` says that the reader expects tests with replacement.
    """
    setting = table.settings.cumulative
    if "time" not in table or "failures" in table or setting is False:
        return None
    header, marked = table.headers[table["time"]], says_cumulative(table)
    repeated = "station" in table and len(table.distinct(table["station"])) < len(table)
    if not np.array_equal(entries.time, entries.latest) and (setting or (repeated and "entry" not in table)):
        raise table.refusal("a test with replacement needs the time of each failure, and not an interval")
    if (
        entries.entry.any()
        or (entries.time < entries.latest).any()
        or "serial" in table
        or ("entry" in table and (repeated or "Dates" in table.notes))
    ):
        return None
    if header.says(known.BETWEEN) and not marked:
        return None
    if "station" in table:
        return table.labels(table["station"], "station")[entries.row]
    if (
        not marked
        and not replacing
        and not any(table.headers[i].says(known.EVENT_NUMBER) for i in table.unexplained())
    ):
        return None
    owners = _owners(table, entries)
    if marked and owners:
        table.columns["station"] = owners[0]
        table.notes["Running totals"] = "the times are on each station's own clock"
        return table.labels(owners[0], "station")[entries.row]
    for column in (i for i in owners if replacing and table.headers[i].topic == "station"):
        raise undecided(table, column, "station", "the stations of a test with replacement")
    ended = "status" in table and any(
        word_of(x).startswith("end") for x in table.distinct(table["status"])[:50]
    )
    if replacing and ended and any(_histories(table, entries, i) for i in owners):
        raise _ask(table, f"each value of {table.title(owners[0])} has several rows, and then an end")
    if setting or _one_clock(table, entries, replacing, ended):
        table.notes["Running totals"] = "the times are on one clock, which runs on after each failure"
        return np.full(entries.row.size, "1", dtype=object)
    return None


def _one_clock(table: Table, entries: Entries, replacing: bool, ended: bool) -> bool:
    """Whether a header and the values agree on one clock. If only one of them suggests it, ask."""
    header, time, unfailed = table.headers[table["time"]], entries.time, ~entries.failed
    named = any(table.headers[i].topic == "serial" for i in table.unexplained())
    survivors = entries.count[unfailed].sum()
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
    numbered = any(table.headers[i].says(known.EVENT_NUMBER) for i in table.unexplained())
    if replacing and (numbered or ended or header.says(known.CLOCK)):
        raise _ask(table, "they only rise, from one failure to the next")
    if numbered or (time.size >= _ENOUGH and not survivors and not header.says(known.FAILING)):
        table.doubt(
            f"The times under {table.title(table['time'])} only rise, and are read as separate lives. If they are "
            "readings of one clock, the time on test is far less than is counted here. Confirm which they are.",
            f"{_SETTLE}.",
        )
    return False
