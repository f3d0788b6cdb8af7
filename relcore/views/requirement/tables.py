"""The trade between units, time, failures and cost, and what results show."""

import contextlib
from typing import Any

import numpy as np
import pandas as pd

from relcore.common.errors import InputError
from relcore.common.words import money, percent, plural, rounded
from relcore.demonstration import MtbfTest, PassFailPlan, RequirementDecision, SuccessRun
from relcore.parameters.requirement import Parameters
from relcore.views import Table
from relcore.views.requirement import study, words
from relcore.views.requirement.study import Plan
from relcore.views.tables import abridged, by_row
from relcore.views.words import allowance

Tradable = SuccessRun | MtbfTest
CONFIDENCES = 0.6, 0.8, 0.9, 0.95, 0.99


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


def _plans_table(p: Parameters, plans: list[Tradable], caption: str) -> Table:
    columns: dict[str, list[Any]] = {"Failures allowed": [x.failures for x in plans]}
    columns["Units" if plans[0].test_time else "Trials"] = [x.units for x in plans]
    if plans[0].test_time:
        columns[f"Time on each ({p.time_unit})"] = [rounded(x.test_time or 0, words.up) for x in plans]
    columns["A good product passes"] = [x.acceptance_probability(study.good(p, x)) for x in plans]
    if p.unit_cost:
        columns["Cost" + f" ({p.currency})" * bool(p.currency)] = [study.cost(p, x) for x in plans]
    return Table(pd.DataFrame(columns), caption, {"A good product passes": ".0%"})


def failures_table(p: Parameters, plan: Tradable) -> Table:
    return _plans_table(
        p,
        alternatives(p, plan),
        "Each of these tests shows the requirement. Allowing failures takes more testing, and fails fewer good "
        f"products. A good product is here one with {words.level(p, study.good(p, plan))}.",
    )


def trade_table(p: Parameters, plan: Tradable) -> Table:
    failures = [x.failures for x in alternatives(p, plan)]
    frame = pd.DataFrame(
        np.nan, pd.Index(sizes(plan), name="Units"), [plural(x, "failure") for x in failures]
    )
    for x in plan.trade(units=sizes(plan), failures=failures):
        frame.loc[x.units, plural(x.failures, "failure")] = rounded(x.test_time or 0, words.up)
    return Table(
        frame, f"The time on test for each unit ({p.time_unit}), by the units and the failures allowed."
    )


def cheapest_table(p: Parameters, plan: Tradable) -> Table | None:
    if not (best := study.cheapest(p, plan)):
        return None
    plans = [x for other in alternatives(p, plan) if (x := study.cheapest(p, other))]
    saving = study.cost(p, plan) - study.cost(p, best)
    verdict = f"{money(saving, p.currency)} less than the plan" if saving > 0 else "the same as the plan"
    return _plans_table(
        p,
        plans,
        f"The cheapest test for each number of failures. With {allowance(plan.failures)} it is "
        f"{words.test(p, best)}, which costs {money(study.cost(p, best), p.currency)}: {verdict}.",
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
        by_row(rows, "Test"),
        "The consumer's risk is that of passing a product that only just meets the requirement, and the producer's "
        "that of failing one at the goal. Both are exact.",
        {"Consumer's risk": ".2%", "Producer's risk": ".2%"},
    )


def boundary_table(plan: PassFailPlan) -> Table:
    accept, reject = plan.boundaries()
    columns = {"Accept on reaching unit": accept, "Reject if this failure comes by unit": reject}
    frame = pd.DataFrame(columns, index=pd.RangeIndex(accept.size, name="Failures"))
    caption = "Look up the failures so far after each unit, and stop at the first line that applies."
    return abridged(frame, caption, ",.0f")


def shown_table(p: Parameters, decision: RequirementDecision) -> Table:
    levels = sorted({*CONFIDENCES, p.confidence})
    frame = pd.DataFrame(
        {
            "Probability, given the prior" if p.prior else "Confidence": [percent(x, 4) for x in levels],
            "The results show": [words.in_full(p, decision.lower(x)) for x in levels],
        }
    )
    return Table(frame, "What the results show, at other levels of confidence.")
