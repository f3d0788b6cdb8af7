"""A row's two times: where the unit's watch began and ended, or between which inspections it failed."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats
from relcore._words import plural
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import BEFORE, BETWEEN, CENSORED, EXACT
from relcore.logs._grid import typed
from relcore.logs._table.table import DATES, NUMBERS, Table
from relcore.logs._timed.entries import Entries, ages, steps

_AT = known.words("at, age, odometer, reading")
_INTERVAL = known.words("interval")


def since_inspection(time: Floats) -> Floats:
    """For each time, the one before it in the log: all units are taken to be inspected together."""
    rounds = np.unique(np.append(time, 0))
    return rounds[np.maximum(np.searchsorted(rounds, time) - 1, 0)]


def _is_age(table: Table) -> bool:
    """Whether the start is surely the unit's age, and not a mere "Start" or "From"."""
    header = table.headers[table["entry"]]
    return header.says(known.AGED) or header.says(_AT) or "entry" in table.settings.chosen


def _numeric_start(table: Table) -> bool:
    return "entry" in table and "time" in table and table.holds(table["entry"]) != DATES


def settle_bounds(table: Table, kinds: NDArray[np.str_] | None) -> None:
    """A mere start and end bound a failure if one may be left open, or if no survivor spans any time."""
    if not _numeric_start(table) or "last_good" in table or _is_age(table) or not len(table):
        return
    found = ages(table, ["entry", "time"], ["entry", "time"])
    spanned = found["time"] > found["entry"]
    bounds: object
    if kinds is None:
        bounds = np.isnan(found["time"] + found["entry"]).any()
    else:
        unfailed = kinds == CENSORED
        pointless = unfailed.any() and not (unfailed & (spanned | (found["time"] < found["entry"]))).any()
        bounds = np.isin(kinds, (BEFORE, BETWEEN)).any() or (
            pointless and (found["entry"][unfailed] > 0).any()
        )
    if bounds or (table.headers[table["entry"]].says(_INTERVAL) and not _serials(table, ("serial",))):
        table.columns["last_good"] = table.columns.pop("entry")


def from_rows(table: Table, kinds: NDArray[np.str_] | None) -> Entries:
    """`kinds` is each row's status, if there is a column for it."""
    bounded = "last_good" in table
    found = ages(table, ["entry", "last_good", "time", "duration"], ["last_good", "time"] if bounded else [])
    entry, time = _watch(table, found)
    failed = ~np.isnan(time) if kinds is None else kinds != CENSORED
    kinds = np.full(len(table), "") if kinds is None else kinds
    ending = table["time" if "time" in table else "duration"]
    earliest = np.where(kinds == BEFORE, entry, time)
    if bounded:
        good = found["last_good"]
        # A failure with one time, and no word of an interval, came at that time.
        time = np.where(np.isnan(time) & ~np.isin(kinds, (BEFORE, BETWEEN)), good, time)
        table.require(~np.isnan(time), ending, "is no time. Give each row one")
        table.require(~(good > time), table["last_good"], f"is later than {table.title(ending)}")
        earliest = np.where(
            failed & (kinds != EXACT), np.where(kinds == BEFORE, entry, np.fmax(good, entry)), time
        )
    elif (kinds == BETWEEN).any():
        problem = "needs the interval's start. Give that column the header Last inspection"
        table.require(kinds != BETWEEN, table["status"], problem)
    table.require(entry <= time, ending, _too_early(table))
    count = table.numbers(table["count"]) if "count" in table else np.ones(len(table))
    if "count" in table and table.headers[table["count"]].cumulative:
        count = steps(table, table["count"], count, np.lexsort((count, time)))
        table.notes["Running totals"] = f"{table.title(table['count'])}, taken apart"
    entries = Entries(np.arange(len(table)), entry, earliest, time, failed, count)
    if "entry" in table:
        return _joined(table, entries)
    if not bounded and table.headers[ending].says(known.INSPECTION) and not (kinds == BEFORE).any():
        return _inspected(table, entries, kinds == EXACT)
    return entries


def _too_early(table: Table) -> str:
    if "entry" not in table or "time" not in table:
        return ""
    return (
        f"is less than the age under {table.title(table['entry'])}. Correct it; or, if the whole column counts "
        f"only the time on test, set columns: {{duration: {typed(table.headers[table['time']].text)}}}"
    )


def _watch(table: Table, found: dict[str, Floats]) -> tuple[Floats, Floats]:
    """Each row's first and last age. Beside a start, the time may be the end, or how long the unit then ran."""
    zeros = np.zeros(len(table))
    entry = found.get("entry", zeros)
    if "duration" in found:
        return entry, found.get("time", entry + found["duration"])
    time = found["time"]
    if not _numeric_start(table) or not entry.any() or table.headers[table["time"]].fit("end"):
        return entry, time
    header, aged = table.headers[table["time"]], _is_age(table)
    ends = [i for i in table.unexplained() if table.headers[i].fit("end") and table.holds(i) == NUMBERS]
    summed = [i for i in ends if np.allclose(table.numbers(i, timed=True, gaps=True), entry + time)]
    table.accounted |= set(summed)
    short, spans = (time < entry).any(), header.says(known.SPAN)
    lasted = summed or header.says(known.ON_TEST) or (spans and short)
    if aged and lasted:
        table.columns["duration"] = table.columns.pop("time")
        return entry, entry + time
    if not aged and (
        lasted or spans or short
    ):  # The start may be on the bench's clock. It stays unexplained.
        start = table.columns.pop("entry")
        table.accounted |= {start} if summed else set()
        return zeros, time
    return entry, time


def _serials(table: Table, topics: tuple[str | None, ...]) -> list[int]:
    """The columns that may name the unit, and name one twice."""
    named = [i for i in table.unexplained() if table.headers[i].topic in topics]
    return [i for i in named if np.unique(table.groups(i)).size < len(table)]


def _joined(table: Table, entries: Entries) -> Entries:
    """Join the rows of one unit, where one stops as the next starts."""
    dated = table.holds(table["entry"]) == DATES
    for column in _serials(table, ("serial",) if dated else ("serial", "group", None)):
        unit, start = table.groups(column), entries.entry
        order = np.lexsort((entries.failed, entries.latest, start, unit))
        rows, same = entries.take(order), np.diff(unit[order]) == 0
        if dated:  # Each row counts from its own date, so the unit's age is the sum of its rows.
            if (np.bincount(unit, entries.failed) > 1).any():
                continue
            order = np.lexsort((entries.failed, unit))
            rows, same = entries.take(order), np.diff(unit[order]) == 0
            before = rows.latest.cumsum() - rows.latest
            before -= before[np.maximum.accumulate(np.arange(order.size) * np.append(True, ~same))]
            rows = replace(rows, entry=before, time=rows.time + before, latest=rows.latest + before)
        gap = np.where(
            np.isclose(rows.entry[1:], rows.latest[:-1], 1e-9, 0), 0, rows.entry[1:] - rows.latest[:-1]
        )
        joins = same & (gap == 0) & ~rows.failed[:-1] & (rows.count[1:] == rows.count[:-1])
        if (same & (gap < 0)).any() or not (joins.any() or table.headers[column].topic == "serial"):
            continue
        table.columns["serial"] = column
        units = np.unique(unit).size
        table.notes["Rows joined"] = f"{len(table):,} rows are the history of {plural(units, 'unit')}"
        if units < len(table) - joins.sum():
            table.notes["Rows joined"] += "; one that runs on after a failure or a pause is listed again"
        return replace(rows.take(np.append(~joins, True)), entry=rows.entry[np.append(True, ~joins)])
    if not dated and "time" in table and not _is_age(table):
        _check_no_inspections(table, entries)
    return entries


def _check_no_inspections(table: Table, entries: Entries) -> None:
    """Failures whose spans follow each other with no overlap were more likely found by rounds of inspection."""
    spans = np.unique(np.column_stack([entries.entry, entries.time])[entries.failed], axis=0)
    gaps = spans[1:, 0] - spans[:-1, 1]
    stations = any(table.headers[i].topic == "station" for i in (*table.unused(), *table.columns.values()))
    if (gaps >= 0).all() and (gaps == 0).any() and not stations:
        start = typed(table.headers[table["entry"]].text)
        raise table.refusal(
            f"the column {table.title(table['entry'])} may be the last inspection that a unit passed, or the age "
            f"at which it entered the test. Call it Last inspection or Entry age, in place of {start}"
        )


def _inspected(table: Table, entries: Entries, exact: NDArray[np.bool_]) -> Entries:
    """The time is that of an inspection, so a failure came after the unit's last one, or else after the log's."""
    for column in _serials(table, ("serial",)):
        unit = table.groups(column)
        order = np.lexsort((entries.failed, entries.time, unit))
        rows, same = entries.take(order), np.diff(unit[order]) == 0
        table.require(
            ~np.isin(entries.row, rows.row[1:][same & rows.failed[:-1]]),
            column,
            "has failed before. Delete the later row",
        )
        passed = np.append(0, np.where(same, rows.time[:-1], 0))
        table.columns["serial"] = column
        table.notes["Rows joined"] = f"{len(table):,} inspections of {plural(np.unique(unit).size, 'unit')}"
        rows = replace(rows, time=np.where(rows.failed & ~exact[order], passed, rows.time))
        return rows.take(np.append(~same, True))
    # Without counts, nothing says that the units were inspected together.
    passed = since_inspection(entries.time) if "count" in table else entries.entry
    return replace(entries, time=np.where(entries.failed & ~exact, passed, entries.time))
