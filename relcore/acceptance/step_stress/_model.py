"""The risks of step-stress plans, many at a time."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relcore._checks import Floats
from relcore.acceptance import _fixed_end
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import EXACT, Ints, Precision
from relcore.acceptance.censored._stopping import best_rule
from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._spent import spent
from relcore.acceptance.step_stress._tables import Tables

TABLE_SIZES = 10, 20, 35, 50, MAX_STRESS_UNITS
"""Small tests have coarser tables, which are quicker to make."""


def _alone(units: int, switch: float, end: float, threshold: int) -> tuple[Any, Any, Any, Any]:
    before = switch if threshold else end
    return np.array([units]), np.array([before]), np.array([end - before]), np.array([[threshold]])


@dataclass(frozen=True)
class StressModel:
    """The fields are those of `StepStressTest`."""

    bayes: Bayes
    max_acceleration: float
    unit_cost: float
    salvage: float
    stress_cost: float
    time_cost: float

    def exact_accepted(self, units: int, switch: float, end: float, threshold: int) -> Floats:
        """One plan's chance of acceptance, and the mean of h(λ) times its indicator."""
        return np.ravel(_risk.accepted(self.tables(units), *_alone(units, switch, end, threshold), EXACT))

    def exact_spent(self, units: int, switch: float, end: float, threshold: int) -> tuple[float, ...]:
        """One plan's expected failures, duration and units stressed."""
        _, *plan = _alone(units, switch, end, threshold)
        return tuple(
            spent(self.bayes.prior, self.max_acceleration, units, plan[0], plan[1], plan[2], EXACT).ravel()
        )

    @property
    def net_cost(self) -> float:
        return self.unit_cost - self.salvage

    @cached_property
    def kept(self) -> dict[Any, Any]:
        """Tables, floors and search results, by their arguments."""
        return {}

    def tables(self, units: int) -> Tables:
        size = next(size for size in TABLE_SIZES if size >= units)
        if size not in self.kept:
            self.kept[size] = Tables(self.bayes, self.max_acceleration, size)
        return self.kept[size]

    def timed_floor(self, units: int, largest: float) -> float:
        """The least cost of time and decision with up to so many units, if the factor is uniform up to `largest`.

        Someone who was told the factor, raised the stress at once and stopped at the best moment could replay any
        plan, and sooner. Their risk is concave in the cost of time over the factor, so its chords lie below it.
        """
        if (units, largest) not in self.kept:
            factors = np.unique(np.geomspace(1, largest, 4))
            risks = np.array([best_rule(self.bayes, self.time_cost / x, units).risk for x in factors])
            widths = np.diff(factors)
            chords = np.interp(-np.diff(np.log(factors)) / widths, -1 / factors, risks)
            floor = np.average(chords, weights=widths) if widths.size else risks[0]
            self.kept[units, largest] = float(floor) * (1 - 1e-8)  # Less the error of those risks.
        return self.kept[units, largest]

    def risks(self, units: Ints, times: Floats, thresholds: Ints, fine: Precision, ceiling: float) -> Floats:
        """`times` has a row for each plan: the time before the switch and, if there is one, the time after."""
        before, after = times[:, 0], times[:, 1:].sum(axis=1)
        risks = np.empty(thresholds.shape)
        for n in np.unique(units):
            rows = units == n
            failures, duration, stressed = spent(
                self.bayes.prior, self.max_acceleration, n, before[rows], after[rows], thresholds[rows], fine
            )
            costs = self.net_cost * n + self.salvage * failures + self.stress_cost * stressed
            risks[rows] = costs + self.time_cost * duration
        if not after.any():
            return risks + _fixed_end.decision_risks(self.bayes, units, before, units[:, None] + 1, fine)
        # No plan decides better than complete lives would.
        decision = self.bayes.complete_risks[units, None] + 0 * risks
        if (rows := (risks + decision < ceiling).any(axis=1)).any():
            plans = units[rows], before[rows], after[rows], thresholds[rows]
            sums = _risk.accepted(self.tables(units.max()), *plans, fine, ceiling - risks[rows])
            decision[rows] = self.bayes.decision_risk(*sums)
        return risks + decision
