"""Draw the charts of a selection test, and its explorer."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.ticker import PercentFormatter

from relcore import selection
from relcore.common.words import percent, show
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced, whole_ticks
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.sobel import plans
from relcore.studies.sobel.plans import NAMES, Case, Plan
from relcore.studies.sobel.summary import MOST_NAMED
from relcore.studies.words import SIMULATED, shortened

STYLES: dict[str, dict[str, Any]] = {
    "no replacement": {"color": COLOURS["red"], "linestyle": ":"},
    "replacement": {"color": COLOURS["green"], "linestyle": "--"},
    "sequential": {"color": COLOURS["blue"], "linestyle": "-"},
}
MOST_DRAWN = 2000
"""So many steps of a path are drawn, however many failures it has."""


def _curves(
    p: Parameters, found: dict[str, Plan], field: str, label: str, *, coarse: bool = False
) -> tuple[Any, Any, str]:
    """Draw that field of each plan's outcome against the true ratio. The text says if any point is simulated."""
    # Large tests, and those that must be simulated, get fewer points.
    is_quick = p.processes <= (2 if coarse else 3) and not p.guarantee and p.units <= 100
    ratios = (min(p.ratio, 4) ** np.linspace(0, 2.2, 34 if is_quick else 12)).tolist()
    figure, axes = new_chart()
    remark = ""
    for name, plan in found.items():
        outcomes = plans.curve(p, plan, ratios)
        axes.plot(ratios, [getattr(x, field) for x in outcomes], label=NAMES[name], **STYLES[name])
        if plans.any_simulated(outcomes):
            remark = " Some points are simulated."
    if p.ratio <= ratios[-1]:
        axes.axvline(p.ratio, color=COLOURS["grey"], linewidth=0.8)
    axes.set(xlabel="True ratio of mean lives, best to second best", ylabel=label, xlim=(1, ratios[-1]))
    return figure, axes, remark


def _chances(p: Parameters, found: dict[str, Plan], caption: str) -> Chart:
    label, is_alone = "Chance of selecting the best", len(found) == 1
    figure, axes, remark = _curves(p, found, "correct_selection", label, coarse=is_alone)
    axes.axhline(p.confidence, color=COLOURS["grey"], linewidth=0.8)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    if not is_alone:
        axes.legend(loc="lower right")
    return Chart(
        figure,
        f"{caption} The thin lines mark what is required.{remark}",
        "Chance of a correct selection, rising with the true ratio.",
    )


def chance_chart(case: Case) -> Chart:
    caption = "The more the best process outlasts the others, the likelier the test is to select it."
    return _chances(case.p, {case.p.procedure: case.plan}, caption)


def probability_chart(case: Case) -> Chart:
    return _chances(case.p, plans.all_plans(case), "Each procedure meets the same specification.")


def time_chart(case: Case) -> Chart:
    label = f"Expected time ({case.p.time_unit})"
    figure, axes, remark = _curves(case.p, plans.all_plans(case), "expected_time", label)
    axes.set_ylim(0, 1.35 * axes.get_ylim()[1])
    axes.legend(loc="upper left")
    return Chart(
        figure,
        f"A fixed test lasts longest when the choice is easy; the sequential test does not.{remark}",
        "Expected duration of each procedure against the true ratio.",
    )


def sample_path(case: Case) -> Chart | None:
    """A study with a log has a path of its own."""
    if case.decision or not isinstance(case.plan, selection.SequentialPlan):
        return None
    return path_chart(case.p, case.plan)


def path_chart(p: Parameters, plan: selection.SequentialPlan) -> Chart:
    """Draw one simulated test of two processes: the longest of a few, so that there is a path to see."""
    lead, ratio = replace(plan, processes=2).lead, min(p.true_ratio or p.ratio, 1e9)
    times, path = internals.long_walk(lead, ratio, p.expected_life / p.units, p.seed)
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
    whole_ticks(axes.yaxis)
    return Chart(
        figure,
        f"The sequential test of two processes stops when the difference in failures reaches {lead}. This is the "
        "longest of five simulated tests, with no guarantee period.",
        "A step path between two horizontal stopping boundaries, ending on one of them.",
    )


def _labels(groups: internals.Groups) -> list[str]:
    return [shortened(name, 40) for name in groups.labels]


def _label_counts(axes: Any, xlabel: str, lines: list[Any], labels: list[str]) -> None:
    axes.set(xlabel=xlabel, ylabel="Failures", ylim=(0, 1.35 * max(axes.get_ylim()[1], 1)))
    whole_ticks(axes.yaxis)
    axes.legend(lines, labels, loc="upper left", ncols=2)


def _exposure_chart(p: Parameters, groups: internals.Groups) -> Chart:
    figure, axes = new_chart()
    kept = spaced(groups.stretch.start.size, MOST_DRAWN)
    lines = axes.step(
        groups.stretch.exposure[kept], groups.stretch.failures[kept], where="post", marker="o", markevery=[-1]
    )
    _label_counts(axes, f"Total time on test ({p.time_unit})", lines, _labels(groups))
    return Chart(
        figure,
        "The groups are unequal, so each is drawn against its own time on test. The flatter line is the better.",
        "Cumulative failures of each process against its total time on test.",
    )


def log_chart(case: Case) -> Chart | None:
    """Draw each process's failures so far, and the count that a rival must reach for the test to stop."""
    p, plan, decision = case.p, case.plan, case.decision
    if decision is None:
        return None
    groups = plans.groups_of(case)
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
    _label_counts(axes, f"Time ({p.time_unit})", lines, labels)
    return Chart(
        figure,
        "The test is over at the latest when every process but one has reached the dashed line.",
        "Cumulative failures of each process against time, with the stopping boundary.",
    )


def printed(case: Case) -> list[str]:
    names = ["log chart" if case.decision else "chance"]
    if case.decision and case.p.processes > MOST_NAMED:
        names.append("processes")
    if len(case.facts.plan.stopping_rows) > MOST_NAMED:
        names.append("stopping rows")
    return names


def frame(case: Case) -> Frame:
    p, found = case.p, plans.all_plans(case)
    results = plans.outcomes(p, found)
    figure, axes = new_chart(height=2.7)
    figure.subplots_adjust(left=0.03)
    times = [result.expected_time for result in results.values()]
    rows = [list(NAMES).index(name) for name in results]
    bars = axes.barh(rows, times, height=0.4, color=[STYLES[name]["color"] for name in results])
    axes.bar_label(bars, [show(time) for time in times], padding=4)
    for row, (name, text) in enumerate(NAMES.items()):
        axes.text(0, row - 0.28, f" {text}" + ("" if name in found else ": too few units"))
    axes.set(
        xlabel=f"Expected time ({p.time_unit})", xlim=(0, 1.2 * max(times)), ylim=(2.4, -0.65), yticks=[]
    )
    chosen = results[p.procedure]
    numbers = {
        "Correct selection": percent(chosen.correct_selection),
        "Expected failures": show(chosen.expected_failures),
        f"Expected time ({p.time_unit})": show(chosen.expected_time),
    }
    rule = case.plan.rule
    if plans.any_simulated(results.values()):
        rule += SIMULATED
    return Frame(Chart(figure, "", "Expected duration of each procedure, as bars."), numbers, rule)


def is_slow(p: Parameters) -> bool:
    return p.processes > 3 or bool(p.guarantee or p.true_lives)


def controls(p: Parameters) -> list[Control]:
    slow = is_slow(p)
    controls: list[Control] = [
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
    return controls
