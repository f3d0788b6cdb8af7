"""Weigh what the decision of a standard test assumes where nobody has said, by deciding again under each opposite."""

from dataclasses import replace
from typing import Any

import numpy as np

from relcore.common.words import percent, show
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.lives import ends_with_failure
from relcore.evidence.shape import ENOUGH, EXTREME_SHAPES, allowed_shapes
from relcore.requirement._doubts import SET_SHAPE
from relcore.requirement._results import Results, counted
from relcore.requirement._rule import Rule
from relcore.requirement._tally import Classical, Tally

OVERRUN = 1.1
"""A pass stands under another shape if its risk is then at most this many times the risk allowed."""
MANY = 10
"""A clock's time is shared among at least so many units, to see whether a pass needs it to be one unit's."""
CLOSE = 0.1
"""With no requirement, a bound stands if an opposite raises its hazard by less than this share."""


def if_shape(shape: float) -> str:
    """Word the opposite of a constant failure rate."""
    return f"If units {'wear out' if shape > 1 else 'have early defects'}, with a Weibull shape of {show(shape, 3)}"


class Weigher:
    """A weigher decides again on other results or under another rule. With no requirement, the bound is the verdict."""

    def __init__(self, rule: Rule, results: Results) -> None:
        self.rule, self.results = rule, results
        self.wording = "the decision is “{}”" if rule.required else "the results show only {}"
        self.verdict = self.again(results)

    def again(self, results: Results, rule: Rule | None = None) -> str:
        if self.rule.required:
            return (rule or self.rule).verdict(results)
        return self._if_lower((rule or self.rule).bound(results))

    def _if_lower(self, hazard: float) -> str:
        return self.rule.in_words(hazard) if hazard > (1 + CLOSE) * self.rule.bound(self.results) else ""

    def _assumed(
        self, name: str, text: str, opposites: list[Opposite], remedy: str = "", advice: str = "", *keys: str
    ) -> Assumption:
        return assumed(
            name, text, self.verdict, opposites, remedy=remedy, advice=advice, keys=keys, wording=self.wording
        )

    def _at_other_shapes(self, log: Any) -> list[Opposite]:
        """Decide again at the extreme shapes, or at the nearest to them that the log allows."""
        rule, allowed = self.rule, None if log is None else allowed_shapes(log)
        if rule.required and self.verdict == "accept":
            rule = replace(rule, confidence=1 - OVERRUN * (1 - rule.confidence))
        shapes = np.clip(EXTREME_SHAPES, *allowed).tolist() if allowed else EXTREME_SHAPES
        return [
            Opposite(if_shape(shape), self.again(self.results, replace(rule, shape=shape)))
            for shape in shapes
        ]

    def _with_no_shape(self) -> list[Opposite]:
        """A life need not be Weibull at all, so runs at other ages cannot make up for what happened in the mission."""
        rule, results, found = self.rule, self.results, []
        passes, failures = rule.outlived(results)
        if failures and passes + failures == results.units:
            counts = Tally(passes, failures, 1)
            condition = (
                f"Counting only that {failures:,} of {results.units:,} failed within the required life"
            )
            if not rule.required:
                found.append(
                    Opposite(condition, self._if_lower(rule.belief.bound(counts, 1 - rule.confidence)))
                )
            elif counts.estimate > rule.hazard and self.verdict == "accept":
                found.append(Opposite(condition, "reject" if failures > rule.failures else "continue"))
        if results.entry.any():
            new = results._replace(count=results.count * ((results.entry == 0) | results.failed))
            found.append(Opposite("If units that entered late say nothing of younger ones", self.again(new)))
        return found

    def constant_rate(self, log: Any) -> Assumption | None:
        """Weigh a constant failure rate that nobody has stated. `log` is None for counts."""
        rule, results = self.rule, self.results
        if rule.shape_known or not rule.timed or rule.mtbf:
            return None
        tally, outlived = rule.judge(results)[1], Tally(*rule.outlived(results), 1)
        if np.allclose(tally, outlived, rtol=1e-9):
            return None
        text = "The failure rate is taken to be constant, which nobody has stated."
        if rule.required and self.verdict == "accept" and rule.passes(outlived):
            return self._assumed(
                "shape", f"{text} The pass does not need that, but the figure shown does.", []
            )
        if (ages := results.time[results.running] / rule.mission).size:
            low, high = (percent(x, 0) for x in (ages.min(), ages.max()))
            span = low if low == high else f"{low} to {high}"
            text += f" Units that did not fail reached {span} of the required life."
        can_fit = log is not None and results.failures >= ENOUGH
        otherwise = "fit a life to these failures" if can_fit else "run more new units to the required life"
        return self._assumed(
            "shape",
            text,
            [*self._at_other_shapes(log), *self._with_no_shape()],
            f"State the Weibull shape and where it comes from, or {otherwise}.",
            SET_SHAPE if can_fit else "Set shape.",
            "shape",
        )

    def one_unit_at_a_time(self, log: Any) -> Assumption | None:
        """Weigh the reading of a single clock, which may as well be the total time of many units."""
        rule, results = self.rule, self.results
        if rule.mtbf or (rule.shape_known and rule.shape == 1) or (rule.sized and rule.units == 1):
            return None
        if not hasattr(log, "station") or np.unique(log.station).size > 1:
            return None
        units = max(rule.units, MANY, results.failures + 1)
        pooled = counted(units, results.failures, float(results.on_test.sum()) / units, replaced=False)
        # With no stated shape, pooled time would give the same wear, but would not show that any unit lasted.
        other = rule if rule.shape_known else replace(rule, shape=EXTREME_SHAPES[1])
        return self._assumed(
            "design",
            "The log's one clock is taken to have timed one unit at a time, each of them new.",
            [Opposite(f"If it is the total time of {units:,} units", self.again(pooled, other))],
            "Give each unit's own time.",
            "If there was one unit at a time, set units: 1.",
            "units",
        )

    def no_time_for_failures(self) -> Assumption:
        """Weigh that counted failures give no time. That understates the results, so it can only wrong a rejection."""
        opposites = []
        if self.rule.mtbf and self.verdict == "reject":
            late = self.results._replace(time=np.full(2, self.results.time.max()))
            opposites = [Opposite("If they failed near the end", self.again(late))]
        text = "The failures' ages are not given, so failed units count for no time."
        return self._assumed("design", text, opposites, "Give each unit's time.")

    def replacements(self, idle: Results) -> Assumption:
        """Weigh replacement, for counts toward an MTBF. `idle` has the results if the failed units gave no time."""
        return self._assumed(
            "design",
            "Failed units are taken to have been replaced or repaired at once, so that they lost no time.",
            [Opposite("If they failed early and were not replaced", self.again(idle))],
            "Say whether they were, or give each unit's time.",
            "Set replaced: true or false.",
            "replaced",
        )

    def set_end(self, log: Any) -> Assumption | None:
        if getattr(log, "ended_at_failure", None) is not None or not ends_with_failure(log):
            return None
        # Units that all failed were not stopped by anyone, and a prior's answer does not depend on why a test ended.
        rule = self.rule
        if not (rule.mtbf and isinstance(rule.belief, Classical)):
            return None
        stopped = self.results._replace(ended_at_failure=True)
        return self._assumed(
            "design",
            "The log ends with a failure, but the test is taken to have ended at a set time.",
            [Opposite("If it was set beforehand to stop at that failure", self.again(stopped))],
            "Say how the test was to end.",
            "Set ended_at_failure: true or false.",
            "ended_at_failure",
        )

    def full_runs(self) -> Assumption:
        """Weigh the time that batches of trials are taken to have run, where the requirement has a time."""
        halved = self.results._replace(time=self.results.time / 2)
        return self._assumed(
            "design",
            "The log has no times, so each unit is taken to have run for the planned time.",
            [Opposite("If they ran half of it", self.again(halved))],
            "Give the time that they ran.",
        )

    def order(self, possible: set[str]) -> Assumption:
        """Weigh a sequential test's unknown order of results. In some order it stops with each `possible` action."""
        return self._assumed(
            "design",
            "The order of the failures is not known, so the sequential test is taken not to have stopped earlier.",
            [Opposite("In another order", action) for action in sorted(possible - {"continue"})],
            "Give the results in order, to see where the plan stopped.",
        )
