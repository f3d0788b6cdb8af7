"""What a log or a count of results shows, and what is still needed."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import Summary, percent, show
from relcore.evidence.checks import Check, doubt_rows, qualify
from relcore.evidence.records import time_and_failed
from relcore.requirement import _doubts
from relcore.requirement._limits import chance
from relcore.requirement._results import MOST_COUNTED, Results, batches, counted, logged
from relcore.requirement._rule import Rule
from relcore.requirement._search import least_time
from relcore.requirement._sequential import Boundaries
from relcore.requirement._tally import Tally


@dataclass(frozen=True, kw_only=True)
class RequirementDecision(Summary):
    """A test's results, held against its plan.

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
    checks : tuple of evidence.Check
    """

    action: str
    units: int
    failures: int
    demonstrated: float
    estimate: float
    confidence: float
    checks: tuple[Check, ...]
    _rule: Rule = field(repr=False, compare=False)
    _results: Results = field(repr=False, compare=False)
    _tally: Tally = field(repr=False, compare=False)

    def lower(self, confidence: float) -> float:
        """What is `demonstrated` at another one-sided confidence."""
        risk = 1 - chance("confidence", confidence)
        return self._rule.level(self._rule.belief.bound(self._tally, risk))

    def _accepts(self, results: Results) -> bool:
        # Once a sequential test has rejected, only a fixed one can follow.
        rule = self._rule
        if self.action == "reject":
            rule = replace(rule, boundaries=None, failures=0)
        elif rule.boundaries and not rule.overran(self._results):
            passes, failures = rule.counts(results)
            return rule.boundaries.action(passes, failures) == "accept"
        return rule.judge(results)[0] == "accept"

    @cached_property
    def more_units(self) -> int | None:
        """The new units that must each get through the plan's test time, with no failure; None if none would do."""
        if self.action == "accept":
            return 0
        results, time = self._results, self._rule.test_time
        return least(lambda more: self._accepts(results.with_units(more, time)), 0, MOST_COUNTED)

    @cached_property
    def more_time(self) -> float | None:
        """Or how much longer each unit that has not failed must run; None if no time would do."""
        if not self._rule.timed:
            return None
        if self.action == "accept":
            return 0.0
        return least_time(lambda more: self._accepts(self._results.with_time(more)))

    def _summary(self) -> tuple[str, dict[str, object]]:
        name, words = ("MTBF", show) if self._rule.mtbf else ("Reliability", lambda x: percent(x, 3))
        rows: dict[str, object] = {
            "Units": self.units,
            "Failures": self.failures,
            f"{name} shown, with {percent(self._rule.confidence)} confidence": words(self.demonstrated),
            "Confidence in the requirement": percent(self.confidence),
        }
        if self.action != "accept":
            needs = {"More units needed": self.more_units, "Or more time on each survivor": self.more_time}
            rows |= {key: value for key, value in needs.items() if value is not None}
        return f"Decision: {self.action}", rows | doubt_rows(self.checks)


def _from_counts(rule: Rule, units: int | None, failures: int | None, time: float | None) -> Results:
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
    return counted(units, failures, rule.test_time if time is None else time, replaced=bool(rule.mtbf))


def _stop(edges: Boundaries, passes: Floats, failures: Floats) -> tuple[int, bool]:
    """The batch after which a sequential test stopped, and whether no order within the batches would change that."""
    action, before, possible = "continue", (0.0, 0), set()
    for stop, now in enumerate(zip(passes.tolist(), map(int, failures), strict=True)):
        if now[0] > before[0] and now[1] > before[1]:
            possible |= {edges.action(before[0], now[1]), edges.action(now[0], before[1])}
        if (action := edges.action(*now)) != "continue":
            return stop, possible <= {action, "continue"}
        before = now
    return -1, possible <= {action}


def _from_batches(rule: Rule, data: Any) -> tuple[Results, Results, bool]:
    """The results up to where the rule stopped; all of them; and whether their order is known well enough."""
    if rule.mtbf:
        raise InputError("an MTBF needs a log with times; this one has only trials and successes")
    passes, failures = batches(data)
    stop, ordered = _stop(rule.boundaries, passes, failures) if rule.boundaries else (-1, True)
    used, whole = (
        counted(int(passes[i] + failures[i]), int(failures[i]), rule.test_time, replaced=False)
        for i in (stop, -1)
    )
    return used, whole, ordered


def decide(
    rule: Rule, data: Any, units: int | None, failures: int | None, time: float | None
) -> RequirementDecision:
    log, own, ordered = None, None, False
    if data is None:
        results = everything = _from_counts(rule, units, failures, time)
    elif (units, failures, time) != (None, None, None):
        raise InputError("give decide a log, or units, failures and time; not both")
    elif hasattr(data, "trials") and hasattr(data, "successes"):
        results, everything, ordered = _from_batches(rule, data)
        own = _doubts.batches_check(rule)
    elif rule.timed:
        log = data
        results = everything = logged(data)
    else:
        times, failed = time_and_failed(data)
        results = everything = counted(times.size, int(failed.sum()), 1, replaced=False)
        own = _doubts.untimed_check(times)
    action, tally = rule.judge(results)
    checks = qualify(
        data,
        action,
        lambda other: rule.judge(logged(other))[0] if rule.timed else action,
        own,
        _doubts.design_check(rule, results, action, ordered=ordered),
        _doubts.shape_check(rule, results, action, log),
        *_doubts.prior_checks(rule, results, action, tally),
        _doubts.later_check(rule, action, tally, rule.whole(everything)),
    )
    return RequirementDecision(
        action=action,
        units=results.units,
        failures=tally.failures,
        demonstrated=rule.level(rule.belief.bound(tally, 1 - rule.confidence)),
        estimate=rule.level(tally.estimate),
        confidence=1 - rule.belief.risk(tally, rule.hazard),
        checks=checks,
        _rule=rule,
        _results=results,
        _tally=tally,
    )
