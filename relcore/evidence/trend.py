"""Test whether failures on a clock come faster or slower as time goes on.

Under the power law a system expects failures in proportion to t^beta by the time t, so beta is 1 at a steady rate.
Given their number, the failures are independent, with a density proportional to t^(beta - 1) in the watched windows.

This module is the methods' interface, and no part of the public API.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from relcore.common.arguments import Flags, Floats
from relcore.common.words import failure_count, show
from relcore.evidence.checks import Check, doubt, ok, unchecked
from relcore.evidence.clocks import Clocks, clocks_of, logged_clocks

LEVEL = 0.05
"""A trend is found in this share of steady logs."""
FEWEST_TIMED, FEWEST_COUNTED = 3, 5
"""Fewer failures cannot show a trend."""
COARSE = 0.6
"""Nor can periods that are this share of the whole clock show that there is none."""
BETAS = 1e-3, 1e3
"""Beta is sought in this range, on a clock that is watched from 0."""


class Spans:
    """The spans lie on a clock that is scaled to end by 1, and are kept on a log axis."""

    def __init__(self, start: Floats, end: Floats) -> None:
        self.top = np.log(end)
        with np.errstate(divide="ignore"):
            self.width = np.minimum(self.top - np.log(start), 1e3 / BETAS[0])

    def log_mass(self, beta: float) -> Floats:
        """Compute the log of the integral of t^(beta - 1) over each span."""
        heavier_end = self.top if beta > 0 else self.top - self.width
        return beta * heavier_end + np.log(-np.expm1(-abs(beta) * self.width) / abs(beta))

    def mean(self, beta: float) -> Floats:
        """Compute the mean of log t in each span, which is the slope of `log_mass`."""
        return self.top - 1 / beta - self.width * np.exp(-beta * self.width) / np.expm1(-beta * self.width)

    def variance(self, beta: float) -> Floats:
        """Compute the variance of log t in each span, which is the slope of `mean`."""
        return 1 / beta**2 - (self.width / np.expm1(-beta * self.width)) ** 2 * np.exp(-beta * self.width)


class Likelihood:
    """Beta's likelihood is conditional on the count. No window may be empty, nor a failure at 0: see `keeping`."""

    def __init__(self, start: Floats, end: Floats, earliest: Floats, time: Floats) -> None:
        scale, timed = end.max(), earliest == time
        self.failures = time.size
        self.log_sum = float(np.log(time[timed] / scale).sum())
        self.windows = Spans(start / scale, end / scale)
        self.periods = Spans(earliest[~timed] / scale, time[~timed] / scale)
        self.limits = BETAS
        if start.min() > 0:
            # Away from 0 the rate t^(beta - 1) makes sense for any beta, and a narrow window needs large ones.
            width = math.log(scale / start.min())
            self.limits = -200 / width, max(BETAS[1], 500 / width)

    @classmethod
    def of(cls, clocks: Clocks) -> "Likelihood":
        return cls(clocks.start, clocks.end, clocks.earliest, clocks.time)

    def exposure(self, beta: float) -> float:
        """Compute the failures expected in all windows, if one system's rate is 1 at the end of the scaled clock."""
        return float(np.exp(self.windows.log_mass(beta)).sum())

    def log(self, beta: float) -> float:
        counted = float(self.periods.log_mass(beta).sum())
        return beta * self.log_sum + counted - self.failures * math.log(self.exposure(beta))

    def score(self, beta: float) -> float:
        mass = np.exp(self.windows.log_mass(beta))
        expected = self.failures * (mass @ self.windows.mean(beta)) / mass.sum()
        return float(self.log_sum + self.periods.mean(beta).sum() - expected)

    def best(self) -> float:
        """Find the maximum-likelihood beta, or the one of `limits` towards which the likelihood rises."""
        low, high = self.limits
        if self.score(low) <= 0:
            return low
        if self.score(high) >= 0:
            return high
        return math.sinh(optimize.brentq(lambda x: self.score(math.sinh(x)), *np.arcsinh(self.limits)))


def keeping(clocks: Clocks, failures: Flags) -> Clocks:
    """Keep only those failures, less any at time 0, where the power law has none; and drop the empty windows."""
    watched = clocks.end > clocks.start
    kept = failures & (clocks.time > 0) & watched[clocks.window]
    return clocks._replace(
        station=clocks.station[watched],
        start=clocks.start[watched],
        end=clocks.end[watched],
        ends_in_failure=clocks.ends_in_failure[watched],
        window=(np.cumsum(watched) - 1)[clocks.window[kept]],
        earliest=clocks.earliest[kept],
        time=clocks.time[kept],
    )


def watched_clocks(data: Any) -> Clocks:
    """Each system is counted to its own last row, unless the record says that it ran on."""
    return clocks_of(data) if getattr(data, "replaced", None) else logged_clocks(data)


def closing(clocks: Clocks) -> Flags:
    """Mark each failure with which its system's log ends, or ends at the same instant."""
    at_the_end = clocks.last[clocks.window] & (clocks.earliest == clocks.end[clocks.window])
    return at_the_end & (np.diff(clocks.window, append=-1) != 0)


def own_shares(clocks: Clocks, beta: float = 1.0) -> tuple[Floats, Floats]:
    """Compute for each failure the shares of its system's expected failures that lie before `earliest` and `time`.

    Under that beta a timed failure's share is uniform, whatever the rates of the systems and however their logs
    ended. A failure that ends its system's log is left out, since its share is 1 by design.
    """
    clocks = keeping(clocks, ~closing(clocks))
    system, window = np.unique(clocks.station, return_inverse=True)[1], clocks.window
    scale = clocks.end[clocks.last][system]
    start = (clocks.start / scale) ** beta
    mass = (clocks.end / scale) ** beta - start
    before = np.cumsum(mass) - mass
    before -= before[np.searchsorted(system, system)]
    total = np.bincount(system, mass)[system]
    low, high = (
        (before[window] + ((time / scale[window]) ** beta - start[window])) / total[window]
        for time in (clocks.earliest, clocks.time)
    )
    return low[high > 0], high[high > 0]


class Trend(NamedTuple):
    """The test of a steady rate gives a two-sided chance (NaN if the log cannot tell), and the beta of the shares."""

    p_value: float
    beta: float


def trend_test(clocks: Clocks) -> Trend:
    """Each system is compared only with itself, so that a fleet's weak members cannot pass for a trend.

    For n timed failures, W is minus the sum of the logs of `own_shares`, and 2W is chi-squared on 2n degrees of
    freedom. For counts it is the likelihood-ratio test, with Williams's correction for two periods.
    """
    low, high = own_shares(clocks)
    n, timed = high.size, np.array_equal(low, high)
    if n < (FEWEST_TIMED if timed else FEWEST_COUNTED):
        return Trend(math.nan, math.nan)
    if timed:
        w = max(-float(np.log(high).sum()), n / BETAS[1])
        return Trend(2 * float(min(special.gammainc(n, w), special.gammaincc(n, w))), n / w)
    likelihood = Likelihood(np.zeros(1), np.ones(1), low, high)
    beta = likelihood.best()
    deviance = max(2 * (likelihood.log(beta) - likelihood.log(1)), 0)
    p = float(special.chdtrc(1, deviance / (1 + 0.5 / n)))
    return Trend(math.nan if p >= LEVEL and (high - low).mean() > COARSE else p, beta)


def fitted_beta(clocks: Clocks) -> float:
    """Fit beta by maximum likelihood, if all systems follow one power law. There must be a failure after time 0."""
    return Likelihood.of(keeping(clocks, clocks.time > 0)).best()


def trend_check(data: Any) -> Check:
    """Check that the failures of a `StationLog`, or of its `Clocks`, came at a steady rate."""
    clocks = data if isinstance(data, Clocks) else watched_clocks(data)
    test, failures = trend_test(clocks), failure_count(clocks.time.size)
    if math.isnan(test.p_value):
        few = "too few failures on each clock" if clocks.timed else "too few failures or periods"
        return unchecked("trend", f"With {failures}, the log has {few} to show whether their rate is steady.")
    if test.p_value >= LEVEL:
        return ok("trend", f"The {failures} show no trend in their rate as the clock runs.")
    beta, worse = fitted_beta(clocks), test.beta > 1
    figure = ""
    if BETAS[0] < beta < BETAS[1] and (beta > 1) == worse:
        figure = f" (the power law's beta is {show(beta, 3)}, where 1 is a steady rate)"
    state, pace, error = (
        ("getting worse", "faster", "overstates") if worse else ("improving", "slower", "understates")
    )
    return doubt(
        "trend",
        f"The system is {state}: its {failures} came {pace} as time went on, by more than chance allows{figure}. "
        f"An MTBF averaged over the whole clock {error} the MTBF now, which a fit to the trend gives.",
        "For that, use `notebook: repairs`.",
    )
