"""The chances of counts of failures: at a known rate, and averaged over a gamma prior."""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore._checks import Floats
from relcore.acceptance._prior import Gamma


def rate_nodes(prior: Gamma, units: int, rough: bool = False) -> tuple[Floats, Floats]:
    """Rates and weights that average any probability of a test of `units` over the prior.

    The trapezoid rule in the log of the rate. The lowest node takes the mass below it.
    """
    tail, step = (1e-7, 1.3) if rough else (1e-15, 0.75)
    low = max(special.gammaincinv(prior.shape, tail), 1e-20)
    high = special.gammainccinv(prior.shape, tail)
    step /= math.sqrt(prior.shape + units + 6)
    x = np.arange(math.log(high / prior.shape), math.log(low / prior.shape), -step)
    weights = np.exp(prior.shape * (x - np.expm1(x)))
    weights[-1] /= -math.expm1(-prior.shape * step)
    return prior.mean() * np.exp(x), weights / weights.sum()


def log_evidence(shape: Any, rate: Any, failures: Any, exposure: Any) -> Floats:
    """The log of the mean of λ^failures exp(−λ exposure). It keeps its digits at any shape."""
    steps = np.arange(np.max(failures, initial=0))
    factors = np.log((np.asarray(shape)[..., None] + steps) / np.asarray(rate)[..., None])
    moment = np.sum(factors * (steps < np.asarray(failures)[..., None]), axis=-1)
    return moment - (shape + failures) * np.log1p(exposure / rate)


def failure_counts(units: int, hazard: Floats, most: int | None = None) -> Floats:
    """The binomial chances of 0 to `most` failures, on a new last axis, at each cumulative `hazard`."""
    failed, hazard = np.arange((units if most is None else most) + 1), hazard[..., None]
    log_chance = np.log(np.maximum(-np.expm1(-hazard), 1e-300))
    return special.comb(units, failed) * np.exp(failed * log_chance - (units - failed) * hazard)
