"""Complete a study's requirement, and make the other plans with which its test is compared."""

import math
from collections.abc import Callable
from typing import Any

from relcore import logs
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import BILLION
from relcore.demonstration import MtbfTest, PassFailPlan, SuccessRun
from relcore.parameters.requirement import PRIOR, Parameters
from relcore.requirement.internals import MAX_FAILURES, without_requirement
from relcore.studies import case as skeleton

Case = skeleton.Case[Parameters, Any]
Plan = SuccessRun | MtbfTest | PassFailPlan
EXAMPLE = {"reliability": 0.9, "mission_time": 1000.0}
"""A study gets this requirement if it states none and has no results."""


def reader(p: Parameters) -> Callable[..., Any]:
    """A requirement with a time needs a log with times. One-shot trials may come in either form."""
    return logs.read_demonstration_data if p.timed else logs.read_log


def has_times(log: Any) -> bool:
    return hasattr(log, "time")


def _failures_for_two_risks(case: Case) -> int:
    """Find the fewest failures that a test of an MTBF must allow, to keep the producer's risk too."""
    p = case.asked

    def enough(failures: int) -> bool:
        plan = case.method.make_plan(
            p.changed(failures=failures, producer_risk=None, units=None, test_time=None)
        )
        return 1 - plan.acceptance_probability(good(p, plan)) <= p.producer_risk

    if (failures := least(enough, 0, MAX_FAILURES)) is None:
        raise InputError(
            f"with this goal and producer_risk, the test needs more than {MAX_FAILURES:,} failures; "
            "move goal further from the requirement"
        )
    return failures


def completed(case: Case) -> Parameters:
    """Fill in the requirement, and the failures that a two-risk test of an MTBF allows.

    If none is stated, the requirement is just what the results show; or, with no results, the example.
    """
    p, log = case.asked, case.log
    if p.timed and log is not None and not has_times(log):
        raise InputError("this requirement needs a log with each unit's time on test, and none could be read")
    if p.producer_risk and not p.reliability:
        return p.changed(failures=_failures_for_two_risks(case), producer_risk=None)
    if p.stated:
        return p
    if log is None and not p.tested:
        return p.changed(**EXAMPLE | {key: getattr(p, key) for key in p.given("mission_time")})
    key = "mtbf" if (p.tested_for or has_times(log)) and not p.mission_time else "reliability"
    if p.shape and not p.mission_time:
        raise InputError("shape needs mission_time: the time at which to show the reliability")
    # Any requirement will do for a start, since what the results show does not depend on it.
    start = p.changed(**{key: 0.5}, failures=None, units=None, test_time=None)
    if key == "reliability" and p.mission_time:
        start = start.changed(test_time=float(log.time.max()) or None if has_times(log) else p.tested_for)
    seen = case.method.decide(start, without_requirement(case.method.make_plan(start)), log)
    try:
        return start.changed(**{key: seen.demonstrated}, failures=seen.failures - bool(p.ended_at_failure))
    except InputError:
        raise InputError(
            "these results alone give no bound that can be shown; give reliability, mtbf or fit"
        ) from None


def is_planning(case: Case) -> bool:
    """Results that are only described have no requirement to plan for."""
    return case.asked.stated or case.decision is None


def required(p: Parameters) -> float:
    """Return the requirement as a plan takes it: a reliability or an MTBF. The studies call that a *level*."""
    return p.reliability or p.mtbf or BILLION / (p.fit or math.nan)


def good(p: Parameters, plan: Plan) -> float:
    """Return the level of a good product: the goal, or else one that fails half as often as is allowed."""
    if p.goal:
        return BILLION / p.goal if p.fit else p.goal
    return 2 * plan.mtbf if isinstance(plan, MtbfTest) else (1 + required(p)) / 2


def classical(case: Case) -> Plan | None:
    """Plan the test that the same requirement needs with no prior, if there is a prior and such a test."""
    if not case.p.prior:
        return None
    try:
        return case.changed(**dict.fromkeys(PRIOR)).plan
    except InputError:
        return None


def effort(plan: Plan) -> float:
    """Measure how much testing a plan takes, to compare two of one requirement. It is 0 if the prior needs no test."""
    if isinstance(plan, MtbfTest):
        return plan.total_time
    if plan.test_time is None or plan.mission_time is None:
        return plan.units
    return plan.units * min(plan.test_time * plan.acceleration / plan.mission_time, 1e15) ** plan.shape


def cheapest(p: Parameters, plan: Plan) -> SuccessRun | MtbfTest | None:
    if isinstance(plan, PassFailPlan) or not (p.unit_cost and p.time_cost and effort(plan)):
        return None
    return plan.cheapest(unit_cost=p.unit_cost, time_cost=p.time_cost)


def cost(p: Parameters, plan: Plan) -> float:
    return plan.cost(unit_cost=p.unit_cost or 0, time_cost=p.time_cost or 0)
