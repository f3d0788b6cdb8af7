"""Failures and suspensions in a column each: as two lists of times, or as counts beside each time."""

import numpy as np

from relcore._checks import Floats
from relcore.logs._cells import vocabulary as known
from relcore.logs._table.layout import side
from relcore.logs._table.roles import SIDES, is_counting
from relcore.logs._table.table import FLAGS, NOTHING, NUMBERS, Table
from relcore.logs._timed.entries import Entries, ages, steps
from relcore.logs._timed.spans import since_inspection


def _stacked(entry: Floats, times: list[Floats], latest: list[Floats], counts: list[Floats]) -> Entries:
    rows = np.arange(entry.size)
    failed = np.repeat([True, False], rows.size)
    entries = Entries(
        np.tile(rows, 2), np.tile(entry, 2), np.hstack(times), np.hstack(latest), failed, np.hstack(counts)
    )
    return entries.take(~np.isnan(entries.time) & (entries.count > 0))


def from_lists(table: Table) -> Entries:
    found = ages(table, ["entry", *SIDES], list(SIDES))
    entry, times = found.get("entry", np.zeros(len(table))), [found[role] for role in SIDES]
    given = [~np.isnan(time) for time in times]
    both = given[0] & given[1]
    second = table["suspensions"]
    serials = [i for i in table.unexplained() if table.headers[i].topic == "serial"]
    if "entry" in table or serials:
        table.require(~both, second, "stands beside a failure of the same unit. Keep the time that applies")
    small = (
        both.all() and (times[1] % 1 == 0).all() and times[1].max(initial=0) < np.median(times[0]) / 4
        if len(table)
        else False
    )
    if (
        "suspensions" not in table.settings.chosen
        and not table.headers[second].timed
        and (small or (times[1] == 0).any())
    ):
        raise table.refusal(
            f"the column {table.title(second)} may hold times, or else counts or codes. Give the log one column "
            "of times and one of status; or put the word time in the header of each list of times"
        )
    for role, time in zip(SIDES, times, strict=True):
        table.require(~(time < entry), table[role], "is less than the age at which the unit entered the test")
    for role, rows in zip(SIDES, given, strict=True):
        for i in np.flatnonzero(~rows[:-1] & rows[1:] & (given[0] | given[1])[:-1] & both.any())[:1]:
            table.doubt(
                f"The list under {table.title(table[role])} has no time in row {table.places[i]:,}, and then goes "
                "on. If a unit's time is missing there, the unit is not counted: fill it in, or close the gap."
            )
    table.notes["Status"] = "failures and suspensions are two lists of times"
    return _stacked(entry, times, times, _counts(table, given))


def _counts(table: Table, given: list[np.ndarray]) -> list[Floats]:
    """The counts of each list: the column that names it, or else the one that is filled beside it."""
    counting = [
        i
        for i in table.unexplained()
        if is_counting(table, i) and table.holds(i) in (NUMBERS, FLAGS, NOTHING)
    ]
    counting = [table["count"]] if "count" in table else [] if "count" in table.settings.chosen else counting
    own = {role: i for i in counting if (role := side(table.headers[i]))}
    plain = [i for i in counting if i not in own.values()]
    if len(plain) == len(SIDES) and not own:
        own, plain = dict(zip(sorted(SIDES, key=table.columns.__getitem__), plain, strict=True)), []
    for column in plain:
        filled = table.filled(column)
        owners = [role for role, rows in zip(SIDES, given, strict=True) if np.array_equal(rows, filled)]
        if len(owners) != 1 and not (given[0] & given[1]).any():
            owners = list(SIDES)
        elif len(owners) != 1 or owners[0] in own:
            raise table.refusal(
                f"the column {table.title(column)} may count either list, or neither. "
                "Call it Number of failures or Number of suspensions, or delete it"
            )
        own = dict.fromkeys(owners, column) | own
    counts = []
    for role, rows in zip(SIDES, given, strict=True):
        counts.append(table.numbers(own[role], gaps=True) if role in own else np.ones(len(table)))
        if role in own:
            table.require(~rows | ~np.isnan(counts[-1]), own[role], "is no count. Give each time its count")
            listed = rows | (own.get(SIDES[0]) == own.get(SIDES[1])) & (given[0] | given[1])
            table.require(listed | ~(counts[-1] > 0), own[role], "counts units that have no time")
            table.columns[f"count of {role}"] = own[role]
    return counts


def from_tallies(table: Table) -> Entries:
    """At each time, or in each interval, so many failed and so many were taken off."""
    if "entry" in table and not table.headers[table["entry"]].says(known.AGED):
        table.columns["last_good"] = table.columns.pop("entry")
    found = ages(table, ["entry", "last_good", "time"], ["last_good"])
    time, entry = found["time"], found.get("entry", np.zeros(len(table)))
    order = np.argsort(time, kind="stable")
    counts = []
    for role in SIDES:
        count = np.nan_to_num(table.numbers(table[role], gaps=True))
        if table.headers[table[role]].cumulative or (table.settings.cumulative and role == "failures"):
            count = steps(table, table[role], count, order)
            table.notes["Running totals"] = f"{table.title(table[role])}, taken apart"
        counts.append(count)
    failures, left = (count[order] for count in counts)
    if table.headers[table["suspensions"]].says(known.STILL_THERE) and np.count_nonzero(left) > 1:
        if not np.array_equal(left[:-1] - failures[1:], left[1:]):
            raise table.refusal(
                f"the column {table.title(table['suspensions'])} may count the units still on test, or those "
                "taken off. Give the units taken off at each time, under the header Suspensions"
            )
        counts[1][order[:-1]] = 0
    earliest = time
    if "last_good" in found:
        earliest = np.fmax(found["last_good"], entry)
        table.require(earliest <= time, table["last_good"], f"is later than {table.title(table['time'])}")
    elif table.headers[table["time"]].says(known.INSPECTION):
        earliest = np.fmax(since_inspection(time), entry)
    table.require(entry <= time, table["time"], "is less than the age at which the unit entered the test")
    table.notes["Status"] = "each row counts its failures and its suspensions"
    return _stacked(entry, [earliest, time], [time, time], counts)
