"""The app shows a log's headers and first rows as they stand, beside its readings. This module is not public."""

import os
from typing import Any, NamedTuple

from relcore.common.errors import InputError
from relcore.logs._files.sources import grids
from relcore.logs._grid import text_of
from relcore.logs._options import settings_of
from relcore.logs._table.layout import find_layout

ROWS, COLUMNS = 5, 50
_ROLES = ["time", "status", "count", "station", "process", "stage", "trials", "successes", "failures"]


class Preview(NamedTuple):
    headers: list[str]
    rows: list[list[str]]


def preview(path: os.PathLike[str], options: dict[str, Any]) -> Preview:
    """Take the top of a log, given a reader's `options`. If it has no table, a reader will say why."""
    try:
        found = grids(path, options.get("sheet"), options.get("encoding"))
        settings = settings_of({"header_row": options.get("header_row")}, _ROLES)
        layout = find_layout(found, _ROLES, ["time or trials or successes"], settings)
    except InputError:
        return Preview([], [])
    headers = [header.text for header in layout.headers[:COLUMNS]]
    below = (layout.grid.words() or layout.grid.top)[layout.row + 1 :]
    rows = [[text_of(cell)[:60] for cell in row[:COLUMNS]] for row in below if any(x != "" for x in row)]
    return Preview(headers, rows[:ROWS])
