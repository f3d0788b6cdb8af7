"""Every plan has a risk and its parts, a simulation to check them, and checks on its decision."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from relcore.acceptance import _doubts
from relcore.acceptance._assumptions import constant_rate
from relcore.acceptance._decision import Decision
from relcore.acceptance._lot import Lot
from relcore.acceptance._prior import Gamma
from relcore.common.arguments import Floats, count, number
from relcore.common.errors import InputError
from relcore.common.words import Summary, percent, with_unit
from relcore.evidence.assumptions import qualify
from relcore.evidence.checks import Check
from relcore.evidence.lives import Lives, lives_of
from relcore.evidence.records import LifeData

MAX_LOGGED_UNITS = 10**7


class Examined(NamedTuple):
    """This log fits a plan. With it come its units, its departures from the plan, and that kind of plan's checks.

    `due` is how long each survivor should have run, if all of that time is at one stress.
    """

    data: Any
    lives: Lives
    cautions: tuple[str, ...]
    checks: list[Check | None]
    due: float | None = None


class Outcome(NamedTuple):
    """The fields are means over the prior, or arrays with an entry for each simulated test."""

    accepted: Any
    failures: Any
    duration: Any
    stressed: Any = 0.0
    accept_loss: Any = None


@dataclass(frozen=True, kw_only=True)
class Simulation(Summary):
    """These are means over simulated tests of lots drawn from the prior. `error` is the risk's standard error."""

    risk: float
    error: float
    acceptance: float
    expected_failures: float
    expected_duration: float
    runs: int

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {
            "Risk": self.risk,
            "Standard error": self.error,
            "Chance of acceptance": percent(self.acceptance),
        }
        return f"{self.runs:,} simulated tests", {**rows, "Expected failures": self.expected_failures}


@dataclass(frozen=True, kw_only=True)
class Plan(Summary):
    _largest: ClassVar[int]

    test: Lot = field(repr=False)
    units: int
    end: float
    capped: bool = field(default=False, compare=False, repr=False)
    cut_short: bool = field(default=False, compare=False, repr=False)

    def _accepted(self) -> tuple[float, float]:
        """Compute the chance of acceptance, and the mean of h(λ) times its indicator."""
        raise NotImplementedError

    def _spent(self) -> tuple[Any, ...]:
        """Compute the expected failures, duration and units stressed."""
        raise NotImplementedError

    def _run(self, rates: Floats, random: np.random.Generator, shape: float | None = None) -> Outcome:
        """Test a lot at each of `rates`, unit by unit. `shape` is the true one, if that is not as assumed."""
        raise NotImplementedError

    def _judged(self, lives: Lives, prior: Gamma | None = None) -> Decision:
        """Decide with no checks. `prior` stands in for the lot's, and is of the failure rate on test."""
        raise NotImplementedError

    def _passes_anyway(self, lives: Lives) -> bool:
        """Tell whether the lot is accepted, and would be under a weak prior too."""
        weak = self.test._weak_prior
        if weak is None or self._judged(lives).action != "accept":
            return False
        return self._judged(lives, weak)._if_stopped == "accept"

    def _accepts(self, failures: int, late: bool) -> bool:
        """Tell whether this many failures are accepted, if they come as `late` as they can, or else as early."""
        raise NotImplementedError

    def _lopsided(self) -> Check | None:
        """Doubt the rule if it accepts or rejects nearly anything."""
        raise NotImplementedError

    def _at_normal_stress(self, lives: Lives) -> Lives:
        """Convert to the ages that the units would have reached if the stress had never changed."""
        return lives

    def _examined(self, data: Any) -> Examined:
        """Hold a log against the plan, and refuse one of another test."""
        raise NotImplementedError

    def decide(self, data: LifeData, *, warranty: float | None = None, shape_known: bool = False) -> Decision:
        """Decide from each unit's time and whether it failed. A log of another plan is refused.

        Parameters
        ----------
        data
            If a unit entered at some age, only its time on test counts, and `end` is measured from its entry.
        warranty
            The age in use up to which the loss counts failures, if it does. A constant failure rate is then doubted
            if another plausible Weibull shape would decide otherwise.
        shape_known
            Whether a constant failure rate is known, and not just assumed. Any other shape is taken as known.
        """
        warranty = None if warranty is None else number("warranty", warranty, above=0)
        data, lives, cautions, checks, due = self._examined(data)
        decision, lot = self._judged(lives), self.test
        is_assumed, weak = lot._life_shape == 1 and not shape_known, lot._weak_prior
        is_harmless = bool(cautions and due and _doubts.shortfall_is_harmless(lot, lives, due, self._judged))
        qualified = qualify(
            data,
            decision.action,
            lambda other: self._judged(lives_of(other)).action,
            _doubts.as_planned(self.units, cautions, is_harmless=is_harmless),
            _doubts.conduct(data, lives, self.units),
            self._lopsided(),
            *checks,
            constant_rate(lot, self._at_normal_stress(lives), decision.action, warranty)
            if is_assumed
            else None,
            _doubts.weak_prior(lot, decision, self._judged(lives, weak)) if weak else None,
        )
        return replace(decision, cautions=tuple(map(with_unit, cautions)), **qualified)

    def _trial(self, rates: Floats, random: np.random.Generator) -> Outcome:
        """Simulate tests of lots at these `rates`, with the loss that each decision really brings."""
        run = self._run(rates, random)
        return run._replace(accept_loss=run.accepted * polyval(rates, self.test._bayes.loss))

    def _test_costs(self, outcome: Outcome) -> dict[str, Any]:
        return {"units": self.units * self.test.unit_cost, "time": self.test.time_cost * outcome.duration}

    def _costs(self, outcome: Outcome) -> dict[str, Any]:
        rejection = self.test.rejection_cost * (1 - outcome.accepted)
        return self._test_costs(outcome) | {"acceptance": outcome.accept_loss, "rejection": rejection}

    @cached_property
    def _outcome(self) -> Outcome:
        if self.units > self._largest:
            raise InputError(
                f"units must be at most {self._largest} for an exact risk; got {self.units}. "
                "A larger plan can still simulate and decide"
            )
        good = float(self.test._bayes.presumed_good)
        chance, loss = self._accepted() if self._informative else (good, good * self.test._bayes.prior_loss)
        failures, duration, stressed = self._spent() if self.units else (0.0, 0.0, 0.0)
        return Outcome(chance, failures, duration, stressed, loss)

    @property
    def _informative(self) -> bool:
        """Tell whether some result of this test would change the decision."""
        return bool(self.units and self.end and 0 < self.test._bayes.required_time(self.units) < np.inf)

    @property
    def costs(self) -> dict[str, float]:
        """Split the risk by name into what the test costs, then the losses on acceptance and rejection."""
        return {name: float(cost) + 0.0 for name, cost in self._costs(self._outcome).items()}

    @property
    def risk(self) -> float:
        """The Bayes risk is the expected cost of the test and of the decision that follows it."""
        return sum(self.costs.values())

    @property
    def saving(self) -> float:
        """The saving is the risk of deciding with no test, less this plan's."""
        return self.test.untested_risk - self.risk

    @property
    def acceptance(self) -> float:
        """A lot drawn from the prior is accepted with this chance."""
        return float(np.clip(self._outcome.accepted, 0, 1))

    @property
    def expected_failures(self) -> float:
        return float(self._outcome.failures)

    @property
    def expected_duration(self) -> float:
        return float(self._outcome.duration)

    def simulate(self, runs: int = 100_000, seed: int = 1) -> Simulation:
        """Draw lots from the prior, run the test on each unit by unit, and average the loss."""
        runs = count("runs", runs, at_least=2)
        random, prior = np.random.default_rng(count("seed", seed)), self.test._bayes.prior
        sums, batch = np.zeros(5), max(1, 100_000 // (self.units + 1))
        for start in range(0, runs, batch):
            rates = np.maximum(random.gamma(prior.shape, size=min(batch, runs - start)), 1e-150) / prior.rate
            run = self._trial(rates, random)
            excess = sum(self._costs(run).values()) - self.test.untested_risk
            sums += [np.sum(x) for x in (excess, np.square(excess), run.accepted, run.failures, run.duration)]
        mean, square, accepted, failures, duration = (sums / runs).tolist()
        return Simulation(
            risk=self.test.untested_risk + mean,
            error=math.sqrt(max(square - mean**2, 0) / (runs - 1)),
            acceptance=accepted,
            expected_failures=failures,
            expected_duration=duration,
            runs=runs,
        )

    @property
    def rule(self) -> str:
        """State the plan in a sentence or two."""
        return f"{'Accept' if self.test._bayes.presumed_good else 'Reject'} without testing."

    def _summary(self) -> tuple[str, dict[str, object]]:
        if self.units > self._largest:
            return self.rule, {}
        rows: dict[str, object] = {
            "Risk": self.risk,
            "Saving against no test": self.saving,
            "Chance of acceptance": percent(self.acceptance),
            "Expected failures": self.expected_failures,
            "Expected duration": self.expected_duration,
        }
        if self.cut_short:
            rows["Caution"] = "The search was cut short, so another plan may be better"
        elif self.capped:
            rows["Caution"] = "A test of more units than were searched may be better"
        return self.rule, rows
