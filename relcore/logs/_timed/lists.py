"""Failures and suspensions may have a column each: two *lists* of times, or *counts* beside each time.

A log of *lots* has the number of units in place of the suspensions.
"""

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.headers import SIDES
from relcore.logs._cells.status import meaning
from relcore.logs._questions import answer, either
from relcore.logs._table.column import FLAGS, NOTHING, NUMBERS, WORDS, Column
from relcore.logs._table.outcomes import require_own_counts
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries, ages, planned, since_inspection

_BEFORE_ENTRY = "is less than the age at which the unit entered the test"


def _stacked(entry: Floats, times: list[Floats], latest: list[Floats], counts: list[Floats]) -> Entries:
    """Return each row's failures, and then each row's suspensions. Every list has an array for each of those."""
    rows = np.arange(entry.size)
    failed = np.repeat([True, False], rows.size)
    entries = Entries(
        np.tile(rows, 2), np.tile(entry, 2), np.hstack(times), np.hstack(latest), failed, np.hstack(counts)
    )
    return entries.take(~np.isnan(entries.time) & (entries.count > 0))


def from_lists(table: Table) -> Entries:
    entry, *times = ages(table, SIDES, gaps=SIDES).values()
    given = [~np.isnan(time) for time in times]
    both, either = given[0] & given[1], given[0] | given[1]
    second = table["suspensions"]
    if "entry" in table or table.about("serial"):
        table.require(~both, second, "stands beside a failure of the same unit. Keep the time that applies")
    # Counts and codes fill every row with whole numbers that are well below the times; or they include a 0.
    whole = len(table) and both.all() and (times[1] % 1 == 0).all()
    coded = (whole and times[1].max() < np.median(times[0]) / 4) or (times[1] == 0).any()
    if coded and "suspensions" not in table.settings.chosen and not second.header.timed:
        raise table.refusal(
            f"the column {second.title} may hold times, or else counts or codes. Give the log one column "
            "of times and one of status; or put the word time in the header of each list of times",
            [answer(2, failures=table["failures"], suspensions=second)],
        )
    for role, time, rows in zip(SIDES, times, given, strict=True):
        table.require(~(time < entry), table[role], _BEFORE_ENTRY)
        for i in np.flatnonzero(~rows[:-1] & rows[1:] & either[:-1] & both.any())[:1]:
            table.doubt(
                f"The list under {table[role].title} has no time in row {table.places[i]:,}, and then goes "
                "on. If a unit's time is missing there, the unit is not counted: fill it in, or close the gap."
            )
    table.notes["Status"] = "failures and suspensions are two lists of times"
    table.meaning = f"{table['failures'].title} lists the failures' times, and {second.title} the survivors'"
    counts, own = [np.ones(len(table))] * len(SIDES), _count_columns(table, given)
    for i, role in enumerate(SIDES):
        if column := own.get(role):
            require_own_counts(table, column)
            counts[i] = table.numbers(column, gaps=True)
            table.require(~given[i] | ~np.isnan(counts[i]), column, "is no count. Give each time its count")
            timed = either if own.get("failures") is own.get("suspensions") else given[i]
            table.require(timed | ~(counts[i] > 0), column, "counts units that have no time")
            table.roles[f"count of {role}"] = column
    return _stacked(entry, times, times, counts)


def _count_columns(table: Table, given: list[NDArray[np.bool_]]) -> dict[str, Column]:
    """Find the column that counts each list, if any: one that names it, or else one that is filled beside it."""
    if table.settled("count"):
        counting = [table["count"]] if "count" in table else []
    else:
        counting = [
            x for x in table.unexplained() if x.header.counting and x.holds in (NUMBERS, FLAGS, NOTHING)
        ]
    own = {x.header.side: x for x in counting if x.header.side}
    plain = [x for x in counting if x not in own.values()]
    if len(plain) == len(SIDES) and not own:
        return dict(zip(sorted(SIDES, key=lambda role: table[role].index), plain, strict=True))
    for column in plain:
        owners = [role for role, rows in zip(SIDES, given, strict=True) if (rows == column.filled()).all()]
        if len(owners) != 1 and not (given[0] & given[1]).any():
            owners = list(SIDES)
        elif len(owners) != 1 or owners[0] in own:
            raise table.refusal(
                f"the column {column.title} may count either list, or neither. "
                "Call it Number of failures or Number of suspensions, or delete it"
            )
        own = dict.fromkeys(owners, column) | own
    return own


def from_counts(table: Table) -> Entries:
    """At each time, or in each interval, so many failed and so many were taken off."""
    if "entry" in table and not table["entry"].header.says(known.AGED):
        table.roles["last_good"] = table.roles.pop("entry")
    found = ages(table, ["last_good", "time"], gaps=["last_good"])
    time, entry = found["time"], found["entry"]
    table.require(entry <= time, table["time"], _BEFORE_ENTRY)
    good = np.fmax(found.get("last_good", entry), entry)
    if "last_good" in found:
        table.require(good <= time, table["last_good"], f"is later than {table['time'].title}")
    if "suspensions" not in table:
        return _from_lots(table, entry, good, time)
    order, title = np.argsort(time, kind="stable"), table["time"].title
    found_at, left_at = (table[role] for role in SIDES)
    failures, left = (np.nan_to_num(table.numbers(table[role], gaps=True)) for role in SIDES)
    if left_at.header.cumulative:
        left = table.take_apart(left_at, left, order)
    again, totals = _readouts(table, time[order], failures[order], left[order])
    if totals:
        failures = table.take_apart(found_at, failures, order)
    # Units that passed were tested, so the failures were only found then.
    tested = left_at.header.fit("successes") or (again and table.settings.cumulative)
    earliest = time
    if "last_good" in found:
        earliest = good
    elif table["time"].header.says(known.INSPECTION) or (tested and again):
        earliest = np.fmax(since_inspection(time), entry)
    elif tested:
        earliest = entry
    table.meaning = (
        f"at each {title}, {found_at.title} counts the units that failed and {left_at.title} those "
    )
    table.meaning += "still on test, which are counted once" if again else "taken off"
    table.notes["Status"] = table.meaning if again else "each row counts its failures and its suspensions"
    if again:
        left[order[:-1]] -= (left + failures)[order[1:]]
        table.require(left >= 0, left_at, "is too few for the readout that follows")
    return _stacked(entry, [earliest, time], [time, time], [failures, left])


def _readouts(table: Table, time: Floats, failures: Floats, left: Floats) -> tuple[bool, bool]:
    """Tell whether counts in order of time count the same survivors again, and the failures as running totals."""
    setting, header = table.settings.cumulative, table["suspensions"].header
    marked, lost = table["failures"].header.cumulative, -np.diff(left)
    if np.count_nonzero(left) < 2:
        return False, marked or bool(setting)
    still = header.says(known.STILL_THERE) or header.fit("successes")
    one_lot = np.diff(time).all() and not any(len(x.distinct()) > 1 for x in _lot_labels(table))
    as_new, as_totals = (np.array_equal(lost, x) for x in (failures[1:], np.diff(failures)))
    follows = as_totals if marked else as_new
    if still and follows and one_lot and (setting is not False or lost.any()):
        return True, marked
    if setting and (still or as_new or as_totals):
        if not one_lot:
            raise table.refusal("its rows are not the readouts of one lot. Pick one with where")
        return True, marked or (as_totals and not as_new)
    if still and setting is None:
        problem = f"the column {table['suspensions'].title} may count the same units again, or each row's own"
        raise table.refusal(problem, either("cumulative", True, False))
    return False, marked or bool(setting)


def _from_lots(table: Table, entry: Floats, earliest: Floats, time: Floats) -> Entries:
    """Of so many units, so many had failed by the row's time. Rows are lots of their own, or one lot's readouts."""
    size, failures, again = table.counts(), table.numbers(table["failures"]), table.settings.cumulative
    ending, sizes, found = table["time"], table["count"], table["failures"]
    table.require(failures <= size, found, f"is more than the units under {sizes.title}")
    if "count" not in table.settings.chosen and len(table):
        # A test's time is a round number. That of all its units together is far longer, and seldom round.
        each = time / np.maximum(size, 1)
        summed = ((each % 1 == 0) & (each >= 100)).all() or each.min() > (2000 if planned(time) else 20)
        if ending.header.says(known.CLOCK) or summed:
            raise table.refusal(
                f"{ending.title} may be the time of each unit, or of all the row's units together",
                [
                    answer(0.5, failures=found, count=sizes),
                    answer(0.5 - summed / 4, exposure=ending, failures=found),
                ],
            )
    labels = _lot_labels(table)
    order = np.lexsort((time, *(x.groups() for x in labels)))
    same = np.ones(order[1:].size, dtype=bool)
    for column in labels:
        same &= np.diff(column.groups()[order]) == 0
    later = same & (np.diff(time[order]) > 0)
    alike = found.header.cumulative or any(x.header.topic == "group" for x in labels)
    if again is None and later.any() and (alike or (np.diff(size[order])[later] <= 0).all()):
        problem = "its rows may be readouts of the same units, or each may have units of its own"
        raise table.refusal(problem, either("cumulative", True, False))
    left = size - failures
    table.meaning = (
        f"each row has {sizes.title} units of its own, of which {found.title} failed before {ending.title}"
    )
    if again:
        this, before = order[1:][same], order[:-1][same]
        table.require(
            ~np.isin(range(len(table)), order[1:][same & ~later]), ending, "is a readout listed twice"
        )
        earliest, counted = earliest.copy(), failures.copy()
        earliest[this] = np.fmax(earliest[this], time[before])
        if found.header.cumulative:
            failures[this] -= counted[before]
        constant = (size[this] == size[before]).all()  # Then it is the number that started.
        for i, j in zip(before, this, strict=True):
            running = left[i] if constant else size[j]
            left[i], left[j] = left[i] - running, running - failures[j]
        table.require((left >= 0) & (failures >= 0), sizes, "does not follow from the readouts around it")
        if not found.header.cumulative and counted[before].any() and (counted[this] >= counted[before]).all():
            table.doubt(
                f"The counts under {found.title} never fall, and are read as new failures at each readout. "
                "If they are running totals, call the column Cumulative failures."
            )
        table.meaning = (
            f"the same {sizes.title} units are read out at each {ending.title}, and {found.title} failed"
        )
    table.notes["Status"] = table.meaning
    return _stacked(entry, [earliest, time], [time, time], [failures, left])


def _lot_labels(table: Table) -> list[Column]:
    """Find the columns that tell one lot from another."""
    columns = [x for x in table.unused()[:50] if x.filled().all() and x not in table.dismissed]
    results = [
        x for x in columns if x.holds == WORDS and any(map(meaning, x.distinct()[:10])) and not x.header.topic
    ]
    repeated = [x for x in columns if x.header.topic in ("stress", "serial", "station") and x.repeats()]
    named = [x for x in columns if x.header.topic is None and x.holds == WORDS and x.repeats()]
    labels = [x for x in columns if x.header.topic == "group"] + repeated + named
    return [x for x in labels if x not in results] + ([table["process"]] if "process" in table else [])
