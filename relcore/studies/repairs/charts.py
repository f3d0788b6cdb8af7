"""These are the charts of a repaired system or a fleet, and its explorer."""

from typing import Any

import numpy as np

from relcore.common.words import failure_count, percent, show
from relcore.evidence.checks import doubts, plain_text
from relcore.growth.internals import history
from relcore.pages.charts import COLOURS, Chart, new_chart
from relcore.parameters.repairs import Parameters
from relcore.studies.explorer import Frame, Slider
from relcore.studies.repairs import summary
from relcore.studies.repairs.facts import Case, fit_of

BLUE, RED, GREEN, GREY = (COLOURS[name] for name in ("blue", "red", "green", "grey"))


def _plain_ages(axes: Any) -> None:
    axes.locator_params(axis="x", nbins=6)
    axes.xaxis.set_major_formatter(lambda age, _: show(float(age), 7))


def mtbf_chart(case: Case) -> Chart:
    facts, fit, unit = case.facts, fit_of(case), case.p.time_unit
    past, confidence = history(fit), percent(facts.confidence, 4)
    figure, axes = new_chart(layout="constrained")
    axes.plot(
        past.age, past.total_time / past.failures, "o", color=GREY, markersize=4, label="Average so far"
    )
    axes.plot(past.age, past.total_time / past.fitted_failures, ":", color=GREY, label="Fitted average")
    axes.plot(past.age, fit.mtbf(past.age), color=BLUE, label="Fitted MTBF at that age")
    bounds = [facts.lower, facts.upper]
    axes.plot([facts.age] * 2, bounds, "_-", color=RED, markersize=10, label=f"Its {confidence} bounds")
    if facts.target:
        axes.axhline(facts.target, color=GREEN, linestyle="--", label="Target")
    axes.set(xscale="log", yscale="log", xlabel=f"Age ({unit})", ylabel=f"MTBF ({unit})")
    figure.legend(loc="outside upper center", ncols=3)
    return Chart(
        figure,
        "The solid line is the MTBF at each age, and the bar has its lower and upper bounds. The average so far "
        "lags behind any trend, since it counts all the earlier failures. Both scales are logarithmic.",
        f"MTBF against age, on log scales. At {show(facts.age)} the fitted MTBF is {show(facts.mtbf, 3)}.",
    )


def failures_chart(case: Case) -> Chart:
    facts, past = case.facts, history(fit_of(case))
    ages = np.append(facts.first_age, past.age)
    figure, axes = new_chart(height=3.3)
    axes.plot(past.age, past.failures, "o", color=GREY, markersize=4, label="In the log", zorder=3)
    axes.plot(ages, np.append(0, past.fitted_failures), color=BLUE, label="Fitted")
    axes.set(xlabel=f"Age ({case.p.time_unit})", ylabel="Failures so far", ylim=(0, None))
    axes.locator_params(axis="y", integer=True)
    _plain_ages(axes)
    axes.legend(loc="upper left")
    caption = "A curve that flattens means improvement, and one that steepens means that it is getting worse."
    if facts.systems > 1:
        caption = (
            "All systems are counted together, so the curve also flattens where fewer of them were watched."
        )
    return Chart(
        figure,
        f"The failures up to each age. If the model holds, the dots follow the line. {caption}",
        f"The running count of {failure_count(facts.failures)} against age, with the fitted curve.",
    )


def fleet_chart(case: Case) -> Chart | None:
    facts = case.facts
    if facts.systems == 1:
        return None
    past = history(fit_of(case), facts.confidence)
    ages = np.append(facts.first_age, past.age)
    mean, lower, upper, fitted = (
        np.append(0, x) for x in (past.mcf, past.mcf_lower, past.mcf_upper, past.fitted_mcf)
    )
    figure, axes = new_chart(height=3.3)
    band = f"{percent(facts.confidence, 4)} band"
    axes.fill_between(ages, lower, upper, step="post", color=GREY, alpha=0.2, linewidth=0, label=band)
    axes.step(ages, mean, where="post", color=GREY, label="In the log")
    axes.plot(ages, fitted, color=BLUE, label="Fitted")
    axes.set(xlabel=f"Age ({case.p.time_unit})", ylabel="Failures per system", ylim=(0, None))
    _plain_ages(axes)
    axes.legend(loc="upper left")
    return Chart(
        figure,
        "The failures of an average system up to each age (the mean cumulative function). The steps and their band "
        "need no model. A curve that flattens means improvement, and one that steepens means that it is getting worse.",
        f"The mean cumulative function of {facts.systems:,} systems. It reaches {show(mean[-1], 3)} failures.",
    )


def printed(case: Case) -> list[str]:
    return ["MTBF", "mean cumulative function" if case.facts.systems > 1 else "cumulative failures"]


def controls(p: Parameters) -> list[Slider]:
    sliders = []
    if p.mtbf:
        stops = [p.mtbf * factor for factor in (0.75, 1.25)]
        sliders.append(Slider("mtbf", "Target MTBF", p.mtbf / 10, p.mtbf * 10, log=True, published=stops))
    sliders.append(Slider("confidence", "Confidence", 0.5, 0.99, published=(0.8, 0.9, 0.95)))
    for key, label in ("age", "Age"), ("further_time", "Further time"):
        if value := getattr(p, key):
            sliders.append(Slider(key, label, value / 10, value * 10, log=True))
    return sliders


def frame(case: Case) -> Frame:
    p, facts = case.p, case.facts
    numbers = {"Trend": facts.trend, "MTBF": summary.mtbf(p, facts, facts.mtbf)}
    words = [case.brief.opening(case.checks), *map(plain_text, doubts(case.checks))]
    if ahead := summary.extrapolation(p, facts):
        words.append(f"Extrapolation: {ahead}")
    return Frame(mtbf_chart(case), numbers, " ".join(words))
