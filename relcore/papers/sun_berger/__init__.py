"""Redraw the figures of Sun and Berger (1991), and check the numbers and statements of its text."""

from relcore.papers.sun_berger import claims, figures, findings
from relcore.views import Report


def _priors(report: Report) -> None:
    values, evidence = claims.priors()
    report.compare_values("Section 2.2", values, "The posterior, and three ways to a prior.", evidence)


def _boundaries(report: Report) -> None:
    report.figure("Figure 1", figures.figure_1(report.parameters.seed))
    values, evidence = claims.boundaries()
    report.compare_values("Section 2.3", values, "The plan.", evidence)
    report.finding(findings.last_failure(report))


def _risks(report: Report) -> None:
    curves = figures.curves()
    report.figure("Figure 2", figures.figure_2(curves))
    report.figure("Figure 3", figures.figure_3(curves))
    report.figure("Figure 4", figures.figure_4(curves))
    report.table("Figures 2 to 4", figures.values(curves))
    values, evidence = claims.numerical_example(curves)
    report.compare_values("Section 3.6", values, "The numerical example.", evidence)
    report.finding(findings.consumers_risk(report))
    report.finding(findings.bend(report))


def _formulas(report: Report) -> None:
    values, evidence = claims.theory(report.parameters.seed)
    report.compare_values(
        "Sections 2.1 and 3", values, "The lifetimes, the volumes and the expected time.", evidence
    )
    report.finding(findings.time_bound(report, evidence))


PARTS = {"priors": _priors, "boundaries": _boundaries, "risks": _risks, "formulas": _formulas}
