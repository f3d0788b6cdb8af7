"""The search for the best step-stress plan."""

import math
from typing import Literal, NamedTuple

import numpy as np

from relcore._checks import Floats
from relcore.acceptance._search import Family, Found, axis, may_be_larger, ripple, search
from relcore.acceptance._splines import SCREEN
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._model import StressModel

Stress = Literal["adaptive", "always", "never"]


def _simpler(simple: Found, other: Found) -> Found:
    """`other` only if it wins by more than the search's error, since two kinds of plan can be one test."""
    return other if other.risk < simple.risk * (1 - 3e-8) else simple


class Best(NamedTuple):
    """The fields of the plan that a search chose."""

    units: int
    switch: float
    end: float
    threshold: int
    capped: bool
    cut_short: bool = False


def best_plan(model: StressModel, stress: Stress, units: int | None, max_units: int) -> Best:
    """The arguments are those of `StepStressTest.optimize`, already checked."""
    best = _best(model, stress, units, max_units)
    before, after = (*best.times, 0.0, 0.0)[:2]
    # With the switch at 0 no unit has failed yet, so all thresholds above 0 are one plan.
    threshold = best.units if best.option and not before else best.option
    capped = units is None and may_be_larger(model.bayes, model.net_cost, max_units, best.risk)
    return Best(best.units, before, before + after, threshold, capped)


def _best(model: StressModel, stress: Stress, units: int | None, max_units: int) -> Found:
    if (stress, units, max_units) in model.kept:
        return model.kept[stress, units, max_units]
    if stress == "adaptive":
        never, always = (_best(model, other, units, max_units) for other in ("never", "always"))
        rival = _simpler(never, always)
    else:  # Stopping at once.
        n, raised = units or 0, stress == "always"
        rival = Found(
            model.bayes.untested_risk + n * (model.net_cost + raised * model.stress_cost), n, (), raised * n
        )
    sizes = range(1, max_units + 1) if units is None else [units]
    useful = [n for n in sizes if n and 0 < model.bayes.required[n] < math.inf]
    found = search(model.bayes, model.net_cost, useful, _family(model, stress), rival)
    return model.kept.setdefault((stress, units, max_units), _simpler(rival, found))


def _longest(model: StressModel, units: int, budget: float, raised: bool, limit: float) -> float:
    """The longest stage, up to `limit`, whose time and failures alone cost less than `budget`."""
    lengths = np.geomspace(
        min(limit, model.bayes.first_scale(units) / model.max_acceleration) / 100, limit, 40
    )
    stages = (0 * lengths, lengths) if raised else (lengths, 0 * lengths)
    thresholds = np.full((lengths.size, 1), raised * units)
    failures, duration, _ = _risk.spent(
        model.bayes.prior, model.max_acceleration, units, *stages, thresholds, SCREEN
    )[..., 0]
    # A later switch can save failures, but not time.
    costs = model.time_cost * duration + (not raised) * model.salvage * failures
    return float(lengths[costs >= budget].min(initial=limit))


def _family(model: StressModel, stress: Stress) -> Family:
    def grid(units: int, budget: float, raised: bool, limit: float, step: float, points: float) -> Floats:
        speed = (1 + model.max_acceleration) / 2 if raised else 1
        high, knee = _longest(model, units, budget, raised, limit), model.bayes.first_scale(units) / speed
        return axis(
            0, high, knee, step, lambda time: ripple(model.bayes, units, speed * time, 0, points) / speed
        )

    def axes(units: int, budget: float) -> list[Floats]:
        settled = float(model.bayes.required[units])
        if stress == "never":
            return [grid(units, budget, False, settled, 0.12, 4)]
        # Beyond the time that settles the decision, waiting longer can still save the cost of the stress.
        waiting = 1e4 / model.bayes.prior.mean() if stress == "always" and model.stress_cost else 0
        return [
            grid(units, budget, False, max(settled, waiting), 0.25, 2.5),
            grid(units, budget, True, settled, 0.35, 2),
        ]

    def options(units: int, budget: float) -> range:
        return range(*{"never": (0, 1), "always": (units, units + 1), "adaptive": (1, units)}[stress])

    return Family(axes, options, model.risks)
