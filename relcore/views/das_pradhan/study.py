"""An engineer's own step-stress test: the three best plans, and the one that is run."""

import numpy as np
import pandas as pd

from relcore._words import percent
from relcore.acceptance import StepStressPlan, StepStressTest
from relcore.acceptance.internals import Stress, ragged, stress_model
from relcore.parameters.das_pradhan import Parameters
from relcore.views import Table
from relcore.views.acceptance import summary

NAMES: dict[Stress, str] = {"adaptive": "Adaptive", "always": "Always raised", "never": "Never raised"}
RIVALS: tuple[Stress, ...] = "never", "always"
Plans = dict[Stress, StepStressPlan]


def lot(p: Parameters) -> StepStressTest:
    return StepStressTest(
        **summary.costs(p), **p.model_dump(include={"max_acceleration", "salvage", "stress_cost"})
    )


def best_plans(p: Parameters, test: StepStressTest) -> Plans:
    """The best plan of each kind: of the given units, unless the whole plan is stated."""
    units = None if p._stated else p.units
    return {stress: test.optimize(stress=stress, units=units, max_units=p.max_units) for stress in NAMES}


def stated(p: Parameters, test: StepStressTest) -> StepStressPlan | None:
    return (
        test.evaluate(**p.model_dump(include={"units", "switch", "end", "threshold"})) if p._stated else None
    )


def relative_saving(best: Plans, other: Stress) -> float:
    """The share of the `other` plan's risk that the adaptive plan saves."""
    return 1 - best["adaptive"].risk / best[other].risk if best[other].risk else 0.0


def savings(best: Plans) -> dict[str, float]:
    return {f"relative_saving_over_{other}": relative_saving(best, other) for other in RIVALS}


def side_by_side(p: Parameters, plan: StepStressPlan, best: Plans) -> Table:
    plans = {"Your plan": plan} if p._stated and plan.units == p.units else {}
    never, always = (percent(relative_saving(best, other), 2) for other in RIVALS)
    caption = (
        f"The best plan of each kind. The adaptive plan saves {never} of the risk of never raising the stress, "
        f"and {always} of the risk of always raising it."
    )
    if any(other.capped for other in best.values()):
        caption += f" Tests of up to {p.max_units} units were searched."
    return summary.side_by_side(p, plans | {NAMES[kind]: other for kind, other in best.items()}, caption)


def raised_rule_table(p: Parameters, plan: StepStressPlan) -> Table | None:
    """The total time at raised stress that each pair of counts needs; None if there are too many pairs."""
    n, after = plan.units, plan.end - plan.switch
    d1, d2 = ragged(n + 1 - np.arange(plan.threshold if plan.switch else 1))
    if d1.size > summary.MAX_RULE_ROWS:
        return None
    tables = stress_model(plan.test).tables(n)
    least, most = (
        tables.later_needed(tables.row(1, d1, d2), p.prior_time + running * plan.switch)
        for running in (n + 0 * d1, n - d1)
    )
    actions = np.select(
        [most <= (n - d1 - d2) * after, least > (n - d1) * after], ["Accept", "Reject"], "By time"
    )
    needed = {"Reject below": least, "Accept from": most}
    frame = pd.DataFrame(
        {"Decision": actions}
        | {name: np.where(actions == "By time", x, np.nan) for name, x in needed.items()},
        index=pd.MultiIndex.from_arrays([d1, d2], names=["Failures before", "Failures after"]),
    )
    return Table(
        frame,
        f"The accept rule if the stress was raised, by the total time at raised stress ({p.time_unit}). Between the "
        "two limits it depends on when the earlier failures came: give the log as data for the decision.",
    )
