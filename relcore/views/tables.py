"""Tables as HTML and CSV, alone or beside the printed values."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from relcore._words import show
from relcore.report.comparison import AGREES, DIFFERS, LAST_DIGIT, Comparison, decimals_of
from relcore.report.csvtext import NUMERAL, to_csv

MARKS = {DIFFERS: "≠", LAST_DIGIT: "≈"}


def label(key: Any) -> str:
    """The name of a row or column in comparison.csv: its levels, joined by a comma."""
    return ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)


@dataclass(frozen=True)
class Table:
    """A frame with its caption. A default index is left out; NaN and None show as a dash.

    `formats` holds a format spec, such as ``".3f"`` or ``".1%"``, for all numbers or by column.
    """

    frame: pd.DataFrame
    caption: str
    formats: str | Mapping[str, str] | None = None

    @property
    def index_names(self) -> list[str]:
        index = self.frame.index
        if isinstance(index, pd.RangeIndex) and index.name is None:
            return []
        return [str(name or "") for name in index.names]

    def rows(self) -> Iterator[tuple[tuple[Any, ...], dict[str, Any]]]:
        """Each row's index levels, and its plain Python values by column label."""
        columns = [label(column) for column in self.frame.columns]
        for key, *values in self.frame.itertuples(name=None):
            values = [value.item() if hasattr(value, "item") else value for value in values]
            yield key if isinstance(key, tuple) else (key,), dict(zip(columns, values, strict=True))

    def csv(self) -> bytes:
        levels = len(self.index_names)
        header = [*self.index_names, *map(label, self.frame.columns)]
        return to_csv([header, *([*key[:levels], *values.values()] for key, values in self.rows())])

    def text(self, column: str, value: Any) -> str:
        spec = self.formats.get(column) if isinstance(self.formats, Mapping) else self.formats
        if spec and isinstance(value, float) and math.isfinite(value):
            return format(value, spec)
        return show(value)

    def html(self, compared: Mapping[tuple[str, str], Comparison] | None = None) -> str:
        compared = compared or {}
        notes = list(dict.fromkeys(item.note for item in compared.values() if item.note))
        levels = len(self.index_names)
        head = "".join(f'<th scope="col" class="text">{escape(name)}</th>' for name in self.index_names)
        for column, values in self.frame.items():
            kind = ' class="text"' if all(isinstance(value, str) for value in values) else ""
            head += f'<th scope="col"{kind}>{escape(label(column))}</th>'
        body = []
        for key, values in self.rows():
            cells = [f'<th scope="row">{escape(str(level))}</th>' for level in key[:levels]]
            cells += [
                self._cell(column, value, compared.get((label(key), column)), notes)
                for column, value in values.items()
            ]
            body.append(f"<tr>{''.join(cells)}</tr>")
        footnotes = "".join(f"<li>{escape(note)}</li>" for note in notes)
        return (
            f'<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead>'
            f"<tbody>{''.join(body)}</tbody></table></div>"
        ) + (f'<ol class="notes">{footnotes}</ol>' if notes else "")

    def _cell(self, column: str, value: Any, item: Comparison | None, notes: list[str]) -> str:
        text = self.text(column, value)
        classes = ["text"] if isinstance(value, str) else []
        below = ""
        if item:
            numeral = NUMERAL.fullmatch(item.printed)
            if numeral and isinstance(value, float) and math.isfinite(value) and not self.formats:
                text = f"{value:.{max(decimals_of(item.printed) + 1, 0)}f}"
            reference = f"<sup>[{notes.index(item.note) + 1}]</sup>" if item.note else ""
            classes.append(item.verdict.replace(" ", "-"))
            if item.verdict in MARKS:
                below = f"<br><small>{MARKS[item.verdict]} {escape(item.printed)}{reference}</small>"
            else:
                printed = f"✓ {escape(item.printed)}" if item.verdict == AGREES else item.verdict
                below = f"<br><small>{printed}{reference}</small>"
        attribute = f' class="{" ".join(classes)}"' if classes else ""
        return f"<td{attribute}>{escape(text)}{below}</td>"
