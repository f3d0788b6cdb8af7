"""What a timed log says by itself, for any notebook: in a sentence, in tables and on a probability plot."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relcore import evidence
from relcore.common.arguments import Floats
from relcore.common.words import failure_count, isolate, percent, plural, show
from relcore.evidence.checks import Check, pattern_checks
from relcore.evidence.clocks import has_ages
from relcore.evidence.lives import lives_of
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced
from relcore.pages.tables import Table
from relcore.studies.tables import by_row

Assumed = float | Callable[[Floats], Any]
"""The assumed Weibull shape, or the cumulative hazard of another life, up to a factor."""
MOST_PLOTTED = 200
"""The failures on a probability plot that are picked evenly by rank. As many more are picked by its logarithm."""


def observed_sentence(log: Any, unit: str, *, shape: float = 1.0, acceleration: float = 1.0) -> str:
    """For `Brief.observed`: the counts, the life with its classical bound, and the reach of the evidence."""
    seen, unit = evidence.observed_life(log, shape=shape), isolate(unit)
    life = "mean life" if shape == 1 else "characteristic life"
    estimate = f"The observed {life} is {show(seen.life)} {unit}, and it" if seen.failures else f"The {life}"
    sentence = (
        f"{failure_count(seen.failures).capitalize()} among {plural(seen.units, 'unit')}, in "
        f"{show(seen.total_time)} {unit} on test in all. {estimate} is at least {show(seen.lower(0.9))} {unit} with "
        f"90% confidence, using no prior. The evidence reaches to an age of {show(seen.reach)} {unit}."
    )
    if acceleration == 1:
        return sentence
    bound, reach = show(acceleration * seen.lower(0.9)), show(acceleration * seen.reach)
    return f"{sentence} These are times on test. In use, that bound is {bound} {unit}, and that age {reach}."


def has_lives(log: Any) -> bool:
    """Whether a log gives lives to fit. A clock with a trend does not, since its gaps are no sample of one life."""
    if not (hasattr(log, "time") and hasattr(log, "failed") and has_ages(log)):
        return False
    return all(check.name != "trend" or check.status != "doubt" for check in _trend_checks(log))


def _trend_checks(log: Any) -> list[Check]:
    return pattern_checks(log) if hasattr(log, "station") else []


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
    """Weibull paper: the log of the cumulative hazard against the log of age. None if no failure has an age."""
    if not has_lives(log):
        return None
    # A failure between two inspections is plotted where it was found.
    exact, lives = lives_of(log).exact, lives_of(log).at(1)
    ages = np.sort(lives.time[lives.failed & (lives.time > lives.entry)])
    if not ages.size:
        return None
    # Nelson's estimate, at the middle of each step. Tied failures leave one after another.
    steps = 1 / np.maximum(lives.at_risk(ages) - (np.arange(ages.size) - np.searchsorted(ages, ages)), 1)
    hazard = np.cumsum(steps) - steps / 2
    if not exact:
        # Only the share that had failed by each inspection was seen.
        last = np.diff(ages, append=np.inf) > 0
        ages, hazard = ages[last], np.cumsum(steps)[last]
    # Evenly on the log scale, so that the few early failures of a long log all show.
    kept = np.unique(np.geomspace(1, ages.size, MOST_PLOTTED).round().astype(int) - 1)
    kept = np.union1d(kept, spaced(ages.size, MOST_PLOTTED))
    clock = assumed if callable(assumed) else lambda t: (t / lives.reach) ** assumed
    rate = lives.failed.sum() / lives.exposure_at(np.array([lives.reach]), clock)[0]
    grid = np.geomspace(ages[0] / 2, lives.reach * 1.15, 40)
    figure, axes = new_chart()
    axes.plot(
        ages[kept],
        np.log(hazard[kept]),
        "o",
        color=COLOURS["grey"],
        markersize=4.5,
        label="Failures",
        zorder=3,
    )
    name = "" if callable(assumed) else ": constant rate" if assumed == 1 else f": shape {assumed:g}"
    with np.errstate(divide="ignore"):
        axes.plot(grid, np.log(rate * clock(grid)), color=COLOURS["blue"], label=f"Assumed life{name}")
    fit = evidence.weibull(log)
    if fit.failures > 1 and not math.isnan(fit.shape):
        line = fit.shape * np.log(grid / fit.scale)
        axes.plot(grid, line, "--", color=COLOURS["red"], label=f"Weibull fit: shape {show(fit.shape, 2)}")
    low, high = math.log(hazard[0]) - 1, math.log(hazard[-1]) + 1
    shares = np.array([*10.0 ** np.arange(-7, -2), 0.003, 0.01, 0.03, 0.1, 0.3, 0.632, 0.9, 0.999])
    axes.set_yticks(
        np.log(-np.log1p(-shares)),
        [percent(share) if share > 1e-3 else f"{100 * share:.5f}".rstrip("0") + "%" for share in shares],
    )
    axes.set(xscale="log", xlabel=f"Age ({unit})", ylabel="Share of units failed", ylim=(low, high))
    axes.set_xlim(grid[0], grid[-1])
    axes.legend(loc="lower right")
    return Chart(
        figure,
        "The share of units failed by each age. If the assumed life holds, the failures follow the solid line. A "
        "steeper run means wear-out, and a flatter one early defects.",
        f"Weibull probability plot of {plural(int(lives.failed.sum()), 'failure')}, with the assumed life.",
    )
