"""An unused column is a *concern* if it may change the answer.

It seldom can if it is the same in every row, if it only names or describes the rows, or if it repeats a used column.
Throughout, `used` has the numbers that were read, by row; and a log of stages has None for its `entries`.
"""

import math
import re
from itertools import filterfalse
from typing import Any

import numpy as np

from relcore.common.arguments import Floats
from relcore.logs._cells.dates import read_dates
from relcore.logs._cells.numerals import CellError, is_missing, is_number
from relcore.logs._cells.status import CENSORED, FAILURES, meaning
from relcore.logs._cells.units import HOURS_IN, known_unit
from relcore.logs._cells.vocabulary import CHAMBER, END, LOT_SIZE, METER, OUTAGE, SHARE_OF_TIME, UNFINISHED
from relcore.logs._grid import text_of
from relcore.logs._table.column import DATES, FEW, FLAGS, MANY, NOTHING, NUMBERS, WORDS, Column
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries

CONCERNS = {
    "stress": "looks like a stress, yet all rows are judged as if tested alike. Judge one level at a time",
    "step": "looks like a stress that was raised during the test, yet all rows are judged as if tested alike",
    "mode": "looks like the failure mode, and all modes are counted as one. Confirm that all count",
    "time": "looks like a second time. Confirm that it has no bearing on the time on test",
    "group": "splits the rows into groups, which are judged as one. Judge one at a time, unless they are alike",
    "share": "seems to give a share of the time, yet all of the time is counted. Confirm that it counts",
    "dates": "gives some rows less time on the calendar than they are counted for. Confirm their times",
    "trials": "may say that not all of the trials finished, yet all are counted. Confirm that they did",
    "twice": "has one value in several rows, yet each row is counted as a life of its own. Confirm that it is one",
    "status": "seems to say that other rows failed than are counted. Confirm which column is right",
    "survivor": "speaks of a failure or a repair in rows that are counted as not failed. Correct their status, or "
    "confirm it",
    "limit": "may be the age up to which failures could be listed. The units that outlived it are then missing",
    "size": "may be the number of units in each row, yet each row is counted as one. Confirm which it is",
    "unit": "seems to give the times in another unit than they are read in. Use one unit",
    "label": "has a word or a range in its last row, below numbers. Confirm that this row is just one unit",
    "unknown": "has numbers that differ from row to row. Confirm that they have no bearing on the result",
}
_NO_SERIAL = re.compile(r"^[^\W\d]+$|[^\W\d]{3}|^\d+ ?(-|–|to) ?\d+$")
"""Below numbered units, such a cell is a target, a summary, or several units."""


def concern_of(
    table: Table, column: Column, entries: Entries | None, used: list[Floats], units: float
) -> str | None:
    """Say why the column may change the answer, by a key of `CONCERNS`. The reading has so many `units`."""
    header, topic = column.header, column.header.topic
    if entries and (named := _units_named(column)):
        table.unit = table.unit or min(named)
        return None if named == {table.unit} else "unit"
    if entries and header.says(SHARE_OF_TIME) and "%" in header.text and (column.values < 100).any():
        return "share"
    if topic in ("remark", "person", "derived", "row"):
        return "time" if topic == "derived" and not entries and header.unit and header.remark else None
    if header.says(LOT_SIZE) and column.whole and not table.roles.keys() & {"count", "failures", "trials"}:
        numbering = topic == "serial" and not column.repeats()
        if not numbering and (column.values > 1).any() and (column.values != units).any():
            return "size"
    if topic in ("serial", "station"):
        return _of_names(table, column, entries)
    if entries and column.holds_clock and (header.says(OUTAGE) or (table.dated and not header.timed)):
        return "time"
    if column.holds in (NOTHING, DATES):
        return "dates" if entries and _ends_too_soon(table, column, entries) else None
    if entries is None and _may_count_trials(table, column, used, units):
        return "trials"
    values = column.distinct()
    may_be_status = len(values) <= FEW and topic in (None, "mode")
    if entries and may_be_status and (otherwise := _says_otherwise(column, entries)) is not None:
        return "status" if otherwise and (len(values) > 1 or "status" not in table) else None
    open_end = not topic and header.fit("end") and column.holds == NUMBERS and "" in values
    if open_end or ((topic == "time" or (not topic and header.says(METER))) and column.holds != WORDS):
        return _of_times(table, column, entries, used)
    return _of_levels(table, column, entries, used)


def _may_count_trials(table: Table, column: Column, used: list[Floats], trials: float) -> bool:
    """Tell by its header; or by its size in a log of one row, where every column is the same in all rows."""
    if column.header.topic or not column.whole or not 0 < np.nansum(column.values) < trials:
        return False
    repeats = any(np.array_equal(column.values, x) for x in used)
    return not repeats and (len(table) == 1 or column.header.says(UNFINISHED))


def _ends_too_soon(table: Table, end: Column, entries: Entries) -> bool:
    """Tell whether the hours of some row do not fit between an unused date of its start and this one of its end."""
    if table.unit != "h" or table.owner or not (end.holds_days and end.header.says(END)):
        return False
    starts = [x for x in table.unexplained() if x.holds_days and x.header.moment == "entry" and x is not end]
    if len(starts) != 1:
        return False
    dated = entries.take(np.flatnonzero((starts[0].filled() & end.filled())[entries.row])[:1000])
    try:
        seconds, _ = read_dates(
            [x.cells[i] for x in (starts[0], end) for i in dated.row], table.settings.dates
        )
    except CellError:
        return False
    first, last = np.reshape(seconds, (2, -1)) / 3600
    # Dates without hours leave a day open.
    return bool((dated.time - dated.entry > last - first + 24).any())


def _of_names(table: Table, column: Column, entries: Entries | None) -> str | None:
    """Serial numbers and stations matter if they repeat unexpectedly, or if the last is no name."""
    *rest, last = column.cells[-FEW:] or [""]
    if len(rest) > 2 and all(map(is_number, rest)) and _NO_SERIAL.search(text_of(last)):
        return "label"
    expected = table.owner or entries is None or (column.header.topic == "station" and "process" in table)
    one_clock = len(column.distinct()) == 1 and "Running totals" in table.notes
    if expected or one_clock:
        return None
    names = [text_of(cell).casefold() for cell in column.distinct()[:MANY] if not is_missing(cell)]
    again = {name.partition(" (")[0] for name in names if " (" in name}  # As in "SN1 (rerun)".
    repeats = column.repeats() or len(set(names)) < len(names) or not again.isdisjoint(names)
    return "twice" if repeats else None


def _of_times(table: Table, column: Column, entries: Entries | None, used: list[Floats]) -> str | None:
    """A second time matters unless it repeats a used column, or is one limit for all that no row passes."""
    numbers, moment, one_level = _numbers(column), column.header.moment, len(_levels(column)) == 1
    forms = used if entries or "stage" in table else []  # Else the time may be what the rows are about.
    repeats = numbers is not None and (_repeats(numbers, forms) or not np.nan_to_num(numbers).any())
    if entries and numbers is not None and one_level and "status" not in table and entries.failed.all():
        return "limit" if np.nanmin(numbers) >= entries.latest.max() and not repeats else None
    constant = one_level and moment != "entry" and (moment != "end" or len(column.distinct()) == 1)
    if constant and entries and numbers is not None:
        value, longest = np.nanmax(numbers), entries.latest.max(initial=0)
        if 0 < value < longest:
            return (
                None if repeats and _is_same_time(value, column.header.unit, longest, table.unit) else "time"
            )
    return None if repeats or constant else "time"


def _is_same_time(value: float, unit: str | None, time: float, time_unit: str | None) -> bool:
    """Where all rows have one time, any constant is in proportion to it. So only its unit can show that it repeats."""
    if unit in HOURS_IN and time_unit in HOURS_IN:
        return math.isclose(value * HOURS_IN[unit], time * HOURS_IN[time_unit], rel_tol=0.01)
    return unit not in (None, time_unit)


def _of_levels(table: Table, column: Column, entries: Entries | None, used: list[Floats]) -> str | None:
    """Any other column matters if it tells some rows from the rest, and does not just name or describe each."""
    header, topic, levels = column.header, column.header.topic, _levels(column)
    unlike = len(levels) == sum(map(levels.__contains__, column.cells))
    varies = len(levels) > FEW or len({text_of(level).casefold() for level in levels}) > 1
    # One mark in several rows, and nothing in the others, makes two groups too.
    marks = topic != "mode" and len(levels) == 1 and "" in column.distinct() and not unlike
    if not varies and not (marks and entries and not _only_failures(table, column, entries)):
        return None
    if topic == "stress" and _is_one_setting(column):
        return None
    if (topic == "mode" and entries) or (topic == "stress" and (entries or not header.fit("stage"))):
        return topic
    if topic == "group" and "process" in table:
        process = table["process"]
        if len(set(zip(process.cells, column.cells, strict=True))) == len(process.distinct()):
            # Each process has one value, so nothing unlike is pooled. But each may have had a test of its own.
            return "stress" if header.says(CHAMBER) else None
    counted = entries is not None and entries.count.max(initial=0) > 1
    if (numbers := _numbers(column)) is not None:
        serial = _numbers_the_rows(numbers) and not (topic and counted)
        code = unlike and header.name.endswith((" no", " nr", " number", " id", " code"))
        return None if serial or code or _repeats(numbers, used) else "unknown" if unlike else "group"
    texts = [str(level)[:100] for level in list(levels)[:1000]]
    if topic == "group" and entries:
        coded = all(any(map(str.isdigit, text)) for text in texts) and len(levels) > 2
        return None if unlike and coded and not counted else "group"
    prose = sum(text.count(" ") for text in texts) >= 2 * len(texts)
    return None if unlike or prose or (not entries and topic != "group") else "group"


def _is_one_setting(column: Column) -> bool:
    """Tell whether the column has many readings of a stress, all within 1% of each other."""
    numbers = _numbers(column)
    if numbers is None or len(_levels(column)) < 5:
        return False
    return bool(np.nanmax(numbers) - np.nanmin(numbers) <= 0.01 * abs(np.nanmedian(numbers)))


def _levels(column: Column) -> set[Any]:
    """Return the column's different values. A word for a survivor, among failure modes, is none."""
    levels = set(filterfalse(is_missing, column.distinct()))
    return levels if len(levels) > FEW else {level for level in levels if meaning(level) != CENSORED}


def _units_named(column: Column) -> set[str]:
    """Find the units of time in a column that holds nothing else.

    Short words such as S or US need a header that agrees.
    """
    words = [text_of(cell).lower() for cell in column.distinct()[:FEW] if not is_missing(cell)]
    plain = all(len(word) > 3 or word in ("h", "hr", "hrs", "km") for word in words)
    if all(map(known_unit, words)) and (plain or re.search(r"\b(units?|uom)\b", column.header.name)):
        return {str(known_unit(word)) for word in words}
    return set()


def _numbers(column: Column) -> Floats | None:
    """Return the column as numbers, NaN where empty or too large to add up; None if it is no such column."""
    numeric = column.holds in (NUMBERS, FLAGS) and np.array_equal(np.isnan(column.values), ~column.filled())
    return column.values if numeric else None


def _numbers_the_rows(values: Floats) -> bool:
    """Tell whether they are whole and all unlike, and either run on closely or share their leading digits."""
    values = values[~np.isnan(values)]
    if not values.size or (values % 1).any() or np.unique(values).size < values.size:
        return False
    return bool(np.ptp(values) < 2 * values.size or np.ptp(values) < values.min() / 10 > 100)


def _repeats(values: Floats, used: list[Floats]) -> bool:
    """Tell whether they are, but for rounding, a used column in another unit, its running total, or its steps."""
    for column in used:
        for form in column, column.cumsum(), np.diff(column, prepend=0):
            chance = form is not column and values.size < 3
            if (
                form.sum() > 0
                and not chance
                and np.allclose(values, form * values.sum() / form.sum(), rtol=0.01, atol=0)
            ):
                return True
    return False


def _says_otherwise(column: Column, entries: Entries) -> bool | None:
    """Tell whether a column of status words contradicts the status; None if it is no such column."""
    kinds = {cell: meaning(cell) for cell in column.distinct() if not is_missing(cell)}
    flags = column.holds == FLAGS
    if not flags and not set(kinds.values()) <= {CENSORED, *FAILURES}:
        return None
    rows = zip(entries.row.tolist(), entries.failed.tolist(), strict=True)
    pairs = {(kinds.get(column.cells[i]), failed) for i, failed in rows}
    if flags:
        repeats_status = len(pairs) == len(dict(pairs)) == len({failed for _, failed in pairs})
        return False if repeats_status else None
    return any(kind and (kind != CENSORED) != failed for kind, failed in pairs)


def _only_failures(table: Table, column: Column, entries: Entries) -> bool:
    """Tell whether the column is filled just where a unit failed, or just where none did."""
    return "status" in table and np.unique(column.filled()[entries.row] == entries.failed).size < 2


def is_stepped(column: Column, entries: Entries) -> bool:
    """Tell whether the stress rises with time. Its levels are then no separate tests, and picking one would mislead."""
    numbers, order = _numbers(column), np.argsort(entries.time, kind="stable")
    if numbers is None:
        level = column.groups()[entries.row][order]
        return int(np.count_nonzero(np.diff(level))) < np.unique(level).size
    rise = np.diff(numbers[entries.row][order])
    return bool((rise >= 0).all() and not rise[np.diff(entries.time[order]) == 0].any())
