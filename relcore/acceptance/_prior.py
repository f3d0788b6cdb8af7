"""The gamma distribution of a lot's failure rate, before and after a test."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relcore._checks import Floats, number, numbers, settle, unwrap
from relcore._words import Summary, show


@dataclass(frozen=True, kw_only=True)
class Gamma(Summary):
    """A failure rate known as well as if `shape` failures had been seen in a total time of `rate`.

    Examples
    --------
    >>> Gamma(shape=3, rate=2).mean()
    1.5
    """

    shape: float
    rate: float

    def __post_init__(self) -> None:
        settle(self, shape=number("shape", self.shape, above=0), rate=number("rate", self.rate, above=0))

    def mean(self) -> float:
        return self.shape / self.rate

    def quantile(self, probability: ArrayLike) -> Any:
        """The failure rate that is not exceeded with this probability."""
        levels = numbers("probability", probability, at_least=0, at_most=1)
        return unwrap(special.gammaincinv(self.shape, levels) / self.rate)

    def _nodes(self, units: int, rough: bool = False) -> tuple[Floats, Floats]:
        """Rates and weights that average any probability of a test of `units` over this distribution.

        The trapezoid rule in the log of the rate. The lowest node takes the mass below it.
        """
        tail, step = (1e-7, 1.3) if rough else (1e-15, 0.75)
        low = max(special.gammaincinv(self.shape, tail), 1e-20)
        high = special.gammainccinv(self.shape, tail)
        step /= math.sqrt(self.shape + units + 6)
        x = np.arange(math.log(high / self.shape), math.log(low / self.shape), -step)
        weights = np.exp(self.shape * (x - np.expm1(x)))
        weights[-1] /= -math.expm1(-self.shape * step)
        return self.mean() * np.exp(x), weights / weights.sum()

    @property
    def _words(self) -> str:
        return f"gamma, with shape {show(self.shape)} and rate {show(self.rate)}"

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Failure rate", {"Distribution": self._words, "Mean failure rate": self.mean()}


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
