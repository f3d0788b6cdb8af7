"""Check whether the failures of a log fit the life that a method assumes."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import special

from relcore.common.arguments import Floats
from relcore.common.words import failure_count, plural, show, timed
from relcore.evidence._weibull import weibull
from relcore.evidence.checks import DOUBT, Check, chance, doubt, doubts, ok, unchecked
from relcore.evidence.clocks import has_ages, logged_clocks
from relcore.evidence.fleet import fleet_check
from relcore.evidence.lives import Lives, lives_of
from relcore.evidence.trend import trend_check, watched_clocks

LEVEL = 0.05
"""The shape check doubts this share of sound logs."""
RARE = 0.01
"""This level serves a lone failure, and the likelihood-ratio test, which alarms too often when failures are few."""
ENOUGH = 3
"""Fewer failures cannot support a shape, although two can contradict one."""
COARSE = 0.2
"""Nor can failures whose ages are unknown by this share of the test: the benefit of that doubt hides any shape."""
REAL_SHAPES = 0.2, 10
"""The Weibull shapes of real parts lie between these."""
EXTREME_SHAPES: tuple[float, ...] = 0.5, 3.0
"""These shapes stand for early defects and clear wear-out. They are tried where no log says what the shape can be."""
NORMAL_FROM = 200
"""From this many terms a sum of uniforms is normal to 1e-4."""
Clock = Callable[[Floats], Any]
"""A clock is a life's cumulative hazard against age, up to a factor. On it, failures come at a constant rate."""


def uniform_sum_below(x: float, n: int) -> float:
    """Evaluate Irwin and Hall's distribution function, by the B-spline recurrence, whose terms do not cancel."""
    if n >= NORMAL_FROM:
        return float(special.ndtr((x - n / 2) / math.sqrt(n / 12)))
    points = x - np.arange(n + 1)
    values = (points >= 0).astype(float)
    for k in range(1, n + 1):
        weight = np.clip(points[: n + 1 - k] / k, 0, 1)
        values = weight * values[:-1] + (1 - weight) * values[1:]
    return float(values[0])


def uneven_chance(shares: Floats) -> float:
    """Compute the chance that as many uniform shares have a sum this far from its mean, to either side."""
    return min(2 * uniform_sum_below(min(shares.sum(), shares.size - shares.sum()), shares.size), 1.0)


def _shares(lives: Lives, clock: Clock) -> Floats:
    """Compute each failure's share of the total time on test."""
    ages = np.sort(lives.time[lives.failed])
    # A log that ends with a failure was stopped by it, so that one's share is 1 by design.
    if ages.size and ages[-1] >= lives.reach:
        ages = ages[:-1]
    exposures = lives.exposure_at(np.append(ages, lives.reach), clock)
    return np.clip(exposures[:-1] / exposures[-1], 0, 1) if exposures[-1] > 0 else ages[:0]


def shape_p_value(data: Any, shape: float | Clock = 1.0) -> tuple[float, bool]:
    """Return the two-sided chance of failures as unevenly spread as these, and whether they came late.

    `shape` is the assumed Weibull shape, or the `Clock` of another life. Under that life the failures' shares of
    the total time on test are uniform. Failures known only between inspections are placed to suit the assumption.
    """
    lives = lives_of(data)
    longest = float(lives.latest.max(initial=0)) or 1.0
    clock = shape if callable(shape) else lambda ages: (ages / longest) ** shape
    ends = [_shares(end, clock) for end in ([lives] if lives.exact else [lives.at(0), lives.at(1)])]
    sides = {bool(shares.sum() > shares.size / 2) for shares in ends}
    if len(sides) > 1:
        return 1.0, False
    return max(map(uneven_chance, ends)), sides.pop()


def allowed_shapes(data: Any) -> tuple[float, float] | None:
    """Give 95% bounds on the Weibull shape, kept within `REAL_SHAPES`, or None if the log is silent."""
    if not has_ages(data):
        return None
    fit = weibull(data)
    if fit.failures < 2 or math.isnan(fit.shape):
        return None
    low, high = np.clip(fit.shape_bounds(), *REAL_SHAPES).tolist()
    return low, high


def _outside_bounds(lives: Lives, shape: float | Clock) -> tuple[bool, bool]:
    """Tell whether the likelihood-ratio test rules the assumed life out, and whether the failures came late for it.

    It sees what the sum of shares cannot: failures found at inspections, and two humps that balance each other.
    """
    if callable(shape):
        # On its own clock, any life has a shape of 1.
        lives, shape = Lives(shape(lives.entry), shape(lives.time), lives.failed, shape(lives.latest)), 1.0
    low, high = weibull(lives).shape_bounds(1 - RARE if lives.exact else 1 - LEVEL / 2)
    return not low <= shape <= high, shape < low


def shape_check(
    data: Any, shape: float | Clock = 1.0, *, advice: str = "", keys: Sequence[str] = ()
) -> Check:
    """Check that the failures' ages fit the assumed life. The text also says up to what age the evidence reaches.

    `advice` says which key sets the shape.
    """
    assumed = "the assumed life" if callable(shape) else f"a Weibull shape of {shape:g}"
    assumed = "a constant failure rate" if shape == 1 else assumed
    if not has_ages(data):
        return unchecked(
            "shape", f"The log does not give the units' ages, so it cannot show whether {assumed} holds."
        )
    lives = lives_of(data)
    failures, (p, late) = int(lives.failed.sum()), shape_p_value(lives, shape)
    reach = f"The evidence reaches to an age of {timed(lives.reach)}, and no further."
    # A lone failure that comes late is usually what stopped the test.
    uneven = p < LEVEL if failures > 1 else p < RARE and not late
    if failures < ENOUGH and not uneven:
        return unchecked(
            "shape", f"With {failure_count(failures)}, the log cannot show whether {assumed} holds.", reach
        )
    fit, fitted, borderline = weibull(lives), "", False
    # Failures at age 0 tell the fit nothing of the shape, so it could contradict the check.
    if failures > 1 and not math.isnan(fit.shape) and lives.latest[lives.failed].all():
        low, high = fit.shape_bounds()
        fitted = f" The fitted Weibull shape is {show(fit.shape, 2)} (95% bounds: {show(low, 2)} to {show(high, 2)})."
        borderline = not callable(shape) and not low <= shape <= high
    ruled_out = False
    if not uneven and (borderline or callable(shape)):
        ruled_out, late = _outside_bounds(lives, shape)
    if uneven or ruled_out:
        odds = f" (a chance of {chance(p)})" if uneven else ""
        remedy = (
            "That points to wear-out, so older units will do worse than this test suggests: test some to their "
            "service age."
            if late
            else "That points to early defects: find their cause, and consider burn-in before a new test."
        )
        seen = (
            f"The {plural(failures, 'failure')} came too {'late' if late else 'early'} for {assumed}{odds}."
        )
        return doubt("shape", f"{seen}{fitted} {remedy}", f"{reach} {advice}".strip(), keys)
    if borderline:
        return unchecked(
            "shape", f"The failures lean away from {assumed}, but are too few to rule it out.{fitted}", reach
        )
    if (lives.latest - lives.time)[lives.failed].mean() > COARSE * lives.reach:
        return unchecked(
            "shape", f"The inspections were too far apart to show whether {assumed} holds.", reach
        )
    return ok("shape", f"The ages of the {failures:,} failures fit {assumed}.{fitted}", reach)


def _repeats_failures(data: Any) -> bool:
    """Where most stations had no failure, the clock is the units' age, and a trend is just their shape."""
    clocks = logged_clocks(data)
    return clocks.time.size > clocks.names.size


def has_lives(data: Any) -> bool:
    """Tell whether a life can be fitted to a record. Where a clock has a trend, its gaps are no sample of one life."""
    if not (hasattr(data, "time") and hasattr(data, "failed") and has_ages(data)):
        return False
    return not (hasattr(data, "station") and _repeats_failures(data) and trend_check(data).status == DOUBT)


def pattern_checks(
    data: Any, shape: float | Clock = 1.0, *, advice: str = "", keys: Sequence[str] = ()
) -> list[Check]:
    """Check `shape`. Clocks at a supposedly steady rate are also checked for a trend, and for unlike stations."""
    if not hasattr(data, "station") or shape != 1:
        return [shape_check(data, shape, advice=advice, keys=keys)]
    clocks = watched_clocks(data)
    unlike = doubts(filter(None, [fleet_check(clocks, clocks.end - clocks.start)]))
    if not has_lives(data):
        return [trend_check(data), *unlike]
    found = [shape_check(data, shape, advice=advice, keys=keys), *unlike]
    return [*found, trend_check(data)] if _repeats_failures(data) else found
