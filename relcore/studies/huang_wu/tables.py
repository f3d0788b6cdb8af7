"""These tables give the rule of a censored test, and what the other kinds of plan would cost."""

from typing import Any

import numpy as np
import pandas as pd

from relcore.acceptance import CensoredPlan, StopEarlyPlan, internals
from relcore.acceptance.limits import MAX_UNITS
from relcore.common.words import plural, rounded
from relcore.pages.tables import Table
from relcore.parameters.huang_wu import MAX_EARLY_UNITS, Parameters
from relcore.studies.huang_wu.facts import best_of_all
from relcore.studies.lots import tables, terms
from relcore.studies.lots.facts import Case
from relcore.studies.tables import abridged
from relcore.studies.words import up

SECONDS_EACH = 6
"""Each of the four searches for an alternative is allowed this much work."""
MOST_ROWS = 100
"""A technician needs every row, so only a very long table is left to its CSV."""


def early_saving(case: Case) -> str:
    """Say how far the plan is from the best of all plans."""
    p, plan, best = case.p, case.plan, best_of_all(case.plan.test)
    if best is None:
        return (
            "The plan that stops early, which no other can beat, is known only for a constant failure rate."
        )
    found = internals.figures(plan, p.seed)
    of_all = f"No other plan of up to {MAX_EARLY_UNITS:,} units" if best.capped else "No other plan"
    if found.error is not None and found.risk - best.risk <= 2 * found.error:
        return (
            f"{of_all} has an expected cost below {terms.cost(p, best.risk)}, that of the best which stops early (our "
            "derivation). This plan's is simulated, and is not clearly higher."
        )
    if found.risk - best.risk <= 1e-8 * best.risk:  # The same, but for numerical error.
        if not best.units:
            return "Not even a test that stops as early as it can would repay its cost (our derivation)."
        return f"{of_all} has a lower expected cost than this one (our derivation)."
    how = "Deciding with no test"
    if best.units:
        how = f"Testing {plural(best.units, 'unit')}, and stopping as soon as more testing is not worth its cost,"
    return (
        f"{how} would save {'' if found.error is None else 'about '}{terms.cost(p, found.risk - best.risk)} on this "
        f"plan: its expected cost is {terms.cost(p, best.risk)}. {of_all} does better (our "
        "derivation)."
    )


def _stopping_table(p: Parameters, plan: StopEarlyPlan) -> Table:
    columns = f"Reject if it came before ({p.time_unit})", f"Accept on reaching ({p.time_unit})"
    rows = [
        (reject or np.nan, rounded(accept, up))
        for reject, accept in zip(plan.reject_times.tolist(), plan.accept_times.tolist(), strict=True)
    ]
    frame = pd.DataFrame(rows, columns=columns).rename_axis("Failures so far")
    last = f" Failure {len(rows)} rejects the lot whenever it comes." if len(rows) <= plan.units else ""
    return abridged(
        frame,
        f"The rule, in total time on test: the failed units' times, plus the clock times the units still running. "
        f"Start all {plural(plan.units, 'unit')} together, and replace none. At each failure go down a row, and "
        f"reject if the total is below its first limit. Otherwise run on to its second.{last}",
        most=MOST_ROWS,
    )


def rule_table(case: Case) -> Table | None:
    p, plan = case.p, case.plan
    if not plan.end:
        return None
    return _stopping_table(p, plan) if isinstance(plan, StopEarlyPlan) else tables.rule_table(p, plan)


def searches(case: Case) -> bool:
    return tables.searches(case.p, [best_of_all(case.plan.test)])


def simulation(case: Case) -> Table:
    caption = "No other plan of fixed length was searched for."
    return tables.side_by_side(case.p, {"This plan": case.plan}, caption)


def alternatives(case: Case) -> Table:
    p, chosen, early = case.p, case.plan, best_of_all(case.plan.test)
    found = {"This plan": chosen}
    free = not (p.units or p.end or p.spread or p.stop_early)

    def best(**given: Any) -> CensoredPlan:
        with internals.budget(SECONDS_EACH):
            return chosen.test.optimize(**given, max_units=min(p.max_units, MAX_UNITS))

    if p.spread:
        found["Best end for this spread"] = best(spread=p.spread)
    if p.end and p.spread != 0:
        found["Best spread for this end"] = best(end=p.end)
    # The study's own search is not made twice.
    found["Best with one end for all (Type-I)"] = chosen if free and not p.stop_at_failure else best()
    found["Best that also stops at a failure (hybrid)"] = (
        chosen if free and p.stop_at_failure == "best" else best(failures="best")
    )
    if early and early != chosen:
        found["Best that stops early"] = early
    return tables.side_by_side(p, found, "This plan, beside the best under other ways of ending the test.")
