"""These parts of the report stand for Tables 2 to 10 of Das and Pradhan (2024)."""

from relcore.papers.das_pradhan import tables
from relcore.studies.das_pradhan.facts import best_plans
from relcore.views import Report


def _provenance(report: Report) -> None:
    report.caution(tables.provenance(report.case.p, report))


def _sweeps(report: Report) -> None:
    sweeps = tables.Sweeps(report.case.p, report.case.plan.test)
    for number, key in enumerate(tables.VARIED, 2):
        report.compare(f"Table {number}", sweeps.table(key))
    report.figure("savings", sweeps.chart())


def _simulated_tests(report: Report) -> None:
    p = report.case.p
    report.compare("Table 10", tables.simulated_tests(p, best_plans(p, report.case.plan.test)["adaptive"]))
    report.finding(tables.provenance(p, report))


PARTS = {"provenance": _provenance, "Tables 2 to 9": _sweeps, "Table 10": _simulated_tests}
