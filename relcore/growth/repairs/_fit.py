"""These are the power law's estimates and bounds.

With n failures on a clock that ends at T, let W be the sum of log(T / t). Crow (1982) bounds the MTBF at T by T W / x:

- at a set time, x solves P(N <= n) = tail, where P(N = k) is proportional to x^k / (k! (k - 1)!);
- at a failure, x solves P(G_n G_(n-1) >= x) = tail, for independent gamma variables of those shapes.

The second extends to any windows and periods. Given beta, the rate times the exposure is G_k; and beta is weighted by
its likelihood for k - 1 failures under Jeffreys's prior, which on one clock makes beta W a G_(k-1). As in the
chi-squared bounds on a steady rate, k is n + 1 for the lower bound of a test that ended at a set time, and else n.
At a set time beta is weighted for k - 1/2 failures, which on one clock comes close to the first of Crow's bounds.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Floats, Ints
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import failure_count
from relcore.evidence.clocks import Clocks
from relcore.evidence.trend import (
    BETAS,
    LEVEL,
    Likelihood,
    Spans,
    closing,
    keeping,
    trend_test,
    watched_clocks,
)

FEWEST = 3
STEADY = 0.8, 1.25
"""Between these betas, the rate changes by less than a fifth while the age doubles."""
NODES, WEIGHTS = special.roots_legendre(80)
NEGLIGIBLE = 20
"""Betas whose log-likelihood is this far below the best are left out of the integrals."""


def _root(falling: Callable[[float], float], guess: float) -> float:
    """Find where a falling function is 0."""
    step = 0.5
    while falling(guess - step) < 0 or falling(guess + step) > 0:
        step *= 2
    return float(optimize.brentq(falling, guess - step, guess + step, xtol=1e-10))


def crow_log_x(most: int, tail: float) -> float:
    """Find the log of the x at which P(N <= `most`) is `tail`."""
    spread = 40 + 10 * math.isqrt(most)
    k = np.arange(max(most - spread, 1), most + spread)
    log_factorials = special.gammaln(k + 1) + special.gammaln(k)
    return _root(
        lambda log_x: special.softmax(k * log_x - log_factorials)[k <= most].sum() - tail, 2 * math.log(most)
    )


def watched_at(clocks: Clocks, ages: Floats) -> Ints:
    """Count how many systems were watched just before each age."""
    return np.searchsorted(np.sort(clocks.start), ages) - np.searchsorted(np.sort(clocks.end), ages)


class Fit:
    """One power law serves all the systems of a log. `ages` are their last readings, and `age` is the greatest."""

    def __init__(self, data: Any) -> None:
        watched = watched_clocks(data)
        self.clocks = clocks = keeping(watched, watched.time > 0)
        self.failures = clocks.time.size
        self.left_out = watched.time.size - self.failures
        if self.failures < FEWEST:
            raise InputError(
                f"a trend needs at least {FEWEST} failures after the start of the clock, and this log has "
                f"{failure_count(self.failures)}. Judge its MTBF at a steady rate (`notebook: requirement`)"
            )
        whole = (clocks.earliest == clocks.start[clocks.window]) & (clocks.time == clocks.end[clocks.window])
        if whole.all() and clocks.last.all() and clocks.end.size > 1:
            raise InputError(
                "the log has only a total of failures for each system or group, so it cannot show a trend. Give each "
                "failure's own time, or judge the MTBF at a steady rate (`notebook: requirement`)"
            )
        self.age = float(clocks.end.max())
        self.ages = clocks.end[clocks.last]
        self.first_age, self.median_age = float(clocks.start.min()), float(np.median(self.ages))
        self.ends_in_failure = bool((clocks.time[closing(clocks)] == self.age).any())
        self.stopped = self.ends_in_failure and bool(getattr(data, "ended_at_failure", None))
        self.exact = bool(clocks.timed and not clocks.start.any() and (clocks.end == self.age).all())
        self.likelihood = Likelihood.of(clocks)
        self.beta = self.likelihood.best()
        one_period = np.ptp(clocks.time) == 0 and (clocks.earliest[0] == 0 or clocks.time[0] == self.age)
        if one_period or self.beta in self.likelihood.limits:
            raise InputError(
                "all the failures lie at one end of the clock, or in its first or last period, so no power law fits "
                "them. Give each failure's own time, or shorter periods"
            )

    @cached_property
    def trend(self) -> str:
        test = trend_test(self.clocks)
        if test.p_value < LEVEL and (test.beta < 1) == (self.beta < 1):
            return "improving" if self.beta < 1 else "wearing out"
        if test.p_value >= LEVEL:
            low, high = self.beta_bounds(1 - LEVEL)
            if STEADY[0] <= low <= 1 <= high <= STEADY[1]:
                return "steady"
        return "cannot tell"

    def log_exposure(self, beta: float) -> float:
        return math.log(self.age * self.likelihood.exposure(beta))

    def mtbf(self, at: Floats | float) -> Floats:
        with np.errstate(over="ignore"):
            return (
                np.exp(self.log_exposure(self.beta) + (1 - self.beta) * np.log(at / self.age)) / self.failures
            )

    def expected(self, start: Floats, end: Floats) -> Floats:
        """Compute the failures that one system expects in each stretch."""
        log_mass = Spans(start / self.age, end / self.age).log_mass(self.beta)
        return self.failures * np.exp(log_mass) / self.likelihood.exposure(self.beta)

    def _betas_within(self, drop: float) -> tuple[float, float]:
        """Find the betas whose log-likelihood is within `drop` of the best."""
        floor = self.likelihood.log(self.beta) - drop

        def above(x: float) -> float:
            return self.likelihood.log(math.sinh(x)) - floor

        low, high = (
            math.sinh(x if above(x) > 0 else optimize.brentq(above, x, math.asinh(self.beta), xtol=1e-7))
            for x in np.arcsinh(self.likelihood.limits)
        )
        return low, high

    def beta_bounds(self, confidence: float) -> tuple[float, float]:
        if not self.exact:
            return self._betas_within(float(special.chdtri(1, 1 - confidence)) / 2)
        tails = np.array([1 - confidence, 1 + confidence]) / 2
        low, high = (
            special.gammaincinv(self.failures - self.ends_in_failure, tails) / -self.likelihood.log_sum
        )
        return float(low), float(high)

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, Floats]:
        """Return Gauss and Legendre's nodes in beta, their log weights for n failures, and their log exposures."""
        low, high = self._betas_within(NEGLIGIBLE)
        if math.isclose(low, BETAS[0]):
            low = 0
        # Squaring crowds the nodes near 0, which decides the upper bound if failures are few.
        roots = (NODES + 1) / 2
        betas = low + (high - low) * roots**2
        log_weights = np.log(WEIGHTS * roots * self._jeffreys(betas)) + [
            self.likelihood.log(beta) for beta in betas
        ]
        return betas, log_weights, np.array([self.log_exposure(beta) for beta in betas])

    def _jeffreys(self, betas: Floats) -> Floats:
        """Compute the root of one failure's information on beta: the spread of its log t, as far as it is logged."""
        clocks, spans, systems = self.clocks, self.likelihood.windows, np.ones(1)
        if not clocks.timed:
            edges = np.unique(np.concatenate([clocks.start, clocks.end, clocks.earliest, clocks.time]))
            spans = Spans(edges[:-1] / self.age, edges[1:] / self.age)
            systems = watched_at(clocks, edges[1:]).astype(float)
        variances = []
        for beta in betas:
            mass, mean = systems * np.exp(spans.log_mass(beta)), spans.mean(beta)
            mass /= mass.sum()
            within = spans.variance(beta) if clocks.timed else 0
            variances.append(mass @ (within + (mean - mass @ mean) ** 2))
        return np.sqrt(np.maximum(variances, 1e-30))

    def bound(self, tail: float, at: float, *, lower: bool) -> float:
        """Find the MTBF at that age which the true one falls below with the chance `tail`."""
        k = self.failures + (lower and not self.stopped)
        if self.exact and at == self.age and not self.stopped:
            return self.clocks.total_time * -self.likelihood.log_sum / math.exp(crow_log_x(k - 1, tail))
        betas, log_weights, log_exposures = self._grid
        log_exposures = log_exposures + (1 - betas) * math.log(at / self.age)
        weighed = k - 1 if self.stopped else k - 0.5
        weights = special.softmax(log_weights + (self.failures - weighed) * log_exposures)
        with np.errstate(over="ignore"):
            log_mtbf = _root(
                lambda x: tail - weights @ special.gammaincc(k, np.exp(log_exposures - x)),
                weights @ log_exposures - math.log(k),
            )
            return float(np.exp(log_mtbf))

    def forecast(self, further: float, confidence: float) -> tuple[float, float, float]:
        """Forecast the failures. Given beta the count is negative binomial, and the weights on beta mix those laws."""
        betas, log_weights, log_exposures = self._grid
        ahead, weights = (
            Spans(self.ages / self.age, (self.ages + further) / self.age),
            special.softmax(log_weights),
        )
        with np.errstate(over="ignore"):
            exposures = np.array([self.age * np.exp(ahead.log_mass(beta)).sum() for beta in betas])
            expected = float(self.expected(self.ages, self.ages + further).sum())
        past = 1 / (1 + exposures / np.exp(log_exposures))

        def quantile(p: float) -> float:
            found = least(lambda c: weights @ special.betainc(self.failures, c + 1, past) >= p, 0, 10**15)
            return math.inf if found is None else found

        return expected, quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)
