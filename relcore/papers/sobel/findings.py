"""Say what the comparisons with Sobel's printed numbers show. Each function returns "" if they show nothing."""

from collections.abc import Iterable

from relcore.common.words import listed, plural
from relcore.pages.comparison import AGREES, DIFFERS, Comparison, judge
from relcore.views import Table


def _differing(cells: Iterable[Comparison]) -> list[Comparison]:
    return [cell for cell in cells if cell.verdict == DIFFERS]


def _span(values: Iterable[float], spec: str) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(format(x, spec) for x in (ordered[0], ordered[-1])))


def table_3(cells: list[Comparison]) -> str:
    excess = [float(cell.printed) - cell.computed for cell in _differing(cells)]
    sentences = [
        f"Table III asks for {words} failures than needed in {len(gaps)} of its {len(cells)} cells, "
        f"by {_span(gaps, 'g')}. {effect}"
        for words, gaps, effect in (
            ("more", [x for x in excess if x > 0], "That errs on the safe side."),
            ("fewer", [-x for x in excess if x < 0], "Those plans miss their confidence."),
        )
        if gaps
    ]
    return " ".join(sentences)


def efficiencies(cells: list[Comparison], weights: Table) -> str:
    """`cells` are those of Tables V to VII, and `weights` is `tables.swapped_weights`."""
    swapped, wrong = weights.frame.filter(like="Swapped", axis=0), _differing(cells)

    def is_swapped(cell: Comparison, column: str) -> bool:
        return any(judge(cell.printed, value) == AGREES for value in swapped[column])

    at_four = [cell for cell in wrong if cell.row.rpartition("n = ")[2] == "4"]
    ratios = [cell for cell in at_four if cell.table == "Table VI" and is_swapped(cell, "Efficiency")]
    savings = [
        cell
        for cell in at_four
        if cell.column == "Replacement" and is_swapped(cell, "Saved by replacement (%)")
    ]
    sentences = []
    if tables := [*dict.fromkeys(cell.table for cell in ratios + savings)]:
        sentences.append(f"At n = 4, two weights are swapped in {listed(tables)}.")
    if savings:
        right, printed = [cell.computed for cell in savings], [float(cell.printed) for cell in savings]
        sentences.append(f"Replacement saves {_span(right, '.1f')}% of the time, not {_span(printed, 'g')}%.")
    if slips := [cell for cell in wrong if cell.table != "Table VII" and cell not in ratios]:
        places = listed(dict.fromkeys(cell.table for cell in slips))
        sentences.append(
            f"There {'is a slip' if len(slips) == 1 else 'are slips'} of "
            f"{_span((abs(float(cell.printed) - cell.computed) for cell in slips), '.3f')} in {places}, "
            f"at n = {listed(sorted({cell.row for cell in slips}))}."
        )
    if rest := [cell for cell in wrong if cell.table == "Table VII" and not (savings and cell in at_four)]:
        count = plural(len(rest), "further cell" if savings else "cell")
        sentences.append(f"Table VII, which is derived from Table VI, differs in {count}.")
    return " ".join(sentences)


def formulas(cells: list[Comparison]) -> str:
    causes = {"(63)": "inverts its Beta function", "(65)": "lacks a factor r"}
    faults = [f"{cell.row} {causes.get(cell.row, 'does not hold')}" for cell in _differing(cells)]
    return f"In our copy, formula {listed(faults)}. The tables are not affected." if faults else ""
