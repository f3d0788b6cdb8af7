"""The summary to sign, and the results' side of it: the decision, what was shown, and what is still needed."""

import math
from dataclasses import replace
from typing import Any

from relcore import evidence
from relcore.common.errors import InputError
from relcore.common.words import HOURS, failure_count, percent
from relcore.demonstration import RequirementDecision
from relcore.parameters.requirement import Parameters
from relcore.views import Brief
from relcore.views.requirement import study, terms, words
from relcore.views.requirement.study import Plan


def needed(p: Parameters, plan: Plan, decision: RequirementDecision) -> str:
    """The further testing that would show the requirement if nothing more failed, to follow the word "run"."""
    ways = []
    if decision.more_time:
        which = "each surviving unit " if p.reliability or decision.units > 1 else ""
        ways.append(f"{which}for {words.time(p, decision.more_time)} more")
    if decision.more_units and (p.reliability or p.units or p.test_time):
        each = f" for {words.time(p, plan.test_time)}" if plan.test_time else ""
        ways.append(f"{words.things(p, decision.more_units, 'more')}{each}")
    return ", or ".join(ways)


def _counts(p: Parameters, decision: RequirementDecision) -> str:
    return f"{failure_count(decision.failures)} in {words.things(p, decision.units)}"


def answer(p: Parameters, plan: Plan, decision: RequirementDecision) -> str:
    shown = f"{words.in_full(p, decision.demonstrated)} with {words.confidence(p)}"
    target, more = words.level(p, study.required(p)).removesuffix(" reliability"), needed(p, plan, decision)
    seen = _counts(p, decision)
    if decision.action == "continue":
        if decision.demonstrated >= study.required(p) or words.is_sequential(plan):
            state = f"with {seen}, the plan cannot yet decide"
        else:
            state = (
                f"so far the test shows {shown}, short of the required {target.removeprefix('an MTBF of ')}"
            )
        return words.sentences(f"continue: {state}", more and f"to pass with no further failure, run {more}")
    if words.is_sequential(plan):
        verb = "shows" if decision.action == "accept" else "does not show"
        return words.sentences(
            f"{decision.action}: with {seen}, the sequential test {verb} {words.in_full(p)}"
        )
    if decision.action == "accept":
        return words.sentences(f"accept: the test shows {shown}", f"the requirement is {target}")
    return words.sentences(
        f"reject: {seen}, where the plan allows {plan.failures or 'none'}",
        f"the test shows {shown}, and the requirement is {target}",
    )


def _extent(p: Parameters, plan: Plan, decision: RequirementDecision, log: Any) -> tuple[str, str]:
    """The counts, and how far the evidence reaches."""
    counts = _counts(p, decision)
    if plan.test_time is None or not (p.tested_for or study.has_times(log)):
        return counts, ""
    life = None if log is None else evidence.observed_life(log)
    oldest = life.reach if life else p.tested_for or 0
    if life and life.failures > decision.failures:
        counts += f" within the planned time, and {life.failures - decision.failures:,} after it"
    elif life or not p.reliability:
        total = life.total_time if life else oldest * decision.units
        counts += f", in {words.time(p, total, round)} on test in all"
    in_use = f" on test, worth {words.time(p, oldest * plan.acceleration, round)} in use"
    return (
        counts,
        f"the evidence reaches to an age of {words.time(p, oldest, round)}{in_use * bool(p.acceleration)}",
    )


def observed(p: Parameters, plan: Plan, decision: RequirementDecision, log: Any) -> str:
    alone = study.without_prior(p, plan, decision, log)
    counts, reach = _extent(p, plan, decision, log)
    basis = f"{percent(p.confidence, 4)} confidence{' and no prior' * bool(p.prior)}"
    bound = f"with {basis}, that shows {words.in_full(p, alone.demonstrated)}"
    if p.reliability and p.mission_time and p.shape and 0 < alone.demonstrated < 1:
        missions = (math.log(p.reliability) / math.log(alone.demonstrated)) ** (1 / p.shape)
        if not math.isclose(missions, 1):
            bound += (
                f", or {words.share(p.reliability)} at {words.time(p, missions * p.mission_time, words.down)}"
            )
    best = (
        f"the best estimate is {words.level(p, alone.estimate)}" if alone.failures and alone.estimate else ""
    )
    more = needed(p, plan, decision) if decision.action == "reject" else ""
    retest = more and f"to show the requirement, agree a larger test: run {more}, with no further failure"
    return words.sentences(counts, best, bound, reach, retest)


def brief(
    asked: Parameters, p: Parameters, plan: Plan, decision: RequirementDecision | None, log: Any
) -> Brief:
    """`asked` is `p` before it was `completed`."""
    planned = Brief(
        answer=terms.answer(p, plan),
        required=terms.required(p),
        test=terms.test(p, plan),
        rule=terms.rule(p, plan),
        duration=terms.duration(p, plan),
        assumptions=terms.assumptions(p),
        checks=terms.doubts(p, plan),
    )
    if decision is None:
        return planned
    judged = replace(planned, observed=observed(p, plan, decision, log), checks=decision.checks, decided=True)
    if asked.stated:
        if p.failures is None and decision.action == "accept" and decision.failures > plan.failures:
            open_ended = "Any results that show the requirement, since no number of failures was agreed."
            judged = replace(
                judged, rule=f"{open_ended} The planned test allows none. {terms.good_product(p, plan)}"
            )
        return replace(
            judged,
            answer=answer(p, plan, decision),
            test=f"As planned: {planned.test[0].lower()}{planned.test[1:]}",
        )
    shown = words.in_full(p, decision.demonstrated)
    if p.mtbf and p.time_unit.lower() in HOURS:
        shown += f" ({words.fit(decision.demonstrated)})"
    return replace(
        judged,
        answer=f"These results show {shown}, with {words.confidence(p)}.",
        required="No requirement is stated, so nothing passes or fails.",
        test="",
        rule="",
        duration="",
        checks=[check for check in decision.checks if check.name != "design" or check.status == "doubt"],
    )


def judge(asked: Parameters, log: Any) -> Brief:
    """For a log that is uploaded in the explorer."""
    if asked.timed and not study.has_times(log):
        raise InputError("this requirement needs a log with each unit's time on test, and none could be read")
    p = study.completed(asked, log)
    plan = study.plan_of(p)
    return brief(asked, p, plan, plan.decide(log), log)
