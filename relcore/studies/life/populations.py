"""The facts of one population: all of a log's units, or one group."""

from dataclasses import dataclass, replace
from typing import Any

from relcore import life
from relcore.evidence.assumptions import turning_point
from relcore.evidence.checks import REAL_SHAPES
from relcore.parameters.life import Parameters
from relcore.studies import case as skeleton

Case = skeleton.Case[Parameters, Any]
Analysis = life.LifeFit | life.Limits


@dataclass(frozen=True)
class Bounded:
    """This is an estimate, NaN if there is none, and its bounds."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class Population:
    """This says what the log shows of all its units, or of the group with that `name`. With stresses, it is for use.

    Attributes
    ----------
    reason
        Why there is no fit; empty if there is one.
    reliability, age
        At the mission time; or, if a log with no fit shows no life, at the greatest age seen.
    spread
        The fitted Weibull shape, or the lognormal's sigma.
    least_shape, greatest_shape
        Where a pass at a known shape turns.
    """

    name: str
    units: int
    failures: int
    reason: str
    reach: float
    life: Bounded
    age: float | None
    reliability: Bounded | None
    spread: Bounded | None
    scale: float | None
    action: str | None
    least_shape: float | None
    greatest_shape: float | None


def bounded(estimate: life.Estimate, confidence: float) -> Bounded:
    return Bounded(estimate.value, estimate.lower(confidence), estimate.upper(confidence))


def analyses(case: Case) -> dict[str, Analysis]:
    """Map each analysis to its group's name, which is empty if there are no groups."""
    found = case.decision
    if isinstance(found, life.Comparison):
        return found.fits
    return {"": found} if isinstance(found, Analysis) else {}


def _turning_shapes(p: Parameters, found: life.Limits, shape: float) -> list[float | None]:
    def holds(other: float) -> bool:
        return replace(found, shape=other).reliability(p.mission_time or 0).lower(p.confidence) >= p.surviving

    ends = min(REAL_SHAPES[0], shape), max(REAL_SHAPES[1], shape)
    return [turning_point(holds, shape, end) for end in ends]


def population(p: Parameters, found: Analysis, name: str = "", action: str | None = None) -> Population:
    age, spread, scale, least, greatest = p.mission_time, None, None, None, None
    if isinstance(found, life.LifeFit):
        spread = bounded(
            found.parameters["shape" if found.distribution == "weibull" else "sigma"], p.confidence
        )
        scale = found.scale
    else:
        if not age and found.reach and not found.life(p.surviving).lower(p.confidence):
            age = found.reach
        if found.shape and action == "accept":
            least, greatest = _turning_shapes(p, found, found.shape)
    return Population(
        name=name,
        units=found.units,
        failures=found.failures,
        reason=getattr(found, "reason", ""),
        reach=found.reach,
        life=bounded(found.life(p.surviving), p.confidence),
        age=age,
        reliability=bounded(found.reliability(age), p.confidence) if age else None,
        spread=spread,
        scale=scale,
        action=action,
        least_shape=least,
        greatest_shape=greatest,
    )
