"""The checks that the methods share, and `qualify`, through which every decision gets its own.

This module is the methods' interface, and no part of the public API.
"""

import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import special

from relcore.common.arguments import Floats
from relcore.common.words import failure_count, show, significant
from relcore.evidence._check import Check, doubt, doubt_rows, doubts, gathered, ok, plain_text, unchecked
from relcore.evidence._weibull import likelihood_drop, weibull
from relcore.evidence.lives import Lives, lives_of

__all__ = [
    "Check",
    "doubt",
    "doubt_rows",
    "doubts",
    "gathered",
    "likelihood_drop",
    "ok",
    "plain_text",
    "unchecked",
]
"""What is passed on from the private modules."""

LEVEL = 0.05
"""The share of sound logs that the shape check doubts."""
PRIOR_LEVEL = 0.02
"""The same for the count of failures against the prior. It is lower, since the weak prior shares that check."""
ENOUGH = 3
"""Fewer failures cannot support a shape, although two can contradict one."""
COARSE = 0.2
"""Nor can failures whose ages are unknown by this share of the test: the benefit of that doubt hides any shape."""
REAL_SHAPES = 0.2, 10
"""The least and the greatest Weibull shape of real parts."""
NORMAL_FROM = 200
"""From this many terms a sum of uniforms is normal to 1e-4."""
Clock = Callable[[Floats], Any]
"""A life's cumulative hazard against age, up to a factor. On that clock, failures come at a constant rate."""


def chance(p: float) -> str:
    """A small probability, as "1 in 15,000"."""
    if p < 1e-6:
        return "less than 1 in a million"
    return f"1 in {significant(1 / p, 2):,.0f}" if p < 0.1 else f"{p:.0%}"


def uniform_sum_below(x: float, n: int) -> float:
    """Irwin and Hall's distribution function, by the B-spline recurrence, whose terms do not cancel."""
    if n >= NORMAL_FROM:
        return float(special.ndtr((x - n / 2) / math.sqrt(n / 12)))
    points = x - np.arange(n + 1)
    values = (points >= 0).astype(float)
    for k in range(1, n + 1):
        weight = np.clip(points[: n + 1 - k] / k, 0, 1)
        values = weight * values[:-1] + (1 - weight) * values[1:]
    return float(values[0])


def uneven_chance(shares: Floats) -> float:
    """The chance that as many uniform shares have a sum this far from its mean, to either side."""
    return min(2 * uniform_sum_below(min(shares.sum(), shares.size - shares.sum()), shares.size), 1.0)


def _shares(lives: Lives, clock: Clock) -> Floats:
    """Each failure's share of the total time on test."""
    ages = np.sort(lives.time[lives.failed])
    # A log that ends with a failure was stopped by it, so that one's share is 1 by design.
    if ages.size and ages[-1] >= lives.reach:
        ages = ages[:-1]
    exposures = lives.exposure_at(np.append(ages, lives.reach), clock)
    return np.clip(exposures[:-1] / exposures[-1], 0, 1) if exposures[-1] > 0 else ages[:0]


def shape_p_value(data: Any, shape: float | Clock = 1.0) -> tuple[float, bool]:
    """The two-sided chance of failures as unevenly spread as these, and whether they came late.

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
    """The 95% bounds on the Weibull shape, kept within `REAL_SHAPES`. None if the log is silent."""
    fit = weibull(data)
    if fit.failures < 2 or math.isnan(fit.shape):
        return None
    low, high = np.clip(fit.shape_bounds(), *REAL_SHAPES).tolist()
    return low, high


def shape_check(data: Any, shape: float | Clock = 1.0, *, advice: str = "") -> Check:
    """Whether the failures' ages fit the assumed life. Its text also says up to what age the evidence reaches.

    `advice` says which key sets the shape.
    """
    lives = lives_of(data)
    failures, (p, late) = int(lives.failed.sum()), shape_p_value(lives, shape)
    assumed = "the assumed life" if callable(shape) else f"a Weibull shape of {shape:g}"
    assumed = "a constant failure rate" if shape == 1 else assumed
    reach = f"The evidence reaches to an age of {show(lives.reach)}, and no further."
    contradicted = failures > 1 and p < LEVEL
    if failures < ENOUGH and not contradicted:
        few = f"With {failure_count(failures)}"
        return unchecked("shape", f"{few}, the log cannot show whether {assumed} holds. {reach}")
    spans = (lives.latest - lives.time)[lives.failed]
    if spans.mean() > COARSE * lives.reach and not contradicted:
        return unchecked(
            "shape", f"The inspections were too far apart to show whether {assumed} holds. {reach}"
        )
    fit, fitted = weibull(lives), ""
    if not math.isnan(fit.shape):
        low, high = (show(x, 2) for x in fit.shape_bounds())
        fitted = f" The fitted Weibull shape is {show(fit.shape, 2)} (95% bounds: {low} to {high})."
    if not contradicted:
        return ok("shape", f"The ages of the {failures:,} failures fit {assumed}.{fitted} {reach}")
    remedy = (
        "That points to wear-out, so older units will do worse than this test suggests: test some to their service age."
        if late
        else "That points to early defects: find their cause, and consider burn-in before a new test."
    )
    return doubt(
        "shape",
        f"The {failures:,} failures came too {'late' if late else 'early'} for {assumed} "
        f"(a chance of {chance(p)}).{fitted} {remedy} {reach}",
        advice,
    )


def conflict_check(seen: str, at_most: float, at_least: float, advice: str = "") -> Check:
    """Whether a count of failures, put into words by `seen`, is too far into either tail of the prior's law for it."""
    if 2 * min(at_least, at_most) >= PRIOR_LEVEL:
        return ok("prior", f"{seen}: no conflict.")
    return doubt(
        "prior",
        f"{seen}: so {'many' if at_least < at_most else 'few'} had a chance of {chance(min(at_least, at_most))}. "
        "The prior does not describe this product: judge it under a weak prior instead.",
        advice,
    )


def prior_count_check(
    failures: int, exposure: float, shape: float, rate: float, *, advice: str = ""
) -> Check:
    """Whether a Gamma(`shape`, `rate`) prior on the failure rate expected that many failures in that exposure.

    The count is negative binomial. `advice` says which keys set the prior.
    """
    if not exposure > 0:
        return unchecked("prior", "The log has no time on test to hold against the prior.")
    share = exposure / (rate + exposure)
    at_least = float(special.betainc(failures, shape, share)) if failures else 1.0
    at_most = float(special.betaincc(failures + 1, shape, share))
    seen = f"The prior expected about {show(shape * exposure / rate, 2)} failures in this log, which has {failures:,}"
    return conflict_check(seen, at_most, at_least, advice)


def weak_prior_check(action: str, weak_action: str, *, figure: str = "", advice: str = "") -> Check:
    """Whether the decision stands under a weak prior. `figure` is a sentence with the number that moves."""
    if action == weak_action:
        return ok("prior", "A weak prior gives the same decision.")
    sentences = (
        f"The prior decides this, not the log: under a weak prior the decision is “{weak_action}”.",
        figure,
        "Show where the prior comes from, or test further.",
    )
    return doubt("prior", " ".join(filter(None, sentences)), advice)


def _other_end(data: Any, action: str, decide: Callable[[Any], str]) -> Check | None:
    """Whether the action stands if each failure found at an inspection came as late as it could have."""
    if getattr(data, "latest", None) is None or np.array_equal(data.latest, data.time):
        return None
    known = "Some failures are known only between inspections, and are counted at the earliest"
    kept = "failed", "entry", "process", "unfailed_process", "unfailed_time", "_stresses"
    columns = {name: getattr(data, name) for name in kept if hasattr(data, name)}
    other = decide(SimpleNamespace(time=data.latest, **columns))
    if other == action:
        return ok("design", f"{known}. At the latest, the decision is the same.")
    return doubt(
        "design",
        f"{known}. At the latest, the decision is “{other}”. Find when they failed, or test further.",
    )


def qualify(data: Any, action: str, decide: Callable[[Any], str], *checks: Check | None) -> tuple[Check, ...]:
    """The checks of a decision: the method's own `checks`, and those that any log brings with it.

    `decide` gives the action on another record, with no checks. It is called only if some failures are known
    between inspections.
    """
    return gathered([*getattr(data, "checks", ()), _other_end(data, action, decide), *checks])
