"""Decide what a log or a count of results shows, and find what is still needed."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from relcore.common.arguments import Floats, choice
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import Summary, percent, show
from relcore.evidence.assumptions import Assumption, altered, qualify
from relcore.evidence.checks import Check, with_doubts
from relcore.evidence.clocks import has_ages
from relcore.evidence.records import time_and_failed
from relcore.requirement import _doubts
from relcore.requirement._assumptions import Weigher
from relcore.requirement._extension import is_sound
from relcore.requirement._limits import chance
from relcore.requirement._results import MOST_COUNTED, Results, batched, batches, counted, logged
from relcore.requirement._rule import Rule
from relcore.requirement._search import least_time
from relcore.requirement._sequential import Boundaries
from relcore.requirement._tally import Tally


@dataclass(frozen=True, kw_only=True)
class RequirementDecision(Summary):
    """A decision holds a test's results against its plan.

    Attributes
    ----------
    action : "accept", "reject" or "continue"
        "reject" means that more units failed than the plan allows, so that the requirement is not shown.
        That alone does not show that the product is bad.
    units, failures : int
        As tested; for a sequential plan, up to where it stopped.
    demonstrated : float
        The lower bound on the reliability or the MTBF, in use, at the plan's confidence and under its prior.
    estimate : float
        The likeliest reliability or MTBF, with no prior.
    confidence : float
        With which the results show the requirement itself.
    assumptions : tuple of evidence.Assumption
        What it takes to be so, and whether the action depends on that.
    checks : tuple of evidence.Check
    """

    action: str
    units: int
    failures: int
    demonstrated: float
    estimate: float
    confidence: float
    checks: tuple[Check, ...]
    assumptions: tuple[Assumption, ...] = field(default=(), repr=False)
    _rule: Rule = field(repr=False, compare=False)
    _results: Results = field(repr=False, compare=False)
    _tally: Tally = field(repr=False, compare=False)

    def lower(self, confidence: float) -> float:
        """Compute what is `demonstrated` at another one-sided confidence."""
        risk = 1 - chance("confidence", confidence)
        return self._rule.level(self._rule.belief.bound(self._tally, risk))

    def _passes_soundly(self, results: Results) -> bool:
        """Tell whether those results, which extend this test, would pass with the stated confidence."""
        rule = self._rule
        if rule.boundaries and self.action == "continue" and not rule.overran(self._results):
            return rule.boundaries.action(*rule.counts(results)) == "accept"
        if rule.boundaries:
            # Once a sequential test has rejected, only a fixed one can follow.
            rule = replace(rule, boundaries=None, failures=0, sized=False)
        return rule.judge(results)[0] == "accept" and is_sound(rule, results)

    @property
    def _done(self) -> bool:
        if self.action != "accept":
            return False
        return bool(self._rule.boundaries) or is_sound(*self._rule.stopping_at_failure(self._results))

    @cached_property
    def more_units(self) -> int | None:
        """So many new units must each get through the plan's test time with no failure. It is None if none would do.

        After a failure too many, that is enough for a pass by a wide margin, which keeps the confidence.
        """
        if self._done:
            return 0
        results, time = self._results, self._rule.test_time
        return least(lambda more: self._passes_soundly(results.with_units(more, time)), 0, MOST_COUNTED)

    @cached_property
    def more_time(self) -> float | None:
        """Instead of adding units, run each survivor this much longer. It is None if no time would do."""
        if not self._rule.timed:
            return None
        if self._done:
            return 0.0
        return least_time(lambda more: self._passes_soundly(self._results.with_time(more)))

    def _summary(self) -> tuple[str, dict[str, object]]:
        name, words = ("MTBF", show) if self._rule.mtbf else ("Reliability", lambda x: percent(x, 3))
        rows: dict[str, object] = {
            "Units": self.units,
            "Failures": self.failures,
            f"{name} shown, with {percent(self._rule.confidence)} confidence": words(self.demonstrated),
            "Confidence in the requirement": percent(self.confidence),
        }
        if not self._done:
            needs = {"More units needed": self.more_units, "Or more time on each survivor": self.more_time}
            rows |= {key: value for key, value in needs.items() if value is not None}
        return with_doubts(f"Decision: {self.action}", rows, self.checks)


def _from_counts(
    rule: Rule, units: int | None, failures: int | None, time: float | None, replaced: bool | None
) -> Results:
    if rule.mtbf and time is not None and units is None:
        units = 1
    if units is None or failures is None or (rule.mtbf and time is None):
        needs = (
            "failures and time, and units if several each ran that long"
            if rule.mtbf
            else "units and failures"
        )
        raise InputError(f"decide needs a log, or the counts: {needs}")
    if time is not None and not rule.timed:
        raise InputError("time is given, but the plan is for one-shot trials: it has no mission_time")
    # One unit's time is the test's total, whatever became of the unit.
    ran_on = bool(rule.mtbf) and (replaced is not False or units == 1)
    return counted(units, failures, rule.test_time if time is None else time, replaced=ran_on)


def _stop(edges: Boundaries, passes: Floats, failures: Floats) -> tuple[int, set[str]]:
    """Count the batches that a sequential test took, and give its actions if their failures had come first or last."""
    before, possible = (0.0, 0), set()
    for taken, now in enumerate(zip(passes.cumsum().tolist(), map(int, failures.cumsum()), strict=True), 1):
        if now[0] > before[0] and now[1] > before[1]:
            possible |= {edges.action(before[0], now[1]), edges.action(now[0], before[1])}
        if edges.action(*now) != "continue":
            return taken, possible
        before = now
    return passes.size, possible


def _timed(rule: Rule, data: Any) -> Results:
    if not (has_ages(data) or rule.mtbf or (rule.shape_known and rule.shape == 1)):
        raise InputError(
            "a reliability at a time needs each unit's age, but this log counts failures on a clock. "
            "Give mtbf instead; or shape: 1, if the failure rate is known to be constant"
        )
    return logged(data)


def at_face_value(rule: Rule, results: Results) -> RequirementDecision:
    """Make the decision, with no checks."""
    action, tally = rule.judge(results)
    # The failure at which a test was set to stop is left out of its bound, but it was seen.
    stopping = results.failures - rule.stopping_at_failure(results)[1].failures
    seen = tally._replace(failures=tally.failures + stopping)
    return RequirementDecision(
        action=action,
        units=results.units,
        failures=seen.failures,
        demonstrated=rule.level(rule.belief.bound(tally, 1 - rule.confidence)),
        estimate=rule.level(seen.estimate),
        confidence=1 - rule.belief.risk(tally, rule.hazard),
        checks=(),
        _rule=rule,
        _results=results,
        _tally=tally,
    )


def decide(
    rule: Rule,
    data: Any = None,
    *,
    units: int | None = None,
    failures: int | None = None,
    time: float | None = None,
    replaced: bool | None = None,
    ended_at_failure: bool | None = None,
) -> RequirementDecision:
    told = {"replaced": replaced, "ended_at_failure": ended_at_failure}
    told = {key: value for key, value in told.items() if value is not None}
    for key, value in told.items():
        choice(key, value, (True, False))
    log, untimed, possible, batchwise = None, None, None, False
    if data is None:
        results = everything = _from_counts(rule, units, failures, time, replaced)
    elif (units, failures, time) != (None, None, None):
        raise InputError("give decide a log, or units, failures and time; not both")
    elif batchwise := hasattr(data, "trials") and hasattr(data, "successes"):
        if rule.mtbf:
            raise InputError("an MTBF needs a log with times; this one has only trials and successes")
        passes, failed = batches(data)
        taken, possible = _stop(rule.boundaries, passes, failed) if rule.boundaries else (passes.size, None)
        results = batched(passes[:taken], failed[:taken], rule.test_time)
        everything = batched(passes, failed, rule.test_time)
    elif rule.timed:
        log = data = altered(data, checks=getattr(data, "checks", ()), **told) if told else data
        results = everything = _timed(rule, data)
    else:
        times, flags = time_and_failed(data)
        results = everything = counted(times.size, int(flags.sum()), 1, replaced=False)
        untimed = _doubts.untimed_check(times)
    if log is None and (ended_at_failure or getattr(data, "ended_at_failure", None)):
        if not results.failures:
            raise InputError("ended_at_failure is true, but there is no failure")
        results = results._replace(ended_at_failure=True)
    if rule.boundaries and possible is None and not rule.overran(results):
        possible = _stop(rule.boundaries, *map(np.atleast_1d, rule.counts(results)))[1]

    decision, weigher = at_face_value(rule, results), Weigher(rule, results)
    action, tally = decision.action, decision._tally
    own: list[Check | Assumption | None] = [untimed, weigher.constant_rate(log)]
    own += _doubts.shape_checks(rule, results, action, log)
    if log is not None:
        own += [weigher.set_end(log), weigher.one_unit_at_a_time(log)]
    if data is None and rule.timed and results.failures and results.count[0] < results.units:
        own.append(weigher.no_time_for_failures())
    if data is None and rule.mtbf and replaced is None and results.failures and results.units > 1:
        idle = results._replace(count=np.array([max(results.units - results.failures, 0), results.failures]))
        own.append(weigher.replacements(idle))
    if batchwise and rule.timed:
        own.append(weigher.full_runs())
    if possible:
        own.append(weigher.order(possible))
    if rule.required:
        own.append(_doubts.design_check(rule, results, action))
        own += _doubts.prior_checks(rule, results, action, tally)
        if not (results.ended_at_failure or _doubts.needs_no_shape(rule, results, action)):
            own.append(_doubts.later_check(rule, action, tally, rule.whole(everything)))

    def on_other_log(other: Any) -> str:
        return weigher.again(logged(other)) if rule.timed else weigher.verdict

    return replace(decision, **qualify(data, weigher.verdict, on_other_log, *own, wording=weigher.wording))
