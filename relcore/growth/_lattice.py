"""The paper's number-theory method is a lattice rule over all stages at once, (4.13) to (4.16).

The paper takes its generating vectors from Hua and Wang's tables, which we lack. Ours is the
Korobov vector (1, w, w², ...) mod N with the least worst-case error among a fixed list of w.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, count, number, numbers, unwrap
from relcore.common.words import Summary
from relcore.growth._panels import exp
from relcore.growth._prior import PriorLike, as_prior
from relcore.growth._stages import outcomes

CANDIDATES = 32
MAX_COORDINATES = 2 * 10**7


@cache
def korobov(points: int, dimensions: int) -> tuple[int, ...]:
    """Choose the best generating vector of those tried, by the P2 criterion with weights 0.1."""
    tried = {1 + int(k * (math.sqrt(5) - 1) / 2 % 1 * (points - 1)) for k in range(1, CANDIDATES + 1)}
    tried = {w for w in tried if math.gcd(w, points) == 1} or {1}
    # w, its inverse and their negatives are equally good. Keeping one leaves no tie to rounding.
    distinct = {min(x % points for u in (w, pow(w, -1, points)) for x in (u, -u)) for w in tried}
    x = np.arange(points) / points
    term = 1 + 0.2 * math.pi**2 * (x * x - x + 1 / 6)
    half = np.arange(1, points // 2 + 1)

    def criterion(w: int) -> float:
        product = term[half]
        for j in range(1, dimensions):
            product *= term[half * pow(w, j, points) % points]
        return float(product.sum())

    best = min(sorted(distinct), key=criterion)
    return tuple(pow(best, j, points) for j in range(dimensions))


@dataclass(frozen=True, kw_only=True, eq=False)
class LatticePosterior(Summary):
    """This is a posterior by the lattice rule. Get one from `lattice_posterior`.

    Attributes
    ----------
    points : int
    vector : tuple of int
        The generating vector.
    """

    points: int
    vector: tuple[int, ...]
    _prior: Floats
    _successes: Floats
    _failures: Floats

    def mean(self, stage: int | None = None) -> float:
        """Compute the mean reliability at `stage` given all trials; by default at the last."""
        last = len(self.vector)
        k = last if stage is None else count("stage", stage, at_least=1, at_most=last)
        return float(self._weights @ self._net[0][k - 1])

    def effective_points(self) -> float:
        """Say how many equally weighted points the rule is worth. If they are few, do not trust it."""
        return float(1 / (self._weights @ self._weights))

    def cdf(self, reliability: ArrayLike) -> Any:
        """Evaluate the last stage's cdf. The net is shrunk to end at `reliability`, as the paper does."""
        r = numbers("reliability", reliability, at_least=0, at_most=1)
        return unwrap(np.reshape([self._cdf(x) for x in r.ravel()], r.shape))

    def lower_bound(self, confidence: float) -> float:
        from scipy.optimize import brentq

        wanted = 1 - number("confidence", confidence, above=0, below=1)
        # The points below a reliability give a rough cdf at once, and so a narrow bracket.
        below = np.cumsum(np.bincount((self._net[0][-1] * 1000).astype(int), self._weights))
        guess = np.searchsorted(below, wanted) / 1000
        excess = cache(lambda r: self._cdf(r) - wanted)
        low, high = max(guess - 0.001, 0), min(guess + 0.002, 1)
        return brentq(excess, low if excess(low) < 0 else 0, high if excess(high) > 0 else 1, xtol=1e-10)

    @cached_property
    def _net(self) -> tuple[Floats, Floats]:
        """Build the points of (4.16), a row for each stage, and the log of the factors of (4.12) that are powers."""
        index = np.arange(1, self.points + 1)
        net, (powers, log_x) = np.empty((len(self.vector), self.points)), np.zeros((2, self.points))
        a = self._prior[:, 0]
        for k in reversed(range(len(net))):
            q = (index * self.vector[k] - 1) % self.points + 1  # (4.15)
            step = np.log((q - 0.5) / self.points) / (k + 1)
            if k + 1 < len(net):
                powers += (a[k + 1] - 1) * (log_x + np.log(-np.expm1(step)))
            log_x = log_x + step
            net[k] = np.exp(log_x)
            powers += self._successes[k] * log_x
        return net, powers + (a[0] - 1) * log_x

    def _log_integrand(self, end: float) -> Floats:
        net, powers = self._net
        a, b = self._prior.T
        logs = powers + (a.sum() + self._successes.sum()) * math.log(end)
        for x, exponent in zip(net, b + self._failures - np.append((a + b)[1:], 1), strict=True):
            logs += exponent * np.log1p(-end * x)
        return logs

    @cached_property
    def _log_total(self) -> float:
        return _log_sum(self._log_integrand(1))

    @cached_property
    def _weights(self) -> Floats:
        return exp(self._log_integrand(1) - self._log_total)

    def _cdf(self, end: float) -> float:
        if end in (0, 1):
            return float(end)
        return math.exp(min(_log_sum(self._log_integrand(end)) - self._log_total, 0))

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Reliability at stage {len(self.vector)}, by a lattice rule", {
            "Mean": self.mean(),
            "Points": self.points,
            "Effective points": round(self.effective_points()),
        }


def _log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + np.log(exp(logs - top).sum()))


def lattice_posterior(
    *, prior: PriorLike, trials: Sequence[int], successes: Sequence[int], points: int = 698_047
) -> LatticePosterior:
    """Compute `posterior` by the paper's own method, on a lattice of `points`. Use it only as a cross-check.

    Examples
    --------
    >>> rule = lattice_posterior(prior=[(1, 1), (4, 2)], trials=[9, 10], successes=[6, 9], points=10_007)
    >>> round(rule.lower_bound(0.8), 4)
    0.8402
    """
    prior = as_prior(prior)
    s, f = outcomes(prior.stages, trials, successes, until_failure=False)
    points = count("points", points, at_least=5, at_most=MAX_COORDINATES // max(len(s), 4))
    return LatticePosterior(
        points=points, vector=korobov(points, len(s)), _prior=prior._array, _successes=s, _failures=f
    )
