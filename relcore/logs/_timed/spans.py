"""A row's two times say where the unit's watch began and ended, or between which inspections it failed.

Throughout, `kinds` is each row's status, or None if there is no column for it.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.common.words import plural
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import BEFORE, BETWEEN, CENSORED, EXACT, START
from relcore.logs._questions import answer
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import NUMBERS, Column
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries, ages, since_inspection


def _is_age(table: Table) -> bool:
    """Tell whether the start is surely the unit's age, and not a mere "Start" or "From"."""
    header = table["entry"].header
    return header.says(known.AGED) or header.says(known.AT_AGE) or "entry" in table.settings.chosen


def _mere_start(table: Table) -> bool:
    """Tell whether the time stands beside a number that need not be the unit's age."""
    return "entry" in table and "time" in table and not table.dated and not _is_age(table)


def _serials(table: Table, *topics: str | None) -> list[Column]:
    """Find the columns that may name the unit, and name one twice: serial numbers, and any with these `topics`."""
    return [column for column in table.about("serial", *topics) if column.repeats()]


def settle_bounds(table: Table, kinds: NDArray[np.str_] | None) -> None:
    """A mere start and end bound a failure if one may be left open, or if no survivor spans any time."""
    if not _mere_start(table) or "last_good" in table or not len(table):
        return
    start, end = ages(table, ["time"], gaps=["entry", "time"]).values()
    if kinds is None:
        bounds = bool(np.isnan(start + end).any())
    else:
        unfailed = kinds == CENSORED
        spanless = not (np.abs(end - start)[unfailed] > 0).any() and (start[unfailed] > 0).any()
        bounds = bool(np.isin(kinds, (BEFORE, BETWEEN)).any() or spanless)
    if bounds or (table["entry"].header.says(known.INTERVAL) and not _serials(table)):
        table.roles["last_good"] = table.roles.pop("entry")


def from_rows(table: Table, kinds: NDArray[np.str_] | None) -> Entries:
    """Make an entry for each row; or for each unit, where several rows are its history."""
    bounded = "last_good" in table
    found = ages(table, ["last_good", "time", "duration"], gaps=["last_good", "time"] if bounded else [])
    entry, time = _watch(table, found)
    failed = ~np.isnan(time) if kinds is None else ~np.isin(kinds, (CENSORED, START))
    if kinds is None and table.settings.stopped_at is not None:
        failed = time < table.settings.stopped_at
    kinds = np.full(len(table), "") if kinds is None else kinds
    ending = table["time" if "time" in table else "duration"]
    earliest = time
    if bounded:
        good = found["last_good"]
        # A failure with one time, and no word of an interval, came at that time.
        time = np.where(np.isnan(time) & ~np.isin(kinds, (BEFORE, BETWEEN)), good, time)
        table.require(~np.isnan(time), ending, "is no time. Give each row one")
        table.require(~(good > time), table["last_good"], f"is later than {ending.title}")
        earliest = np.where(failed & (kinds != EXACT), np.fmax(good, entry), time)
    elif (kinds == BETWEEN).any():
        starts = [answer(0, last_good=x) for x in table.unexplained() if x.holds == NUMBERS]
        problem = "needs the interval's start, as in a column Last inspection"
        table.require(kinds != BETWEEN, table["status"], problem, starts)
    if "entry" in table:
        if table["entry"].header.says(known.TRUNCATION) and (entry >= time).all() and (entry > time).any():
            raise table.refusal(
                f"lists only the units that failed before {table['entry'].title}. With the survivors unknown, "
                "it shows no failure rate and no life. Add a row that counts them"
            )
        problem = f"is less than the age under {table['entry'].title}"
        table.require(entry <= time, ending, problem, [answer(1, duration=ending)])
    count = _counts(table, failed)
    if "count" in table and table["count"].header.cumulative:
        count = table.take_apart(table["count"], count, np.lexsort((count, time)))
    earliest = np.where(kinds == BEFORE, entry, earliest)
    entries = Entries(np.arange(len(table)), entry, earliest, time, failed, count)
    _check_no_outages(table, entries)
    if "entry" in table and "system" not in table:
        return _joined(table, entries)
    if not bounded and ending.header.says(known.INSPECTION) and not (kinds == BEFORE).any():
        return _inspected(table, entries, failed & (kinds != EXACT))
    return entries


def _counts(table: Table, failed: NDArray[np.bool_]) -> Floats:
    """Return what each row stands for. A count of failures may be empty where nothing failed."""
    if "count" in table and clues.counts_failures(table["count"]) and table["count"].filled()[failed].all():
        return np.nan_to_num(table.numbers(table["count"], gaps=not table["count"].header.cumulative), nan=1)
    return table.counts()


def _check_no_outages(table: Table, entries: Entries) -> None:
    """Spans that fill little of the time between them may be a system's outages, and then it ran in the gaps."""
    chosen = table.settings.chosen
    if "time" not in table or len(table) < 2 or "entry" in chosen or not entries.failed.any():
        return
    ending, lengths = table["time"], entries.latest - entries.entry
    if table.dated or _mere_start(table):
        start, starts = table["entry"], table.calendar if table.dated else entries.entry
        lives = answer(1, entry=start, time=ending)
        answers = [lives, *guesses.outages(table, 0, outage=start, restart=ending)]
    else:
        dated = [x for x in table.unexplained() if x.holds_days]
        vague = ending.header.name in ("duration", "dauer", "time", "hours", "minutes")
        if not dated or "time" in chosen or not vague:
            return
        seconds = {None: 3600, "h": 3600, "min": 60, "days": 86_400}.get(table.unit, np.nan)
        start, starts = dated[0], clues.rough_seconds(table, dated[0]) / seconds
        answers = [answer(1, time=ending), *guesses.dates(table)]
    share = lengths[: starts.size].sum() / (np.ptp(starts) or 1e-300)
    named = any(not x.repeats() for x in table.about("serial"))
    most = 1 / 3 if "entry" in table or ending.header.says(known.SPAN) else 0.03
    if table.dated and entries.failed.all() and len(table) > 2:
        most = 0.8
    if not share < most or (named and share > 0.02) or not (entries.failed.all() or "entry" in table):
        return
    problem = (
        f"The rows fill only {share:.1%} of the time that {start.title} spans. They may be outages or repairs, "
        "with the running time between them, and not lives"
    )
    if entries.failed.all() and not named and "entry" in table and len(table) > 2 and share < 0.1:
        raise table.refusal(problem[0].lower() + problem[1:], answers)
    table.doubt(f"{problem}. Confirm which they are.", answers)


def _watch(table: Table, found: dict[str, Floats]) -> tuple[Floats, Floats]:
    """Return each row's first and last age. Beside a start, the time may be the end, or how long the unit then ran."""
    entry = found["entry"]
    if "duration" in found:
        return entry, found.get("time", entry + found["duration"])
    time, header = found["time"], table["time"].header
    if not entry.any() or header.fit("end"):
        return entry, time
    ends = [x for x in table.unexplained() if x.header.fit("end") and x.holds == NUMBERS]
    summed = [x for x in ends if np.allclose(table.numbers(x, timed=True, gaps=True), entry + time)]
    table.accounted |= set(summed)
    short, spans = (time < entry).any(), header.says(known.SPAN)
    lasted = summed or header.says(known.ON_TEST)
    if _is_age(table):
        if lasted or (spans and short):
            table.roles["duration"] = table.roles.pop("time")
            return entry, entry + time
    elif lasted or spans or short:
        # The start may be on the bench's clock. Unless an end bears that out, it is left to be doubted.
        start = table.roles.pop("entry")
        table.accounted |= {start} if summed else set()
        return np.zeros(len(table)), time
    return entry, time


def _joined(table: Table, entries: Entries) -> Entries:
    """Join the rows of one unit, where one stops as the next starts."""
    for column in _serials(table) if table.dated else _serials(table, "group", None):
        if not table.dated:
            rows, same = entries.by_unit(column, entries.entry, entries.latest, entries.failed)
        elif (np.bincount(column.groups(), entries.failed) > 1).any():
            continue
        else:  # Each row counts from its own date, so the unit's age is the sum of its rows.
            rows, same = entries.by_unit(column, entries.failed)
            before = rows.latest.cumsum() - rows.latest
            before -= before[np.maximum.accumulate(np.arange(len(table)) * np.append(True, ~same))]
            rows = replace(rows, entry=before, time=rows.time + before, latest=rows.latest + before)
        stop, start = rows.latest[:-1], rows.entry[1:]
        meets = same & np.isclose(start, stop, rtol=1e-9, atol=0)
        overlaps = same & ~meets & (start < stop)
        joins = meets & ~rows.failed[:-1] & (rows.count[1:] == rows.count[:-1])
        if overlaps.any() or not (joins.any() or column.header.topic == "serial"):
            continue
        table.roles["serial"] = column
        units = plural(len(table) - same.sum(), "unit")
        table.notes["Rows joined"] = f"{len(table):,} rows are the history of {units}"
        if (same & ~joins).any():
            table.notes["Rows joined"] += "; one that runs on after a failure or a pause is listed again"
        return replace(rows.take(np.append(~joins, True)), entry=rows.entry[np.append(True, ~joins)])
    if _mere_start(table):
        _check_no_inspections(table, entries)
    return entries


def _check_no_inspections(table: Table, entries: Entries) -> None:
    """Failures whose spans follow each other with no overlap were more likely found by rounds of inspection."""
    spans = np.unique(np.column_stack([entries.entry, entries.time])[entries.failed], axis=0)
    gaps = spans[1:, 0] - spans[:-1, 1]
    stations = any(header.topic == "station" for header in table.headers)
    if (gaps >= 0).all() and (gaps == 0).any() and not stations:
        raise table.refusal(
            f"the column {table['entry'].title} may be the last inspection that a unit passed, or the age at which "
            "it entered the test",
            [answer(0, last_good=table["entry"], time=table["time"]), answer(1, entry=table["entry"])],
        )


def _inspected(table: Table, entries: Entries, found: NDArray[np.bool_]) -> Entries:
    """The rows that were `found` failed did so after the unit's last inspection, or else after the log's."""
    for column in _serials(table):
        rows, same = entries.by_unit(column, entries.time, entries.failed)
        again = np.isin(entries.row, rows.row[1:][same & rows.failed[:-1]])
        table.require(~again, column, "has failed before. Delete the later row")
        table.roles["serial"] = column
        table.notes["Rows joined"] = (
            f"{len(table):,} inspections of {plural(len(table) - same.sum(), 'unit')}"
        )
        passed = np.append(0, np.where(same, rows.time[:-1], 0))
        return replace(rows, time=np.where(found[rows.row], passed, rows.time)).take(np.append(~same, True))
    # Without counts, nothing says that the units were inspected together.
    passed = since_inspection(entries.time) if "count" in table else entries.entry
    return replace(entries, time=np.where(found, passed, entries.time))
