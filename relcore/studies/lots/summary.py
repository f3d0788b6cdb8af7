"""This module assembles a lot's summary, and words the decision, what was seen, and what it rests on."""

from collections.abc import Mapping

from relcore.common.words import failure_count, plural
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.brief import Brief
from relcore.studies.lots import terms
from relcore.studies.lots.facts import DecisionFacts, Facts
from relcore.studies.words import margin, roughly, rounded_time, sentences, terms_used, time

DIGITS = 6
"""A total time that was seen is given to so many figures."""
METHOD = (
    "The prior on the failure rate, a gamma distribution, is updated with the failures and the time on test. The lot "
    "is accepted if that is then expected to cost no more than rejecting it. The plan sets no limit on either risk: "
    "both follow from that rule."
)


def verdict(p: AcceptanceStudy, decision: DecisionFacts) -> str:
    seen = failure_count(decision.failures)
    if decision.raised:
        before = failure_count(decision.failures - decision.raised.failures)
        seen = f"{before} at normal stress, and {decision.raised.failures or 'none'} at raised stress"
    elif p.life_shape == 1:
        seen += f" in a total time of {time(p, decision.total_time, DIGITS)}"
    if decision.action == "continue":
        return sentences(
            "continue the test",
            f"after {seen}, more testing is worth its cost",
            f"accept the lot if nothing fails in the next {rounded_time(p, decision.remaining)}",
        )
    if decision.needed_time:
        seen += f", where a pass needs {rounded_time(p, decision.needed_time)}"
    return sentences(
        f"{decision.action} the lot: {seen}", "that is all but a tie" if decision.is_close else ""
    )


def losses(p: AcceptanceStudy, decision: DecisionFacts) -> str:
    return (
        f"on these results, accepting the lot has an expected loss of {terms.cost(p, decision.accept_loss)}, against "
        f"{terms.cost(p, decision.reject_loss)} for rejecting it"
    )


def _only_if_constant(p: AcceptanceStudy, facts: Facts) -> str:
    """Qualify a pass on an unstated rate, if no unit reached the warranty or the break-even life."""
    seen, needed = facts.observed, p.warranty or facts.even_life
    if p.shape_known or facts.raised or not (seen and needed) or seen.reach_in_use >= needed:
        return ""
    return f" That holds for a constant failure rate: no unit ran beyond {time(p, seen.reach)} on test."


def _test_run(p: AcceptanceStudy, facts: Facts) -> str:
    """Word the test that was run, and the plan only if one was stated."""
    log, run = facts.log, ""
    if log and log.units and log.reach is not None:
        run = f"{plural(log.units, 'unit')} ran to an age of at most {time(p, log.reach)}"
    if p.stated:
        return sentences(run, f"the plan was to {terms.test(p, facts.plan)}")
    if not facts.plan.units:
        return sentences(run, "no plan was stated")
    return sentences(
        run, f"no whole plan was stated; the one of least cost is to {terms.test(p, facts.plan)}"
    )


def _rule(p: AcceptanceStudy, facts: Facts) -> str:
    rule = terms.rule(p, facts.plan)
    if facts.decision and facts.decision.units_left_early and not facts.plan.stops_early:
        shorter = "This test was shorter than the plan, so the time that was run decides."
        return f"{shorter} In a full test: {rule[0].lower()}{rule[1:]}"
    return rule


def _observed(p: AcceptanceStudy, facts: Facts) -> str:
    seen, parts = facts.observed, []
    if seen:
        stage = "at normal stress, " if facts.raised else ""
        parts.append(
            f"{stage}{failure_count(seen.failures)} in {time(p, seen.total_time, DIGITS)} on test in all"
        )
        if not facts.doubts_life:
            kind = "mean" if p.life_shape == 1 else "characteristic"
            estimate = f"about {roughly(p, seen.life)}, and " if seen.life else ""
            bound = f"at least {roughly(p, seen.life_lower)} with 90% confidence"
            parts.append(f"with no prior, the {kind} life in use is {estimate}{bound}")
        if facts.acceleration != 1:
            parts.append(f"the oldest unit's time is worth {roughly(p, seen.reach_in_use)} in use")
    if raised := facts.raised:
        parts.append(
            f"at raised stress, {failure_count(raised.failures)} in {time(p, raised.total_time, DIGITS)}"
        )
        if not seen:
            parts.append("with no time at normal stress, the log alone does not show the life there")
    return sentences(*parts)


def _margin(facts: Facts, margins: Mapping[str, float | None]) -> str:
    text = margin(**margins)
    if facts.raised and margins["least_acceleration"]:
        text += " That factor is the top of the range that is allowed for the raised stress."
    return text


def _premises(p: AcceptanceStudy, facts: Facts, stress: str) -> tuple[list[str], list[str]]:
    """List what the user stated, and what is assumed. A decision adds its own assumptions."""
    stated, assumed = [], ["The units tested are a random sample of the lot."]
    if p.life_shape != 1:
        stated.append(f"Lives are Weibull, with a shape of {p.life_shape:g}.")
    elif p.shape_known:
        stated.append("The failure rate is constant.")
    elif not facts.decision:
        assumed.append("The failure rate is taken to be constant, which nobody has stated.")
    if facts.decision and p.stated and facts.plan.units:
        assumed.append("This plan was agreed before the test.")
    borrowed, kind = p.borrowed(), "mean" if p.life_shape == 1 else "characteristic"
    prior = f"The prior puts the {kind} life at {time(p, facts.prior_life)}"
    worth = f"is worth {plural(p.prior_failures, 'failure')}"
    if "the prior" in borrowed:
        assumed.append(f"{prior}, and {worth}.")
    elif p.at_default("prior_failures") and not p.confirms("prior_failures"):
        stated.append(f"{prior}.")
        assumed.append(f"The prior {worth}, which is the default.")
    else:
        stated.append(f"{prior}, and {worth}.")
    if stress:
        (assumed if "the largest acceleration" in borrowed else stated).append(stress)
    return stated, assumed


def summary(p: AcceptanceStudy, facts: Facts, *, stress: str, method: str) -> Brief:
    """`stress` is a sentence on how much faster units age on test, and `method` is the reference."""
    plan, decision = facts.plan, facts.decision
    stated, assumed = _premises(p, facts, stress)
    if decision:
        answer, test = verdict(p, decision), _test_run(p, facts)
        if decision.action == "accept":
            answer += _only_if_constant(p, facts)
        costs = sentences(losses(p, decision), *terms.prices(p, plan)[1:])
    else:
        answer, test = terms.answer(p, plan), "None."
        if plan.units:
            chosen = "" if p.stated else "what was not stated is chosen for the least expected cost"
            test = sentences(terms.test(p, plan), "failed units are not replaced", chosen)
        test = f"{test} {sentences(terms.search_limits(p, plan))}".strip()
        costs = sentences(terms.saving(p, plan), *terms.prices(p, plan))
    margins = facts.margins or {}
    turns_on_shape = bool(margins.get("least_shape") or margins.get("greatest_shape"))
    used = {
        "Mean life": True,
        "Characteristic life": p.life_shape != 1,
        "Prior": True,
        "Confidence": facts.observed and not facts.doubts_life,
        "Weibull shape": p.life_shape != 1 or facts.doubts_life or turns_on_shape,
        "Acceleration factor": stress,
    }
    return Brief(
        question="Should this lot be accepted?"
        if decision
        else "What test should a lot pass to be accepted?",
        answer=answer,
        required=terms.required(p, facts),
        test=test,
        rule=_rule(p, facts),
        risks=terms.risks(p, facts) if plan.end or not decision else "",
        duration=terms.duration(p, plan) if not decision or decision.remaining else "",
        observed=_observed(p, facts),
        margin=_margin(facts, margins) if margins else "",
        costs=costs,
        stated=stated,
        assumptions=assumed,
        explained=terms_used(used),
        method=f"{METHOD} {method}",
        decided=decision is not None,
        simulated=plan.risk_error is not None and not decision,
    )
