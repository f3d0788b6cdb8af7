"""The risks of step-stress plans, many at a time."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relcore._checks import Floats
from relcore.acceptance import _fixed_end
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._splines import EXACT, Ints, Precision
from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._screen import revealed, screened
from relcore.acceptance.step_stress._tables import Tables

TABLE_SIZES = 10, 20, 35, MAX_STRESS_UNITS


def _alone(units: int, switch: float, end: float, threshold: int) -> tuple[Any, Any, Any, Any]:
    before = switch if threshold else end
    return np.array([units]), np.array([before]), np.array([end - before]), np.array([[threshold]])


@dataclass(frozen=True)
class StressModel:
    bayes: Bayes
    max_acceleration: float
    unit_cost: float
    salvage: float
    stress_cost: float
    time_cost: float

    def exact_accepted(self, units: int, switch: float, end: float, threshold: int) -> Floats:
        """One plan's chance of acceptance, and the mean of h(λ) times its indicator."""
        return np.ravel(self.accepted(*_alone(units, switch, end, threshold), EXACT))

    def exact_spent(self, units: int, switch: float, end: float, threshold: int) -> tuple[float, ...]:
        """One plan's expected failures, duration and units stressed."""
        _, *plan = _alone(units, switch, end, threshold)
        return tuple(
            _risk.spent(
                self.bayes.prior, self.max_acceleration, units, plan[0], plan[1], plan[2], EXACT
            ).ravel()
        )

    @property
    def net_cost(self) -> float:
        return self.unit_cost - self.salvage

    @cached_property
    def kept(self) -> dict[Any, Any]:
        """Tables by size, and search results by their arguments."""
        return {}

    def tables(self, units: int) -> Tables:
        size = next(size for size in TABLE_SIZES if size >= units)
        if size not in self.kept:
            self.kept[size] = Tables(self.bayes, self.max_acceleration, size)
        return self.kept[size]

    def accepted(
        self, units: Ints, before: Floats, after: Floats, thresholds: Ints, fine: Precision
    ) -> tuple[Floats, Floats]:
        tables = self.tables(units.max())
        return _risk.accepted(tables, self.max_acceleration, units, before, after, thresholds, fine)

    def risks(self, units: Ints, times: Floats, thresholds: Ints, fine: Precision, ceiling: float) -> Floats:
        """`times` has a row for each plan: the time before the switch and, if there is one, the time after."""
        before, after = times[:, 0], times[:, 1:].sum(axis=1)
        risks = np.empty(thresholds.shape)
        for n in np.unique(units):
            rows = units == n
            failures, duration, stressed = _risk.spent(
                self.bayes.prior, self.max_acceleration, n, before[rows], after[rows], thresholds[rows], fine
            )
            costs = self.net_cost * n + self.salvage * failures + self.stress_cost * stressed
            risks[rows] = costs + self.time_cost * duration
        if not after.any():
            sums = _fixed_end.accepted(self.bayes, units, before, units + 1, fine)
            return risks + self.bayes.decision_risk(*sums)[:, None]

        def decision(rows: Any) -> Floats:
            return self.bayes.decision_risk(
                *self.accepted(units[rows], before[rows], after[rows], thresholds[rows], fine)
            )

        if ceiling == math.inf:
            return risks + decision(slice(None))
        floor = revealed(self.bayes, self.max_acceleration, units[0], before, after)[:, None]
        return risks + screened(
            decision, floor, ceiling - risks, np.unique(after).size, 4 if units[0] > 6 else 1
        )
