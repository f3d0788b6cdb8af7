"""Each function words what the comparisons with print show, and returns "" if they show nothing."""

from collections.abc import Iterable

from relcore.common.words import listed
from relcore.pages.comparison import DIFFERS, LAST_DIGIT, Comparison, decimals_of
from relcore.papers.li_wu_zhao.examples import EXAMPLE_1, MISPRINT, TARGET


def _wrong(cells: Iterable[Comparison]) -> list[Comparison]:
    return [cell for cell in cells if cell.verdict in (LAST_DIGIT, DIFFERS)]


def _right(cell: Comparison) -> str:
    """Write the computed value, to the printed decimals."""
    return f"{cell.computed:.{max(decimals_of(cell.printed), 0)}f}"


def formulas(cells: list[Comparison]) -> str:
    rows = [cell.row for cell in _wrong(cells)]
    names = [name for name in ("(2.10)", "(2.11)", "(2.12)") if any(name in row for row in rows)]
    if not names:
        return ""
    return (
        f"For stages that run until a failure, successes and failures are swapped in {listed(names)}, which "
        "predicts too low a reliability. (2.2) and section 4.2 have them right."
    )


def example_1(cells: list[Comparison]) -> str:
    if MISPRINT not in [cell.row for cell in _wrong(cells)]:
        return ""
    return (
        f"Example 1's {MISPRINT.partition(',')[0]} is a misprint: only the {EXAMPLE_1['NF'].stages[1][1]} in the "
        "note to Table 2 gives the stated means and variances."
    )


def spreads(cells: list[Comparison]) -> str:
    return " ".join(
        f"Example 2 gives stage {cell.row} a prior standard deviation of {cell.printed}. It is {_right(cell)}."
        for cell in _wrong(cells)
        if cell.column == "Prior sd"
    )


def bounds(cells: list[Comparison]) -> str:
    """`cells` are those of Table 2 and Example 2."""
    wrong = [cell for cell in _wrong(cells) if cell.column.endswith("bound")]
    if not wrong:
        return ""
    subject = {1: "One lower bound is", 2: "Two lower bounds are"}.get(
        len(wrong), f"{len(wrong)} lower bounds are"
    )
    slight = all(cell.verdict == LAST_DIGIT and float(cell.printed) > cell.computed for cell in wrong)
    details = listed(f"{cell.printed} in {cell.table} is {_right(cell)}" for cell in wrong)
    last = [cell.computed for cell in wrong if cell[:3] == ("Example 2", "4", "90% bound")]
    text = f"{subject} {'one too high in the last digit' if slight else 'wrong'}: {details}."
    if any(bound >= TARGET for bound in last):
        text += f" Example 2 still meets its target of {TARGET}."
    return text
