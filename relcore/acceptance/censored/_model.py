"""This module computes the risks of censored plans: exactly for one, and for many of one size at a time."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._counts import failure_counts, rate_nodes
from relcore.acceptance._lot import Lot
from relcore.acceptance._splines import EXACT, Precision, gauss
from relcore.acceptance.censored import _random_end
from relcore.common.acceleration import LEAST, MOST
from relcore.common.arguments import Floats, Ints, number, settle

NO_SPREAD = 1e-12
"""A spread of this share of the end is rounding."""


@dataclass(frozen=True, kw_only=True)
class CensoredLot(Lot):
    """This holds the fields of `CensoredTest`, which are all that a plan needs of it."""

    shape: float = 1.0
    acceleration: float = 1.0

    def __post_init__(self) -> None:
        settle(
            self,
            shape=number("shape", self.shape, at_least=0.2, at_most=10),
            acceleration=number("acceleration", self.acceleration, at_least=LEAST, at_most=MOST),
        )
        super().__post_init__()


def accepted(
    lot: CensoredLot,
    units: int,
    end: float,
    spread: float,
    stop: int | None,
    belief: tuple[float, float] | None = None,
) -> tuple[float, float]:
    """Compute a plan's chance of acceptance, and the mean of h(λ) on it. `belief` replaces the prior."""
    if spread <= NO_SPREAD * end:
        return _fixed_end.accepted(lot._bayes, units, end**lot.shape, stop or units + 1, belief)
    chance, loss = _random_end.accepted(
        lot._bayes, lot.shape, units, np.array([end]), np.array([spread]), EXACT, belief
    )
    return chance[0], loss[0]


def spent(lot: CensoredLot, units: int, end: float, spread: float, stop: int | None) -> tuple[Any, float]:
    """Compute a plan's expected failures and duration."""
    prior = lot._bayes.prior
    if stop and end:
        rates, weights = rate_nodes(prior, units, EXACT)
        chances = weights @ failure_counts(units, rates * end**lot.shape)
        duration = _fixed_end.hybrid_durations(prior, lot.shape, units, np.array([end]), stop, EXACT)[0, -1]
        return chances @ np.minimum(np.arange(units + 1), stop), duration
    shares, weights = gauss(np.append(0, np.geomspace(1e-14, 1, 100)), 8)
    exposure = (end - spread * (1 - shares)) ** lot.shape
    failures = -units * np.sum(weights * np.expm1(-prior.shape * np.log1p(exposure / prior.rate)))
    return failures, end - spread / (units + 1)


def risks(
    lot: CensoredLot,
    units: int,
    end: Floats,
    spread: Floats,
    stops: Ints,
    fine: Precision,
    ceiling: float = math.inf,
) -> Floats:
    """Compute risks with a row for each end and spread, and a column for each of `stops`.

    Above the `ceiling`, a lower estimate will do.
    """
    bayes, duration = lot._bayes, (end - spread / (units + 1))[:, None]
    if stops[0] <= units and end.any():
        duration = _fixed_end.hybrid_durations(bayes.prior, lot.shape, units, end, stops.max(), fine)[
            :, stops - 1
        ]
    costs = lot.unit_cost * units + lot.time_cost * duration + np.zeros(stops.size)
    # No decision beats that on complete lives, which is enough to rule out the longest tests.
    decision, room = np.tile(bayes.complete_risks[np.minimum(stops, units)], (end.size, 1)), ceiling - costs
    if (rows := (decision < room).any(axis=1)).any():
        # With one end for all, the decision is no worse than under random censoring up to that end.
        decision[rows] = _fixed_end.decision_risks(
            bayes, units, end[rows] ** lot.shape, stops, fine, room[rows]
        )
    if (rows := (spread > NO_SPREAD * end) & ((costs + decision)[:, 0] < ceiling)).any():
        sums = _random_end.accepted(bayes, lot.shape, units, end[rows], spread[rows], fine)
        decision[rows, 0] = bayes.decision_risk(*sums)
    return costs + decision
