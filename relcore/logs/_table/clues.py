"""A column with no role still gives clues to what it could be, by its values and its header."""

import re
from contextlib import suppress

import numpy as np

from relcore.common.arguments import Floats
from relcore.logs._cells.dates import read_dates
from relcore.logs._cells.numerals import CellError
from relcore.logs._cells.status import CENSORED, FAILURES, START, meaning, word_of
from relcore.logs._table.column import DATES, NOTHING, WORDS, Column
from relcore.logs._table.table import Table

MOST_COLUMNS = 12
"""This many columns are tried for a role."""


def free(table: Table) -> list[Column]:
    """Return the columns with no role, or with one that only a header gave them and that may be mistaken."""
    roles = [x for x in ("status", "count", "failures") if x in table and x not in table.settings.chosen]
    columns = [*map(table.roles.__getitem__, roles), *table.unexplained()]
    return [x for x in columns if x.header.topic != "row" and x.holds != NOTHING][: 4 * MOST_COLUMNS]


def amounts(table: Table) -> list[Column]:
    return [x for x in free(table) if (x.values >= 0).any() and not (x.values < 0).any()][:MOST_COLUMNS]


def misfit(column: Column) -> float:
    """Return what it costs to take a column for an amount or a status, if it seems to be something else."""
    steps = np.diff(column.values)
    numbering = (
        steps.size > 1 and (steps == 1).all() and not (column.header.timed or column.header.fit("failures"))
    )
    return 3 * (numbering or column.header.topic not in (None, "time", "mode", "remark"))


def adds_up_to(part: Floats, total: Floats) -> bool:
    """Tell whether `total` is the running total of `part`."""
    return bool(part.size > 2 and part[1:].any() and np.allclose(part.cumsum(), total, rtol=1e-3, atol=0))


def sums_another(table: Table, column: Column) -> bool:
    """Tell whether the column is the running total of an unused one."""
    rising = (np.diff(column.values) >= 0).all()
    return bool(rising) and any(
        adds_up_to(x.values, column.values) for x in amounts(table) if x is not column
    )


def owners(table: Table) -> list[Column]:
    """Find the columns that may name a repaired system: each has some name in several rows."""
    named = table.about("serial", "station", "group", None)[:MOST_COLUMNS]
    named = [
        x for x in named if x.holds != DATES and x.repeats() and len(x.distinct()) > 1 and x.filled().all()
    ]
    return [x for x in named if not (x.holds == WORDS and has_status_words(x))]


def has_status_words(column: Column) -> bool:
    """Initials count only as F and one other, since systems and sites are called A, B, C or N, S."""
    initials = len(column.distinct()) < 3 and any(meaning(cell) in FAILURES for cell in column.distinct())
    words = [cell for cell in column.distinct()[:200] if initials or len(str(cell)) > 1]
    return any(meaning(cell) in (CENSORED, START, *FAILURES) for cell in words)


def rises_within(time: Floats, column: Column | None) -> bool:
    """Tell whether the times never fall: in the whole log, or among the rows of each value of the column."""
    owner = np.zeros(time.size) if column is None else column.groups()
    order = np.argsort(owner, kind="stable")
    steps = np.diff(time[order])[np.diff(owner[order]) == 0]
    return bool((steps >= 0).all() and 2 * np.count_nonzero(steps) > steps.size)


def rough_seconds(table: Table, column: Column) -> Floats:
    """Return the first of a column's dates, with a guess at the order of day and month; NaN if unreadable."""
    for order in "day first", "month first":
        with suppress(CellError):
            return np.array(read_dates(column.cells[:1000], table.settings.dates or order)[0])
    return np.full(1, np.nan)


def counts_failures(column: Column) -> bool:
    """Tell whether the header speaks of failures, and of nothing else."""
    header = column.header
    return bool(re.fullmatch(r"\w*fail\w*", header.name)) or (
        header.side == "failures" and " no " not in header.name
    )


def numbers_rows(column: Column) -> bool:
    """Tell whether it starts 1, 2, 3."""
    return [word_of(cell) for cell in column.cells[:9]] == list("123456789")[: len(column.cells)] != []


def numbers_failures(table: Table, column: Column) -> bool:
    """Tell whether it runs 1, 2, 3 beside rising times, and so more likely numbers the failures than counts them."""
    return (
        len(table) > 2
        and numbers_rows(column)
        and "time" in table
        and rises_within(table["time"].values, None)
    )
