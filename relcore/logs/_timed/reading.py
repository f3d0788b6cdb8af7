"""A table of times as entries, with the signs that a log with no status column needs one."""

from dataclasses import replace

import numpy as np

from relcore._checks import Floats
from relcore._errors import InputError
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import CENSORED, FAILED, meaning, read_status
from relcore.logs._grid import quoted, typed
from relcore.logs._table.layout import side
from relcore.logs._table.roles import find_count, find_status
from relcore.logs._table.table import DATES, FLAGS, NOTHING, NUMBERS, Table
from relcore.logs._timed.clock import says_cumulative
from relcore.logs._timed.entries import Entries
from relcore.logs._timed.lists import from_lists, from_tallies
from relcore.logs._timed.spans import from_rows, settle_bounds


def read_entries(table: Table, lists_failures: bool) -> Entries:
    """`lists_failures` says that, with no status column, every row is a failure."""
    if "failures" in table:
        return from_tallies(table) if "time" in table else from_lists(table)
    between = "time" in table and table.headers[table["time"]].says(known.BETWEEN)
    lists_failures = lists_failures or between or says_cumulative(table)
    find_status(table, required=not lists_failures)
    for column in (table[role] for role in ("time", "duration") if role in table):
        table.require_usable(column)
    kinds = _statuses(table, lists_failures) if "status" in table else None
    settle_bounds(table, kinds)
    if kinds is None and not (lists_failures or "last_good" in table or "status" in table.settings.chosen):
        raise _no_status(table)
    find_count(table)
    entries = from_rows(table, kinds)
    if kinds is None:
        open_ended = "no column: a row with no end is a unit that has not failed"
        table.notes["Status"] = "no column: every row is a failure" if entries.failed.all() else open_ended
        if says_cumulative(table):  # A reading of the clock with no new failure still shows how far it ran.
            entries = replace(
                entries, failed=entries.failed & (entries.count > 0), count=np.maximum(entries.count, 1)
            )
    elif len(table) == entries.row.size > 0 and meaning(table.cells(table["status"])[-1]) not in (
        FAILED,
        CENSORED,
    ):
        ones = np.array([cell in (1, "1") for cell in table.cells(table["status"])], dtype=float)
        check_no_total(table, [entries.latest, ones], 3, "move it up")
    return entries


def _statuses(table: Table, lists_failures: bool) -> np.ndarray:
    header, settings = table.headers[table["status"]], table.settings
    cells = table.distinct(table["status"])
    describes = (
        lists_failures and header.name == "failure" and "" not in cells and not any(map(meaning, cells[:50]))
    )
    advice = ". If it only describes each failure, set columns: {status: none}" * describes
    with table.reading(table["status"], advice) as column:
        kinds, echo = read_status(column, header, settings.one_means, settings.failed_words)
    table.notes["Status"] = echo or "no rows"
    unfailed = [cell for cell, kind in dict(zip(column, kinds, strict=True)).items() if kind == CENSORED]
    unknown = [cell for cell in unfailed if meaning(cell) != CENSORED]
    if settings.failed_words and len(unfailed) > 1 and unknown and table.holds(table["status"]) != FLAGS:
        table.doubt(
            f"Rows with {quoted(unknown, 6)} under {table.title(table['status'])} are counted as not failed. "
            "If that is right, call them suspended in the log.",
            "If any of these words means a failure, add it to failed_words.",
        )
    return np.array(kinds, dtype="U8")


def _no_status(table: Table) -> InputError:
    """Saying that every row failed is advised only where nothing in the log speaks against it."""
    error = f"has no column for status. Its headers are {quoted(h.text for h in table.headers if h.text)}"
    others = [
        i
        for i in table.unexplained()
        if table.holds(i) not in (NOTHING, DATES)
        and table.headers[i].topic not in ("serial", "row", "person")
    ]
    for column in (i for i in others if side(table.headers[i]) and table.holds(i) in (NUMBERS, FLAGS)):
        return table.refusal(
            f"{error}. If {table.title(column)} counts units, give two such columns, Failures and Suspensions, "
            "with the units that were still running at the end among the suspensions"
        )
    for column in sorted(
        others, key=lambda i: (table.headers[i].topic not in (None, "mode"), len(table.distinct(i)))
    ):
        if table.headers[column].topic in (None, "mode") and len(table.distinct(column)) <= 50:
            return table.refusal(
                f"{error}. If {table.title(column)} ({quoted(table.distinct(column), 6)}) says which rows are "
                f"failures, set columns: {{status: {typed(table.headers[column].text)}}}; if not, add a status column"
            )
    if "entry" in table and table.holds(table["entry"]) != DATES:
        return table.refusal(
            f"{error}. Add one; or, if each unit failed between its two times, call the first Last inspection"
        )
    error += ". Add one that says of each row whether it failed"
    if others or "count" in table or "time" not in table or table.holds(table["time"]) == DATES:
        return table.refusal(error)
    time = table.numbers(table["time"], timed=True)
    if time.size > 2 and (np.diff(time) > 0).all():
        return table.refusal(
            f"{error}. The times only rise: if they are readings of one clock, call them Cumulative time"
        )
    alone = np.count_nonzero(time == time.max(initial=0)) < 2
    return table.refusal(error + "; or, if every row is a failure, set columns: {status: none}" * bool(alone))


def check_no_total(table: Table, columns: list[Floats], least: int, remedy: str) -> None:
    """Refuse a last row with no label that is, in every column, the sum of at least `least` rows."""
    if len(table) > least and all(np.isclose(column[:-1].sum(), column[-1], 1e-9, 0) for column in columns):
        problem = f"is the sum of the rows above. Delete it if it is a total; if not, {remedy}"
        raise table.error(-1, None, problem)
