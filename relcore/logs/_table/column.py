"""A column of a log has a header and cells, and knows what sort of values they are."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import wraps
from itertools import filterfalse, islice
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.logs._cells.headers import Header
from relcore.logs._cells.numerals import RANGE, CellError, is_amount, is_missing, is_moment, read_numbers
from relcore.logs._cells.status import ONE, ZERO, meaning
from relcore.logs._grid import quoted

NOTHING, FLAGS, NUMBERS, DATES, WORDS = "nothing", "flags", "numbers", "dates", "words"
FEW = 50
"""No column of statuses or of modes has more different values. Not looking into more saves time on a long log."""
MANY = 1000
"""Of a column of free text, this many different cells are looked at."""
_SAMPLE = 200
"""This many values settle what a column holds. The rest are checked when it is read."""

T = TypeVar("T")


def _remembered(method: Callable[["Column"], T]) -> Callable[["Column"], T]:
    """Work it out once for all the readings of a source, which about halves their time."""

    @wraps(method)
    def remembering(self: "Column") -> T:
        if method not in self.memory:
            self.memory[method] = method(self)
        return self.memory[method]

    return remembering


@dataclass(eq=False)
class Column:
    index: int
    header: Header
    cells: Sequence[Any]
    memory: dict[Any, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        """This is the header, as a message quotes it."""
        return quoted([self.header.text])

    @property
    @_remembered
    def holds(self) -> str:
        """This is `NOTHING`, `FLAGS` (all are 0, 1, yes or no), or what most are: `NUMBERS`, `DATES` or `WORDS`."""
        sample = list(islice(filterfalse(is_missing, self.cells), _SAMPLE))
        if not sample:
            return NOTHING
        if _all_flags(sample) and _all_flags(self.cells):
            return FLAGS
        if self.header.fit("time") and all(is_amount(x) or RANGE.fullmatch(str(x)[:60]) for x in sample):
            return NUMBERS
        tests = (NUMBERS, is_amount), (DATES, is_moment)
        return next((kind for kind, test in tests if 2 * sum(map(test, sample)) >= len(sample)), WORDS)

    @property
    def holds_days(self) -> bool:
        """This is true if it has dates, and not just times of day."""
        return self.holds == DATES and not self.holds_clock

    @property
    def holds_clock(self) -> bool:
        """This says whether it has times of day, with no date."""
        first = next(filterfalse(is_missing, self.cells), "")
        return bool(
            re.fullmatch(r"(\d+ days?, )?\d+(:\d\d){1,2}(\.\d+)? ?([ap]m)?", str(first)[:30], re.IGNORECASE)
        )

    @property
    @_remembered
    def values(self) -> Floats:
        """These numbers serve to judge the column: NaN for any other cell, and with a guess at the decimal mark."""
        numbers: dict[Any, float] = {}
        if self.holds in (NUMBERS, FLAGS):
            cells = list(filterfalse(is_missing, self.distinct()))
            for mark in "point", "point", "comma":
                with suppress(CellError):
                    numbers = dict(zip(cells, read_numbers(cells, mark).values, strict=True))
                    break
                cells = list(filter(is_amount, cells))
        values = np.array([numbers.get(cell, np.nan) for cell in self.cells])
        return np.where(np.abs(values) < 1e100, values, np.nan)

    @property
    def whole(self) -> bool:
        """This says whether its numbers could be counts."""
        values = self.values[~np.isnan(self.values)]
        return bool(values.size and values.min() >= 0 and not (values % 1).any())

    @_remembered
    def distinct(self) -> list[Any]:
        return list(dict.fromkeys(self.cells))

    @_remembered
    def filled(self) -> NDArray[np.bool_]:
        return ~np.fromiter(map(is_missing, self.cells), bool, len(self.cells))

    @_remembered
    def groups(self) -> NDArray[np.int64]:
        """Give each row a number, equal where the cells are. A missing cell is like no other."""
        first: dict[Any, int] = {}
        cells = enumerate(self.cells)
        return np.array([i if is_missing(x) else first.setdefault(x, i) for i, x in cells], dtype=int)

    @_remembered
    def repeats(self) -> bool:
        """Tell whether a value stands in more than one row."""
        values = list(filterfalse(is_missing, self.cells))
        return len(set(values)) < len(values)


def _all_flags(cells: Sequence[Any]) -> bool:
    return all(is_missing(cell) or meaning(cell) in (ONE, ZERO) for cell in set(cells))
