"""An engineer's own step-stress test: the three best plans, and the one that is run."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from relcore.acceptance import (
    CensoredTest,
    Decision,
    JointPosterior,
    StepStressPlan,
    StepStressTest,
    internals,
)
from relcore.acceptance.internals import Stress, ragged, stress_model
from relcore.common.words import failure_count, percent, plural, show
from relcore.evidence.lives import lives_of
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.evidence import observed_sentence, probability_chart
from relcore.studies.failures import failure_list
from relcore.views import Brief, Report, Table
from relcore.views.acceptance import summary, what_if, words

NAMES: dict[Stress, str] = {"adaptive": "Adaptive", "always": "Always raised", "never": "Never raised"}
RIVALS: tuple[Stress, ...] = "never", "always"
MAX_RULE_ROWS = 24
"""The rows of the rule after the switch that are listed in full."""
Plans = dict[Stress, StepStressPlan]


def lot(p: Parameters) -> StepStressTest:
    return StepStressTest(
        **summary.costs(p), **p.model_dump(include={"max_acceleration", "salvage", "stress_cost"})
    )


def best_plans(p: Parameters, test: StepStressTest) -> Plans:
    """The best plan of each kind: of the given units, unless the whole plan is stated."""
    units = None if p.stated else p.units
    return {stress: test.optimize(stress=stress, units=units, max_units=p.max_units) for stress in NAMES}


def rivals(p: Parameters, test: StepStressTest) -> Plans:
    """`best_plans`, or none if the report makes no such search. The paper's tables need them."""
    early = (_at_normal_stress(test, speed).stop_early(max_units=40) for speed in (1, p.max_acceleration))
    return best_plans(p, test) if p.reproduce or summary.searches(p, early) else {}


def _at_normal_stress(test: StepStressTest, speed: float = 1) -> CensoredTest:
    """The same lot, with every unit salvaged and time `speed` times cheaper."""
    costs = {"unit_cost": test.unit_cost - test.salvage, "time_cost": test.time_cost / speed}
    return CensoredTest(prior=test.prior, loss=test.loss, rejection_cost=test.rejection_cost, **costs)


def stop_early(p: Parameters, plan: StepStressPlan, test: StepStressTest) -> tuple[float, str]:
    """The risk of stopping early at normal stress, and a sentence on what that would save on `plan`."""
    early = _at_normal_stress(test).stop_early()
    risk = early.risk + test.salvage * early.expected_failures
    gain = internals.figures(plan, p.seed).risk - risk
    if not early.units:
        text = "At normal stress, no test would repay its cost, however early it stopped (our derivation)."
        return risk, text
    return risk, (
        f"At normal stress, testing {plural(early.units, 'unit')} and stopping as soon as more testing is not worth "
        f"its cost (our derivation) has an expected cost of {words.cost(p, risk)}: it would "
        f"{'save' if gain >= 0 else 'add'} {words.cost(p, abs(gain))} on this plan. It is no bound here, since a "
        "test that raises the stress can do better."
    )


def _raised(decision: Decision) -> JointPosterior | None:
    """The posterior, if the test spent time at the raised stress."""
    posterior = decision.posterior
    return posterior if isinstance(posterior, JointPosterior) and posterior.total_time[1] else None


def _observed(p: Parameters, plan: StepStressPlan, decision: Decision, log: Any) -> str:
    if not (posterior := _raised(decision)):
        return observed_sentence(log, p.time_unit)
    count = failure_count(posterior.failures[1])
    raised = f"At raised stress: {count} in {words.time(p, posterior.total_time[1])} on test in all."
    if not plan.switch:
        return f"{raised} With no time at normal stress, the log alone does not show the life there."
    normal = observed_sentence(internals.stages(lives_of(log), plan.switch)[0], p.time_unit)
    return f"At normal stress: {normal[0].lower()}{normal[1:]} {raised}"


def brief(p: Parameters, plan: StepStressPlan, decision: Decision | None, log: Any) -> Brief:
    assumptions = [f"A survivor is worth {words.cost(p, p.salvage)}."] * bool(p.salvage)
    if plan.threshold:
        assumptions.append(
            f"Raising the stress costs {words.cost(p, p.stress_cost)} a unit, and multiplies the failure rate by "
            f"between 1 and {show(p.max_acceleration)}, all equally likely."
        )
    return words.brief(p, plan, decision, _observed(p, plan, decision, log) if decision else "", assumptions)


def judge(p: Parameters, log: Any) -> Brief:
    plan = planned(p, lot(p))
    return brief(p, plan, plan.decide(log), log)


def show_evidence(report: Report, plan: StepStressPlan, decision: Decision, log: Any) -> None:
    """A fit across both stresses would read the acceleration as wear-out, so only the first stress is plotted."""
    if not (_raised(decision) and plan.switch):
        report.evidence(log)
    elif decision.failures:
        lives, unit = lives_of(log), report.parameters.time_unit
        report.table("failures", failure_list(report.parameters, log))
        if chart := probability_chart(internals.stages(lives, plan.switch)[0], unit, 1.0):
            report.figure("probability plot", replace(chart, caption=f"At normal stress. {chart.caption}"))


def what_if_table(p: Parameters, plan: StepStressPlan, decision: Decision, log: Any) -> Table:
    more = []
    if _raised(decision) and p.max_acceleration > 1:
        unmoved = replace(plan, test=replace(plan.test, max_acceleration=1))
        more.append(("The raised stress did not speed failures at all", unmoved.decide(log).accept_loss))
    return what_if.decisions(p, plan, decision, log, more)


def planned(p: Parameters, test: StepStressTest) -> StepStressPlan:
    if p.stated:
        return test.evaluate(**p.model_dump(include={"units", "switch", "end", "threshold"}))
    return test.optimize(stress=p.stress, units=p.units, max_units=p.max_units)


def stated(p: Parameters, test: StepStressTest) -> StepStressPlan | None:
    """For the released notebook."""
    summary.refuse_newer_keys(p)
    return planned(p, test) if p.stated else None


def relative_saving(best: Plans, other: Stress) -> float:
    """The share of the `other` plan's risk that the adaptive plan saves."""
    return 1 - best["adaptive"].risk / best[other].risk if best[other].risk else 0.0


def savings(best: Plans) -> dict[str, float | None]:
    """Each is None if there was no search."""
    return {
        f"relative_saving_over_{other}": relative_saving(best, other) if best else None for other in RIVALS
    }


def side_by_side(p: Parameters, plan: StepStressPlan, best: Plans) -> Table:
    plans = {"Your plan": plan} if p.stated and plan.units == p.units else {}
    never, always = (percent(relative_saving(best, other), 2) for other in RIVALS)
    caption = (
        f"The best plan of each kind. The adaptive plan saves {never} of the risk of never raising the stress, "
        f"and {always} of the risk of always raising it."
    )
    if any(other.capped for other in best.values()):
        caption += f" Tests of up to {p.max_units} units were searched."
    return summary.side_by_side(p, plans | {NAMES[kind]: other for kind, other in best.items()}, caption)


def raised_rule_table(p: Parameters, plan: StepStressPlan) -> Table | None:
    """The total time at raised stress that each pair of counts needs; None if there are too many pairs.

    A long table keeps only the counts at which the decision turns.
    """
    n, after = plan.units, plan.end - plan.switch
    if not summary.has_risk(plan):
        return None
    d1, d2 = ragged(n + 1 - np.arange(plan.threshold if plan.switch else 1))
    rest = ""
    if d1.size > MAX_RULE_ROWS:
        sure, possible = internals.passing(plan)
        turns = (sure <= d1 + d2) & (d1 + d2 <= possible + 1)
        d1, d2, rest = d1[turns], d2[turns], " Fewer failures than these are accepted, and more are rejected."
    if not 0 < d1.size <= 3 * MAX_RULE_ROWS:
        return None
    tables = stress_model(plan.test).tables(n)
    least, most = (
        tables.later_needed(tables.row(1, d1, d2), plan.test.prior.rate + running * plan.switch)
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
        f"two limits it depends on when the earlier failures came: judge the log for the decision.{rest}",
    )
