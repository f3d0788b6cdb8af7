"""The notebook of Li, Wu and Zhao (2002) reproduces these parts out of view."""

from relcore.papers.li_wu_zhao import examples, findings, lattice, shapes
from relcore.views import Report


def _priors(report: Report) -> None:
    report.compare_values("Section 3", examples.section_3(), "The two older priors.")
    report.figure("shapes", shapes.chart())
    report.compare_values("Shapes", shapes.statements(), "Section 4.1, checked on the curves above.")
    holds, evidence = examples.formulas()
    cells = report.compare_values("Formulas", holds, "Each as printed, against quadrature.", evidence)
    report.finding(findings.formulas(cells))


def _example_1(report: Report) -> None:
    values, evidence = examples.example_1()
    cells = report.compare_values("Example 1", values, "The text, and the note to Table 2.", evidence)
    report.finding(findings.example_1(cells))


def _example_2(report: Report) -> None:
    report.finding(findings.spreads(report.comparisons("Example 2")))
    report.finding(findings.bounds(report.comparisons("Table 2", "Example 2")))
    report.say(examples.before_stage_4())
    report.compare_values("Remark", examples.remark(), "The same test under the older priors.")


def _lattice(report: Report) -> None:
    report.compare("Table 1", lattice.table_1())
    report.caution(lattice.warning())
    report.figure("lattice error", lattice.error_chart())
    holds, evidence = lattice.statements()
    report.compare_values(
        "Section 4.2", holds, "The lattice, and the integrand that it is used on.", evidence
    )


PARTS = {"priors": _priors, "example 1": _example_1, "example 2": _example_2, "lattice": _lattice}
