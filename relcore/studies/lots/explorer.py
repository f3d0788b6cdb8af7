"""The explorers of both kinds of test use these pieces."""

from collections.abc import Mapping, Sequence
from typing import Any

from relcore.common.words import show, significant
from relcore.evidence.checks import plain_text
from relcore.pages.charts import Chart
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.explorer import Frame, Slider
from relcore.studies.lots import terms
from relcore.studies.lots.facts import Case
from relcore.studies.words import sentences

FRAME_SECONDS = 6
"""One frame of an explorer is allowed this much work. A report's searches then stay within about a minute in all."""


def frame(case: Case, chart: Chart, then: str = "", **more: object) -> Frame:
    """`then` follows the rule of a plan that tests any units. `more` adds key numbers."""
    p, plan, risks = case.p, case.facts.plan, case.facts.risks
    numbers: dict[str, object] = {
        "Units": plan.units,
        f"Expected duration ({p.time_unit})": show(plan.expected_duration, 3),
        "Expected cost": terms.cost(p, plan.risk),
        "Saving against no test": terms.cost(p, significant(plan.saving, 4)),
    }
    if risks:
        numbers |= {
            "Good lots rejected": terms.chance(risks.supplier),
            "Poor lots accepted": terms.chance(risks.buyer),
        }
    rule = sentences(terms.test(p, plan), then if plan.units else "", terms.search_limits(p, plan))
    return Frame(chart, numbers | more, " ".join([rule, *map(plain_text, case.facts.checks)]))


def stops(value: float, factors: Sequence[float]) -> list[float]:
    """List round multiples of the study's own value."""
    return [value if factor == 1 else significant((value or 1) * factor, 2) for factor in factors]


def scaled(
    key: str, label: str, value: float, *, wide: bool = False, top: float = 1.0, **options: Any
) -> Slider:
    """Make a log slider around `value`, or a linear one up to `top` if that is not above 0.

    A `wide` one covers any time scale.
    """
    if value <= 0:
        return Slider(key, label, value, top, step=top / 100, **options)
    if wide:
        return Slider.any_scale(key, label, value, **options)
    return Slider(key, label, value / 30, value * 30, log=True, **options)


def cost_controls(p: AcceptanceStudy, published: Mapping[str, Sequence[float]]) -> list[Slider]:
    """Make sliders for the costs, the prior and the loss. `published` gives some keys' stops, as factors."""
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
