"""The checks on the decision of a standard test."""

from dataclasses import replace
from typing import Any

import numpy as np

from relcore.common.words import percent, plural, show
from relcore.evidence import checks
from relcore.evidence.checks import Check, doubt, ok, unchecked
from relcore.requirement._results import Results
from relcore.requirement._rule import Rule
from relcore.requirement._tally import CLASSICAL, Classical, Gamma, Tally

NEARLY = 0.9
"""This share of a time, or of a wear, is as good as all of it: a unit that ran it of a mission has run the mission."""
OWN_SHARE = 0.5
"""A prior is meant to shorten a test. With less than this share of the evidence from the test, the prior decides."""


def _level(rule: Rule, hazard: float) -> str:
    return (
        f"an MTBF of {show(rule.level(hazard))}"
        if rule.mtbf
        else f"a reliability of {percent(rule.level(hazard), 2)}"
    )


def design_check(rule: Rule, results: Results, action: str, *, ordered: bool) -> Check:
    """`ordered` says that the results fix where a sequential test stopped."""
    failures = rule.planned(results).failures
    if rule.overran(results):
        return doubt(
            "design",
            "More units were tested than the sequential plan can take, so they are judged as one fixed test. "
            "Give the results in order, to see where the plan stopped.",
        )
    if rule.boundaries and failures and not ordered:
        return unchecked(
            "design",
            "The order of the failures is not known. The decision holds if the test had not stopped before.",
        )
    if action == "accept" and failures > rule.failures:
        holds = "The stated confidence holds only if the test was not made longer because of a failure"
        if not rule.agreed:
            return unchecked("design", f"No number of failures was agreed beforehand. {holds}.")
        return doubt(
            "design",
            f"The plan allows {plural(rule.failures, 'failure')}, and there were {failures:,}: the product passes "
            f"only because the test was larger than planned. {holds}. Agree the larger test with the customer.",
        )
    early = Tally(NEARLY * rule.whole(results).wear, rule.failures)
    if action == "reject" and rule.mtbf and rule.agreed and rule.shows(early):
        return doubt(
            "design",
            f"The test ran well past the planned time, and all {failures:,} failures are counted. If no more than "
            f"{rule.failures:,} came within the planned time, it had passed by then. Check when they came.",
        )
    if rule.mtbf or np.allclose(results.time[results.running], rule.test_time, rtol=1 - NEARLY, atol=0):
        return ok("design", "The results fit the plan.")
    return ok("design", "Not every unit ran for the planned time. Each counts for the time that it did run.")


def batches_check(rule: Rule) -> Check | None:
    text = "The log has no times, so each unit is taken to have run for the planned time."
    return unchecked("design", text) if rule.timed else None


def untimed_check(time: Any) -> Check | None:
    """For a timed log that is judged as one-shot trials."""
    if not np.size(time) or np.ptp(time) == 0:
        return None
    return doubt(
        "design",
        f"The log has times, from {show(np.min(time))} to {show(np.max(time))}, but the requirement names no time, "
        "so each unit counts as one trial however long it ran. State how long a unit must last.",
        "Set mission_time.",
    )


def shape_check(rule: Rule, results: Results, action: str, log: Any) -> Check | None:
    """`log` is None for counts."""
    if not rule.timed:
        return None
    oldest = float(results.time.max(initial=0))
    reach = f"The evidence reaches to an age of {show(oldest)} on test, and no further."
    if not rule.shape_known:
        short = results.running & (results.time < NEARLY * rule.mission)
        if action == "accept" and rule.judge(results._replace(count=results.count * ~short))[0] != action:
            return doubt(
                "shape",
                f"This rests on units that ran as little as {percent(results.time[short].min() / rule.mission, 0)} "
                "of the required life, and on a constant failure rate, which nobody has stated. If units wear out, "
                f"it is too hopeful: run them longer, or state the Weibull shape. {reach}",
                "Set shape.",
            )
        passes, failed = replace(rule, test_time=rule.mission).counts(results)
        if (
            action == "accept"
            and oldest > rule.mission / NEARLY
            and Tally(passes, failed, 1).estimate > rule.hazard
        ):
            return doubt(
                "shape",
                f"Of {plural(int(passes) + failed, 'unit')}, {failed:,} failed within the required life, which is more "
                "than the requirement allows. The pass rests on the others' longer runs, and on a constant failure "
                f"rate, which nobody has stated. Test more units, or state the Weibull shape. {reach}",
                "Set shape.",
            )
        planned = rule.planned(results)
        if NEARLY <= planned.each <= 1 / NEARLY and (action == "reject" or rule.passes(planned)):
            return unchecked(
                "shape", f"The decision needs no pattern of failures: units ran the required life. {reach}"
            )
    if log is None:
        return unchecked("shape", f"Counts cannot show whether units wear out as assumed. {reach}")
    advice = "To allow for it, state the requirement as reliability and mission_time, and set shape."
    return checks.shape_check(log, rule.shape, advice=advice if rule.mtbf else "Set shape.")


def prior_checks(rule: Rule, results: Results, action: str, tally: Tally) -> list[Check]:
    prior = rule.belief
    if isinstance(prior, Classical):
        return []
    whole = rule.whole(results)
    if isinstance(prior, Gamma):
        conflict = checks.prior_count_check(whole.failures, whole.wear, *prior)
    else:
        at_least = 1 - prior.at_most(whole.one_fewer()) if whole.failures else 1
        seen = f"The prior was held against a count of {plural(whole.failures, 'failure')}"
        conflict = checks.conflict_check(seen, prior.at_most(whole), at_least)
    alone, _ = replace(rule, belief=CLASSICAL).judge(results)
    bound = CLASSICAL.bound(tally, 1 - rule.confidence)
    figure = f"By itself the test shows {_level(rule, bound)}."
    shortened = (action, alone) == ("accept", "continue")
    if shortened and tally.estimate <= rule.hazard and rule.hazard >= OWN_SHARE * bound:
        return [
            conflict,
            ok("prior", f"{figure} That is most of the evidence, and the prior supplies the rest."),
        ]
    return [conflict, checks.weak_prior_check(action, alone, figure=figure)]


def later_check(rule: Rule, action: str, used: Tally, whole: Tally) -> Check | None:
    """`used` is what the rule had seen when it stopped."""
    if action == "continue" or (whole.failures == used.failures and NEARLY * whole.wear <= used.wear):
        return None
    against = whole.estimate > rule.hazard if action == "accept" else rule.shows(whole)
    seen = f"With all that came after the test's end, the results point to {_level(rule, whole.estimate)}"
    if not against:
        return ok("later", f"{seen}, which does not contradict the decision.")
    side = (
        "short of the requirement. Find why those units failed"
        if action == "accept"
        else "which meets the requirement. Agree a new test"
    )
    return doubt("later", f"{seen}, {side} before you act on the decision.")
