"""What a column could be, and which could be the times."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, permutations

import numpy as np

from relcore.common.arguments import Floats
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.dates import read_dates
from relcore.logs._cells.numerals import CellError
from relcore.logs._cells.status import CENSORED, FAILURES, START, meaning
from relcore.logs._questions import Answer, answer
from relcore.logs._table.column import DATES, FLAGS, NOTHING, WORDS, Column
from relcore.logs._table.table import Table

MOST_COLUMNS = 12
"""That are tried for a role."""


def free(table: Table) -> list[Column]:
    """The columns with no role, or with one that only a header gave them and that may be mistaken."""
    roles = [x for x in ("status", "count", "failures") if x in table and x not in table.settings.chosen]
    columns = [*map(table.roles.__getitem__, roles), *table.unexplained()]
    return [x for x in columns if x.header.topic != "row" and x.holds != NOTHING][: 4 * MOST_COLUMNS]


def amounts(table: Table) -> list[Column]:
    return [x for x in free(table) if (x.values >= 0).any() and not (x.values < 0).any()][:MOST_COLUMNS]


def misfit(column: Column) -> float:
    """What it costs to take a column for an amount or a status, if it seems to be something else."""
    steps = np.diff(column.values)
    numbering = (
        steps.size > 1 and (steps == 1).all() and not (column.header.timed or column.header.fit("failures"))
    )
    return 3 * (numbering or column.header.topic not in (None, "time", "mode", "remark"))


def adds_up_to(part: Floats, total: Floats) -> bool:
    """Whether `total` is the running total of `part`."""
    return bool(part.size > 2 and part[1:].any() and np.allclose(part.cumsum(), total, rtol=1e-3, atol=0))


def sums_another(table: Table, column: Column) -> bool:
    """Whether the column is the running total of an unused one."""
    rising = (np.diff(column.values) >= 0).all()
    return bool(rising) and any(
        adds_up_to(x.values, column.values) for x in amounts(table) if x is not column
    )


def owners(table: Table) -> list[Column]:
    """The columns that may name a repaired system: each has some name in several rows."""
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
    """Whether the times never fall: in the whole log, or among the rows of each value of the column."""
    owner = np.zeros(time.size) if column is None else column.groups()
    order = np.argsort(owner, kind="stable")
    steps = np.diff(time[order])[np.diff(owner[order]) == 0]
    return bool((steps >= 0).all() and 2 * np.count_nonzero(steps) > steps.size)


def times(table: Table) -> Iterator[Answer]:
    """For a log whose time has no known header."""
    columns = [x for x in amounts(table) if x.holds != FLAGS]
    most = max((len(x.distinct()) for x in columns), default=1)
    typical = {x: float(np.nanmedian(x.values)) for x in columns}
    costs = {}
    for place, x in enumerate(columns):
        # Times differ more from row to row than codes do, and are larger than counts.
        unlike = 1 - len(x.distinct()) / most + (typical[x] < 5 and x.whole) - sums_another(table, x) / 2
        counting = x.header.fit("count") or x.header.fit("trials") or x.header.fit("failures")
        costs[x] = 0 if x.header.timed else 0.75 + unlike + misfit(x) + 2 * bool(counting) + place / 20
        costs[x] += 8 * x.header.says(known.OUTAGE)  # How long a repair took is no life.
        yield answer(costs[x], time=x)
    for low, high in pairwise(columns):
        a, b = low.values, high.values
        if (a < b).any() and not (a > b).any() and typical[low] > typical[high] / 10:
            cost = min(costs[low], costs[high]) + misfit(low) + misfit(high)
            open_ended = np.isnan(a + b).any() or (a == b).any()
            yield answer(cost + (-0.5 if open_ended else 0.25), last_good=low, time=high)
            yield answer(cost + 0.5, entry=low, time=high)
            if a.size > 2 and (a[1:] > b[:-1]).all():
                yield from outages(
                    table, min(cost, 1) + 10 * (b - a).sum() / np.ptp(a), outage=low, restart=high
                )
    lists = [x for x in columns if not misfit(x) and len(x.distinct()) > x.filled().sum() / 2]
    sizes = [typical[x] for x in lists]
    alike = len(lists) > 1 and max(sizes) < 30 * min(sizes)
    if alike and all(x in lists or misfit(x) for x in free(table)):
        series = len({x.header.name.rstrip("0123456789") for x in lists}) == 1
        yield answer((0.5 if len(lists) > 2 else 1.5) - 2 * series, time=lists, status=None)
    yield from dates(table)


def rough_seconds(table: Table, column: Column) -> Floats:
    """The first of a column's dates, with a guess at their order of day and month; NaN if they cannot be read."""
    for order in "day first", "month first":
        with suppress(CellError):
            return np.array(read_dates(column.cells[:1000], table.settings.dates or order)[0])
    return np.full(1, np.nan)


def dates(table: Table) -> Iterator[Answer]:
    """Two dates in a row are a unit's time on test, or a system's outage. One is the moment of an event."""
    found = [x for x in table.columns if x.header.text and x.holds == DATES and not x.holds_clock][:4]
    for start, end in permutations(found, 2):
        first, last = rough_seconds(table, start), rough_seconds(table, end)
        brief = (last - first).sum() < np.ptp(first) / 10 or start.header.says(known.OUTAGE)
        if not (last < first).any():
            yield answer(0.5 + 2 * brief, entry=start, time=end)
            yield from outages(table, 0 if brief else 1.5, outage=start, restart=end)
    if len(found) == 1:
        yield from outages(table, 1, outage=found[0])


def outages(table: Table, cost: float, **roles: Column) -> Iterator[Answer]:
    yield answer(cost, **roles)
    for column in owners(table):
        yield answer(cost + (column.header.topic not in ("serial", "station")), system=column, **roles)
