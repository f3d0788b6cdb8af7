"""A plan of an adaptive step-stress test has an exact risk, and decides on a log."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance import _doubts
from relcore.acceptance._decision import Decision, check_end, checked_log, early_removals
from relcore.acceptance._lot import HUGE
from relcore.acceptance._plan import MAX_LOGGED_UNITS, Examined, Outcome, Plan
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import EXACT, accelerations
from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._doubts import column_check, count_check, stages_check
from relcore.acceptance.step_stress._model import StepStressLot, tables
from relcore.acceptance.step_stress._posterior import JointPosterior
from relcore.acceptance.step_stress._spent import spent
from relcore.common.arguments import Floats, Ints, count, number, refuse, settle
from relcore.common.errors import InputError
from relcore.common.words import plural, show
from relcore.evidence.checks import Check
from relcore.evidence.lives import Lives, lives_of


@dataclass(frozen=True, kw_only=True)
class StepStressPlan(Plan):
    """`StepStressTest.evaluate` and `optimize` make this plan. Its figures are computed on first use.

    Attributes
    ----------
    test : StepStressTest
    units, switch, end, threshold
        As `StepStressTest.evaluate` takes them.
    capped : bool
        Whether the search that chose this plan could not rule out one above its ``max_units``.
    cut_short : bool
        Whether that search reached its limit of work. The plan is then the best that it had found.

    Notes
    -----
    `decide` takes the stress to have been raised if the plan says so. A failure at `switch` comes before that.
    """

    _largest = MAX_STRESS_UNITS

    test: StepStressLot = field(repr=False)
    switch: float
    threshold: int

    def __post_init__(self) -> None:
        units = count("units", self.units, at_most=MAX_LOGGED_UNITS)
        threshold = count("threshold", self.threshold)
        switch = number("switch", self.switch, at_least=0)
        end = number("end", self.end, at_least=0, at_most=HUGE)
        if switch > end:
            refuse("switch (t1)", switch, f"at most end (t2), which is {end:g}")
        if threshold > units:
            refuse("threshold (m)", threshold, f"at most units (n), which is {units}")
        settle(self, units=units, switch=switch, end=end, threshold=threshold)

    @property
    def expected_stressed(self) -> float:
        """So many units are expected to be moved to the raised stress."""
        return float(self._outcome.stressed)

    def _examined(self, data: Any) -> Examined:
        if (lives := lives_of(data)).entry.any():
            raise InputError(
                "a step-stress test cannot use late entry: the log does not say when in each unit's life the stress "
                "was raised. If all units started together, give their times since that start, with no entry"
            )
        if hasattr(data, "station") and lives.time.size > len(set(data.station)):
            raise InputError(
                "a step-stress test cannot use a log of stations with replacement: a new unit's age does not say "
                "when the stress was raised"
            )
        lives = checked_log(lives, self.units)
        if self.units:
            check_end(lives, self.end, self._judged)
        posterior = self._posterior(lives, self.test.prior)
        switch = self.switch if posterior.total_time[1] else None
        stresses = data.about("stress") if hasattr(data, "using") and not hasattr(data, "station") else {}
        if stresses:
            data = data.using(*stresses)
        counted = count_check(posterior, passes_anyway=self._passes_anyway(lives))
        checks = [column_check(stresses, lives, switch), stages_check(lives, switch), counted]
        return Examined(data, lives, early_removals(lives, self.end), checks)

    def _posterior(self, lives: Lives, prior: Gamma) -> JointPosterior:
        number("time", lives.latest.max(initial=0), at_most=HUGE)
        d1, d2, w1, w2, _ = (x.item() for x in self._statistics(lives.time[:, None], lives.failed[:, None]))
        return JointPosterior(
            prior=prior,
            max_acceleration=self.test.max_acceleration,
            failures=(d1, d2),
            total_time=(w1, w2),
        )

    def _judged(self, lives: Lives, prior: Gamma | None = None) -> Decision:
        return self._on(self._posterior(lives, prior or self.test.prior))

    def _on(self, posterior: JointPosterior) -> Decision:
        return Decision(
            accept_loss=float(np.dot(self.test.loss, posterior._moments(len(self.test.loss) - 1))),
            reject_loss=self.test.rejection_cost,
            posterior=posterior,
            failures=sum(posterior.failures),
            total_time=sum(posterior.total_time),
        )

    def _accepts(self, failures: int, late: bool) -> bool:
        early = 0 if late or not self.switch else failures
        running = self.units if late else self.units - failures
        counts, times = (failures, 0), (running * self.end, 0.0)
        if early < self.threshold and self.end > self.switch:
            counts = early, failures - early
            times = running * self.switch, running * (self.end - self.switch)
        largest = self.test.max_acceleration
        posterior = JointPosterior(
            prior=self.test.prior, max_acceleration=largest, failures=counts, total_time=times
        )
        return self._on(posterior).action == "accept"

    def _lopsided(self) -> Check | None:
        if not self.units:
            return None
        # The test stops at its last failure, so with free time its end may be long on purpose.
        end = self.end if self.test.time_cost else 0
        return _doubts.lopsided(self.test, self.units, end, self._accepts(0, True))

    def _at_normal_stress(self, lives: Lives) -> Lives:
        posterior = self._posterior(lives, self.test.prior)
        gain = posterior.mean_acceleration() - 1 if posterior.total_time[1] else 0
        time, latest = (t + gain * np.maximum(t - self.switch, 0) for t in (lives.time, lives.latest))
        return lives._replace(time=time, latest=latest)

    def _statistics(self, time: Floats, failed: Any) -> tuple[Any, ...]:
        """Count, for each column of units, the failures and total time at each stress, and the units stressed."""
        early = np.sum(failed & (time <= self.switch), axis=0)
        raised = early < self.threshold
        d2 = raised * (failed.sum(axis=0) - early)
        w2 = raised * np.sum(np.maximum(time - self.switch, 0), axis=0)
        w1 = np.sum(np.where(raised, np.minimum(time, self.switch), time), axis=0)
        return failed.sum(axis=0) - d2, d2, w1, w2, raised * (self.units - early)

    def _run_units(
        self, rates: Floats, factors: Floats, random: np.random.Generator, shape: float = 1.0
    ) -> tuple[Floats, Any]:
        """Simulate each unit's time and whether it failed, with a column for each lot."""
        lives = (random.standard_exponential((self.units, rates.size)) / rates) ** (1 / shape)
        raised = np.sum(lives <= self.switch, axis=0) < self.threshold
        lives = np.where(raised & (lives > self.switch), self.switch + (lives - self.switch) / factors, lives)
        return np.minimum(lives, self.end), lives <= self.end

    def _run(self, rates: Floats, random: np.random.Generator, shape: float | None = None) -> Outcome:
        test = self.test
        time, failed = self._run_units(
            rates, random.uniform(1, test.max_acceleration, rates.size), random, shape or 1
        )
        d1, d2, w1, w2, stressed = self._statistics(time, failed)
        shape, base = test.prior.shape + d1 + d2, test.prior.rate + w1
        accepted = test._bayes.accept_loss(shape, base + w2) <= test.rejection_cost
        # Only where the least and the greatest acceleration disagree is the integral over it needed.
        unsure = ~accepted & (
            test._bayes.accept_loss(shape, base + test.max_acceleration * w2) <= test.rejection_cost
        )
        factors, weights = (x[:, None] for x in accelerations(test.max_acceleration, 2 * np.sqrt(self.units)))
        rate = base[unsure] + factors * w2[unsure]
        weights = special.softmax(
            np.log(weights) + d2[unsure] * np.log(factors) - shape[unsure] * np.log(rate), axis=0
        )
        accepted[unsure] = (
            np.sum(weights * test._bayes.accept_loss(shape[unsure], rate), axis=0) <= test.rejection_cost
        )
        return Outcome(accepted, d1 + d2, time.max(axis=0, initial=0), stressed)

    def _as_grid(self) -> tuple[int, Floats, Floats, Ints]:
        """Give the units, the lengths of the two stages and the threshold, as a grid of one plan."""
        before = self.switch if self.threshold else self.end
        return self.units, np.array([before]), np.array([self.end - before]), np.array([self.threshold])

    def _accepted(self) -> tuple[float, float]:
        chance, loss = _risk.accepted(tables(self.test, self.units), *self._as_grid(), EXACT)
        return chance.item(), loss.item()

    def _spent(self) -> tuple[Any, ...]:
        return tuple(spent(self.test.prior, self.test.max_acceleration, *self._as_grid(), EXACT).ravel())

    def _test_costs(self, outcome: Outcome) -> dict[str, Any]:
        return super()._test_costs(outcome) | {
            "salvage": -self.test.salvage * (self.units - outcome.failures),
            "stress": self.test.stress_cost * outcome.stressed,
        }

    @property
    def rule(self) -> str:
        """State the plan in a sentence or two."""
        if not self.units:
            return super().rule
        units, switch, end = plural(self.units, "unit"), show(self.switch), show(self.end)
        if not self.threshold or not self.switch:
            level = "raised" if self.threshold else "normal"
            return f"Test {units} at {level} stress for {end}, or until all have failed."
        few = "none has" if self.threshold == 1 else f"fewer than {self.threshold:,} have"
        condition = "" if self.threshold == self.units else f" if {few} failed"
        return (
            f"Start {units} at normal stress. At {switch}, raise the stress{condition}. "
            f"Stop at {end}, or when all have failed."
        )
