"""A search chooses from a *family* of plans, and floors rule some of them out.

A plan has a *size* (its units), up to two times, and a whole-number *option*: the failure at which a hybrid test
stops, or the threshold of a step-stress test. The *floor* of a size is a risk that no test of that size can beat: the
net cost of its units, plus the risk of deciding on as many complete lifetimes. A *timed floor* also prices the time
that the best stopping rule would take. The *slack* of a size is the best risk so far less its floor: what its time,
its stress and the censoring of its lives may cost, if it is to win.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._grid import TIE
from relcore.acceptance._splines import Precision
from relcore.common.arguments import Floats, Ints

MOST_TIMED = 450
"""A timed floor for more units than this is slow, and seldom proves anything."""


@dataclass(frozen=True, kw_only=True)
class Family:
    bayes: Bayes
    axes: Callable[[int, float], Sequence[Floats] | None]
    """Given a size and its slack, it gives the grid of each free time, or None if no plan is within the slack."""
    options: Callable[[int, float], Sequence[int]]
    risks: Callable[[int, Floats, Ints, Precision, float], Floats]
    """It takes a size, rows of times, and options, and gives the risk of each row and option. Where that is
    above the last argument, the *ceiling*, a lower estimate that is also above it will do."""
    error: float
    """A risk on a grid may be off by this share of the `gain`."""
    net_cost: float
    """One more unit costs at least this."""
    gross_cost: float
    """It costs at most this."""
    has_given_time: bool = False
    """If a time is given, a longer or shorter test cannot make up for another size."""
    is_slow: bool = False
    """If the risks are slow to compute, it pays to work roughly first: on a coarse grid, and in polishing."""
    covered_option: int | None = None
    """Another search has covered this option. It is on the grid only so that those it beats can be dropped."""
    timed_floor: Callable[[int], float] | None = None
    """It bounds from below the cost of time and decision with up to so many units, if such a bound is known."""

    @cached_property
    def floors(self) -> Floats:
        return self.net_cost * np.arange(self.bayes.complete_risks.size) + self.bayes.complete_risks

    def gain(self, units: int) -> float:
        """Bound what a test of this size could gain, if it were free. Errors and margins are shares of that."""
        return max(self.bayes.untested_risk - self.bayes.complete_risks[units], 0)

    def may_be_larger(self, max_units: int, risk: float) -> bool:
        """Tell whether the floors leave room for a test of more than `max_units` with less than `risk`."""
        cost, informed, risk = self.net_cost, self.bayes.informed_risk, risk * (1 - TIE)
        if self.floors[max_units + 1 :].min(initial=self.floors.size * cost + informed) >= risk:
            return False
        if not self.timed_floor or risk - informed > MOST_TIMED * cost:
            return True
        if cost * (max_units + 1) + self.timed_floor(max_units + 1) < risk:
            return True
        # The timed floor of the largest size that is left holds for all below it, and so rules out some more.
        largest = int((risk - informed) / cost)
        while largest > max_units:
            if (left := int((risk - self.timed_floor(largest)) / cost)) >= largest:
                return True
            largest = left
        return False
