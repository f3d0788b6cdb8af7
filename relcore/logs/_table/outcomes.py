"""Which rows are failures, and how many units each stands for. Where no header says, the values may."""

import numpy as np
from numpy.typing import NDArray

from relcore.common.errors import InputError
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import CENSORED, FAILURES, MENDED, ONE, ZERO, meaning, read_status, word_of
from relcore.logs._cells.vocabulary import NAMED, POSSIBLE
from relcore.logs._grid import quoted
from relcore.logs._table.column import DATES, FEW, FLAGS, NOTHING, NUMBERS, Column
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
            f"{quoted(column.distinct(), 6)}. If so, set columns: {{status: {column.typed}}}; "
            "if it says nothing of that, delete it"
        )


def statuses(table: Table, lists_failures: bool = False) -> NDArray[np.str_]:
    """For each row, `CENSORED` or one of `FAILURES`. A log that `lists_failures` can do without its status."""
    column, settings = table["status"], table.settings
    cells = column.distinct()
    describes = column.header.name == "failure" and "" not in cells and not any(map(meaning, cells[:FEW]))
    advice = ". If it only describes each failure, set columns: {status: none}"
    with table.reading(column, advice if lists_failures and describes else ""):
        kinds, echo = read_status(column.cells, column.header, settings.one_means, settings.failed_words)
    table.notes["Status"] = echo or "no rows"
    unfailed = [
        cell for cell, kind in dict(zip(column.cells, kinds, strict=True)).items() if kind == CENSORED
    ]
    unknown = [cell for cell in unfailed if meaning(cell) != CENSORED]
    if settings.failed_words and len(unfailed) > 1 and unknown and column.holds != FLAGS:
        timed = "time" in table or "duration" in table
        table.doubt(
            f"Rows with {quoted(unknown, 6)} under {column.title} are counted as not failed. "
            f"If that is right, call them {'suspended' if timed else 'passed'} in the log.",
            "If any of these words means a failure, add it to failed_words.",
        )
    return np.array(kinds, dtype="U8")


def no_status(table: Table) -> InputError:
    """The refusal of a timed log. It advises that every row failed only where nothing speaks against that."""
    problem = f"has no column for status. Its headers are {titles(table.headers)}"
    others = [
        x
        for x in table.unexplained()
        if x.holds not in (NOTHING, DATES) and x.header.topic not in ("serial", "row", "person")
    ]
    if counts := [x for x in others if x.header.side and x.holds in (NUMBERS, FLAGS)]:
        return table.refusal(
            f"{problem}. If {counts[0].title} counts units, give two such columns, Failures and Suspensions, "
            "with the units that were still running at the end among the suspensions"
        )
    if codes := [x for x in others if x.header.topic in (None, "mode") and len(x.distinct()) <= FEW]:
        column = min(codes, key=lambda x: len(x.distinct()))
        return table.refusal(
            f"{problem}. If {column.title} ({quoted(column.distinct(), 6)}) says which rows are "
            f"failures, set columns: {{status: {column.typed}}}; if not, add a status column"
        )
    if "entry" in table and not table.dated:
        return table.refusal(
            f"{problem}. Add one; or, if each unit failed between its two times, call the first Last inspection"
        )
    problem += ". Add one that says of each row whether it failed"
    if not others and "count" not in table and "time" in table and table["time"].holds != DATES:
        time = table.numbers(table["time"], timed=True)
        if time.size > 2 and (np.diff(time) > 0).all():
            problem += ". The times only rise: if they are readings of one clock, call them Cumulative time"
        elif np.count_nonzero(time == time.max(initial=0)) < 2:
            problem += "; or, if every row is a failure, set columns: {status: none}"
    return table.refusal(problem)


def find_count(table: Table) -> None:
    """A column such as "N" may count units, unless it is all ones or numbers the rows."""
    if table.settled("count"):
        return
    for column in table.unexplained():
        header = column.header
        if not POSSIBLE <= header.fit("count") < NAMED:
            continue
        texts = [word_of(cell).removesuffix(".0") for cell in column.cells if cell != ""]
        if all(text.isdecimal() and len(text) < 16 for text in texts):
            values = sorted(map(int, texts))
            frequency = header.name in ("freq", "frequency") and not header.remark
            # A frequency in hertz is seldom 1, and is never found beside the bounds of an interval.
            tallied = frequency and (1 in values or "last_good" in table)
            if tallied or (header.cumulative and "status" not in table):
                return give(table, "count", [column])
            if set(values) - {1} and not (len(values) > 3 and values == list(range(1, len(table) + 1))):
                raise undecided(table, column, "count", "the number of units in each row")


def require_own_counts(table: Table, column: Column) -> None:
    """Refuse a running total, in a layout that does not say what it runs over."""
    if column.header.cumulative or table.settings.cumulative:
        raise table.refusal(
            f"the counts under {column.title} cannot be running totals in this layout. Give each row its own"
        )


def undecided(table: Table, column: Column, role: str, what: str) -> InputError:
    return table.refusal(
        f"the column {column.title} may hold {what}. If so, set columns: "
        f"{{{role}: {column.typed}}}; if not, columns: {{{role}: none}}"
    )
