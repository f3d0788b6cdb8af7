"""Every record has the echo and the checks of its reading, and a timed one keeps its rows' other columns."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, fields
from typing import Any, Self, cast

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import choice, settle
from relcore.common.errors import InputError
from relcore.common.words import Summary, show
from relcore.evidence import Check
from relcore.evidence.checks import gathered, ok
from relcore.logs._columns import TOPICS, Columns
from relcore.logs._grid import quoted

NO_BEARING = "No unused column of the log seems to bear on the answer."


@dataclass(frozen=True, kw_only=True, eq=False)
class Record(Summary):
    unit: str | None = None
    """This is the time unit found in the header, such as "h"."""
    checks: tuple[Check, ...] = field(default=(), repr=False)
    """This is what a reader found of the columns that it did not use. Every decision on this record repeats them."""
    _no_clock: str | None = field(default=None, repr=False)
    """This is the time's header, if it names no unit and yet does not mean hours."""
    _doubts: tuple[tuple[str | None, Check], ...] = field(default=(), repr=False)
    """These are the doubts in `checks` one by one, each with the header of the column that it is about, if any."""
    _unused: tuple[str, ...] = field(default=(), repr=False)
    """These are the headers of the columns that nothing has taken into account."""
    _also_used: tuple[str, ...] = field(default=(), repr=False)
    """These headers are of the columns that a study has taken into account."""
    _how_read: dict[str, str] = field(default_factory=dict, repr=False)
    """This is how a reader understood its source, for the summary."""

    def _store(self, *order: str, **given: NDArray[Any] | None) -> Any:
        """Keep the columns read-only, sorted by the keys in `order`, and give that order. Failures lead a tie."""
        columns = {name: column for name, column in given.items() if column is not None}
        if len({x.shape for x in columns.values()}) > 1 or any(x.ndim != 1 for x in columns.values()):
            shapes = ", ".join(f"{name} has shape {column.shape}" for name, column in columns.items())
            raise InputError(f"{' and '.join(columns)} must be lists of one length; {shapes}")
        keys = [~columns[key] if key == "failed" else columns[key] for key in order[::-1] if key in columns]
        index = np.lexsort(keys) if keys else slice(None)
        for name, column in columns.items():
            column = column[index]
            column.flags.writeable = False
            settle(self, **{name: column})
        return index

    def __eq__(self, other: object) -> bool:
        """Records are equal if they hold the same entries, whatever the source and its header."""
        entries = [x.name for x in fields(self) if x.compare and x.name not in Record.__annotations__]
        return type(other) is type(self) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in entries
        )

    def _timed(self, time: float) -> str:
        times = " × " if (self.unit or "")[:1].isdigit() else " "
        return f"{show(time, 7)}{times}{self.unit or ''}".strip()

    def _echo(self, heading: str, rows: dict[str, object]) -> tuple[str, dict[str, object]]:
        columns = {"Also used": self._also_used, "Columns not used": self._unused}
        return heading, rows | self._how_read | {label: quoted(x) for label, x in columns.items() if x}


@dataclass(frozen=True, kw_only=True, eq=False)
class TimedRecord(Record):
    columns: Mapping[str, NDArray[Any]] = field(default_factory=dict, repr=False, compare=False)
    """These are the rows' other columns by header, in the order of the entries: floats (NaN if empty), or else text."""

    def _keep_columns(self, order: NDArray[np.int64]) -> None:
        settle(self, columns=Columns.of(self.columns, order.size).take(order))

    @property
    def _columns(self) -> Columns:
        return cast(Columns, self.columns)

    def column(self, name: str) -> NDArray[Any]:
        """Return one of `columns`. The letter case of `name`, and a unit in brackets, do not matter."""
        return self.columns[self._columns.header(name)]

    def about(self, *topics: str) -> dict[str, NDArray[Any]]:
        """Return those of `columns` that hold a "serial", "station", "date", "mode", "remark", "stress" or "group"."""
        for topic in topics:
            choice("topic", topic, TOPICS)
        return {header: self.columns[header] for header, x in self._columns.topics.items() if x in topics}

    def using(self, *names: str) -> Self:
        """Return the same record with no doubt about these columns, for a study that itself takes them into account."""
        headers = set(map(self._columns.header, names))
        doubts = tuple((header, check) for header, check in self._doubts if header not in headers)
        unused = tuple(header for header in self._unused if header not in headers)
        taken = tuple(header for header in self._unused if header in headers)
        twin = copy(self)
        settle(twin, _unused=unused, _also_used=self._also_used + taken)
        if len(doubts) < len(self._doubts):
            others = [check for check in self.checks if check.name != "columns"]
            checks = gathered([ok("columns", NO_BEARING), *(check for _, check in doubts), *others])
            settle(twin, _doubts=doubts, checks=checks)
        return twin
