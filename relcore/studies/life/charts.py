"""These are the probability plot, life against stress, a plan's precision, and the explorer."""

import math
from itertools import cycle
from typing import Any

import numpy as np

from relcore import life
from relcore.common.words import show
from relcore.life import plots
from relcore.life.internals import conditions_of
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced
from relcore.parameters.life import Parameters
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.life import summary, terms, words
from relcore.studies.life.populations import Case, analyses
from relcore.studies.probability import Paper
from relcore.studies.words import shortened

MARKERS = "os^Dv<>Ph"
MOST_SERIES, MOST_BANDS, MOST_POINTS = 13, 3, 400
FAR = 1e200
"""This says where a band with no bound is drawn to."""
BAND = {"alpha": 0.15, "linewidth": 0}


def _series(case: Case) -> list[tuple[str, plots.Series]]:
    """Give each group or level of stress, after its name."""
    found = []
    for group, analysis in list(analyses(case).items())[:MOST_SERIES]:
        name = f"Group {shortened(group, 14)}" if group else ""
        laws = conditions_of(analysis).laws if isinstance(analysis, life.LifeFit) else ()
        for series in plots.probability_plot(analysis, case.p.confidence):
            pairs = zip(laws, series.stresses, strict=True)
            level = ", ".join(words.level(shortened(law.name, 10), x, law.stated_unit) for law, x in pairs)
            found.append((f"In use, {level}" if level and series.in_use else level or name, series))
    return found


def _caption(case: Case, drawn: list[plots.Series], banded: bool) -> str:
    p = case.p
    if not any(series.line.size for series in drawn):
        return "The share of units failed by each age. There is no line, since no life can be fitted."
    caption = (
        f"The share failed by each age. If the life is {words.distribution(p)}, the points follow their line."
    )
    if banded:
        caption += f" Each edge of a band is a bound with {words.confidence(p)}."
    if p.stress and len(drawn) == 1:
        caption += " Each age is what it is worth in use."
    if len(analyses(case)) > MOST_SERIES:
        caption += f" The first {MOST_SERIES} groups are shown."
    if p.required and banded:
        caption += " The requirement is met if it lies to the left of the band."
    return caption


def probability_plot(case: Case) -> Chart | None:
    p, named = case.p, _series(case)
    drawn = [series for _, series in named]
    if not any(series.ages.size for series in drawn):
        return None
    paper = Paper(p.distribution or "weibull", p.time_unit, 3.8 + 0.1 * len(drawn))
    axes, banded = paper.axes, not p.groups or len(drawn) <= MOST_BANDS
    for (name, series), colour, marker in zip(named, cycle(COLOURS.values()), cycle(MARKERS), strict=False):
        colour = "black" if p.stress and series.in_use else colour
        heights, counts = paper.heights(series.line_shares), f"{series.failures:,} of {series.units:,} failed"
        if series.units:
            paper.points(series, colour, marker, f"{name}: {counts}" if name else counts)
        axes.plot(series.line, heights, color=colour, linewidth=1.3, label="" if series.units else name)
        if banded and series.in_use:
            edges = np.clip([series.lower, series.upper], 1 / FAR, FAR)
            axes.fill_betweenx(heights, *edges, color=colour, **BAND)
    ages = np.concatenate([x for series in drawn for x in (series.ages, series.line)])
    shares = np.concatenate([x for series in drawn for x in (series.shares, series.line_shares)])
    if p.required:
        mark = {"color": "black", "markersize": 11, "markerfacecolor": "white", "zorder": 4}
        axes.plot(p.mission_time, paper.heights(1 - p.surviving), "*", label="Required", **mark)
        ages, shares = np.append(ages, p.mission_time or 0), np.append(shares, 1 - p.surviving)
    ages, heights = np.clip(ages, 1e-30, 1e30), paper.heights(shares)
    paper.frame((ages.min() / 1.5, ages.max() * 1.5), (heights.min() - 0.2, heights.max() + 0.2))
    _legend_below(paper.figure, axes)
    alt = f"{words.distribution(p)} probability plot of the failures, with any fitted line and its band."
    return Chart(paper.figure, _caption(case, drawn, banded), alt[0].upper() + alt[1:])


def _legend_below(figure: Any, axes: Any) -> None:
    """Parallel lines leave no corner free."""
    rows = math.ceil(len(axes.get_legend_handles_labels()[1]) / 2)
    figure.subplots_adjust(bottom=(0.7 + 0.2 * rows) / figure.get_figheight())
    figure.legend(loc="lower center", ncols=2, fontsize=9)


def _against(case: Case, fit: life.LifeFit, place: int, axes: Any) -> None:
    p, stress = case.p, case.facts.stresses[place]
    levels, ages, failed = plots.units_against(fit, place)
    grid = np.linspace(min(stress.use, levels.min()), max(stress.use, levels.max()), 9)
    if stress.model == "inverse power":
        grid = np.geomspace(grid[0], grid[-1], grid.size)
        axes.set_xscale("log")
    lives = [plots.life_against(fit, place, x, p.surviving) for x in grid]
    line = np.array([x.value for x in lives])
    edges = np.clip(
        [[x.lower(p.confidence), x.upper(p.confidence)] for x in lives], line.min() / 100, line.max() * 100
    )
    axes.plot(grid, line, color=COLOURS["blue"], label=f"{words.life_name(p)}, with its bounds")
    axes.fill_between(grid, *edges.T, color=COLOURS["blue"], **BAND)
    for kept, marker, colour, label in (
        (failed, "o", "red", "Failed"),
        (~failed, "^", "grey", "Still working"),
    ):
        points = np.unique([levels[kept & (ages > 0)], ages[kept & (ages > 0)]], axis=1)
        if points.size:
            points = points[:, spaced(points.shape[1], MOST_POINTS)]
            axes.plot(*points, marker, color=COLOURS[colour], markersize=4, label=label)
    axes.axvline(stress.use, color="black", linestyle=":", linewidth=1.2, label="In use")
    name = shortened(stress.name, 24)
    axes.set(yscale="log", xlabel=f"Temperature ({stress.unit})" if stress.unit_stated else name)


def stress_chart(case: Case) -> Chart | None:
    p, fit = case.p, case.decision
    if not (isinstance(fit, life.LifeFit) and fit.effects):
        return None
    figure, panels = new_chart(
        1, len(fit.effects), height=3.7, squeeze=False, sharey=True, layout="constrained"
    )
    for place, axes in enumerate(panels[0]):
        _against(case, fit, place, axes)
    panels[0, 0].set_ylabel(f"Age ({p.time_unit})")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize=9)
    caption = (
        "Life against stress. From the mildest stress with a failure to the dotted line, it is the law alone."
    )
    if fit.extrapolation <= 1:
        caption = "Life against stress."
    if len(fit.effects) > 1:
        caption += " In each panel, the ages are what they are worth with the other stress as in use."
    return Chart(
        figure, caption, "The ages reached at each stress, and the fitted life down to the stress in use."
    )


def precision_chart(case: Case) -> Chart | None:
    p, plan = case.p, case.facts.plan
    if plan is None or plan.precision > 1000:
        return None
    units = np.geomspace(max(plan.units / 2, 3), plan.units * 5, 30)
    figure, axes = new_chart(height=3.4)
    # The log of the factor falls as the root of the units.
    axes.plot(units, plan.precision ** np.sqrt(plan.units / units), label="By the theory of large tests")
    if plan.real_precision < 10_000:
        axes.plot(plan.units, plan.real_precision, "o", color=COLOURS["red"], label="This plan, simulated")
    if p.precision:
        axes.axhline(
            p.precision, color=COLOURS["grey"], linestyle=":", label=f"Asked for: {show(p.precision)}"
        )
    axes.set(xscale="log", xlabel="Units on test", ylabel="Known within a factor of")
    axes.set_ylim(bottom=1)
    axes.legend()
    return Chart(
        figure,
        "More units give a narrower interval, but ever more slowly. A small test does worse than the theory says.",
        "The factor within which the life is known, against the units on test.",
    )


def _blank(text: str) -> Chart:
    figure, axes = new_chart(height=1)
    axes.set_axis_off()
    axes.text(0.5, 0.5, text, ha="center")
    return Chart(figure, text, text)


def frame(case: Case) -> Frame:
    p, facts = case.p, case.facts
    numbers: dict[str, object] = {}
    if plan := facts.plan:
        factor = words.number(plan.real_precision) if plan.real_precision < words.HUGE else "none"
        numbers = {"Units": plan.units, "Factor, simulated": factor, "Chance of no fit": terms.no_fit(plan)}
    for found in facts.populations[: summary.MOST_NAMED]:
        name = f"{found.name}: " if found.name else ""
        numbers[f"{name}{words.life_name(p)} ({p.time_unit})"] = words.life(p, found)
    chart = precision_chart(case) or probability_plot(case) or _blank("There is nothing to plot.")
    return Frame(chart, numbers, case.brief.opening(case.checks))


def controls(p: Parameters) -> list[Control]:
    """Only keys that are given get a slider. A plan publishes one other frame, since each is a simulation."""
    stops = [0.8, 0.9, 0.95] if p.data else [] if p.scale else [0.95]
    controls: list[Control] = [Slider("confidence", "Confidence", 0.6, 0.99, published=stops)]
    if p.reliability:
        controls.append(Slider("reliability", "Reliability", 0.5, 0.999, 0.001))
    else:
        lives = {"B10": None, "B0.1": 0.999, "B1": 0.99, "B5": 0.95, "B50": 0.5}
        controls.append(Choice("reliability", "Life", lives))
    if not p.given("shape", "sigma"):
        names = {"Not known": None, "Weibull": "weibull", "Lognormal": "lognormal"}
        controls.append(Choice("distribution", "Distribution", names))
    if p.shape and (p.known_shape or not p.data):
        controls.append(Slider("shape", "Weibull shape", 0.5, 5, 0.1))
    if p.data:
        if p.mission_time:
            controls.append(Slider.any_scale("mission_time", f"Mission ({p.time_unit})", p.mission_time))
        return controls
    if p.units:
        stops = [min(2 * p.units, 1_000_000)]
        controls.append(Slider("units", "Units", 5, max(100, 3 * p.units), step=1, published=stops))
    elif p.precision:
        stops = [round(p.precision**0.75, 3)]
        controls.append(Slider("precision", "Within a factor of", 1.1, 4, 0.05, published=stops))
    for key, label in ("test_time", "Test time"), ("scale", f"Guessed {words.scale_name(p)}"):
        if value := getattr(p, key):
            controls.append(Slider.any_scale(key, f"{label} ({p.time_unit})", value))
    return controls
