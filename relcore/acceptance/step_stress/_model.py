"""This module computes the risks of many step-stress plans of one size at a time, and bounds for their search."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._counts import rate_nodes
from relcore.acceptance._lot import Lot
from relcore.acceptance._splines import SCREEN, Precision, accelerations
from relcore.acceptance.censored._stopping import best_rule
from relcore.acceptance.limits import MAX_STRESS_UNITS
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._spent import spent, stage
from relcore.acceptance.step_stress._tables import Tables
from relcore.common.arguments import Floats, Ints, number, refuse, settle

TABLE_SIZES = 10, 20, 35, 50, MAX_STRESS_UNITS
"""Small tests have coarser tables, which are quicker to make."""
LONGEST_WAIT = 1e4
"""This is in mean lives of the prior. Hardly a unit is then left to stress."""
LENGTH_STEP = 0.2
"""This step in the log of a stage's length is below a grid's spacing, so rounding up adds at most one point."""


@dataclass(frozen=True, kw_only=True)
class StepStressLot(Lot):
    """This holds the fields of `StepStressTest`, which are all that a plan needs of it."""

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

    @property
    def _net_cost(self) -> float:
        return self.unit_cost - self.salvage

    @cached_property
    def _kept(self) -> dict[Any, Any]:
        """Tables, floors and search results are cached here, by their arguments."""
        return {}


def _table_size(units: int) -> int:
    return next(size for size in TABLE_SIZES if size >= units)


def longest(lot: StepStressLot, units: int, slack: float, raised: bool, limit: float) -> float:
    """Find the longest stage, up to `limit`, whose time and failures alone cost less than `slack`."""
    size = _table_size(units)
    if ("stage", size, raised) not in lot._kept:
        prior, largest = lot._bayes.prior, lot.max_acceleration
        shortest, longest = lot._bayes.first_scale(size) / largest / 10, LONGEST_WAIT / prior.mean()
        lengths = np.exp(np.arange(math.log(shortest), math.log(longest), LENGTH_STEP))
        rates, weights = rate_nodes(prior, size, SCREEN)
        factors = accelerations(largest if raised else 1, 6, SCREEN.nodes + 3)
        failing, durations = stage(rates, lengths, factors, size)
        lot._kept["stage", size, raised] = lengths, failing @ weights, durations @ weights
    lengths, failing, durations = lot._kept["stage", size, raised]
    costs = lot.time_cost * durations[units]
    if not raised:  # A later switch can save failures, but not time.
        costs = costs + lot.salvage * units * failing
    return float(lengths[costs >= slack].min(initial=limit))


def tables(lot: StepStressLot, units: int) -> Tables:
    size = _table_size(units)
    if size not in lot._kept:
        lot._kept[size] = Tables(lot._bayes, lot.max_acceleration, size)
    return lot._kept[size]


def timed_floor(lot: StepStressLot, units: int, largest: float) -> float:
    """Bound the cost of time and decision from below, for up to so many units and a factor uniform to `largest`.

    Someone who was told the factor, raised the stress at once and stopped at the best moment could replay any
    plan, and sooner. Their risk is concave in the cost of time over the factor, so its chords lie below it.
    """
    if (units, largest) not in lot._kept:
        factors = np.unique(np.geomspace(1, largest, 4))
        risks = np.array([best_rule(lot._bayes, lot.time_cost / x, units).risk for x in factors])
        widths = np.diff(factors)
        chords = np.interp(-np.diff(np.log(factors)) / widths, -1 / factors, risks)
        floor = np.average(chords, weights=widths) if widths.size else risks[0]
        lot._kept[units, largest] = float(floor) * (1 - 1e-8)  # Less the error of those risks.
    return lot._kept[units, largest]


def risks(
    lot: StepStressLot,
    units: int,
    times: Floats,
    thresholds: Ints,
    fine: Precision,
    ceiling: float = math.inf,
) -> Floats:
    """Compute risks with a row for each row of `times`, and a column for each threshold.

    The times are those before the switch and, if there is one, after it. Above the `ceiling`, a lower estimate will do.
    """
    bayes, before, after = lot._bayes, times[:, 0], times[:, 1:].sum(axis=1)
    failures, duration, stressed = spent(
        bayes.prior, lot.max_acceleration, units, before, after, thresholds, fine
    )
    costs = (
        lot._net_cost * units + lot.salvage * failures + lot.stress_cost * stressed + lot.time_cost * duration
    )
    if not after.any():
        return costs + _fixed_end.decision_risks(bayes, units, before, np.array([units + 1]), fine)
    # No plan decides better than complete lives would.
    floor = bayes.complete_risks[units]
    decision, room = np.full(costs.shape, floor), ceiling - costs
    if (rows := (floor < room).any(axis=1)).any():
        sums = _risk.accepted(
            tables(lot, units), units, before[rows], after[rows], thresholds, fine, room[rows]
        )
        decision[rows] = np.maximum(bayes.decision_risk(*sums), floor)  # An estimate may lie below it.
    return costs + decision
