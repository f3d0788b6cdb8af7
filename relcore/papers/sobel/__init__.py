"""Reproduce Sobel (1956): his tables, the claims in his text, and his two addenda."""

from relcore.papers.sobel import addendum, findings, tables
from relcore.views import Report


def _fixed_procedures(report: Report) -> None:
    report.compare("Table II", tables.table_2())
    report.finding(findings.table_3(report.compare("Table III", tables.table_3(), tables.table_3_evidence)))


def _efficiency(report: Report) -> None:
    cells = report.compare("Table V", tables.table_5(), tables.slip_evidence)
    cells += report.compare("Table VI", tables.table_6(), tables.slip_evidence)
    cells += report.compare("Table VII", tables.table_7(), tables.slip_evidence)
    weights = tables.swapped_weights()
    report.table("swapped weights", weights)
    report.finding(findings.efficiencies(cells, weights))
    report.compare_values("Text", tables.statements(), "Numbers and claims in the text around these tables.")


def _many_processes(report: Report) -> None:
    report.compare("Table VIII", tables.table_8())
    report.compare_values(
        "Numerical illustration", tables.illustration(), "Two processes, unless k is given."
    )
    report.table("many processes", tables.many_processes())


def _guarantee(report: Report) -> None:
    seed = report.parameters.seed
    simulated = addendum.approximations(seed)
    report.table("guarantee approximations", simulated)
    report.table("duration bounds", addendum.duration_bounds(simulated))
    report.table("no replacement", addendum.two_lives(seed))


def _closed_forms(report: Report) -> None:
    seed = report.parameters.seed
    report.figure("gaps", addendum.gap_chart(seed))
    report.compare_values("Addendum 1", addendum.gap_statements(seed), "Times between failures.")
    holds, evidence = tables.addendum_2()
    cells = report.compare_values("Addendum 2", holds, "Formulas for R1, at every r ≤ n ≤ 7.", evidence)
    report.finding(findings.formulas(cells))


PARTS = {
    "Tables II and III": _fixed_procedures,
    "Tables V to VII": _efficiency,
    "Table VIII": _many_processes,
    "guarantee period": _guarantee,
    "closed forms": _closed_forms,
}
