"""This module reads a table of times as entries, by whichever layout its roles make it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.words import listed, show
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import CENSORED, FAILED, meaning
from relcore.logs._grid import quoted
from relcore.logs._table.outcomes import doubt_own_words, find_count, find_status, no_status, statuses
from relcore.logs._table.rows import check_no_total
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import find_clocks, says_cumulative
from relcore.logs._timed.entries import Entries
from relcore.logs._timed.lists import from_counts, from_lists
from relcore.logs._timed.overcounts import doubt_overcounts
from relcore.logs._timed.spans import from_rows, settle_bounds
from relcore.logs._timed.systems import from_exposure, from_outages, on_clocks, unnamed_starts


def read_timed(table: Table, replacing: bool) -> tuple[Entries, NDArray[Any] | None]:
    """Return the entries; and each row's station, if they are on clocks.

    `replacing` says that the reader expects that.
    """
    if "exposure" in table:
        return from_exposure(table), np.array([f"row {place}" for place in table.places], dtype=object)
    if "outage" in table:
        find_status(table, required=False)
        entries = from_outages(table, statuses(table) if "status" in table else None, _stations(table))
        if table.owner:
            table.meaning += f", for each {table[table.owner].title}"
        return entries, _stations(table)
    entries = read_entries(table, lists_failures=table.owner is not None)
    if not find_clocks(table, entries, replacing):
        doubt_own_words(table, entries.row[~entries.failed])
        doubt_overcounts(table, entries)
        return entries, None
    station, title = _stations(table), table["time" if "time" in table else "duration"].title
    if "status" in table and not table.starts.any() and entries.row.size == len(table):
        table.starts = unnamed_starts(table, station, entries.failed)
    doubt_own_words(table, entries.row[~entries.failed])
    between = "time" not in table or table.dated or table["time"].header.says(known.BETWEEN)
    gaps = "system" in table and (
        table.settings.cumulative is False or (between and not says_cumulative(table))
    )
    table.meaning = f"{title} is one clock, which runs on after each failure"
    if "station" in table:
        table.meaning = f"{title} is the clock of each {table['station'].title}"
    elif "system" in table:
        kind = "the time since its row before" if gaps else "its own clock"
        table.meaning = f"each {table['system'].title} is a repaired system, and {title} is {kind}"
    if "station" not in table.settings.chosen:
        table.notes["Running totals"] = table.meaning
    return on_clocks(table, entries, station, gaps), station


def _stations(table: Table) -> NDArray[Any]:
    return table.labels(table.owner) if table.owner else np.full(len(table), "1", dtype=object)


def read_entries(table: Table, lists_failures: bool) -> Entries:
    """`lists_failures` says that, with no status column, every row is a failure."""
    if "failures" in table:
        return from_counts(table) if "time" in table else from_lists(table)
    between = "time" in table and table["time"].header.says(known.BETWEEN)
    lists_failures = lists_failures or between or says_cumulative(table)
    find_status(table, required=not lists_failures)
    for column in (table[role] for role in ("time", "duration") if role in table):
        table.require_usable(column)
    kinds = statuses(table) if "status" in table else None
    settle_bounds(table, kinds)
    if not (table.settled("status") or lists_failures or "last_good" in table):
        raise no_status(table)
    find_count(table)
    entries = from_rows(table, kinds)
    table.meaning = _lives_in_words(table)
    if kinds is None:
        table.which_failed = _failures_in_words(table, entries)
        table.notes["Status"] = f"no column: {table.which_failed}"
    elif len(table) == entries.row.size > 0:
        cells = table["status"].cells
        if meaning(cells[-1]) not in (FAILED, CENSORED):  # It may be the sum of a column of 0 and 1.
            ones = np.array([cell in (1, "1") for cell in cells], dtype=float)
            check_no_total(table, [entries.latest, ones], 3, "move it up")
    return entries


def _failures_in_words(table: Table, entries: Entries) -> str:
    """Say which rows failed, in a log with no status column."""
    if (stop := table.settings.stopped_at) is not None:
        return f"a row that ends before {show(stop, 7)} is a failure"
    if not entries.failed.all():
        return "a row with no end is a unit that has not failed"
    end = entries.latest.max(initial=0)
    if (tied := np.count_nonzero(entries.latest == end)) > 1 and "status" in table.settings.chosen:
        return f"every row is a failure, even the {tied:,} that end together at {show(end, 7)}"
    return "every row is a failure"


def _lives_in_words(table: Table) -> str:
    words = {
        "entry": "went on test at {}",
        "last_good": "was last seen working at {}",
        "duration": "ran for {}",
        "time": "ended at {}" if "entry" in table or "last_good" in table else "ran for {}",
    }
    parts = [text.format(table[role].title) for role, text in words.items() if role in table]
    if table.settings.lists:
        return f"each cell under {quoted(table.settings.lists)} is the time that one unit ran"
    units = f"{table['count'].title} units" if "count" in table else "a unit"
    return f"each row is {units} that {listed(parts)}"
