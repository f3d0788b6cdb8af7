"""This plan stops a lot's test as soon as more testing is not worth its cost."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.acceptance import _doubts
from relcore.acceptance._counts import log_evidence
from relcore.acceptance._decision import (
    ROUNDING,
    Decision,
    checked_log,
    early_removals,
    on_test,
    totals_at_failures,
)
from relcore.acceptance._plan import Examined, Outcome
from relcore.acceptance._prior import Gamma
from relcore.acceptance.censored import _stopping
from relcore.acceptance.censored._model import CensoredLot
from relcore.acceptance.censored._plan import CensoredPlan
from relcore.acceptance.limits import MAX_EARLY_UNITS
from relcore.common.arguments import Floats, numbers, unwrap
from relcore.common.words import plural, rounded, show, timed
from relcore.evidence.checks import Check, doubt, ok
from relcore.evidence.lives import Lives


@dataclass(frozen=True, kw_only=True)
class StopEarlyPlan(CensoredPlan):
    """`CensoredTest.stop_early` makes this plan. All units start together, and failed ones are not replaced.

    Attributes
    ----------
    test : CensoredTest
    units : int
    end : float
        The longest that the test can last, by the clock: if every failure comes just too late to reject.
    accept_times, reject_times : array
        For 0, 1, 2... failures: accept as soon as the total time on test reaches the first, and reject if that
        failure comes before the second. One failure more than they list rejects at any time.
    capped : bool
        Whether a test of more than ``max_units`` may be better.

    Notes
    -----
    `decide` takes a running test too, and may say "continue". The whole log counts. If the rule had already stopped
    with another decision, the check ``later`` says so.
    """

    _largest = MAX_EARLY_UNITS

    _limits: _stopping.Rule = field(repr=False, compare=False)

    @property
    def accept_times(self) -> Floats:
        return self._limits.accept[: self._rows].copy()

    @property
    def reject_times(self) -> Floats:
        return self._limits.reject[: self._rows].copy()

    def acceptance_probability(self, mean_life: ArrayLike) -> Any:
        """Compute the chance of accepting a lot whose units have this true mean life, in use."""
        lives = numbers("mean_life", mean_life, above=0)
        if not self._informative:
            return unwrap(np.full(lives.shape, float(self.test._bayes.presumed_good)))
        # A lot is accepted only on reaching a limit, so the prior's chance of each needs only reweighting by the
        # likelihood there: λ^m exp(−λ z), over its prior mean.
        prior, m, z = self.test._bayes.prior, np.arange(self._rows), self.accept_times
        log_rate = np.minimum(math.log(self.test.acceleration) - np.log(lives)[..., None], 300)
        mean = log_evidence(prior.shape, prior.rate, m, z)
        with np.errstate(divide="ignore"):
            logs = np.log(self._course.accepted) + m * log_rate - np.exp(log_rate) * z - mean
        return unwrap(np.clip(np.exp(np.minimum(logs, 0)).sum(axis=-1), 0, 1))

    def _examined(self, data: Any) -> Examined:
        lives = checked_log(data, self.units)
        now = float(on_test(lives).max(initial=0)) if self.units else 0.0
        cautions = early_removals(lives, now, "the log's end at")
        return Examined(data, lives, cautions, [*self._checks(lives), self._later(lives)], now)

    @property
    def _informative(self) -> bool:
        return self.end > 0

    @property
    def _rows(self) -> int:
        return _stopping.last_count(self._limits) + 1 if self._informative else 0

    @cached_property
    def _course(self) -> _stopping.Course:
        return _stopping.course(self.test._bayes, self._limits)

    def _judged(self, lives: Lives, prior: Gamma | None = None) -> Decision:
        decision = super()._judged(lives, prior)
        m, total = decision.failures, decision.total_time
        if prior or m >= self.units or not self._limits.reject[m] <= total < self._limits.accept[m]:
            return decision
        return replace(decision, remaining=float(self._limits.accept[m] - total) / (self.units - m))

    def _first_stop(self, totals: Floats) -> tuple[Any, Any]:
        """Each column has the total times at failures 1 to n. Say whether the rule accepts, and at which count."""
        zero = np.zeros((1, totals.shape[1]))
        rejected = np.vstack([zero, totals]) < self._limits.reject[:, None]
        reached = np.vstack([totals, zero + np.inf]) >= self._limits.accept[:, None]
        failures = np.argmax(rejected | reached, axis=0)
        return ~rejected[failures, np.arange(failures.size)], failures

    def _later(self, lives: Lives) -> Check | None:
        if not self._informative:
            return None
        decision, totals = self._judged(lives), np.full(self.units, np.inf)
        totals[: decision.failures] = totals_at_failures(lives)
        accepted, failures = (x.item() for x in self._first_stop(totals[:, None]))
        total = self._limits.accept[failures] if accepted else totals[failures - 1]
        if failures == decision.failures and decision.total_time <= total * (1 + ROUNDING):
            return None
        action = "accept" if accepted else "reject"
        said = (
            f"The rule said “{action}” at a total time of {timed(total)}, with {plural(failures, 'failure')}"
        )
        if action == decision.action:
            return ok("later", f"{said}. The test ran on, and the whole log says the same.")
        return doubt(
            "later",
            f"{said}. The test ran on, and the whole log says “{decision.action}”. This answer uses the whole log: "
            "review anything that was done on the earlier one.",
        )

    def _lopsided(self) -> Check | None:
        if self._informative or not self.units:
            return None
        good = self.test._bayes.presumed_good
        return doubt(
            "design",
            f"This rule {'accepts' if good else 'rejects'} every lot at once: with {plural(self.units, 'unit')}, no "
            "time on test repays its cost. Check the prior and the costs, or test more units.",
            _doubts.PRIOR_KEYS,
        )

    def _accepted(self) -> tuple[float, float]:
        lot, chances = self.test._bayes, self._course.accepted
        losses = lot.accept_loss(lot.prior.shape + np.arange(self._rows), lot.prior.rate + self.accept_times)
        return float(chances.sum()), float(chances @ losses)

    def _spent(self) -> tuple[Any, ...]:
        return (self._course.failures, self._course.duration, 0.0) if self._informative else (0.0, 0.0, 0.0)

    def _run(self, rates: Floats, random: np.random.Generator, shape: float | None = None) -> Outcome:
        if not self._informative:
            return Outcome(np.full(rates.size, self.test._bayes.presumed_good), 0, 0.0)
        with np.errstate(over="ignore"):
            lives = (random.standard_exponential((self.units, rates.size)) / rates) ** (1 / (shape or 1))
        # No test outlasts its last limit, and an infinite life would spoil the sums.
        lives = np.sort(np.minimum(lives, 2 * self._limits.accept[-1]), axis=0)
        totals = np.cumsum(lives, axis=0) + lives * np.arange(self.units - 1, -1, -1)[:, None]
        accepted, failures = self._first_stop(totals)
        clock, total = (
            np.where(failures, x[failures - 1, np.arange(rates.size)], 0) for x in (lives, totals)
        )
        wait = np.maximum(self._limits.accept[failures] - total, 0) / np.maximum(self.units - failures, 1)
        return Outcome(accepted, failures, clock + accepted * wait)

    @property
    def rule(self) -> str:
        """State the plan in a sentence or two."""
        if not self._informative:
            return super(CensoredPlan, self).rule
        return (
            f"Test {plural(self.units, 'unit')} until more testing is not worth its cost: "
            f"for {show(rounded(self._limits.accept[0] / self.units))} if none fails."
        )

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading, rows = super()._summary()
        return heading, rows | {"Longest duration": self.end}


def stop_early_plan(lot: CensoredLot, units: int, capped: bool = False) -> StopEarlyPlan:
    rule, longest = _stopping.best_rule(lot._bayes, lot.time_cost, units), 0.0
    if rule.reject[0] == 0 < rule.accept[0]:
        last = min(_stopping.last_count(rule), units - 1)
        steps = np.diff([*rule.reject[: last + 1], rule.accept[last]])
        longest = float(steps @ (1 / (units - np.arange(last + 1))))
    return StopEarlyPlan(test=lot, units=units, end=longest, capped=capped, _limits=rule)
