"""The charts of an engineer's own growth test, and the explorer."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, PercentFormatter

from relcore import growth, logs
from relcore.common.errors import InputError
from relcore.common.words import percent
from relcore.evidence.checks import doubts, plain_text
from relcore.evidence.records import StageData
from relcore.growth.internals import bound_text, rejudge
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.words import shortened
from relcore.views import COLOURS, Brief, Chart, Explorer, Frame, Slider, new_chart
from relcore.views.li_wu_zhao import study, summary

BLUE, RED, GREEN, GREY = (COLOURS[name] for name in ("blue", "red", "green", "grey"))
MAX_LABELLED = 8
"""With more stages, the axis has no room for their names and counts."""
MAX_QUICK_STAGES = 4
"""With more stages, the explorer redraws only when a slider is released."""


def _nines(reliability: Any) -> Any:
    """2 for 0.99, 3 for 0.999."""
    return -np.log10(np.maximum(1 - np.asarray(reliability), 1e-12))


def _reliability_axis(axes: Any, p: Parameters, lowest: float, highest: float) -> float:
    """Set the vertical axis, on which each further nine takes equal room if the target is high. Returns its top."""
    axes.set_ylabel("Reliability")
    if p.target <= 0.99:
        top = min(1.0, highest + 0.3 * (highest - lowest))
        axes.set_ylim(max(lowest - 0.1 * (top - lowest), -0.01), top + 0.07 * (top - lowest))
        axes.set_yticks(
            [y for y in MaxNLocator(6, steps=[1, 2, 5]).tick_values(lowest, top) if lowest <= y <= top]
        )
        return top
    first = math.floor(_nines(lowest))
    last = min(math.ceil(_nines(highest)), math.ceil(_nines(p.target)) + 2)
    axes.set_yscale("function", functions=(_nines, lambda y: 1 - 10.0**-y))
    axes.set_ylim(1 - 10.0**-first, 1 - 10 ** -(last + 0.07 * (last - first)))
    powers = range(first, last + 1)
    axes.set_yticks([1 - 10.0**-k for k in powers], [f"{1 - 10.0**-k:.{k}f}" for k in powers])
    return 1 - 10.0**-last


def path_chart(p: Parameters, decision: growth.Decision) -> Chart:
    post = decision.posterior
    k, n, s = np.arange(1, len(post.trials) + 1), np.array(post.trials), np.array(post.successes)
    low, lower, median, upper, high = np.transpose(
        [post.stage(i).quantile([0.05, 0.25, 0.5, 0.75, 0.95]) for i in k.tolist()]
    )
    seen = s[n > 0] / n[n > 0]
    figure, axes = new_chart(height=4.6, layout="constrained")
    shown = [*low, *high, *seen, *decision.lower_bounds, p.target]
    top = _reliability_axis(axes, p, min(shown), max(shown))
    x, repeats = (k, 1) if len(k) > 1 else ([0.8, 1.2], 2)
    for band, alpha, words in ((low, high), 0.15, "90% band"), ((lower, upper), 0.3, "50% band"):
        axes.fill_between(
            x, *np.repeat(band, repeats, axis=1), color=BLUE, alpha=alpha, linewidth=0, label=words
        )
    axes.plot(x, np.repeat(median, repeats), color=BLUE, label="Median")
    axes.axhline(p.target, color=GREEN, linestyle="--", label="Target")
    if decision.stage:
        bound = f"{percent(p.confidence, 4)} bound at the time"
        axes.plot(k[: decision.stage], decision.lower_bounds, "^:", color=RED, label=bound)
        axes.plot(
            k[n > 0], np.minimum(seen, top), "o", color="black", markersize=5, label="Successes / trials"
        )
    if len(k) <= MAX_LABELLED:
        counts = [f"{b:,}/{a:,}" if a else "untested" for a, b in zip(n, s, strict=True)]
        room = 64 // len(k)
        names = [shortened(text, room) for text in decision.labels]
        ticks = [f"{a}\n{b}" for a, b in zip(names, counts, strict=True)]
        axes.set_xticks(k, ticks if max(map(len, counts)) <= room else names, fontsize=10)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Stage", xlim=(0.6, len(k) + 0.4))
    figure.legend(loc="outside upper center", ncols=3)
    caption = "With no trials yet, the credible bands are the prior's."
    if decision.stage:
        stands = "has reached" if decision.action == "target met" else "has not reached"
        caption = (
            f"The lower bound {stands} the target. The credible bands use all trials; each triangle uses only "
            "those up to its stage."
        )
    if np.any(seen > top):
        caption += " A dot above the scale is drawn at its top."
    return Chart(
        figure,
        caption,
        f"Reliability by stage, with credible bands and the observed successes. The median goes from "
        f"{bound_text(median[0], p.target)} to {bound_text(median[-1], p.target)}; the target is {p.target:.12g}.",
    )


def density_chart(p: Parameters, decision: growth.Decision) -> Chart:
    k = decision.stage
    post, bound = decision.posterior.after(k), decision.lower_bounds[-1]
    prior = growth.posterior(prior=post.prior, trials=[0] * k, successes=[0] * k)
    low, high = post.quantile([0.001, 0.999])
    low, high = min(low, bound, p.target), max(high, p.target)
    r = np.linspace(max(low - 0.3 * (high - low), 0), min(high + 0.3 * (high - low), 1), 402)[1:-1]
    r = np.union1d(r, post.quantile(np.linspace(0.01, 0.99, 40)).clip(r[0], r[-1]))
    figure, axes = new_chart()
    axes.plot(r, prior.pdf(r), ":", color=GREY, label="Prior")
    if any(post.trials[:-1]):
        axes.plot(r, post.before(k).pdf(r), "-.", color=RED, label="After the earlier stages")
    axes.plot(r, heights := post.pdf(r), color=BLUE, label="After all trials")
    tail = np.linspace(r[0], max(bound, r[0]), 150)
    axes.fill_between(tail, post.pdf(tail), color=BLUE, alpha=0.2, linewidth=0, label="Below the lower bound")
    axes.axvline(p.target, color=GREEN, linestyle="--", label="Target")
    peak = heights.max() if np.isfinite(post.pdf([0, 1])).all() else np.quantile(heights, 0.95)
    axes.set(xlabel=f"Reliability at stage {k}", ylabel="Probability density", ylim=(0, 1.25 * peak or 1))
    axes.locator_params(axis="x", nbins=5)
    axes.legend(loc="upper left" if post.median() > r[[0, -1]].mean() else "upper right")
    before, after = percent(prior.confidence(p.target)), percent(decision.probability)
    return Chart(
        figure,
        f"The trials took the chance that {study.name(decision, k)} meets the target from {before} to {after}.",
        f"Prior and posterior densities of the reliability at stage {k}, with the target marked and the area below "
        f"the lower bound, {bound_text(bound, p.target)}, shaded.",
    )


def trials_chart(p: Parameters, decision: growth.Decision, planned: list[study.Option]) -> Chart:
    stage = study.next_stage(decision)
    now = decision.posterior.after(stage)
    end = max(1.25 * planned[-1].trials, 10)
    figure, axes = new_chart(height=3.6)
    for option, style, words in zip(
        planned, ("-", "--", "-."), ("No failure", "1 failure", "2 failures"), strict=True
    ):
        n = np.union1d(np.linspace(option.failures, min(end, 1e15), 30).round(), option.trials)
        at = [int(np.searchsorted(n, option.trials))]
        chance = now.confidence(p.target, n, option.failures)
        axes.plot(n, chance, style, marker="o", markevery=at, label=f"{words}: {option.trials:,}")
    axes.axhline(p.confidence, color=GREY, linewidth=1)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.locator_params(nbins=5)
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel=f"Further trials at stage {stage}", ylabel=f"Chance that reliability ≥ {p.target:.12g}")
    axes.legend(loc="lower right", title="Trials needed")
    needs = ", ".join(f"{option.trials:,}" for option in planned)
    return Chart(
        figure,
        f"Each failure takes more successes to make good. The thin line marks {percent(p.confidence, 4)}.",
        f"The chance that the target is met rises with further trials. With 0, 1 and 2 failures it takes {needs}.",
    )


def _target_slider(p: Parameters) -> Slider:
    """From four times the allowed unreliability to a fifth of it."""
    gap = 1 - p.target
    decimals = 1 - math.floor(math.log10(gap * 1.001))
    stops = [round(min(1 - gap * factor, 0.9999999), decimals + 1) for factor in (2, 1.5, 0.75, 0.5, 0.25)]
    low, high = max(round(1 - 4 * gap, decimals), 0.01), min(round(1 - gap / 5, decimals), 0.9999999)
    return Slider(
        "target", "Target reliability", low, high, 10.0**-decimals, published=[x for x in stops if x >= 0.01]
    )


def explorer(p: Parameters, log: StageData | None = None) -> Explorer:
    """`log` stands in for the parameters' own trials, and so does a log that is uploaded later."""
    known_logs = {p.data: log}

    @lru_cache(maxsize=8)
    def analysis(prior: growth.Prior, until_failure: bool, data: study.Stages) -> growth.Decision:
        """The posterior does not depend on the target or the confidence, so moving their sliders reuses it."""
        return growth.GrowthPlan(
            prior=prior, target=p.target, confidence=p.confidence, until_failure=until_failure
        ).decide(data)

    def judge(q: Parameters, uploaded: StageData) -> Brief:
        known_logs[q.data] = uploaded
        return summary.judge(q, uploaded)

    def draw(q: Parameters) -> Frame:
        if q.data and known_logs.get(q.data) is None:
            raise InputError("the log has not been read")
        data = known_logs.get(q.data) or study.stages(q)
        counts = study.Stages(tuple(data.stage), tuple(data.trials), tuple(data.successes))
        plan = study.plan(q)
        decision = rejudge(plan, analysis(plan.prior, q.until_failure, counts))
        planned = study.next_options(q, decision)
        warnings = "".join(f" Doubt: {plain_text(check)}" for check in doubts(decision.checks))
        return Frame(
            trials_chart(q, decision, planned),
            study.key_numbers(q, decision, planned),
            study.answer(q, decision, planned) + warnings,
        )

    controls = [
        _target_slider(p),
        Slider("confidence", "Confidence", 0.5, 0.99, published=(0.8, 0.9, 0.95)),
        Slider("prior_weight", "Weight of the prior", 0.1, 10, log=True),
    ]
    if log is None and p.trials and any(p.trials):
        last = int(np.flatnonzero(p.trials)[-1])
        most = min(max(3 * p.trials[last], 30), 10**9)
        controls.append(Slider("trials", f"Trials at stage {last + 1}", 1, most, 1, index=last))
        if p.successes:
            controls.append(Slider("successes", f"Successes at stage {last + 1}", 0, most, 1, index=last))
    return Explorer(
        controls, draw, slow=len(p.prior) > MAX_QUICK_STAGES, read=logs.read_stage_data, judge=judge
    )
