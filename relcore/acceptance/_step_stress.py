"""An adaptive step-stress life test, and its best plans.

The model is a reconstruction from the abstract of Das and Pradhan (2024). It has not been compared
with the paper.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from relcore._checks import Floats, choice, count, number, refuse, settle
from relcore.acceptance import _fixed_end, _stress_risk
from relcore.acceptance._lot import Lot
from relcore.acceptance._prior import Gamma
from relcore.acceptance._search import Family, Found, axis, may_be_larger, ripple, search
from relcore.acceptance._splines import SCREEN, Ints, Precision
from relcore.acceptance._stress_plan import MAX_UNITS, StepStressPlan
from relcore.acceptance._stress_posterior import JointPosterior
from relcore.acceptance._stress_screen import revealed, screened
from relcore.acceptance._stress_tables import Tables

Stress = Literal["adaptive", "always", "never"]
TABLE_SIZES = 10, 20, 35, MAX_UNITS


def _simpler(simple: Found, other: Found) -> Found:
    """`other` only if it wins by more than the search's error, since two kinds of plan can be one test."""
    return other if other.risk < simple.risk * (1 - 3e-8) else simple


@dataclass(frozen=True, kw_only=True)
class StepStressTest(Lot):
    """A lot to accept or reject after a life test in which the stress may be raised once.

    Parameters
    ----------
    prior : Gamma
        Of the exponential failure rate λ at normal stress.
    max_acceleration : float
        Raising the stress multiplies the rate by an unknown factor, uniform from 1 to this (l).
    loss : sequence of float
        The loss on accepting the lot, as the coefficients of 1, λ, λ², ... It must not fall as λ rises.
    unit_cost, salvage, stress_cost : float
        For each unit tested (Cs), recovered for each that survives (vs), and for each that is stressed (Ca).
    time_cost, rejection_cost : float
        Ct and Cr.

    References
    ----------
    Das and Pradhan (2024), Bayesian reliability acceptance sampling plans under adaptive simple step
    stress partial accelerated life test, arXiv:2408.00734. Only its abstract was available.

    Examples
    --------
    >>> lot = StepStressTest(prior=Gamma(shape=3, rate=1), max_acceleration=10, loss=(2, 3, 2),
    ...                      unit_cost=0.5, salvage=0.2, stress_cost=0.1, time_cost=5, rejection_cost=30)
    >>> round(lot.evaluate(units=3, switch=0.169, end=0.238, threshold=2).risk, 4)
    27.704
    >>> lot.optimize(stress="never").units
    4
    """

    max_acceleration: float
    salvage: float = 0.0
    stress_cost: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        settle(
            self,
            max_acceleration=number("max_acceleration", self.max_acceleration, at_least=1, at_most=1000),
            salvage=number("salvage", self.salvage, at_least=0),
            stress_cost=number("stress_cost", self.stress_cost, at_least=0),
        )
        if self.salvage >= self.unit_cost:
            refuse("salvage", self.salvage, f"below unit_cost, which is {self.unit_cost:g}")

    def evaluate(self, *, units: int, switch: float, end: float, threshold: int) -> StepStressPlan:
        """The plan that starts `units` at normal stress, and stops at `end` or at the last failure.

        At `switch` the stress is raised if fewer than `threshold` have failed: never if that is 0, and
        always if it is `units`.
        """
        return StepStressPlan(test=self, units=units, switch=switch, end=end, threshold=threshold)

    def optimize(
        self, *, stress: Stress = "adaptive", units: int | None = None, max_units: int = 30
    ) -> StepStressPlan:
        """The plan of least risk, which may be no test at all. `units` is chosen if None.

        An "adaptive" plan may have any threshold, so it is never worse than one that "always" or "never"
        raises the stress.
        """
        choice("stress", stress, ("adaptive", "always", "never"))
        max_units = count("max_units", max_units, at_least=1, at_most=MAX_UNITS)
        units = None if units is None else count("units", units, at_most=MAX_UNITS)
        best = self._best(stress, units, max_units)
        before, after = (*best.times, 0.0, 0.0)[:2]
        # With the switch at 0 no unit has failed yet, so all thresholds above 0 are one plan.
        threshold = best.units if best.option and not before else best.option
        plan = self.evaluate(units=best.units, switch=before, end=before + after, threshold=threshold)
        return replace(
            plan, capped=units is None and may_be_larger(self, self._net_cost, max_units, best.risk)
        )

    def _boundary(self, failures: tuple[int, int], ratios: Floats) -> tuple[Floats, Floats]:
        """Points (w1, w2) at which the decision changes, one on each ray w2 = ratio × (β + w1)."""
        prior, largest = Gamma(shape=self.prior.shape, rate=1), self.max_acceleration
        rays = (
            JointPosterior(prior=prior, max_acceleration=largest, failures=failures, total_time=(0, r))
            for r in ratios
        )
        base = self._break_even(list(np.transpose([ray._moments(len(self.loss) - 1) for ray in rays])))
        return base - self.prior.rate, base * ratios

    @property
    def _net_cost(self) -> float:
        return self.unit_cost - self.salvage

    @cached_property
    def _kept(self) -> dict[Any, Any]:
        """Tables by size, and search results by their arguments."""
        return {}

    def _tables(self, units: int) -> Tables:
        size = next(size for size in TABLE_SIZES if size >= units)
        if size not in self._kept:
            self._kept[size] = Tables(self, self.max_acceleration, size)
        return self._kept[size]

    def _best(self, stress: Stress, units: int | None, max_units: int) -> Found:
        if (stress, units, max_units) in self._kept:
            return self._kept[stress, units, max_units]
        if stress == "adaptive":
            never, always = (self._best(other, units, max_units) for other in ("never", "always"))
            rival = _simpler(never, always)
        else:  # Stopping at once.
            n, raised = units or 0, stress == "always"
            rival = Found(
                self.untested_risk + n * (self._net_cost + raised * self.stress_cost), n, (), raised * n
            )
        sizes = range(1, max_units + 1) if units is None else [units]
        useful = [n for n in sizes if n and 0 < self._required[n] < math.inf]
        found = search(self, self._net_cost, useful, self._family(stress), rival)
        return self._kept.setdefault((stress, units, max_units), _simpler(rival, found))

    def _accepted(
        self, units: Ints, before: Floats, after: Floats, thresholds: Ints, fine: Precision
    ) -> tuple[Floats, Floats]:
        tables = self._tables(units.max())
        return _stress_risk.accepted(tables, self.max_acceleration, units, before, after, thresholds, fine)

    def _risks(self, units: Ints, times: Floats, thresholds: Ints, fine: Precision, ceiling: float) -> Floats:
        """`times` has a row for each plan: the time before the switch and, if there is one, the time after."""
        before, after = times[:, 0], times[:, 1:].sum(axis=1)
        risks = np.empty(thresholds.shape)
        for n in np.unique(units):
            rows = units == n
            failures, duration, stressed = _stress_risk.spent(
                self.prior, self.max_acceleration, n, before[rows], after[rows], thresholds[rows], fine
            )
            costs = self._net_cost * n + self.salvage * failures + self.stress_cost * stressed
            risks[rows] = costs + self.time_cost * duration
        if not after.any():
            sums = _fixed_end.accepted(self, units, before, units + 1, fine)
            return risks + self._decision_risk(*sums)[:, None]

        def decision(rows: Any) -> Floats:
            return self._decision_risk(
                *self._accepted(units[rows], before[rows], after[rows], thresholds[rows], fine)
            )

        if ceiling == math.inf:
            return risks + decision(slice(None))
        floor = revealed(self, self.max_acceleration, units[0], before, after)[:, None]
        return risks + screened(
            decision, floor, ceiling - risks, np.unique(after).size, 4 if units[0] > 6 else 1
        )

    def _longest(self, units: int, budget: float, raised: bool, limit: float) -> float:
        """The longest stage, up to `limit`, whose time and failures alone cost less than `budget`."""
        lengths = np.geomspace(min(limit, self._first_scale(units) / self.max_acceleration) / 100, limit, 40)
        stages = (0 * lengths, lengths) if raised else (lengths, 0 * lengths)
        thresholds = np.full((lengths.size, 1), raised * units)
        failures, duration, _ = _stress_risk.spent(
            self.prior, self.max_acceleration, units, *stages, thresholds, SCREEN
        )[..., 0]
        # A later switch can save failures, but not time.
        costs = self.time_cost * duration + (not raised) * self.salvage * failures
        return float(lengths[costs >= budget].min(initial=limit))

    def _family(self, stress: Stress) -> Family:
        def grid(units: int, budget: float, raised: bool, limit: float, step: float, points: float) -> Floats:
            speed = (1 + self.max_acceleration) / 2 if raised else 1
            high, knee = self._longest(units, budget, raised, limit), self._first_scale(units) / speed
            return axis(
                0, high, knee, step, lambda time: ripple(self, units, speed * time, 0, points) / speed
            )

        def axes(units: int, budget: float) -> list[Floats]:
            settled = float(self._required[units])
            if stress == "never":
                return [grid(units, budget, False, settled, 0.12, 4)]
            # Beyond the time that settles the decision, waiting longer can still save the cost of the stress.
            waiting = 1e4 / self.prior.mean() if stress == "always" and self.stress_cost else 0
            return [
                grid(units, budget, False, max(settled, waiting), 0.25, 2.5),
                grid(units, budget, True, settled, 0.35, 2),
            ]

        def options(units: int, budget: float) -> range:
            return range(*{"never": (0, 1), "always": (units, units + 1), "adaptive": (1, units)}[stress])

        return Family(axes, options, self._risks)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {
            "Largest acceleration": self.max_acceleration,
            "Salvage": self.salvage,
            "Cost of stressing a unit": self.stress_cost,
        }
        return "Adaptive step-stress test", {**rows, **self._rows()}
