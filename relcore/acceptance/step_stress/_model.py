"""The risks of step-stress plans, many at a time."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import rate_nodes
from relcore.acceptance._splines import EXACT, SCREEN, Precision, accelerations
from relcore.acceptance.censored._stopping import best_rule
from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._spent import spent, stage
from relcore.acceptance.step_stress._tables import Tables
from relcore.common.arguments import Floats, Ints

TABLE_SIZES = 10, 20, 35, 50, MAX_STRESS_UNITS
"""Small tests have coarser tables, which are quicker to make."""
HEADROOM = 0.1
"""This is a share of the cost of the units. With less, more sizes are screened; with more, each grid is wider."""
LONGEST_WAIT = 1e4
"""This is in mean lives of the prior. Hardly a unit is then left to stress."""
LENGTH_STEP = 0.2
"""This step in the log of a stage's length is below a grid's spacing, so rounding up adds at most one point."""


def _table_size(units: int) -> int:
    return next(size for size in TABLE_SIZES if size >= units)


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
        """Compute one plan's chance of acceptance, and the mean of h(λ) times its indicator."""
        return np.ravel(_risk.accepted(self.tables(units), *_alone(units, switch, end, threshold), EXACT))

    def exact_spent(self, units: int, switch: float, end: float, threshold: int) -> tuple[float, ...]:
        """Compute one plan's expected failures, duration and units stressed."""
        _, *plan = _alone(units, switch, end, threshold)
        return tuple(
            spent(self.bayes.prior, self.max_acceleration, units, plan[0], plan[1], plan[2], EXACT).ravel()
        )

    @property
    def net_cost(self) -> float:
        return self.unit_cost - self.salvage

    def headroom(self, units: Any) -> Any:
        """Say how far above the best risk a search still estimates the risks of this size, instead of taking a floor.

        A size that is known to lose by a wide margin rules out the sizes beside it (`_screen`).
        """
        return HEADROOM * units * (self.unit_cost + self.stress_cost)

    def longest(self, units: int, slack: float, raised: bool, limit: float) -> float:
        """Find the longest stage, up to `limit`, whose time and failures alone cost less than `slack`."""
        size = _table_size(units)
        if ("stage", size, raised) not in self.kept:
            prior, largest = self.bayes.prior, self.max_acceleration
            shortest, longest = self.bayes.first_scale(size) / largest / 10, LONGEST_WAIT / prior.mean()
            lengths = np.exp(np.arange(math.log(shortest), math.log(longest), LENGTH_STEP))
            rates, weights = rate_nodes(prior, size, SCREEN)
            factors = accelerations(largest if raised else 1, 6, SCREEN.nodes + 3)
            self.kept["stage", size, raised] = (
                lengths,
                *(x @ weights for x in stage(rates, lengths, factors, size)),
            )
        lengths, failing, durations = self.kept["stage", size, raised]
        # A later switch can save failures, but not time.
        costs = self.time_cost * durations[units] + (not raised) * self.salvage * units * failing
        return float(lengths[costs >= slack].min(initial=limit))

    @cached_property
    def kept(self) -> dict[Any, Any]:
        """Tables, floors and search results are cached here, by their arguments."""
        return {}

    def tables(self, units: int) -> Tables:
        size = _table_size(units)
        if size not in self.kept:
            self.kept[size] = Tables(self.bayes, self.max_acceleration, size)
        return self.kept[size]

    def timed_floor(self, units: int, largest: float) -> float:
        """Bound the cost of time and decision from below, for up to so many units and a factor uniform to `largest`.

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
        if (rows := (risks + decision < ceiling + self.headroom(units[:, None])).any(axis=1)).any():
            plans = units[rows], before[rows], after[rows], thresholds[rows]
            room = np.where(risks + decision < ceiling, ceiling - risks, -np.inf)[rows]
            sums = _risk.accepted(self.tables(units.max()), *plans, fine, room)
            # A plan that the floor rules out has only an estimate, which must not bring it back.
            floor = np.where(room == -np.inf, decision[rows], -np.inf)
            decision[rows] = np.maximum(self.bayes.decision_risk(*sums), floor)
        return risks + decision
