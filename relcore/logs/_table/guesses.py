"""These answers come from the values: which columns could have a role that no header gives, and how likely each is.

A guess is never used unasked. It is carried out, and offered if it works.
"""

from collections.abc import Iterator
from itertools import pairwise, permutations

import numpy as np

from relcore.common.arguments import Floats
from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.numerals import is_missing
from relcore.logs._cells.status import CENSORED, FAILURES, MENDED, ONE, START, ZERO, meaning, meanings
from relcore.logs._grid import text_of
from relcore.logs._questions import Answer, answer
from relcore.logs._table.clues import (
    MOST_COLUMNS,
    adds_up_to,
    amounts,
    counts_failures,
    free,
    has_status_words,
    misfit,
    numbers_failures,
    owners,
    rises_within,
    rough_seconds,
    sums_another,
)
from relcore.logs._table.column import DATES, FLAGS, NUMBERS, WORDS, Column
from relcore.logs._table.table import Table

_MOST_WORDS = 12
"""A column that is tried as the status has at most this many different words."""


def times(table: Table) -> Iterator[Answer]:
    """Guess at the time, in a log that has it under no known header."""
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


def dates(table: Table) -> Iterator[Answer]:
    """Two dates in a row are a unit's time on test, or a system's outage. One is the moment of an event."""
    found = [x for x in table.columns if x.header.text and x.holds_days][:4]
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


def outcomes(table: Table) -> Iterator[Answer]:
    """Guess which units failed, in a log that does not say so in known words."""
    time = table["time"].values if "time" in table else np.full(len(table), np.nan)
    codes = [x for x in free(table) if x.holds != DATES and len(x.distinct()) <= _MOST_WORDS]
    codes = [table["status"]] if table.settings.chosen.get("status") else codes[:MOST_COLUMNS]
    counts = [x for x in free(table) if x.holds == NUMBERS and x.whole and not numbers_failures(table, x)]
    counted = any(map(counts_failures, counts))
    for column in codes:
        plain = column is table.roles.get("status") and column.header.fit("status") > 0
        for cost, keys in _statuses(table, column, time):
            keys = keys if plain else {"status": column} | keys
            yield answer(cost + _status_cost(table, column) + 3 * (counted and not plain), **keys)
        yield from _histories(table, column, time)
    if table.settings.chosen.get("status"):
        return
    yield from failure_counts(table)
    if "time" in table and "time" not in table.settings.chosen:  # The time may be a mere count of months.
        cost = 0 if (np.diff(time) ** 2 == 1).all() else 2
        yield from (answer(cost, time=x) for x in amounts(table) if x.header.timed)
    if any(x.holds == WORDS and _has_survivors(x) for x in free(table)):
        return
    status = table.roles.get("status")
    if status and (status.holds != WORDS or any(map(meaning, status.distinct()[:200]))):
        return
    if counted:
        return
    tied = int(np.count_nonzero(time == np.nanmax(time, initial=0)))
    plain = not any(_status_cost(table, x) < 1.5 for x in codes if len(x.distinct()) > 1)
    yield answer(1 + (not plain) + (tied > 2), status=None)
    if tied > 1 and plain and "count" not in table:
        yield answer(1.5, stopped_at=float(np.nanmax(time)))
    if "entry" in table and "time" in table and not table.dated:
        yield answer(1, last_good=table["entry"], time=table["time"])


def _histories(table: Table, column: Column, time: Floats) -> Iterator[Answer]:
    """If one word ends the rows of every system, and perhaps another starts them, the rest are its failures."""
    words = np.array(list(map(text_of, column.cells)))
    for owner in owners(table) if not table.settled("station") and not table.settled("system") else []:
        order = np.lexsort((time, owner.groups()))
        last = np.diff(owner.groups()[order], append=-1) != 0
        closing, opening = set(words[order][last]), set(words[order][np.roll(last, 1)])
        marks = closing | (opening if len(opening) == 1 and len(set(words)) > 2 else set())
        failed = [str(word) for word in dict.fromkeys(words) if word not in marks]
        once = len(marks) > 1 or np.isin(words, list(closing)).sum() == last.sum()
        if owner is not column and len(closing) == 1 and failed and once and not np.isnan(time).any():
            few = len(marks) < 2 and last.size < (8 if last.sum() < 3 else last.sum() + 3)
            cost = 0.25 + 2 * few + max(_status_cost(table, column) - 2, 0)
            yield answer(cost, system=owner, status=column, failed_words=failed)


def _has_survivors(column: Column) -> bool:
    return has_status_words(column) and any(meaning(cell) == CENSORED for cell in column.distinct()[:200])


def _status_cost(table: Table, column: Column) -> float:
    levels = len(column.distinct())
    if column.holds == NUMBERS and any(map(column.header.fit, ("count", "failures", "successes"))):
        return np.inf
    if column.holds == NUMBERS and (np.nanmax(np.abs(column.values), initial=0) > 9 or levels > 5):
        return 3 if levels == 2 and not misfit(column) else np.inf
    if (
        column is table.roles.get("status")
        or column.header.says(known.STATUS_HINT)
        or has_status_words(column)
    ):
        return 0
    other = 0 if column.header.topic == "serial" and levels < len(table) / 4 else misfit(column)
    unlike = levels == len(table) > 2
    return 0.5 + 0.75 * min(abs(levels - 2), 2) + 2 * ("status" in table or levels == 1) + other + 4 * unlike


def _statuses(table: Table, column: Column, time: Floats) -> Iterator[tuple[float, dict[str, object]]]:
    """Find the ways to split a column's words into failures and the rest."""
    kinds = meanings(column.distinct(), column.header)
    last = time == np.nanmax(time, initial=0)
    if "last_good" in table:
        last = ~(table["last_good"].values < time)
    # Survivors are likeliest to be the units that ran longest, or those that span no interval.
    rows = {cell: np.array([x == cell for x in column.cells]) for cell in kinds}
    late = {cell: float(rows[cell][last].mean()) if last.any() else 0.0 for cell in kinds}
    if column.holds == FLAGS and column.filled().all():
        ones = sum(late[cell] for cell in kinds if kinds[cell] == ONE) * (len(kinds) > 1)
        ones *= not column.header.fit("failures")
        yield ones * 0.75, {"one_means": "failed"}
        yield 1 - ones * 0.75, {"one_means": "censored"}
        return
    if None not in kinds.values():
        yield 0, {}
    words = [cell for cell in kinds if kinds[cell] not in (CENSORED, START) and not is_missing(cell)]
    if column.holds == FLAGS:
        words = [cell for cell in words if kinds[cell] == ONE]
    failing = [cell for cell in words if kinds[cell] in FAILURES]
    unknown = [cell for cell in words if cell not in failing]
    failing = failing or [cell for cell in words if kinds[cell] == MENDED]
    splits = [(0.5, failing if words or "" not in kinds else [""])]
    if len(words) < len(kinds) or len(words) == 1:
        splits.append((0, words))
    if CENSORED not in kinds.values() and column.holds != FLAGS:
        for spared in unknown:
            cost = 1 - late[spared] - (kinds[spared] == ZERO) / 4 + (kinds[spared] == MENDED)
            cost += len(words) < len(kinds)
            splits.append((cost + 0.25, [cell for cell in words if cell != spared]))
    for cost, failed in splits:
        if failed and unknown + [cell for cell in kinds if is_missing(cell)]:
            yield cost, {"failed_words": list(map(text_of, failed))}


def failure_counts(table: Table) -> Iterator[Answer]:
    """A column may count each row's failures: among so many units, in so much time, or in a period of one clock."""
    if "time" not in table:
        return
    time, whole = table["time"].values, [x for x in amounts(table) if x.whole and not misfit(x)]
    whole = [x for x in whole if not x.header.timed]
    whole = [x for x in whole if x.header.cumulative or not sums_another(table, x)]
    given, long = table.roles.get("failures"), time.max(initial=0) > 2e4
    for column in [given] if given else [x for x in whole if x.header.fit("failures")] or whole:
        values = np.nan_to_num(column.values)
        named = bool(given) or counts_failures(column)
        cost = 0 if named else 1 + (values.min() > 0) + (len(column.distinct()) < 3)
        cost += 2 * (not given and numbers_failures(table, column))
        if "status" in table and column is not table["status"]:
            cost += 3
        elif column.holds == FLAGS:
            cost += 1
        if len(table) > 2 and (np.diff(time) > 0).all():
            proved = any(adds_up_to(values, x.values) for x in amounts(table))
            yield answer(0 if proved else cost + 0.5, failures=column, cumulative=True)
        for owner in (x for x in owners(table) if x is not column and rises_within(time, x)):
            unnamed = owner.header.topic is None and owner.holds != WORDS
            yield answer(cost + 0.75 + 2 * unnamed, failures=column, system=owner)
        if column.header.fit("count") > known.POSSIBLE and not named:
            continue
        yield answer(cost + 1 - long / 2 + (not named) / 2, exposure=table["time"], failures=column)
        for other in (x for x in whole if x is not column and x.holds != FLAGS):
            header = other.header
            sized = header.fit("count") or header.fit("trials") or header.says(known.LOT_SIZE)
            size = cost + (not sized) / 2 - (not named) / 2
            if (other.values >= values).all():
                # A lot's time is that of a test, and the time of many units together is far longer.
                summed = bool(long and (time >= 100 * other.values).all())
                yield answer(size + 0.25 + summed, failures=column, count=other)
            if not sized:
                yield answer(size + 1.5 - (other.values == 0).any(), failures=column, suspensions=other)


def trials(table: Table) -> Iterator[Answer]:
    """Guess at the counts or the results of trials, if they have no known headers."""
    table.roles = {
        role: x for role, x in table.roles.items() if role == "stage" or role in table.settings.chosen
    }
    timed = 2 * any(x.header.timed for x in table.columns)
    whole = [x for x in amounts(table) if x.whole and not x.header.timed and not np.isnan(x.values).any()]
    for first, second in permutations(whole, 2):
        a, b = first.values, second.values
        cost = timed + misfit(first) + misfit(second) + 2 * (len(set(b)) > 3 and np.median(b) > 50)
        if (len(set(a + b)) == 1 < len(set(a)) and len(table) > 2) or first.header.fit("successes"):
            yield answer(cost + 0.5 + (b.sum() > a.sum()), successes=first, failures=second)
        elif (a >= b).all() and (a > b).any() and a.min() > 0:
            sized = first.header.fit("trials") or first.header.fit("count") or len(set(a)) == 1
            cost += 1 if sized else 2.5 + 2 * (second.holds == FLAGS) + 2 * (np.median(a) > 100)
            failing = second.header.side == "failures" or 2 * b.sum() < a.sum()
            yield answer(cost + (not failing), trials=first, failures=second)
            if second.header.side != "failures":
                yield answer(cost + failing, trials=first, successes=second)
    for column in free(table):
        if column.holds != DATES and len(set(filter(None, column.distinct()[:9]))) <= 3:
            measured = any(
                x is not column and not misfit(x) and len(x.distinct()) > 4 for x in amounts(table)
            )
            cost = 0 if column.header.fit("status") else 1 + _status_cost(table, column) + 3 * measured
            yield answer(cost + 2 * timed, status=column)


def results(table: Table) -> Iterator[Answer]:
    """Guess which single trials failed, if their results are not all understood."""
    column = table["status"]
    given = [text_of(cell) for cell in column.distinct()[: _MOST_WORDS + 1] if not is_missing(cell)]
    if len(given) > _MOST_WORDS or column.holds == DATES:
        return
    if given and not column.filled().all():
        yield answer(0.5, where={column.header.text: given})
    if column.filled().all() or len(given) == 1:
        for cost, keys in _statuses(table, column, np.full(len(table), np.nan)):
            yield answer(cost, **keys)
