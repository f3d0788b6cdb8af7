"""These tests ask whether one power law describes the log. They share the check `model`, and so its false doubts."""

from functools import cache

import numpy as np
from scipy import special

from relcore.common.arguments import Floats
from relcore.common.words import failure_count, show, timed
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked
from relcore.evidence.clocks import Clocks
from relcore.evidence.fleet import fleet_check
from relcore.evidence.trend import closing, own_shares
from relcore.growth.repairs._fit import Fit
from relcore.growth.repairs._history import summed

FIT_LEVEL, BEND_LEVEL, NEAR_LEVEL = 0.04, 0.01, 0.015
FEWEST = 5
"""A test needs this many failures, and a group of periods should expect as many."""
MOST_GROUPS = 12
SETTLED = 50
"""From this many failures, the law of Cramér and von Mises's statistic no longer changes."""
NEAREST = np.array([3, 4, 6])
"""These numbers of failures mark out the stretches near an age."""
TEETHING, OVERSTATED = 5, 1.25
"""Two rates contradict the power law if they gain this log likelihood, and its MTBF is that many times theirs.

In simulations under 3% of sound logs do so, and most often about 1%.
"""
RECENT = 0.2
"""This share of the total time counts as the latest stretch."""
RECENT_LEVEL = 0.2
"""It is lenient, since the stretch is tested only after the whole log has met the target."""


def cramer_von_mises(logs: Floats) -> Floats:
    """Compute Crow's statistic, for rows of the logs of shares in rising order, each with its own unbiased beta."""
    m = logs.shape[-1]
    fitted = np.exp(logs * (m - 1) / -logs.sum(axis=-1, keepdims=True))
    return 1 / (12 * m) + ((fitted - (np.arange(m) + 0.5) / m) ** 2).sum(axis=-1)


@cache
def critical_value(m: int, level: float = FIT_LEVEL) -> float:
    """The statistic's law is free of beta, so one seeded simulation serves all logs of that size."""
    gaps = np.random.default_rng(189).standard_exponential((4000, m)) / np.arange(m, 0, -1)
    return float(np.quantile(cramer_von_mises(-np.cumsum(gaps, axis=1)[:, ::-1]), 1 - level))


def _fit_check(fits: bool, figures: str) -> Check:
    if fits:
        return ok("model", f"The failures fit a power law ({figures}).")
    return doubt(
        "model",
        f"The failures do not fit a power law ({figures}), so the MTBF now and its bounds may be far out. "
        "Look for a change of design or use, or for failures that came in bursts, and judge the time since then alone.",
    )


def _timed_checks(fit: Fit) -> list[Check | None]:
    shares = np.sort(own_shares(fit.clocks, fit.beta)[1])
    if shares.size < FEWEST or shares[0] >= 1:
        return [unchecked("model", "The log has too few failures to show whether a power law holds.")]
    statistic, limit = float(cramer_von_mises(np.log(shares))), critical_value(min(shares.size, SETTLED))
    figures = f"Cramér-von Mises statistic {show(statistic, 3)}, against a limit of {show(limit, 3)}"
    return [_fit_check(statistic <= limit, figures), _bend_check(shares)]


def _bend_check(shares: Floats) -> Check | None:
    """Test whether the last 4, 8, 16 ... failures crowd the end, where Cramér and von Mises see little."""
    m = shares.size
    last = 2 ** np.arange(2, m.bit_length() - 1)
    if not last.size:
        return None
    chances = last.size * special.betainc(last, m + 1 - last, np.maximum(1 - shares[m - last], 0))
    if chances.min() >= BEND_LEVEL:
        return None
    return doubt(
        "model",
        f"The latest failures came much faster than the power law allows (a chance of {chance(chances.min())}). "
        "The curve bends upward at its end, so the MTBF now is probably overstated: find what changed.",
    )


def _between_periods(clocks: Clocks, ages: Floats) -> Floats:
    """Keep the ages that lie inside no period with a failure, since the log shows how many came before each."""
    counted = clocks.earliest < clocks.time
    opens, closes = np.sort(clocks.earliest[counted]), np.sort(clocks.time[counted])
    ages = np.unique(ages)
    return ages[np.searchsorted(opens, ages) == np.searchsorted(closes, ages, side="right")]


def _near_check(fit: Fit, age: float) -> Check | None:
    """Hold the failures nearest to an age against the curve, which early failures or young systems may have set."""
    kept = ~closing(fit.clocks)
    earliest, time = fit.clocks.earliest[kept], fit.clocks.time[kept]
    if time.size < FEWEST:
        return None
    # A failure that was only counted is inside a stretch if its whole period is.
    distances = np.sort(np.maximum(age - earliest, time - age))
    radius = distances[NEAREST[time.size > NEAREST] - 1]
    seen = np.searchsorted(distances, radius, side="right")
    low, high = np.maximum(age - radius, fit.first_age), np.minimum(age + radius, fit.age)
    due = np.subtract(*np.split(summed(fit, np.append(high, low))[1], 2))
    chances = special.betainc(seen, time.size + 1 - seen, np.minimum(due / fit.failures, 1))
    i = chances.argmin()
    if chances[i] >= NEAR_LEVEL:
        return None
    return doubt(
        "model",
        f"There were at least {failure_count(seen[i])} between the clock readings {timed(low[i], 7)} and "
        f"{timed(high[i], 7)}, where the fitted curve expects {show(due[i], 2)} "
        f"(a chance of {chance(chances[i])}). The MTBF at {timed(age, 7)} is probably overstated: find what changed, "
        "or test further at that age.",
    )


def _counted_check(fit: Fit) -> Check:
    """Apply Pearson's test to groups of whole periods that expect about equally many failures."""
    earliest, time, n = fit.clocks.earliest, fit.clocks.time, fit.failures
    edges = _between_periods(fit.clocks, np.append(earliest, time))
    due = summed(fit, edges)[1]
    aims = np.linspace(0, n, min(n // FEWEST, MOST_GROUPS) + 1)[1:-1]
    cuts = np.unique(np.abs(due - aims[:, None]).argmin(axis=1))
    cuts = cuts[(due[cuts] > 1) & (due[cuts] < n - 1)]
    if cuts.size < 2:
        few = "too few failures, or too few periods that its systems share,"
        return unchecked("model", f"The log has {few} to show whether a power law holds.")
    seen = np.diff(np.searchsorted(np.sort(time), edges[cuts], side="right"), prepend=0, append=n)
    expected = np.maximum(np.diff(due[cuts], prepend=0, append=n), 1)
    statistic, limit = ((seen - expected) ** 2 / expected).sum(), special.chdtri(cuts.size - 1, FIT_LEVEL)
    figures = f"chi-squared {show(statistic, 3)} in {seen.size} groups of periods, against a limit of {show(limit, 3)}"
    return _fit_check(statistic <= limit, figures)


def _teething_check(fit: Fit, age: float) -> Check | None:
    """Test for early faults followed by a steady rate. A power law through both shows growth that has ended."""
    time, n = np.sort(fit.clocks.time), fit.failures
    if n < FEWEST:
        return None
    early = np.arange(2, n - 1)
    edges = np.unique(np.append(fit.clocks.start, fit.clocks.end))
    before = np.interp(time[early - 1], edges, summed(fit, edges)[0])
    after = fit.clocks.total_time - before
    with np.errstate(divide="ignore", invalid="ignore"):
        first_rate, later_rate = early / before, (n - early) / after
        gains = early * np.log(first_rate) + (n - early) * np.log(later_rate) + np.log(fit.mtbf(time)).sum()
    gains[~(first_rate > later_rate)] = 0
    i = gains.argmax()
    if gains[i] < TEETHING or age <= time[early[i] - 1] or later_rate[i] * fit.mtbf(age) < OVERSTATED:
        return None
    return doubt(
        "model",
        f"Early faults and then a steady rate fit the log far better than the power law. After the first "
        f"{early[i]:,} failures, by a clock reading of {timed(time[early[i] - 1], 7)}, the average MTBF was "
        f"{timed(1 / later_rate[i], 3)}. The MTBF now is probably overstated: judge the time since then alone.",
    )


def _beyond_check(fit: Fit, age: float) -> Check | None:
    """Doubt an MTBF at an age that the log does not reach."""
    if fit.first_age <= age <= fit.age:
        return None
    return doubt(
        "model",
        f"The log covers ages from {timed(fit.first_age, 7)} to {timed(fit.age, 7)}, so the MTBF at {timed(age, 7)} "
        "is an extrapolation. It holds only if the trend does.",
    )


def model_checks(fit: Fit, age: float) -> list[Check | None]:
    """Check the fit, whose MTBF is wanted at that `age`."""
    clocks = fit.clocks
    checks = [*_timed_checks(fit), _teething_check(fit, age)] if clocks.timed else [_counted_check(fit)]
    fleet = fleet_check(clocks, fit.expected(clocks.start, clocks.end))
    near = _near_check(fit, age) if fit.first_age < age < fit.age else _beyond_check(fit, age)
    return [*checks, _near_check(fit, fit.age), fleet, near]


def recent_check(fit: Fit, target: float) -> Check | None:
    """Test whether the latest stretch, taken with no model, falls short of a target that is met."""
    clocks = fit.clocks
    edges = np.unique(np.append(clocks.start, clocks.end))
    totals = summed(fit, edges)[0]
    since = np.interp((1 - RECENT) * clocks.total_time, totals, edges)
    # The stretch reaches back to take in whole periods, since the log does not show when in one its failures came.
    since = _between_periods(clocks, np.append(clocks.earliest[clocks.earliest < since], since))[-1]
    failures, time = int((clocks.time > since).sum()), clocks.total_time - np.interp(since, edges, totals)
    if not 3 <= failures < fit.failures or special.gammainc(failures, time / target) >= RECENT_LEVEL:
        return None
    return doubt(
        "model",
        "The fitted curve meets the target, but the latest stretch of the log does not: from a clock reading of "
        f"{timed(since)} there were {failure_count(failures)}, an average MTBF of {timed(time / failures, 3)}. "
        "Find what changed, or test further.",
    )
