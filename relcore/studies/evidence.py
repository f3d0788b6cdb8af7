"""Show what a timed log says by itself, for any notebook, in a table and on a probability plot."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relcore import evidence
from relcore.common.arguments import Floats
from relcore.common.words import plural, show
from relcore.evidence.lives import lives_of
from relcore.evidence.shape import has_lives
from relcore.life.plots import points
from relcore.pages.charts import COLOURS, Chart
from relcore.pages.tables import Table
from relcore.studies.probability import Paper
from relcore.studies.tables import by_row

Assumed = float | Callable[[Floats], Any]
"""What is assumed is a Weibull shape, or the cumulative hazard of another life, up to a factor."""


def fit_table(log: Any, unit: str, assumed: Assumed) -> Table | None:
    if not has_lives(log):
        return None
    rows = {}
    if not callable(assumed):
        seen = evidence.observed_life(log, shape=assumed)
        name = (
            "Mean life at a constant failure rate"
            if assumed == 1
            else f"Characteristic life at a shape of {assumed:g}"
        )
        life = seen.life if seen.failures else math.nan
        rows[f"{name} ({unit})"] = life, seen.lower(), seen.upper(), "90% each, chi-squared"
    fit = evidence.weibull(log)
    if fit.failures > 1 and not math.isnan(fit.shape):
        kind = "95% together, likelihood"
        rows["Fitted Weibull shape"] = fit.shape, *fit.shape_bounds(), kind
        rows[f"Fitted characteristic life ({unit})"] = fit.scale, *fit.scale_bounds(), kind
    if not rows:
        return None
    frame = by_row(rows, "Quantity", columns=["Estimate", "At least", "At most", "Bounds"])
    caption = "What the log says by itself, at the test's conditions and with no prior."
    if len(rows) > 1 or assumed != 1:
        caption += " The characteristic life is the age by which 63% of units fail."
    return Table(frame, caption)


def probability_chart(log: Any, unit: str, assumed: Assumed) -> Chart | None:
    """Plot the log of the cumulative hazard against the log of age, unless no failure has an age."""
    if not has_lives(log):
        return None
    lives = lives_of(log)
    series = points(lives)
    if not series.ages.size:
        return None
    # For the assumed line, a failure between two inspections counts where it was found.
    lives = lives.at(1)
    clock = assumed if callable(assumed) else lambda t: (t / lives.reach) ** assumed
    rate = lives.failed.sum() / lives.exposure_at(np.array([lives.reach]), clock)[0]
    grid = np.geomspace(series.ages[0] / 2, lives.reach * 1.15, 40)
    paper = Paper("weibull", unit)
    axes, heights = paper.axes, paper.heights(series.shares)
    paper.points(series, COLOURS["grey"], label="Failures")
    name = "" if callable(assumed) else ": constant rate" if assumed == 1 else f": shape {assumed:g}"
    with np.errstate(divide="ignore"):
        axes.plot(grid, np.log(rate * clock(grid)), color=COLOURS["blue"], label=f"Assumed life{name}")
    fit = evidence.weibull(log)
    if fit.failures > 1 and not math.isnan(fit.shape):
        line = fit.shape * np.log(grid / fit.scale)
        axes.plot(grid, line, "--", color=COLOURS["red"], label=f"Weibull fit: shape {show(fit.shape, 2)}")
    paper.frame((grid[0], grid[-1]), (heights[0] - 1, heights[-1] + 1))
    axes.legend(loc="lower right")
    return Chart(
        paper.figure,
        "The share of units failed by each age. If the assumed life holds, the failures follow the solid line. A "
        "steeper run means wear-out, and a flatter one early defects.",
        f"Weibull probability plot of {plural(int(lives.failed.sum()), 'failure')}, with the assumed life.",
    )
