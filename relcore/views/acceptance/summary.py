"""An acceptance plan or decision in small tables, and as results.

The released notebooks find `answer` and `verdict` here, and call `headline` and `cost_table` with the plan alone.
"""

import itertools
import zlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from relcore.acceptance import Decision, Gamma, StepStressPlan, internals
from relcore.acceptance.internals import bayes
from relcore.acceptance.internals import has_risk as has_risk
from relcore.common.errors import InputError
from relcore.common.words import isolate, percent, show
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.tables import abridged, by_row
from relcore.views import Table
from relcore.views.acceptance import words
from relcore.views.acceptance.words import Plan
from relcore.views.acceptance.words import answer as answer
from relcore.views.acceptance.words import verdict as verdict

SIMULATED_UNITS = 400_000
"""A check by simulation draws about this many lives."""
QUICK = {"huang_wu": 20, "das_pradhan": 10}
"""Up to about this many units, a notebook's searches take a second or so."""
RESULTS = (
    *("risk", "saving", "units", "switch", "end", "spread", "threshold"),
    *("acceptance", "expected_failures", "expected_duration"),
)
"""The names that are recorded, if a plan has them."""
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
    given = p.model_dump(include={"unit_cost", "time_cost", "rejection_cost"})
    return {"prior": Gamma(shape=p.prior_failures, rate=p.prior_rate), "loss": p.loss_terms, **given}


def refuse_newer_keys(p: AcceptanceStudy) -> None:
    """A copy of a released notebook builds its test from the released keys alone, and would ignore these."""
    for key in "prior_life", "lot_size", "acceleration", "stop_early":
        if getattr(p, key, None):
            raise InputError(
                f"this copy of the notebook is older than the key {key}: use the present notebook"
            )


def searches(p: AcceptanceStudy, early: Iterable[Plan | None]) -> bool:
    """Whether the report searches for other plans. A stated plan's log waits for none that nobody asked for.

    `early` are best plans that stop early. They are found at once, and tell how large the others will be.
    """
    if p.search is not None or not (p.stated and p.data):
        return p.search is not False
    return all(plan and plan.units <= QUICK[p.notebook] for plan in early)


def total_unit(p: AcceptanceStudy) -> str:
    """The unit of a total time on test."""
    return p.time_unit if p.life_shape == 1 else f"{p.time_unit}^{p.life_shape:g}"


def decided(decision: Decision | None) -> dict[str, object]:
    if decision is None:
        return {}
    losses = {"accept_loss": decision.accept_loss, "reject_loss": decision.reject_loss}
    losses |= {"remaining": decision.remaining} if decision.remaining else {}
    return {"decision": decision.action, **losses, "posterior_failure_rate": decision.posterior.mean()}


def cautions(run: Plan, plan: Plan) -> list[str]:
    """For the released notebooks. `plan` is the one that they describe: `run`, unless that is too large."""
    large = (
        f"Your plan has {run.units:,} units, too many for exact risks. Any decision here is on your plan; the rest "
        "of the report describes the best plan for your costs."
    )
    return [large] * (not has_risk(run)) + words.search_advice(plan)


def headline(plan: Plan, seed: int = 1) -> dict[str, object]:
    """The plan's results. Simulated ones come with the risk's standard error."""
    found = internals.figures(plan, seed)
    known = vars(plan) | found._asdict()
    results = {name: known[name] for name in RESULTS if name in known}
    return results if found.error is None else results | {"risk_error": found.error}


def stressed(plan: Plan, seed: int) -> float:
    return internals.figures(plan, seed).expected_stressed


def simulated(plan: Plan, seed: int) -> dict[str, float]:
    """The plan's risk by simulation, and its standard error."""
    # Plans that shared their random numbers would all miss on one side, which looks like a bias.
    kind = plan.threshold if isinstance(plan, StepStressPlan) else (plan.failures, plan.spread > 0)
    # Stored reports must keep their numbers, and theirs were drawn before a test had an acceleration.
    name = repr((seed, plan.test, plan.units, kind, f"{plan.end:.1g}")).replace(", acceleration=1.0", "")
    stream = zlib.crc32(name.encode())
    result = plan.simulate(max(SIMULATED_UNITS // (plan.units + 1), 10_000), stream)
    return {"Simulated": result.risk, "Standard error": result.error}


def _cost_format(risk: float) -> str:
    """A format that shows five or six figures of this risk."""
    return f",.{min(max(4 - int(np.log10(risk or 1)), 0), 12)}f"


def side_by_side(p: AcceptanceStudy, plans: Mapping[str, Plan], caption: str) -> Table:
    def row(plan: Plan) -> dict[str, Any]:
        found = internals.figures(plan, p.seed)
        risks = {"Risk": np.nan, "Simulated": found.risk, "Standard error": found.error}
        if has_risk(plan):
            risks = {"Risk": found.risk, **simulated(plan, p.seed)}
        rule = words.rule(p, plan) + " The search was cut short." * plan.cut_short
        return {**risks, "Saving": found.saving, "Rule": rule}

    first = next(iter(plans.values()))
    caption += (
        f" The risk is the expected cost of the test and the decision; it is exact, and stands beside a simulation "
        f"of the test itself. The saving is against {words.untested(first)} the lot with no test, at "
        f"{words.cost(p, first.test.untested_risk)}."
    )
    frame = by_row({name: row(plan) for name, plan in plans.items()}, "Plan")
    return Table(frame, caption, _cost_format(first.test.untested_risk))


def cost_table(plan: Plan, p: AcceptanceStudy | None = None) -> Table:
    found, untested = internals.figures(plan, p.seed if p else 1), plan.test.untested_risk
    none = "acceptance" if bayes(plan.test).presumed_good else "rejection"
    rows = {
        text: (found.costs[key], untested * (key == none))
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
    return abridged(frame, caption, ",.0f" if 1e4 <= most < 1e18 else None)
