"""The risks of censored plans, many at a time."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import failure_counts, rate_nodes
from relcore.acceptance._splines import EXACT, Precision, gauss
from relcore.acceptance.censored import _random_end
from relcore.common.arguments import Floats, Ints

NO_SPREAD = 1e-12
"""A spread of this share of the end is rounding."""


@dataclass(frozen=True)
class CensoredModel:
    bayes: Bayes
    shape: float
    unit_cost: float
    time_cost: float

    def accepted(
        self,
        units: Ints,
        end: Floats,
        spread: Floats,
        stops: Ints,
        fine: Precision,
        belief: tuple[Floats, Floats] | None = None,
    ) -> Floats:
        """Compute for each plan the chance of acceptance, and the mean of h(λ) on it."""
        sums, random = np.zeros((2, units.size)), spread > NO_SPREAD * end

        def among(rows: Any) -> tuple[Floats, Floats] | None:
            return belief and (belief[0][rows], belief[1][rows])

        if (rows := ~random).any():
            sums[:, rows] = _fixed_end.accepted(
                self.bayes, units[rows], end[rows] ** self.shape, stops[rows], fine, among(rows)
            )
        if (rows := random).any():
            sums[:, rows] = _random_end.accepted(
                self.bayes, self.shape, units[rows], end[rows], spread[rows], fine, among(rows)
            )
        return sums

    def spent(self, units: int, end: float, spread: float, stop: int | None) -> tuple[float, float]:
        """Compute the expected failures and duration of one plan."""
        failures: Any
        prior, power, n = self.bayes.prior, self.shape, units
        if stop and end:
            rates, weights = rate_nodes(prior, n, EXACT)
            chances = weights @ failure_counts(n, rates * end**power)
            failures = chances @ np.minimum(np.arange(n + 1), stop)
            duration = _fixed_end.hybrid_durations(prior, power, n, np.array([end]), stop, EXACT)[0, -1]
        else:
            x, w = gauss(np.append(0, np.geomspace(1e-14, 1, 100)), 8)
            exposure = (end - spread * (1 - x)) ** power
            failures = -n * np.sum(w * np.expm1(-prior.shape * np.log1p(exposure / prior.rate)))
            duration = end - spread / (n + 1)
        return failures, duration

    def risks(
        self,
        units: Ints,
        end: Floats,
        spread: Floats,
        stops: Ints,
        fine: Precision,
        ceiling: float = math.inf,
    ) -> Floats:
        """Compute the risks of plans, each with a row of `stops`. Above the `ceiling`, a lower estimate will do."""
        duration = np.zeros(stops.shape) + (end - spread / (units + 1))[:, None]
        for n in np.unique(units[(stops[:, 0] <= units) & (end > 0)]):
            rows = units == n
            table = _fixed_end.hybrid_durations(
                self.bayes.prior, self.shape, n, end[rows], stops[rows].max(), fine
            )
            duration[rows] = np.take_along_axis(table, stops[rows] - 1, axis=1)
        costs = self.unit_cost * units[:, None] + self.time_cost * duration
        # No decision beats that on complete lives, which is enough to rule out the longest tests.
        decision, room = self.bayes.complete_risks[np.minimum(stops, units[:, None])], ceiling - costs
        if (rows := (decision < room).any(axis=1)).any():
            # With one end for all, the decision is no worse than under random censoring up to that end.
            decision[rows] = _fixed_end.decision_risks(
                self.bayes, units[rows], end[rows] ** self.shape, stops[rows], fine, room[rows]
            )
        if (rows := (spread > NO_SPREAD * end) & ((costs + decision)[:, 0] < ceiling)).any():
            sums = _random_end.accepted(self.bayes, self.shape, units[rows], end[rows], spread[rows], fine)
            decision[rows, 0] = self.bayes.decision_risk(*sums)
        return costs + decision
