"""A step-stress test is expected to use so many failures, so much time, and so many units at the raised stress."""

import numpy as np

from relcore.acceptance._counts import failure_counts, rate_nodes
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import Precision, accelerations
from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints


def by_threshold(normal: Floats, raised: Floats, thresholds: Ints) -> Floats:
    """Sum over d1, on the last axis, taking `raised` below each threshold and `normal` from it on."""
    below = np.arange(normal.shape[-1])[:, None] < thresholds
    return raised @ below + normal @ ~below


def stage(
    rates: Floats, lengths: Floats, factors: tuple[Floats, Floats], units: int
) -> tuple[Floats, Floats]:
    """Tabulate by length and rate a unit's chance of failing, and how long 0, 1, ... units keep the test running."""
    rate = rates[:, None] * factors[0]
    spend(units * (1000 + lengths.size * rate.size / 4))
    chance = -np.expm1(-lengths[:, None, None] * rate)
    # While j units run, the wait for the next failure or the end adds chance^j / (j rate).
    terms, term = np.zeros((units + 1, lengths.size * rates.size)), chance / rate
    for j in range(1, units + 1):
        terms[j] = term.reshape(-1, rate.shape[1]) @ (factors[1] / j)
        term *= chance
    return chance @ factors[1], terms.cumsum(axis=0).reshape(-1, lengths.size, rates.size)


def spent(
    prior: Gamma, largest: float, units: int, before: Floats, after: Floats, thresholds: Ints, fine: Precision
) -> Floats:
    """Compute the expected failures, duration and units stressed, for each pair of times and each threshold."""
    rates, weights = rate_nodes(prior, units, fine)
    (firsts, i), (seconds, j) = (np.unique(time, return_inverse=True) for time in (before, after))
    chances = np.moveaxis(weights[:, None] * failure_counts(units, firsts[:, None] * rates), 2, 0)
    d1, normal = np.arange(units + 1)[:, None], accelerations(1, 0)
    total = chances.sum(axis=2)[:, i]
    first = np.sum(chances * stage(rates, firsts, normal, units)[1][-1], axis=2)[:, i]
    branches = []
    for raised, factors in enumerate([normal, accelerations(largest, 6, fine.nodes + 3)]):
        chance, lasting = stage(rates, seconds, factors, units)
        failures = d1 * total + (units - d1) * (chances @ chance.T)[:, i, j]
        duration = first + (chances @ lasting[::-1].transpose(0, 2, 1))[:, i, j]
        branches.append(np.array([failures.T, duration.T, (raised * (units - d1) * total).T]))
    return by_threshold(branches[0], branches[1], thresholds)
