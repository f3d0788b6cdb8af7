"""These parts reproduce the text and Table 1 of Huang and Wu (2004), and add the cases that it leaves out."""

from relcore.papers.huang_wu import findings, tables
from relcore.views import Report


def _text(report: Report) -> None:
    values, evidence = tables.statements()
    report.compare_values("Text", values, "Numbers and claims in the text.", evidence)
    for finding in findings.example, findings.formula, findings.first_size:
        report.finding(finding(report))


def _table_1(report: Report) -> None:
    cells = report.compare("Table 1", tables.table_1(report.parameters.seed, report))
    report.finding(findings.table_1(cells))


def _flexible(report: Report) -> None:
    schemes = tables.flexible()
    report.table("flexible schemes", schemes)
    report.finding(findings.flexible(schemes))


def _extensions(report: Report) -> None:
    report.table("extensions", tables.extensions(report.parameters.seed))


PARTS = {"text": _text, "Table 1": _table_1, "flexible schemes": _flexible, "extensions": _extensions}
