"""Much is known of each pair of counts (d1, d2), the failures before and after the switch, with no double integral.

Given the rate and the factor, the counts are multinomial and each failure's time is a truncated exponential. So a
pair's chance, its mean loss, and the moments of its two total times are sums over nodes: matrix products. Most pairs
are accepted or rejected whatever their times, and need nothing more. For the rest, regressing the loss on the two
totals tells how widely the posterior loss scatters within the pair, and so about what the times are worth.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import failure_counts, rate_nodes
from relcore.acceptance._splines import Precision, accelerations, batches, ragged
from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints

NEGLIGIBLE = -150
"""A chance with this log counts for nothing. Products of smaller ones underflow, which slows a processor."""


class Pairs(NamedTuple):
    """Each array but the counts has a row for each pair, and a column for each plan."""

    d1: Ints
    d2: Ints
    chance: Floats
    loss: Floats
    """This is the mean of h(λ), given the pair."""
    scatter: Floats
    """This is the posterior loss's standard deviation, given the pair, as far as it is linear in the two totals."""
    width: Floats
    """The totals vary by this share of their size with the prior's. If that is much, the loss is far from linear."""


def _truncated(hazard: Floats) -> tuple[Floats, Floats]:
    """Compute the mean and variance of the share of a stage that a unit lasts, if it fails in that stage."""
    x = np.maximum(hazard, 1e-3)  # Below this the differences cancel, and the share is as good as uniform.
    odds = np.exp(-x) / -np.expm1(-x)
    return 1 / x - odds, 1 / x**2 - odds * (1 + odds)


def _sums(counts: Ints, mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """Compute the mean and mean square of a sum of `counts` shares."""
    return counts * mean, counts * variance + (counts * mean) ** 2


def _first_stage(units: int, first: Ints, hazard: Floats, weights: Floats, loss: Floats) -> Floats:
    """Tabulate by [d1, (moment, plan), rate] the chance times 1, h, U, hU and U², where U sums the failures' shares."""
    chances = failure_counts(units, hazard, first[-1])[..., first[0] :].transpose(2, 0, 1)
    mass = weights * np.maximum(chances, math.exp(NEGLIGIBLE))
    mean, square = (mass * x for x in _sums(first[:, None, None], *_truncated(hazard)))
    spend(3 * mass.size)
    return np.hstack([mass, mass * loss, mean, mean * loss, square])


def _second_stage(units: int, first: Ints, second: Ints, most: int, hazard: Floats, shares: Floats) -> Floats:
    """Tabulate by [moment, d1, rate, (plan, d2)] the chance, but for its binomial coefficient, times 1, V and V².

    V sums the failures' shares. `hazard` is by [rate, plan, factor], and the factor is averaged out.
    """
    (rates, plans, _), hazard = hazard.shape, hazard[:, :, None]
    failed = np.exp(np.maximum(second[:, None] * np.log(np.maximum(-np.expm1(-hazard), 1e-300)), NEGLIGIBLE))
    failed = np.concatenate(
        [failed, *(failed * x for x in _sums(second[:, None], *_truncated(hazard)))], axis=2
    )
    # The survivors depend on d1 + d2 alone. So multiply by that total, and then pick each pair's.
    totals = np.arange(first[0], most + 1)
    lasted = shares * np.exp(np.maximum((totals[:, None] - units) * hazard, NEGLIGIBLE))
    table = (lasted @ failed.swapaxes(2, 3)).reshape(rates, -1)
    total = np.minimum((first - first[0])[:, None, None] + second, totals.size - 1)
    place = (
        (np.arange(plans)[:, None] * totals.size + total) * 3 + np.arange(3)[:, None, None, None]
    ) * second.size
    spend(failed.size / 2 + table.size * (0.7 + shares.size / 100))
    return table.take((place + second).reshape(3, first.size, -1), axis=1).transpose(1, 2, 0, 3)


def most_failures(bayes: Bayes, largest: float, units: Any, before: Any, after: Any) -> Any:
    """Bound the failures that can be accepted, even if the factor is the `largest`."""
    return np.minimum(bayes.rejection_number(units * (before + largest * after)) - 1, units)


def pairs(
    bayes: Bayes, largest: float, units: int, firsts: range, before: Floats, after: Floats, fine: Precision
) -> Pairs | None:
    """Describe the pairs with d1 in `firsts` that could be accepted, if any, for plans of one size.

    The factor is uniform from 1 to `largest`. The work is least if the plans share their times, as on a grid.
    """
    most = int(most_failures(bayes, largest, units, before, after).max())
    first = np.arange(firsts.start, min(firsts.stop, most + 1 if before.any() else 1))
    if not first.size:
        return None
    (befores, i), (afters, j) = (np.unique(time, return_inverse=True) for time in (before, after))
    exposure = units * (befores[-1] + largest * afters[-1])
    rates, weights = rate_nodes(bayes.prior, most, fine, exposure, len(bayes.loss) - 1)
    # A count's chance is a bell in log φ, of deviation about 1 / √failures.
    factors, shares = accelerations(largest if afters[-1] else 1, fine.deviations / 3 * math.sqrt(most + 1))
    # More failures after the switch are out of reach of the highest rate: a binomial tail, by Bernstein's inequality.
    expected = -units * math.expm1(-rates[-1] * largest * afters[-1])
    reach = expected + fine.deviations * math.sqrt(expected) + fine.deviations**2 / 3
    second = np.arange(min(most - first[0], int(reach)) + 1 if afters[-1] else 1)
    row, d2 = ragged(np.minimum(most + 1 - first, second.size))
    d1, loss = first[row], np.asarray(polyval(rates, bayes.loss), float) / bayes.untested_risk

    products: list[Any] = [0, 0, 0]
    size = (most + 1) * max(3 * afters.size * max(second.size, factors.size), 5 * befores.size)
    for part in batches(np.full(rates.size, size), 2e6):
        earlier = _first_stage(units, first, befores[:, None] * rates[part], weights[part], loss[part])
        hazard = rates[part, None, None] * afters[:, None] * factors
        later = _second_stage(units, first, second, most, hazard, shares)
        for k, moments in enumerate((5, 3, 1)):
            products[k] += earlier[:, : moments * befores.size] @ later[k]
    sums = (x.reshape(first.size, -1, befores.size, afters.size, second.size) for x in products)
    mass, *rest = (y for x in sums for y in x.swapaxes(0, 1)[:, row[:, None], i, j, d2[:, None]])
    # U and V sum the failures' shares of the first stage and of the second. These are means, given the counts.
    mean_loss, mean_u, loss_by_u, square_u, mean_v, loss_by_v, u_by_v, square_v = (x / mass for x in rest)
    # The ridge stands in for a total that cannot vary, as with no failure in its stage.
    var_u, var_v = square_u - mean_u * mean_u + 1e-9, square_v - mean_v * mean_v + 1e-9
    cov_uv = u_by_v - mean_u * mean_v
    cov_loss_u, cov_loss_v = loss_by_u - mean_loss * mean_u, loss_by_v - mean_loss * mean_v
    explained = (
        cov_loss_u * cov_loss_u * var_v
        - 2 * cov_loss_u * cov_loss_v * cov_uv
        + cov_loss_v * cov_loss_v * var_u
    ) / np.maximum(var_u * var_v - cov_uv * cov_uv, 1e-20)
    speed, left, later_failed = after * (1 + largest) / 2, units - d1[:, None], d2[:, None]
    total = bayes.prior.rate + (left + mean_u) * before + (left - later_failed + mean_v) * speed
    spend(60_000 + 14 * mass.size + products[0].size * rates.size / 100)
    return Pairs(
        d1,
        d2,
        special.binom(left, later_failed) * mass,
        bayes.untested_risk * mean_loss,
        bayes.untested_risk * np.sqrt(np.maximum(explained, 1e-30)),
        (np.sqrt(np.abs(var_u)) * before + np.sqrt(np.abs(var_v)) * speed) / total,
    )
