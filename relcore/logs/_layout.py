"""Finding the table in a source: the sheet or separator, the header row, and the column for each role."""

from collections.abc import Mapping
from dataclasses import dataclass

from relcore._checks import choice, refuse
from relcore._errors import InputError
from relcore.logs._grid import SET_ENCODING, Grid, Row, text_of
from relcore.logs._headers import LIKELY, NAMED, POSSIBLE, Header, fold, parse_header

_WIDEST = 1000
"""Columns in which headers are looked for."""


@dataclass(frozen=True)
class Layout:
    grid: Grid
    row: int
    headers: list[Header]
    found: dict[str, list[int]]
    """For each role, the columns that fit it best."""
    possible: dict[str, list[int]]
    """For each role that no column surely has, those that may have it."""

    def listed(self, columns: list[int] | None = None) -> str:
        texts = [self.headers[i].text for i in columns or range(len(self.headers)) if self.headers[i].text]
        return ", ".join([*(repr(text[:40]) for text in texts[:20]), *["…"] * (len(texts) > 20)])


def chosen_headers(columns: Mapping[str, str] | None, roles: list[str]) -> dict[str, str | None]:
    """The setting `columns`, checked. None says that the log has no such column."""
    if columns is not None and not isinstance(columns, Mapping):
        refuse("columns", columns, "a mapping of role to header, such as {time: Hours run}")
    chosen = {}
    for role, header in (columns or {}).items():
        choice("each key of columns", fold(str(role)), roles)
        chosen[fold(str(role))] = None if fold(str(header)) in ("", "none") else str(header)
    return chosen


def find_layout(
    grids: list[Grid], roles: list[str], needs: list[str], chosen: dict[str, str | None]
) -> Layout:
    """The one table that has a column for every role in `needs` ("a or b" will do with either)."""
    needs = [*needs, *(role for role, header in chosen.items() if header is not None and role not in needs)]

    def lacking(layout: Layout) -> list[str]:
        return [need for need in needs if not layout.found.keys() & need.split(" or ")]

    def best_row(grid: Grid) -> Layout:
        rows = [_layout(grid, i, row, roles, chosen) for i, row in enumerate(grid.top or [()])]
        return next((row for row in rows if not lacking(row)), None) or min(rows, key=merit)

    def merit(layout: Layout) -> tuple[int, int, int]:
        if lacking(layout):
            return len(lacking(layout)), -len(layout.found), -sum(bool(h.text) for h in layout.headers)
        return 0, -len(layout.found), 0

    layouts = sorted(map(best_row, grids), key=merit)
    best = layouts[0]
    if lacking(best):
        raise _not_found(best, lacking(best)[0], chosen)
    if len(sheets := [x.grid.sheet for x in layouts if x.grid.sheet is not None and not lacking(x)]) > 1:
        raise InputError(
            f"{best.grid.name.rpartition(', sheet ')[0]}: the sheets {', '.join(map(repr, sheets))} each hold "
            f"a log. Name one with sheet, as in sheet: {sheets[0]}"
        )
    _check_one_each(best)
    return best


def _layout(grid: Grid, index: int, row: Row, roles: list[str], chosen: dict[str, str | None]) -> Layout:
    headers = [parse_header(text_of(cell)) for cell in row[:_WIDEST]]
    found = {role: _called(headers, header) for role, header in chosen.items() if header is not None}
    free = [i for i in range(len(headers)) if not any(i in columns for columns in found.values())]
    possible = {}
    for role in (role for role in roles if role not in chosen):
        fits = {i: headers[i].fit(role) for i in free}
        named, likely, maybe = ([i for i in free if fits[i] == level] for level in (NAMED, LIKELY, POSSIBLE))
        found[role] = named or likely
        possible[role] = [] if found[role] else maybe
    return Layout(
        grid, index, headers, {role: columns for role, columns in found.items() if columns}, possible
    )


def _called(headers: list[Header], wanted: str) -> list[int]:
    """The columns with this header: exactly, or else in any letter case, or else with a unit added."""
    return (
        [i for i, header in enumerate(headers) if header.text == wanted]
        or [i for i, header in enumerate(headers) if fold(header.text) == fold(wanted)]
        or [
            i
            for i, h in enumerate(headers)
            if fold(h.text).replace("[", "(").split("(")[0].strip() == fold(wanted)
        ]
    )


def _not_found(layout: Layout, need: str, chosen: dict[str, str | None]) -> InputError:
    grid, role = layout.grid, need.split(" or ")[0]
    if not layout.listed():
        return InputError(f"{grid.name}: is empty, or has no header near its top")
    if chosen.get(role):
        problem = f"has no column {chosen[role]!r}, which columns names for {role}"
        remedy = "Correct columns"
    else:
        problem = f"has no column for {need}"
        remedy = f"Give one that header, or name it with columns, as in columns: {{{role}: My header}}"
    if role == "status" and role not in chosen:
        remedy += ". If every row is a failure, set columns: {status: none}"
    if grid.decoded and grid.decoded.guessed and not layout.listed().isascii():
        remedy += f". If the headers look wrong, the encoding is not {grid.decoded.encoding}. {SET_ENCODING}"
    row = f"Row {layout.row + grid.first_row} has" if layout.row + grid.first_row else "Its headers are"
    return InputError(f"{grid.name}: {problem}. {row} {layout.listed()}. {remedy}")


def _check_one_each(layout: Layout) -> None:
    roles: dict[int, str] = {}
    for role, columns in layout.found.items():
        header = layout.headers[columns[0]].text
        if len(columns) > 1:
            alike = len({layout.headers[i].text for i in columns}) == 1
            remedy = (
                "Rename all but one"
                if alike
                else f"Name one with columns, as in columns: {{{role}: {header}}}"
            )
            raise InputError(
                f"{layout.grid.name}: the columns {layout.listed(columns)} could each be the {role}. {remedy}"
            )
        if (other := roles.setdefault(columns[0], role)) != role:
            raise InputError(
                f"{layout.grid.name}: the column {header!r} cannot be both the {other} and the {role}. "
                "Give each its own with columns"
            )
