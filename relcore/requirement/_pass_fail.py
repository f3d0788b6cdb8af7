"""A pass/fail plan limits both risks: of accepting a product at the minimum, and of rejecting one at the goal."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from relcore.common.arguments import Floats, choice, refuse, unwrap
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.risks import Risks, checked_limits
from relcore.common.words import percent
from relcore.requirement import _sequential
from relcore.requirement._limits import MAX_FAILURES, MAX_UNITS, ROUNDING, chance, too_large
from relcore.requirement._plan import Plan
from relcore.requirement._rule import Rule
from relcore.requirement._search import least_pair
from relcore.requirement._sequential import Boundaries, Contract
from relcore.requirement._success_run import success_run, timing, trial_rule
from relcore.requirement._tally import Tally

REMEDY = "move the goal further from the minimum, or allow greater risks"


@dataclass(frozen=True, kw_only=True)
class PassFailPlan(Plan):
    """`units` is the most that the test can take, and `failures` the most with which it can accept.

    `pass_fail_plan` makes one.
    """

    minimum: float
    goal: float
    consumer_risk: float
    producer_risk: float
    mission_time: float | None
    shape: float
    _shape_known: bool = field(default=True, repr=False, compare=False)
    _edges: Boundaries | None = field(default=None, repr=False, compare=False)

    @property
    def sequential(self) -> bool:
        return self._edges is not None

    @property
    def _rule(self) -> Rule:
        hazard, confidence = -math.log(self.minimum), 1 - self.consumer_risk
        return trial_rule(self, hazard=hazard, confidence=confidence, agreed=True, boundaries=self._edges)

    def _walks(self, edges: Boundaries, level: ArrayLike | None) -> Floats:
        hazards = self._hazard(level) * self._tally.each  # type: ignore[arg-type]
        return np.reshape([edges.walk(float(x)) for x in np.ravel(hazards)], (*np.shape(hazards), 2))

    def acceptance_probability(self, level: ArrayLike | None = None) -> Any:
        """Compute the chance that a product of that true reliability passes."""
        if self._edges:
            return unwrap(self._walks(self._edges, level)[..., 0])
        return super().acceptance_probability(level)

    def expected_units(self, level: ArrayLike) -> Any:
        """Compute the mean number of units tested, at that true reliability. A fixed plan tests them all."""
        if self._edges:
            return unwrap(self._walks(self._edges, level)[..., 1])
        return unwrap(np.full(np.shape(self._hazard(level)), self.units))

    def level_to_pass(self, probability: float = 0.9) -> float:
        """Find how reliable a product must be, to pass with that probability."""
        if not (edges := self._edges):
            return super().level_to_pass(probability)
        probability = chance("probability", probability)
        # The logs of hazards at which a trial is sure to pass, and sure to fail, bracket it.
        found = optimize.brentq(lambda x: edges.walk(math.exp(x))[0] - probability, -240, 7, xtol=1e-12)
        return math.exp(-math.exp(found) / self._tally.each)

    def risks(self) -> Risks:
        """Compute the exact risks, which are within the limits."""
        consumer, passed = self.acceptance_probability([self.minimum, self.goal]).tolist()
        return Risks(consumer=consumer, producer=1 - passed)

    def boundaries(self) -> tuple[Floats, Floats]:
        """Return the units (accept, reject) for 0 to ``failures + 1`` failures, with NaN where there is none.

        Accept once ``accept[k]`` units have been tested with k failures. Reject if failure k comes by unit
        ``reject[k]``.
        """
        k = np.arange(self.failures + 1)
        accept, reject = self._edges or (self.units - k, -np.ones(k.size))
        return np.append(accept + k, np.nan), np.append(np.where(reject < 0, np.nan, reject + k), self.units)

    def _summary(self) -> tuple[str, dict[str, object]]:
        risks, rows = self.risks(), self._rows()
        if self.sequential:
            rows = {
                f"{key}, at most" if key in ("Units", "Failures allowed") else key: x
                for key, x in rows.items()
            }
            rows["Units expected, at the goal"] = self.expected_units(self.goal)
        kind = "Sequential" if self.sequential else "Fixed"
        return (
            f"{kind} pass/fail test of {percent(self.minimum, 6)} against {percent(self.goal, 6)}",
            rows
            | {
                "Consumer's risk": percent(risks.consumer, 2),
                "Producer's risk": percent(risks.producer, 2),
            },
        )


def _on_units(plan: PassFailPlan, asked: dict[str, float]) -> PassFailPlan:
    """Find the shortest fixed test on the plan's units: the one with the fewest failures that tells the two apart."""
    ratio = math.log(plan.goal) / math.log(plan.minimum)

    def apart(failures: int) -> bool:
        tally = Tally(plan.units - failures, failures, 1)
        return bool(
            1 - tally.at_most(ratio * tally.hazard_at(plan.consumer_risk)) <= plan.producer_risk * ROUNDING
        )

    # A test tells most when about 80% of its units fail, and less again beyond, where a search could miss it.
    most = min(plan.units - 1, MAX_FAILURES)
    best = min(int(0.7 * plan.units), most)
    failures = least(apart, 0, best)
    if failures is None and (failures := next(filter(apart, range(best, most + 1)), None)) is None:
        too_large("more units, however long they run", f"add units, or {REMEDY}", **asked, units=plan.units)
    run = success_run(
        reliability=plan.minimum,
        confidence=1 - plan.consumer_risk,
        failures=failures,
        mission_time=plan.mission_time,
        units=plan.units,
        shape=plan.shape,
        acceleration=plan.acceleration,
    )
    return replace(plan, failures=failures, test_time=run.test_time)


def pass_fail_plan(
    *,
    minimum: float,
    goal: float,
    consumer_risk: float = 0.1,
    producer_risk: float = 0.1,
    sequential: bool = False,
    mission_time: float | None = None,
    units: int | None = None,
    test_time: float | None = None,
    shape: float | None = None,
    acceleration: float = 1.0,
) -> PassFailPlan:
    """Find the smallest pass/fail test whose exact risks are within both limits.

    Parameters
    ----------
    minimum, consumer_risk
        A product of that reliability passes with at most that chance.
    goal, producer_risk
        A product of that reliability fails with at most that chance.
    sequential
        Judge after each unit. That takes fewer units on average, and more at worst.
    mission_time, units, test_time, shape, acceleration
        As for `success_run`. A sequential plan cannot be given its `units`.

    Examples
    --------
    >>> plan = pass_fail_plan(minimum=0.999, goal=0.9995, consumer_risk=0.1, producer_risk=0.1)
    >>> plan.units, plan.failures, round(plan.risks().producer, 4)
    (20125, 14, 0.0867)
    """
    asked = {"minimum": chance("minimum", minimum), "goal": chance("goal", goal)}
    consumer, producer = checked_limits(consumer_risk, producer_risk)
    asked |= {"consumer_risk": consumer, "producer_risk": producer}
    choice("sequential", sequential, (False, True))
    if asked["minimum"] >= asked["goal"]:
        refuse("minimum", minimum, f"below the goal, {goal:.12g}")
    if sequential and units is not None:
        raise InputError("a sequential plan finds its own units; give test_time, or leave sequential out")
    fields = timing(mission_time, shape, acceleration, units, test_time)
    plan = PassFailPlan(failures=0, **asked, **fields)  # type: ignore[arg-type]
    if units is not None:
        return _on_units(plan, asked)
    each = float(plan._rule.wear(plan._rule.test_time))
    contract = Contract(-each * math.log(plan.minimum), -each * math.log(plan.goal), consumer, producer)
    found = least_pair(contract.suits_consumer, contract.suits_producer, (MAX_UNITS, MAX_FAILURES))
    if found is None or sum(found) > MAX_UNITS:
        too_large(
            f"more than {MAX_UNITS:,} units or {MAX_FAILURES:,} failures",
            REMEDY,
            **asked,
            test_time=test_time,
        )
    passes, failures = found
    if not sequential:
        return replace(plan, units=passes + failures, failures=failures)
    if failures > _sequential.MOST_FAILURES:
        too_large(
            f"more than the {_sequential.MOST_FAILURES:,} failures that a sequential plan may have",
            REMEDY,
            **asked,
        )
    edges = _sequential.design(contract, failures)
    return replace(plan, units=edges.units, failures=edges.failures, _edges=edges)
