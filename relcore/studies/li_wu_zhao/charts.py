"""These are the charts of an engineer's own growth test, and the explorer."""

import math
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from relcore import growth
from relcore.common.words import bound_text, percent, show
from relcore.evidence.checks import doubts, plain_text
from relcore.pages.charts import COLOURS, Chart, new_chart, whole_ticks
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.explorer import Frame, Slider
from relcore.studies.li_wu_zhao import summary
from relcore.studies.li_wu_zhao.facts import Case
from relcore.studies.li_wu_zhao.tables import bound_name
from relcore.studies.words import shortened

BLUE, RED, GREEN, GREY = (COLOURS[name] for name in ("blue", "red", "green", "grey"))
MAX_LABELLED = 8
"""With more stages, the axis has no room for their names and counts."""


def _nines(reliability: Any) -> Any:
    """Count the nines: 2 for 0.99, and 3 for 0.999."""
    return -np.log10(np.maximum(1 - np.asarray(reliability), 1e-12))


def _reliability_axis(axes: Any, target: float, lowest: float, highest: float) -> float:
    """Set the vertical axis, and return its top. If the target is high, each further nine takes equal room."""
    axes.set_ylabel("Reliability")
    if target <= 0.99:
        top = min(1.0, highest + 0.3 * (highest - lowest))
        axes.set_ylim(max(lowest - 0.1 * (top - lowest), -0.01), top + 0.07 * (top - lowest))
        axes.set_yticks(
            [y for y in MaxNLocator(6, steps=[1, 2, 5]).tick_values(lowest, top) if lowest <= y <= top]
        )
        return top
    first = math.floor(_nines(lowest))
    last = min(math.ceil(_nines(highest)), math.ceil(_nines(target)) + 2)
    axes.set_yscale("function", functions=(_nines, lambda y: 1 - 10.0**-y))
    axes.set_ylim(1 - 10.0**-first, 1 - 10 ** -(last + 0.07 * (last - first)))
    powers = range(first, last + 1)
    axes.set_yticks([1 - 10.0**-k for k in powers], [f"{1 - 10.0**-k:.{k}f}" for k in powers])
    return 1 - 10.0**-last


def path_chart(case: Case) -> Chart:
    plan, decision = case.plan, case.decision
    post = decision.posterior
    stages, trials, successes = (
        np.arange(1, len(post.trials) + 1),
        np.array(post.trials),
        np.array(post.successes),
    )
    low, lower, median, upper, high = np.transpose(
        [post.stage(i).quantile([0.05, 0.25, 0.5, 0.75, 0.95]) for i in stages.tolist()]
    )
    seen = successes[trials > 0] / trials[trials > 0]
    figure, axes = new_chart(height=4.0, layout="constrained")
    shown = [*low, *high, *seen, *decision.lower_bounds, plan.target]
    top = _reliability_axis(axes, plan.target, min(shown), max(shown))
    x, repeats = (stages, 1) if len(stages) > 1 else ([0.8, 1.2], 2)
    for band, alpha, words in ((low, high), 0.15, "90% band"), ((lower, upper), 0.3, "50% band"):
        axes.fill_between(
            x, *np.repeat(band, repeats, axis=1), color=BLUE, alpha=alpha, linewidth=0, label=words
        )
    axes.plot(x, np.repeat(median, repeats), color=BLUE, label="Middle of the bands")
    axes.axhline(plan.target, color=GREEN, linestyle="--", label="Target")
    if decision.stage:
        bound = f"{percent(plan.confidence, 4)} bound at the time"
        axes.plot(stages[: decision.stage], decision.lower_bounds, "^:", color=RED, label=bound)
        axes.plot(
            stages[trials > 0],
            np.minimum(seen, top),
            "o",
            color="black",
            markersize=5,
            label="Successes / trials",
        )
    if len(stages) <= MAX_LABELLED:
        counts = [f"{s:,}/{n:,}" if n else "untested" for n, s in zip(trials, successes, strict=True)]
        room = 64 // len(stages)
        names = [shortened(text, room) for text in decision.labels]
        ticks = [f"{name}\n{count}" for name, count in zip(names, counts, strict=True)]
        axes.set_xticks(stages, ticks if max(map(len, counts)) <= room else names, fontsize=10)
    else:
        whole_ticks(axes.xaxis)
    axes.set(xlabel="Stage", xlim=(0.6, len(stages) + 0.4))
    figure.legend(loc="outside upper center", ncols=3)
    caption = (
        "What the prior expects of each stage. The bands hold the reliability with 50% and 90% probability."
    )
    if decision.stage:
        stands = "has reached" if decision.action == "target met" else "has not reached"
        caption = (
            f"The lower bound {stands} the target. Each triangle is that bound from the prior and the trials up to "
            "its stage. The bands use all trials, and hold the reliability with 50% and 90% probability."
        )
    if np.any(seen > top):
        caption += " A dot above the scale is drawn at its top."
    return Chart(
        figure,
        caption,
        f"Reliability by stage, with credible bands and the observed successes. The median goes from "
        f"{bound_text(median[0], plan.target)} to {bound_text(median[-1], plan.target)}.",
    )


def density_chart(case: Case) -> Chart | None:
    plan, decision, k = case.plan, case.decision, case.decision.stage
    if not k:
        return None
    post, bound = decision.posterior.after(k), decision.lower_bounds[-1]
    prior = growth.posterior(prior=post.prior, trials=[0] * k, successes=[0] * k)
    low, high = post.quantile([0.001, 0.999])
    low, high = min(low, bound, plan.target), max(high, plan.target)
    r = np.linspace(max(low - 0.3 * (high - low), 0), min(high + 0.3 * (high - low), 1), 402)[1:-1]
    r = np.union1d(r, post.quantile(np.linspace(0.01, 0.99, 40)).clip(r[0], r[-1]))
    figure, axes = new_chart()
    axes.plot(r, prior.pdf(r), ":", color=GREY, label="Prior")
    if any(post.trials[:-1]):
        axes.plot(r, post.before(k).pdf(r), "-.", color=RED, label="After the earlier stages")
    axes.plot(r, heights := post.pdf(r), color=BLUE, label="After all trials")
    tail = np.linspace(r[0], max(bound, r[0]), 150)
    axes.fill_between(tail, post.pdf(tail), color=BLUE, alpha=0.2, linewidth=0, label="Below the lower bound")
    axes.axvline(plan.target, color=GREEN, linestyle="--", label="Target")
    peak = heights.max() if np.isfinite(post.pdf([0, 1])).all() else np.quantile(heights, 0.95)
    axes.set(xlabel=f"Reliability at stage {k}", ylabel="Probability density", ylim=(0, 1.25 * peak or 1))
    axes.locator_params(axis="x", nbins=5)
    axes.legend(loc="upper left" if post.median() > r[[0, -1]].mean() else "upper right")
    before, after = percent(prior.confidence(plan.target)), percent(decision.probability)
    return Chart(
        figure,
        f"The trials took the chance that {case.facts.stages[k - 1].name} meets the target from {before} to {after}.",
        f"Prior and posterior densities of the reliability at stage {k}, with the target marked and the area below "
        f"the lower bound, {bound_text(bound, plan.target)}, shaded.",
    )


def trials_chart(case: Case) -> Chart:
    plan, stage, planned = case.plan, case.facts.next_step.stage, case.facts.next_step.options
    now = case.decision.posterior.after(stage)
    end = max(1.25 * planned[-1].trials, 10)
    figure, axes = new_chart(height=3.6)
    for option, style, words in zip(
        planned, ("-", "--", "-."), ("No failure", "1 failure", "2 failures"), strict=True
    ):
        n = np.union1d(np.linspace(option.failures, min(end, 1e15), 30).round(), option.trials)
        at = [int(np.searchsorted(n, option.trials))]
        chance = now.confidence(plan.target, n, option.failures)
        axes.plot(n, chance, style, marker="o", markevery=at, label=f"{words}: {option.trials:,}")
    axes.axhline(plan.confidence, color=GREY, linewidth=1)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.locator_params(nbins=5)
    axes.locator_params(axis="x", integer=True)
    axes.set(
        xlabel=f"Further trials at stage {stage}", ylabel=f"Chance that reliability ≥ {plan.target:.12g}"
    )
    axes.legend(loc="lower right", title="Trials needed")
    needs = ", ".join(f"{option.trials:,}" for option in planned)
    return Chart(
        figure,
        f"Each failure takes more successes to make good. The thin line marks {percent(plan.confidence, 4)}.",
        f"The chance that the target is met rises with further trials. With 0, 1 and 2 failures it takes {needs}.",
    )


def _target_slider(p: Parameters) -> Slider:
    """The slider runs from four times the allowed unreliability to a fifth of it."""
    gap = 1 - p.target
    decimals = 1 - math.floor(math.log10(gap * 1.001))
    stops = [round(min(1 - gap * factor, 0.9999999), decimals + 1) for factor in (2, 1.5, 0.75, 0.5, 0.25)]
    low, high = max(round(1 - 4 * gap, decimals), 0.01), min(round(1 - gap / 5, decimals), 0.9999999)
    return Slider(
        "target", "Target reliability", low, high, 10.0**-decimals, published=[x for x in stops if x >= 0.01]
    )


def controls(p: Parameters) -> list[Slider]:
    sliders = [
        _target_slider(p),
        Slider("confidence", "Confidence", 0.5, 0.99, published=(0.8, 0.9, 0.95)),
        Slider("prior_weight", "Weight of the prior", 0.1, 10, log=True),
    ]
    if not p.data and p.trials and any(p.trials):
        last = int(np.flatnonzero(p.trials)[-1])
        most = min(max(3 * p.trials[last], 30), 10**9)
        sliders.append(Slider("trials", f"Trials at stage {last + 1}", 1, most, 1, index=last))
        if p.successes:
            sliders.append(Slider("successes", f"Successes at stage {last + 1}", 0, most, 1, index=last))
    return sliders


def frame(case: Case) -> Frame:
    facts = case.facts
    numbers = {
        bound_name(case): bound_text(facts.lower_bounds[-1], facts.target) if facts.stage else show(None),
        "Chance that the target is met": percent(facts.probability),
        "Failure-free trials needed": facts.next_step.options[0].trials if facts.action == "continue" else 0,
    }
    words = [
        case.brief.opening(facts.checks),
        *map(plain_text, doubts(facts.checks)),
        summary.further(case.p, facts),
    ]
    return Frame(trials_chart(case), numbers, " ".join(filter(None, words)))


def printed(case: Case) -> list[str]:
    return ["growth"] if len(case.facts.stages) <= MAX_LABELLED else ["growth", "stages"]
