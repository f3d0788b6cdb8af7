"""The figure and the explorer's pieces that both acceptance notebooks use."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from relcore.acceptance import Decision, internals
from relcore.common.words import percent, show, significant
from relcore.evidence.checks import plain_text
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.views import COLOURS, Chart, Frame, Slider, new_chart, spaced
from relcore.views.acceptance import summary, words
from relcore.views.acceptance.words import Plan

FRAME_SECONDS = 6
"""The work allowed to one frame of an explorer. A report's searches then stay within about a minute in all."""
LINES = "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))


def mark_test(axes: Any, x: float, y: float) -> None:
    style = {"markersize": 14, "color": "black", "markeredgecolor": "white", "clip_on": False, "zorder": 5}
    axes.plot(x, y, "*", label="Your test", **style)


def region_chart(
    p: AcceptanceStudy, plan: Plan, decision: Decision | None = None, height: float = 3.9
) -> Chart:
    """The rule at normal stress: for each number of failures, the total times that can occur and their decision."""
    failures, least, most = summary.reachable(plan)
    keep = spaced(failures.size, 150)
    failures, least = failures[keep], least[keep]
    needed = plan.test.required_time(failures)
    cut = np.clip(needed, least, most)
    figure, axes = new_chart(height=height)
    width = min(14, 240 / failures.size)
    for low, high, label, colour, shown in (
        (cut, most + 0 * cut, "Accept", COLOURS["sky"], needed <= most),
        (least, cut, "Reject", COLOURS["red"], needed > least),
    ):
        # A result with only one possible total still needs a visible mark.
        thin = np.maximum(0.012 * most - (high - low), 0) / 2
        axes.vlines(
            failures[shown], (low - thin)[shown], (high + thin)[shown], colour, linewidth=width, label=label
        )
    if np.isfinite(needed[0]):
        x = np.unique(np.append(np.linspace(failures[0], failures[-1], 200), failures))
        y = plan.test.required_time(x)
        axes.plot(
            x[y <= 1.08 * most],
            y[y <= 1.08 * most],
            color="black",
            linestyle="--",
            linewidth=1.2,
            label="Total time needed",
        )
    if decision:
        mark_test(axes, decision.failures, decision.total_time)
    axes.set(
        xlabel="Failures",
        ylabel=f"Total time on test ({summary.total_unit(p)})",
        xlim=(failures[0] - 0.6, failures[-1] + 0.6),
        ylim=(0, 1.3 * most or 1),
    )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if 1e4 <= most < 1e13:
        axes.yaxis.set_major_formatter("{x:,.0f}")
        figure.subplots_adjust(left=0.08 + 0.016 * len(f"{1.3 * most:,.0f}"))
    legend = axes.legend(loc="upper center", ncols=4, columnspacing=1, handlelength=1.5, framealpha=1)
    for handle in legend.legend_handles[:2]:
        handle.set_linewidth(8)
    caption = "Accept on or above the dashed line. Each bar spans the total times that this plan can give."
    if decision:
        side = "on or above" if decision.action == "accept" else "below"
        caption = f"Your test lies {side} the line of total time needed, so {decision.action} the lot."
    return Chart(
        figure,
        caption,
        "Total time on test against failures, split into accept above a rising line and reject below it.",
    )


def frame(p: AcceptanceStudy, plan: Plan, chart: Chart, then: str = "", **more: object) -> Frame:
    """`then` follows the rule of a plan that tests any units. `more` adds key numbers."""
    numbers: dict[str, object] = {"Units": plan.units}
    if summary.has_risk(plan):
        numbers |= {
            f"Expected duration ({p.time_unit})": show(plan.expected_duration, 3),
            "Risk": words.cost(p, plan.risk),
            "Saving against no test": words.cost(p, significant(plan.saving, 4)),
            "Lots accepted": percent(plan.acceptance),
        }
    doubts = [plain_text(check) for check in internals.plan_checks(plan)]
    sentences = words.rule(p, plan), then * bool(plan.units), words.search_limits(p, plan), *doubts
    return Frame(chart, numbers | more, " ".join(filter(None, sentences)))


def stops(value: float, factors: Sequence[float]) -> list[float]:
    """Round multiples of the study's own value."""
    return [value if factor == 1 else significant((value or 1) * factor, 2) for factor in factors]


def scaled(
    key: str, label: str, value: float, *, wide: bool = False, top: float = 1.0, **options: Any
) -> Slider:
    """A log slider around `value`, or a linear one up to `top` if that is not above 0.

    A `wide` one covers any time scale.
    """
    if value <= 0:
        return Slider(key, label, value, top, step=top / 100, **options)
    if wide:
        return Slider.any_scale(key, label, value, **options)
    return Slider(key, label, value / 30, value * 30, log=True, **options)


def cost_controls(p: AcceptanceStudy, published: Mapping[str, Sequence[float]]) -> list[Slider]:
    """Sliders for the costs, the prior and the loss. `published` gives some keys' stops, as factors."""
    money, life = p.rejection_cost or 1, p.prior_rate / p.prior_failures
    clock = life ** (1 / p.life_shape)
    controls = []
    for key, label, top, wide in (
        ("rejection_cost", "Cost of rejecting the lot", max(1, p.loss_terms[0]) * 100, False),
        ("unit_cost", "Cost of a unit", money / 10, False),
        ("time_cost", "Cost of a unit of test time", money / 10 / clock, True),
    ):
        value = getattr(p, key)
        marks = stops(value or top / 10, published.get(key, ()))
        controls.append(scaled(key, label, value, wide=wide, top=top, published=marks))
    controls += [
        Slider("prior_failures", "Prior: failures seen before", 0.1, 100, log=True),
        scaled("prior_life", "Prior: guessed life", p.prior_life, wide=True)
        if p.prior_life
        else scaled("prior_time", "Prior: in a total time of", p.prior_time, wide=True),
    ]
    if p.lot_size and p.warranty and p.failure_cost is not None:
        return [
            *controls,
            Slider("lot_size", "Units in the lot", 1, 5 * p.lot_size, step=1),
            scaled("warranty", "Warranty", p.warranty),
            scaled("failure_cost", "Cost of a failure", p.failure_cost, top=money),
        ]
    for k, a in enumerate(p.loss):
        term = (
            "a constant"
            if not k
            else "per failure rate" + {1: "", 2: " squared"}.get(k, f" to the power {k}")
        )
        controls.append(
            scaled("loss", f"Loss if accepted: {term}", a, wide=k > 0, top=money * life**k, index=k)
        )
    return controls
