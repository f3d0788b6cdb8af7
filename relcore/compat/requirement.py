"""This is ``relcore.views.requirement``, as released."""

from types import SimpleNamespace
from typing import Any

from relcore.compat._case import case_of, exhibit, explorer
from relcore.parameters.requirement import Parameters
from relcore.studies.requirement import charts, plans
from relcore.studies.requirement import tables as new_tables


def _brief(asked: Parameters, p: Parameters, plan: Any, decision: Any, log: Any) -> Any:
    return case_of(asked, log, p=p, plan=plan, decision=decision).brief


def _results(asked: Parameters, p: Parameters, plan: Any, decision: Any) -> Any:
    # The release's call has no log, so only the decision itself can be described.
    results = case_of(p, p=p, plan=plan, decision=decision).results
    left_out = () if asked.stated else ("decision", "more_units", "more_time")
    return {key: value for key, value in results.items() if key not in left_out}


study = SimpleNamespace(
    reader=plans.reader,
    has_times=plans.has_times,
    effort=plans.effort,
    completed=lambda p, log=None: case_of(p, log).p,
    results=_results,
)
verdict = SimpleNamespace(brief=_brief)
figures = SimpleNamespace(
    shown_chart=lambda p, decision, stated: charts.levels_chart(p, decision, stated=stated),
    pass_chart=exhibit("chance of passing", "plan"),
    boundary_chart=exhibit("boundaries chart", "plan", "decision"),
    trade_chart=exhibit("trade chart", "plan"),
    explorer=explorer,
)
tables = SimpleNamespace(
    shown_table=exhibit("shown table", "decision"),
    two_risk_table=exhibit("risks", "plan"),
    boundary_table=new_tables.boundaries_of,
    failures_table=exhibit("failures allowed", "plan"),
    trade_table=exhibit("trade", "plan"),
    cheapest_table=exhibit("cheapest", "plan"),
)
what_if = SimpleNamespace(
    decisions=exhibit("what if", "plan", "decision", "log"), real_risks=exhibit("wrong shape", "plan")
)
