"""Fit a Weibull life by maximum likelihood, with likelihood-ratio bounds."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.common.errors import InputError
from relcore.common.words import Summary, show
from relcore.evidence.clocks import has_ages
from relcore.evidence.likelihood import (
    FAR,
    LEAST,
    MOST,
    Likelihood,
    Point,
    Profile,
    crossing,
    likelihood_drop,
)
from relcore.evidence.lives import lives_of


@dataclass(frozen=True, kw_only=True)
class WeibullFit(Summary):
    """A unit survives to age t with chance exp(−(t / scale)^shape).

    Attributes
    ----------
    shape, scale : float
        NaN if the log does not fix them: with no failure, with every failure at the greatest age or at one
        inspection, or with late entries that fit ever better as the shape falls. Their bounds are then 0 and infinity.
    failures : int
        Those that the fit used. One at the moment that its unit entered has no time on test, and is left out.
    """

    shape: float
    scale: float
    failures: int
    _likelihood: Likelihood = field(repr=False, compare=False)
    _best: Point | None = field(repr=False, compare=False)

    def shape_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Give two-sided likelihood-ratio bounds. With under about five failures they are too narrow."""
        target = math.sqrt(2 * likelihood_drop(confidence))
        if self._best is None:
            return 0.0, math.inf
        profile, row = Profile(self._likelihood, self._best), np.array([0.0, 1.0])
        error = math.sqrt(profile.covariance[1, 1]) / self.shape

        def root(log_shape: float) -> float:
            return profile.root(row, math.exp(log_shape))[0]

        low = crossing(root, -target, math.log(self.shape), error, -math.log(LEAST))
        return math.exp(low), math.exp(crossing(root, target, math.log(self.shape), error, math.log(MOST)))

    def scale_bounds(self, confidence: float = 0.95) -> tuple[float, float]:
        """Give two-sided likelihood-ratio bounds."""
        target = math.sqrt(2 * likelihood_drop(confidence))
        if self._best is None:
            return 0.0, math.inf
        profile, centre = Profile(self._likelihood, self._best), self._likelihood.centre
        row = np.array([1, math.log(self.scale) - centre])
        error = math.sqrt(row @ profile.covariance @ row) / self.shape

        def root(log_scale: float) -> float:
            return -profile.root(np.array([1, log_scale - centre]), 0)[0]

        low, high = (crossing(root, end, math.log(self.scale), error, FAR) for end in (-target, target))
        return math.exp(low), math.exp(high)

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

    A failure known only between two inspections counts as that interval.

    Examples
    --------
    >>> from relcore.logs import LifeData
    >>> fit = weibull(LifeData(time=[410, 620, 790, 930, 1000, 1000], failed=[1, 1, 1, 1, 0, 0]))
    >>> round(fit.shape, 2), round(fit.scale)
    (3.08, 964)
    """
    if not has_ages(data):
        raise InputError(
            "no life can be fitted: this log counts failures on a clock, and does not give the units' ages"
        )
    likelihood = Likelihood(lives_of(data))
    shape = scale = math.nan
    if (best := likelihood.maximum()) is not None:
        shape = float(best.theta[1])
        scale = math.exp(likelihood.centre - best.theta[0] / shape)
    return WeibullFit(
        shape=shape, scale=scale, failures=likelihood.failures, _likelihood=likelihood, _best=best
    )
