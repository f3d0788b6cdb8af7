"""The search for the best step-stress plan chooses two times: the lengths of the stages before and after the switch."""

import math
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from relcore.acceptance import _fixed_end
from relcore.acceptance._family import Family
from relcore.acceptance._grid import axis, basin_length
from relcore.acceptance._screen import SMALL
from relcore.acceptance._search import Found, search
from relcore.acceptance._splines import SCREEN
from relcore.acceptance.step_stress import _risk
from relcore.acceptance.step_stress._model import (
    LONGEST_WAIT,
    StepStressLot,
    longest,
    risks,
    timed_floor,
)
from relcore.acceptance.step_stress._plan import StepStressPlan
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


def best_plan(lot: StepStressLot, stress: Stress, units: int | None, max_units: int) -> StepStressPlan:
    """The arguments are those of `StepStressTest.optimize`, already checked."""
    best = _best(lot, stress, units, max_units)
    before, after = (*best.times, 0.0, 0.0)[:2]
    # With the switch at 0 no unit has failed yet, so all thresholds above 0 are one plan.
    threshold = best.units if best.option and not before else best.option
    capped = units is None and _family(lot, stress).may_be_larger(max_units, best.risk)
    return StepStressPlan(
        test=lot,
        units=best.units,
        switch=before,
        end=before + after,
        threshold=threshold,
        capped=capped,
        cut_short=best.cut_short,
    )


def _best(lot: StepStressLot, stress: Stress, units: int | None, max_units: int) -> Found:
    if (key := (stress, units, max_units)) not in lot._kept:
        if stress == "adaptive":
            never, always = (_best(lot, other, units, max_units) for other in ("never", "always"))
            rival = _simpler(never, always)
        else:  # Stopping at once.
            n = units or 0
            stressed = n if stress == "always" else 0
            cost = n * lot._net_cost + stressed * lot.stress_cost
            rival = Found(lot._bayes.untested_risk + cost, n, (), stressed)
        sizes = range(1, max_units + 1) if units is None else [units]
        useful = [n for n in sizes if n and 0 < lot._bayes.required[n] < math.inf]
        lot._kept[key] = _simpler(rival, search(_family(lot, stress), useful, rival))
    return lot._kept[key]


def _simpler(simple: Found, other: Found) -> Found:
    best = other if other.risk < simple.risk * (1 - SAME) else simple
    return best._replace(cut_short=simple.cut_short or other.cut_short)


def _shortest(lot: StepStressLot, units: int, slack: float) -> float:
    """Find a time at normal stress that shows too little, by more than `slack`. A winner wears its units more.

    Long tests have no basins, so this coarsens their grids, which saves a third of the work if most units fail.
    """
    bayes, settled = lot._bayes, lot._bayes.required[units]
    lengths = np.geomspace(min(settled, bayes.first_scale(units) / lot.max_acceleration) / 100, settled, 40)
    risks = _fixed_end.decision_risks(bayes, units, lengths, np.array([units + 1]), SCREEN)[:, 0]
    return float(lengths[risks >= bayes.complete_risks[units] + slack].max(initial=0))


def _family(lot: StepStressLot, stress: Stress) -> Family:
    bayes, speed = lot._bayes, (1 + lot.max_acceleration) / 2

    def stage(units: int, end: float, scale: float, exposure: float, spacing: _Spacing) -> Floats:
        """Lay a grid in time at normal stress, for tests whose two stages are worth at least the time `exposure`."""

        def basins(time: Floats) -> Floats:
            return basin_length(bayes, units, np.maximum(time, exposure)) / spacing.points_to_a_basin

        return axis(0, end, scale, spacing.growth, basins, spacing.most_points)

    def axes(units: int, slack: float) -> list[Floats]:
        # A unit that lasts this long settles the decision. Waiting longer can still save the cost of the stress.
        settled, scale = float(bayes.required[units]), bayes.first_scale(units)
        waiting = LONGEST_WAIT / bayes.prior.mean() if stress == "always" and lot.stress_cost else 0
        first = longest(lot, units, slack, False, max(settled, waiting))
        if stress == "never":
            return [stage(units, first, scale, 0, ONLY_STAGE)]
        second = longest(lot, units, slack, True, settled)
        exposure = _shortest(lot, units, slack) if units > SMALL else 0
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
        risks=partial(risks, lot),
        error=_risk.SCREENED if raised else _fixed_end.SCREEN_ERROR,
        net_cost=lot._net_cost,
        gross_cost=lot.unit_cost + lot.stress_cost if raised else lot.unit_cost,
        is_slow=raised,
        covered_option=0 if raised else None,
        timed_floor=lambda units: timed_floor(lot, units, lot.max_acceleration if raised else 1),
    )
