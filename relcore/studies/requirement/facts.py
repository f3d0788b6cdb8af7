"""Work out every number that the summary of a standard test gives."""

import math
from dataclasses import dataclass, replace
from typing import Any

from relcore.common.words import percent
from relcore.demonstration import MtbfTest, PassFailPlan
from relcore.evidence.assumptions import Assumption, Opposite, assumed, check_of
from relcore.evidence.checks import Check, doubt, gathered
from relcore.evidence.shape import EXTREME_SHAPES
from relcore.parameters.requirement import Parameters
from relcore.requirement import internals
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.requirement import plans
from relcore.studies.requirement.plans import Case, Plan
from relcore.studies.requirement.result import ResultFacts, result_facts


@dataclass(frozen=True, kw_only=True)
class Size:
    """A plan runs this much. `total_time` is for an MTBF, and `cost` for a study that gives its costs."""

    units: int
    test_time: float | None
    failures: int
    total_time: float | None
    cost: float | None
    sequential: bool


@dataclass(frozen=True, kw_only=True)
class PlanFacts(Size):
    """A *level* is a reliability or an MTBF. `good` is the level of a good product.

    Attributes
    ----------
    is_stated, is_needed
        Whether the user stated anything of the plan; and whether the prior leaves any test to run.
    accept_at
        For a sequential plan, the units at which it accepts with no failure, and with one.
    expected_units, expected_time, longest_time
        What a good product takes, and the most that any can. A sequential plan runs one unit at a time.
    """

    is_stated: bool
    is_needed: bool
    consumer_risk: float
    good: float
    good_product_passes: float
    producer_risk: float
    level_to_pass: float
    passes_under_prior: float | None
    accept_at: tuple[float, ...]
    expected_units: float | None
    expected_time: float | None
    longest_time: float | None


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """`is_required` is false if the user stated no requirement. The plan is then only a means to the bound."""

    is_required: bool
    required: float
    acceleration_factor: float
    plan: PlanFacts
    without_prior: Size | None
    cheapest: Size | None
    result: ResultFacts | None


def size_of(p: Parameters, plan: Plan) -> Size:
    return Size(
        units=plan.units,
        test_time=plan.test_time,
        failures=plan.failures,
        total_time=plan.total_time if isinstance(plan, MtbfTest) else None,
        cost=plans.cost(p, plan) if p.unit_cost else None,
        sequential=isinstance(plan, PassFailPlan) and plan.sequential,
    )


def plan_facts(case: Case) -> PlanFacts:
    p, plan = case.p, case.plan
    size, good, needed = size_of(p, plan), plans.good(p, plan), bool(plans.effort(plan))
    consumer_risk, passes = plan.acceptance_probability([plans.required(p), good]).tolist()
    expected_units = plan.expected_units(plan.goal) if isinstance(plan, PassFailPlan) else None
    expected, longest = None, plan.test_time
    if plan.test_time and size.sequential and expected_units:
        expected, longest = expected_units * plan.test_time, plan.units * plan.test_time
    elif plan.test_time and needed:
        expected = internals.expected_time(plan, good)
    return PlanFacts(
        **vars(size),
        is_stated=bool(case.asked.given("units", "test_time", "failures", "producer_risk")),
        is_needed=needed,
        consumer_risk=consumer_risk,
        good=good,
        good_product_passes=passes,
        producer_risk=1 - passes,
        level_to_pass=plan.level_to_pass(0.9),
        passes_under_prior=plan.acceptance_probability() if p.prior else None,
        accept_at=tuple(plan.boundaries()[0][:2].tolist()) if size.sequential else (),
        expected_units=expected_units,
        expected_time=expected,
        longest_time=longest,
    )


def _constant_rate(p: Parameters, plan: Plan) -> Assumption | None:
    """A plan assumes a constant rate if its units run for more or less than the mission, and no shape is stated."""
    if isinstance(plan, MtbfTest) or not (p.mission_time and plan.test_time) or p.shape:
        return None
    share = plan.test_time * plan.acceleration / p.mission_time
    if math.isclose(share, 1):
        return None
    shape = EXTREME_SHAPES[1] if share < 1 else EXTREME_SHAPES[0]
    risk, planned = (x.acceptance_probability(plans.required(p)) for x in (replace(plan, shape=shape), plan))
    is_overrun = risk > internals.OVERRUN * max(planned, 1 - p.confidence)
    return assumed(
        "shape",
        f"Each unit runs {percent(share, 0)} of the required life, and the failure rate is taken to be constant, which "
        "nobody has stated.",
        "",
        [Opposite(internals.if_shape(shape), percent(risk, 0) if is_overrun else "")],
        remedy="State the Weibull shape and where it comes from, or run each unit for the required life.",
        advice="Set shape.",
        keys=["shape"],
        wording="a product just short of the requirement passes {} of the time",
    )


def plan_checks(case: Case) -> tuple[Check, ...]:
    """Check a plan that has not been run."""
    p, plan = case.p, case.plan
    found = [check_of(assumption)] if (assumption := _constant_rate(p, plan)) else []
    other = plans.classical(case)
    if p.prior and (other is None or plans.effort(plan) < internals.OWN_SHARE * plans.effort(other)):
        risk = plan.acceptance_probability(plans.required(p))
        text = (
            "The prior gives most of the evidence, not the test: a product just short of the requirement passes "
            f"{percent(risk, 0)} of the time. Show where the prior comes from, or run the test that needs none."
        )
        found.append(doubt("prior", text))
    return gathered(found)


def facts(case: Case) -> Facts:
    p, plan, decision = case.p, case.plan, case.decision
    if decision and not case.asked.stated:
        decision = case.method.decide(p, internals.without_requirement(plan), case.log)
    other, best = plans.classical(case), plans.cheapest(p, plan)
    return Facts(
        is_required=plans.is_planning(case),
        required=plans.required(p),
        acceleration_factor=plan.acceleration,
        plan=plan_facts(case),
        without_prior=size_of(p, other) if other else None,
        cheapest=size_of(p, best) if best else None,
        result=result_facts(case, decision) if decision else None,
        log=log_facts(case.log),
        checks=decision.checks if decision else plan_checks(case),
        assumptions=decision.assumptions if decision else (),
    )


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    plan, other, best, result = facts.plan, facts.without_prior, facts.cheapest, facts.result
    found: dict[str, Any] = {"decision": result.action} if result and facts.is_required else {}
    found |= {key: getattr(plan, key) for key in ("units", "test_time", "failures", "consumer_risk")}
    optional = {
        "good_product_passes": plan.good_product_passes,
        "total_time": plan.total_time,
        "acceleration_factor": facts.acceleration_factor if p.acceleration else None,
        "expected_units": plan.expected_units,
        "passes_under_prior": plan.passes_under_prior,
        "cost": plan.cost,
    }
    found |= {key: value for key, value in optional.items() if value is not None}
    if other:
        found |= {"classical_units": other.units, "classical_test_time": other.test_time}
    if best:
        found |= {
            "cheapest_units": best.units,
            "cheapest_test_time": best.test_time,
            "cheapest_cost": best.cost,
        }
    if result:
        found |= {
            "observed_failures": result.failures,
            "demonstrated": result.shown_fit if p.fit else result.shown,
        }
    if result and facts.is_required:
        found |= {"more_units": result.more_units, "more_time": result.more_time}
    return found
