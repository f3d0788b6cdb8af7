"""Every number that the summary of a sequential demonstration test gives.

The requirement and the prior are given for the conditions of use. Plans, logs and all times are those of the bench,
where lives are shorter by the acceleration factor. Exposure is in a plan's `exposure_unit`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.common.words import percent
from relcore.demonstration import internals
from relcore.evidence.checks import Check, doubt, doubts
from relcore.parameters.sun_berger import MAX_STATIONS, WEIBULLS, Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts

Plan = d.BayesPlan | d.TabulatedPlan
Case = skeleton.Case[Parameters, "Facts"]
CONFIDENCE = 0.9
"""That of the bound which the log gives by itself."""


class Duration(NamedTuple):
    """An expected time on the test's clock, and its standard error, which is 0 unless it was simulated."""

    time: float
    error: float


@dataclass(frozen=True, kw_only=True)
class Belief:
    """A prior or a posterior. The life in use is between `low` and `high` with the probability `between`."""

    failures: float
    exposure: float
    low: float
    median: float
    high: float
    between: float
    above_minimum: float
    below_goal: float


@dataclass(frozen=True, kw_only=True)
class PlanFacts:
    """What follows from the plan's boundaries.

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


@dataclass(frozen=True, kw_only=True)
class Stop:
    """Where the rule stopped, or stands. `is_ordered` is false if the log does not show when that was."""

    action: str
    time: float | None
    is_ordered: bool
    failures: int
    exposure: float
    later_failures: int
    logged_failures: int
    logged_exposure: float
    remaining_exposure: float
    remaining_time: float
    running: int


@dataclass(frozen=True, kw_only=True)
class Observed:
    """What the whole log shows by itself. Lives are in use, and None if the page doubts what they rest on."""

    estimate: float | None
    bound: float | None
    reach_in_use: float | None
    least_shape: float | None
    greatest_shape: float | None
    least_acceleration: float | None


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """`durations` are by the names of `truths`."""

    acceleration_factor: float
    plan: PlanFacts
    durations: Mapping[str, Duration]
    stop: Stop | None
    observed: Observed | None


def completed(case: Case) -> Parameters:
    """The study, with the log's number of stations if it gives none of its own."""
    p, named = case.asked, len(set(getattr(case.log, "station", ())))
    return p.changed(stations=named) if p.stations is None and 0 < named <= MAX_STATIONS else p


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
    """The true lives at which a plan's cost is reported."""
    cases: dict[str, Any] = {"at the minimum": plan.minimum, "at the goal": plan.goal}
    return cases | {"over the prior": plan.prior} if isinstance(plan, d.BayesPlan) else cases


def durations(p: Parameters, plan: Plan, lives: Mapping[str, Any]) -> dict[str, Duration]:
    return {name: Duration(*internals.expected_time(plan, theta, p.seed)) for name, theta in lives.items()}


def belief_of(p: Parameters, plan: d.BayesPlan, belief: d.InverseGamma) -> Belief:
    low, median, high = (p.factor * belief.quantile([0.1, 0.5, 0.9], plan.life)).tolist()
    below_minimum, below_goal = belief.cdf([plan.minimum, plan.goal], plan.life).tolist()
    return Belief(
        failures=belief.a,
        exposure=belief.b / exposure_unit(p, plan.life),
        low=low,
        median=median,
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
        quickest_time=internals.quickest_time(plan) if plan.max_failures else 0.0,
        longest_time=longest,
        oldest_age=p.factor * min(longest, float(plan.life.H_inverse(internals.greatest_exposure(plan)))),
        prior=belief_of(p, bayes, bayes.prior) if bayes else None,
        sure_to_accept=1 - bayes.accept_risk if bayes else None,
        sure_to_reject=1 - bayes.reject_risk if bayes else None,
        own_results=own,
    )


def stop_of(decision: d.Decision, unit: float) -> Stop:
    failures, exposure = internals.whole_log(decision)
    return Stop(
        action=decision.action,
        time=decision.time,
        is_ordered=internals.path(decision) is not None,
        failures=decision.failures,
        exposure=decision.exposure / unit,
        later_failures=decision.ignored,
        logged_failures=failures,
        logged_exposure=exposure / unit,
        remaining_exposure=decision.remaining_exposure / unit,
        remaining_time=decision.remaining_time,
        running=decision.running,
    )


def _observed(case: Case, reach: float | None) -> Observed:
    p, plan, decision = case.p, case.plan, case.decision
    failures, exposure = internals.whole_log(decision)
    estimate = bound = least = greatest = acceleration = None
    if exposure and not any(check.name in ("design", "shape", "trend") for check in doubts(decision.checks)):
        bound = p.factor * internals.lower_bound(plan, decision, case.log, CONFIDENCE)
        estimate = p.factor * float(plan.life.Q_inverse(exposure / failures)) if failures else None
    if decision.action == "accept" and plan.max_failures and p.life in WEIBULLS:
        least, greatest = internals.turning_shapes(plan, case.log)
        acceleration = internals.turning_acceleration(plan, case.log, p.factor)
    return Observed(
        estimate=estimate,
        bound=bound,
        reach_in_use=reach and reach * p.factor,
        least_shape=least,
        greatest_shape=greatest,
        least_acceleration=acceleration,
    )


def _plan_checks(plan: PlanFacts) -> tuple[Check, ...]:
    """With no log, a plan is doubted if its prior lets it pass, or fail, nearly anything."""
    if not plan.prior or max(plan.consumer_risk, plan.producer_risk) <= 0.5:
        return ()
    error = f"a product at the minimum is accepted {percent(plan.consumer_risk)}"
    if plan.producer_risk > plan.consumer_risk:
        error = f"a product at the goal is rejected {percent(plan.producer_risk)}"
    text = (
        f"The prior decides this, more than any test: {error} of the time. Show where the prior comes from, or agree "
        "on limits for the customer's and the supplier's risk."
    )
    return (doubt("prior", text, "Set consumer_risk and producer_risk, or widen the prior (prior_sd)."),)


def advice(p: Parameters, plan: PlanFacts) -> tuple[str, ...]:
    found = []
    if plan.misses_contract:
        found.append("To meet both risks, set plan: exact wald, or plan: shortest.")
    above = plan.consumer_risk > p.accept_risk or plan.producer_risk > p.reject_risk
    if plan.prior and not p.consumer_risk and above:
        found.append("To limit the classical risks, set consumer_risk and producer_risk.")
    if plan.prior and not p.prior_key:
        found.append("If you have a guess at the life, set prior_mean and prior_sd.")
    return tuple(found)


def facts(case: Case) -> Facts:
    p, plan = case.p, plan_facts(case.p, case.plan)
    decision, log = case.decision, log_facts(case.log)
    return Facts(
        acceleration_factor=p.factor,
        plan=plan,
        durations=durations(p, case.plan, truths(case.plan)),
        stop=stop_of(decision, plan.exposure_unit) if decision else None,
        observed=_observed(case, log.reach) if decision and log else None,
        log=log,
        checks=decision.checks if decision else _plan_checks(plan),
        assumptions=decision.assumptions if decision else (),
        advice=advice(p, plan),
    )


def stop_results(stop: Stop) -> dict[str, Any]:
    """If the prior alone decided, the counts are those of the whole log."""
    untested = stop.time == 0 and not stop.failures and stop.action != "continue"
    return {
        "decided_at": None if stop.action == "continue" else stop.time,
        "failures": stop.logged_failures if untested else stop.failures,
        "exposure": stop.logged_exposure if untested else stop.exposure,
        "remaining_time": stop.remaining_time,
        "logged_failures": stop.logged_failures,
    }


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    plan, stop = facts.plan, facts.stop
    found = {"decision": stop.action, **stop_results(stop)} if stop else {}
    found |= {**plan.risks, "max_failures": plan.max_failures}
    found |= {f"expected_time_{name.replace(' the ', '_')}": x.time for name, x in facts.durations.items()}
    found |= plan.own_results
    if p.acceleration:
        found["acceleration_factor"] = facts.acceleration_factor
    return found | {"longest_time": plan.longest_time}
