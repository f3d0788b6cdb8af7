"""The studies need this of the package, and users do not. It is no part of the public API."""

import math
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from relcore.common.acceleration import LEAST
from relcore.evidence import observed_life
from relcore.evidence.assumptions import turning_point
from relcore.evidence.shape import REAL_SHAPES
from relcore.requirement import _renewal
from relcore.requirement._assumptions import OVERRUN as OVERRUN
from relcore.requirement._assumptions import if_shape as if_shape
from relcore.requirement._decision import RequirementDecision, at_face_value
from relcore.requirement._doubts import OWN_SHARE as OWN_SHARE
from relcore.requirement._limits import MAX_FAILURES as MAX_FAILURES
from relcore.requirement._mtbf import MtbfTest
from relcore.requirement._plan import Plan
from relcore.requirement._search import least_time
from relcore.requirement._tally import CLASSICAL, Tally

AnyPlan = TypeVar("AnyPlan", bound=Plan)


def turning_shapes(decision: RequirementDecision) -> tuple[float | None, float | None]:
    """Find the least and the greatest Weibull shape at which a pass holds; None where it holds for any real shape."""
    rule, (low, high) = decision._rule, REAL_SHAPES
    # A shape that nobody stated matters only if the decision was found to depend on it.
    depends = rule.shape_known or any(x.name == "shape" and not x.holds for x in decision.assumptions)
    if rule.mtbf or not (rule.timed and depends):
        return None, None

    def passes(shape: float) -> bool:
        return replace(rule, shape=shape).verdict(decision._results) == "accept"

    return turning_point(passes, rule.shape, min(low, rule.shape)), turning_point(
        passes, rule.shape, max(high, rule.shape)
    )


def turning_acceleration(decision: RequirementDecision, factor: float) -> float | None:
    """Find the least factor at which a pass holds, where the plan was made for `factor`; None if it has none."""
    rule = decision._rule

    def passes(other: float) -> bool:
        return replace(rule, mission=rule.mission * factor / other).verdict(decision._results) == "accept"

    return None if factor == 1 else turning_point(passes, factor, LEAST)


def without_prior(decision: RequirementDecision) -> RequirementDecision:
    return at_face_value(replace(decision._rule, belief=CLASSICAL), decision._results)


def without_requirement(plan: AnyPlan) -> AnyPlan:
    """Mark the plan as only describing its results. Its checks then bear on the bound, and not on a pass."""
    return replace(plan, _required=False)


def verdict_at_shape(decision: RequirementDecision, shape: float) -> tuple[str, float]:
    """Return the action and the reliability shown, were the life Weibull of that shape."""
    rule = replace(decision._rule, shape=shape)
    return rule.verdict(decision._results), rule.level(rule.bound(decision._results))


def mean_life_at_shape(
    plan: MtbfTest, decision: RequirementDecision, log: Any, shape: float
) -> tuple[str, float]:
    """Give the action and the mean life shown with no prior, were the life Weibull of that shape."""
    scale = observed_life(log, shape=shape).lower(plan.confidence)
    shown = scale * math.gamma(1 + 1 / shape) * plan.acceleration
    if shown >= plan.mtbf:
        return "accept", shown
    return "continue" if decision.failures <= plan.failures else "reject", shown


def shown_by_counting(decision: RequirementDecision) -> tuple[int, float] | None:
    """Give the units that outlived the mission, and the bound that needs no shape.

    There is none if any unit left the test unfailed before then, or entered it late.
    """
    rule, results = decision._rule, decision._results
    passes, failures = rule.outlived(results)
    if rule.mtbf or not rule.timed or passes + failures != results.units:
        return None
    return int(passes), rule.level(CLASSICAL.bound(Tally(passes, failures, 1), 1 - rule.confidence))


def more_total_time(decision: RequirementDecision) -> float | None:
    """Find the further time on test, over all units, that gives an MTBF a sound pass if nothing more fails."""
    if decision._done:
        return 0.0
    return least_time(lambda more: decision._passes_soundly(decision._results.with_units(1, more)))


def total_time(decision: RequirementDecision) -> float:
    """Add up the time on test that the decision counted. A counted failure of unknown age gave none."""
    return float(decision._results.count @ decision._results.on_test)


def expected_time(plan: Plan, level: float) -> float:
    """Integrate the chance that a fixed test is still running, if it stops at the failure that is one too many."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    longest = plan.total_time / plan.units if isinstance(plan, MtbfTest) else plan.test_time or 0

    def cut(part: float) -> Plan:
        if isinstance(plan, MtbfTest):
            return replace(plan, total_time=part * plan.total_time)
        return replace(plan, test_time=part * longest)

    going = [cut((1 + node) / 2).acceptance_probability(level) for node in nodes]
    return float(longest * (weights @ going) / 2)


def passes_at_shape(plan: MtbfTest, shape: float) -> float | None:
    """Compute the chance that Weibull units of just the required mean life pass; None if each runs too long to tell."""
    lives = plan.total_time / plan.units * plan.acceleration / plan.mtbf
    return _renewal.at_most(plan.failures, plan.units, lives, shape) if lives <= _renewal.MOST_LIVES else None
