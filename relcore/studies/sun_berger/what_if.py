"""Show what would change the answer: another prior, or another shape of life."""

from contextlib import suppress
from typing import Any

from relcore import demonstration as d
from relcore.common.errors import InputError
from relcore.common.words import percent, significant
from relcore.demonstration import internals
from relcore.evidence.shape import allowed_shapes
from relcore.pages.tables import Table
from relcore.parameters.sun_berger import Parameters
from relcore.studies.sun_berger import words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import Plan
from relcore.studies.tables import shape_assumptions, shape_table, what_if_table

STEEPER = 0.7, 1.5, 3
"""The true shape is tried at these multiples of the assumed one: early defects, mild wear-out, and a bearing's."""
MOST_RUNS, FEWEST_RUNS = 4000, 100
"""So many tests are simulated for each risk. They leave standard errors of at most 0.8% and 5%."""
WORK = 1e7
"""One risk may take so many operations on a station. The fewest runs may take ten times as many."""


def _decisions(p: Parameters, plan: Plan, decision: d.Decision, log: Any) -> Table | None:
    """Show the decision under a weak prior, and at the ends of the shapes that the log allows."""
    unit = float(plan.life.Q(plan.minimum))
    failures, exposure = internals.whole_log(decision)

    def sure(by: Plan, exposure: float) -> str:
        return percent(internals.confidence_in_minimum(by, failures, exposure), 0)

    rows = [("As assumed", decision.action, sure(plan, exposure / unit))]
    also = ""
    if isinstance(plan, d.BayesPlan) and (weak := internals.weak_plan(plan)):
        rows.append(("A weak prior", weak.decide(log).action, sure(weak, exposure / unit)))
        # No shape could move a decision that takes no test.
        plan, also = (weak, ", and a weak prior") if plan.without_test else (plan, "")
    shapes = allowed_shapes(log) if isinstance(plan.life, d.Weibull) else None
    for name, shape in shape_assumptions(shapes or ()):
        # Only times far beyond any real ones overflow at another shape.
        with suppress(InputError):
            action, exposed = internals.under_shape(plan, log, shape)
            rows.append((name + also, action, sure(plan, exposed)))
    if len(rows) == 1:
        return None
    note = "The confidence is from the whole log."
    if shapes:
        note += (
            f" Another shape keeps the boundaries, the consumer's risk and the minimum {words.life_name(p)}."
        )
    return what_if_table(rows, "Confidence that the life is above the minimum", note)


def _real_risks(p: Parameters, plan: Plan) -> Table | None:
    """Show the plan's risks at other shapes, unless it has no shape or is too large to simulate."""
    if not plan.max_failures or not isinstance(plan.life, d.Weibull):
        return None
    # These runs start as many units as the plan's own, but a wrong shape may bring every failure that it allows.
    runs = min(MOST_RUNS, WORK / ((plan.max_failures + 30) * ((p.stations or 1) + 4)))
    if runs < FEWEST_RUNS / 10:
        return None
    runs, risks, shape = int(significant(max(runs, FEWEST_RUNS), 1)), plan.risks(), plan.life.shape
    rows = {shape: (risks.consumer, risks.producer)}
    for steeper in STEEPER:
        bad, good = (
            internals.simulate_steeper(plan, theta, steeper, runs, p.seed).acceptance
            for theta in (p.minimum / p.factor, p.goal / p.factor)
        )
        rows[shape * steeper] = bad, 1 - good
    note = (
        f"The {words.life_name(p)} stays the same. The other shapes are simulated, {runs:,} tests each, with standard "
        f"errors up to {percent(0.5 / runs**0.5)}."
    )
    return shape_table(rows, shape, ["Accepted at the minimum", "Rejected at the goal"], note)


def table(case: Case) -> Table | None:
    if case.decision:
        return _decisions(case.p, case.plan, case.decision, case.log)
    return _real_risks(case.p, case.plan)
