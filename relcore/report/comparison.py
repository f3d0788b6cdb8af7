"""Computed values against printed ones."""

import csv
import io
import math
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from relcore._errors import InputError
from relcore.report.csvtext import NUMERAL
from relcore.report.textfile import read_text

AGREES, LAST_DIGIT, DIFFERS, UNREADABLE, NOT_AVAILABLE = VERDICTS = (
    "agrees",
    "last digit",
    "differs",
    "unreadable",
    "not available",
)
Key = tuple[str, str, str]


class Printed(NamedTuple):
    text: str
    note: str


class Comparison(NamedTuple):
    """A row of comparison.csv."""

    table: str
    row: str
    column: str
    printed: str
    computed: Any
    verdict: str
    note: str


def read_printed(path: Path) -> dict[Key, Printed]:
    """Read ``table,row,column,printed,note``. Values stay text, since their digits set the tolerance."""
    text = read_text(path).text.lstrip()
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    lines = csv.reader(io.StringIO(text), delimiter=delimiter)
    header = [name.strip().lower() for name in next(lines, [])]
    if missing := [name for name in ("table", "row", "column", "printed") if name not in header]:
        raise InputError(f"{path.name}: the first line lacks the headers {', '.join(missing)}")
    cells: dict[Key, Printed] = {}
    for line in lines:
        where = f"{path.name}, line {lines.line_num}"
        if any(map(str.strip, line[len(header) :])):
            raise InputError(f"{where}: more cells than headers; quote a cell that holds {delimiter!r}")
        record = dict.fromkeys([*header, "note"], "") | dict(zip(header, map(str.strip, line), strict=False))
        if not any(record.values()):
            continue
        key = record["table"], record["row"], record["column"]
        if key in cells:
            raise InputError(f"{where}: {' / '.join(key)} is listed twice")
        cells[key] = Printed(record["printed"].replace("−", "-"), record["note"])
    return cells


def decimals_of(printed: str) -> int:
    """The place of the last printed digit: 3 for 0.667, 0 for 160, -2 for 1.5e3."""
    return -int(Decimal(printed).as_tuple().exponent)


def judge(printed: str, computed: Any) -> str:
    """The verdict on one printed number, or on a printed statement (`computed` says whether it holds)."""
    if printed in (UNREADABLE, NOT_AVAILABLE):
        return printed
    if isinstance(computed, bool):
        return AGREES if computed else DIFFERS
    if isinstance(computed, str):
        return AGREES if computed == printed else DIFFERS
    if not NUMERAL.fullmatch(printed):
        raise InputError(f"a printed value must be a number such as 0.667, or {UNREADABLE}; got {printed!r}")
    if not math.isfinite(computed):
        return DIFFERS
    # The slack lets an exact tie, such as 2.0625 printed 2.063, round either way.
    steps = abs(computed - float(printed)) * 10.0 ** decimals_of(printed) - 1e-6
    return AGREES if steps <= 0.5 else LAST_DIGIT if steps < 1.5 else DIFFERS


def tally(comparisons: Iterable[Comparison]) -> dict[str, int]:
    counts = Counter(item.verdict for item in comparisons)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}
