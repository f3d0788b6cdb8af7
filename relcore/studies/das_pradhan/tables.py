"""These tables give the rules of a step-stress test, and the best plans of each kind beside it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from relcore.acceptance import StepStressPlan, internals
from relcore.common.words import percent, plural
from relcore.pages.tables import Table
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.das_pradhan.facts import (
    NAMES,
    RIVALS,
    Plans,
    raises_stress,
    relative_saving,
    rivals,
    stopping_early,
)
from relcore.studies.lots import tables, terms
from relcore.studies.lots.facts import Case, raised

MAX_RULE_ROWS = 24
"""Up to so many rows of the rule after the switch are listed in full."""


def early_saving(case: Case) -> str:
    """Say what stopping early at normal stress would save on the plan."""
    p, (units, risk) = case.p, stopping_early(case.plan.test)
    gain = internals.figures(case.plan, p.seed).risk - risk
    if not units:
        return "At normal stress, no test would repay its cost, however early it stopped (our derivation)."
    return (
        f"At normal stress, testing {plural(units, 'unit')} and stopping as soon as more testing is not worth "
        f"its cost (our derivation) has an expected cost of {terms.cost(p, risk)}: it would "
        f"{'save' if gain >= 0 else 'add'} {terms.cost(p, abs(gain))} on this plan. It is no bound here, since a "
        "test that raises the stress can do better."
    )


def what_if(case: Case) -> Table | None:
    if not case.decision:
        return tables.real_risks(case)
    plan, more = case.plan, []
    if raised(case.decision) and plan.test.max_acceleration > 1:
        unmoved = replace(plan, test=replace(plan.test, max_acceleration=1))
        more.append(("The raised stress did not speed failures at all", unmoved.decide(case.log).accept_loss))
    return tables.decisions(case, more)


def plans(case: Case) -> Table | None:
    best = rivals(case.p, case.plan.test)
    return side_by_side(case.p, case.plan, best) if best else None


def normal_rule_table(case: Case) -> Table | None:
    plan = case.plan
    if plan.threshold == plan.units or (plan.threshold and not plan.switch):
        return None
    return tables.rule_table(case.p, plan, " if the stress was not raised")


def side_by_side(p: Parameters, plan: StepStressPlan, best: Plans) -> Table:
    plans = {"Your plan": plan} if p.stated and plan.units == p.units else {}
    never, always = (percent(relative_saving(best, other), 2) for other in RIVALS)
    caption = (
        f"The best plan of each kind. The adaptive plan saves {never} of the risk of never raising the stress, "
        f"and {always} of the risk of always raising it."
    )
    if any(other.capped for other in best.values()):
        caption += f" Tests of up to {p.max_units} units were searched."
    return tables.side_by_side(p, plans | {NAMES[kind]: other for kind, other in best.items()}, caption)


def raised_rule_table(p: Parameters, plan: StepStressPlan) -> Table | None:
    """List the total time at raised stress that each pair of counts needs, unless there are too many pairs.

    A long table keeps only the counts at which the decision turns.
    """
    n, after = plan.units, plan.end - plan.switch
    if not (raises_stress(plan) and internals.has_risk(plan)):
        return None
    d1, d2 = internals.raised_counts(plan)
    rest = ""
    if d1.size > MAX_RULE_ROWS:
        sure, possible = internals.passing(plan)
        turns = (sure <= d1 + d2) & (d1 + d2 <= possible + 1)
        d1, d2, rest = d1[turns], d2[turns], " Fewer failures than these are accepted, and more are rejected."
    if not 0 < d1.size <= 3 * MAX_RULE_ROWS:
        return None
    least, most = internals.raised_time_needed(plan, d1, d2)
    actions = np.select(
        [most <= (n - d1 - d2) * after, least > (n - d1) * after], ["Accept", "Reject"], "By time"
    )
    needed = {"Reject below": least, "Accept from": most}
    frame = pd.DataFrame(
        {"Decision": actions}
        | {name: np.where(actions == "By time", x, np.nan) for name, x in needed.items()},
        index=pd.MultiIndex.from_arrays([d1, d2], names=["Failures before", "Failures after"]),
    )
    return tables.Limits(
        frame,
        f"The accept rule if the stress was raised, by the total time at raised stress ({p.time_unit}). Between the "
        f"two limits it depends on when the earlier failures came: judge the log for the decision.{rest}",
    )
