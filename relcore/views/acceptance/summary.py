"""An acceptance plan or decision in words and small tables."""

import itertools
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from relcore._words import percent, plural, show
from relcore.acceptance import CensoredPlan, Decision, Gamma, StepStressPlan
from relcore.acceptance.internals import bayes
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.views import Table, spaced

Plan = CensoredPlan | StepStressPlan
SIMULATED_UNITS = 400_000
"""A check by simulation draws about this many lives."""
MAX_RULE_ROWS = 24
PARTS = {
    "units": "Units tested",
    "salvage": "Salvage of survivors",
    "stress": "Raising the stress",
    "time": "Test time",
    "acceptance": "Loss on lots accepted",
    "rejection": "Lots rejected",
}


def costs(p: AcceptanceStudy) -> dict[str, Any]:
    """The arguments that both kinds of test take."""
    prior = Gamma(shape=p.prior_failures, rate=p.prior_time)
    return {"prior": prior} | {
        key: getattr(p, key) for key in ("loss", "unit_cost", "time_cost", "rejection_cost")
    }


def has_risk(plan: Plan) -> bool:
    return plan.units <= plan._largest


def total_unit(p: AcceptanceStudy) -> str:
    """The unit of a total time on test."""
    shape = getattr(p, "shape", 1)
    return p.time_unit if shape == 1 else f"{p.time_unit}^{shape:g}"


def rule(p: AcceptanceStudy, plan: Plan) -> str:
    return plan._rule(f" {p.time_unit}")


def untested(plan: Plan) -> str:
    return "accepting" if bayes(plan.test).presumed_good else "rejecting"


def answer(p: AcceptanceStudy, plan: Plan) -> str:
    if not plan.units:
        reason = "No test is expected to repay its cost"
        if plan.test.rejection_cost <= plan.test.loss[0]:
            reason = "Rejecting costs no more than accepting even a lot that never fails"
        return f"{rule(p, plan)} {reason}. The expected cost is {show(plan.risk)}."
    difference = f"{show(abs(plan.saving), 3)} {'less' if plan.saving >= 0 else 'more'}"
    return (
        f"{rule(p, plan)} The expected cost of this test and the decision after it is {show(plan.risk)}, "
        f"which is {difference} than {untested(plan)} the lot with no test."
    )


def verdict(p: AcceptanceStudy, decision: Decision) -> str:
    return (
        f"{decision.action.capitalize()} the lot. After {plural(decision.failures, 'failure')} in a total time of "
        f"{show(decision.total_time, 5)} {total_unit(p)}, accepting it has an expected loss of "
        f"{show(decision.accept_loss, 5)}, against {show(decision.reject_loss, 5)} for rejecting it."
    )


def decided(decision: Decision) -> dict[str, object]:
    losses = {"accept_loss": decision.accept_loss, "reject_loss": decision.reject_loss}
    return {"decision": decision.action, **losses, "posterior_failure_rate": decision.posterior.mean()}


def cautions(run: Plan, plan: Plan) -> list[str]:
    """`plan` is the one that the report describes: `run`, unless that is too large."""
    texts = []
    if not has_risk(run):
        texts.append(
            f"Risks are computed for at most {run._largest} units, and your plan has {run.units:,}. Any decision "
            "here is on your plan; the rest of the report describes the best plan for your costs."
        )
    if plan.capped:
        texts.append(
            "This is the best plan of up to max_units units. Larger tests were not searched, and our bound, which "
            "ignores the cost of time, cannot rule them out. If the plan is near that limit, raise it."
        )
    return texts


def headline(plan: Plan) -> dict[str, object]:
    names = "risk saving units switch end spread threshold acceptance expected_failures expected_duration"
    return {name: getattr(plan, name) for name in names.split() if hasattr(plan, name)}


def simulated(plan: Plan, seed: int) -> dict[str, float]:
    """The plan's risk by simulation, and its standard error."""
    # Plans that shared their random numbers would all miss on one side, which looks like a bias.
    kind = plan.threshold if isinstance(plan, StepStressPlan) else (plan.failures, plan.spread > 0)
    stream = zlib.crc32(repr((seed, plan.test, plan.units, kind, f"{plan.end:.1g}")).encode())
    result = plan.simulate(max(SIMULATED_UNITS // (plan.units + 1), 10_000), stream)
    return {"Simulated": result.risk, "Standard error": result.error}


def money(plan: Plan) -> str:
    """A format that shows five or six figures of this plan's risk."""
    return f",.{max(4 - int(np.log10(plan.risk or 1)), 0)}f"


def side_by_side(p: AcceptanceStudy, plans: Mapping[str, Plan], caption: str) -> Table:
    rows = {
        name: {"Risk": plan.risk, **simulated(plan, p.seed), "Saving": plan.saving, "Rule": rule(p, plan)}
        for name, plan in plans.items()
    }
    first = next(iter(plans.values()))
    caption += (
        f" The saving is against {untested(first)} the lot with no test, at {show(first.test.untested_risk, 5)}."
        " Each risk is exact, and stands beside a simulation of the test itself."
    )
    return Table(pd.DataFrame.from_dict(rows, orient="index").rename_axis("Plan"), caption, money(first))


def cost_table(plan: Plan) -> Table:
    parts, none = plan.costs, "acceptance" if bayes(plan.test).presumed_good else "rejection"
    rows = {
        text: (parts[key], plan.test.untested_risk * (key == none))
        for key, text in PARTS.items()
        if key in parts
    }
    rows["Risk"] = plan.risk, plan.test.untested_risk
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=["This plan", "No test"])
    caption = f"Where the expected cost goes. The plan accepts {percent(plan.acceptance)} of lots."
    return Table(frame.rename_axis("Expected cost of"), caption, money(plan))


def reachable(plan: Plan) -> tuple[Any, Any, float]:
    """For a test at normal stress throughout: the possible failures, each one's least total time, and the greatest."""
    if isinstance(plan, StepStressPlan):
        failures = np.arange(plan.threshold, plan.units + 1)
        return failures, (plan.units - failures) * plan.end, plan.units * plan.end
    failures = np.arange((plan.failures or plan.units) + 1)
    least = (
        (plan.units - failures) * (plan.end - plan.spread) ** plan.test.shape * (failures != plan.failures)
    )
    return failures, least, plan.units * plan.end**plan.test.shape


def rule_table(p: AcceptanceStudy, plan: Plan, when: str = "") -> Table:
    failures, least, most = reachable(plan)
    needed = plan.test.required_time(failures)
    actions = np.select([needed <= least, needed > most], ["Accept", "Reject"], "")
    rows = {}
    for action, group in itertools.groupby(range(failures.size), actions.__getitem__):
        at = list(group)
        if action and len(at) > 1:
            rows[f"{failures[at[0]]} to {failures[at[-1]]}"] = str(action), np.nan
        else:
            rows |= {
                str(failures[i]): (str(action) or "Accept if the total time is enough", needed[i]) for i in at
            }
    columns = ["Decision", f"Total time needed ({total_unit(p)})"]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Failures")
    frame.loc[frame["Decision"].isin(["Accept", "Reject"]), columns[1]] = np.nan
    shape = getattr(p, "shape", 1)
    power = "" if shape == 1 else f", each raised to the power {shape:g}"
    shown = tuple(spaced(len(frame), MAX_RULE_ROWS).tolist())
    caption = (
        f"The accept rule{when}. The total time is the sum of all units' times on test, failed or not{power}."
    )
    return Table(frame, caption, shown=shown, gaps=True)
