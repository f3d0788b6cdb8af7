"""Find what would change the answer: failure rates that are not constant, or a test that had run on."""

import math
from functools import cache

import numpy as np

from relcore import selection
from relcore.common.errors import InputError
from relcore.evidence.assumptions import turning_point
from relcore.evidence.shape import EXTREME_SHAPES, REAL_SHAPES
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.sobel import plans
from relcore.studies.sobel.plans import Case, Plan

WORK = 3e7
"""A simulation under another shape may touch so many array cells, which takes about a second."""
MOST_RUNS, FEWEST_RUNS = 4000, 200
"""These counts of simulated tests leave standard errors of at most 0.8% and 3.6%."""


def at_shape(case: Case, groups: internals.Groups, shape: float) -> selection.Decision | None:
    """Decide under a common Weibull shape, which raises the ratio of lives to that power.

    The result is None if the units are then too few for any plan.
    """
    ratio = min(case.p.ratio, internals.LARGEST_RATIO) ** shape
    try:
        # The limits on the key are for the sake of simulations, so they are not checked here.
        return internals.judge(case.method.make_plan(case.p.model_copy(update={"ratio": ratio})), groups)
    except InputError:
        return None


def least_shape(case: Case, groups: internals.Groups) -> float | None:
    """Find the shape below which the selection no longer stands, to two decimals. Wear-out only makes it surer."""

    @cache
    def stands(hundredths: int) -> bool:
        decision = at_shape(case, groups, hundredths / 100)
        return decision is not None and decision.selected == case.decision.selected

    found = turning_point(lambda shape: stands(math.floor(100 * shape)), 1, REAL_SHAPES[0])
    return found and round(found, 2)


def at_the_end(p: Parameters, groups: internals.Groups) -> str | None:
    """Name the process that the whole log selects, if any."""
    chance = internals.chances(groups, p.ratio)[-1]
    return groups.labels[chance.argmax()] if chance.max() >= p.confidence else None


def chances_by_shape(p: Parameters, plan: Plan) -> tuple[dict[float, float], int]:
    """Give the chance of a correct selection at each shape, and the tests simulated for each; 0 if none could be."""
    # Only ratios matter here, and finite ones of a modest size keep the lives' powers in range.
    lives = np.array([min(p.ratio, 1e6), *[1.0] * (p.processes - 1)])
    assumed = plans.outcome(p, plan, plans.lives_at(p, p.ratio))
    # Hardly any test takes ten times the failures expected, so units that fail later than that play no part.
    units = min(p.units, int(10 * assumed.expected_failures) + 20)
    runs = min(
        int(WORK / (assumed.expected_failures * (units + 20 * p.processes))),
        int(WORK / 10 / (units * p.processes)),
        MOST_RUNS,
    )
    chances = {1.0: assumed.correct_selection}
    if runs < FEWEST_RUNS:
        return chances, 0
    period = min(p.guarantee / p.expected_life, 1e6)
    for shape in EXTREME_SHAPES:
        chances[shape] = internals.weibull_chance(plan, lives, shape, period, units, runs, p.seed)
    return chances, runs
