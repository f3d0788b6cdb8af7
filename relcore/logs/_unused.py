"""The `columns` check: an unused column is doubted, unless it cannot change the answer.

It cannot if it is the same in every row, if it only names or describes the rows, or if it repeats a used column.
Throughout, `used` has the numbers that were read, by row; and a log of stages has None for its `entries`.
"""

import re
from collections.abc import Iterator
from itertools import filterfalse

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.logs._cells.numerals import is_missing, is_number
from relcore.logs._cells.status import CENSORED, FAILURES, meaning
from relcore.logs._cells.units import known_unit
from relcore.logs._cells.vocabulary import AGED, LOT_SIZE, OUTAGE, START
from relcore.logs._columns import Columns
from relcore.logs._grid import quoted, text_of
from relcore.logs._notes import doubt_notes
from relcore.logs._questions import NARROWER, Answer, Doubt, answer
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import DATES, FEW, FLAGS, NOTHING, NUMBERS, WORDS, Column
from relcore.logs._table.layout import titles
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import systems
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
    "limit": "may be the age up to which failures could be listed. The units that outlived it are then missing",
    "size": "may be the number of units in each row, yet each row is counted as one. Confirm which it is",
    "unit": "seems to give the times in another unit than they are read in. Use one unit",
    "label": "has a word or a range in its last row, below numbers. Confirm that this row is just one unit",
    "unknown": "has numbers that differ from row to row. Confirm that they have no bearing on the result",
}
_NO_SERIAL = re.compile(r"^[^\W\d]+$|[^\W\d]{3}|^\d+ ?(-|–|to) ?\d+$")
"""Below numbered units, such a cell is a target, a summary, or several units."""


def review(table: Table, entries: Entries | None, used: list[Floats], units: float) -> None:
    """Add the doubts about unused columns and notes to the table's. The reading has so many `units`, or trials."""
    concerns = {x: why for x in table.unexplained() if (why := _concern(table, x, entries, used, units))}
    doubt_notes(table, units)
    splitting = [x.cells for x, why in concerns.items() if why in ("stress", "group")]
    splitting += [table["process"].cells] if "process" in table else []
    for column, why in list(concerns.items()):
        if why == "twice" and len(set(zip(column.groups(), *splitting, strict=True))) == len(table):
            del concerns[column]  # It names a unit once in each group.
        elif why == "stress" and entries and _stepped(column, entries):
            concerns[column] = "step"
    for column, why in list(concerns.items())[:_MOST_NAMED]:
        values = [cell for cell in column.distinct()[:FEW] if not is_missing(cell)]
        text = f"The log's column {column.title} ({quoted(values, 3)}) is not used. It {_CONCERNS[why]}."
        table.doubts.append(Doubt(text, _answers(table, column, why, entries), column.header.text))
    if rest := [column.header for column in list(concerns)[_MOST_NAMED:]]:
        table.doubt(f"These columns may matter too: {titles(rest)}.")


def other_columns(table: Table, rows: NDArray[np.int64]) -> Columns:
    """What a record keeps of these rows: the unused columns, and the used ones that name or date a row."""
    roles = {column: role for role, column in table.roles.items()}
    unexplained = set(table.unexplained())
    cells, topics = {}, {}
    for column in (x for x in table.columns if x.header.text):
        role, topic, holds = roles.get(column), column.header.topic, column.holds
        if role in ("station", "system", "serial", "process"):
            topic = "group" if role == "process" else "serial" if "serial" in (topic, role) else "station"
        elif column.holds_days:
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


def _concern(
    table: Table, column: Column, entries: Entries | None, used: list[Floats], units: float
) -> str | None:
    """Why the column may change the answer, as a key of `_CONCERNS`."""
    header, topic = column.header, column.header.topic
    if entries and (named := _units_named(column)):
        table.unit = table.unit or min(named)
        return None if named == {table.unit} else "unit"
    if topic in ("remark", "person", "derived", "row"):
        return "time" if topic == "derived" and not entries and header.unit and header.remark else None
    if header.says(LOT_SIZE) and column.whole and not table.roles.keys() & {"count", "failures", "trials"}:
        numbering = topic == "serial" and not column.repeats()
        if not numbering and (column.values > 1).any() and (column.values != units).any():
            return "size"
    if topic in ("serial", "station"):
        *rest, last = column.cells[-FEW:] or [""]
        if len(rest) > 2 and all(map(is_number, rest)) and _NO_SERIAL.search(text_of(last)):
            return "label"
        expected = (
            "station" in table
            or "system" in table
            or entries is None
            or (topic == "station" and "process" in table)
        )
        one_clock = len(column.distinct()) == 1 and "Running totals" in table.notes
        return "twice" if not (expected or one_clock) and column.repeats() else None
    if entries and column.holds_clock and (header.says(OUTAGE) or (table.dated and not header.timed)):
        return "time"
    if column.holds in (NOTHING, DATES):
        return None
    values = set(column.cells)
    may_be_status = len(values) <= FEW and topic in (None, "mode")
    if entries and may_be_status and (otherwise := _says_otherwise(column, entries)) is not None:
        return "status" if otherwise and (len(values) > 1 or "status" not in table) else None
    levels = set(filterfalse(is_missing, values))
    if len(levels) <= FEW:  # A word for a survivor, in a column of failure modes, is no mode.
        levels = {level for level in levels if meaning(level) != CENSORED}
    if (topic == "time" and column.holds != WORDS) or (
        not topic and header.fit("end") and column.holds == NUMBERS and "" in values
    ):
        numbers = _numbers(column)
        forms = used if entries or "stage" in table else []  # Else the time may be what the rows are about.
        repeats = numbers is not None and (_repeats(numbers, forms) or not np.nan_to_num(numbers).any())
        if (
            entries
            and numbers is not None
            and len(levels) == 1
            and "status" not in table
            and entries.failed.all()
        ):
            return "limit" if np.nanmin(numbers) >= entries.latest.max() and not repeats else None
        constant = len(levels) == 1 and header.moment != "entry"
        return None if repeats or (constant and (header.moment != "end" or len(values) == 1)) else "time"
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


def _units_named(column: Column) -> set[str]:
    """The units of time in a column that holds nothing else. Short words such as S or US need a header that agrees."""
    words = [text_of(cell).lower() for cell in column.distinct()[:FEW] if not is_missing(cell)]
    plain = all(len(word) > 3 or word in ("h", "hr", "hrs", "km") for word in words)
    if all(map(known_unit, words)) and (plain or re.search(r"\b(units?|uom)\b", column.header.name)):
        return {str(known_unit(word)) for word in words}
    return set()


def _numbers(column: Column) -> Floats | None:
    """The column as numbers, NaN where empty or too large to add up; None if it is no such column."""
    numeric = column.holds in (NUMBERS, FLAGS) and np.array_equal(np.isnan(column.values), ~column.filled())
    return column.values if numeric else None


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
            chance = form is not column and values.size < 3
            if (
                form.sum() > 0
                and not chance
                and np.allclose(values, form * values.sum() / form.sum(), rtol=0.01, atol=0)
            ):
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


def _stepped(column: Column, entries: Entries) -> bool:
    """Whether the stress rises with time. Its levels are then no separate tests, and picking one would mislead."""
    numbers, order = _numbers(column), np.argsort(entries.time, kind="stable")
    if numbers is None:
        level = column.groups()[entries.row][order]
        return int(np.count_nonzero(np.diff(level))) < np.unique(level).size
    rise = np.diff(numbers[entries.row][order])
    return bool((rise >= 0).all() and not rise[np.diff(entries.time[order]) == 0].any())


def no_doubt(table: Table) -> str:
    """What the check says if nothing is doubted."""
    if aside := [column.header for column in table.unused() if column in table.dismissed]:
        return f"The study sets aside {titles(aside)}. No other unused column seems to bear on the answer."
    if table.unused():
        return "No unused column of the log seems to bear on the answer."
    return "Every column of the log is used."


def _may_come_first(table: Table, column: Column) -> bool:
    """Whether numbers below the time may be an earlier time: by their header, or by their size and place."""
    if column.header.topic is not None:
        return column.header.topic == "time"
    sizeable = column.values.max() > np.median(table["time"].values) / 10 and column.holds != FLAGS
    return bool(sizeable and (column.index == table["time"].index - 1 or column.values.min() == 0))


def _answers(table: Table, column: Column, concern: str, entries: Entries | None) -> Iterator[Answer]:
    """The roles that a doubted column could have; and the parts of the log that it could pick."""
    header, values = column.header, column.values
    words = [text_of(x) for x in column.distinct()[:FEW] if not is_missing(x) and meaning(x) != CENSORED]
    if concern in ("stress", "group") and words and column.repeats():
        yield answer(NARROWER, where={header.text: words[0]})
    if concern == "status":
        yield answer(0, status=column)
    elif concern == "size":
        yield answer(0, count=column)
        if "status" in table and table["status"].holds == FLAGS:
            yield answer(0, failures=table["status"], count=column)
    elif entries is None:
        if header.says(OUTAGE):
            yield from guesses.dates(table)
        elif concern in ("time", "unknown"):
            yield answer(0.5 if concern == "time" else 2, time=column)
    elif concern in ("twice", "group", "unknown", "time"):
        yield from systems(table, entries, column)
        if concern == "group" and not table.settled("status") and "failures" not in table:
            yield from (
                x for x in guesses.outcomes(table) if x.keys.get("columns") == {"status": header.text}
            )
        counts = not (header.topic or clues.counts_failures(column) or clues.sums_another(table, column))
        if column.whole and counts and not table.settled("count") and "failures" not in table:
            # Counts are mostly 1, and those that are not seldom repeat as a stress's levels do.
            tally = np.nanmin(values) <= 1 or len(column.distinct()) > len(table) / 3
            yield answer((0.5 if tally else 2.5) + 2 * (column.holds == FLAGS) + (0 in values), count=column)
        if "time" in table and (values <= table["time"].values).all() and _may_come_first(table, column):
            cost = 0.5 if header.says(AGED) or header.says(START) else 1.25
            for role in ("entry", "last_good"):
                if not table.settled(role):
                    yield answer(cost + (role == "last_good") / 4, **{role: column})
