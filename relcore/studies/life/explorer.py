"""The explorer: a log's plot and bounds under other settings, or a plan's size."""

from relcore.pages.charts import Chart, new_chart
from relcore.parameters.life import Parameters
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.life import charts, summary, terms, words
from relcore.studies.life.populations import Case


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
    chart = (
        charts.precision_chart(case) or charts.probability_plot(case) or _blank("There is nothing to plot.")
    )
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
