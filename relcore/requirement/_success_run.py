"""A success run has so many units, each for so long, with at most so many failures. The failures are binomial."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from relcore.common.arguments import number
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import percent, show
from relcore.requirement._limits import (
    LONGEST,
    MAX_UNITS,
    allowed,
    chance,
    factor,
    pair,
    size,
    span,
    too_large,
)
from relcore.requirement._plan import OneRiskPlan
from relcore.requirement._rule import Rule
from relcore.requirement._search import least_time
from relcore.requirement._tally import CLASSICAL, Beta, Tally


def timing(mission_time: Any, shape: Any, acceleration: Any, units: Any, test_time: Any) -> dict[str, Any]:
    """Check the fields of a plan that say how long units run. If `units` is None, the test time is settled."""
    acceleration = factor(acceleration)
    if mission_time is None:
        given = {
            "units": units,
            "test_time": test_time,
            "shape": shape,
            "acceleration": acceleration != 1 or None,
        }
        if extra := [key for key, value in given.items() if value is not None]:
            raise InputError(
                f"{extra[0]} needs mission_time: without one, the trials are one-shot and only their number is found"
            )
    else:
        mission_time = span("mission_time", mission_time)
    units, test_time = size(units, test_time)
    return {
        "mission_time": mission_time,
        "shape": 1.0 if shape is None else number("shape", shape, at_least=0.1, at_most=20),
        "_shape_known": shape is not None or mission_time is None,
        "acceleration": acceleration,
        "_sized": (units, test_time) != (None, None),
        "units": units,
        "test_time": test_time or (mission_time and mission_time / acceleration),
    }


def trial_rule(plan: Any, **fields: Any) -> Rule:
    """Make the rule of a plan that has the fields which `timing` gives."""
    fields |= {
        "failures": plan.failures,
        "units": plan.units,
        "sized": plan._sized,
        "required": plan._required,
    }
    if plan.mission_time is None:
        return Rule(timed=False, **fields)
    return Rule(
        mission=plan.mission_time / plan.acceleration,
        test_time=plan.test_time,
        shape=plan.shape,
        shape_known=plan._shape_known or plan.shape != 1,
        **fields,
    )


@dataclass(frozen=True, kw_only=True)
class SuccessRun(OneRiskPlan):
    """Run `units` units for `test_time` each, and accept with at most `failures`. `success_run` makes one.

    `test_time` is None for one-shot trials. Where a prior needs no test, `units` or `test_time` is 0.
    """

    reliability: float
    mission_time: float | None
    shape: float
    _shape_known: bool = field(default=True, repr=False, compare=False)

    @property
    def _rule(self) -> Rule:
        return trial_rule(
            self,
            hazard=-math.log(self.reliability),
            confidence=self.confidence,
            agreed=self._agreed,
            belief=Beta(*self.prior) if self.prior else CLASSICAL,
        )

    def _again(self, failures: int, units: int | None = None, test_time: float | None = None) -> "SuccessRun":
        shape = self.shape if self.mission_time else None
        fields = timing(self.mission_time, shape, self.acceleration, units, test_time)
        plan = replace(self, failures=failures, test_time=fields["test_time"], _agreed=True, _sized=True)
        return _sized(plan, fields["units"])

    def _summary(self) -> tuple[str, dict[str, object]]:
        at = f" at {show(self.mission_time)}" if self.mission_time else ""
        required = f"{percent(self.reliability, 6)} reliability{at}"
        heading = f"Test for {required}, with {percent(self.confidence, 4)} confidence"
        shape = {"Weibull shape, assumed": self.shape} if self.mission_time else {}
        return heading, self._rows() | shape | self._chances(self.reliability, lambda x: percent(x, 3))


def _sized(plan: SuccessRun, units: int | None) -> SuccessRun:
    """Give `plan` the fewest units for its test time, or the shortest time for those `units`."""
    rule, failures = plan._rule, plan.failures
    asked = {"reliability": plan.reliability, "confidence": plan.confidence, "failures": failures}

    def shows(passes: int, time: float) -> bool:
        each = float(rule.wear(time))
        return rule.shows(Tally(passes * each, failures, each))

    if units is None:
        passes = least(lambda n: shows(n, rule.test_time), 0, MAX_UNITS - failures)
        if passes is None:
            remedy = "ask for less, or test for longer" if rule.timed else "ask for less"
            too_large(f"more than {MAX_UNITS:,} units", remedy, **asked, test_time=plan.test_time)
        return replace(plan, units=passes and passes + failures)
    if units <= failures:
        too_large(
            "more units than failures", "add units, or allow fewer failures", units=units, failures=failures
        )
    if plan.prior:
        time = least_time(lambda time: shows(units - failures, time))
    else:
        wear = float(Tally(units - failures, failures, 1).hazard_at(1 - plan.confidence)) / rule.hazard
        time = rule.mission * wear ** (1 / plan.shape)
    if time is None or time > LONGEST:
        too_large(f"a time above {LONGEST:g}", "add units", **asked, units=units, shape=plan.shape)
    return replace(plan, units=units, test_time=time)


def success_run(
    *,
    reliability: float,
    confidence: float = 0.9,
    failures: int | None = None,
    mission_time: float | None = None,
    units: int | None = None,
    test_time: float | None = None,
    shape: float | None = None,
    acceleration: float = 1.0,
    prior: tuple[float, float] | None = None,
) -> SuccessRun:
    """Find the fewest units, or the shortest time, that show a reliability with one-sided confidence.

    Parameters
    ----------
    reliability, mission_time
        To be shown at that time in use; a B10 life is 0.9 at that life. With no time, the trials are one-shot.
    failures
        The most that pass. By default none: results with failures are then doubted, unless they pass by a wide margin.
    units, test_time
        Give one, and the other is found. With neither, each unit runs for one mission.
    shape
        The known Weibull shape, which matters if units run for more or less than one mission. By default 1.
    acceleration
        The time in use that one unit of time on test is worth.
    prior
        The (a, b) of a beta prior on the reliability, worth a successes and b failures. `confidence` is then the
        posterior probability.

    Examples
    --------
    >>> success_run(reliability=0.95, confidence=0.95).units
    59
    >>> plan = success_run(reliability=0.9, confidence=0.95, mission_time=100, shape=1.5, units=20)
    >>> round(plan.test_time, 2), plan.decide(units=20, failures=0, time=100).action
    (126.43, 'continue')
    """
    fields = timing(mission_time, shape, acceleration, units, test_time)
    plan = SuccessRun(
        reliability=chance("reliability", reliability),
        confidence=chance("confidence", confidence),
        failures=allowed(failures),
        _agreed=failures is not None,
        # From half a success up, the posterior has one peak, which its integration relies on.
        prior=pair(prior, "successes, failures", (0.5, 0.01), (1e9, 1e6)),
        **fields,
    )
    return _sized(plan, fields["units"])
