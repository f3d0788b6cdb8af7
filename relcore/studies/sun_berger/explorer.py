"""Choose the explorer's controls, and what it shows of a plan."""

from relcore import demonstration as d
from relcore.common.words import percent, show, significant
from relcore.parameters.sun_berger import Parameters
from relcore.studies.explorer import Choice, Control, Frame, Slider
from relcore.studies.sun_berger import charts, summary, words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import plan_facts
from relcore.studies.words import number, up


def frame(case: Case) -> Frame:
    p, plan = case.p, case.plan
    known = plan_facts(p, plan)
    numbers: dict[str, object] = {
        "Customer's risk": percent(known.consumer_risk),
        "Supplier's risk": percent(known.producer_risk),
        "Most failures": plan.max_failures,
        "Failures at the goal": show(plan.expected_failures(plan.goal), 3),
    }
    if words.is_constant(p):
        numbers[f"Time at the goal ({p.time_unit})"] = show(plan.expected_time(plan.goal), 3)
    numbers[f"Longest time ({p.time_unit})"] = number(known.longest_time, up)
    if isinstance(plan, d.ShortestPlan):
        numbers["Above the lower bound by"] = percent(plan.length / plan.lower_bound - 1, 2)
    return Frame(charts.boundary_chart(p, plan, 3.2), numbers, summary.plan_answer(p, known))


def is_slow(p: Parameters) -> bool:
    """A plan is slow if it takes a search, or tells apart lives so close that it runs to about a thousand failures."""
    searched = p.consumer_risk is not None and p.plan in ("bayes", "exact wald", "shortest")
    return searched or p.goal / p.minimum < 1.1 ** (1 / (p.power or p.shape or 1))


def _prior_controls(p: Parameters) -> list[Slider]:
    labels = {
        "prior_quartiles": ("Prior: age when half have failed", "Prior: age when 3 in 4 have failed"),
        "prior_q": ("Prior: mean exposure between failures", "Prior: its standard deviation"),
        "prior_ab": ("Prior: failures' worth (a)", "Prior: exposure's worth (b)"),
    }
    for key, pair in labels.items():
        if values := getattr(p, key):
            return [Slider.any_scale(key, label, values[i], index=i) for i, label in enumerate(pair)]
    guess = {"prior_mean": "Prior: best guess at the life", "prior_sd": "Prior: its standard deviation"}
    return [Slider.any_scale(key, label, value) for key, label in guess.items() if (value := getattr(p, key))]


def controls(p: Parameters) -> list[Control]:
    # The stops lie further from the goal than the study's minimum, or little nearer, so their plans stay small.
    ratio = p.minimum / p.goal
    stops = [significant(p.goal * ratio**power, 3) for power in (0.75, 1.5, 2.25)]
    risks = (0.05, 0.1, 0.2)
    controls: list[Control] = [
        Slider.any_scale(
            "minimum", "Minimum life, to begin production", p.minimum, published=() if p.longest else stops
        ),
        Slider.any_scale("goal", "Goal for the mature product", p.goal),
    ]
    if p.consumer_risk and p.plan != "tabulated":
        controls += [
            Slider("consumer_risk", "Limit on the customer's risk", 0.001, 0.45, log=True, published=risks),
            Slider("producer_risk", "Limit on the supplier's risk", 0.001, 0.45, log=True),
        ]
        if not p.longest and not p.accept_at:
            kinds = {name: kind for kind, name in words.NAMES.items() if kind != "tabulated"}
            controls.append(Choice("plan", "Plan", kinds))
    elif p.plan == "bayes":
        controls += [
            Slider("accept_risk", "Doubt allowed on accepting", 0.001, 0.45, log=True, published=risks),
            Slider("reject_risk", "Doubt allowed on rejecting", 0.001, 0.45, log=True),
        ]
    if p.longest:
        limits = [significant(p.longest * share, 3) for share in (0.8, 1.25, 1.6)]
        controls.append(Slider.any_scale("longest", "Most total test time", p.longest, published=limits))
    if p.plan == "shortest":
        favours = {
            "Both": "both",
            "The goal": "goal",
            "The minimum": "minimum",
            "The life that takes longest": "worst",
        }
        controls.append(Choice("favour", "Shortest at", favours))
    if isinstance(p.acceleration, float):
        controls.append(Slider("acceleration", "Acceleration factor", 1, 1000, log=True))
    if p.plan == "bayes":
        controls += _prior_controls(p)
    if p.life == "weibull":
        controls.append(Slider("shape", "Weibull shape", 0.3, 5, step=0.05))
    counts = {f"{m:,}": m for m in (2, 3, 4, 5, 6, 8, 10, 20, 50, 100)}
    controls.append(Choice("stations", "Stations", {"1, or not stated": None} | counts))
    return controls
