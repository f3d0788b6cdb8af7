"""The exact risk of step-stress plans, for many plans and all their thresholds at once.

A result is (d1, d2, w1, w2): the failures and the total time before and after the switch. Its weight is a
multinomial coefficient times a B-spline in w1 times one in w2. The decision boundary is a falling curve
in (w1, w2). The outer integral, over w2, is split wherever that curve crosses a knot of w1, and the inner
one stops at the curve, so every panel has a smooth integrand.
"""

from typing import Any

import numpy as np
from scipy import special

from relcore._checks import Floats
from relcore.acceptance._counts import failure_counts, log_evidence, rate_nodes
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import Ints, Precision, accelerations, batches, ragged, spline_rule, totals
from relcore.acceptance.step_stress._tables import Tables


def _overturned(
    tables: Tables,
    fine: Precision,
    largest: Floats,
    n: Ints,
    d1: Ints,
    d2: Ints,
    before: Floats,
    after: Floats,
) -> tuple[Floats, Floats]:
    """For each pair of counts, the chance that the prior's decision is overturned, and the mean of h on that."""
    bayes = tables.bayes
    shape, rate, accept = bayes.prior.shape, bayes.prior.rate, not bayes.presumed_good
    row, least = tables.row(largest > 1, d1, d2), rate + (n - d1) * before
    steep = shape + 2 * np.sqrt(d1 + d2) + 2

    # Strip i holds the w2 at which the boundary lies between knots i − 1 and i of w1. The last is all on one side.
    pair, knot = ragged(d1 + 1)
    crossing = tables.later_needed(row[pair], least[pair] + knot * before[pair])
    if accept:
        whole, low, high = knot == 0, crossing, np.where(knot == 0, np.inf, np.roll(crossing, 1))
    else:
        whole, high = knot == d1[pair], crossing
        low = np.where(whole, -np.inf, np.roll(crossing, -1))
    origin, pole = (n - d1 - d2) * after, least / largest
    strip, later, outer = spline_rule(
        d2[pair], origin[pair], after[pair], (low, high), pole[pair], steep[pair], fine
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
    node, base, inner = spline_rule(d1[pair], least[pair], before[pair], limits, later, steep[pair], fine)

    ways = special.comb(n, d1) * special.comb(n - d1, d2)
    scale = (
        np.log(ways)
        + special.xlogy(d1, before)
        + special.xlogy(d2, after)
        + log_evidence(shape, rate, d1 + d2, 0)
    )
    pair = pair[node]
    logs, loss = tables.evidence(row[pair], base, later[node])
    mass = np.exp(inner + logs + (outer[node] + scale[pair]) - (shape + d1 + d2)[pair] * np.log(base / rate))
    return totals(pair, mass, n.size), totals(pair, mass * loss, n.size)


def _by_threshold(normal: Floats, raised: Floats, thresholds: Ints) -> Floats:
    """Sum over d1, on the last axis, taking `raised` below each threshold and `normal` from it on."""
    change = np.cumsum(raised - normal, axis=-1)
    change = np.concatenate([np.zeros_like(change[..., :1]), change], axis=-1)
    picks = np.broadcast_to(thresholds, (*change.shape[:-1], thresholds.shape[-1]))
    return normal.sum(axis=-1, keepdims=True) + np.take_along_axis(change, picks, axis=-1)


def accepted(
    tables: Tables,
    largest: float,
    units: Ints,
    before: Floats,
    after: Floats,
    thresholds: Ints,
    fine: Precision,
) -> tuple[Floats, Floats]:
    """The chance of acceptance and the mean of h(λ) times its indicator, for each plan and threshold."""
    # A unit that outlives the largest threshold of total time settles the decision alone.
    before, after = (np.minimum(time, tables.bayes.required[units]) for time in (before, after))
    lowest, highest = thresholds.min(axis=1), thresholds.max(axis=1)
    branch, d1 = ragged(np.append(units + 1 - lowest, highest))
    raised, plan = np.divmod(branch, units.size)
    d1 += np.where(raised, 0, lowest[plan])
    counts = np.where(after[plan] > 0, units[plan] - d1 + 1, 1) * ((before[plan] > 0) | (d1 == 0))
    branch, d2 = ragged(counts)
    raised, plan, d1 = raised[branch], plan[branch], d1[branch]

    pairs: tuple[Any, ...] = np.where(raised, largest, 1), units[plan], d1, d2, before[plan], after[plan]
    sums = np.zeros((2, plan.size))
    for part in batches((d1 + 1) * (d2 + 1) * fine.nodes**2, 1e5):
        sums[:, part] = _overturned(tables, fine, *(x[part] for x in pairs))
    by_d1 = np.zeros((2, 2, units.size, units.max() + 1))
    for k in 0, 1:
        np.add.at(by_d1[:, k], (raised, plan, d1), sums[k])
    return tables.bayes.from_overturned(*_by_threshold(by_d1[0], by_d1[1], thresholds))


def _stage(
    rates: Floats, lengths: Floats, factors: tuple[Floats, Floats], units: int
) -> tuple[Floats, Floats]:
    """By length and rate: a unit's chance of failing, and how long 0, 1, ... units keep the test running."""
    rate = rates[:, None] * factors[0]
    chance = -np.expm1(-lengths[:, None, None] * rate)
    lasting, term = np.zeros((units + 1, lengths.size, rates.size)), 1 / rate
    for k in range(1, units + 1):
        term = term * chance
        lasting[k] = lasting[k - 1] + term @ factors[1] / k
    return chance @ factors[1], lasting


def spent(
    prior: Gamma, largest: float, units: int, before: Floats, after: Floats, thresholds: Ints, fine: Precision
) -> Floats:
    """The expected failures, duration and units stressed, for each plan of one size and each threshold."""
    rates, weights = rate_nodes(prior, units, fine.rough)
    (firsts, i), (seconds, j) = (np.unique(time, return_inverse=True) for time in (before, after))
    chances = np.moveaxis(weights[:, None] * failure_counts(units, firsts[:, None] * rates), 2, 0)
    d1, normal = np.arange(units + 1)[:, None], accelerations(1, 0)
    total = chances.sum(axis=2)[:, i]
    first = np.sum(chances * _stage(rates, firsts, normal, units)[1][-1], axis=2)[:, i]
    branches = []
    for raised, factors in enumerate([normal, accelerations(largest, 6, 4 if fine.rough else 12)]):
        chance, lasting = _stage(rates, seconds, factors, units)
        failures = d1 * total + (units - d1) * (chances @ chance.T)[:, i, j]
        duration = first + (chances @ lasting[::-1].transpose(0, 2, 1))[:, i, j]
        branches.append(np.array([failures.T, duration.T, (raised * (units - d1) * total).T]))
    return _by_threshold(branches[0], branches[1], thresholds)
