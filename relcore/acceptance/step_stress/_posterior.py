"""A step-stress test gives a joint posterior of the failure rate λ and the acceleration φ.

With d1 failures in a total time w1 at normal stress, and d2 in w2 at raised stress, the likelihood is
λ^(d1 + d2) φ^d2 exp(−λ (w1 + φ w2)). Given φ, λ is Gamma(α + d1 + d2, β + w1 + φ w2). So the
posterior is a mixture of gamma distributions, over one dimension.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import gauss
from relcore.common.arguments import Floats, count, number, numbers, refuse, settle, unwrap
from relcore.common.words import Summary


@dataclass(frozen=True, kw_only=True)
class JointPosterior(Summary):
    """This is what a step-stress test shows of the failure rate at normal stress, and of the acceleration.

    Parameters
    ----------
    prior : Gamma
    max_acceleration : float
        The acceleration is uniform from 1 to this, before the test.
    failures, total_time : pair
        At normal stress, then at raised stress.

    Examples
    --------
    >>> posterior = JointPosterior(prior=Gamma(shape=2, rate=10), max_acceleration=30,
    ...                            failures=(16, 15), total_time=(135.483, 8.196))
    >>> round(posterior.mean(), 6), round(posterior.mean_acceleration(), 4)
    (0.118874, 16.8725)
    """

    prior: Gamma
    max_acceleration: float
    failures: tuple[int, int]
    total_time: tuple[float, float]

    def __post_init__(self) -> None:
        for name in "failures", "total_time":
            if np.shape(getattr(self, name)) != (2,):
                refuse(name, getattr(self, name), "a pair: at normal stress, then at raised stress")
        settle(
            self,
            max_acceleration=number("max_acceleration", self.max_acceleration, at_least=1),
            failures=tuple(count("failures", d) for d in self.failures),
            total_time=tuple(number("total_time", w, at_least=0) for w in self.total_time),
        )

    def mean(self) -> float:
        """Compute the mean of the failure rate at normal stress."""
        return float(self._moments(1)[1])

    def mean_acceleration(self) -> float:
        return float(np.dot(*self._mixture))

    def density(self, rate: ArrayLike, acceleration: ArrayLike) -> Any:
        """Evaluate the joint density, or that of the rate alone if `max_acceleration` is 1."""
        rates, factors = numbers("rate", rate, above=0), numbers("acceleration", acceleration, above=0)
        given = self._rate(factors) * rates
        logs = self._shape * np.log(given) - given - special.gammaln(self._shape) - np.log(rates * factors)
        inside = (factors >= 1) & (factors <= self.max_acceleration)
        logs = logs + self._log_weight(np.log(factors)) - special.logsumexp(self._nodes[1])
        return unwrap(np.exp(np.where(inside, logs, -np.inf)))

    def _moments(self, degree: int) -> list[Floats]:
        """Compute the means of λ^0 to λ^degree."""
        factors, weights = self._mixture
        return [
            special.poch(self._shape, k) * (weights @ self._rate(factors) ** -k) for k in range(degree + 1)
        ]

    def _above(self, rate: float) -> float:
        """Compute the chance that the failure rate at normal stress is above `rate`."""
        factors, weights = self._mixture
        return float(weights @ special.gammaincc(self._shape, rate * self._rate(factors)))

    @property
    def _shape(self) -> float:
        return self.prior.shape + sum(self.failures)

    def _rate(self, factors: Floats) -> Floats:
        return self.prior.rate + self.total_time[0] + factors * self.total_time[1]

    def _log_weight(self, logs: Floats) -> Floats:
        ratio = self.total_time[1] / (self.prior.rate + self.total_time[0])
        return (self.failures[1] + 1) * logs - self._shape * np.log1p(ratio * np.exp(logs))

    @cached_property
    def _nodes(self) -> tuple[Floats, Floats]:
        """Place nodes in log φ, with log weights. The density is log-concave, so zooming in finds all its mass."""
        low, high = 0.0, math.log(self.max_acceleration)
        if not high:
            return np.zeros(1), self._log_weight(np.zeros(1))
        for _ in range(4):
            grid = np.linspace(low, high, 101)
            heights = self._log_weight(grid)
            first, last = np.flatnonzero(heights > heights.max() - 45)[[0, -1]]
            low, high = grid[max(first - 1, 0)], grid[min(last + 1, 100)]
        logs, weights = gauss(np.linspace(low, high, 17), 12)
        return logs.ravel(), (np.log(weights) + self._log_weight(logs)).ravel()

    @cached_property
    def _mixture(self) -> tuple[Floats, Floats]:
        return np.exp(self._nodes[0]), special.softmax(self._nodes[1])

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Mean failure rate": self.mean(),
            "Mean acceleration": self.mean_acceleration(),
        }
        return "Failure rate and acceleration", rows
