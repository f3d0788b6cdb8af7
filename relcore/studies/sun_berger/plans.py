"""Work out the facts of a sequential plan: its boundaries, its risks, its times and its prior.

The requirement and the prior are given for the conditions of use. Plans, logs and all times are those of the bench,
where lives are shorter by the acceleration factor. Exposure is in a plan's `exposure_unit`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.demonstration import internals
from relcore.parameters.sun_berger import Parameters

Plan = internals.Plan


class Duration(NamedTuple):
    """This is an expected time on the test's clock. Its standard error is 0 unless it was simulated."""

    time: float
    error: float


@dataclass(frozen=True, kw_only=True)
class Belief:
    """By this prior or posterior, the life in use is between `low` and `high` with the probability `between`."""

    failures: float
    exposure: float
    low: float
    high: float
    between: float
    above_minimum: float
    below_goal: float


@dataclass(frozen=True, kw_only=True)
class PlanFacts:
    """These follow from the plan's boundaries.

    Attributes
    ----------
    shape
        The Weibull shape; None for a life outside that family.
    exposure_unit
        This is 1 at a constant failure rate, where exposure is total test time. Otherwise it is Q(minimum).
    without_test
        The action, if the prior alone decides.
    risks
        All that the plan has, by their names in ``results``.
    accept_at, is_fixed
        The exposures that accept with the first few counts of failures, and whether that is the same for all counts.
    first_rejecting, reject_by
        The first failure that can reject, and the exposure by which it must come.
    quickest_time, longest_time, oldest_age
        The clock time to accept with no failure; the most that the test can take; the greatest age, in use.
    """

    life: str
    shape: float | None
    minimum_on_test: float
    exposure_unit: float
    without_test: str | None
    consumer_risk: float
    producer_risk: float
    risks: Mapping[str, float]
    misses_contract: bool
    max_failures: int
    accept_at: tuple[float, ...]
    is_fixed: bool
    first_rejecting: int
    reject_by: float
    quickest_time: float
    longest_time: float
    oldest_age: float
    prior: Belief | None
    sure_to_accept: float | None
    sure_to_reject: float | None
    own_results: Mapping[str, float]


def check_length(p: Parameters, plan: Plan) -> Plan:
    """Give the plan back, unless its times are beyond all reason."""
    if not internals.longest_time(plan) < 1e100:
        raise InputError(
            f"with life: {p.life}, this test could last beyond 1e100 {p.time_unit}. Check minimum and goal: "
            "they are values of θ, and Q(θ) is the mean of H(life)"
        )
    return plan


def exposure_unit(p: Parameters, life: internals.Life) -> float:
    return 1.0 if internals.is_exponential(life) else float(life.Q(p.minimum / p.factor))


def truths(plan: Plan) -> dict[str, Any]:
    """Name the true lives at which a plan's cost is reported."""
    cases: dict[str, Any] = {"at the minimum": plan.minimum, "at the goal": plan.goal}
    return cases | {"over the prior": plan.prior} if isinstance(plan, d.BayesPlan) else cases


def durations(p: Parameters, plan: Plan, lives: Mapping[str, Any]) -> dict[str, Duration]:
    return {name: Duration(*internals.expected_time(plan, theta, p.seed)) for name, theta in lives.items()}


def belief_of(p: Parameters, plan: d.BayesPlan, belief: d.InverseGamma) -> Belief:
    low, high = (p.factor * belief.quantile([0.1, 0.9], plan.life)).tolist()
    below_minimum, below_goal = belief.cdf([plan.minimum, plan.goal], plan.life).tolist()
    return Belief(
        failures=belief.a,
        exposure=belief.b / exposure_unit(p, plan.life),
        low=low,
        high=high,
        between=0.8,
        above_minimum=1 - below_minimum,
        below_goal=below_goal,
    )


def plan_facts(p: Parameters, plan: Plan) -> PlanFacts:
    risks, unit = check_length(p, plan).risks(), exposure_unit(p, plan.life)
    accept, reject = (edge / unit for edge in plan.boundaries())
    longest, first = internals.longest_time(plan), int(np.argmax(reject > 0))
    bayes = plan if isinstance(plan, d.BayesPlan) else None
    own = {"accept_risk": bayes.accept_risk, "reject_risk": bayes.reject_risk} if bayes else {}
    if isinstance(plan, d.ShortestPlan):
        own = {"expected_length": plan.length / unit, "lower_bound": plan.lower_bound / unit}
    quickest = plan.life.H_inverse(plan.boundaries()[0][0] / (plan.stations or 1)) if plan.max_failures else 0
    over = risks.consumer / (p.consumer_risk or 1), risks.producer / (p.producer_risk or 1)
    return PlanFacts(
        life=str(plan.life),
        shape=plan.life.shape if isinstance(plan.life, d.Weibull) else None,
        minimum_on_test=p.minimum / p.factor,
        exposure_unit=unit,
        without_test=bayes.without_test if bayes else None,
        consumer_risk=risks.consumer,
        producer_risk=risks.producer,
        risks={
            f"{key}_risk" if key.endswith(("producer", "consumer")) else key: x
            for key, x in vars(risks).items()
        },
        misses_contract=max(over) > 1 + 1e-9,
        max_failures=plan.max_failures,
        accept_at=tuple(accept[:-1][:3].tolist()),
        is_fixed=len(set(accept[:-1].tolist())) == 1,
        first_rejecting=first,
        reject_by=float(np.nan_to_num(reject[first])),
        quickest_time=float(quickest),
        longest_time=longest,
        oldest_age=p.factor * min(longest, float(plan.life.H_inverse(internals.greatest_exposure(plan)))),
        prior=belief_of(p, bayes, bayes.prior) if bayes else None,
        sure_to_accept=1 - bayes.accept_risk if bayes else None,
        sure_to_reject=1 - bayes.reject_risk if bayes else None,
        own_results=own,
    )
