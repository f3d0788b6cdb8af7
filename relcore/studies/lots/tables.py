"""These tables give a lot's accept rule, its costs, other plans beside it, and what would change the answer."""

import itertools
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from relcore.acceptance import StepStressPlan, internals
from relcore.acceptance.internals import bayes
from relcore.common.words import isolate, percent, rounded, show
from relcore.pages.tables import Table
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.evidence import fit_table
from relcore.studies.lots import terms
from relcore.studies.lots.facts import Case, raised
from relcore.studies.lots.plans import Plan, plan_facts
from relcore.studies.tables import (
    TRUE_SHAPES,
    abridged,
    by_row,
    shape_assumptions,
    shape_table,
    what_if_table,
)
from relcore.studies.words import roughly, sentences, up

SIMULATED_UNITS = 400_000
"""A check by simulation draws about this many lives."""
QUICK = {"huang_wu": 20, "das_pradhan": 10}
"""Up to about this many units, a notebook's searches take a second or so."""
PARTS = {
    "units": "Units tested",
    "salvage": "Salvage of survivors",
    "stress": "Raising the stress",
    "time": "Test time",
    "acceptance": "Loss on lots accepted",
    "rejection": "Lots rejected",
}


class Limits(Table):
    """This table has times that must be reached. The page rounds them up, as the summary does."""

    def text(self, column: str, value: Any, item: Any = None) -> str:
        return super().text(column, rounded(value, up) if isinstance(value, float) else value, item)


def searches(p: AcceptanceStudy, early: Iterable[Plan | None]) -> bool:
    """Tell whether the report searches for other plans. A stated plan's log waits for none that nobody asked for.

    `early` are best plans that stop early. They are found at once, and tell how large the others will be.
    """
    if p.search is not None or not (p.stated and p.data):
        return p.search is not False
    return all(plan and plan.units <= QUICK[p.notebook] for plan in early)


def total_unit(p: AcceptanceStudy) -> str:
    """A total time on test is in this unit."""
    return p.time_unit if p.life_shape == 1 else f"{p.time_unit}^{p.life_shape:g}"


def simulated(plan: Plan, seed: int) -> dict[str, float]:
    """Simulate the plan's risk, and give its standard error."""
    # Plans that shared their random numbers would all miss on one side, which looks like a bias.
    kind = plan.threshold if isinstance(plan, StepStressPlan) else (plan.failures, plan.spread > 0)
    # Stored reports must keep their numbers, and theirs were drawn before a test had an acceleration.
    name = repr((seed, plan.test, plan.units, kind, f"{plan.end:.1g}")).replace(", acceleration=1.0", "")
    stream = zlib.crc32(name.encode())
    result = plan.simulate(max(SIMULATED_UNITS // (plan.units + 1), 10_000), stream)
    return {"Simulated": result.risk, "Standard error": result.error}


def _cost_format(risk: float) -> str:
    """Choose a format that shows five or six figures of this risk."""
    return f",.{min(max(4 - int(np.log10(risk or 1)), 0), 12)}f"


def side_by_side(p: AcceptanceStudy, plans: Mapping[str, Plan], caption: str) -> Table:
    def row(plan: Plan) -> dict[str, Any]:
        found = internals.figures(plan, p.seed)
        risks = {"Risk": np.nan, "Simulated": found.risk, "Standard error": found.error}
        if internals.has_risk(plan):
            risks = {"Risk": found.risk, **simulated(plan, p.seed)}
        rule = sentences(
            terms.test(p, plan_facts(plan, p.seed)), "the search was cut short" if plan.cut_short else ""
        )
        return {**risks, "Saving": found.saving, "Rule": rule}

    first = next(iter(plans.values()))
    untested = terms.untested(plan_facts(first, p.seed))
    caption += (
        f" The risk is the expected cost of the test and the decision; it is exact, and stands beside a simulation "
        f"of the test itself. The saving is against {untested} the lot with no test, at "
        f"{terms.cost(p, first.test.untested_risk)}."
    )
    frame = by_row({name: row(plan) for name, plan in plans.items()}, "Plan")
    return Table(frame, caption, _cost_format(first.test.untested_risk))


def cost_table(plan: Plan, p: AcceptanceStudy | None = None) -> Table:
    found, untested = internals.figures(plan, p.seed if p else 1), plan.test.untested_risk
    none = "acceptance" if bayes(plan.test).presumed_good else "rejection"
    rows = {
        text: (found.costs[key], untested if key == none else 0.0)
        for key, text in PARTS.items()
        if key in found.costs
    }
    rows["Risk"] = found.risk, untested
    frame = by_row(rows, "Expected cost of", columns=["This plan", "No test"])
    caption = f"Where the expected cost goes. The plan accepts {percent(found.acceptance)} of lots."
    if p and p.currency:
        caption += f" Costs are in {isolate(p.currency)}."
    if found.error is not None:
        caption += f" These figures are simulated: the risk has a standard error of {show(found.error, 2)}."
    return Table(frame, caption, _cost_format(found.risk))


def rule_table(p: AcceptanceStudy, plan: Plan, when: str = "") -> Table:
    failures, least, most = internals.reachable(plan)
    needed = plan.test.required_time(failures)
    actions = np.select([needed <= least, needed > most], ["Accept", "Reject"], "")
    rows = {}
    for action, group in itertools.groupby(range(failures.size), actions.__getitem__):
        at = list(group)
        if action:
            span = f"{failures[at[0]]} to {failures[at[-1]]}" if len(at) > 1 else str(failures[at[0]])
            rows[span] = str(action), np.nan
        else:
            rows |= {str(failures[i]): ("Accept if the total time is enough", needed[i]) for i in at}
    frame = by_row(rows, "Failures", columns=["Decision", f"Total time needed ({total_unit(p)})"])
    power = "" if p.life_shape == 1 else f", each raised to the power {p.life_shape:g}"
    caption = (
        f"The accept rule{when}. The total time is the sum of all units' times on test, failed or not{power}."
    )
    return Limits(**vars(abridged(frame, caption, ",.0f" if 1e4 <= most < 1e18 else None)))


def decisions(case: Case, more: Iterable[tuple[str, float]] = ()) -> Table:
    """Show the decision under other assumptions. `more` adds some, each with its expected loss on accepting."""
    p, decision = case.p, case.decision
    found = internals.what_if(case.plan, case.log, p.warranty)
    losses = [("As assumed", decision.accept_loss)]
    if found.weak_prior is not None:
        losses.append(("A weak prior: worth one failure, and favouring neither decision", found.weak_prior))
    losses += [
        (name, found.shapes[k]) for name, k in shape_assumptions(found.shapes, from_log=found.from_log)
    ]
    now = " if stopped now" if decision.action == "continue" else ""
    rows = [
        (text, ("accept" if loss <= decision.reject_loss else "reject") + now, _rounded(p, loss))
        for text, loss in (*losses, *more)
    ]
    return what_if_table(rows, f"Expected loss if accepted, against {terms.cost(p, decision.reject_loss)}")


def _rounded(p: AcceptanceStudy, loss: float) -> str:
    """A shape carried far beyond the log's ages can give a loss of any size."""
    most = 1000 * p.rejection_cost
    return f"over {terms.cost(p, most)}" if loss > most > 0 else terms.cost(p, loss)


def real_risks(case: Case) -> Table | None:
    """Show how often the rule decides wrongly under each true shape, unless it never depends on the lot."""
    p, plan = case.p, case.plan
    even, runs = internals.even_life(plan.test), internals.chance_runs(plan)
    if not (even and runs and internals.informative(plan)):
        return None

    def accepted(life: float, shape: float) -> float:
        return internals.accepted_share(plan, life, shape, p.warranty, p.seed)

    risks = {k: (accepted(even / 2, k), 1 - accepted(2 * even, k)) for k in {*TRUE_SHAPES, p.life_shape}}
    note = sentences(
        f"a poor lot has a mean life of {roughly(p, even / 2)}, and a good one {roughly(p, 2 * even)}",
        "under another shape, each fails as often within the warranty" if p.warranty else "",
        f"each figure is from {runs:,} simulated tests, so it may be a point or so from the exact one",
    )
    return shape_table(risks, p.life_shape, ["Poor lots accepted", "Good lots rejected"], note)


def costs(case: Case) -> Table | None:
    return cost_table(case.plan, case.p) if case.plan.units else None


def observed_life(case: Case) -> Table | None:
    """A fit across both stresses would read the acceleration as wear-out, so there is then none."""
    if raised(case.decision):
        return None
    return fit_table(case.log, case.p.time_unit, case.p.life_shape)
