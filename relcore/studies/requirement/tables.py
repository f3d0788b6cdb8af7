"""Tabulate the trade between units, time, failures and cost; what results show; and what would change the answer."""

import contextlib
import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from relcore.common.errors import InputError
from relcore.common.words import money, percent, plural, rounded
from relcore.demonstration import MtbfTest, PassFailPlan, SuccessRun
from relcore.evidence.shape import EXTREME_SHAPES, allowed_shapes, has_lives
from relcore.pages.tables import Table
from relcore.parameters.requirement import Parameters
from relcore.requirement import internals
from relcore.studies.evidence import fit_table
from relcore.studies.requirement import plans, words
from relcore.studies.requirement.facts import size_of
from relcore.studies.requirement.plans import Case, is_planning
from relcore.studies.tables import (
    TRUE_SHAPES,
    abridged,
    by_row,
    shape_assumptions,
    shape_table,
    what_if_table,
)
from relcore.studies.words import allowance, up

Tradable = SuccessRun | MtbfTest
CONFIDENCES = 0.6, 0.8, 0.9, 0.95, 0.99


def alternatives(p: Parameters, plan: Tradable) -> list[Tradable]:
    """Make the plan for four allowances of failures, with its own, keeping whichever of units and time was given."""
    own = plan.failures
    allowances = [0, 1, 2, 3] if own <= 3 else [0, own // 2, own, 2 * own]
    failures = [count for count in allowances if count <= internals.MAX_FAILURES]
    kept = p.units or (1 if isinstance(plan, MtbfTest) and not p.test_time else None)
    return [x for x in plan.trade(units=[kept] if kept else None, failures=failures) if plans.effort(x)]


def sizes(plan: Tradable) -> list[int]:
    """List round numbers of units on both sides of the plan's own."""
    low, high = plan.units / 10, max(plan.units * 10, 100)
    round_ones = (step * 10**power for power in range(8) for step in (1, 2, 5))
    return sorted({plan.units, *(n for n in round_ones if low <= n <= min(high, 10**7))})


def _plans_table(p: Parameters, others: list[Tradable], caption: str) -> Table:
    columns: dict[str, list[Any]] = {"Failures allowed": [x.failures for x in others]}
    columns["Units" if others[0].test_time else "Trials"] = [x.units for x in others]
    if others[0].test_time:
        columns[f"Time on each ({p.time_unit})"] = [rounded(x.test_time or 0, up) for x in others]
    columns["A good product passes"] = [x.acceptance_probability(plans.good(p, x)) for x in others]
    if p.unit_cost:
        columns[f"Cost ({p.currency})" if p.currency else "Cost"] = [plans.cost(p, x) for x in others]
    return Table(pd.DataFrame(columns), caption, {"A good product passes": ".0%"})


def can_trade(case: Case) -> bool:
    return is_planning(case) and not isinstance(case.plan, PassFailPlan) and bool(plans.effort(case.plan))


def failures_table(case: Case) -> Table | None:
    if not can_trade(case):
        return None
    p, plan = case.p, case.plan
    return _plans_table(
        p,
        alternatives(p, plan),
        "Each of these tests shows the requirement. Allowing failures takes more testing, and fails fewer good "
        f"products. A good product is here one with {words.level(p, plans.good(p, plan))}.",
    )


def trade_table(case: Case) -> Table | None:
    p, plan = case.p, case.plan
    if not (can_trade(case) and plan.test_time):
        return None
    failures = [x.failures for x in alternatives(p, plan)]
    frame = pd.DataFrame(
        np.nan, pd.Index(sizes(plan), name="Units"), [plural(x, "failure") for x in failures]
    )
    for x in plan.trade(units=sizes(plan), failures=failures):
        frame.loc[x.units, plural(x.failures, "failure")] = rounded(x.test_time or 0, up)
    return Table(
        frame, f"The time on test for each unit ({p.time_unit}), by the units and the failures allowed."
    )


def cheapest_table(case: Case) -> Table | None:
    p, plan = case.p, case.plan
    if not (can_trade(case) and (best := plans.cheapest(p, plan))):
        return None
    others = [x for other in alternatives(p, plan) if (x := plans.cheapest(p, other))]
    saving = plans.cost(p, plan) - plans.cost(p, best)
    verdict = f"{money(saving, p.currency)} less than the plan" if saving > 0 else "the same as the plan"
    return _plans_table(
        p,
        others,
        f"The cheapest test for each number of failures. With {allowance(plan.failures)} it is "
        f"{words.test(p, size_of(p, best))}, which costs {money(plans.cost(p, best), p.currency)}: {verdict}.",
    )


def two_risk_table(case: Case) -> Table | None:
    plan = case.plan
    if not isinstance(plan, PassFailPlan):
        return None
    others = [plan]
    with contextlib.suppress(InputError):
        others.append(case.changed(sequential=not plan.sequential, units=None, test_time=plan.test_time).plan)
    rows = {
        "Sequential" if x.sequential else "Fixed": {
            "Most units": x.units,
            "Expected, at the goal": x.expected_units(x.goal),
            "Expected, at the minimum": x.expected_units(x.minimum),
            "Consumer's risk": x.risks().consumer,
            "Producer's risk": x.risks().producer,
        }
        for x in others
    }
    return Table(
        by_row(rows, "Test"),
        "The consumer's risk is that of passing a product that only just meets the requirement, and the producer's "
        "that of failing one at the goal. Both are exact.",
        {"Consumer's risk": ".2%", "Producer's risk": ".2%"},
    )


def boundary_table(case: Case) -> Table | None:
    return boundaries_of(case.plan) if case.p.sequential else None


def boundaries_of(plan: PassFailPlan) -> Table:
    accept, reject = plan.boundaries()
    columns = {"Accept on reaching unit": accept, "Reject if this failure comes by unit": reject}
    frame = pd.DataFrame(columns, index=pd.RangeIndex(accept.size, name="Failures"))
    caption = "Look up the failures so far after each unit, and stop at the first line that applies."
    return abridged(frame, caption, ",.0f")


def shown_table(case: Case) -> Table | None:
    p, decision = case.p, case.decision
    if decision is None:
        return None
    levels = sorted({*CONFIDENCES, p.confidence})
    frame = pd.DataFrame(
        {
            "Probability, given the prior" if p.prior else "Confidence": [percent(x, 4) for x in levels],
            "The results show": [words.in_full(p, decision.lower(x)) for x in levels],
        }
    )
    return Table(frame, "What the results show, at other levels of confidence.")


def observed_life(case: Case) -> Table | None:
    return None if case.plan.test_time is None else fit_table(case.log, case.p.time_unit, case.p.shape or 1)


def what_if(case: Case) -> Table | None:
    """Show the decision with no prior, and at the ends of the shapes that the log allows, or else at extreme ones."""
    p, plan, decision = case.p, case.plan, case.decision
    if not (decision and case.asked.stated):
        return None
    rows = [("As assumed", decision.action, decision.demonstrated)]
    if p.prior:
        alone = internals.without_prior(decision)
        rows.append(("No prior", alone.action, alone.demonstrated))
    ends = allowed_shapes(case.log) if plan.test_time is not None and has_lives(case.log) else None
    for name, shape in shape_assumptions(ends or EXTREME_SHAPES, from_log=bool(ends)):
        if isinstance(plan, MtbfTest) and ends:
            action, shown = internals.mean_life_at_shape(plan, decision, case.log, shape)
            rows.append((f"{name}, and no prior" if p.prior else name, action, shown))
        elif p.mission_time:
            rows.append((name, *internals.verdict_at_shape(decision, shape)))
    if len(rows) == 1:
        return None
    return what_if_table(
        [(name, action, words.level(p, shown)) for name, action, shown in rows], "The results show"
    )


def wrong_shape(case: Case) -> Table | None:
    """Show the plan's real consumer's risk, if the shape is not the assumed one."""
    p, plan = case.p, case.plan
    if not (is_planning(case) and plan.test_time and plans.effort(plan)):
        return None
    assumed = p.shape or 1
    shapes = {*TRUE_SHAPES, assumed}
    note = (
        f"The test is meant to pass a product just short of the requirement {percent(1 - p.confidence, 4)} of the "
        f"time{', but for the prior' if p.prior else ''}."
    )
    if not isinstance(plan, MtbfTest):
        if p.mission_time and math.isclose(plan.test_time * plan.acceleration, p.mission_time):
            return None
        risks = {k: replace(plan, shape=k).acceptance_probability(plans.required(p)) for k in shapes}
    elif (p.units or p.test_time) and internals.passes_at_shape(plan, 1) is not None:
        risks = {k: internals.passes_at_shape(plan, k) for k in shapes}
        note += " Here the mean life is the required MTBF, and each failed unit is replaced by a new one."
    else:
        return None
    return shape_table(risks, assumed, ["A product just short of the requirement passes"], note)
