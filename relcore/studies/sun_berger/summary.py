"""Word the summary to sign."""

from relcore.common.words import failure_count, listed, percent, plural, show
from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.sun_berger import Parameters
from relcore.studies.brief import Brief
from relcore.studies.failures import LogFacts
from relcore.studies.sun_berger import words
from relcore.studies.sun_berger.facts import CONFIDENCE, Facts, Stop
from relcore.studies.sun_berger.plans import PlanFacts
from relcore.studies.words import (
    age_reached,
    allowance,
    down,
    in_days,
    margin,
    number,
    roughly,
    rounded_time,
    sentences,
    terms_used,
    time,
    two_risks,
    up,
)

KINDS = {
    "bayes": "a Bayesian sequential test",
    "wald": "Wald's sequential test",
    "exact wald": "Wald's sequential test",
    "fixed": "a test of fixed length",
    "shortest": "the shortest sequential test for these risks",
    "tabulated": "a sequential test, by the table that was given",
}
SOURCES = {
    "bayes": "The lines are quantiles of the posterior distribution.",
    "wald": "The lines are Wald's, cut off where the test of fixed length ends.",
    "exact wald": "The lines are Wald's, moved until the risks are the contract's.",
    "fixed": "The length is the least that meets both of the contract's risks.",
    "shortest": "The lines are found by backward induction, so that no test within the same risks and the same "
    "greatest length is shorter on average. That derivation is our own, and unpublished.",
    "tabulated": "The lines are those of the table that was given, in multiples of the minimum.",
}


def _target(p: Parameters) -> str:
    return f"a {words.life_name(p)} of {words.life(p, p.minimum)}"


def plan_answer(p: Parameters, plan: PlanFacts) -> str:
    if plan.without_test and plan.prior:
        return sentences(words.untested(p, plan, plan.prior))
    quickest = rounded_time(p, plan.quickest_time)
    if words.is_constant(p):
        quickest = words.exposure(p, number(plan.accept_at[0], up))
    return sentences(
        f"to show {_target(p)}, run {words.stations(p)}, and replace each unit that fails",
        f"with no failure, the product passes after {quickest}",
        f"the test ends by failure {plan.max_failures:,} at the latest",
        words.missed_contract(p, plan),
    )


def _state(p: Parameters, failures: int, exposure: str) -> str:
    return f"{failure_count(failures)} {'in' if words.is_constant(p) else 'at'} {words.exposure(p, exposure)}"


def _is_timed(facts: Facts) -> bool:
    return not facts.log or facts.log.failed_from == facts.log.failed_by


def _still_needed(p: Parameters, log: LogFacts | None, stop: Stop) -> list[str]:
    noun = "station" if log and log.stations else "unit"
    where = f"on each of {plural(stop.running, noun)}" if stop.running > 1 else f"on one {noun}"
    if log and log.stations == 1:
        where = "on the log's clock"
    has_idle = bool(log and log.units and log.units - stop.logged_failures < stop.running)
    return [
        f"to pass, it needs {rounded_time(p, stop.remaining_time)} more {where}, with no failure",
        "for that, each idle station must be given a new unit" if has_idle else "",
    ]


def _verdict(p: Parameters, facts: Facts, stop: Stop) -> list[str]:
    if facts.plan.without_test:
        logged = _state(p, stop.logged_failures, show(stop.logged_exposure))
        return [f"{stop.action}, on the prior alone", f"the log has {logged}"]
    is_on_line = stop.action == "accept" and (stop.is_ordered or stop.exposure < stop.logged_exposure)
    state = _state(p, stop.failures, number(stop.exposure, up) if is_on_line else show(stop.exposure))
    if stop.action == "continue":
        return [f"continue: with {state}, the plan cannot yet decide", *_still_needed(p, facts.log, stop)]
    if stop.action == "reject" and not _is_timed(facts):
        state = f"{failure_count(stop.failures)}, each counted at the earliest that it could have come"
    claim = f"meets the minimum of {words.life(p, p.minimum)}"
    if stop.action == "reject":
        claim = f"falls short of the goal of {words.life(p, p.goal)}"
    parts = [
        f"{stop.action}: by the plan, the {words.life_name(p)} {claim}",
        f"that was decided with {state}",
    ]
    reach = facts.observed.reach_in_use if facts.observed else None
    if stop.action == "accept" and words.is_constant(p) and (reach or 0) < p.minimum:
        ages = f": no unit passed an age of {time(p, reach)}{words.in_use(p)}" if reach else ""
        parts.append(f"it holds for a constant failure rate{ages}")
    return parts


def _required(p: Parameters) -> str:
    return sentences(
        f"a {words.life_name(p)}{words.in_use(p)} of at least {words.life(p, p.minimum)} (the minimum), with a goal of "
        f"{words.life(p, p.goal)}"
    )


def _test(p: Parameters, facts: Facts) -> str:
    log, stop = facts.log, facts.stop
    kind = "none is planned, since the prior alone decides" if facts.plan.without_test else KINDS[p.plan]
    if not (log and stop):
        if facts.plan.without_test:
            return sentences(kind)
        return sentences(
            f"{kind}, on {words.stations(p)}",
            "each unit that fails is replaced at once",
            f"no age beyond {rounded_time(p, facts.plan.oldest_age)}{words.in_use(p)} is tested",
        )
    ran = plural(log.stations, "station") if log.stations else plural(log.units or 0, "unit")
    if log.stations == 1:
        ran = "one clock"
    elif p.stations and not log.stations:
        ran += f" on {words.stations(p)}"
    clock = ""
    if stop.is_ordered and stop.time and _is_timed(facts):
        event = "the log ends" if stop.action == "continue" else "the plan decided"
        clock = f"{event} at {time(p, stop.time)} on the test's clock"
    return sentences(kind, f"{time(p, log.total_time or 0)} on test are counted in all, from {ran}", clock)


def _rule(p: Parameters, plan: PlanFacts) -> str:
    if plan.without_test:
        return "Every product." if plan.without_test == "accept" else "No product."
    last, first = plan.max_failures, words.exposure(p, number(plan.accept_at[0], up))
    if plan.is_fixed:
        accept = f"{first} with {allowance(last - 1)}"
    else:
        later = zip(plan.accept_at[1:], ("one", "two"), strict=False)
        accept = listed(
            [f"{first} with no failure", *(f"{number(x, up)} with {count}" for x, count in later)]
        )
    reject = f"failure {last:,} rejects at any time"
    if plan.first_rejecting < last:
        reject = (
            f"failure {plan.first_rejecting:,} rejects if it comes by "
            f"{words.exposure(p, number(plan.reject_by, down))}, and failure {last:,} at any time"
        )
    table = "the plan's table gives the rest" if needs_table(plan) else ""
    return sentences(f"accept after {accept}", reject, table, words.exposure_meaning(p, plan))


def needs_table(plan: PlanFacts) -> bool:
    return bool(plan.max_failures) and (plan.first_rejecting < plan.max_failures or not plan.is_fixed)


def _risks(plan: PlanFacts) -> str:
    accepted = f"a product at the minimum is accepted {percent(plan.consumer_risk)}"
    return sentences(two_risks(accepted, f"one at the goal is rejected {percent(plan.producer_risk)}"))


def _duration(p: Parameters, facts: Facts) -> str:
    plan, at_goal, at_minimum = facts.plan, facts.durations["at the goal"], facts.durations["at the minimum"]
    if plan.without_test:
        return ""
    return sentences(
        f"on {words.stations(p)}: {rounded_time(p, plan.quickest_time)} if nothing fails, and at most "
        f"{rounded_time(p, plan.longest_time)}{in_days(p, plan.longest_time)}",
        f"on average, about {roughly(p, at_goal.time)} for a product at the goal, and about "
        f"{roughly(p, at_minimum.time)} for one at the minimum",
    )


def _observed(p: Parameters, facts: Facts, stop: Stop) -> str:
    if not (facts.log and facts.observed):
        return ""
    seen, parts = facts.observed, []
    if stop.later_failures and not facts.plan.without_test:
        parts.append(f"the log has {plural(stop.later_failures, 'failure')} after the decision")
    if seen.bound:
        estimate = f"{words.life(p, seen.estimate)} at the best estimate, and " if seen.estimate else ""
        parts.append(
            f"by the whole log alone, as if its length had been fixed, the {words.life_name(p)}{words.in_use(p)} is "
            f"{estimate}at least {words.life(p, seen.bound)} with {percent(CONFIDENCE)} confidence"
        )
    if facts.log.reach and seen.reach_in_use:
        parts.append(
            f"the evidence reaches to an age of {age_reached(p, facts.log.reach, seen.reach_in_use)}"
        )
    return sentences(*parts)


def _premises(p: Parameters, facts: Facts) -> tuple[list[str], list[str]]:
    """List what the user stated, and what we assume. A default counts as assumed."""
    plan, stated, assumed = facts.plan, [], ["units are like those in production"]
    if p.life == "exponential":
        assumed.append("their failure rate is constant: they do not wear out")
    elif plan.shape:
        stated.append(f"the life is Weibull, with a shape of {show(plan.shape)}")
    else:
        stated.append(f"the life's distribution is {plan.life}")
    if plan.prior and p.prior_key:
        stated.append(f"the prior puts {words.likely(p, plan.prior)}")
        if p.prior_mean and not p.prior_sd:
            assumed.append("only the prior's mean was given, so its spread is our own")
    elif plan.prior:
        assumed.append(f"no guess at the life was given, so our own prior puts {words.likely(p, plan.prior)}")
    if plan.prior and not p.consumer_risk and p.at_default("accept_risk") and p.at_default("reject_risk"):
        assumed.append("the plan is our default one, which puts no limit on the two risks above")
    if facts.stop and not plan.without_test:
        assumed.append("this plan was agreed before the test")
    elif not (plan.without_test or p.stations):
        assumed.append("there is one station, since no number was given")
    told = [sentences(*stated), acceleration_sentence(p.acceleration, p.time_unit)]
    return [text for text in told if text], [sentences(*assumed)]


def _method(p: Parameters, plan: PlanFacts) -> str:
    axis = "total test time" if words.is_constant(p) else "exposure"
    plotted = (
        f"The failures are plotted against {axis}, and the test stops when it first reaches the line to accept or the "
        "line to reject."
    )
    poisson = (
        f"in {axis}, failures are a Poisson process, from which both risks follow exactly, however often the results "
        "are looked at (Sun and Berger, “Bayesian Sequential Reliability for Weibull and Related Distributions”, "
        "Purdue University Technical Report 91-40C, 1991)"
    )
    return f"{plotted} {SOURCES[p.plan]} {sentences(words.posterior_rule(p, plan), poisson)}"


def summary(p: Parameters, facts: Facts) -> Brief:
    plan, stop, seen = facts.plan, facts.stop, facts.observed
    stated, assumed = _premises(p, facts)
    turning = margin(seen.least_shape, seen.greatest_shape, seen.least_acceleration) if seen else ""
    terms = {
        "Mean life": words.is_constant(p),
        "Characteristic life": words.life_name(p) == "characteristic life",
        "Weibull shape": plan.shape and (p.life != "exponential" or turning or facts.is_doubted("shape")),
        "Confidence": seen and seen.bound,
        "Acceleration factor": p.acceleration,
        "Prior": plan.prior,
        "Station": p.stations or not (stop or plan.without_test),
    }
    return Brief(
        question=f"Does the test show {_target(p)}?" if stop else f"What test shows {_target(p)}?",
        answer=sentences(*_verdict(p, facts, stop), words.missed_contract(p, plan))
        if stop
        else plan_answer(p, plan),
        required=_required(p),
        test=_test(p, facts),
        rule=_rule(p, plan),
        risks=_risks(plan),
        duration="" if stop else _duration(p, facts),
        observed=_observed(p, facts, stop) if stop else "",
        margin=turning,
        stated=stated,
        assumptions=assumed,
        explained=terms_used(terms),
        method=_method(p, plan),
        decided=stop is not None,
        simulated=not stop and facts.durations["at the goal"].error != 0,
    )
