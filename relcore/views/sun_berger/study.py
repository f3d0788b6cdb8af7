"""An engineer's own demonstration test: its plan, its rivals, and their results.

The requirement and the prior are given for the conditions of use. Plans, logs and all times are those of the bench,
where lives are shorter by the acceleration factor. A plan's *rivals* are the plans of other kinds with its exact risks.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.common.words import show, significant
from relcore.demonstration.internals import (
    Life,
    TooLarge,
    is_exponential,
    longest_time,
    mean_exposure,
    whole_log,
)
from relcore.parameters._acceleration import factor_of
from relcore.parameters.sun_berger import MAX_STATIONS, PRIOR_KEYS, Parameters

Plan = d.BayesPlan | d.TabulatedPlan
NAMES = {
    "bayes": "Bayes",
    "wald": "Wald, nominal",
    "exact wald": "Wald",
    "fixed": "Fixed length",
    "shortest": "Shortest",
    "tabulated": "Your table",
}


def life(p: Parameters) -> Life:
    shape, power = p.shape or 1, p.power or 1
    return {
        "exponential": d.Exponential(),
        "weibull": d.Weibull(shape=shape),
        "rayleigh": d.Rayleigh(),
        "pareto": d.Pareto(power=power),
        "competing weibull": d.CompetingWeibull(shapes=(shape, p.second_shape or 1), power=power),
        "extreme value": d.ExtremeValue(rate=p.wear_rate or 1, power=power),
    }[p.life]


def factor(p: Parameters) -> float:
    return factor_of(p.acceleration, p.time_unit)


def _prior_in_use(p: Parameters) -> d.InverseGamma:
    if p.prior_ab:
        return d.InverseGamma(a=p.prior_ab[0], b=p.prior_ab[1])
    if p.prior_q:
        return d.InverseGamma.from_moments(mean=p.prior_q[0], sd=p.prior_q[1])
    if p.prior_quartiles:
        median, upper = p.prior_quartiles
        return d.InverseGamma.from_quartiles(median=median, upper=upper, life=life(p))
    mean, sd = p.guess()
    return d.InverseGamma.from_moments(mean=mean, sd=sd, life=life(p))


def _exposure_at_minimum(p: Parameters) -> float:
    """Q(minimum) on the bench. It refuses a minimum or a goal that is out of range."""
    return mean_exposure(life(p), p.minimum / factor(p), p.goal / factor(p))


def prior(p: Parameters) -> d.InverseGamma:
    _exposure_at_minimum(p)  # A prior may be made from the requirement, whose faults are not the prior's.
    try:
        belief = _prior_in_use(p)
        return d.InverseGamma(a=belief.a, b=belief.b / factor(p) ** life(p).power)
    except InputError as error:
        key = next((key for key in PRIOR_KEYS if getattr(p, key)), "prior_mean and prior_sd")
        raise InputError(f"{key}: {error}") from None


def with_stations(p: Parameters, log: object) -> Parameters:
    """The study, with the log's number of stations if it gives none of its own."""
    named = len(set(getattr(log, "station", ())))
    return p.changed(stations=named) if p.stations is None and 0 < named <= MAX_STATIONS else p


def terms(p: Parameters) -> dict[str, Any]:
    """The arguments that every kind of plan takes."""
    return {
        "minimum": p.minimum / factor(p),
        "goal": p.goal / factor(p),
        "life": life(p),
        "stations": p.stations,
    }


def table(p: Parameters) -> dict[str, Any]:
    """The columns of a tabulated plan, in exposure."""
    unit = _exposure_at_minimum(p)
    columns = {"accept": p.accept_at, "reject": p.reject_at}
    return {name: [x and x * unit for x in column or ()] for name, column in columns.items()}


def check_length(p: Parameters, plan: Plan) -> Plan:
    """The plan, unless its times are beyond all reason."""
    if not longest_time(plan) < 1e100:
        raise InputError(
            f"with life: {p.life}, this test could last beyond 1e100 {p.time_unit}. Check minimum and goal: "
            "they are values of θ, and Q(θ) is the mean of H(life)"
        )
    return plan


def build(p: Parameters) -> Plan:
    """The plan that the notebook spells out, for the explorer."""
    return check_length(p, _of_kind(p, p.plan))


def _of_kind(p: Parameters, kind: str, **limits: float) -> Plan:
    fields = terms(p)
    if kind == "tabulated":
        return d.TabulatedPlan(**table(p), **fields)
    if kind == "bayes" and p.consumer_risk is None:
        return d.BayesPlan(prior=prior(p), accept_risk=p.accept_risk, reject_risk=p.reject_risk, **fields)
    fields |= {"consumer_risk": p.consumer_risk, "producer_risk": p.producer_risk} | limits
    if kind == "bayes":
        return d.BayesPlan.meeting(prior=prior(p), **fields)
    if kind == "shortest":
        return d.shortest_plan(longest=p.longest, favour=p.favour, **fields)
    return d.fixed_plan(**fields) if kind == "fixed" else d.wald_plan(exact=kind == "exact wald", **fields)


def matching_risks(plan: Plan) -> dict[str, Any] | None:
    """The plan's exact risks, as a contract for its rivals; None if no contract could state them."""
    risks = plan.risks()
    if min(risks.consumer, risks.producer) < 1e-6 or risks.consumer + risks.producer > 0.999:
        return None
    # The margin lets a plan that is itself of fixed length meet its own risks, rounding and all.
    return {"consumer_risk": risks.consumer, "producer_risk": risks.producer + 1e-10}


def rivals(p: Parameters, plan: Plan) -> dict[str, Plan]:
    """The plan by its kind; the Wald and fixed-length plans of its exact risks, if any; and a table that is given."""
    found: dict[str, Plan] = {p.plan: plan}
    if limits := matching_risks(plan):
        for kind in "exact wald", "fixed":
            with suppress(TooLarge):
                found[kind] = plan if kind == p.plan else _of_kind(p, kind, **limits)
    if p.accept_at and p.plan != "tabulated":
        found["tabulated"] = check_length(p, _of_kind(p, "tabulated"))
    return found


def greatest_exposure(plan: Plan) -> float:
    return float(np.nanmax(plan.boundaries()[0]))


def exposure_scale(p: Parameters) -> tuple[float, str]:
    """The unit in which a report gives exposure, and its name."""
    model = life(p)
    if is_exponential(model):
        return 1.0, f"Total test time ({p.time_unit})"
    unit = float(model.Q(p.minimum / factor(p)))
    if isinstance(model, d.Weibull):
        return (
            unit,
            f"Exposure: sum of (age / {show(p.minimum / factor(p), 6)} {p.time_unit})^{show(model.shape)}",
        )
    return unit, "Exposure: sum of H(age) / Q(minimum)"


def theta_name(p: Parameters) -> str:
    if is_exponential(life(p)):
        return "mean life"
    return "characteristic life" if isinstance(life(p), d.Weibull) else "life parameter"


def theta_unit(p: Parameters) -> str:
    """The unit of θ after a number. Outside the Weibull family it has none."""
    return f" {p.time_unit}" if isinstance(life(p), d.Weibull) else ""


def assumed(p: Parameters) -> Any:
    """The life as `Report.evidence` takes it: a Weibull shape, or the cumulative hazard."""
    model = life(p)
    return model.shape if isinstance(model, d.Weibull) else model.H


def truths(plan: Plan) -> dict[str, Any]:
    """The true lives at which a plan's cost is reported."""
    cases: dict[str, Any] = {"at the minimum": plan.minimum, "at the goal": plan.goal}
    return cases | {"over the prior": plan.prior} if isinstance(plan, d.BayesPlan) else cases


def _affordable_runs(p: Parameters, plan: Plan, theta: Any) -> float:
    """How many tests can be simulated in about a tenth of a second: four million operations on a station."""
    # Each failure touches every station; finding a clock time by bisection takes about 30 such passes.
    per_failure = 30 if p.life == "competing weibull" else 0
    failures, stations = plan.expected_failures(theta), p.stations or 1
    return float(4e6 / (failures * (stations + 4 + per_failure) + 30 * stations))


def duration(p: Parameters, plan: Plan, theta: Any) -> tuple[float, float]:
    """E(T) and its standard error, which is 0 where it is exact."""
    if is_exponential(plan.life):
        return plan.expected_time(theta), 0.0
    runs = int(significant(min(max(_affordable_runs(p, plan, theta), 100), 20_000), 1))
    result = plan.simulate(theta, runs=runs, seed=p.seed)
    return result.expected_time, result.time_error


Durations = dict[str, dict[str, tuple[float, float]]]
"""Each `duration`, by the kind of plan and the true life."""


def durations(p: Parameters, plans: dict[str, Plan]) -> Durations:
    cases = truths(plans[p.plan])
    return {
        kind: {case: duration(p, plan, theta) for case, theta in cases.items()}
        for kind, plan in plans.items()
    }


def headline(p: Parameters, plan: Plan, times: Durations) -> dict[str, Any]:
    results = {
        f"{key}_risk" if key.endswith(("producer", "consumer")) else key: x
        for key, x in vars(plan.risks()).items()
    }
    results["max_failures"] = plan.max_failures
    for case, (time, _) in times[p.plan].items():
        results[f"expected_time_{case.replace(' the ', '_')}"] = time
    if isinstance(plan, d.BayesPlan):
        results |= {"accept_risk": plan.accept_risk, "reject_risk": plan.reject_risk}
    if isinstance(plan, d.ShortestPlan):
        unit = exposure_scale(p)[0]
        results |= {"expected_length": plan.length / unit, "lower_bound": plan.lower_bound / unit}
    if p.acceleration:
        results["acceleration_factor"] = factor(p)
    return results | {"longest_time": longest_time(plan)}


def decided(p: Parameters, decision: d.Decision) -> dict[str, Any]:
    """The results of a decision. If the prior alone made it, the counts are those of the whole log."""
    untested = decision.time == 0 and not decision.failures and decision.action != "continue"
    failures, exposure = whole_log(decision) if untested else (decision.failures, decision.exposure)
    return {
        "decided_at": None if decision.action == "continue" else decision.time,
        "failures": failures,
        "exposure": exposure / exposure_scale(p)[0],
        "remaining_time": decision.remaining_time,
        "logged_failures": whole_log(decision)[0],
    }
