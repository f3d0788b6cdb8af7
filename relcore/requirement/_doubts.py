"""Check the decision of a standard test."""

from dataclasses import replace
from typing import Any

import numpy as np

from relcore.common.words import failure_count, plural, timed
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.checks import Check, doubt, ok, unchecked
from relcore.evidence.priors import conflict_check, prior_count_check, weak_prior_check
from relcore.evidence.shape import pattern_checks
from relcore.requirement import _extension
from relcore.requirement._results import Results
from relcore.requirement._rule import Rule
from relcore.requirement._tally import CLASSICAL, Classical, Gamma, Tally

NEARLY = 0.9
"""This share of a wear is as good as all of it."""
SET_SHAPE = "Set shape; or use `notebook: life`, which fits it to this log."
OWN_SHARE = 0.5
"""A prior is meant to shorten a test. With less than this share of the evidence from the test, the prior decides."""


def _unsound_pass(rule: Rule, results: Results) -> Check:
    """Say why the pass may not keep its confidence."""
    failures = results.failures
    size = f"units: {results.units}" if rule.timed else ""
    if failures <= rule.failures:
        return doubt(
            "design",
            "The test is smaller than planned, and its margin is too thin for a size that was not agreed beforehand. "
            "Show that it was agreed, or test further.",
            f"If it was, set {size}.",
        )
    within = failures if rule.mtbf else rule.planned(results).failures
    together = _extension.before_one_too_many(rule, results, together=True)
    unstated = rule.timed and results.on is None and not (rule.sized and results.units == rule.units)
    if unstated and _extension.within_allowance(rule, together):
        return doubt(
            "design",
            f"The pass holds if all {results.units:,} units were on test before the failure that was one too many. The "
            "log does not show that: if some were added because of a failure, the stated confidence does not hold. "
            "Show that they started together, or test further.",
            f"If they did, set {size}.",
        )
    if rule.agreed or rule.sized:
        allows = f"allows {failure_count(rule.failures)}"
        seen_within = results.time[results.failed].any() or results.time.max() <= rule.test_time * 1.001
        if rule.sized and not rule.mtbf and within > rule.failures and seen_within:
            opening = f"The planned test failed: it {allows}, and {within:,} came within the planned time."
        elif results.on is not None:
            opening = f"The planned test failed: it {allows}, and one more came before it was complete."
        else:
            opening = (
                f"The plan {allows}, and the results have {failures:,}, with nothing to show that the planned test "
                "had passed by then."
            )
    else:
        opening = f"No plan was stated, so no failure is known to have been allowed, and the results have {failures:,}."
    return doubt(
        "design",
        f"{opening} A test that goes on after a failure until it passes lets far more poor products through than the "
        "stated confidence says, and this margin is too thin to make up for that. Show that the failures were allowed "
        "beforehand, or test further.",
        f"If they were, set failures: {max(within, rule.failures + 1)}.",
        ["failures"],
    )


def _late_rejection(rule: Rule, results: Results) -> Check | Assumption | None:
    """Question the rejection of a test that ran on after its planned end, and is judged on all of its failures."""
    if not (rule.agreed or rule.sized) or results.failures <= rule.failures:
        return None
    if _extension.agreed_test_passed(rule, results):
        return doubt(
            "design",
            "The planned test had passed before the failure that was one too many. The test ran on, and all "
            f"{results.failures:,} failures are counted. Agree with the customer which result stands.",
        )
    if not rule.mtbf or results.on is not None:
        return None
    if results.time[results.failed].any():
        passed = _extension.within_allowance(
            rule, _extension.before_one_too_many(rule, results, together=True)
        )
    else:
        passed = rule.shows(Tally(NEARLY * rule.total(results).wear, rule.failures))
    if not passed:
        return None
    return assumed(
        "design",
        f"The test ran well past the planned time, and all {results.failures:,} failures are taken to count.",
        "reject",
        [Opposite(f"If no more than {rule.failures:,} came within the planned time", "accept")],
        remedy="Check when they came.",
    )


def design_check(rule: Rule, results: Results, action: str) -> Check | Assumption | None:
    """Check that the way in which the test was run leaves the decision its confidence."""
    if rule.overran(results):
        return doubt(
            "design",
            "More units were tested than the sequential plan can take, so they are judged as one fixed test. "
            "Give the results in order, to see where the plan stopped.",
        )
    if rule.boundaries:
        return ok("design", "The results are within the sequential plan.")
    rule, results = rule.stopping_at_failure(results)
    if action == "reject":
        return _late_rejection(rule, results) or ok(
            "design", "The decision does not depend on how the test was run."
        )
    if action == "continue":
        return ok("design", "No more units have failed than are allowed.")
    if _extension.agreed_test_passed(rule, results):
        if results.failures <= rule.failures:
            return ok("design", "Enough testing was done, and no more units failed than are allowed.")
        return ok("design", "Enough testing had been done before more units failed than are allowed.")
    if _extension.wide_margin(rule, results):
        return ok(
            "design",
            "The margin is so wide that the confidence holds, even if the test was extended after a failure.",
        )
    return _unsound_pass(rule, results)


def untimed_check(time: Any) -> Check | None:
    """Doubt a log that is judged as one-shot trials, if its times differ."""
    if not np.size(time) or np.ptp(time) == 0:
        return None
    return doubt(
        "design",
        f"The log has times, from {timed(np.min(time))} to {timed(np.max(time))}, but the requirement names no time, "
        "so each unit counts as one trial however long it ran. State how long a unit must last.",
        "Set mission_time.",
        ["mission_time"],
    )


def needs_no_shape(rule: Rule, results: Results, action: str) -> bool:
    """Tell whether enough units ran the whole mission that the answer holds whatever they did at other ages."""
    if not rule.timed or rule.mtbf or rule.boundaries:
        return False
    outlived = Tally(*rule.outlived(results), 1)
    if action == "accept" and rule.required:
        return rule.passes(outlived) and rule.judge(results)[1].estimate >= NEARLY * outlived.estimate
    return outlived.wear + outlived.failures == results.units and results.time.max() <= rule.mission * 1.001


def shape_checks(rule: Rule, results: Results, action: str, log: Any) -> list[Check]:
    """Check that the failures fit the assumed life, where the answer needs one. `log` is None for counts."""
    if not rule.timed:
        return []
    if needs_no_shape(rule, results, action):
        return [
            unchecked("shape", "The answer needs no pattern of failures: enough units ran the required life.")
        ]
    if log is None:
        return [unchecked("shape", "Counts cannot show whether units wear out as assumed.")]
    if rule.mtbf:
        advice = "To allow for it, use `notebook: life`, which fits a life to this log."
        return pattern_checks(log, rule.shape, advice=advice)
    return pattern_checks(log, rule.shape, advice=SET_SHAPE, keys=["shape"])


def prior_checks(rule: Rule, results: Results, action: str, tally: Tally) -> list[Check]:
    prior = rule.belief
    if isinstance(prior, Classical):
        return []
    whole = rule.whole(results)
    alone, _ = replace(rule, belief=CLASSICAL).judge(results)
    passes = action == alone == "accept"
    if isinstance(prior, Gamma):
        conflict = prior_count_check(whole.failures, whole.wear, *prior, passes_anyway=passes)
    else:
        at_least = 1 - prior.at_most(whole.one_fewer()) if whole.failures else 1
        seen = f"The prior was held against a count of {plural(whole.failures, 'failure')}"
        conflict = conflict_check(seen, prior.at_most(whole), at_least, passes_anyway=passes)
    bound = CLASSICAL.bound(tally, 1 - rule.confidence)
    figure = f"By itself the test shows {rule.in_words(bound)}."
    shortened = (action, alone) == ("accept", "continue")
    if shortened and tally.estimate <= rule.hazard and rule.hazard >= OWN_SHARE * bound:
        text = "The test gives at least half of the evidence needed, and the prior supplies the rest."
        return [conflict, ok("prior", text, figure)]
    return [conflict, weak_prior_check(action, alone, advice=figure)]


def later_check(rule: Rule, action: str, used: Tally, whole: Tally) -> Check | None:
    """Check the decision against the `whole` results. `used` is what the rule had seen when it stopped."""
    if action == "continue" or (whole.failures == used.failures and NEARLY * whole.wear <= used.wear):
        return None
    against = whole.estimate > rule.hazard if action == "accept" else rule.shows(whole)
    seen = f"With all that came after the test's end, the results point to {rule.in_words(whole.estimate)}"
    if not against:
        return ok("later", f"{seen}, which does not contradict the decision.")
    side = (
        "short of the requirement. Find why those units failed"
        if action == "accept"
        else "which meets the requirement. Agree a new test"
    )
    return doubt("later", f"{seen}, {side} before you act on the decision.")
