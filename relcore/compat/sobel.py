"""This is ``relcore.views.sobel``, as released. A notebook's ``groups`` and ``curves`` are now cases."""

from types import SimpleNamespace
from typing import Any

from relcore.common.errors import InputError
from relcore.compat._case import case_of, exhibit, explorer
from relcore.papers.sobel import addendum, findings
from relcore.papers.sobel import tables as paper
from relcore.parameters.sobel import Parameters
from relcore.studies.failures import failure_list
from relcore.studies.sobel import charts, facts, plans
from relcore.studies.sobel.summary import conclusion

__all__ = ["addendum", "figures", "findings", "paper", "study", "summary", "what_if"]


def _with_plans(p: Parameters, found: dict[str, Any]) -> Any:
    """Make a case whose plans are the notebook's own."""

    def make_plan(other: Parameters) -> Any:
        if other.procedure not in found:
            raise InputError("the notebook has no such plan")
        return found[other.procedure]

    case = case_of(p)
    case.method = case.method._replace(make_plan=make_plan)
    return case


def _headline(p: Parameters, found: dict[str, Any], results: dict[str, Any]) -> dict[str, Any]:
    return {key: getattr(results[p.procedure], key) for key in facts.OUTCOME} | facts.sizes_of(found)


def _brief(p: Parameters, plan: Any, result: Any, decision: Any = None, log: Any = None) -> Any:
    return case_of(p, log, plan=plan, decision=decision).brief


def _stopping_table(plan: Any) -> Any:
    return case_of(Parameters(notebook="sobel"), plan=plan).exhibit("stopping rows")


study = SimpleNamespace(
    plans=lambda p: plans.all_plans(case_of(p)),
    outcomes=plans.outcomes,
    headline=_headline,
    side_by_side=lambda p, found, results: _with_plans(p, found).exhibit("procedures"),
    stopping_table=_stopping_table,
    answer=lambda p, found, results: f"{found[p.procedure].rule} {_with_plans(p, found).brief.headline}",
    check_guarantee=lambda p, data: plans.groups_of(case_of(p, data)),
    verdict=lambda p, x: conclusion(p, x.action, x.selected, x.time, sum(x.failures.values())),
)
summary = SimpleNamespace(
    brief=_brief,
    groups_of=lambda p, plan, log: case_of(p, log, plan=plan),
    process_table=lambda p, case: case.exhibit("processes"),
    failure_table=lambda p, case: failure_list(p, case.log),
)
what_if = SimpleNamespace(
    decisions=lambda p, case: case.exhibit("what if"), real_risks=exhibit("what if table", "plan")
)
figures = SimpleNamespace(
    curves=_with_plans,
    probability_chart=lambda p, case: case.exhibit("probability"),
    time_chart=lambda p, case: case.exhibit("time"),
    path_chart=charts.path_chart,
    log_chart=exhibit("log chart", "plan", "log", "decision"),
    explorer=explorer,
)
