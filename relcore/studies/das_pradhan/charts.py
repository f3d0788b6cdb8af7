"""This module draws the charts and the explorer of a step-stress test."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator

from relcore.acceptance import Decision, JointPosterior, StepStressPlan, internals
from relcore.common.words import plural, show
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced
from relcore.parameters.das_pradhan import MAX_UNITS, Parameters
from relcore.studies.das_pradhan.facts import NAMES, best_plans, raises_stress, rivals
from relcore.studies.das_pradhan.tables import raised_rule_table
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.inputs import is_papers_own
from relcore.studies.lots import charts, explorer
from relcore.studies.lots.facts import Case
from relcore.studies.lots.tables import PARTS
from relcore.studies.words import time

LINES = "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))


def surface_chart(p: Parameters, plan: StepStressPlan) -> Chart:
    """Draw the risk over both times, at the plan's units and threshold."""
    points = 30 if plan.units <= 8 else 20 if plan.units <= 30 else 12
    # Plans that share the lengths of their stages share most of the work. The risk turns fastest in a short second.
    top, steps = 2.2 * plan.end, np.linspace(0, 1, points)
    switches, afters = np.meshgrid(top * steps, top * steps**1.5)
    # Only the plans that end by `top` are shown, and those beside them fill the chart to its edge.
    shown, needed = (switches + afters <= top * (1 + beyond / points) for beyond in (1e-9, 3))
    times = np.column_stack([switches[needed], afters[needed]])
    risks = np.full(switches.shape, np.nan)
    risks[needed] = internals.rough_stress_risks(plan, times)
    levels = np.quantile(risks[shown], [0, 0.03, 0.08, 0.16, 0.28, 0.42, 0.58, 0.75, 0.9, 1])
    levels += np.arange(levels.size) * 1e-9 * levels[-1]
    figure, axes = new_chart(layout="constrained", height=4.3)
    grid = switches, switches + afters, risks.clip(levels[0], levels[-1])
    filled = axes.contourf(*grid, levels, colors=colormaps["cividis_r"](np.linspace(0, 0.9, levels.size - 1)))
    axes.contour(*grid, levels[1:-1], colors="white", linewidths=0.5)
    figure.colorbar(filled, label="Risk (expected cost)", ticks=levels, format=lambda x, _: show(x))
    axes.plot(plan.switch, plan.end, "*", color="black", markersize=13, clip_on=False, label="The best times")
    axes.set(xlabel=f"Switch ({p.time_unit})", ylabel=f"End ({p.time_unit})", xlim=(0, top), ylim=(0, top))
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.legend(loc="lower right")
    return Chart(
        figure,
        f"With {plural(plan.units, 'unit')} and a threshold of {plan.threshold}, the risk is least at the star. "
        "The lightest band holds the times that do almost as well.",
        "Contours of the risk over the switch time and the end time, lowest around the best plan.",
    )


def region_chart(p: Parameters, plan: StepStressPlan, seen: Decision | None = None) -> Chart:
    """Draw the rule after the stress was raised: for the log's counts, or for a typical count before the switch."""
    posterior = seen.posterior if seen and isinstance(seen.posterior, JointPosterior) else None
    if seen and posterior and not (posterior.total_time[1] and raises_stress(plan)):
        return charts.region_chart(
            p,
            StepStressPlan(test=plan.test, units=plan.units, switch=plan.end, end=plan.end, threshold=0),
            seen,
        )
    typical = math.ceil(-plan.units * math.expm1(-plan.switch * plan.test.prior.mean()))
    n, d1 = plan.units, posterior.failures[0] if posterior else min(plan.threshold - 1, typical)
    right, top = n * plan.switch, (n - d1) * (plan.end - plan.switch)
    width = 1.15 * right or plan.test.required_time(n) / 4
    ratios = np.append(
        0, np.geomspace(1e-3 * top / (plan.test.prior.rate + width), 1.2 * top / plan.test.prior.rate, 40)
    )
    figure, axes = new_chart(layout="constrained", height=3.8)
    least = (n - d1) * plan.switch
    if least < right:
        axes.axvspan(least, right, color="#e6e6e6", zorder=0, label="Possible totals")
    else:
        axes.axvline(right, color="#bbbbbb", linewidth=5, zorder=0, label="The only possible total")
    if posterior:
        x, y = internals.boundary(plan.test, posterior.failures, ratios)
        axes.fill_betweenx(
            y, np.minimum(x, 0), x, color=COLOURS["red"], alpha=0.3, linewidth=0, label="Reject"
        )
        axes.plot(x, y, color="black", linestyle="--", linewidth=1.2, label="Boundary")
        charts.mark_test(axes, *posterior.total_time)
        assert seen
        caption = (
            f"With {plural(d1, 'failure')} before the stress was raised and {posterior.failures[1]:,} after, the test "
            f"lies {'outside' if seen.action == 'accept' else 'in'} the reject region."
        )
        top = min(top, 2.5 * posterior.total_time[1])
    else:
        counts = spaced(n - d1 + 1, 5)
        for d2, line in zip(counts, LINES, strict=False):
            axes.plot(
                *internals.boundary(plan.test, (d1, d2), ratios),
                linestyle=line,
                label=f"{plural(d2, 'failure')} after",
            )
        caption = (
            f"If the stress was raised after {plural(d1, 'failure')}, accept above and to the right of the curve for "
            "the number of failures that followed."
        )
    axes.set(
        xlabel=f"Total time at normal stress ({p.time_unit})",
        ylabel=f"Total time at raised stress\n({p.time_unit})",
        xlim=(0, width),
        ylim=(0, 1.1 * top),
    )
    figure.legend(loc="outside lower center", ncols=2 if posterior else 3)
    return Chart(
        figure, caption, "Falling boundaries between reject and accept, in the plane of the two total times."
    )


def posterior_chart(p: Parameters, decision: Decision) -> Chart:
    """Draw the joint density, or the rate's alone if the acceleration is known."""
    posterior = decision.posterior
    assert isinstance(posterior, JointPosterior)
    mean, (sd, low, high) = posterior.mean(), internals.extent(posterior, 1e-4)
    rates = np.linspace(max(mean - 4 * sd, mean / 50), mean + 4.5 * sd, 70)
    figure, axes = new_chart(height=3.6)
    caption = (
        f"Given the log, a failure is expected once in {time(p, 1 / mean, 3)} at normal stress, "
        f"give or take {sd / mean:.0%}."
    )
    if p.max_acceleration > 1:
        factors = np.linspace(low, high, 70)
        density = posterior.density(rates, factors[:, None])
        falling = np.sort(density, axis=None)[::-1]
        levels = np.interp([0.99, 0.9, 0.5, 0], falling.cumsum() / falling.sum(), falling)
        levels *= [1, 1.0001, 1.0002, 1.001]  # Contours must rise strictly.
        axes.contourf(rates, factors, density, levels, colors=["#d5e8f5", "#8fc1e3", COLOURS["blue"]])
        axes.plot(mean, posterior.mean_acceleration(), "o", color="white", markeredgecolor="black")
        axes.set(ylabel="Acceleration by the raised stress")
        caption += f" The acceleration has a mean of {show(posterior.mean_acceleration(), 3)}."
        caption += " The bands hold 50%, 90% and 99% of the posterior."
    else:
        axes.plot(rates, posterior.density(rates, 1))
        axes.set(ylabel="Posterior density", yticks=[])
    axes.set(xlabel=f"Failure rate at normal stress (1 / {p.time_unit})")
    axes.xaxis.set_major_locator(MaxNLocator(5))
    return Chart(figure, caption, "The posterior density of the failure rate and the acceleration.")


def log_chart(case: Case) -> Chart | None:
    return region_chart(case.p, case.plan, case.decision) if case.decision and case.plan.end else None


def decision_regions(case: Case) -> Chart | None:
    return region_chart(case.p, case.plan) if raises_stress(case.plan) else None


def risk_surface(case: Case) -> Chart | None:
    stressed = [plan for plan in rivals(case.p, case.plan.test).values() if raises_stress(plan)]
    return surface_chart(case.p, stressed[0]) if stressed else None


def printed(case: Case) -> list[str]:
    if not case.plan.end:
        return ["probability plot"]
    names = ["log chart", "acceptance"] if case.decision else ["acceptance"]
    if not case.facts.plan.needs_table:
        return names
    if not case.decision and raised_rule_table(case.p, case.plan) is None:
        names.append("decision regions")
    return [*names, "accept rule", "accept rule after the switch"]


def frame(case: Case) -> Frame:
    with internals.budget(explorer.FRAME_SECONDS):
        p, plan = case.p, case.plan
        best = {} if p.stated else best_plans(p, plan.test)
    figure, axes = new_chart(height=2.8)
    if p.stated:
        values = {PARTS[key]: cost for key, cost in internals.figures(plan, p.seed).costs.items()}
        label, alt = "Expected cost", "The parts of the plan's risk, as bars."
    else:
        values = {NAMES[kind]: other.saving for kind, other in best.items()}
        label, alt = "Saving against no test", "The saving of the best plan of each kind, as bars."
    figure.subplots_adjust(left=0.3 if p.stated else 0.22)
    axes.bar_label(axes.barh(list(values), list(values.values()), 0.55), fmt=show, padding=4)
    low, high = min([0, *values.values()]), max([0, *values.values()])
    room = 0.24 * (high - low) or 1
    axes.set(xlabel=label, xlim=(low - room if low < 0 else 0, high + room))
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.invert_yaxis()
    return explorer.frame(case, Chart(figure, "", alt))


def controls(p: Parameters) -> list[Control]:
    """A stated plan has controls of its own. Otherwise the best plans are found again at each setting.

    A real lot's search may be slow, so fewer of its frames are published.
    """
    published = {"time_cost": (0.2, 0.5, 1, 2, 4) if p.stated or is_papers_own(p) else (1, 2)}
    controls: list[Control] = [
        *explorer.cost_controls(p, published),
        Slider("max_acceleration", "Largest acceleration", 1, 100, log=True),
        Slider("stress_cost", "Cost of stressing a unit", 0, 2 * p.unit_cost, step=p.unit_cost / 50),
        Slider("salvage", "Salvage of a survivor", 0, 0.98 * p.unit_cost, step=p.unit_cost / 50),
    ]
    if p.units:
        controls.append(Slider("units", "Units", 1, MAX_UNITS if p.stated else 20, step=1))
    if p.units and p.end:
        controls += [
            Slider("switch", "Time of the switch", 0, 2 * p.end, step=p.end / 100),
            explorer.scaled("end", "End of the test", p.end, wide=True),
            Slider("threshold", "Raise the stress if fewer failed than", 0, max(p.units, MAX_UNITS), step=1),
        ]
    else:
        controls.append(Choice("stress", "Plan", {text: kind for kind, text in NAMES.items()}))
    return controls
