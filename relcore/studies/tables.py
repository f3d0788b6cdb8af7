"""Several notebooks share these kinds of table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from relcore.common.words import show
from relcore.pages.tables import Table

TRUE_SHAPES = 0.5, 1.0, 2.0, 3.0
"""These Weibull shapes stand for early defects, a constant failure rate, mild wear-out and clear wear-out."""


def by_row(rows: Mapping[Any, Any], *headings: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
    """Each row is a mapping by column, or a sequence in the order of `columns`. `headings` stand over the keys."""
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows)).set_names(headings), columns)


def abridged(frame: pd.DataFrame, caption: str, formats: str | None = None, most: int = 40) -> Table:
    """Make a table of which the page shows only the start and the end, if it has more than `most` rows."""
    size = len(frame)
    if size <= most:
        return Table(frame, caption, formats)
    caption += f" The first 20 rows and the last 5 are shown; the CSV has all {size:,}."
    return Table(frame, caption, formats, shown=(*range(20), *range(size - 5, size)), gaps=True)


def shape_assumptions(shapes: Iterable[float], *, from_log: bool = True) -> list[tuple[str, float]]:
    """Give the lowest and the highest shape that are tried, if any, each after its words for `what_if_table`."""
    found = []
    for end, shape in zip(("lowest", "highest"), shapes, strict=False):
        reason = f"the {end} that the log allows" if from_log else "which the results cannot rule out"
        found.append((f"A Weibull shape of {show(shape, 2)}, {reason}", shape))
    return found


def what_if_table(
    rows: Iterable[tuple[str, str, Any]], figure: str, note: str = "", formats: str | None = None
) -> Table:
    """Each row is an assumption in words, the decision under it, and the number headed `figure`."""
    frame = pd.DataFrame(rows, columns=["Assumption", "Decision", figure])
    if len(frame) == 1:
        verdict = "The log says too little to try another assumption."
    elif frame["Decision"].nunique() == 1:
        verdict = "None of these changes the decision."
    else:
        verdict = "The decision depends on what is assumed."
    return Table(frame, f"What would change the answer? {verdict} {note}".strip(), formats)


def shape_table(chances: Mapping[float, Any], assumed: float, columns: Sequence[str], note: str) -> Table:
    """Show a plan's real risks: for each true Weibull shape, the chances that are headed `columns`."""
    rows = {f"{show(k)} (as assumed)" if k == assumed else show(k): chances[k] for k in sorted(chances)}
    return Table(
        by_row(rows, "True Weibull shape", columns=columns),
        "What if the failure pattern is not as assumed? A shape of 1 is a constant failure rate; below 1 is early "
        f"defects, and above 1 wear-out. {note}",
        ".1%",
    )
