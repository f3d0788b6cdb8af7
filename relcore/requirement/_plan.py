"""The standard plans have this much in common."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import number, numbers, refuse, unwrap
from relcore.common.errors import TooLarge
from relcore.common.least import least
from relcore.common.words import Summary, percent, show
from relcore.requirement._decision import RequirementDecision, decide
from relcore.requirement._limits import LONGEST, MAX_UNITS, allowed, chance
from relcore.requirement._rule import Rule
from relcore.requirement._tally import Classical, Tally


@dataclass(frozen=True, kw_only=True)
class Plan(Summary):
    """A *level* is a product's true reliability over the mission, or its true MTBF: whichever is required."""

    units: int
    failures: int
    test_time: float | None
    acceleration: float
    _sized: bool = field(default=True, repr=False, compare=False)
    """This is true if the user stated the units or the test time."""
    _required: bool = field(default=True, repr=False, compare=False)
    """This is true if the user stated the requirement."""

    @property
    def _rule(self) -> Rule:
        raise NotImplementedError

    @property
    def _tally(self) -> Tally:
        """Tally the worst results that pass."""
        each = float(self._rule.wear(self._rule.test_time))
        return Tally(max(self.units - self.failures, 0) * each, self.failures, each)

    def _hazard(self, level: ArrayLike) -> Any:
        with np.errstate(divide="ignore"):
            return np.minimum(-np.log(numbers("reliability", level, at_least=0, at_most=1)), 1e100)

    def acceptance_probability(self, level: ArrayLike | None = None) -> Any:
        """Compute the chance that a product of that level passes. With no level, average over the plan's prior."""
        belief = self._rule.belief
        if level is not None:
            return unwrap(self._tally.at_most(self._hazard(level)))
        if isinstance(belief, Classical):
            refuse("level", level, "a true reliability or MTBF, since the plan has no prior")
        return belief.at_most(self._tally)

    def level_to_pass(self, probability: float = 0.9) -> float:
        """Find how good a product must be, to pass with that probability."""
        return self._rule.level(float(self._tally.hazard_at(chance("probability", probability))))

    def decide(
        self,
        data: Any = None,
        *,
        units: int | None = None,
        failures: int | None = None,
        time: float | None = None,
        replaced: bool | None = None,
        ended_at_failure: bool | None = None,
    ) -> RequirementDecision:
        """Judge a log, or just counts.

        Parameters
        ----------
        data
            A record from ``relcore.logs``: units that ran for any times on test, or batches of trials.
        units, failures, time
            Instead: that many units each ran that long, by default for the plan's test time, and that many failed.
            For an MTBF, `time` alone is the total.
        replaced
            For an MTBF, whether each failed unit was repaired or replaced. A record may say so itself.
        ended_at_failure
            Whether the test was set beforehand to stop at its last failure. A record may say so itself.
        """
        counts: dict[str, Any] = {"units": units, "failures": failures, "time": time}
        return decide(self._rule, data, **counts, replaced=replaced, ended_at_failure=ended_at_failure)

    def cost(self, *, unit_cost: float, time_cost: float = 0.0) -> float:
        """Add `unit_cost` for each unit and `time_cost` for each unit of time that they all run together."""
        unit_cost = number("unit_cost", unit_cost, at_least=0, at_most=LONGEST)
        time_cost = number("time_cost", time_cost, at_least=0, at_most=LONGEST)
        return self.units * unit_cost + (self.test_time or 0) * time_cost

    def _rows(self) -> dict[str, object]:
        rows = {
            "Units": self.units,
            "Time on test, each": self.test_time,
            "Failures allowed": self.failures,
            "Acceleration factor, assumed": None if self.acceleration == 1 else self.acceleration,
        }
        return {key: value for key, value in rows.items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class OneRiskPlan(Plan):
    """This plan limits the consumer's risk alone, so that units, time and failures can be traded."""

    confidence: float
    prior: tuple[float, float] | None
    _agreed: bool = field(default=True, repr=False, compare=False)

    def _again(self, failures: int, units: int | None = None, test_time: float | None = None) -> Self:
        """Plan for the same requirement with those `failures` allowed, on those `units` or for that `test_time`."""
        raise NotImplementedError

    def trade(
        self, *, units: Iterable[int] | None = None, failures: Iterable[int] = (0, 1, 2, 3)
    ) -> list[Self]:
        """List other tests that show the same: for each of `failures`, on each number of `units` that can.

        With no `units`, each keeps this plan's test time.
        """
        sizes = [(None, self.test_time or None)] if units is None else [(n, None) for n in units]
        plans = []
        for allowed_failures in map(allowed, failures):
            for one in sizes:
                try:
                    plans.append(self._again(allowed_failures, *one))
                except TooLarge:
                    continue
        return plans

    def cheapest(self, *, unit_cost: float, time_cost: float) -> Self:
        """Find the test of least `cost` that shows the same, with the same failures allowed."""
        if self.test_time is None:
            return self
        number("unit_cost", unit_cost, above=0)

        def cost(units: int) -> float:
            found = self.trade(units=[units], failures=[self.failures])
            return found[0].cost(unit_cost=unit_cost, time_cost=time_cost) if found else math.inf

        # Each further unit saves less time than the last, so the first that does not pay marks the least cost.
        units = least(lambda n: math.inf > cost(n) <= cost(n + 1), 1, MAX_UNITS - 1)
        return self._again(self.failures, units or MAX_UNITS)

    def _chances(self, required: float, words: Callable[[float], str]) -> dict[str, object]:
        rows: dict[str, object] = {
            "Chance of passing, if only just good enough": percent(self.acceptance_probability(required)),
            "To pass 9 times in 10, a product needs": words(self.level_to_pass()),
        }
        if self.prior:
            rows["Prior"] = ", ".join(map(show, self.prior))
            rows["Chance of passing, under the prior"] = percent(self.acceptance_probability())
        return rows
