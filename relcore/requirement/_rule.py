"""A rule is a plan in hazards and wear. It judges a test's results."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from relcore.common.words import percent, show
from relcore.requirement._limits import ROUNDING
from relcore.requirement._results import Results
from relcore.requirement._sequential import Boundaries
from relcore.requirement._tally import CLASSICAL, Belief, Classical, Tally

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
    units
        Those of the plan.
    agreed, sized, shape_known
        Whether the user stated the failures allowed, the units or the test time, and the shape.
    required
        Whether the user stated the requirement. If not, only what the results show matters.
    mtbf
        The required one, if that is the requirement. Only the total time then matters.
    """

    hazard: float
    confidence: float
    failures: int
    units: int
    agreed: bool
    sized: bool
    required: bool = True
    mission: float = 1.0
    test_time: float = 1.0
    shape: float = 1.0
    shape_known: bool = True
    timed: bool = True
    mtbf: float | None = None
    belief: Belief = CLASSICAL
    boundaries: Boundaries | None = None

    def wear(self, time: Any) -> Any:
        missions, most = time / self.mission, MOST_WEAR ** (1 / max(self.shape, 1))
        return np.where(missions > 0, np.clip(missions, 1 / most, most) ** self.shape, 0)[()]

    def shows(self, tally: Tally) -> bool:
        """Tell whether the tally shows the requirement, with the confidence asked."""
        return self.belief.risk(tally, self.hazard) <= (1 - self.confidence) * ROUNDING

    def passes(self, tally: Tally) -> bool:
        """The failures allowed count although they have not come: stopping before then would add to the risk."""
        return self.shows(tally._replace(failures=max(tally.failures, self.failures)))

    def total(self, results: Results) -> Tally:
        """Add up the wear of all units, each up to its failure. In that total, failures are Poisson."""
        wear = float(results.count @ (self.wear(results.time) - self.wear(results.entry)))
        return Tally(wear, results.failures)

    def whole(self, results: Results) -> Tally:
        """Tally all results: as binomial if the survivors share one age and no failure is older, else as Poisson."""
        ages, counts = results.time[results.running], results.count[results.running]
        alike = ages.size and ages.min() >= results.time.max() * SAME > 0 and not results.entry.any()
        if alike and not self.mtbf and not (self.timed and results.ended_at_failure):
            each = float(self.wear(ages[0]))
            return Tally(float(counts.sum()) * each, results.failures, each)
        return self.total(results)

    def outlived(self, results: Results) -> tuple[float, int]:
        """Count the new units that got through one mission, and the failures within it."""
        return replace(self, test_time=self.mission).counts(results)

    def counts(self, results: Results) -> tuple[float, int]:
        """Count the new units that got through the test time, and the failures within it."""
        reached = results.time >= self.test_time * SAME
        beyond = (results.time * SAME > self.test_time) | (reached & results.after)
        failed = results.failed & ~beyond
        passed = reached & ~failed & (results.entry == 0)
        return float(results.count[passed].sum()), int(results.count[failed].sum())

    def planned(self, results: Results) -> Tally:
        """Tally the results as the plan counts them: each unit passed or failed its test time."""
        if self.mtbf or not self.test_time:
            return self.whole(results)
        (passes, failures), each = self.counts(results), float(self.wear(self.test_time))
        return Tally(passes * each, failures, each)

    def stopping_at_failure(self, results: Results) -> tuple["Rule", Results]:
        """A test that was set to stop at failure r is one that allows r - 1, judged just before that failure.

        Its classical bound so has 2r degrees of freedom. Under a prior, why a test ended makes no difference.
        """
        if not (results.ended_at_failure and isinstance(self.belief, Classical)) or self.boundaries:
            return self, results
        failed = np.flatnonzero(results.failed)
        last = failed[np.argmax((results.on_test + (0 if results.on is None else results.on))[failed])]
        count = results.count.copy()
        count[last] -= 1
        # The unit keeps the time that it ran.
        before = results._replace(count=count).with_units(1, results.time[last])
        before.entry[-1] = results.entry[last]
        before = before._replace(units=results.units, on=None, ended_at_failure=self.timed)
        return self if self.agreed else replace(self, failures=before.failures, agreed=True), before

    def judge(self, results: Results) -> tuple[str, Tally]:
        """Return the action, and the tally on which it rests."""
        rule, counted = self.stopping_at_failure(results)
        whole, planned = rule.whole(counted), rule.planned(counted)
        if rule.boundaries and not rule.overran(results):
            passes, failures = rule.counts(results)
            return rule.boundaries.action(passes, failures, results.units - passes - failures), planned
        for tally in (whole, planned) if rule.required else (whole,):
            if rule.passes(tally):
                return "accept", tally
        late = results.failures - counted.failures
        return "reject" if planned.failures + late > rule.failures else "continue", whole

    def verdict(self, results: Results) -> str:
        """Return the action, for a rule whose shape or mission may have been changed since its plan was made."""
        action = self.judge(results)[0]
        if self.boundaries and action == "accept" and not self.overran(results):
            risk = self.boundaries.walk(self.hazard * float(self.wear(self.test_time)))[0]
            return action if risk <= (1 - self.confidence) * ROUNDING**2 else "continue"
        return action

    def bound(self, results: Results) -> float:
        """Find the greatest hazard that the results leave possible, at the confidence asked."""
        return self.belief.bound(self.judge(results)[1], 1 - self.confidence)

    def overran(self, results: Results) -> bool:
        """Tell whether more units have finished than a sequential test can take, so that its rule has no answer."""
        return self.boundaries is not None and sum(self.counts(results)) > self.boundaries.units

    def level(self, hazard: float) -> float:
        """Put a hazard in the requirement's own terms: a reliability or an MTBF."""
        if self.mtbf is None:
            return math.exp(-hazard)
        return self.mtbf / hazard if hazard else math.inf

    def in_words(self, hazard: float) -> str:
        if self.mtbf:
            return f"an MTBF of {show(self.level(hazard))}"
        return f"a reliability of {percent(self.level(hazard), 2)}"
