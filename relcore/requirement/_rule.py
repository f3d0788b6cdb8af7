"""A plan's rule, in hazards and wear, and what it makes of a test's results."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.requirement._limits import SLACK
from relcore.requirement._results import Results
from relcore.requirement._sequential import Boundaries
from relcore.requirement._tally import CLASSICAL, Belief, Tally

SAME = 1 - 1e-12
"""Times within this factor are one time: a test time that was found has rounding in its last digits."""
MOST_WEAR = 1e100
"""Wear is kept between this and its inverse, far beyond any that could change an answer."""


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One-shot trials have a mission and a test time of 1.

    Attributes
    ----------
    hazard
        The greatest that meets the requirement.
    mission
        The time on test that is worth one mission.
    agreed, shape_known
        Whether the user stated the failures allowed, and the shape.
    mtbf
        The required one, if that is the requirement. Only the total time then matters.
    """

    hazard: float
    confidence: float
    failures: int
    agreed: bool
    mission: float = 1.0
    test_time: float = 1.0
    shape: float = 1.0
    shape_known: bool = True
    timed: bool = True
    mtbf: float | None = None
    belief: Belief = CLASSICAL
    boundaries: Boundaries | None = None

    def wear(self, time: Any) -> Any:
        missions, reach = time / self.mission, MOST_WEAR ** (1 / max(self.shape, 1))
        return np.where(missions > 0, np.clip(missions, 1 / reach, reach) ** self.shape, 0)[()]

    def shows(self, tally: Tally) -> bool:
        """Whether the tally shows the requirement, with the confidence asked."""
        return self.belief.risk(tally, self.hazard) <= (1 - self.confidence) * SLACK

    def passes(self, tally: Tally) -> bool:
        """The failures allowed count although they have not come: stopping before then would add to the risk."""
        return self.shows(tally._replace(failures=max(tally.failures, self.failures)))

    def whole(self, results: Results) -> Tally:
        """All of the results: binomial if the survivors share one age and no failure is older, else Poisson."""
        ages, counts = results.time[results.running], results.count[results.running]
        alike = ages.size and ages.min() >= results.time.max() * SAME > 0 and not results.entry.any()
        if alike and not self.mtbf:
            each = float(self.wear(ages[0]))
            return Tally(float(counts.sum()) * each, results.failures, each)
        return Tally(
            float(results.count @ (self.wear(results.time) - self.wear(results.entry))), results.failures
        )

    def counts(self, results: Results) -> tuple[float, int]:
        """The new units that got through the test time, and the failures within it."""
        reached = results.time >= self.test_time * SAME
        beyond = (results.time * SAME > self.test_time) | (reached & results.after)
        failed = results.failed & ~beyond
        passed = reached & ~failed & (results.entry == 0)
        return float(results.count[passed].sum()), int(results.count[failed].sum())

    def planned(self, results: Results) -> Tally:
        """The results as the plan counts them: each unit passed or failed its test time."""
        if self.mtbf or not self.test_time:
            return self.whole(results)
        (passes, failures), each = self.counts(results), float(self.wear(self.test_time))
        return Tally(passes * each, failures, each)

    def judge(self, results: Results) -> tuple[str, Tally]:
        """The action, and the tally on which it rests."""
        whole, planned = self.whole(results), self.planned(results)
        if self.boundaries and not self.overran(results):
            passes, failures = self.counts(results)
            return self.boundaries.action(passes, failures, results.units - passes - failures), planned
        for tally in whole, planned:
            if self.passes(tally):
                return "accept", tally
        return "reject" if planned.failures > self.failures else "continue", whole

    def overran(self, results: Results) -> bool:
        """Whether more units have finished than a sequential test can take, so that its rule has no answer."""
        return self.boundaries is not None and sum(self.counts(results)) > self.boundaries.units

    def level(self, hazard: float) -> float:
        """A hazard in the requirement's own terms: a reliability or an MTBF."""
        if self.mtbf is None:
            return math.exp(-hazard)
        return self.mtbf / hazard if hazard else math.inf
