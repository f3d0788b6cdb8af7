"""Work out every number that the summary of a selection test gives."""

import math
from dataclasses import dataclass, replace
from typing import Any

from relcore import selection
from relcore.evidence.assumptions import Assumption, Opposite, assumed, check_of
from relcore.evidence.checks import Check, doubts, gathered
from relcore.parameters.sobel import Parameters
from relcore.selection import internals
from relcore.studies import case as skeleton
from relcore.studies.failures import log_facts
from relcore.studies.sobel import plans, what_if
from relcore.studies.sobel.plans import Case

MOST_ROWS = 40
"""A longer stopping table is of no use at a bench."""
BOUND_CONFIDENCE = 0.9


@dataclass(frozen=True, kw_only=True)
class PlanFacts:
    """These describe the plan that is run, and what it does at the supposed lives.

    Attributes
    ----------
    failures, lead
        A fixed plan drops a process at so many failures. A sequential one stops at that lead over every other process.
    stopping_rows, stopping_limit
        The sequential plan's table, if it is short enough to use, and the limit of its inequality.
    poorer_life, best_life
        The supposed mean lives, with the guarantee period.
    """

    units: int
    replaces: bool
    failures: int | None
    lead: int | None
    stopping_rows: tuple[tuple[int, ...], ...]
    stopping_limit: float
    poorer_life: float
    best_life: float
    correct_selection: float
    expected_failures: float
    expected_time: float


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """These say what can go wrong with a plan that has not been run.

    `wrong_selection` is at the ratio worth detecting. `slowest_time` is expected at the lives that take longest.
    """

    wrong_selection: float
    slowest_time: float
    most_failures: int | None
    simulated: bool


@dataclass(frozen=True, kw_only=True)
class ProcessFacts:
    """These cover one process over the whole log. Its life is at a constant rate, or None where that would mislead."""

    name: str
    units: int
    failures: int
    time_at_risk: float
    life: float | None
    life_lower: float | None


@dataclass(frozen=True, kw_only=True)
class ResultFacts:
    """The log shows these. The first four are the decision's.

    Attributes
    ----------
    processes
        The one with the highest bound on its life comes first.
    lists_units, replaced, even
        Whether the log shows every unit; whether failed ones count as replaced; and whether the groups were equal
        until the rule was met.
    least_shape
        The lowest Weibull shape, common to all processes, at which the selection stands.
    """

    action: str
    selected: str | None
    time: float
    ignored: int
    failures_used: int
    end: float
    processes: tuple[ProcessFacts, ...]
    lists_units: bool
    replaced: bool
    even: bool
    least_shape: float | None


@dataclass(frozen=True, kw_only=True)
class Facts(skeleton.Facts):
    """`sizes` has the failures or the lead at which each procedure would stop."""

    plan: PlanFacts
    sizes: dict[str, int]
    outlook: Outlook | None
    result: ResultFacts | None


def plan_facts(p: Parameters, plan: plans.Plan) -> PlanFacts:
    lives = plans.true_lives(p)
    outcome = plans.outcome(p, plan, lives)
    if isinstance(plan, selection.FixedPlan):
        replaces, failures, lead, rows = plan.replace, plan.failures, None, []
    else:
        replaces, failures, lead, rows = True, None, plan.lead, internals.short_table(plan, MOST_ROWS)
    return PlanFacts(
        units=plan.units,
        replaces=replaces,
        failures=failures,
        lead=lead,
        stopping_rows=tuple(rows),
        stopping_limit=(1 - p.confidence) / p.confidence,
        poorer_life=min(lives) + p.guarantee,
        best_life=max(lives) + p.guarantee,
        correct_selection=outcome.correct_selection,
        expected_failures=outcome.expected_failures,
        expected_time=outcome.expected_time,
    )


def _outlook(p: Parameters, plan: plans.Plan) -> Outlook:
    supposed = plans.true_lives(p)
    slowest_lives, most_failures = [min(supposed)] * p.processes, None
    if isinstance(plan, selection.FixedPlan):
        slowest_lives[0], most_failures = math.inf, p.processes * plan.failures - 1
    outcomes = [plans.outcome(p, plan, x) for x in (plans.lives_at(p, p.ratio), slowest_lives, supposed)]
    return Outlook(
        wrong_selection=1 - outcomes[0].correct_selection,
        slowest_time=outcomes[1].expected_time,
        most_failures=most_failures,
        simulated=plans.any_simulated(outcomes),
    )


def _default_procedure(case: Case, groups: internals.Groups) -> Assumption:
    """The rule keeps its confidence whatever was agreed, so another is tried only if the log points to it."""
    opposites = []
    if not (groups.replaced or groups.omits_units) and (fixed := plans.other_plan(case, "no replacement")):
        verdict = internals.verdict(internals.judge(fixed, groups))
        opposites.append(Opposite("If a fixed test without replacement was agreed", verdict))
    return assumed(
        "design",
        "The log is judged by the sequential rule, which is our default: nobody has confirmed that it was agreed.",
        internals.verdict(case.decision),
        opposites,
        remedy="Say which test was agreed.",
        advice="Set procedure.",
        keys=["procedure"],
    )


def _qualified(case: Case, groups: internals.Groups) -> tuple[tuple[Check, ...], tuple[Assumption, ...]]:
    """Return the decision's checks and assumptions. A log cannot depart from a procedure that nobody has stated."""
    p, decision = case.p, case.decision
    if p.states("procedure") or isinstance(case.plan, selection.FixedPlan):
        return decision.checks, decision.assumptions
    procedure = _default_procedure(case, groups)
    design = internals.with_no_plan(case.plan, case.log, groups, decision, keep_units=p.states("units"))
    checks = [x for x in decision.checks if x.name != "design"]
    checks += [x for x in design if x.name == "design"]
    if not procedure.holds:
        checks.append(check_of(procedure))
    return gathered(checks), (*decision.assumptions, procedure)


def _processes(groups: internals.Groups, *, with_lives: bool) -> tuple[ProcessFacts, ...]:
    lives, bounds = internals.mean_lives(groups, BOUND_CONFIDENCE)
    found = [
        ProcessFacts(
            name=name,
            units=int(groups.sizes[i]),
            failures=groups.failed[i].size,
            time_at_risk=float(groups.stretch.exposure[-1, i]),
            life=float(lives[i]),
            life_lower=float(bounds[i]),
        )
        for i, name in enumerate(groups.labels)
    ]
    found.sort(key=lambda process: -(process.life_lower or 0))
    return tuple(found if with_lives else (replace(x, life=None, life_lower=None) for x in found))


def _result(case: Case, groups: internals.Groups, checks: tuple[Check, ...]) -> ResultFacts:
    decision, doubted = case.decision, {check.name for check in doubts(checks)}
    # A log with a status that lacks some units may have had none, and a default number of units is nobody's.
    units_are_known = not groups.omits_units or (case.p.states("units") and not groups.has_status)
    return ResultFacts(
        action=decision.action,
        selected=decision.selected,
        time=decision.time,
        ignored=decision.ignored,
        failures_used=sum(decision.failures.values()),
        end=groups.end,
        processes=_processes(groups, with_lives=units_are_known and "shape" not in doubted),
        lists_units=not groups.omits_units,
        replaced=groups.replaced,
        even=groups.even_at(decision.time),
        least_shape=what_if.least_shape(case, groups) if decision.selected and not doubted else None,
    )


def sizes_of(found: dict[str, plans.Plan]) -> dict[str, int]:
    sizes = {}
    for procedure, plan in found.items():
        name = procedure.replace(" ", "_")
        if isinstance(plan, selection.FixedPlan):
            sizes[f"{name}_failures"] = plan.failures
        else:
            sizes[f"{name}_lead"] = plan.lead
    return sizes


def facts(case: Case) -> Facts:
    p = case.p
    plan, sizes = plan_facts(p, case.plan), sizes_of(plans.all_plans(case))
    if case.decision is None:
        return Facts(plan=plan, sizes=sizes, outlook=_outlook(p, case.plan), result=None)
    groups = plans.groups_of(case)
    checks, assumptions = _qualified(case, groups)
    return Facts(
        plan=plan,
        sizes=sizes,
        outlook=None,
        result=_result(case, groups, checks),
        log=log_facts(case.log),
        checks=checks,
        assumptions=assumptions,
    )


OUTCOME = "correct_selection", "expected_failures", "expected_time"


def results(p: Parameters, facts: Facts) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if result := facts.result:
        found = {"decision": result.action, "selected": result.selected, "decided_at": result.time}
    return found | {key: getattr(facts.plan, key) for key in OUTCOME} | facts.sizes
