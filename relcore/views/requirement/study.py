"""From the parameters to the plan, the decision and the recorded results."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from relcore import demonstration, logs
from relcore.common.errors import InputError
from relcore.demonstration import MtbfTest, PassFailPlan, RequirementDecision, SuccessRun
from relcore.parameters.requirement import Parameters

Plan = SuccessRun | MtbfTest | PassFailPlan
EXAMPLE = {"reliability": 0.9, "mission_time": 1000.0}
"""The requirement of a study that states none and has no results."""
BILLION = 1e9
"""A FIT is one failure in this many hours."""
MOST_FAILURES = 100_000
"""The most that the key ``failures`` allows."""


def reader(p: Parameters) -> Callable[..., Any]:
    """A requirement with a time needs a log with times. One-shot trials may come in either form."""
    return logs.read_demonstration_data if p.timed else _read_either


def _read_either(source: Any, **options: Any) -> Any:
    try:
        return logs.read_demonstration_data(source, **options)
    except InputError as timed:
        try:
            return logs.read_stage_data(source, **options)
        except InputError as untimed:
            raise InputError(f"as a log of trials: {untimed}\nas a log with times: {timed}") from None


def has_times(log: Any) -> bool:
    return hasattr(log, "time")


def completed(p: Parameters, log: Any = None) -> Parameters:
    """`p` with a requirement, and with the failures that a two-risk test of an MTBF allows.

    If none is stated, the requirement is just what the results show; or, with no results, the example.
    """
    if p.producer_risk and not p.reliability:

        def enough(failures: int) -> bool:
            plan = demonstration.mtbf_test(mtbf=p.mtbf, fit=p.fit, confidence=p.confidence, failures=failures)
            return 1 - plan.acceptance_probability(good(p, plan)) <= p.producer_risk

        failures = bisect_left(range(MOST_FAILURES + 1), True, key=enough)
        if failures > MOST_FAILURES:
            raise InputError(
                f"with this goal and producer_risk, the test needs more than {MOST_FAILURES:,} failures; "
                "move goal further from the requirement"
            )
        return p.changed(failures=failures, producer_risk=None)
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
    seen = decision_of(start, plan_of(start), log)
    assert seen
    try:
        return start.changed(**{key: seen.demonstrated}, failures=seen.failures)
    except InputError:
        raise InputError(
            "these results alone give no bound that can be shown; give reliability, mtbf or fit"
        ) from None


def plan_of(p: Parameters) -> Plan:
    """The calls that the notebook shows, for the explorer."""
    shared: dict[str, Any] = {"units": p.units, "test_time": p.test_time, "acceleration": p.factor}
    one_risk: dict[str, Any] = {"confidence": p.confidence, "failures": p.failures, "prior": p.prior}
    if not p.reliability:
        return demonstration.mtbf_test(mtbf=p.mtbf, fit=p.fit, **one_risk, **shared)
    shared |= {"mission_time": p.mission_time, "shape": p.shape}
    if not (p.goal and p.producer_risk):
        return demonstration.success_run(reliability=p.reliability, **one_risk, **shared)
    return demonstration.pass_fail_plan(
        minimum=p.reliability,
        goal=p.goal,
        consumer_risk=1 - p.confidence,
        producer_risk=p.producer_risk,
        sequential=p.sequential,
        **shared,
    )


def decision_of(p: Parameters, plan: Plan, log: Any) -> RequirementDecision | None:
    if log is not None:
        return plan.decide(log)
    return plan.decide(units=p.tested, failures=p.failed, time=p.tested_for) if p.tested else None


def required(p: Parameters) -> float:
    """The requirement as a plan takes it: a reliability or an MTBF. The views call that a *level*."""
    return p.reliability or p.mtbf or BILLION / (p.fit or math.nan)


def good(p: Parameters, plan: Plan) -> float:
    """The level of a good product: the goal, or else one that fails half as often as is allowed."""
    if p.goal:
        return BILLION / p.goal if p.fit else p.goal
    return 2 * plan.mtbf if isinstance(plan, MtbfTest) else (1 + required(p)) / 2


def classical(p: Parameters) -> Plan | None:
    """The test that the same requirement needs with no prior; None if there is no prior, or no such test."""
    if not p.prior:
        return None
    try:
        return plan_of(p.changed(prior_failures=None, prior_successes=None, prior_time=None, prior_life=None))
    except InputError:
        return None


def without_prior(p: Parameters, plan: Plan, decision: RequirementDecision, log: Any) -> RequirementDecision:
    if isinstance(plan, PassFailPlan) or not plan.prior:
        return decision
    return decision_of(p, replace(plan, prior=None), log) or decision


def effort(plan: Plan) -> float:
    """How much testing a plan takes, to compare two of one requirement. It is 0 if the prior needs no test."""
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


def results(
    asked: Parameters, p: Parameters, plan: Plan, decision: RequirementDecision | None
) -> dict[str, Any]:
    """`asked` is `p` before it was `completed`."""
    found: dict[str, Any] = {
        "units": plan.units,
        "test_time": plan.test_time,
        "failures": plan.failures,
        "consumer_risk": plan.acceptance_probability(required(p)),
        "good_product_passes": plan.acceptance_probability(good(p, plan)),
    }
    if isinstance(plan, MtbfTest):
        found["total_time"] = plan.total_time
    if p.acceleration:
        found["acceleration_factor"] = plan.acceleration
    if isinstance(plan, PassFailPlan):
        found["expected_units"] = plan.expected_units(plan.goal)
    if p.prior:
        found["passes_under_prior"] = plan.acceptance_probability()
    if other := classical(p):
        found |= {"classical_units": other.units, "classical_test_time": other.test_time}
    if p.unit_cost:
        found["cost"] = cost(p, plan)
    if best := cheapest(p, plan):
        found |= {
            "cheapest_units": best.units,
            "cheapest_test_time": best.test_time,
            "cheapest_cost": cost(p, best),
        }
    if decision is None:
        return found
    shown = decision.demonstrated
    found |= {
        "observed_failures": decision.failures,
        "demonstrated": (BILLION / shown if shown else math.inf) if p.fit else shown,
    }
    if not asked.stated:
        return found
    return (
        {"decision": decision.action}
        | found
        | {"more_units": decision.more_units, "more_time": decision.more_time}
    )
