"""What is known of each pair of counts (d1, d2), the failures before and after the switch, with no double integral.

Given the rate and the factor, the counts are multinomial and each failure's time is a truncated exponential. So a
pair's chance, its mean loss, and the moments of its two total times are sums over nodes: matrix products. Most pairs
are accepted or rejected whatever their times, and need nothing more. For the rest, regressing the loss on the two
totals tells how widely the posterior loss scatters within the pair, and so about what the times are worth.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from relcore._checks import Floats
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import failure_counts, rate_nodes
from relcore.acceptance._splines import Ints, Precision, accelerations, ragged
from relcore.acceptance._work import spend

NEGLIGIBLE = -150
"""The log of a chance that counts for nothing. Products of smaller ones underflow, which slows a processor."""


class Pairs(NamedTuple):
    """Each array but the counts has a row for each pair, and a column for each plan."""

    d1: Ints
    d2: Ints
    chance: Floats
    loss: Floats
    """The mean of h(λ), given the pair."""
    scatter: Floats
    """The standard deviation of the posterior loss, given the pair, as far as it is linear in the two totals."""
    width: Floats
    """How far the totals vary, as a share of their size with the prior's. If much, the loss is far from linear."""


def _truncated(hazard: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of the share of a stage that a unit lasts, if it fails in that stage."""
    x = np.maximum(hazard, 1e-3)  # Below this the differences cancel, and the share is as good as uniform.
    odds = np.exp(-x) / -np.expm1(-x)
    return 1 / x - odds, 1 / x**2 - odds * (1 + odds)


def _sums(counts: Ints, mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The mean and mean square of a sum of `counts` shares."""
    return counts * mean, counts * variance + (counts * mean) ** 2


def pairs(
    bayes: Bayes, largest: float, units: int, firsts: range, before: Floats, after: float, fine: Precision
) -> Pairs | None:
    """The pairs with d1 in `firsts` that could be accepted, if any, for plans that differ only in `before`.

    The factor is uniform from 1 to `largest`.
    """
    exposure = units * (before.max() + largest * after)
    most = min(int(bayes.hopeless(exposure)) - 1, units)
    first = np.arange(firsts.start, min(firsts.stop, most + 1 if before.any() else 1))
    if not first.size:
        return None
    rates, weights = rate_nodes(bayes.prior, most, fine, exposure, len(bayes.loss) - 1)
    # More failures after the switch are out of reach of the highest rate: a binomial tail, by Bernstein's inequality.
    expected = -units * math.expm1(-rates[-1] * largest * after)
    reach = expected + fine.deviations * math.sqrt(expected) + fine.deviations**2 / 3
    second = np.arange(min(most - first[0], int(reach)) + 1 if after else 1)
    factors, shares = accelerations(largest if after else 1, fine.deviations / 3 * math.sqrt(most + 1))

    # The second stage, by rate: [moment, d2] times [d1 + d2], summed over the factor.
    hazard = (after * rates[:, None] * factors)[:, None]
    failed = np.exp(np.maximum(second[:, None] * np.log(np.maximum(-np.expm1(-hazard), 1e-300)), NEGLIGIBLE))
    failed = np.hstack([failed, *(failed * x for x in _sums(second[:, None], *_truncated(hazard)))])
    totals = np.arange(first[0], most + 1)
    lasted = shares * np.exp(np.maximum((totals[:, None] - units) * hazard, NEGLIGIBLE))
    later = (lasted @ failed.transpose(0, 2, 1)).reshape(rates.size, totals.size, 3, second.size)
    place = np.minimum((first - first[0])[:, None] + np.arange(second.size), totals.size - 1)
    place = place[:, None] * 3 * second.size + np.arange(3 * second.size).reshape(3, -1)
    later = later.reshape(rates.size, -1).take(place.ravel(), axis=1).reshape(rates.size, first.size, 3, -1)

    # The first stage: [d1, moment, plan, rate].
    hazard, loss = before[:, None] * rates, polyval(rates, bayes.loss) / bayes.untested_risk
    mass = weights * np.maximum(failure_counts(units, hazard, first[-1])[..., first[0] :], 1e-80).transpose(
        2, 0, 1
    )
    mean, square = (mass * x for x in _sums(first[:, None, None], *_truncated(hazard)))
    earlier = np.hstack([mass, mass * loss, mean, mean * loss, square])

    row, d2 = ragged(np.minimum(most + 1 - first, second.size))
    d1, size = first[row], before.size
    products = (
        (earlier[:, : k * size] @ later[:, :, i].transpose(1, 0, 2))[row, :, d2].reshape(-1, k, size)
        for i, k in enumerate((5, 3, 1))
    )
    mass, *moments = (x for product in products for x in product.transpose(1, 0, 2))
    h, u, hu, uu, v, hv, uv, vv = (x / mass for x in moments)
    # The ridge stands in for a total that cannot vary, as with no failure in its stage.
    uu, vv, uv, hu, hv = uu - u * u + 1e-9, vv - v * v + 1e-9, uv - u * v, hu - h * u, hv - h * v
    explained = (hu * hu * vv - 2 * hu * hv * uv + hv * hv * uu) / np.maximum(uu * vv - uv * uv, 1e-20)
    speed, d1_, d2_ = after * (1 + largest) / 2, d1[:, None], d2[:, None]
    total = bayes.prior.rate + (units - d1_ + u) * before + (units - d1_ - d2_ + v) * speed
    spend(
        40_000
        + later.size * (0.7 + factors.size / 100 + size / 40)
        + failed.size / 2
        + earlier.size / 2
        + 12 * mass.size
    )
    return Pairs(
        d1,
        d2,
        special.binom(units - d1_, d2_) * mass,
        bayes.untested_risk * h,
        bayes.untested_risk * np.sqrt(np.maximum(explained, 1e-30)),
        (np.sqrt(np.abs(uu)) * before + np.sqrt(np.abs(vv)) * speed) / total,
    )
