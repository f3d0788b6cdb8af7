"""Computed values are judged against printed ones."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from relcore.common.errors import InputError
from relcore.files.text import read_text
from relcore.pages.csvtext import NUMERAL

AGREES, LAST_DIGIT, DIFFERS, UNREADABLE, NOT_AVAILABLE = VERDICTS = (
    "agrees",
    "last digit",
    "differs",
    "unreadable",
    "not available",
)
MARKS = dict(zip(VERDICTS, "✓≈≠?–", strict=True))
Key = tuple[str, str, str]
"""A printed value is known by its table, row and column."""


class Printed(NamedTuple):
    text: str
    note: str


class Comparison(NamedTuple):
    """Each comparison is a row of comparison.csv."""

    table: str
    row: str
    column: str
    printed: str
    computed: Any
    verdict: str
    note: str


def read_printed(path: Path) -> dict[Key, Printed]:
    """Read ``table,row,column,printed,note``. Values stay text, since their digits set the tolerance."""
    decoded = read_text(path)
    lines = decoded.text.replace("\xa0", " ").replace("\0", "").split("\n")
    needed = "table", "row", "column", "printed"
    top = next(
        (i for i, line in enumerate(lines) if set(needed) <= set(re.findall(r"\w+", line.lower()))), None
    )
    if top is None:
        raise InputError(f"{path.name}: has no line with the headers {', '.join(needed)}")
    delimiter = max(",;\t", key=lines[top].count)
    reader = csv.reader(
        (line + "\n" for line in lines[top:]), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        (_, header), *rows = [(top + reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(
            f"{path.name}, line {top + reader.line_num}: check the quotation marks: {error}"
        ) from None
    header = [name.lower() for name in header]
    if missing := [name for name in needed if name not in header]:
        raise InputError(f"{path.name}, line {top + 1}: lacks the headers {', '.join(missing)}")
    cells: dict[Key, Printed] = {}
    for number, row in rows:
        where = f"{path.name}, line {number}"
        decoded.vouch(row, where)
        if any(row[len(header) :]):
            raise InputError(f"{where}: more cells than headers; quote a cell that holds {delimiter!r}")
        if not any(row):
            continue
        record = dict.fromkeys([*header, "note"], "") | dict(zip(header, row, strict=False))
        key, printed = (record["table"], record["row"], record["column"]), record["printed"].replace("−", "-")
        if not printed:
            raise InputError(f"{where}: printed is empty; give the value, or {UNREADABLE}")
        if key in cells:
            raise InputError(f"{where}: {' / '.join(key)} is listed twice")
        # A decimal comma, unless it could separate thousands: `judge` refuses that.
        if delimiter != "," and re.fullmatch(r"-?(?![1-9]\d{0,2},\d{3}$)\d+,\d+", printed):
            printed = printed.replace(",", ".")
        cells[key] = Printed(
            printed.lower() if printed.lower() in (UNREADABLE, NOT_AVAILABLE) else printed, record["note"]
        )
    return cells


def decimals_of(printed: str) -> int:
    """Find the place of the last printed digit: 3 for 0.667, 0 for 160, -2 for 1.5e3."""
    return -int(Decimal(printed).as_tuple().exponent)


def judge(printed: str, computed: Any) -> str:
    """Give the verdict on one printed number, or on a printed statement (`computed` says whether it holds)."""
    if printed in (UNREADABLE, NOT_AVAILABLE):
        return printed
    if isinstance(computed, bool):
        return AGREES if computed else DIFFERS
    if isinstance(computed, str):
        return AGREES if computed == printed else DIFFERS
    # With an exponent of three digits, or a hundred figures, the arithmetic below could overflow.
    if not NUMERAL.fullmatch(printed) or re.search(r"[eE][-+]?\d{3}|\d{100}", printed):
        raise InputError(f"a printed value must be a number such as 0.667, or {UNREADABLE}; got {printed!r}")
    if not math.isfinite(computed):
        return DIFFERS
    if decimals_of(printed) == 0 and computed == int(computed):
        # A count is not rounded, so it has no last digit to be out in. In a table it may be held as a float.
        return AGREES if computed == float(printed) else DIFFERS
    # The slack lets an exact tie, such as 2.0625 printed 2.063, round either way.
    steps = abs(computed - float(printed)) * 10.0 ** decimals_of(printed) - 1e-6
    return AGREES if steps <= 0.5 else LAST_DIGIT if steps < 1.5 else DIFFERS


def tally(comparisons: Iterable[Comparison]) -> dict[str, int]:
    counts = Counter(item.verdict for item in comparisons)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}
