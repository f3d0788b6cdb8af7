"""This module finds which rows are failures, and how many units each stands for, by the header or the values."""

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.common.words import show
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import (
    CENSORED,
    FAILURES,
    MENDED,
    ONE,
    START,
    ZERO,
    meaning,
    read_status,
    word_of,
)
from relcore.logs._cells.vocabulary import NAMED, POSSIBLE
from relcore.logs._grid import quoted, text_of
from relcore.logs._questions import Question, answer
from relcore.logs._table import clues, guesses
from relcore.logs._table.column import FEW, FLAGS, NUMBERS, Column
from relcore.logs._table.layout import titles
from relcore.logs._table.roles import give
from relcore.logs._table.table import Table

_HANDED = {"left", "right"}
"""By themselves, these may be a part's side and not the kinds of censoring."""


def find_status(table: Table, required: bool) -> None:
    """A column under any header is the status if its values say so. One that only may be stops the reading.

    Weaker signs will do if the log is `required` to have a status.
    """
    if table.settled("status"):
        return
    own = set(map(word_of, table.settings.failed_words))
    sure, unsure = [], []
    for column in table.unexplained():
        cells, hinted = column.distinct(), column.header.says(known.STATUS_HINT)
        # Among many different texts, those that end in a digit are serial numbers or readings.
        few = len(cells) <= FEW
        words = {
            word_of(c) for c in cells if few or (type(c) is str and len(c) < 30 and not c[-1:].isdigit())
        }
        kinds = {meaning(word) for word in words if word}
        kinds = (
            kinds - {START} if kinds & {CENSORED, *FAILURES} else {None if x == START else x for x in kinds}
        )
        if not kinds:
            certain = False
        elif few and "" not in words and not kinds & {None, ONE, ZERO}:
            failing = bool(kinds & {*FAILURES, MENDED}) and not words <= _HANDED
            plain = hinted or all(map(known.PLAINLY_UNFAILED.search, words)) or (failing and words != {"f"})
            certain = (failing and CENSORED in kinds) or (required and plain)
        else:
            certain = required and kinds <= {ONE, ZERO} and (hinted or bool(table.settings.one_means))
        in_words = any(meaning(word) == CENSORED and len(word) > 2 for word in words - _HANDED)
        if certain or words & own:
            sure.append(column)
        elif in_words or (few and len(kinds) > 1 and None not in kinds and words != _HANDED):
            unsure.append(column)
    if len(sure) > 1 and len({tuple(map(meaning, column.cells)) for column in sure[:5]}) == 1:
        sure = sure[:1]  # They agree.
    give(table, "status", sure)
    if unsure and not sure:
        column = unsure[0]
        raise table.refusal(
            f"has no column for status, but {column.title} may say which rows are failures: it holds "
            f"{quoted(column.distinct(), 6)}. If it says nothing of that, delete it",
            guesses.outcomes(table),
        )


def statuses(table: Table, timed: bool = True) -> NDArray[np.str_]:
    """Return for each row, `CENSORED`, one of `FAILURES`, or in a `timed` log `START`."""
    column, settings = table["status"], table.settings
    with table.cells_of(column, guesses.outcomes(table) if timed else guesses.results(table)):
        kinds, echo, why = read_status(column.cells, column.header, settings.one_means, settings.failed_words)
    table.notes["Status"] = echo + why or "no rows"
    table.which_failed = f"{column.title} says which ({echo or 'no rows'})"
    found = np.array(kinds, dtype="U8")
    table.starts = found == START
    return found


def doubt_own_words(table: Table, unfailed: NDArray[np.int64], proper: str = "suspended") -> None:
    """The words that `failed_words` leaves out count as not failed. One such word is plain, but several are not."""
    if not table.settings.failed_words or "status" not in table or table["status"].holds == FLAGS:
        return
    words = list(
        dict.fromkeys(table["status"].cells[row] for row in np.sort(unfailed) if not table.starts[row])
    )
    if len(words) > 1 and (unknown := [cell for cell in words if meaning(cell) != CENSORED]):
        table.doubt(
            f"Rows with {quoted(unknown, 6)} under {table['status'].title} are counted as not failed. "
            f"If that is right, call them {proper} in the log.",
            [answer(2, failed_words=[*table.settings.failed_words, text_of(cell)]) for cell in unknown[:3]],
        )


def no_status(table: Table) -> Question:
    time = table["time"].values if "time" in table else np.zeros(0)
    if measured := _measurements(table, time):
        return table.refusal(
            f"is no life log: it has measurements of {measured.title} for each unit at set times, and no status. "
            "Give one row for each unit, with the time at which it passed the limit or was last seen within it"
        )
    problem = f"has no column for status. Its headers are {titles(table.headers)}"
    if (tied := np.count_nonzero(time == np.nanmax(time, initial=0))) > 1:
        problem += f". {tied:,} rows end together at {show(np.nanmax(time), 7)}, as if still running"
    return table.refusal(
        f"{problem}. Add a column that says of each row whether it failed", guesses.outcomes(table)
    )


def _measurements(table: Table, time: Floats) -> Column | None:
    """Find a column of readings, if the same units were measured again and again at the same times."""
    rounds = np.unique(time).size
    for owner in clues.owners(table) if 2 < rounds <= time.size / 2 else []:
        if clues.rises_within(time, owner) and len(set(zip(owner.cells, time, strict=True))) == time.size:
            for column in table.unexplained():
                if column.holds == NUMBERS and not column.whole and len(column.distinct()) > rounds:
                    return column
    return None


def find_count(table: Table) -> None:
    """A column such as "N" may count units, unless it is all ones or numbers the rows."""
    if table.settled("count"):
        return
    for column in table.unexplained():
        header = column.header
        if not POSSIBLE <= header.fit("count") < NAMED or header.topic == "stress":
            continue
        texts = [word_of(cell).removesuffix(".0") for cell in column.cells if cell != ""]
        if all(text.isdecimal() and len(text) < 16 for text in texts):
            values = sorted(map(int, texts))
            frequency = header.name in ("freq", "frequency") and not header.remark
            # A frequency in hertz is seldom 1, and is never found beside the bounds of an interval.
            counting = frequency and (1 in values or "last_good" in table)
            if counting or (header.cumulative and "status" not in table):
                return give(table, "count", [column])
            if set(values) - {1} and not (len(values) > 3 and values == list(range(1, len(table) + 1))):
                counted = "failures" if clues.counts_failures(column) else "units"
                raise undecided(table, column, "count", f"the number of {counted} in each row")


def require_own_counts(table: Table, column: Column) -> None:
    """Refuse a running total, in a layout that does not say what it runs over."""
    if column.header.cumulative or table.settings.cumulative:
        raise table.refusal(
            f"the counts under {column.title} cannot be running totals in this layout. Give each row its own"
        )


def undecided(table: Table, column: Column, role: str, what: str) -> Question:
    unlikely = clues.counts_failures(column) and ("status" in table or clues.numbers_failures(table, column))
    answers = [answer(2 * unlikely, **{role: column}), answer(1, **{role: None})]
    return table.refusal(f"the column {column.title} may hold {what}", answers)
