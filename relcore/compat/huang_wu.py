"""This is ``relcore.views.huang_wu``, as released."""

from types import SimpleNamespace
from typing import Any

from relcore.compat._case import case_of, exhibit, explorer
from relcore.compat.acceptance import brief, refuse_newer_keys
from relcore.files import bundle
from relcore.pages.comparison import read_printed
from relcore.pages.tables import Table
from relcore.papers.huang_wu import findings as findings
from relcore.papers.huang_wu import tables as paper_tables
from relcore.studies.huang_wu import charts, tables
from relcore.studies.tables import by_row


def _plan(p: Any, lot: Any) -> Any:
    """The first release's notebook builds its own lot, and leaves the plan to this."""
    refuse_newer_keys(p)
    given = p.model_dump(include={"units", "end", "spread"}) | {"failures": p.stop_at_failure}
    return lot.evaluate(**given) if p.stated else lot.optimize(**given, max_units=p.max_units)


def _or_bundled(report: Any) -> Any:
    """The first release's notebook passes no report, so the printed values are those that come with relcore."""
    texts = {key: cell.text for key, cell in read_printed(bundle.printed_file("huang_wu")).items()}
    return report or SimpleNamespace(printed=lambda *key: texts.get(key))


def _worked_example(seed: int, report: Any = None) -> Table:
    theirs, ours, free = paper_tables.example_plans(_or_bundled(report))
    plans = {f"The paper's plan, n = {theirs.units}": theirs} if theirs else {}
    rows = {}
    for name, plan in (plans | {"The best plan": ours, "The best plan if time were free": free}).items():
        check = plan.simulate(10**6, seed)
        rows[name] = plan.units, plan.risk, check.risk, check.error
    frame = by_row(rows, "Case", columns=["n", "Risk", "Simulated", "Standard error"])
    return Table(frame, "The worked example, α = 2.5, with a million simulated tests of each plan.", ".4f")


study = SimpleNamespace(
    plan=_plan,
    brief=brief,
    checked=lambda p, plan: tables.simulation(case_of(p, plan=plan)),
    alternatives=lambda p, plan, early=None: tables.alternatives(case_of(p, plan=plan)),
)
early = SimpleNamespace(saving=exhibit("stopping early", "plan"))
figures = SimpleNamespace(
    rule_table=exhibit("accept rule", "plan"),
    rule_chart=lambda p, plan, decision=None, log=None: charts.rule_chart(
        case_of(p, log, plan=plan, decision=decision)
    ),
    acceptance_chart=lambda p, plan: case_of(p, plan=plan, decision=None).exhibit("acceptance"),
    risk_chart=exhibit("risk", "plan"),
    explorer=lambda p, plan=None: explorer(p),
)
paper = SimpleNamespace(
    worked_example=_worked_example,
    table_1=lambda seed, report=None: paper_tables.table_1(seed, _or_bundled(report)),
    statements=paper_tables.statements,
    flexible=paper_tables.flexible,
    extensions=paper_tables.extensions,
)
