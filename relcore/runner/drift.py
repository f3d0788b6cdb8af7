"""Which numbers differ between two versions of a report's files."""

import csv
import io
import itertools
import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from relcore.pages.comparison import decimals_of
from relcore.pages.csvtext import NUMERAL

RELATIVE = 1e-6
ABSOLUTE = 1e-9
"""For a table's cell, as a share of the largest number in its column, so that the unit does not matter."""
NUMBER_IN_TEXT = re.compile(r"(\d+\.\d+(?:e[-+]?\d+)?)")
ABSENT = "nothing"


def is_checked(name: str) -> bool:
    return name in ("results.json", "comparison.csv") or (
        name.startswith("tables/") and name.endswith(".csv")
    )


def _same_text(old: str, new: str) -> bool:
    """Rounded numbers inside a sentence may be one off in their last digit."""
    before, after = NUMBER_IN_TEXT.split(old), NUMBER_IN_TEXT.split(new)
    return before[::2] == after[::2] and all(
        math.isclose(
            float(x), float(y), rel_tol=RELATIVE, abs_tol=1.01 * 10.0 ** -max(map(decimals_of, (x, y)))
        )
        for x, y in zip(before[1::2], after[1::2], strict=True)
    )


def _number(cell: Any) -> float | None:
    return float(cell) if type(cell) in (int, float) or NUMERAL.fullmatch(str(cell)) else None


def _same(old: Any, new: Any, scale: float = 0.0) -> bool:
    x, y = _number(old), _number(new)
    if x is not None and y is not None:
        return math.isclose(x, y, rel_tol=RELATIVE, abs_tol=ABSOLUTE * min(scale, 1))
    return _same_text(old, new) if isinstance(old, str) and isinstance(new, str) else old == new


def _in_json(old: Any, new: Any, where: str) -> Iterator[str]:
    if isinstance(old, list) and isinstance(new, list):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**old, **new}:
            yield from _in_json(old.get(key, ABSENT), new.get(key, ABSENT), f"{where}.{key}")
    elif not _same(old, new, scale=1e-6):
        yield f"{where}: was {old}, is now {new}"


def _in_csv(old: bytes, new: bytes, name: str) -> Iterator[str]:
    before, after = (
        list(csv.reader(io.StringIO(text.decode("utf-8-sig", "replace")))) for text in (old, new)
    )
    if len(before) != len(after):
        yield f"{name}: had {len(before)} lines, now has {len(after)}"
    scales = [max(abs(_number(cell) or 0) for cell in column) for column in zip(*after[1:], strict=True)]
    for line, (was, now) in enumerate(zip(before, after, strict=False), 1):
        row = " / ".join(now[: 3 if name == "comparison.csv" else 1])
        for x, y, column, scale in itertools.zip_longest(was, now, after[0], scales):
            if not _same(x, y, scale or 0):
                yield f"{name}, line {line} ({row}), column {column}: was {x}, is now {y}"


def moved(stored: Mapping[str, bytes], fresh: Mapping[str, bytes]) -> Iterator[str]:
    """A line for each cell that moved beyond the tolerances."""
    for name in sorted(filter(is_checked, {*stored, *fresh})):
        if name not in stored or name not in fresh:
            yield f"{name}: {'is no longer made' if name in stored else 'is missing from the stored report'}"
        elif name == "results.json":
            old, new = (json.loads(files[name]) for files in (stored, fresh))
            yield from _in_json(old["results"], new["results"], "results.json, results")
            yield from _in_json(
                old["summary"].get("verdicts"), new["summary"]["verdicts"], "results.json, verdicts"
            )
        else:
            yield from _in_csv(stored[name], fresh[name], name)
