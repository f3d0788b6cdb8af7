"""The summary that a report opens with, for a customer to sign."""

from dataclasses import replace
from typing import Any

import numpy as np

from relcore import demonstration as d
from relcore import evidence
from relcore.common.words import failure_count, listed, percent, plural, show
from relcore.demonstration.internals import is_exponential, longest_time, quickest_time, rounded_up, whole_log
from relcore.evidence.checks import Check, doubt
from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.sun_berger import MAX_STATIONS, Parameters
from relcore.studies.evidence import observed_sentence
from relcore.studies.words import allowance, in_days, time
from relcore.views import Brief
from relcore.views.sun_berger import study, words
from relcore.views.sun_berger.study import Plan

KINDS = {
    "bayes": "A Bayesian sequential test",
    "wald": "Wald's sequential test",
    "exact wald": "Wald's sequential test",
    "fixed": "A test of fixed length",
    "shortest": "The shortest sequential test for these risks (our own derivation)",
    "tabulated": "A sequential test, by the table that was given",
}


def _required(p: Parameters, plan: Plan) -> str:
    risks, in_use = plan.risks(), " in use" * bool(p.acceleration)
    return (
        f"A {study.theta_name(p)}{in_use} of at least {words.life(p, p.minimum)} (the minimum), with a goal of "
        f"{words.life(p, p.goal)}. The chance of accepting at the minimum is {percent(risks.consumer)}, and of "
        f"rejecting at the goal {percent(risks.producer)}."
    )


def _rule(p: Parameters, plan: Plan) -> str:
    accept, reject = plan.boundaries()
    last, stations = plan.max_failures, p.stations or 1
    first = int(np.argmax(reject > 0))
    exponential, rejects = is_exponential(plan.life), f"Failure {last:,} rejects at any time."
    passes = f"{rounded_up(quickest_time(plan))} {p.time_unit}"
    if accept[0] == accept[last - 1] and (exponential or last == 1):
        passes = f"Accept after {passes} with {allowance(last - 1)}."
    elif exponential:
        more = [
            f"{rounded_up(accept[n] / stations)} with {word}"
            for n, word in [(1, "one"), (2, "two")][: last - 1]
        ]
        passes = f"Accept after {listed([f'{passes} with no failure', *more])}."
    else:
        passes = f"Accept after {passes} with no failure. Each failure lengthens the test."
    if first < last:
        soon = f"within {time(p, reject[first] / stations)}" if exponential else "soon enough"
        rejects = f"Failure {first:,} rejects if it comes {soon}, and failure {last:,} at any time."
    return f"{passes} {rejects}" + " The plan's table gives the rest." * bool(
        first < last or accept[0] < accept[last - 1]
    )


def _duration(p: Parameters, plan: Plan, at_goal: float) -> str:
    at_minimum, longest = study.duration(p, plan, plan.minimum)[0], longest_time(plan)
    return (
        f"Expected: {time(p, at_goal, 3)} for a product at the goal, and {show(at_minimum, 3)} for one at the "
        f"minimum. Longest: {rounded_up(longest)} {p.time_unit}{in_days(p, longest)}."
    )


def _observed(p: Parameters, plan: Plan, decision: d.Decision, log: Any) -> str:
    if isinstance(plan.life, d.Weibull):
        return observed_sentence(log, p.time_unit, shape=plan.life.shape, acceleration=study.factor(p))
    (failures, exposure), seen = whole_log(decision), evidence.observed_life(log)
    # The chi-squared bound is the quantile of the prior that has one failure more, and no exposure.
    bound = d.InverseGamma(a=failures + 1, b=min(max(exposure, 1e-150), 1e150)).quantile(0.1, plan.life)
    return (
        f"{failure_count(failures).capitalize()} among {plural(seen.units, 'unit')}. The life parameter is at least "
        f"{show(bound, 3)} with 90% confidence, using no prior. The evidence reaches to an age of "
        f"{time(p, seen.reach)}."
    )


def _assumptions(p: Parameters, plan: Plan, decided: bool) -> list[str]:
    life = "The failure rate is constant." if is_exponential(plan.life) else f"The life is {plan.life}."
    if study.theta_name(p) == "characteristic life":
        life += " By the characteristic life, 63% of units fail."
    if plan.max_failures and not decided:
        oldest = min(longest_time(plan), float(plan.life.H_inverse(study.greatest_exposure(plan))))
        age = f"{time(p, study.factor(p) * oldest, 3)}{' of use' * bool(p.acceleration)}"
        life += f" No age beyond {age} is tested."
    belief = words.prior(p, plan) if isinstance(plan, d.BayesPlan) else ""
    return list(filter(None, [life, belief, acceleration_sentence(p.acceleration, p.time_unit)]))


def _plan_checks(plan: Plan) -> list[Check]:
    """With no log: a plan that passes, or fails, nearly anything."""
    risks = plan.risks()
    if not isinstance(plan, d.BayesPlan) or max(risks.consumer, risks.producer) <= 0.5:
        return []
    return [
        doubt(
            "prior",
            f"The prior decides this, more than any test: {words.exact_risks(plan)}. Show where the prior comes "
            "from, or agree on limits for these two risks.",
            "Set consumer_risk and producer_risk, or widen the prior (prior_sd).",
        )
    ]


def _answer(p: Parameters, plan: Plan, at_goal: float) -> str:
    if isinstance(plan, d.BayesPlan) and plan.without_test:
        return words.untested(p, plan)
    return (
        f"To show a {study.theta_name(p)} of {words.life(p, p.minimum)}, test {plural(p.stations or 1, 'unit')} at a "
        "time. The product passes after "
        f"{rounded_up(quickest_time(plan))} {p.time_unit} with no failure; one at the goal takes "
        f"{show(at_goal, 3)} on average, and passes {percent(1 - plan.risks().producer)} of the time."
    )


def brief(p: Parameters, plan: Plan, decision: d.Decision | None = None, log: Any = None) -> Brief:
    if decision and p.stations is None and not hasattr(log, "station") and 1 < len(log.time) <= MAX_STATIONS:
        # These units were judged as having started together, so the calendar times are for as many.
        p, plan = p.changed(stations=len(log.time)), replace(plan, stations=len(log.time))
    at_goal = study.duration(p, plan, plan.goal)[0]
    answer = words.verdict(p, plan, decision) if decision else _answer(p, plan, at_goal)
    if missed := words.missed_contract(p, plan):
        risks = plan.risks()
        answer += f" {missed}: its real risks are {percent(risks.consumer)} and {percent(risks.producer)}."
    tested, stations = bool(plan.max_failures), p.stations or 1
    simulated = tested and not is_exponential(plan.life)
    answer += f" Assumed acceleration: a factor of {show(study.factor(p), 3)}." * (study.factor(p) != 1)
    answer += " Expected times are simulated." * simulated
    running = f"{plural(stations, 'unit runs', 'units run')} at a time; each that fails is replaced."
    return Brief(
        answer=answer,
        required=_required(p, plan),
        test=f"{KINDS[p.plan]}. {running}" if tested else "None is planned, since the prior alone decides.",
        rule=_rule(p, plan) if tested else "Every product." if plan.risks().consumer else "No product.",
        duration=_duration(p, plan, at_goal) if tested else "None.",
        observed=_observed(p, plan, decision, log) if decision else "",
        assumptions=_assumptions(p, plan, decision is not None),
        checks=decision.checks if decision else _plan_checks(plan),
        decided=decision is not None,
        simulated=simulated,
    )


def judge(p: Parameters, log: Any) -> Brief:
    """For a log that is uploaded to the explorer."""
    p = study.with_stations(p, log)
    plan = study.build(p)
    return brief(p, plan, plan.decide(log), log)
