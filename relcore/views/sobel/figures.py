"""The figures and the explorer for an engineer's own selection test."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from relcore import logs, selection
from relcore.common import progress
from relcore.common.words import percent, show
from relcore.evidence.records import FailureLog
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.words import SIMULATED, shortened
from relcore.views import COLOURS, Chart, Choice, Explorer, Frame, Slider, new_chart, spaced
from relcore.views.sobel import study, summary
from relcore.views.sobel.study import NAMES, Plan

STYLES: dict[str, dict[str, Any]] = {
    "no replacement": {"color": COLOURS["red"], "linestyle": ":"},
    "replacement": {"color": COLOURS["green"], "linestyle": "--"},
    "sequential": {"color": COLOURS["blue"], "linestyle": "-"},
}
MOST_DRAWN = 2000
"""The steps of a path that are drawn, however many failures it has."""
Curves = tuple[Any, dict[str, list[selection.Outcome]]]


def curves(p: Parameters, found: dict[str, Plan]) -> Curves:
    """True ratios, and each procedure's outcome at them."""
    top = min(p.ratio, 4) ** 2.2
    # Large tests, and those that must be simulated, get fewer points.
    quick = p.processes <= 3 and not p.guarantee and p.units <= 100
    ratios = np.geomspace(1, top, 34 if quick else 12)
    # With a guarantee period a simulation keeps a place for every unit, so large tests get fewer runs at each point.
    runs = 4e6 / (p.processes * p.units) if p.guarantee else math.inf
    results: dict[str, list[selection.Outcome]] = {name: [] for name in found}
    for done, ratio in enumerate(ratios):
        progress.report(done / ratios.size, f"comparing the procedures at a ratio of {show(ratio, 3)}")
        for name, plan in found.items():
            results[name].append(study.outcome(p, plan, study.lives_at(p, ratio), runs))
    return ratios, results


def _plot_curves(p: Parameters, drawn: Curves, field: str, label: str) -> tuple[Any, Any, str]:
    ratios, results = drawn
    figure, axes = new_chart()
    for name, outcomes in results.items():
        axes.plot(ratios, [getattr(result, field) for result in outcomes], label=NAMES[name], **STYLES[name])
    if p.ratio <= ratios[-1]:
        axes.axvline(p.ratio, color=COLOURS["grey"], linewidth=0.8)
    axes.set(xlabel="True ratio of mean lives, best to second best", ylabel=label, xlim=(1, ratios[-1]))
    simulated = any(map(study.any_simulated, results.values()))
    return figure, axes, " Some points are simulated." if simulated else ""


def probability_chart(p: Parameters, drawn: Curves) -> Chart:
    figure, axes, remark = _plot_curves(p, drawn, "correct_selection", "Chance of a correct selection")
    axes.axhline(p.confidence, color=COLOURS["grey"], linewidth=0.8)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="lower right")
    return Chart(
        figure,
        f"Each procedure reaches {percent(p.confidence, 3)} by the ratio worth detecting, {show(p.ratio)}.{remark}",
        "Chance of a correct selection, rising with the true ratio for each procedure.",
    )


def time_chart(p: Parameters, drawn: Curves) -> Chart:
    figure, axes, remark = _plot_curves(p, drawn, "expected_time", f"Expected time ({p.time_unit})")
    axes.set_ylim(0, 1.35 * axes.get_ylim()[1])
    axes.legend(loc="upper left")
    return Chart(
        figure,
        f"A fixed test lasts longest when the choice is easy; the sequential test does not.{remark}",
        "Expected duration of each procedure against the true ratio.",
    )


def path_chart(p: Parameters, plan: selection.SequentialPlan) -> Chart:
    """One simulated test of two processes: the longest of a few, so that there is a path to see."""
    random = np.random.default_rng(p.seed)
    lead, ratio = replace(plan, processes=2).lead, min(p.true_ratio or p.ratio, 1e9)
    paths: list[Any] = []
    while len(paths) < 5:
        walk = np.cumsum(np.where(random.random(4 * lead**2 + 20) < ratio / (1 + ratio), 1, -1))
        paths += [walk[: end + 1] for end in np.flatnonzero(abs(walk) == lead)[:1]]
    path = max(paths, key=len)
    times = np.cumsum(random.exponential(p.expected_life / (p.units * (1 + 1 / ratio)), path.size))
    figure, axes = new_chart(height=3.4)
    keep = spaced(path.size, MOST_DRAWN)
    axes.step([0, *times[keep]], [0, *path[keep]], where="post")
    axes.plot(times[-1], path[-1], "o", color=COLOURS["blue"])
    for sign, text in (1, "Select A, the better process"), (-1, "Select B"):
        axes.axhline(sign * lead, color=COLOURS["red"], linestyle="--")
        axes.text(0, 1.1 * sign * lead, f" {text}", va="bottom" if sign > 0 else "top")
    axes.set(
        xlabel=f"Time ({p.time_unit})",
        ylabel="Failures of B less failures of A",
        ylim=(-1.45 * lead, 1.45 * lead),
    )
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return Chart(
        figure,
        f"The sequential test of two processes stops when the difference in failures reaches {lead}. This is the "
        "longest of five simulated tests, with no guarantee period.",
        "A step path between two horizontal stopping boundaries, ending on one of them.",
    )


def _labels(groups: internals.Groups) -> list[str]:
    return [shortened(name, 40) for name in groups.labels]


def _exposure_chart(p: Parameters, groups: internals.Groups) -> Chart:
    figure, axes = new_chart()
    kept = spaced(groups.stretch.start.size, MOST_DRAWN)
    lines = axes.step(
        groups.stretch.exposure[kept], groups.stretch.failures[kept], where="post", marker="o", markevery=[-1]
    )
    axes.set(
        xlabel=f"Total time on test ({p.time_unit})",
        ylabel="Failures",
        ylim=(0, 1.35 * max(axes.get_ylim()[1], 1)),
    )
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(lines, _labels(groups), loc="upper left", ncols=2)
    return Chart(
        figure,
        "The groups are unequal, so each is drawn against its own time on test. The flatter line is the better.",
        "Cumulative failures of each process against its total time on test.",
    )


def log_chart(p: Parameters, plan: Plan, data: FailureLog, decision: selection.Decision) -> Chart:
    """Each process's failures so far, and the count that a rival must reach for the test to stop."""
    groups = summary.groups_of(p, plan, data)
    if not groups.even_at(decision.time):
        return _exposure_chart(p, groups)
    figure, axes = new_chart()
    kept = spaced(groups.stretch.start.size, MOST_DRAWN)
    grid, counts = groups.stretch.start[kept], groups.stretch.failures[kept].T
    lines = [axes.step(grid, own, where="post")[0] for own in counts]
    if isinstance(plan, selection.FixedPlan):
        boundary, text = np.full(grid.size, plan.failures), "Failures that drop a process"
    else:
        boundary, text = np.min(counts, axis=0) + plan.lead, f"Fewest failures + {plan.lead}"
    lines += axes.step(grid, boundary, where="post", color="black", linestyle="--", linewidth=1)
    labels = [*_labels(groups), text]
    if decision.action != "continue":
        lines.append(axes.axvline(decision.time, color=COLOURS["grey"], linestyle=":"))
        labels.append("Rule met")
    axes.set(xlabel=f"Time ({p.time_unit})", ylabel="Failures", ylim=(0, 1.35 * axes.get_ylim()[1]))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(lines, labels, loc="upper left", ncols=2)
    return Chart(
        figure,
        "The test is over at the latest when every process but one has reached the dashed line.",
        "Cumulative failures of each process against time, with the stopping boundary.",
    )


def _frame(p: Parameters) -> Frame:
    found = study.plans(p)
    results = study.outcomes(p, found)
    figure, axes = new_chart(height=2.7)
    figure.subplots_adjust(left=0.03)
    times = [result.expected_time for result in results.values()]
    rows = [list(NAMES).index(name) for name in results]
    bars = axes.barh(rows, times, height=0.4, color=[STYLES[name]["color"] for name in results])
    axes.bar_label(bars, [show(time, 3) for time in times], padding=4)
    for row, (name, text) in enumerate(NAMES.items()):
        axes.text(0, row - 0.28, f" {text}" + ("" if name in found else ": too few units"))
    axes.set(
        xlabel=f"Expected time ({p.time_unit})", xlim=(0, 1.2 * max(times)), ylim=(2.4, -0.65), yticks=[]
    )
    chosen = results[p.procedure]
    numbers = {
        "Correct selection": percent(chosen.correct_selection),
        "Expected failures": show(chosen.expected_failures, 3),
        f"Expected time ({p.time_unit})": show(chosen.expected_time, 3),
    }
    rule = found[p.procedure].rule + SIMULATED * study.any_simulated(results.values())
    return Frame(Chart(figure, "", "Expected duration of each procedure, as bars."), numbers, rule)


def explorer(p: Parameters) -> Explorer:
    slow = p.processes > 3 or bool(p.guarantee or p.true_lives)
    controls: list[Slider | Choice] = [
        Slider(
            "confidence",
            "Confidence",
            0.55,
            0.995,
            step=0.005,
            published=() if slow else (0.8, 0.9, 0.95, 0.99),
        ),
        Slider("units", "Units of each process", 1, 200, step=1, published=(2, 5, 10, 50) if slow else ()),
        Slider.any_scale("expected_life", "Mean life of a poorer process", p.expected_life),
        Choice("procedure", "Procedure", {text: name for name, text in NAMES.items()}),
    ]
    if math.isfinite(p.ratio):
        stops = () if slow else (1.25, 1.5, 2, 3)
        controls.insert(
            0, Slider("ratio", "Ratio of lives worth detecting", 1.2, 5, step=0.05, published=stops)
        )
    if not (p.true_lives or p.names):
        controls.append(Slider("processes", "Processes", 2, 3, step=1))
    return Explorer(controls, _frame, slow=slow, read=logs.read_failure_log, judge=summary.judge)
