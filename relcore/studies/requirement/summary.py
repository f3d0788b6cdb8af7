"""Word the summary to sign, and the results' side of it: the decision, what was shown, and what is still needed."""

import math
from typing import Any

from relcore.common.words import HOURS, failure_count, percent, plural
from relcore.parameters.requirement import Parameters
from relcore.studies.brief import Brief
from relcore.studies.requirement import terms, words
from relcore.studies.requirement.facts import Facts
from relcore.studies.requirement.result import ResultFacts
from relcore.studies.words import age_reached, down, margin, number, rounded_time, sentences, terms_used

MOST_FIT = 1e6


def _further(p: Parameters, facts: Facts, result: ResultFacts) -> str:
    """Word the further testing that would show the requirement if nothing more failed, to follow the word "run"."""
    if result.more_total_time:
        return f"for {rounded_time(p, result.more_total_time)} more in all"
    ways, plan = [], facts.plan
    # With no stated shape, only time within the required life counts beyond doubt.
    at_mission = (
        p.shape
        or not plan.test_time
        or math.isclose(plan.test_time * facts.acceleration_factor, p.mission_time or 0)
    )
    beyond = not p.shape and (result.reach_in_use or 0) >= (p.mission_time or 0)
    if result.more_time and not (beyond and at_mission and result.more_units):
        ways.append(f"each surviving unit for {rounded_time(p, result.more_time)} more")
    if result.more_units:
        each = f" for {rounded_time(p, plan.test_time)} each" if plan.test_time else ""
        ways.append(f"{words.things(p, result.more_units, 'more')}{each}")
    if ways and not p.shape and (len(ways) > 1 or not at_mission):
        return f"{', or '.join(ways)} (if the failure rate is constant)"
    return ", or ".join(ways)


def _counts(p: Parameters, result: ResultFacts) -> str:
    if not p.reliability and result.total_time is not None:
        return f"{failure_count(result.failures)} in {rounded_time(p, result.total_time, round)} on test"
    return f"{failure_count(result.failures)} in {words.things(p, result.units)}"


def _only_if_constant(p: Parameters, result: ResultFacts) -> str:
    """Qualify an MTBF that is longer than any unit has run."""
    if p.reliability or (result.reach_in_use or 0) >= result.shown:
        return ""
    if not (result.reach and result.reach_in_use):
        return "that holds for a constant failure rate"
    reach = age_reached(p, result.reach, result.reach_in_use)
    return f"that holds for a constant failure rate: no unit ran beyond {reach}"


def _decision(p: Parameters, facts: Facts, result: ResultFacts) -> str:
    shown, seen = f"{words.in_full(p, result.shown)} with {words.confidence(p)}", _counts(p, result)
    target, sequential = f"the requirement is {words.figure(p)}", facts.plan.sequential
    if result.action == "continue":
        if result.shown >= facts.required or sequential:
            return sentences(f"continue: with {seen}, the plan cannot yet decide")
        return sentences(f"continue: so far the test shows {shown}", target)
    if sequential:
        verb = "shows" if result.action == "accept" else "does not show"
        return sentences(f"{result.action}: with {seen}, the sequential test {verb} {words.in_full(p)}")
    if result.action == "accept":
        return sentences(f"accept: the test shows {shown}", target, _only_if_constant(p, result))
    if facts.plan.is_stated:
        seen += f", where the plan allows {facts.plan.failures or 'none'}"
    return sentences(f"reject: {seen}", f"the test shows {shown}", target)


def _in_fit_too(p: Parameters, result: ResultFacts | None) -> bool:
    """Tell whether an MTBF is long enough that people would also quote it as a FIT rate."""
    return bool(result and result.shown_fit and result.shown_fit < MOST_FIT and p.time_unit.lower() in HOURS)


def _statement(p: Parameters, result: ResultFacts) -> str:
    """This is the headline if there is no requirement."""
    shown = words.in_full(p, result.shown)
    if _in_fit_too(p, result):
        shown += f" (at most {words.fit(result.shown)})"
    return sentences(f"these results show {shown}, with {words.confidence(p)}", _only_if_constant(p, result))


def _test_run(p: Parameters, facts: Facts, result: ResultFacts) -> str:
    """Word the test that was run, and the plan only if one was stated."""
    log, plan = facts.log, facts.plan
    if log and log.stations == 1:
        run = f"the log has one clock, with {rounded_time(p, log.total_time or 0, round)} on test in all"
    elif log and log.stations:
        run = (
            f"{plural(log.stations, 'station')} ran for {rounded_time(p, log.total_time or 0, round)} in all"
        )
    elif log and log.reach is not None and plan.test_time is not None:
        longest = rounded_time(p, log.reach, round)
        span = longest if (log.shortest or 0) >= log.reach else f"{number(log.shortest or 0)} to {longest}"
        run = f"{plural(result.units, 'unit')} ran to {'an age' if span == longest else 'ages'} of {span}"
        if log.late_entries:
            run += f"; {log.late_entries:,} of them had run before, and only their time on test counts"
    elif p.tested_for:
        run = f"{plural(result.units, 'unit')} ran for up to {rounded_time(p, p.tested_for, round)} each"
    else:
        run = f"{words.things(p, result.units)} were run" if result.units > 1 else "one trial was run"
    if result.later_trials:
        run += (
            f" until the plan stopped; the log goes on with {words.things(p, result.later_trials, 'more')}, and "
            f"{failure_count(result.later_failures)} in those"
        )
    if not facts.is_required:
        return sentences(run)
    if p.units or p.test_time or p.producer_risk or (plan.is_stated and plan.test_time is None):
        return sentences(run, f"the plan was {words.test(p, plan)}")
    if plan.is_stated:
        return sentences(run, f"the plan allows {failure_count(plan.failures)}, and states no size")
    return sentences(run, "no plan was stated")


def _observed(p: Parameters, facts: Facts, result: ResultFacts) -> str:
    counts = _counts(p, result)
    if result.later_failures and not result.later_trials:
        counts += f" within {rounded_time(p, facts.plan.test_time or 0)}, and {result.later_failures:,} later"
    elif p.reliability and result.total_time is not None:
        counts += f", in {rounded_time(p, result.total_time, round)} on test in all"
    best = (
        f"the best estimate is {words.level(p, result.estimate)}"
        if result.failures and result.estimate
        else ""
    )
    basis = f"{percent(p.confidence, 4)} confidence{' and no prior' if p.prior else ''}"
    bound = f"with {basis}, that shows {words.in_full(p, result.shown_alone)}"
    if facts.plan.sequential:
        # A test that stops on good luck flatters this bound. Only the requirement itself has the plan's exact risk.
        bound = f"as if the test's size had been fixed, {bound}"
    if result.life_shown and not math.isclose(result.life_shown, p.mission_time or 0):
        bound += f", or {words.share(facts.required)} at {rounded_time(p, result.life_shown, down)}"
    counted = ""
    needed = not p.shape or facts.is_doubted("shape")
    if needed and result.outlived and result.shown_by_counting not in (None, result.shown_alone):
        counted = (
            f"{result.outlived:,} of {result.units:,} "
            f"were seen to outlive {rounded_time(p, p.mission_time or 0)}, "
            f"which shows {words.share(result.shown_by_counting or 0)} with no assumption about the shape"
        )
    reach = ""
    if result.reach and result.reach_in_use:
        reach = f"the evidence reaches to an age of {age_reached(p, result.reach, result.reach_in_use)}"
    return sentences(counts, best, bound if result.shown_alone else "", counted, reach)


def _explained(p: Parameters, facts: Facts) -> list[str]:
    used = {
        "Confidence": not p.prior,
        "B life": facts.is_required and terms.has_b_life(p),
        "Weibull shape": p.mission_time or facts.is_doubted("shape"),
        "MTBF": not p.reliability,
        "FIT": p.fit or (not facts.is_required and _in_fit_too(p, facts.result)),
        "Acceleration factor": p.acceleration,
        "Prior": p.prior,
        "Station": bool(facts.log and (facts.log.stations or 0) > 1),
    }
    return terms_used(used)


def summary(p: Parameters, facts: Facts) -> Brief:
    plan, result = facts.plan, facts.result
    shared: dict[str, Any] = {
        "stated": terms.stated(p),
        "explained": _explained(p, facts),
        "method": terms.method(p, plan),
    }
    if result is None:
        return Brief(
            question=f"What test shows {words.in_full(p)}?",
            answer=terms.answer(p, plan),
            required=terms.required(p, facts),
            test=terms.test(p, facts),
            rule=terms.rule(p, plan),
            risks=terms.risks(p, plan),
            duration=terms.duration(p, plan),
            assumptions=[terms.assumed(p)],
            **shared,
        )
    shared |= {"test": _test_run(p, facts, result), "observed": _observed(p, facts, result), "decided": True}
    if not facts.is_required:
        return Brief(
            question="What do these results show?",
            answer=_statement(p, result),
            required="No requirement is stated, so nothing passes or fails.",
            assumptions=[terms.assumed(p), "The size of the test did not depend on how it went."],
            judged=False,
            **shared,
        )
    # Where the failures put the assumed life in doubt, more testing under that assumption is the wrong advice.
    in_doubt = facts.is_doubted("shape", "trend") and facts.log and facts.log.failures > 2
    further = "" if in_doubt else _further(p, facts, result)
    unplanned = (
        "Results that show the requirement with no failure. With failures, only a margin so wide that the confidence "
        "holds however the test was extended."
    )
    if p.ended_at_failure and not plan.is_stated:
        unplanned = "Results that show the requirement at the failure at which the test was set to stop."
    heading = "For a sound pass" if result.action == "accept" else "To pass"
    return Brief(
        question=f"Do the results show {words.in_full(p)}?",
        answer=_decision(p, facts, result),
        required=terms.required(p, facts),
        rule=terms.rule(p, plan) if plan.is_stated else unplanned,
        risks=terms.risks(p, plan) if plan.is_stated else "",
        margin=margin(result.least_shape, result.greatest_shape, result.least_acceleration),
        more={heading: sentences(f"run {further}, with no further failure")} if further else {},
        assumptions=[terms.assumed(p)],
        **shared,
    )
