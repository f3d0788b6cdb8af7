"""These entries are on the clocks of stations or repaired systems, with windows, periods, outages or bare totals.

Here an entry's `entry` is where its window began, `latest` is the clock's reading, and `time` is less than that only
if the failures were counted by period.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Flags, Floats, Ints
from relcore.logs._cells.status import CENSORED, FAILED, START, meaning, word_of
from relcore.logs._cells.vocabulary import LOT_SIZE
from relcore.logs._table.column import DATES
from relcore.logs._table.outcomes import require_own_counts, statuses
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries, hours_of


def _in_order(owner: Ints, *keys: NDArray[Any]) -> tuple[Ints, Flags]:
    """Return the order by owner and then by `keys`; and, in that order, which entries are their owner's first."""
    order = np.lexsort((*reversed(keys), owner))
    return order, np.diff(owner[order], prepend=-1) != 0


def _carried(values: Floats, fresh: Flags) -> Floats:
    """Give each place the value at the last `fresh` one."""
    return values[np.maximum.accumulate(np.arange(values.size) * fresh)]


def _summed(gaps: Floats, first: Flags) -> Floats:
    """Return running totals, which begin again at each `first`."""
    return np.concatenate([part.cumsum() for part in np.split(gaps, np.flatnonzero(first))])


def on_clocks(table: Table, entries: Entries, station: NDArray[Any], gaps: bool) -> Entries:
    """`station` has a name for each row. If the times are `gaps`, each counts from its station's row before."""
    owner = np.unique(station.astype(str), return_inverse=True)[1][entries.row]
    entry, time, earliest = entries.entry.copy(), entries.latest.copy(), entries.time.copy()
    if gaps:
        order, first = _in_order(owner)
        time[order] = _summed((time - entry)[order], first)
        entry, earliest = np.zeros(time.size), time
    if "status" not in table and "count" in table and ((entries.count != 1).any() or (earliest < time).any()):
        order, first = _in_order(owner, time)
        before = np.where(first, 0, np.roll(time[order], 1))
        before = _carried(before, first | (before < time[order]))
        entry = np.where(earliest < time, earliest, entry) if "last_good" in table else entry
        earliest = entry.copy()
        earliest[order] = np.fmax(before, entry[order])
        table.meaning += f", and {table['count'].title} counts the failures since the row before"
        table.notes["Status"] = "each row counts the failures in the period that it ends"
        table.which_failed = ""
    elif (earliest < time).any():
        raise table.refusal("a test with replacement needs the time of each failure, and not an interval")
    if table.starts.any():
        entry = _from_start_rows(table, entries, owner)
    elif entry.any():  # A row that starts where the one before it ended carries on its window.
        order, first = _in_order(owner, entry, time)
        entry[order] = _carried(entry[order], first | (entry[order] > np.roll(time[order], 1) * (1 + 1e-9)))
    count = entries.count  # A row that counts no failure still shows how far the clock ran.
    return Entries(entries.row, entry, earliest, time, entries.failed & (count > 0), np.maximum(count, 1))


def _from_start_rows(table: Table, entries: Entries, owner: Ints) -> Floats:
    """Each entry's window opens at its station's last row that says start."""
    starts, time = table.starts[entries.row], entries.latest
    order, first = _in_order(owner)
    if (np.diff(time[order])[~first[1:]] < 0).any():  # Else the rows themselves say what came first in a tie.
        order, first = _in_order(owner, time, ~starts, ~entries.failed)
    entry = np.zeros(time.size)
    entry[order] = _carried(np.where(starts, time, 0)[order], first | starts[order])
    closed = np.roll(~(entries.failed | starts)[order], 1) & ~first
    bad = np.zeros((2, len(table)), dtype=bool)
    bad[:, entries.row[order]] = starts[order] & ~first & ~closed, closed & entries.failed[order]
    table.require(~bad[0], table["status"], "follows no end of the observation before it")
    if bad[1].any():
        table.doubt(
            f"The failure in row {table.places[bad[1]][0]:,} follows an end, with no new start. The time between "
            "is counted as observed. Add the start, if there was a break."
        )
    table.meaning += ", watched only from each start to the next end"
    table.notes["Windows"] = "only the time from each start to the next end counts"
    return entry


def unnamed_starts(table: Table, station: NDArray[Any], failed: Flags) -> Flags:
    """Find the rows of a word, in any language, that opens every window, by turns with one that closes it."""
    words = np.array(table["status"].cells, dtype=object)[~failed]
    found = np.zeros(len(table), dtype=bool)
    if len(set(words)) == 2 and words.size % 2 == 0:
        order = np.argsort(station[~failed].astype(str), kind="stable")
        opens, closes = (order[i::2] for i in (0, 1))
        paired = (station[~failed][opens] == station[~failed][closes]).all()
        turns = len(set(words[opens])) == len(set(words[closes])) == 1
        # S is a start, and no suspension, if it stands in each system's first row.
        leads = not failed[np.unique(station.astype(str), return_index=True)[1]].any()
        initial = word_of(words[opens[0]]) == "s" and leads
        if paired and turns and (meaning(words[opens[0]]) is None or initial):
            found[np.flatnonzero(~failed)[opens]] = True
    return found


def from_outages(table: Table, kinds: NDArray[np.str_] | None, station: NDArray[Any]) -> Entries:
    """Each row is a stop, and perhaps its restart. A clock runs from its first restart to its last stop."""
    columns = {role: table[role] for role in ("outage", "restart") if role in table}
    if table["outage"].holds == DATES:
        found = hours_of(table, columns, ["restart"])
        table.notes["Dates"] = "hours between outages, as if it ran day and night" + table.notes["Dates"]
    else:
        found = {role: table.numbers(x, timed=True, gaps=role == "restart") for role, x in columns.items()}
    stop, restart = found["outage"], found.get("restart", found["outage"])
    kinds = np.full(len(table), FAILED) if kinds is None else kinds
    order, first = _in_order(np.unique(station.astype(str), return_inverse=True)[1], stop, kinds != START)
    ran = np.zeros(len(table))
    ran[order] = np.where(first, 0, stop[order] - np.roll(restart[order], 1))
    if "restart" in table:
        table.require(~(restart < stop), table["restart"], f"is before {table['outage'].title}")
    table.require(ran >= 0, table["outage"], "is before the restart that follows the outage before it")
    time, failed = np.zeros(len(table)), ~np.isin(kinds, (CENSORED, START))
    time[order] = _summed(np.where(kinds == START, 0, ran)[order], first)
    table.meaning = f"each row is an event at {table['outage'].title}"
    if "restart" in table:
        table.meaning = f"each row is an outage from {table['outage'].title} to {table['restart'].title}"
    table.meaning += ", and the time between them counts"
    if failed[order[first]].any():
        table.notes["First failure"] = "not counted, since the log does not show how long it ran before"
        table.meaning += ", from the first on"
    failed[order[first]] = False
    return Entries(np.arange(len(table)), np.zeros(len(table)), time, time, failed, np.ones(len(table)))


def from_exposure(table: Table) -> Entries:
    """Each row is a total time, of any number of units, and the failures in it: one period from 0."""
    for role in table.roles.keys() & {"exposure", "failures"}:
        require_own_counts(table, table[role])
    time, count = table.numbers(table["exposure"], timed=True), np.zeros(len(table))
    table.meaning = f"{table['exposure'].title} is each row's total time, with no ages"
    if "failures" in table:
        count = table.numbers(table["failures"])
        table.meaning += f", and {table['failures'].title} counts the failures in it"
    elif "status" not in table or (statuses(table) != CENSORED).any():
        raise table.refusal("does not count the failures in each total time. Add a column Failures")
    table.require((time > 0) | (count == 0), table["exposure"], "is no time in which to fail")
    table.notes["Status"] = "each row is a total time and the failures in it; the log shows no ages"
    zero = np.zeros(len(table))
    sizes = (x for x in table.unexplained() if x.header.fit("count") or x.header.says(LOT_SIZE))
    table.accounted |= set(sizes)  # The number of units has no bearing on a total.
    return Entries(np.arange(len(table)), zero, zero, time, count > 0, np.maximum(count, 1))
