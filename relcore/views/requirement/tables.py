"""The trade between units, time, failures and cost; and what would change the answer."""

import contextlib
import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from relcore import evidence
from relcore._errors import InputError
from relcore._words import money, percent, plural, show
from relcore.demonstration import MtbfTest, PassFailPlan, RequirementDecision, SuccessRun
from relcore.evidence.checks import allowed_shapes
from relcore.parameters.requirement import Parameters
from relcore.views import Table, spaced
from relcore.views.evidence import what_if_table
from relcore.views.requirement import study, words
from relcore.views.requirement.study import Plan

Tradable = SuccessRun | MtbfTest
SHAPES = 0.5, 1, 2, 3
"""From early defects to clear wear-out."""
CONFIDENCES = 0.6, 0.8, 0.9, 0.95, 0.99
MOST_ROWS = 30


def allowances(plan: Plan) -> list[int]:
    """The failures allowed that are shown side by side: four, with the plan's own."""
    return [0, 1, 2, 3] if plan.failures <= 3 else [0, plan.failures // 2, plan.failures, 2 * plan.failures]


def alternatives(p: Parameters, plan: Tradable) -> list[Tradable]:
    """The plan for each allowance, keeping whichever of units and time was given."""
    kept = p.units or (1 if isinstance(plan, MtbfTest) and not p.test_time else None)
    failures = [count for count in allowances(plan) if count <= study.MOST_FAILURES]
    return [x for x in plan.trade(units=[kept] if kept else None, failures=failures) if study.effort(x)]


def sizes(plan: Tradable) -> list[int]:
    """Round numbers of units on both sides of the plan's own."""
    low, high = plan.units / 10, max(plan.units * 10, 100)
    round_ones = (step * 10**power for power in range(8) for step in (1, 2, 5))
    return sorted({plan.units, *(n for n in round_ones if low <= n <= min(high, 10**7))})


def _columns(p: Parameters, plans: list[Tradable]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {"Failures allowed": [x.failures for x in plans]}
    columns["Units" if plans[0].test_time else "Trials"] = [x.units for x in plans]
    if plans[0].test_time:
        columns[f"Time on each ({p.time_unit})"] = [words.rounded(x.test_time or 0, words.up) for x in plans]
    columns["A good product passes"] = [x.acceptance_probability(study.good(p, x)) for x in plans]
    if p.unit_cost:
        columns["Cost" + f" ({p.currency})" * bool(p.currency)] = [study.cost(p, x) for x in plans]
    return columns


def _good(p: Parameters, plan: Plan) -> str:
    return f"A good product is here one with {words.level(p, study.good(p, plan))}."


def failures_table(p: Parameters, plan: Tradable) -> Table:
    return Table(
        pd.DataFrame(_columns(p, alternatives(p, plan))),
        f"Each of these tests shows the requirement. Allowing failures takes more testing, and fails fewer good "
        f"products. {_good(p, plan)}",
        {"A good product passes": ".0%"},
    )


def trade_table(p: Parameters, plan: Tradable) -> Table:
    failures = [x.failures for x in alternatives(p, plan)]
    frame = pd.DataFrame(
        np.nan, pd.Index(sizes(plan), name="Units"), [plural(x, "failure") for x in failures]
    )
    for x in plan.trade(units=sizes(plan), failures=failures):
        frame.loc[x.units, plural(x.failures, "failure")] = words.rounded(x.test_time or 0, words.up)
    return Table(
        frame, f"The time on test for each unit ({p.time_unit}), by the units and the failures allowed."
    )


def cheapest_table(p: Parameters, plan: Tradable) -> Table | None:
    if not (best := study.cheapest(p, plan)):
        return None
    plans = [x for other in alternatives(p, plan) if (x := study.cheapest(p, other))]
    saving = study.cost(p, plan) - study.cost(p, best)
    verdict = f"{money(saving, p.currency)} less than the plan" if saving > 0 else "the same as the plan"
    return Table(
        pd.DataFrame(_columns(p, plans)),
        f"The cheapest test for each number of failures. With {words.allowance(plan.failures)} it is "
        f"{words.test(p, best)}, which costs {money(study.cost(p, best), p.currency)}: {verdict}.",
        {"A good product passes": ".0%"},
    )


def two_risk_table(p: Parameters, plan: PassFailPlan) -> Table:
    plans: list[Any] = [plan]
    with contextlib.suppress(InputError):
        plans.append(
            study.plan_of(p.changed(sequential=not p.sequential, units=None, test_time=plan.test_time))
        )
    rows = {
        "Sequential" if x.sequential else "Fixed": {
            "Most units": x.units,
            "Expected, at the goal": x.expected_units(x.goal),
            "Expected, at the minimum": x.expected_units(x.minimum),
            "Consumer's risk": x.risks().consumer,
            "Producer's risk": x.risks().producer,
        }
        for x in plans
    }
    return Table(
        pd.DataFrame.from_dict(rows, orient="index").rename_axis("Test"),
        "The consumer's risk is that of passing a product that only just meets the requirement, and the producer's "
        "that of failing one at the goal. Both are exact.",
        {"Consumer's risk": ".2%", "Producer's risk": ".2%"},
    )


def boundary_table(plan: PassFailPlan) -> Table:
    accept, reject = plan.boundaries()
    columns = {"Accept on reaching unit": accept, "Reject if this failure comes by unit": reject}
    frame = pd.DataFrame(columns, index=pd.RangeIndex(accept.size, name="Failures"))
    caption = "Look up the failures so far after each unit, and stop at the first line that applies."
    if accept.size <= MOST_ROWS:
        return Table(frame, caption, ",.0f")
    return Table(
        frame, f"{caption} The CSV has every row.", ",.0f", tuple(spaced(accept.size, MOST_ROWS)), gaps=True
    )


def shape_table(p: Parameters, plan: Plan) -> Table | None:
    """The plan's real consumer's risk, if the shape is not the assumed one."""
    if not plan.test_time or not study.effort(plan):
        return None
    shapes = sorted({*SHAPES, p.shape or 1})
    note = ""
    if not isinstance(plan, MtbfTest):
        if p.mission_time and math.isclose(plan.test_time * plan.acceleration, p.mission_time):
            return None
        risks = [replace(plan, shape=k).acceptance_probability(study.required(p)) for k in shapes]
    elif (p.units or p.test_time) and plan.units > plan.failures:
        age = plan.total_time / plan.units * plan.acceleration
        fail = [-math.expm1(-((age / plan.mtbf * math.gamma(1 + 1 / k)) ** k)) for k in shapes]
        risks = special.bdtr(plan.failures, plan.units, fail).tolist()
        note = " Here the mean life is the required MTBF, and only first failures count."
    else:
        return None
    names = [f"{show(float(k))}{' (assumed)' * (k == (p.shape or 1))}" for k in shapes]
    return Table(
        pd.DataFrame({"True Weibull shape": names, "A product just short of the requirement passes": risks}),
        f"What if the shape is wrong? The test is meant to pass such a product {percent(1 - p.confidence, 4)} of the "
        f"time{', but for the prior' * bool(p.prior)}. A shape above 1 means wear-out.{note}",
        ".1%",
    )


def shown_table(p: Parameters, decision: RequirementDecision) -> Table:
    levels = sorted({*CONFIDENCES, p.confidence})
    frame = pd.DataFrame(
        {
            "Probability, given the prior" if p.prior else "Confidence": [percent(x, 4) for x in levels],
            "The results show": [words.in_full(p, decision.lower(x)) for x in levels],
        }
    )
    return Table(frame, "What the results show, at other levels of confidence.")


def what_if(p: Parameters, plan: Plan, decision: RequirementDecision, log: Any) -> Table | None:
    """The decision with no prior, and at the ends of the shapes that the log allows, or else of `SHAPES`."""
    rows = [("As assumed", decision.action, words.level(p, decision.demonstrated))]
    if p.prior:
        alone = study.without_prior(p, plan, decision, log)
        rows.append(("No prior", alone.action, words.level(p, alone.demonstrated)))
    ends = allowed_shapes(log) if study.has_times(log) and plan.test_time is not None else None
    for k, end in zip(ends or (SHAPES[0], SHAPES[-1]), ("least", "most"), strict=True):
        name = f"A Weibull shape of {show(float(k), 2)}" + f", the {end} that the log allows" * bool(ends)
        if isinstance(plan, MtbfTest) and ends:
            life = (
                evidence.observed_life(log, shape=k).lower(p.confidence)
                * math.gamma(1 + 1 / k)
                * plan.acceleration
            )
            action = (
                "accept"
                if life >= plan.mtbf
                else "continue"
                if decision.failures <= plan.failures
                else "reject"
            )
            rows.append((name + ", and no prior" * bool(p.prior), action, words.level(p, life)))
        elif not isinstance(plan, MtbfTest) and p.mission_time and not words.is_sequential(plan):
            other = study.decision_of(p, replace(plan, shape=k), log) or decision
            rows.append((name, other.action, words.level(p, other.demonstrated)))
    return what_if_table(rows, "The results show") if len(rows) > 1 else None
