"""The rows under a header, read column by column. Every refusal names the file, the row and the column."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats
from relcore._errors import InputError
from relcore.logs._grid import SET_ENCODING, Row, text_of
from relcore.logs._headers import LABELS, fold
from relcore.logs._layout import Layout
from relcore.logs._numerals import CellError, is_number, read_numbers, unusable
from relcore.logs._status import CENSORED, FAILED, meaning, read_status
from relcore.logs._units import known_unit

_AMOUNTS = "time", "count", "trials", "successes", "failures"
_SUMMARY = re.compile(
    r"((.* )?(sub-?)?totals?( .*)?|sum|summe|gesamt|итого|合计|mean|average|avg|median|mtbf|mttf|overall|all):?",
    re.IGNORECASE,
)
_LARGEST = 1e15


class Table:
    def __init__(self, layout: Layout, decimal: str | None) -> None:
        self.layout, self.grid, self.decimal = layout, layout.grid, decimal
        self.columns = {role: columns[0] for role, columns in layout.found.items()}
        self.unit = layout.headers[self.columns["time"]].unit if "time" in self else None
        self.notes: dict[str, str] = {}
        rows, width = self.grid.rows(), len(layout.headers)
        kept = [i for i in range(layout.row + 1, len(rows)) if rows[i].count("") < len(rows[i])]
        self.places = [i + self.grid.first_row for i in kept]
        self.rows = [row if len(row := rows[i]) >= width else row + ("",) * (width - len(row)) for i in kept]
        self._take_units_row()
        self._check_above(rows[: layout.row])
        self._check_widths(len(rows[layout.row]))
        self._leave_out_totals()

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, column: int) -> list[Any]:
        return [row[column] for row in self.rows]

    def error(self, index: int, role: str | None, problem: str) -> InputError:
        column = f", column {self.layout.headers[self.columns[role]].text!r}" if role else ""
        return InputError(f"{self.grid.name}, row {self.places[index]}{column}: {problem}")

    def require(self, good: NDArray[np.bool_], role: str, problem: str) -> None:
        """Refuse the first cell of the column that is not `good`."""
        for i in np.flatnonzero(~good)[:1].tolist():
            raise self.error(i, role, f"{text_of(self.rows[i][self.columns[role]])[:60]!r} {problem}")

    @contextmanager
    def _reading(self, role: str, advice: str = "") -> Iterator[list[Any]]:
        try:
            yield self.cells(self.columns[role])
        except CellError as error:
            filled = [cell for cell in self.rows[error.index] if cell != ""]
            if len(filled) == 1 and len(self.columns) > 1:
                advice = f". The row holds only {text_of(filled[0])[:40]!r}: delete it if it is a note"
            raise self.error(error.index, role, error.problem + advice) from None

    def numbers(self, role: str) -> Floats:
        """A column of times, or else of whole numbers."""
        timed = role == "time"
        with self._reading(role) as cells:
            found = read_numbers(
                cells,
                self.decimal,
                point_is_decimal=self.grid.point_is_decimal,
                timed=timed,
                unit=self.unit if timed else None,
            )
        values = np.array(found.values, dtype=float)
        self.require(~(values < 0), role, "is negative")
        self.require(values <= _LARGEST, role, f"is beyond the limit of {_LARGEST:g}")
        if timed:
            self.unit = found.unit
        else:
            self.require(values % 1 == 0, role, "is not a whole number")
        if found.mark == "comma":
            self.notes["Decimal mark"] = "comma"
        return values

    def labels(self, role: str) -> NDArray[Any]:
        """A column of names, which stay text."""
        with self._reading(role) as cells:
            texts = [cell if type(cell) is str else text_of(cell) for cell in cells]
            names: dict[str, str] = {}
            spellings: dict[str, str] = {}
            for i, text in enumerate(texts):
                if text not in names:
                    if problem := unusable(text_of(text) and cells[i]):
                        raise CellError(i, f"{problem}; every row needs its {role}")
                    names[text] = name = text_of(text)
                    if (other := spellings.setdefault(fold(name), name)) != name:
                        raise CellError(i, f"{name!r} is {other!r} above. Spell each {role} one way")
        if self.grid.decoded:
            self.grid.decoded.vouch(names, self.grid.name, SET_ENCODING)
        return np.array([names[text] for text in texts], dtype=object)

    def failed(self, one_means: str | None, advice: str = "") -> NDArray[np.bool_]:
        if "status" not in self:
            return np.ones(len(self), dtype=bool)
        with self._reading("status", advice) as cells:
            failed, echo = read_status(cells, self.layout.headers[self.columns["status"]], one_means)
        self.notes["Status"] = echo or "no rows"
        return np.array(failed, dtype=bool)

    def unused(self) -> list[int]:
        return [
            i
            for i, header in enumerate(self.layout.headers)
            if header.text and i not in self.columns.values()
        ]

    def reading(self) -> dict[str, str]:
        """How the source was understood, for the record's summary."""
        grid, headers = self.grid, self.layout.headers
        span = f"rows {self.places[0]:,} to {self.places[-1]:,}" if self.rows else "no rows under the header"
        echo = {"Read from": f"{grid.name}, {span}"}
        if grid.decoded and grid.decoded.guessed:
            echo["Encoding"] = f"{grid.decoded.encoding} (a guess; set encoding if a name looks wrong)"
        echo["Columns"] = "; ".join(f"{role}: {headers[i].text!r}" for role, i in self.columns.items())
        if self.unused():
            echo["Columns not used"] = self.layout.listed(self.unused())
        return echo | self.notes

    def _drop(self, index: int) -> None:
        del self.rows[index], self.places[index]

    def _take_units_row(self) -> None:
        """A row under the header that holds only units, dashes and words in brackets."""
        cells = {role: text_of(self.rows[0][i]) for role, i in self.columns.items()} if self.rows else {}
        unit = known_unit(cells.get("time", "").strip("()[]"))
        if unit and self.unit in (None, unit):
            del cells["time"]
        elif "time" in self or not any(cells.values()):
            return
        if all(re.fullmatch(r"[-–—]*|[(\[]\D*", cell) for cell in cells.values()):
            self.unit = unit
            self._drop(0)

    def _check_above(self, above: list[Row]) -> None:
        """Sorting a sheet with its header puts data above it, where it would pass for a title."""
        row = above[-1] if above else ()
        if len(row) <= max(self.columns.values()) or text_of(row[0]).endswith(":"):
            return
        cells = {role: row[i] for role, i in self.columns.items()}
        numeric = [is_number(cells[role]) for role in _AMOUNTS if role in self]
        named = [
            cells[role] in self.cells(self.columns[role]) or (cells[role] != "" and not self.rows)
            for role in ("process", "station")
            if role in self
        ]
        if all(numeric) and (len(numeric) > 1 or any(named) or meaning(cells.get("status", ""))):
            place = self.layout.row - 1 + self.grid.first_row
            raise InputError(
                f"{self.grid.name}, row {place}: looks like data, but is above the header. "
                "Move the header to the top, or leave an empty row between it and a title"
            )

    def _check_widths(self, width: int) -> None:
        """A row longer than the header has a separator inside a value, most often a decimal comma."""
        if self.grid.separator is None:
            return
        uneven = len(set(map(len, self.rows))) > 1
        last = max(i for i, header in enumerate(self.layout.headers) if header.text)
        time = self.columns.get("time", -1) if self.grid.separator == "," else -1
        for i, row in enumerate(self.rows):
            # The decimals may have moved into a column with no header, or pushed an empty cell out.
            moved = time >= 0 and len(row) > time + 1 and (time == last or (uneven and len(row) > width))
            if any(row[width:]) or (moved and row[time].isdigit() and row[time + 1].isdigit()):
                raise self.error(
                    i,
                    None,
                    f"has more cells than the header. Put quotes around a value that holds {self.grid.separator!r}",
                )

    def _leave_out_totals(self) -> None:
        """Leave out a last row that says that it is a total, and is one. Refuse any other summary."""
        labels = [self.columns[role] for role in LABELS if role in self]
        status = self.columns.get("status")
        for i, row in enumerate(self.rows):
            lead = row[0] or next((cell for cell in row if cell != ""), "")
            for place, cell in enumerate([lead, *(row[column] for column in labels)]):
                if type(cell) is not str or not _SUMMARY.fullmatch(cell[:100]):
                    continue
                if place == 0 and status is not None and meaning(row[status]) in (FAILED, CENSORED):
                    continue
                if i < len(self) - 1 or not self._sums_up():
                    problem = (
                        f"{cell[:60]!r} looks like a summary of other rows. Delete the row, or rename it"
                    )
                    raise self.error(i, None, problem)
                self.notes["Totals"] = f"row {self.places[i]:,}, left out"
                return self._drop(i)

    def _sums_up(self) -> bool:
        for role in (role for role in _AMOUNTS if role in self):
            cells = self.cells(self.columns[role])
            for mark in ("point", "comma"):
                try:
                    *rest, last = read_numbers(
                        cells, mark, point_is_decimal=True, timed=True, unit=None
                    ).values
                except CellError:
                    continue
                if rest and math.isclose(sum(rest), last, rel_tol=1e-6):
                    return True
        return False
