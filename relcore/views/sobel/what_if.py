"""What would change the answer: failure rates that are not constant, or a test that had run on."""

import math

import numpy as np

from relcore.common.errors import InputError
from relcore.common.words import isolate
from relcore.evidence.checks import EXTREME_SHAPES
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.tables import shape_assumptions, shape_table, what_if_table
from relcore.views import Table
from relcore.views.sobel import study
from relcore.views.sobel.study import Plan

WORK = 3e7
"""The array cells that a simulation under another shape may touch, which is about a second."""
MOST_RUNS, FEWEST_RUNS = 4000, 200
"""The simulated tests for each shape. They leave standard errors of at most 0.8% and 3.6%."""


def decisions(p: Parameters, groups: internals.Groups) -> Table:
    """Under a common Weibull shape, a ratio of lives is a ratio of failure rates raised to that shape."""
    others = shape_assumptions(internals.allowed_shapes(groups) or ())
    rows: list[tuple[str, str, int | None]] = []
    for words, shape in [("Constant failure rates, as assumed", 1.0), *others]:
        ratio = min(p.ratio, internals.LARGEST_RATIO) ** shape
        try:
            decision = internals.judge(study.plan(p.model_copy(update={"ratio": ratio}), p.procedure), groups)
        except InputError:
            rows.append((words, "Too few units to decide", None))
        else:
            rows.append((words, study.action(decision), sum(decision.failures.values())))
    if (rows[0][2] or math.inf) < (failures := int(groups.fresh.sum())):
        chance = internals.chances(groups, p.ratio)[-1]
        best = f"Select {isolate(groups.labels[chance.argmax()])}"
        words = "The test had stopped only at the end of the log"
        rows.append((words, best if chance.max() >= p.confidence else "Continue the test", failures))
    return what_if_table(rows, "Failures used", formats=",.0f")


def real_risks(p: Parameters, plan: Plan) -> Table:
    """With no log: the chance of a correct selection at the specified ratio, if the rates are not constant."""
    # Only ratios matter here, and finite ones of a modest size keep the lives' powers in range.
    lives = np.array([min(p.ratio, 1e6), *[1.0] * (p.processes - 1)])
    assumed = study.outcome(p, plan, study.lives_at(p, p.ratio))
    # Hardly any test takes ten times the failures expected, so units that fail later than that play no part.
    units = min(p.units, int(10 * assumed.expected_failures) + 20)
    runs = min(
        int(WORK / (assumed.expected_failures * (units + 20 * p.processes))),
        int(WORK / 10 / (units * p.processes)),
        MOST_RUNS,
    )
    chances = {1.0: assumed.correct_selection}
    note = "This test is too long to simulate under other shapes."
    if runs >= FEWEST_RUNS:
        period = min(p.guarantee / p.expected_life, 1e6)
        for shape in EXTREME_SHAPES:
            chances[shape] = internals.weibull_chance(plan, lives, shape, period, units, runs, p.seed)
        note = f"Each other shape has {runs:,} simulated tests."
    note = f"The mean lives differ by the ratio worth detecting. {note}"
    return shape_table(chances, 1, ["Chance of a correct selection"], note)
