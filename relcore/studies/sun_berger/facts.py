"""Work out every number that the summary of a sequential demonstration test gives, in the units of `plans`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from relcore import demonstration as d
from relcore.common.words import percent
from relcore.demonstration import internals
from relcore.evidence.checks import Check, doubt, doubts
from relcore.parameters.sun_berger import MAX_STATIONS, WEIBULLS, Parameters
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.sun_berger.plans import Duration, PlanFacts, durations, plan_facts, truths

Case = skeleton.Case[Parameters, "Facts"]
CONFIDENCE = 0.9
"""The bound that the log gives by itself has this confidence."""


@dataclass(frozen=True, kw_only=True)
class Stop:
    """The rule stopped here, or stands here. `is_ordered` is false if the log does not show when that was."""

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
    """The whole log shows this by itself. Lives are in use, and None if the page doubts what they rest on."""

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
    """Fill in the log's number of stations, if the study gives none of its own. One clock may be that of many."""
    p, named = case.asked, len(set(getattr(case.log, "station", ())))
    return p.changed(stations=named) if p.stations is None and 1 < named <= MAX_STATIONS else p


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
        # At a constant failure rate a single clock may be the total time of many units, whose ages it does not give.
        if reach is not None or not internals.is_exponential(plan.life):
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
    remedy = "Set consumer_risk and producer_risk, or widen the prior (prior_sd)."
    return (doubt("prior", text, remedy, keys=["consumer_risk", "producer_risk", "prior_sd"]),)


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
