"""Tables are written as HTML and CSV, alone or beside the printed values."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from relcore.common.words import show
from relcore.pages.comparison import MARKS, NOT_AVAILABLE, UNREADABLE, Comparison, decimals_of
from relcore.pages.csvtext import NUMERAL, to_csv

LONG_TEXT = 45
"""A cell of more characters counts as long, and the page's style gives it more width."""
Compared = Mapping[tuple[str, str], Comparison]
"""This holds a table's comparisons with print, by row and column."""


def label(key: Any) -> str:
    """Name a row or column for comparison.csv, by joining its levels with a comma."""
    return ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)


@dataclass(frozen=True)
class Table:
    """A table is a frame with its caption. A default index is left out; NaN and None show as a dash.

    `formats` holds a format spec, such as ``".3f"`` or ``".1%"``, for all numbers or by column.
    `shown` limits the page, but not the CSV, to the rows at those positions; `gaps` marks where rows are left out.
    """

    frame: pd.DataFrame
    caption: str
    formats: str | Mapping[str, str] | None = None
    shown: tuple[int, ...] | None = None
    gaps: bool = False

    @property
    def index_names(self) -> list[str]:
        index = self.frame.index
        if isinstance(index, pd.RangeIndex) and index.name is None:
            return []
        return [str(name or "") for name in index.names]

    def rows(self) -> Iterator[tuple[tuple[Any, ...], dict[str, Any]]]:
        """Yield each row's index levels, and its plain Python values by column label."""
        columns = [label(column) for column in self.frame.columns]
        for key, *values in self.frame.itertuples(name=None):
            values = [value.item() if hasattr(value, "item") else value for value in values]
            yield key if isinstance(key, tuple) else (key,), dict(zip(columns, values, strict=True))

    def csv(self) -> bytes:
        levels = len(self.index_names)
        header = [*self.index_names, *map(label, self.frame.columns)]
        return to_csv([header, *([*key[:levels], *values.values()] for key, values in self.rows())])

    def text(self, column: str, value: Any, item: Comparison | None = None) -> str:
        """With no format of its own, a compared number gets one digit more than was printed."""
        spec = self.formats.get(column) if isinstance(self.formats, Mapping) else self.formats
        if not spec and item and NUMERAL.fullmatch(item.printed):
            spec = f".{max(decimals_of(item.printed) + 1, 0)}f"
        if spec and isinstance(value, float) and math.isfinite(value):
            return format(value, spec)
        return show(value)

    def html(self, compared: Compared | None = None) -> str:
        """Render the table, with the printed value under each cell in `compared`."""
        compared = compared or {}
        notes = _notes(compared)
        levels = len(self.index_names)
        head = [(name, True) for name in self.index_names]
        head += [
            (label(name), all(isinstance(x, str) for x in values)) for name, values in self.frame.items()
        ]
        body = []
        for position, (key, values) in enumerate(self.rows()):
            if self.shown is not None and position not in self.shown:
                if self.gaps and position - 1 in self.shown:
                    body.append([_cell("⋮", is_text, None) for _, is_text in head])
                continue
            cells = [
                f'<th scope="row">{escape(f"{level:.10g}" if isinstance(level, float) else str(level))}</th>'
                for level in key[:levels]
            ]
            for column, value in values.items():
                item = compared.get((label(key), column))
                below = f"<br><small>{_printed(item, notes)}</small>" if item else ""
                cells.append(
                    _cell(escape(self.text(column, value, item)) + below, isinstance(value, str), item)
                )
            body.append(cells)
        return _grid(head, body, notes)

    def listing(self, compared: Compared) -> str:
        """Render a table of one column, with the printed values in a column of their own."""
        notes, body = _notes(compared), []
        for key, values in self.rows():
            ((column, value),) = values.items()
            item = compared.get((label(key), column))
            text = self.text(column, value, item)
            if item and isinstance(value, bool):
                text = "holds" if value else "does not hold"
            cells = _cell(_printed(item, notes) if item else "—", True, item), _cell(escape(text), True, item)
            body.append([f'<th scope="row">{escape(label(key))}</th>', *cells])
        return _grid([(self.index_names[0], True), ("In the paper", True), ("Computed", True)], body, notes)


def _notes(compared: Compared) -> list[str]:
    return list(dict.fromkeys(item.note for item in compared.values() if item.note))


def _printed(item: Comparison, notes: list[str]) -> str:
    is_missing = item.verdict in (UNREADABLE, NOT_AVAILABLE)
    text = item.verdict if is_missing else f"{MARKS[item.verdict]}&nbsp;{escape(item.printed)}"
    return text + (f"<sup>[{notes.index(item.note) + 1}]</sup>" if item.note else "")


def _cell(html: str, is_text: bool, item: Comparison | None) -> str:
    classes = []
    if is_text:
        classes.append("text long" if len(html.partition("<")[0]) > LONG_TEXT else "text")
    if item:
        classes.append(item.verdict.replace(" ", "-"))
    return f'<td class="{" ".join(classes)}">{html}</td>' if classes else f"<td>{html}</td>"


def _grid(head: list[tuple[str, bool]], body: list[list[str]], notes: list[str]) -> str:
    """`head` pairs each heading with whether its column is text."""
    headings = "".join(
        f'<th scope="col" class="{"text" if is_text else "number"}">{escape(name)}</th>'
        for name, is_text in head
    )
    rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in body)
    footnotes = "".join(f"<li>{escape(note)}</li>" for note in notes)
    table = f"<table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table>"
    return f'<div class="scroll" tabindex="0">{table}</div>' + (
        f'<ol class="notes">{footnotes}</ol>' if notes else ""
    )
