"""This is ``relcore.views.das_pradhan``, as released."""

from types import SimpleNamespace
from typing import Any

from relcore.compat._case import case_of, exhibit, explorer
from relcore.compat.acceptance import brief, refuse_newer_keys
from relcore.papers.das_pradhan import tables as paper_tables
from relcore.studies.das_pradhan import charts, facts, tables
from relcore.studies.failures import failure_list


def _stated(p: Any, lot: Any) -> Any:
    """The first release's notebook builds its own lot, and leaves a stated plan to this."""
    refuse_newer_keys(p)
    return lot.evaluate(**p.model_dump(include={"units", "switch", "end", "threshold"})) if p.stated else None


def _show_evidence(report: Any, plan: Any, decision: Any, log: Any) -> None:
    case = case_of(report.parameters, log, plan=plan, decision=decision)
    report.table("failures", failure_list(case.p, log))
    report.table("observed life", case.exhibit("observed life"))
    report.figure("probability plot", case.exhibit("probability plot"))


def _sweeps(p: Any) -> paper_tables.Sweeps:
    # Any stated plan leads to the lot with no search.
    return paper_tables.Sweeps(p, case_of(p.changed(units=1, switch=0, end=1, threshold=0)).plan.test)


study = SimpleNamespace(
    stated=_stated,
    brief=brief,
    show_evidence=_show_evidence,
    what_if_table=exhibit("what if", "plan", "decision", "log"),
    stop_early=lambda p, plan, lot: (
        facts.stopping_early(lot)[1],
        tables.early_saving(case_of(p, plan=plan)),
    ),
    best_plans=facts.best_plans,
    rivals=facts.rivals,
    savings=facts.savings,
    side_by_side=tables.side_by_side,
    raised_rule_table=tables.raised_rule_table,
)
figures = SimpleNamespace(
    raises_stress=facts.raises_stress,
    region_chart=charts.region_chart,
    posterior_chart=charts.posterior_chart,
    surface_chart=charts.surface_chart,
    explorer=lambda p, plan=None: explorer(p),
)
paper = SimpleNamespace(
    provenance=paper_tables.provenance, simulated_tests=paper_tables.simulated_tests, Sweeps=_sweeps
)
