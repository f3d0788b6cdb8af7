"""The `columns` check: an unused column is doubted, unless it cannot change the answer.

It cannot if it is the same in every row, if it only names or describes the rows, or if it repeats a used column.
Throughout, `used` has the numbers that were read, by row; and a log of stages has None for its `entries`.
"""

from contextlib import suppress
from itertools import compress, filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.evidence.checks import Check, doubt, gathered, ok
from relcore.logs._cells.numerals import CellError, is_missing, read_numbers
from relcore.logs._cells.status import CENSORED, FAILURES, meaning
from relcore.logs._cells.vocabulary import AGED, START
from relcore.logs._columns import Columns
from relcore.logs._grid import quoted, text_of, typed
from relcore.logs._table.column import DATES, FEW, FLAGS, NOTHING, NUMBERS, WORDS, Column
from relcore.logs._table.layout import titles
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import Entries

_MOST_NAMED = 8
"""Columns that get a doubt of their own. Any more share one."""
_CONCERNS = {
    "stress": "looks like a stress, yet all rows are judged as if tested alike. Judge one level at a time",
    "step": "looks like a stress that was raised during the test, yet all rows are judged as if tested alike",
    "mode": "looks like the failure mode, and all modes are counted as one. Confirm that all count",
    "time": "looks like a second time. Confirm that it has no bearing on the time on test",
    "group": "splits the rows into groups, which are judged as one. Judge one at a time, unless they are alike",
    "twice": "has one value in several rows, yet each row is counted as a life of its own. Confirm that it is one",
    "status": "seems to say that other rows failed than are counted. Confirm which column is right",
    "unknown": "has numbers that differ from row to row. Confirm that they have no bearing on the result",
}


def review(table: Table, entries: Entries | None, used: list[Floats]) -> dict[str, Any]:
    """The fields that every record takes from its table."""
    concerns = {x: why for x in table.unexplained() if (why := _concern(table, x, entries, used))}
    splitting = [x.cells for x, why in concerns.items() if why in ("stress", "group")]
    splitting += [table["process"].cells] if "process" in table else []
    for column, why in list(concerns.items()):
        if why == "twice" and len(set(zip(column.groups(), *splitting, strict=True))) == len(table):
            del concerns[column]  # It names a unit once in each group.
        elif why == "stress" and entries and _stepped(table, column, entries):
            concerns[column] = "step"
    doubts: list[tuple[str | None, Check]] = [(None, check) for check in table.doubts]
    doubts += [(x.header.text, _doubt(x, why)) for x, why in list(concerns.items())[:_MOST_NAMED]]
    if rest := [column.header for column in list(concerns)[_MOST_NAMED:]]:
        doubts.append((None, doubt("columns", f"These columns may matter too: {titles(rest)}.")))
    return {
        "unit": table.unit,
        "checks": gathered([_no_doubt(table), *(check for _, check in doubts)]),
        "_doubts": tuple(doubts),
        "_reading": table.echo(),
    }


def other_columns(table: Table, rows: NDArray[np.int64]) -> Columns:
    """What a record keeps of these rows: the unused columns, and the used ones that name or date a row."""
    roles = {column: role for role, column in table.roles.items()}
    unexplained = set(table.unexplained())
    cells, topics = {}, {}
    for column in (x for x in table.columns if x.header.text):
        role, topic, holds = roles.get(column), column.header.topic, column.holds
        if role in ("station", "serial", "process"):
            topic = "group" if role == "process" else "serial" if topic == "serial" else role
        elif holds == DATES and not column.holds_clock:
            topic = "date"
        elif role and (role, topic) != ("status", "mode"):
            continue
        elif holds == NOTHING or (topic == "stress" and column not in unexplained):
            topic = None
        elif topic in (None, "row") and holds == WORDS and not column.repeats():
            topic = "serial" if column.filled().all() else "remark"
        name = column.header.text
        name += f" (column {column.index + 1})" if name in cells else ""
        cells[name], topics[name] = column.cells, topic
    return Columns(cells, rows, topics, table.settings.decimal)


def _concern(table: Table, column: Column, entries: Entries | None, used: list[Floats]) -> str | None:
    """Why the column may change the answer, as a key of `_CONCERNS`."""
    header, topic = column.header, column.header.topic
    if topic in ("remark", "person", "derived", "row"):
        return None
    if topic in ("serial", "station"):
        expected = "station" in table or entries is None or (topic == "station" and "process" in table)
        return "twice" if not expected and column.repeats() else None
    if column.holds in (NOTHING, DATES):
        return None
    values = set(column.cells)
    may_be_status = len(values) <= FEW and topic in (None, "mode")
    if entries and may_be_status and (otherwise := _says_otherwise(column, entries)) is not None:
        return "status" if otherwise and (len(values) > 1 or "status" not in table) else None
    levels = set(filterfalse(is_missing, values))
    if len(levels) <= FEW:  # A word for a survivor, in a column of failure modes, is no mode.
        levels = {level for level in levels if meaning(level) != CENSORED}
    if topic == "time" and column.holds != WORDS:
        numbers = _numbers(table, column)
        repeats = numbers is not None and (_repeats(numbers, used) or not np.nan_to_num(numbers).any())
        return None if repeats or (len(levels) == 1 and header.moment != "entry") else "time"
    unlike = len(levels) == sum(map(levels.__contains__, column.cells))
    varies = len(levels) > FEW or len({text_of(level).casefold() for level in levels}) > 1
    # One mark in several rows, and nothing in the others, makes two groups too.
    marks = topic != "mode" and len(levels) == 1 and "" in values and not unlike
    if not varies and not (marks and entries and not _only_failures(table, column, entries)):
        return None
    if (topic == "mode" and entries) or (topic == "stress" and (entries or not header.fit("stage"))):
        return topic
    if topic == "group" and "process" in table:
        process = table["process"]
        if len(set(zip(process.cells, column.cells, strict=True))) == len(process.distinct()):
            return None  # Each process has one value, so nothing unlike is pooled.
    counted = entries is not None and entries.count.max(initial=0) > 1
    if (numbers := _numbers(table, column)) is not None:
        serial = _numbers_the_rows(numbers) and not (topic and counted)
        code = unlike and header.name.endswith((" no", " nr", " number", " id", " code"))
        return None if serial or code or _repeats(numbers, used) else "unknown" if unlike else "group"
    texts = [str(level)[:100] for level in list(levels)[:1000]]
    if topic == "group" and entries:
        coded = all(any(map(str.isdigit, text)) for text in texts) and len(levels) > 2
        return None if unlike and coded and not counted else "group"
    prose = sum(text.count(" ") for text in texts) >= 2 * len(texts)
    return None if unlike or prose or (not entries and topic != "group") else "group"


def _numbers(table: Table, column: Column) -> Floats | None:
    """The column as numbers, NaN where empty or too large to add up; None if it is no such column."""
    if column.holds not in (NUMBERS, FLAGS):
        return None
    values, filled = np.full(len(table), np.nan), column.filled()
    cells = list(compress(column.cells, filled.tolist()))
    with suppress(CellError):
        values[filled] = read_numbers(cells, table.settings.decimal).values
        return np.where(np.abs(values) < 1e100, values, np.nan)
    return None


def _numbers_the_rows(values: Floats) -> bool:
    """Whether they are whole and all unlike, and either run on closely or share their leading digits."""
    values = values[~np.isnan(values)]
    if not values.size or (values % 1).any() or np.unique(values).size < values.size:
        return False
    return bool(np.ptp(values) < 2 * values.size or np.ptp(values) < values.min() / 10 > 100)


def _repeats(values: Floats, used: list[Floats]) -> bool:
    """Whether they are, but for rounding, a used column in another unit, its running total, or its steps."""
    for column in used:
        for form in column, column.cumsum(), np.diff(column, prepend=0):
            if form.sum() > 0 and np.allclose(values, form * values.sum() / form.sum(), rtol=0.01, atol=0):
                return True
    return False


def _says_otherwise(column: Column, entries: Entries) -> bool | None:
    """Whether a column of status words contradicts the status; None if it is no such column."""
    kinds = {cell: meaning(cell) for cell in column.distinct() if not is_missing(cell)}
    flags = column.holds == FLAGS
    if not flags and not set(kinds.values()) <= {CENSORED, *FAILURES}:
        return None
    rows = zip(entries.row.tolist(), entries.failed.tolist(), strict=True)
    pairs = {(kinds.get(column.cells[i]), failed) for i, failed in rows}
    if flags:
        return None if len(pairs) > len(dict(pairs)) else False
    return any(kind and (kind != CENSORED) != failed for kind, failed in pairs)


def _only_failures(table: Table, column: Column, entries: Entries) -> bool:
    """Whether the column is filled just where a unit failed, or just where none did."""
    return "status" in table and np.unique(column.filled()[entries.row] == entries.failed).size < 2


def _stepped(table: Table, column: Column, entries: Entries) -> bool:
    """Whether the stress rises with time. Its levels are then no separate tests, and picking one would mislead."""
    numbers, order = _numbers(table, column), np.argsort(entries.time, kind="stable")
    if numbers is None:
        level = column.groups()[entries.row][order]
        return int(np.count_nonzero(np.diff(level))) < np.unique(level).size
    rise = np.diff(numbers[entries.row][order])
    return bool((rise >= 0).all() and not rise[np.diff(entries.time[order]) == 0].any())


def _no_doubt(table: Table) -> Check:
    if aside := [column.header for column in table.unused() if column in table.dismissed]:
        fine = f"The study sets aside {titles(aside)}. No other unused column seems to bear on the answer."
    elif table.unused():
        fine = "No unused column of the log seems to bear on the answer."
    else:
        fine = "Every column of the log is used."
    return ok("columns", fine)


def _doubt(column: Column, concern: str) -> Check:
    header, values = column.typed, [cell for cell in column.distinct()[:FEW] if not is_missing(cell)]
    advice = ""
    if concern in ("stress", "group") and values:
        advice = f"To pick rows, set where, as in where: {{{header}: {typed(text_of(values[0])[:60])}}}. "
    elif concern == "mode":
        advice = (
            f"To count only some modes, set columns: {{status: {header}}} and list them in failed_words. "
        )
    elif concern == "twice":
        advice = "If its times are running totals, set cumulative: true. "
    elif concern == "time" and (column.header.says(AGED) or column.header.says(START)):
        advice = f"If it is each unit's age on entering the test, set columns: {{entry: {header}}}. "
    advice += f"If it does not matter, set columns: {{{header}: none}}."
    if concern == "status":
        advice = f"To go by it, set columns: {{status: {header}}}."
    text = f"The log's column {column.title} ({quoted(values, 3)}) is not used. It {_CONCERNS[concern]}."
    return doubt("columns", text, advice)
