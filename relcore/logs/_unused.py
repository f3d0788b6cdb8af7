"""The `columns` check doubts each unused column that is a concern, and finds the roles that it could have."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.logs._cells.numerals import is_missing
from relcore.logs._cells.status import CENSORED, meaning
from relcore.logs._cells.vocabulary import AGED, OUTAGE, START
from relcore.logs._columns import Columns
from relcore.logs._concerns import CONCERNS, concern_of, is_stepped
from relcore.logs._grid import quoted, text_of
from relcore.logs._notes import doubt_notes
from relcore.logs._questions import NARROWER, Answer, Doubt, answer
from relcore.logs._record import NO_BEARING
from relcore.logs._survivors import contradictions
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import FEW, FLAGS, NOTHING, WORDS, Column
from relcore.logs._table.layout import titles
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import systems
from relcore.logs._timed.entries import Entries

_MOST_NAMED = 8
"""This many columns get a doubt of their own. Any more share one."""


def review(
    table: Table, entries: Entries | None, used: list[Floats], units: float, failed: NDArray[np.int64] | None
) -> None:
    """Add the doubts about unused columns and notes to the table's.

    The reading has so many `units`, or trials, and counts a failure in the rows `failed`: None for whole stages.
    """
    concerns = {x: why for x in table.unexplained() if (why := concern_of(table, x, entries, used, units))}
    doubt_notes(
        table, units, None if failed is None or "count" in table or "failures" in table else failed.size
    )
    splitting = [x.cells for x, why in concerns.items() if why in ("stress", "group")]
    splitting += [table["process"].cells] if "process" in table else []
    for column, why in list(concerns.items()):
        if (
            why == "twice"
            and splitting
            and len(set(zip(column.groups(), *splitting, strict=True))) == len(table)
        ):
            del concerns[column]  # It names a unit once in each group.
        elif why == "stress" and entries and is_stepped(column, entries):
            concerns[column] = "step"
    others = [x for x in table.unexplained() if concerns.get(x) != "status"]
    contrary = {} if failed is None else contradictions(table, others, failed)
    concerns = dict.fromkeys(contrary, "survivor") | {x: concerns[x] for x in concerns if x not in contrary}
    for column, why in list(concerns.items())[:_MOST_NAMED]:
        values = contrary.get(column) or [cell for cell in column.distinct()[:FEW] if not is_missing(cell)]
        text = f"The log's column {column.title} ({quoted(values, 3)}) is not used. It {CONCERNS[why]}."
        table.doubts.append(Doubt(text, _answers(table, column, why, entries), column.header.text))
    if rest := [column.header for column in list(concerns)[_MOST_NAMED:]]:
        table.doubt(f"These columns may matter too: {titles(rest)}.")


def other_columns(table: Table, rows: NDArray[np.int64]) -> Columns:
    """Return what a record keeps of these rows: the unused columns, and the used ones that name or date a row."""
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


def no_doubt(table: Table) -> str:
    """Say what the check says if nothing is doubted."""
    if not table.unused():
        return "Every column of the log is used."
    text = NO_BEARING
    if aside := [column.header for column in table.unused() if column in table.dismissed]:
        text = f"The study sets aside {titles(aside)}. No other unused column seems to bear on the answer."
    if any(column.holds == WORDS for column in table.about("remark")):
        text += " Remarks are only searched for a few words, and are not understood."
    return text


def _may_come_first(table: Table, column: Column) -> bool:
    """Tell whether numbers below the time may be an earlier time: by their header, or by their size and place."""
    if column.header.topic is not None:
        return column.header.topic == "time"
    sizeable = column.values.max() > np.median(table["time"].values) / 10 and column.holds != FLAGS
    return bool(sizeable and (column.index == table["time"].index - 1 or column.values.min() == 0))


def _follows_outcome(column: Column, entries: Entries | None) -> bool:
    """Tell whether no failure shares a value with a survivor. Picking one value would then pick the result."""
    if entries is None or column.header.topic is not None or entries.failed.all() or not entries.failed.any():
        return False
    level = column.groups()[entries.row]
    return not np.isin(level[entries.failed], level[~entries.failed]).any()


def _answers(table: Table, column: Column, concern: str, entries: Entries | None) -> Iterator[Answer]:
    """Find the roles that a doubted column could have; and the parts of the log that it could pick."""
    header, values = column.header, column.values
    words = [text_of(x) for x in column.distinct()[:FEW] if not is_missing(x) and meaning(x) != CENSORED]
    if (
        concern in ("stress", "group")
        and words
        and column.repeats()
        and not _follows_outcome(column, entries)
    ):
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
            # Counts are mostly 1. Others are seldom all large, and seldom repeat as a stress's levels do.
            least = np.nanmin(values)
            likely = least <= 1 or (least < 100 and len(column.distinct()) > len(table) / 3)
            yield answer((0.5 if likely else 2.5) + 2 * (column.holds == FLAGS) + (0 in values), count=column)
        if "time" in table and (values <= table["time"].values).all() and _may_come_first(table, column):
            cost = 0.5 if header.says(AGED) or header.says(START) else 1.25
            for role in ("entry", "last_good"):
                if not table.settled(role):
                    yield answer(cost + (role == "last_good") / 4, **{role: column})
