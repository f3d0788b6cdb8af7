"""The plans that a search chooses from, and the floors that rule some of them out.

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
from relcore.acceptance._polish import TIE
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
    risks: Callable[[Ints, Floats, Ints, Precision, float], Floats]
    """It takes sizes, each with a row of times and of options, and gives each option's risk. Where that is
    above the last argument, the *ceiling*, a lower estimate that is also above it will do."""
    error: float
    """A risk on a grid may be off by this share of the `gain`."""
    net_cost: float
    """The least that one more unit costs."""
    gross_cost: float
    """The most that it costs."""
    pinned: bool = False
    """A pinned family has a given time, so a longer or shorter test cannot make up for another size."""
    costly: bool = False
    """A costly family's risks are so slow that it pays to work roughly first: on a coarse grid, and in polishing."""
    foil: int | None = None
    """An option that another search has covered. It is on the grid only so that those it beats can be dropped."""
    timed_floor: Callable[[int], float] | None = None
    """The least cost of time and decision with up to so many units, if it is known and worth computing."""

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
