"""A plan of a censored life test has an exact risk and operating characteristic, and decides on a log."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relcore.acceptance import _doubts
from relcore.acceptance._decision import (
    ROUNDING,
    Decision,
    check_end,
    checked_log,
    early_removals,
    on_test,
    overrun,
)
from relcore.acceptance._lot import HUGE
from relcore.acceptance._plan import MAX_LOGGED_UNITS, Examined, Outcome, Plan
from relcore.acceptance._prior import Gamma
from relcore.acceptance.censored._model import CensoredLot, accepted, spent
from relcore.acceptance.limits import MAX_UNITS
from relcore.common.arguments import Floats, count, number, numbers, refuse, settle, unwrap
from relcore.common.words import plural, show
from relcore.evidence.checks import Check, doubt
from relcore.evidence.lives import Lives
from relcore.evidence.priors import prior_count_check
from relcore.evidence.shape import shape_check

CERTAIN = 1e15
"""A gamma distribution of this shape is a known rate, to rounding."""


def check_times(end: Any, spread: Any, failures: Any, shape: float) -> tuple[Any, Any]:
    """Check `end` and `spread`, and return them as floats. Either may be None."""
    longest = HUGE ** (1 / max(shape, 1))
    end = None if end is None else number("end", end, at_least=0, at_most=longest)
    spread = None if spread is None else number("spread", spread, at_least=0, at_most=longest)
    if spread and end is not None and spread > end:
        refuse("spread (ε)", spread, f"at most end (t), which is {end:g}")
    if spread and failures is not None:
        refuse("spread", spread, "0 in a test that stops at a set number of failures")
    return end, spread


@dataclass(frozen=True, kw_only=True)
class CensoredPlan(Plan):
    """`CensoredTest.evaluate` and `optimize` make this plan. Its figures are computed on first use.

    Attributes
    ----------
    test : CensoredTest
    units, end, spread, failures
        As `CensoredTest.evaluate` takes them.
    capped : bool
        Whether the search that chose this plan could not rule out one above its ``max_units``.
    cut_short : bool
        Whether that search reached its limit of work. The plan is then the best that it had found.

    Notes
    -----
    As in the paper, time is paid for until the last censoring time, even if all units have failed by
    then. A test that stops at a set failure pays until it stops.
    """

    _largest = MAX_UNITS

    test: CensoredLot = field(repr=False)
    spread: float = 0.0
    failures: int | None = None

    def __post_init__(self) -> None:
        units = count("units", self.units, at_most=MAX_LOGGED_UNITS)
        end, spread = check_times(
            number("end", self.end), number("spread", self.spread), self.failures, self.test.shape
        )
        settle(self, units=units, end=end, spread=spread)
        if self.failures is not None:
            settle(self, failures=count("failures", self.failures, at_least=1, at_most=units))

    def acceptance_probability(self, mean_life: ArrayLike) -> Any:
        """Compute the chance of accepting a lot whose units have this true mean life, in use."""
        lives = numbers("mean_life", mean_life, above=0) / self.test.acceleration
        count("units", self.units, at_most=MAX_UNITS)
        if not self._informative:
            return unwrap(np.full(lives.shape, float(self.test._bayes.presumed_good)))
        scale = lives.ravel() / special.gamma(1 + 1 / self.test.shape)
        # Beyond these ratios of life to test time the answer no longer changes.
        ratio = 1e20 ** (1 / self.test.shape)
        scale = np.clip(scale / self.end, 1 / ratio, ratio) * self.end
        plan = self.test, self.units, self.end, self.spread, self.failures
        chances = [accepted(*plan, (CERTAIN, rate))[0] for rate in CERTAIN * scale**self.test.shape]
        return unwrap(np.clip(chances, 0, 1).reshape(lives.shape))

    def _examined(self, data: Any) -> Examined:
        lives, due = checked_log(data, self.units), self.end - self.spread
        if self.failures and lives.failed.sum() >= self.failures:
            due, found = (
                float(np.sort(on_test(lives.at(x))[lives.failed])[self.failures - 1]) for x in (0, 1)
            )
            late = int(np.sum(on_test(lives) > found * (1 + ROUNDING)))
            if late and found <= self.end:
                problem = (
                    f"the plan stops at failure {self.failures}, which came at {show(found, 6)}, but the log has "
                    f"{plural(late, 'unit')} on test after that"
                )
                raise overrun(problem, lives, found, self._judged)
        if self.units:
            check_end(lives, self.end, self._judged)
        return Examined(data, lives, early_removals(lives, due), [*self._checks(lives)], due)

    def _exposure(self, lives: Lives) -> float:
        power = self.test.shape
        number("time", lives.latest.max(initial=0), at_most=HUGE ** (1 / max(power, 1)))
        return float(np.sum(lives.time**power - lives.entry**power))

    def _judged(self, lives: Lives, prior: Gamma | None = None) -> Decision:
        prior = prior or self.test._bayes.prior
        failures, total = int(lives.failed.sum()), self._exposure(lives)
        shape, rate = prior.shape + failures, prior.rate + total
        return Decision(
            accept_loss=float(self.test._bayes.accept_loss(shape, rate)),
            reject_loss=self.test.rejection_cost,
            posterior=Gamma(shape=shape, rate=rate * self.test._speed),
            failures=failures,
            total_time=total,
        )

    def _checks(self, lives: Lives) -> list[Check]:
        prior, failures = self.test._bayes.prior, int(lives.failed.sum())
        checks = [
            shape_check(lives, self.test.shape, advice="To assume another life, set shape.", keys=["shape"]),
            prior_count_check(
                failures,
                self._exposure(lives),
                prior.shape,
                prior.rate,
                advice=_doubts.PRIOR_KEYS,
                passes_anyway=self._passes_anyway(lives),
            ),
        ]
        if self.units and self.test.shape != 1 and (used := int(np.count_nonzero(lives.entry))):
            text = (
                f"{plural(used, 'unit')} entered the test already aged. The decision allows for that, but the "
                "plan's costs and chances are those of new units, so they do not describe this test."
            )
            checks.append(doubt("design", text))
        return checks

    def _accepts(self, failures: int, late: bool) -> bool:
        survivors = 0 if failures == self.failures else self.units - failures
        units, time = (self.units, self.end) if late else (survivors, self.end - self.spread)
        return bool(self.test._bayes.required_time(failures) <= units * time**self.test.shape)

    def _lopsided(self) -> Check | None:
        if not self.units:
            return None
        test, most = self.test, self.end**self.test.shape
        # An end that costs nothing, or that a failure usually forestalls, may be long on purpose.
        on_purpose = test.shape == 1 and bool(self.failures or not test.time_cost)
        return _doubts.lopsided(
            test, self.units, 0 if on_purpose else most, self._accepts(0, True), test.shape
        )

    def _accepted(self) -> tuple[float, float]:
        return accepted(self.test, self.units, self.end, self.spread, self.failures)

    def _spent(self) -> tuple[Any, ...]:
        return *spent(self.test, self.units, self.end, self.spread, self.failures), 0.0

    def _run(self, rates: Floats, random: np.random.Generator, shape: float | None = None) -> Outcome:
        size, power = (self.units, rates.size), self.test.shape
        with np.errstate(over="ignore"):
            lives = (random.standard_exponential(size) / rates) ** (1 / (shape or power))
        removal = self.end - self.spread * random.random(size)
        if self.failures:
            removal = np.minimum(removal, np.sort(lives, axis=0)[self.failures - 1])
        failures = np.sum(lives <= removal, axis=0)
        total = np.sum(np.minimum(lives, removal) ** power, axis=0)
        prior = self.test._bayes.prior
        loss = self.test._bayes.accept_loss(prior.shape + failures, prior.rate + total)
        return Outcome(loss <= self.test.rejection_cost, failures, removal.max(axis=0, initial=0))

    @property
    def rule(self) -> str:
        """State the plan in a sentence or two."""
        if not self.units:
            return super().rule
        units, end = plural(self.units, "unit"), show(self.end)
        if self.spread:
            return f"Test {units}, each until a time drawn at random between {show(self.end - self.spread)} and {end}."
        if self.failures:
            return f"Test {units} for {end}, or until failure {self.failures} if sooner."
        return f"Test {units} for {end}."
