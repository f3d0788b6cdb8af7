"""These findings say what is wrong in Huang and Wu's report. Each is None unless the comparisons bear it out."""

from collections.abc import Sequence

from relcore.common.words import plural
from relcore.pages.comparison import AGREES, DIFFERS, Comparison
from relcore.papers.huang_wu import tables
from relcore.views import Report, Table


def _count(cells: Sequence[Comparison], column: str, verdict: str) -> tuple[int, int]:
    verdicts = [cell.verdict for cell in cells if cell.column == column]
    return verdicts.count(verdict), len(verdicts)


def example(report: Report) -> str | None:
    if not (found := report.differing("Text", "Example: risk")):
        return None
    theirs, _, free = tables.example_plans(report)
    own = f"Its plan's exact risk is {theirs.risk:.4f}. " if theirs else ""
    return (
        f"The worked example prints a least risk of {found.printed}, where its model gives {found.computed:.4f}. "
        f"{own}Even with free time, no number of units gets below {free.risk:.4f}."
    )


def formula(report: Report) -> str | None:
    if not report.differing("Text", "The formula for D(m)"):
        return None
    return "In our copy the formula for the accept threshold lacks a factor 4 under its root."


def first_size(report: Report) -> str | None:
    if not report.differing("Text", "Rule (4.1)"):
        return None
    return (
        "Rule (4.1) takes the first sample size that beats no test, not the best one: "
        f"{plural(tables.first_that_pays(), 'unit')} instead of {tables.best(*tables.case()).units} in the base case."
    )


def table_1(cells: Sequence[Comparison]) -> str | None:
    risks, sizes = (_count(cells, column, DIFFERS) for column in ("Least risk", "Best n"))
    parts = [
        f"{wrong} of {total} {what}"
        for (wrong, total), what in (
            (risks, "risks do not follow from the paper's model"),
            (sizes, "sample sizes are not the best"),
        )
        if wrong
    ]
    if not parts:
        return None
    right, total = _count(cells, "D*(n) at the printed n", AGREES)
    return (
        f"In Table 1, {', and '.join(parts)}. Of the {total} thresholds in our copy, {right} agree with ours."
    )


def flexible(table: Table) -> str | None:
    """This finding comes from the computed table alone: the paper prints nothing on these schemes."""
    risks = table.frame.filter(like="risk")
    if (risks["Both free: risk"] > risks.min(axis=1) * (1 + 1e-8)).any():
        return None
    return (
        "The fully flexible scheme, which seeks the best random censoring window, has no use for one: a Type-I test "
        f"is at least as good, in all {len(risks)} cases. The paper's search excludes it by requiring ε > 0."
    )
