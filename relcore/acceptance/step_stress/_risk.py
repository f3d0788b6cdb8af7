"""This module integrates the decision's risk for step-stress plans of one size, at many times and thresholds.

A result is (d1, d2, w1, w2): the failures and the total time before and after the switch. Its weight is a
multinomial coefficient times a B-spline in w1 times one in w2. The decision boundary is a falling curve
in (w1, w2). The outer integral, over w2, is split wherever that curve crosses a knot of w1, and the inner
one stops at the curve, so every panel has a smooth integrand.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._counts import log_evidence
from relcore.acceptance._splines import Precision, batches, cell_width, ragged, spline_rule, totals
from relcore.acceptance._work import exhausted, spend
from relcore.acceptance.step_stress._pairs import Pairs, most_failures, pairs
from relcore.acceptance.step_stress._spent import by_threshold
from relcore.acceptance.step_stress._tables import Tables
from relcore.common.arguments import Floats, Ints

SCREENED = 1e-4
"""On a search grid, an estimate stands if it cannot err by this share of what knowing the rate would gain."""
FIRM = 30
"""exp(−30) is nothing, so no likelihood need be followed as a steeper power than this."""


def _side(
    tables: Tables,
    fine: Precision,
    accept: bool,
    largest: Floats,
    n: int,
    d1: Ints,
    d2: Ints,
    before: Floats,
    after: Floats,
) -> tuple[Floats, Floats]:
    """Give each pair of counts its chance of acceptance (or rejection), and the mean of h on that."""
    bayes = tables.bayes
    shape, rate = bayes.prior.shape, bayes.prior.rate
    row, least = tables.row(largest > 1, d1, d2), rate + (n - d1) * before
    # A firm prior's likelihood is an exponential, and has died away long before a power as high as its shape would
    # show. Moving the pole nearer follows it as closely where it matters, with far fewer panels beyond.
    firmness = min(shape, FIRM)
    powers = np.array([firmness + 2 * np.sqrt(d1 + d2) + 2, shape + d1 + d2 + len(bayes.loss)])
    nearer = rate * (1 - firmness / shape)

    # Strip i holds the w2 at which the boundary lies between knots i − 1 and i of w1. The last is all on one side.
    step = cell_width(d1, fine)
    pair, knot = ragged(-(-d1 // step) + 1)
    knot = np.minimum(knot * step[pair], d1[pair])
    crossing = tables.later_needed(row[pair], least[pair] + knot * before[pair])
    if accept:
        whole, low, high = knot == 0, crossing, np.where(knot == 0, np.inf, np.roll(crossing, 1))
    else:
        whole, high = knot == d1[pair], crossing
        low = np.where(whole, -np.inf, np.roll(crossing, -1))
    origin, pole = (n - d1 - d2) * after, (least - nearer) / largest
    strip, later, outer = spline_rule(
        d2[pair], origin[pair], after[pair], (low, high), pole[pair], powers[:, pair], fine
    )
    # With no failure after the switch, all of a panel's nodes are one point.
    atom = d2[pair[strip]] == 0
    outer[0, atom] = 0
    distinct = ~atom | (np.arange(fine.nodes)[:, None] == 0)
    strip, later, outer = np.broadcast_to(strip, later.shape)[distinct], later[distinct], outer[distinct]
    pair, cut = pair[strip], ~whole[strip]

    edge = np.full(later.size, -np.inf if accept else np.inf)
    edge[cut] = tables.base_needed(row[pair[cut]], later[cut])
    limits = (edge, np.inf) if accept else (-np.inf, edge)
    node, base, inner = spline_rule(
        d1[pair], least[pair], before[pair], limits, later - nearer, powers[:, pair], fine
    )

    ways = special.binom(n, d1) * special.binom(n - d1, d2)
    scale = (
        np.log(ways)
        + special.xlogy(d1, before)
        + special.xlogy(d2, after)
        + log_evidence(shape, rate, d1 + d2, 0)
    )
    pair = pair[node]
    spend(40_000 + 20 * (knot.size + later.size) + 1.5 * len(bayes.loss) * base.size)
    logs, loss = tables.evidence(row[pair], base, later[node])
    mass = np.exp(inner + logs + (outer[node] + scale[pair]) - (shape + d1 + d2)[pair] * np.log(base / rate))
    return totals(pair, mass, d1.size), totals(pair, mass * loss, d1.size)


def _worth(found: Pairs, cost: float) -> tuple[Floats, Floats]:
    """Estimate what the times of each pair gain by overturning its decision, with a generous guess at the error.

    The estimate takes the posterior loss as normal. The guess gives the loss exponential tails, and more scatter
    the wider the totals vary. Its constants were fitted to the exact integrals of random lots, to err on the high side.
    """
    gap = abs(found.loss - cost)
    z = np.minimum(gap / found.scatter, 30)
    estimate = found.scatter * (np.exp(-z * z / 2) / math.sqrt(2 * math.pi) - z * special.ndtr(-z))
    scatter = found.scatter * (1 + 5 * found.width) + cost * found.width**2
    z = np.minimum(gap / scatter, 100)
    error = np.minimum(scatter * np.exp(-z * z / (2 + z / 2)) * (0.03 + found.width), cost)
    return found.chance * estimate, found.chance * error


def _groups(after: Floats, most: Ints) -> Iterator[tuple[int, int]]:
    """Group sorted plans to work on together: those of one `after`, or of several if few can fail.

    Up to about 2,000 pairs of counts, the calls take longer than the arithmetic.
    """
    heads = np.flatnonzero(np.diff(after, prepend=-1))
    start, columns = 0, 0
    for head, counts in zip(heads.tolist(), np.maximum.reduceat(most, heads) + 1, strict=True):
        if columns and (columns + 1) * counts**2 > 2000:
            yield start, head
            start, columns = head, 0
        columns += 1
    yield start, after.size


def accepted(
    tables: Tables,
    units: int,
    before: Floats,
    after: Floats,
    thresholds: Ints,
    fine: Precision,
    room: Any = math.inf,
) -> tuple[Floats, Floats]:
    """Compute the chance of acceptance and the mean of h(λ) times its indicator, for each plan and threshold.

    Each pair of counts is first decided as a whole. Then the times add what they gain by overturning that: by the
    double integral where it could matter, and otherwise by its estimate. A plan whose decision's risk must exceed
    the `room` for it gets estimates only.
    """
    bayes, cost = tables.bayes, tables.bayes.rejection_cost
    # A unit that outlives the largest threshold of total time settles the decision alone.
    times = np.minimum([after, before], bayes.required[units])
    (after, before), index = np.unique(times, axis=1, return_inverse=True)
    index = index.ravel()
    # By [chance, loss, bound on the estimates' error], normal or raised stress, plan and d1.
    sums, open_pairs = np.zeros((3, 2, after.size, units + 1)), []
    screening = not np.all(np.isposinf(room))
    allowed = (SCREENED if screening else fine.tail) * (bayes.untested_risk - bayes.informed_risk)
    for start, stop in _groups(after, most_failures(bayes, tables.largest, units, before, after)):
        # If all units have failed by the switch, there is nothing to raise.
        for raised, firsts in enumerate([range(thresholds.min(), units + 1), range(thresholds.max())]):
            largest = tables.largest if raised else 1
            if found := pairs(bayes, largest, units, firsts, before[start:stop], after[start:stop], fine):
                estimate, bound = _worth(found, cost)
                taken = found.chance * (found.loss <= cost)
                heads = np.flatnonzero(found.d2 == 0)
                by_d1 = np.add.reduceat([taken, taken * found.loss - estimate, bound], heads, axis=1)
                sums[:, raised, start:stop, found.d1[0] : found.d1[-1] + 1] = by_d1.transpose(0, 2, 1)
                i, j = np.nonzero(bound > allowed)
                plans = np.full(i.size, raised), start + j
                open_pairs.append((*plans, found.d1[i], found.d2[i], found.loss[i, j] > cost, estimate[i, j]))

    if open_pairs:
        chance, loss, bound = by_threshold(sums[:, 0, index], sums[:, 1, index], thresholds)
        could_win = np.zeros(after.size, bool)
        could_win[index[(bayes.decision_risk(chance, loss) - bound < room).any(axis=1)]] = True
        branch, plan, d1, d2, rejected, estimate = map(np.concatenate, zip(*open_pairs, strict=True))
        for accept, sign in (True, 1), (False, -1):
            rows = np.flatnonzero((rejected == accept) & could_win[plan])
            for part in batches((d1[rows] + 4) * (d2[rows] + 4) * fine.nodes**2, 1e6):
                if screening and exhausted():
                    break
                i, k = rows[part], plan[rows[part]]
                factors = np.where(branch[i], tables.largest, 1)
                chance, loss = _side(tables, fine, accept, factors, units, d1[i], d2[i], before[k], after[k])
                np.add.at(sums[0], (branch[i], k, d1[i]), sign * chance)
                np.add.at(sums[1], (branch[i], k, d1[i]), sign * loss + estimate[i])
    chance, loss = by_threshold(sums[:2, 0, index], sums[:2, 1, index], thresholds)
    return chance, loss
