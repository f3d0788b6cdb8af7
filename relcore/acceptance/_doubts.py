"""Every acceptance plan makes these checks, on its own rule and on a decision."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._decision import Decision, left_early
from relcore.acceptance._lot import Lot
from relcore.common.words import percent, plural
from relcore.evidence.checks import Check, doubt, ok, unchecked
from relcore.evidence.lives import Lives, ended_at_failure
from relcore.evidence.priors import weak_prior_check
from relcore.evidence.shape import EXTREME_SHAPES

PRIOR_KEYS = "The prior is set by prior_failures, and prior_life or prior_time."
CLEAR = 0.75
"""A weak prior raises a doubt only if it is this sure of the other decision.

Any two priors split the logs that lie near the limit, and these are a tenth of the logs of an ordinary test.
"""
NEARLY_ALL = 0.99
"""A sound test of cheap time and dear units may outlast nine in ten units of a lot that it accepts, but not this."""
FAR = 5
"""A lot whose failure rate is this many times the break-even rate, or as many times less, is plainly poor or good."""


def shortfall_is_harmless(lot: Lot, lives: Lives, due: float, judged: Callable[[Lives], Decision]) -> bool:
    """Tell whether the action stands if the units that left early had all run until `due`, and if many had failed.

    "Many" is the 99% point of the count, had the log three failures more and did units wear out steeply.
    """
    early, power = left_early(lives, due), max(lot._life_shape, EXTREME_SHAPES[1])
    full = np.where(early, lives.entry + due, lives.time)
    entry, seen, planned = (np.sum((x / full.max()) ** power) for x in (lives.entry, lives.time, full))
    if not seen > entry:
        return False
    expected = (lives.failed.sum() + 3) * (planned - seen) / (seen - entry)
    many = 1 + np.sum(special.pdtr(np.arange(1, early.sum()), expected) < 0.99)
    failed = lives.failed | (early & (np.cumsum(early) <= many))
    others = lives._replace(time=full, latest=np.maximum(full, lives.latest)), lives._replace(failed=failed)
    return all(judged(other).action == judged(lives).action for other in others)


def as_planned(units: int, cautions: tuple[str, ...], *, is_harmless: bool) -> Check:
    if not units:
        return unchecked("design", "No test was planned, so the log is judged as it stands.")
    if is_harmless:
        return ok(
            "design", " ".join([*cautions, "The missing time could not plausibly change the decision."])
        )
    if cautions:
        return doubt(
            "design", " ".join(cautions), "If it was agreed beforehand to end then, state that as its end."
        )
    return ok("design", "The log's units and times are those of the plan.")


def conduct(data: Any, lives: Lives, units: int) -> Check | None:
    """Hold what the user says of the test against the plan, which replaces no unit, and against the log."""
    # Why a test ended does not bear on a Bayes decision, but a log that contradicts the user is refused.
    ended_at_failure(data)
    if not (units and getattr(data, "replaced", None) and lives.failed.any()):
        return None
    return doubt(
        "design",
        "Failed units are said to have been replaced, but the plan replaces none, so its risks do not describe this "
        "test. The decision counts only the units in the log: check that every replacement is there.",
    )


def lopsided(lot: Lot, units: int, most: float, flawless_passes: bool, shape: float = 1.0) -> Check | None:
    """Doubt a rule that accepts or rejects nearly anything. `most` is the end, raised to the `shape`."""
    needed = lot._bayes.required_time
    advice = "Check prior_time and loss"
    if shape != 1:
        advice += f", which are in time^{shape:g}"
    advice += "; or give prior_life, lot_size, warranty and failure_cost, which are in plain time."
    if not flawless_passes:
        what = f"rejects every lot, even if none of the {plural(units, 'unit')} fails"
    elif needed(units) == 0:
        what = "accepts every lot, even if every unit fails at once"
    elif needed(NEARLY_ALL * units) <= NEARLY_ALL * units * most / -math.log1p(-NEARLY_ALL):
        what = f"accepts nearly anything, even a lot of which {percent(NEARLY_ALL)} fail during the test"
    else:
        return None
    return doubt(
        "design",
        f"This rule {what}. Check the prior, the costs, the test's length and their units before relying on it.",
        advice,
    )


def overruled(lot: Lot, units: int, most: float, stop: int) -> Check | None:
    """Doubt a plan whose usual result on a plainly poor or good lot would not move the prior.

    The test ends at `most`, raised to the shape, or at failure `stop`. Given a log, the weak prior shows this.
    """
    for factor, wrong, what in (
        (FAR, True, "accepts nearly anything"),
        (1 / FAR, False, "rejects nearly anything"),
    ):
        if not 0 < (rate := factor * lot._bayes.even_rate) < math.inf:
            return None
        failures = min(-units * math.expm1(-rate * most), stop)
        if (lot._bayes.required_time(round(failures)) <= failures / rate) == wrong:
            return doubt(
                "prior",
                f"This rule {what}, even the usual result of a lot that fails {FAR} times "
                f"{'more' if wrong else 'less'} often than the break-even one. The prior outweighs so small a test: "
                "show where it comes from.",
                PRIOR_KEYS,
            )
    return None


def weak_prior(lot: Lot, decision: Decision, weak: Decision) -> Check | None:
    """Check the decision against `weak`, the decision on the same log under the lot's weak prior."""
    if decision.action == "continue":
        return None
    action, poor = weak._if_stopped, weak.posterior._above(lot._bayes.even_rate / lot._speed)
    sure = poor if action == "reject" else 1 - poor
    figure = f"The log alone gives a chance of {percent(1 - poor, 0)} that the lot is worth accepting."
    if action != decision.action and sure < CLEAR:
        return unchecked(
            "prior",
            f"The log is too near the limit to confirm the prior: a weak prior tips the decision to “{action}”. "
            f"{figure}",
        )
    return weak_prior_check(decision.action, action, figure=figure, advice=PRIOR_KEYS)
