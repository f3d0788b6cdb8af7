"""This module computes the chances of counts of failures: at a known rate, and averaged over a gamma prior."""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import Precision
from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints


def log_step(shape: float, failures: int, fine: Precision) -> float:
    """Choose the step in log rate at which the trapezoid rule averages the chance of up to so many failures.

    The integrand is a bell of variance 1 / (shape + failures), on which the rule errs by exp(−2π² variance / step²).
    The 6 allows for its skew when both are small.
    """
    return 2 * math.pi / fine.deviations / math.sqrt(shape + failures + 6)


def rate_nodes(
    prior: Gamma, failures: int, fine: Precision, exposure: float = math.inf, degree: int = 0
) -> tuple[Floats, Floats]:
    """Choose rates and weights that average over the prior the chance of up to so many `failures`, times λ^`degree`.

    This is the trapezoid rule in log rate. The lowest node takes the mass below it, and also that of all rates
    so low that a test of this total `exposure` cannot tell them from their mean.
    """
    low = max(special.gammaincinv(prior.shape, fine.tail), 1e-20)
    high = special.gammainccinv(prior.shape + degree, fine.tail)
    step = log_step(prior.shape, failures, fine)
    x = np.arange(math.log(high / prior.shape), math.log(low / prior.shape), -step)[::-1]
    rates, weights = prior.mean() * np.exp(x), np.exp(prior.shape * (x - np.expm1(x)))
    weights[0] /= -math.expm1(-prior.shape * step)
    weights /= weights.sum()
    errors = np.sqrt(np.cumsum(weights)) * rates * max(exposure, 1 / prior.mean())
    if last := max(int(np.sum(errors < math.sqrt(fine.tail))) - 1, 0):
        mass = weights[: last + 1].sum()
        rates[last], weights[last] = rates[: last + 1] @ weights[: last + 1] / mass, mass
    return rates[last:], weights[last:]


def mean_counts(
    prior: Gamma, units: int, times: Floats, most: int, fine: Precision, degree: int = 0
) -> list[Floats]:
    """For k up to `degree`, average (λ / its mean)^k times the chances of 0 to `most` failures by each time.

    The nodes are in the hazard, λ × time, so that all times share one table of binomial chances.
    """
    shape, step = prior.shape, log_step(prior.shape, most, fine)
    centres = np.log(np.maximum(times * prior.mean(), 1e-300))
    high = centres.max() + math.log(special.gammainccinv(shape + degree, fine.tail) / shape)
    low = centres.min() + math.log(max(special.gammaincinv(shape, fine.tail), 1e-300) / shape)
    low = min(max(low, math.log(fine.tail / units)), high)
    if times.size > 1 and times.size * (high - low) > 1e6 * step:  # Bound the memory in use.
        halves = (mean_counts(prior, units, half, most, fine, degree) for half in np.array_split(times, 2))
        return [np.vstack(both) for both in zip(*halves, strict=True)]
    logs = step * np.arange(math.floor(low / step), math.ceil(high / step) + 1)
    chances = np.maximum(failure_counts(units, np.exp(np.minimum(logs, 50)), most), 1e-100)
    x = np.minimum(logs - centres[:, None], 50)
    ratio, scale = np.exp(x), math.log(step) + shape * math.log(shape) - special.gammaln(shape)
    weights, moment, means = np.exp(np.maximum(shape * (x - ratio) + scale, -400)), 1.0, []
    for k in range(degree + 1):
        # The first node takes all that lies below it, where no unit fails.
        weights[:, 0] = np.maximum(moment - weights[:, 1:].sum(axis=1), 0)
        means.append(weights @ chances)
        if k < degree:
            weights, moment = weights * ratio, moment * (1 + k / shape)
    spend(10_000 + weights.size * (2 + (degree + 1) * most / 50))
    return means


def log_evidence(shape: float, rate: float, failures: Ints, exposure: Any) -> Floats:
    """Compute the log of the mean of λ^failures exp(−λ exposure), keeping its digits at any shape."""
    factors = np.log((shape + np.arange(failures.max(initial=0))) / rate)
    return np.append(0, np.cumsum(factors))[failures] - (shape + failures) * np.log1p(exposure / rate)


def failure_counts(units: int, hazard: Floats, most: int | None = None) -> Floats:
    """Compute the binomial chances of 0 to `most` failures, on a new last axis, at each cumulative `hazard`."""
    failed, hazard = np.arange((units if most is None else most) + 1), hazard[..., None]
    log_chance = np.log(np.maximum(-np.expm1(-hazard), 1e-300))
    spend(hazard.size * failed.size)
    return special.binom(units, failed) * np.exp(failed * log_chance - (units - failed) * hazard)
