"""An engineer's own demonstration test: its plan, its rivals, and their results."""

from typing import Any

import numpy as np

from relcore import demonstration as d
from relcore._errors import InputError
from relcore._words import show
from relcore.demonstration._life import Life, is_exponential
from relcore.demonstration._walk import TooLarge
from relcore.parameters.sun_berger import MAX_STATIONS, PRIOR_KEYS, Parameters

Plan = d.BayesPlan | d.TabulatedPlan
NAMES = {
    "bayes": "Bayes",
    "wald": "Wald, nominal",
    "exact wald": "Wald",
    "fixed": "Fixed length",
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


def prior(p: Parameters) -> d.InverseGamma:
    try:
        if p.prior_ab:
            return d.InverseGamma(a=p.prior_ab[0], b=p.prior_ab[1])
        if p.prior_q:
            return d.InverseGamma.from_moments(mean=p.prior_q[0], sd=p.prior_q[1])
        if p.prior_quartiles:
            median, upper = p.prior_quartiles
            return d.InverseGamma.from_quartiles(median=median, upper=upper, life=life(p))
        mean, sd = p.guess()
        return d.InverseGamma.from_moments(mean=mean, sd=sd, life=life(p))
    except InputError as error:
        key = next((key for key in PRIOR_KEYS if getattr(p, key)), "prior_mean and prior_sd")
        raise InputError(f"{key}: {error}") from None


def with_stations(p: Parameters, log: object) -> Parameters:
    """The study, with the log's number of stations if it gives none of its own."""
    named = len(set(getattr(log, "station", ())))
    return p.changed(stations=named) if p.stations is None and 0 < named <= MAX_STATIONS else p


def build(p: Parameters) -> Plan:
    plan = _of_kind(p, p.plan)
    if plan.life.H_inverse(np.nanmax(plan.boundaries()[0], initial=0)) > 1e100:
        raise InputError(
            f"with life: {p.life}, this test could last beyond 1e100 {p.time_unit}. Check minimum and goal: "
            "they are values of θ, and Q(θ) is the mean of H(life)"
        )
    return plan


def _of_kind(p: Parameters, kind: str, **limits: float) -> Plan:
    fields: dict[str, Any] = {"minimum": p.minimum, "goal": p.goal, "life": life(p), "stations": p.stations}
    if kind == "tabulated":
        unit = float(life(p)._q("minimum", p.minimum))
        accept, reject = ([x and x * unit for x in column or ()] for column in (p.accept_at, p.reject_at))
        return d.TabulatedPlan(accept=accept, reject=reject, **fields)
    if kind == "bayes" and p.consumer_risk is None:
        return d.BayesPlan(prior=prior(p), accept_risk=p.accept_risk, reject_risk=p.reject_risk, **fields)
    fields |= {"consumer_risk": p.consumer_risk, "producer_risk": p.producer_risk} | limits
    if kind == "bayes":
        return d.BayesPlan.meeting(prior=prior(p), **fields)
    return d.fixed_plan(**fields) if kind == "fixed" else d.wald_plan(exact=kind == "exact wald", **fields)


def rivals(p: Parameters, plan: Plan) -> dict[str, Plan]:
    """The plan by its kind, and the Wald and fixed-length plans of its exact risks where there are such."""
    risks = plan.risks()
    found: dict[str, Plan] = {p.plan: plan}
    if min(risks.consumer, risks.producer) < 1e-6 or risks.consumer + risks.producer > 0.999:
        return found
    for kind in "exact wald", "fixed":
        try:
            # The margin lets a plan that is itself of fixed length meet its own risks, rounding and all.
            if kind != p.plan:
                found[kind] = _of_kind(
                    p, kind, consumer_risk=risks.consumer, producer_risk=risks.producer + 1e-10
                )
        except TooLarge:
            continue
    return found


def exposure_scale(p: Parameters) -> tuple[float, str]:
    """The unit in which a report gives exposure, and its name."""
    model = life(p)
    if is_exponential(model):
        return 1.0, f"Total test time ({p.time_unit})"
    unit = float(model.Q(p.minimum))
    if isinstance(model, d.Weibull):
        return unit, f"Exposure: sum of (age / {show(p.minimum, 6)} {p.time_unit})^{show(model.shape)}"
    return unit, "Exposure: sum of H(age) / Q(minimum)"


def theta_name(p: Parameters) -> str:
    if is_exponential(life(p)):
        return "mean life"
    return "characteristic life" if isinstance(life(p), d.Weibull) else "life parameter θ"


def theta_unit(p: Parameters) -> str:
    """The unit of θ after a number. Outside the Weibull family it has none."""
    return f" {p.time_unit}" if isinstance(life(p), d.Weibull) else ""


def truths(p: Parameters, plan: Plan) -> dict[str, Any]:
    cases = {"at the minimum": p.minimum, "at the goal": p.goal}
    return cases | {"over the prior": plan.prior} if isinstance(plan, d.BayesPlan) else dict(cases)


def duration(p: Parameters, plan: Plan, theta: Any) -> tuple[float, float]:
    """E(T) and its standard error, from as many runs as about a tenth of a second allows."""
    if is_exponential(plan.life):
        return plan.expected_time(theta), 0.0
    per_failure = 30 if p.life == "competing weibull" else 0
    failures, stations = plan.expected_failures(theta), p.stations or 1
    work = failures * (stations + 4 + per_failure) + 30 * stations
    runs = int(float(f"{min(max(4e6 / work, 100), 20_000):.0e}"))
    result = plan.simulate(theta, runs=runs, seed=p.seed)
    return result.expected_time, result.time_error


Durations = dict[str, dict[str, tuple[float, float]]]


def durations(p: Parameters, plans: dict[str, Plan]) -> Durations:
    cases = truths(p, plans[p.plan])
    return {
        kind: {case: duration(p, plan, theta) for case, theta in cases.items()}
        for kind, plan in plans.items()
    }


def headline(p: Parameters, plan: Plan, times: Durations) -> dict[str, Any]:
    risks = dict(vars(plan.risks()))
    results = {
        f"{key}_risk" if key.endswith(("producer", "consumer")) else key: x for key, x in risks.items()
    }
    results["max_failures"] = plan.max_failures
    for case, (time, _) in times[p.plan].items():
        results[f"expected_time_{case.replace(' the ', '_')}"] = time
    if isinstance(plan, d.BayesPlan):
        results |= {"accept_risk": plan.accept_risk, "reject_risk": plan.reject_risk}
    return results


def decided(p: Parameters, decision: d.Decision) -> dict[str, Any]:
    return {
        "decided_at": None if decision.action == "continue" else decision.time,
        "failures": decision.failures,
        "exposure": decision.exposure / exposure_scale(p)[0],
        "remaining_time": decision.remaining_time,
    }
