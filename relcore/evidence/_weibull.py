"""The Weibull fit by maximum likelihood, with likelihood-ratio bounds.

With r failures at ages t, and S(k) the sum over all units of time^k − entry^k, the log likelihood of the shape k
and the scale η is r log k + k Σ log t − r k log η − S(k) / η^k. It is greatest at η^k = S(k) / r, which leaves
a search in k alone. Ages are taken as shares of the longest, so that no power overflows.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import number
from relcore.common.words import Summary, show
from relcore.evidence.lives import Lives, lives_of

LEAST, MOST = math.log(1e-3), math.log(1e4)
"""The logs of the shapes that are searched. A shape or bound beyond them is given as 0 or infinity."""
FAR = 600.0
"""How far the log of a scale is searched: nearly to the end of the floats."""


class _Likelihood:
    """`total` is S(k). A unit that entered *late*, at an age above 0, adds time^k (1 − (entry / time)^k) to it."""

    def __init__(self, lives: Lives) -> None:
        watched = lives.time > lives.entry
        failures = lives.time[lives.failed & watched]
        self.longest, self.failures = float(lives.time[watched].max(initial=0)) or 1.0, failures.size
        self._log_sum = float(np.log(failures / self.longest).sum())
        late = watched & (lives.entry > 0)
        ages, self._counts = np.unique(lives.time[watched & ~late], return_counts=True)
        self._logs, self._late_logs = np.log(ages / self.longest), np.log(lives.time[late] / self.longest)
        self._late_spans = np.log(lives.entry[late] / lives.time[late])

    def total(self, k: float) -> float:
        late = np.exp(k * self._late_logs) @ np.expm1(k * self._late_spans)
        return float(np.exp(k * self._logs) @ self._counts - late)

    def best_log_scale(self, k: float) -> float:
        return math.log(self.total(k) / self.failures) / k

    def at(self, log_shape: float, log_scale: float | None = None) -> float:
        """The log likelihood; at the best scale if none is given."""
        k, r = math.exp(log_shape), self.failures
        log_total = math.log(self.total(k))
        log_rate = math.log(r) - log_total if log_scale is None else -k * log_scale
        # The cap keeps the exponential finite at a scale that is far too small.
        return r * (log_shape + log_rate) + k * self._log_sum - math.exp(min(log_total + log_rate, 300))

    def slope(self, log_shape: float) -> float:
        """Of the log likelihood at the best scale, against the shape. It falls as the shape grows."""
        k = math.exp(log_shape)
        late, spans = np.exp(k * self._late_logs), self._late_spans
        moment = (np.exp(k * self._logs) * self._logs) @ self._counts
        moment -= late @ (self._late_logs * np.expm1(k * spans) + spans * np.exp(k * spans))
        return float(self.failures * (1 / k - moment / self.total(k)) + self._log_sum)


def _crossing(function: Callable[[float], float], start: float, limit: float) -> float:
    """Where `function`, not negative at `start`, first falls to 0 on the way to `limit`; else infinitely far."""
    step, near = math.copysign(0.25, limit - start), start
    while near != limit:
        far = min(near + step, limit) if step > 0 else max(near + step, limit)
        if function(far) < 0:
            return float(optimize.brentq(function, near, far, xtol=1e-11))
        near, step = far, 2 * step
    return math.copysign(math.inf, limit)


def likelihood_drop(confidence: float) -> float:
    """How far the log likelihood falls at two-sided bounds: half the chi-squared quantile."""
    return float(special.erfinv(number("confidence", confidence, above=0, below=1))) ** 2


@dataclass(frozen=True, kw_only=True)
class WeibullFit(Summary):
    """A unit survives to age t with chance exp(−(t / scale)^shape).

    Attributes
    ----------
    shape, scale : float
        NaN if the log does not fix them: with no failure, with every failure at the greatest age, or with late
        entries that fit ever better as the shape falls. Their bounds are then 0 and infinity.
    failures : int
        Those that the fit used. One at the moment that its unit entered has no time on test, and is left out.
    """

    shape: float
    scale: float
    failures: int
    _likelihood: _Likelihood = field(repr=False, compare=False)

    def shape_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Two-sided likelihood-ratio bounds. With under about five failures they are too narrow."""
        drop = likelihood_drop(confidence)
        if math.isnan(self.shape):
            return 0.0, math.inf
        best, at = math.log(self.shape), self._likelihood.at
        floor = at(best) - drop
        low, high = (math.exp(_crossing(lambda x: at(x) - floor, best, limit)) for limit in (LEAST, MOST))
        return low, high

    def scale_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Two-sided likelihood-ratio bounds."""
        least, most = self.shape_bounds(confidence)
        if math.isnan(self.shape):
            return 0.0, math.inf
        at, longest = self._likelihood.at, self._likelihood.longest
        floor = at(math.log(self.shape)) - likelihood_drop(confidence)
        # Every pair of shape and scale above the floor has its shape within the shape's own bounds.
        shapes = (math.log(least) if least else LEAST), min(math.log(most), MOST)

        def room(log_scale: float) -> float:
            found = optimize.minimize_scalar(
                lambda x: -at(x, log_scale), bounds=shapes, method="bounded", options={"xatol": 1e-9}
            )
            return float(-found.fun - floor)

        best = math.log(self.scale / longest)
        low, high = (longest * math.exp(_crossing(room, best, limit)) for limit in (-FAR, FAR))
        return low, high

    def _summary(self) -> tuple[str, dict[str, object]]:
        if math.isnan(self.shape):
            return "Weibull fit", {"Failures": self.failures, "Shape and scale": "not fixed by this log"}
        rows = {"Shape": (self.shape, self.shape_bounds()), "Scale": (self.scale, self.scale_bounds())}
        return "Weibull fit, with 95% bounds", {"Failures": self.failures} | {
            name: f"{show(best, 3)} ({show(low, 3)} to {show(high, 3)})"
            for name, (best, (low, high)) in rows.items()
        }


def weibull(data: Any) -> WeibullFit:
    """Fit a Weibull life to units that failed, survived or entered late, or to a log of stations.

    A failure known only between two inspections is placed midway.

    Examples
    --------
    >>> from relcore.logs import LifeData
    >>> fit = weibull(LifeData(time=[410, 620, 790, 930, 1000, 1000], failed=[1, 1, 1, 1, 0, 0]))
    >>> round(fit.shape, 2), round(fit.scale)
    (3.08, 964)
    """
    likelihood = _Likelihood(lives_of(data).at(0.5))
    shape = scale = math.nan
    if likelihood.failures:
        side = math.copysign(1, likelihood.slope(0))
        best = _crossing(lambda x: side * likelihood.slope(x), 0, MOST if side > 0 else LEAST)
        if math.isfinite(best) and abs(log_scale := likelihood.best_log_scale(math.exp(best))) < FAR:
            shape, scale = math.exp(best), likelihood.longest * math.exp(log_scale)
    return WeibullFit(shape=shape, scale=scale, failures=likelihood.failures, _likelihood=likelihood)
