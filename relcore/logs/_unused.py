"""The `columns` check: an unused column is doubted, unless it cannot change the answer.

It cannot if it is the same in every row, if it only names or describes the rows, or if it repeats a used column.
"""

from contextlib import suppress
from itertools import compress, filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats
from relcore.evidence.checks import Check, doubt, gathered, ok
from relcore.logs._cells.numerals import CellError, is_missing, read_numbers
from relcore.logs._cells.status import CENSORED, FAILURES, meaning
from relcore.logs._cells.vocabulary import AGED, START
from relcore.logs._grid import quoted, text_of, typed
from relcore.logs._table.table import DATES, FLAGS, NOTHING, NUMBERS, WORDS, Table
from relcore.logs._timed.entries import Entries

_MOST_NAMED = 8
_FEW = 50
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


def _numbers(table: Table, column: int) -> Floats | None:
    """The column as numbers, NaN where empty; None if it is no such column."""
    if table.holds(column) not in (NUMBERS, FLAGS):
        return None
    values, filled = np.full(len(table), np.nan), table.filled(column)
    cells = list(compress(table.cells(column), filled.tolist()))
    with suppress(CellError):
        values[filled] = read_numbers(
            cells, table.settings.decimal, point_is_decimal=True, timed=True, unit=None
        ).values
        return np.where(np.abs(values) < 1e100, values, np.nan)
    return None


def _numbers_the_rows(values: Floats) -> bool:
    """Whether they are whole and all unlike, and either run on closely or share their leading digits."""
    values = values[~np.isnan(values)]
    if not values.size or (values % 1).any() or np.unique(values).size < values.size:
        return False
    return bool(np.ptp(values) < 2 * values.size or np.ptp(values) < values.min() / 10 > 100)


def _repeats(values: Floats, used: list[Floats]) -> bool:
    """Whether they are a used column in another unit, its running total, or its steps."""
    for column in used:
        for form in column, column.cumsum(), np.diff(column, prepend=0):
            if form.sum() > 0 and np.allclose(values, form * values.sum() / form.sum(), rtol=0.01, atol=0):
                return True
    return False


def _says_otherwise(table: Table, column: int, entries: Entries) -> bool | None:
    """Whether a column of status words contradicts the status; None if it is no such column."""
    kinds = {cell: meaning(cell) for cell in table.distinct(column) if not is_missing(cell)}
    flags = table.holds(column) == FLAGS
    if not flags and not set(kinds.values()) <= {CENSORED, *FAILURES}:
        return None
    cells = table.cells(column)
    pairs = {
        (kinds.get(cells[i]), failed)
        for i, failed in zip(entries.row.tolist(), entries.failed.tolist(), strict=True)
    }
    if flags:
        return None if len(pairs) > len(dict(pairs)) else False
    return any(kind and (kind != CENSORED) != failed for kind, failed in pairs)


def _concern(table: Table, column: int, entries: Entries | None, used: list[Floats]) -> str | None:
    """Why the column may change the answer, as a key of `_CONCERNS`. A log of stages has no `entries`."""
    header, cells = table.headers[column], table.cells(column)
    topic = header.topic
    if topic in ("remark", "person", "derived", "row"):
        return None
    values = set(cells)
    if topic in ("serial", "station"):
        clocked = "station" in table or entries is None or (topic == "station" and "process" in table)
        return (
            None
            if clocked or len(values) == len(cells) or np.unique(table.groups(column)).size == len(cells)
            else "twice"
        )
    holds = table.holds(column)
    if holds in (NOTHING, DATES):
        return None
    if (
        entries
        and len(values) <= _FEW
        and topic in (None, "mode")
        and (otherwise := _says_otherwise(table, column, entries)) is not None
    ):
        return "status" if otherwise and (len(values) > 1 or "status" not in table) else None
    # A word for a survivor, in a column of failure modes, is no mode.
    levels = set(filterfalse(is_missing, values))
    if len(levels) <= _FEW:
        levels = {level for level in levels if meaning(level) != CENSORED}
    if topic == "time" and holds != WORDS:
        numbers = _numbers(table, column)
        repeats = numbers is not None and (_repeats(numbers, used) or not np.nan_to_num(numbers).any())
        return None if repeats or (len(levels) == 1 and header.moment != "entry") else "time"
    unlike = len(levels) == sum(map(levels.__contains__, cells))
    marked = topic != "mode" and len(levels) == 1 and "" in values and not unlike
    if len({text_of(x).casefold() for x in levels} if len(levels) <= _FEW else levels) < 2 and not (
        marked and entries and not _only_failures(table, column, entries)
    ):
        return None
    if topic in ("stress", "mode") and (entries or (topic == "stress" and not header.fit("stage"))):
        return topic
    if (
        "process" in table
        and len(set(zip(table.cells(table["process"]), cells, strict=True)))
        == len(table.distinct(table["process"]))
        and topic == "group"
    ):
        return None
    if (numbers := _numbers(table, column)) is not None:
        if _repeats(numbers, used) or (
            _numbers_the_rows(numbers) and not (topic and entries and entries.count.max(initial=0) > 1)
        ):
            return None
        if unlike and header.name.endswith((" no", " nr", " number", " id", " code")):
            return None
        return "unknown" if unlike else "group"
    texts = [str(x)[:100] for x in list(levels)[:1000]]
    if topic == "group" and entries:
        coded = all(any(map(str.isdigit, text)) for text in texts) and len(levels) > 2
        return None if unlike and coded and entries.count.max(initial=0) <= 1 else "group"
    prose = sum(text.count(" ") for text in texts) >= 2 * len(texts)
    return None if unlike or prose or (not entries and topic != "group") else "group"


def _only_failures(table: Table, column: int, entries: Entries) -> bool:
    """Whether the column is filled just where a unit failed, or just where none did."""
    filled = table.filled(column)[entries.row]
    return "status" in table and np.unique(filled == entries.failed).size < 2


def _stepped(table: Table, column: int, entries: Entries | None) -> bool:
    """Whether the stress rises with time. Its levels are then no separate tests, and picking one would mislead."""
    if entries is None:
        return False
    numbers, order = _numbers(table, column), np.argsort(entries.time, kind="stable")
    if numbers is None:
        level = table.groups(column)[entries.row][order]
        return int(np.count_nonzero(np.diff(level))) < np.unique(level).size
    rise = np.diff(numbers[entries.row][order])
    return bool((rise >= 0).all() and not rise[np.diff(entries.time[order]) == 0].any())


def _doubt(table: Table, column: int, concern: str) -> Check:
    header = typed(table.headers[column].text)
    values = [cell for cell in table.distinct(column)[:_FEW] if not is_missing(cell)]
    pick = (
        f"To pick rows, set where, as in where: {{{header}: {typed(text_of(values[0])[:60])}}}. "
        if values
        else ""
    )
    advice = {
        "stress": pick,
        "group": pick,
        "mode": f"To count only some modes, set columns: {{status: {header}}} and list them in failed_words. ",
        "twice": "If its times are running totals, set cumulative: true. ",
        "status": f"To go by it, set columns: {{status: {header}}}. ",
        "time": f"If it is each unit's age on entering the test, set columns: {{entry: {header}}}. "
        * (table.headers[column].says(AGED) or table.headers[column].says(START)),
    }.get(concern, "")
    advice += f"If it does not matter, set columns: {{{header}: none}}." * (concern != "status")
    text = (
        f"The log's column {table.title(column)} ({quoted(values, 3)}) is not used. It {_CONCERNS[concern]}."
    )
    return doubt("columns", text, advice.strip())


def review(table: Table, entries: Entries | None, used: list[Floats]) -> dict[str, Any]:
    """The fields that every record takes from its table. `used` has the numbers that were read, by row."""
    concerns = {i: why for i in table.unexplained() if (why := _concern(table, i, entries, used))}
    splitting = [table.cells(i) for i, why in concerns.items() if why in ("stress", "group")]
    splitting += [table.cells(table["process"])] if "process" in table else []
    for column, why in list(concerns.items()):
        if (
            why == "twice"
            and splitting
            and len(set(zip(table.groups(column), *splitting, strict=True))) == len(table)
        ):
            del concerns[column]  # It names a unit once in each group.
        elif why == "stress" and _stepped(table, column, entries):
            concerns[column] = "step"
    return {
        "unit": table.unit,
        "checks": _checks(table, concerns),
        "_checks_but_stress": _checks(
            table, {i: why for i, why in concerns.items() if why not in ("stress", "step")}
        ),
        "_reading": table.echo(),
    }


def _checks(table: Table, concerns: dict[int, str]) -> tuple[Check, ...]:
    doubts = [_doubt(table, i, why) for i, why in list(concerns.items())[:_MOST_NAMED]]
    if rest := [table.headers[i].text for i in list(concerns)[_MOST_NAMED:]]:
        doubts.append(doubt("columns", f"These columns may matter too: {quoted(rest)}."))
    fine = (
        "No unused column of the log seems to bear on the answer."
        if table.unused()
        else "Every column of the log is used."
    )
    if aside := [table.headers[i].text for i in table.unused() if i in table.dismissed]:
        fine = f"The study sets aside {quoted(aside)}. No other unused column seems to bear on the answer."
    return gathered([ok("columns", fine), *table.doubts, *doubts])


def stresses(table: Table, rows: NDArray[np.int64]) -> dict[str, NDArray[Any]]:
    """By header, the unused columns that look like a stress or a step, at these rows."""
    found = {}
    for column in table.unexplained():
        if table.headers[column].topic == "stress" and table.holds(column) not in (NOTHING, DATES):
            values: Any = _numbers(table, column)
            if values is None:
                names = {cell: text_of(cell)[:100] for cell in table.distinct(column)}
                values = np.array([names[cell] for cell in table.cells(column)], dtype=object)
            found[table.headers[column].text] = values[rows]
    return dict(list(found.items())[:_MOST_NAMED])
