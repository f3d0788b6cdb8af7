"""A table of times as entries: by `lists` if failures and suspensions have a column each, and else by `spans`."""

from dataclasses import replace

import numpy as np

from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import CENSORED, FAILED, meaning
from relcore.logs._table.outcomes import find_count, find_status, no_status, statuses
from relcore.logs._table.rows import check_no_total
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import says_cumulative
from relcore.logs._timed.entries import Entries
from relcore.logs._timed.lists import from_lists, from_tallies
from relcore.logs._timed.spans import from_rows, settle_bounds


def read_entries(table: Table, lists_failures: bool) -> Entries:
    """`lists_failures` says that, with no status column, every row is a failure."""
    if "failures" in table:
        return from_tallies(table) if "time" in table else from_lists(table)
    between = "time" in table and table["time"].header.says(known.BETWEEN)
    lists_failures = lists_failures or between or says_cumulative(table)
    find_status(table, required=not lists_failures)
    for column in (table[role] for role in ("time", "duration") if role in table):
        table.require_usable(column)
    kinds = statuses(table, lists_failures) if "status" in table else None
    settle_bounds(table, kinds)
    if not (table.settled("status") or lists_failures or "last_good" in table):
        raise no_status(table)
    find_count(table)
    entries = from_rows(table, kinds)
    if kinds is None:
        open_ended = "no column: a row with no end is a unit that has not failed"
        table.notes["Status"] = "no column: every row is a failure" if entries.failed.all() else open_ended
        if says_cumulative(table):  # A reading of the clock with no new failure still shows how far it ran.
            entries = replace(
                entries, failed=entries.failed & (entries.count > 0), count=np.maximum(entries.count, 1)
            )
    elif len(table) == entries.row.size > 0:
        cells = table["status"].cells
        if meaning(cells[-1]) not in (FAILED, CENSORED):  # It may be the sum of a column of 0 and 1.
            ones = np.array([cell in (1, "1") for cell in cells], dtype=float)
            check_no_total(table, [entries.latest, ones], 3, "move it up")
    return entries
