"""The search for the best step-stress plan. Its two times are the lengths of the stages before and after the switch."""

import math
from typing import Literal, NamedTuple

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._family import Family
from relcore.acceptance._grid import axis, basin_length
from relcore.acceptance._screen import SMALL
from relcore.acceptance._search import Found, search
from relcore.acceptance._splines import SCREEN
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._model import LONGEST_WAIT, StressModel
from relcore.common.arguments import Floats

Stress = Literal["adaptive", "always", "never"]


class _Spacing(NamedTuple):
    growth: float
    points_to_a_basin: float
    most_points: int


# A grid of two times is coarser, since its cost is their product. Finer ones found no better plan on random lots.
ONLY_STAGE, FIRST_STAGE, SECOND_STAGE = _Spacing(0.12, 4, 500), _Spacing(0.25, 2.5, 60), _Spacing(0.35, 2, 60)
SAME = 3e-8
"""Two kinds of plan can be one test. Their risks then differ by the errors of two routes, which are below this."""


class Best(NamedTuple):
    """The fields of the plan that a search chose."""

    units: int
    switch: float
    end: float
    threshold: int
    capped: bool
    cut_short: bool


def best_plan(model: StressModel, stress: Stress, units: int | None, max_units: int) -> Best:
    """The arguments are those of `StepStressTest.optimize`, already checked."""
    best = _best(model, stress, units, max_units)
    before, after = (*best.times, 0.0, 0.0)[:2]
    # With the switch at 0 no unit has failed yet, so all thresholds above 0 are one plan.
    threshold = best.units if best.option and not before else best.option
    capped = units is None and _family(model, stress).may_be_larger(max_units, best.risk)
    return Best(best.units, before, before + after, threshold, capped, best.cut_short)


def _best(model: StressModel, stress: Stress, units: int | None, max_units: int) -> Found:
    if (key := (stress, units, max_units)) not in model.kept:
        if stress == "adaptive":
            never, always = (_best(model, other, units, max_units) for other in ("never", "always"))
            rival = _simpler(never, always)
        else:  # Stopping at once.
            n, raised = units or 0, stress == "always"
            cost = n * (model.net_cost + raised * model.stress_cost)
            rival = Found(model.bayes.untested_risk + cost, n, (), raised * n)
        sizes = range(1, max_units + 1) if units is None else [units]
        useful = [n for n in sizes if n and 0 < model.bayes.required[n] < math.inf]
        model.kept[key] = _simpler(rival, search(_family(model, stress), useful, rival))
    return model.kept[key]


def _simpler(simple: Found, other: Found) -> Found:
    best = other if other.risk < simple.risk * (1 - SAME) else simple
    return best._replace(cut_short=simple.cut_short or other.cut_short)


def _shortest(model: StressModel, units: int, slack: float) -> float:
    """Find a time at normal stress that shows too little, by more than `slack`. A winner wears its units more."""
    bayes, settled = model.bayes, model.bayes.required[units]
    lengths = np.geomspace(min(settled, bayes.first_scale(units) / model.max_acceleration) / 100, settled, 40)
    sizes = np.full(lengths.size, units)
    risks = _fixed_end.decision_risks(bayes, sizes, lengths, sizes[:, None] + 1, SCREEN)[:, 0]
    return float(lengths[risks >= bayes.complete_risks[units] + slack].max(initial=0))


def _family(model: StressModel, stress: Stress) -> Family:
    bayes, speed = model.bayes, (1 + model.max_acceleration) / 2

    def stage(units: int, longest: float, scale: float, exposure: float, spacing: _Spacing) -> Floats:
        """Lay a grid in time at normal stress, for tests whose two stages are worth at least the time `exposure`."""

        def basins(time: Floats) -> Floats:
            return basin_length(bayes, units, np.maximum(time, exposure)) / spacing.points_to_a_basin

        return axis(0, longest, scale, spacing.growth, basins, spacing.most_points)

    def axes(units: int, slack: float) -> list[Floats]:
        slack += raised * model.headroom(units)
        # A unit that lasts this long settles the decision. Waiting longer can still save the cost of the stress.
        settled, scale = float(bayes.required[units]), bayes.first_scale(units)
        waiting = LONGEST_WAIT / bayes.prior.mean() if stress == "always" and model.stress_cost else 0
        first = model.longest(units, slack, False, max(settled, waiting))
        if stress == "never":
            return [stage(units, first, scale, 0, ONLY_STAGE)]
        second = model.longest(units, slack, True, settled)
        exposure = _shortest(model, units, slack) if units > SMALL else 0
        # A second stage that is short beside the whole test changes the risk only in proportion.
        later = stage(units, speed * second, max(scale, exposure / 2), exposure, SECOND_STAGE)
        return [stage(units, first, scale, exposure, FIRST_STAGE), later / speed]

    def options(units: int, slack: float) -> range:
        return {"never": range(1), "always": range(units, units + 1), "adaptive": range(units)}[stress]

    raised = stress != "never"
    return Family(
        bayes=bayes,
        axes=axes,
        options=options,
        risks=model.risks,
        error=_risk.SCREENED if raised else _fixed_end.SCREEN_ERROR,
        net_cost=model.net_cost,
        gross_cost=model.unit_cost + raised * model.stress_cost,
        costly=raised,
        foil=0 if raised else None,
        timed_floor=lambda units: model.timed_floor(units, model.max_acceleration if raised else 1),
    )
