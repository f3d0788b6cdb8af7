"""Check a demonstration test. Each check reads the whole log, also what came after the rule stopped."""

import math
from typing import Any

from scipy.special import gammainc, gammaincc, gammaincinv

from relcore.common.words import failure_count, percent, show
from relcore.demonstration._decision import Decision
from relcore.demonstration._life import assumed_life
from relcore.demonstration._prior import InverseGamma
from relcore.demonstration._rule import Rule
from relcore.demonstration._units import Units
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked
from relcore.evidence.priors import weak_prior_check
from relcore.evidence.shape import pattern_checks

PRIOR_ADVICE = "Widen the prior (prior_sd), or use a plan that needs none (plan: exact wald)."
UNLIKELY, UNUSUAL = 0.01, 0.2
"""What came later is doubted if it had less than the first chance, were the decision right; or less than the
second, if it also takes the whole log's observed life to the wrong side."""
OPEN = 1 / 3
"""A log leaves a decision open if, under a weak prior, the chance that it is wrong is above this.

A test stops on its boundary, where any weaker prior would ask for a little more. That alone is no doubt: it
would be raised for most sound tests.
"""
CLEAR = 0.025
"""A prior holds a test back if a weak one would have stopped it, with less than this chance of being wrong."""


def life_checks(rule: Rule, data: Any) -> list[Check]:
    advice = "If the shape is known, set life: weibull and shape."
    return pattern_checks(data, assumed_life(rule.life), advice=advice, keys=["life", "shape"])


def later_check(
    rule: Rule, required: tuple[float, float] | None, decision: Decision, units: Units
) -> Check | None:
    """An acceptance claims a life above the minimum, and a rejection one below the goal. Does the rest agree?"""
    if decision.action == "continue":
        return None
    failures, exposure = units.failures.size - decision.failures, max(units.total - decision.exposure, 0)
    if not failures and exposure <= 1e-9 * units.total:
        return unchecked("later", "The log ends where the rule stops.")
    accepted = decision.action == "accept"
    if required is None:
        limit, name = rule.accept[-1] / rule.accept.size, "the life at which the plan is undecided"
    else:
        limit, name = (required[0], "the minimum") if accepted else (required[1], "the goal")
    expected, whole = exposure / limit, units.total / limit
    if accepted:
        against = units.failures.size > whole
        tail = float(gammainc(failures, expected)) if failures else 1.0
    else:
        against = units.failures.size < whole
        tail = float(gammaincc(failures + 1, expected))
    start = "The prior alone decided, but the log has" if rule.untested else "After the rule stopped came"
    text = (
        f"{start} {failure_count(failures)}, where a product at {name} would have about {show(expected, 2)}"
    )
    if tail >= (UNUSUAL if against else UNLIKELY):
        return ok("later", f"{text}. That does not overturn the decision.")
    text += f" (a chance of {chance(tail)})." if tail < UNLIKELY else "."
    if against and units.failures.size:
        share = float(rule.life.Q_inverse(units.total / units.failures.size) / rule.life.Q_inverse(limit))
        text += f" Over the whole log, the observed life is {percent(share, 0)} of {name}."
    remedy = "Find the cause before you release the product." if accepted else "Consider a new test."
    return doubt("later", f"{text} {remedy}")


def weak_prior(low: float, high: float, accept_risk: float, reject_risk: float) -> InverseGamma:
    """Make a prior worth one failure, or less if that would decide alone, with its median midway between these Q."""
    for a in 1, 0.25, 0.05:
        b = math.sqrt(low) * math.sqrt(high) * float(gammaincinv(a, 0.5))
        if gammaincc(a, b / low) > accept_risk and gammainc(a, b / high) > reject_risk:
            break
    return InverseGamma(a=a, b=min(max(b, 1e-150), 1e150))


def reliance_check(action: str, weak_action: str, bad: float, good: float, *, alone: bool) -> Check:
    """Check whether the prior, and not the log, decides. `alone` says that it did so with no test.

    `bad` and `good` are the chances, under the weak prior and on the whole log, of a life below the minimum and of
    one above the goal.
    """
    accepting = "accept" in (action, weak_action) and action != "reject"
    wrong, side = (bad, "below the minimum") if accepting else (good, "above the goal")
    figure = f"The chance of a life {side} is then {percent(wrong, 0)}."
    held_back = action == "continue" and wrong < CLEAR
    carried = action != "continue" and (alone or wrong > OPEN)
    if held_back or carried or action == weak_action:
        return weak_prior_check(action, weak_action, figure=figure, advice=PRIOR_ADVICE)
    if weak_action == "continue":
        return ok("prior", f"A weak prior would test for longer, but points the same way. {figure}")
    return ok("prior", f"A weak prior would have stopped, to {weak_action}, on less evidence. {figure}")
