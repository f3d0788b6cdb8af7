"""A record keeps the other columns of its rows, such as serial numbers, failure modes, stresses and groups."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from relcore.common.errors import InputError
from relcore.logs._cells.headers import called, parse_header
from relcore.logs._cells.numerals import CellError, is_missing, read_numbers
from relcore.logs._grid import quoted, text_of

TOPICS = "serial", "station", "date", "mode", "remark", "stress", "group"
_CODE = re.compile(r"0\d+|\d{16,}")
"""These are digits that a float would not keep."""


@dataclass(frozen=True, eq=False, repr=False)
class Columns(Mapping[str, NDArray[Any]]):
    """This maps each header to an array, which is made on demand, since a row may stand for a million units."""

    cells: Mapping[str, Sequence[Any]]
    rows: NDArray[np.int64]
    """This is the row of each of the record's entries."""
    topics: Mapping[str, str | None]
    decimal: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any], size: int) -> "Columns":
        """Check what a record's constructor was given for its `size` entries."""
        if isinstance(given, Columns) and given.rows.size == size:
            return given
        cells = {
            str(header): np.atleast_1d(np.asarray(x, dtype=object)).tolist() for header, x in given.items()
        }
        for header in (header for header, values in cells.items() if len(values) != size):
            raise InputError(f"the column {header!r} has {len(cells[header])} values for {size} entries")
        return cls(cells, np.arange(size), {header: parse_header(header).topic for header in cells})

    def take(self, index: Any) -> Self:
        return replace(self, rows=self.rows[index])

    def __getitem__(self, header: str) -> NDArray[Any]:
        cells = self.cells[header]
        distinct = list(dict.fromkeys(cells))
        filled = list(filterfalse(is_missing, distinct))
        if filled and not any(isinstance(cell, str) and _CODE.fullmatch(cell) for cell in filled):
            with suppress(CellError):
                numbers = dict(zip(filled, read_numbers(filled, self.decimal).values, strict=True))
                return np.array([numbers.get(cell, np.nan) for cell in cells])[self.rows]
        texts = {cell: text_of(cell) for cell in distinct}
        if self.topics[header] == "date":
            texts = {cell: text.removesuffix(" 00:00:00") for cell, text in texts.items()}
        return np.array([texts[cell] for cell in cells], dtype=object)[self.rows]

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return f"Columns({quoted(self)})"

    def header(self, name: str) -> str:
        """Find the header that `name` means, by the rule that holds for the readers' settings."""
        if len(found := called(list(map(parse_header, self)), name)) == 1:
            return list(self)[found[0]]
        others = (
            f"Its other columns are {quoted(self)}" if self else "It has none besides those that were read"
        )
        raise InputError(f"the log has no column {quoted([name])}. {others}")
