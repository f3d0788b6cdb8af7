"""Finding the table in a source: the sheet or separator, and the header row."""

from collections.abc import Iterable
from dataclasses import dataclass

from relcore.common.errors import InputError
from relcore.logs._cells.headers import SIDES, Header, fold, parse_header
from relcore.logs._cells.numerals import is_number
from relcore.logs._cells.vocabulary import POSSIBLE
from relcore.logs._grid import SET_ENCODING, Grid, Row, quoted, text_of, typed
from relcore.logs._options import Settings

_WIDEST = 1000
"""Columns in which headers are looked for."""
_MOST_CELLS = 10_000
"""Filled cells, from the top, among which the header is looked for."""
_WORDIEST = 10
"""No header that gives a role has more words."""


def headers_of(row: Row) -> list[Header]:
    return [parse_header(text_of(cell)[:1000]) for cell in row[:_WIDEST]]


def called(headers: list[Header], wanted: str) -> list[int]:
    """The columns with this header: exactly, or else in any letter case, or else with a unit added."""
    folded = {i: fold(header.text) for i, header in enumerate(headers)}
    return (
        [i for i, header in enumerate(headers) if header.text == wanted]
        or [i for i, text in folded.items() if text == fold(wanted)]
        or [i for i, text in folded.items() if text.replace("[", "(").split("(")[0].strip() == fold(wanted)]
    )


def titles(headers: Iterable[Header]) -> str:
    return quoted(header.text for header in headers if header.text)


@dataclass(frozen=True)
class Layout:
    """A row that may be the header. A *need* is a role that it must offer, or a choice of them: "a or b"."""

    grid: Grid
    row: int
    headers: list[Header]
    offered: set[str]
    """The roles that its headers offer. The values have the last word."""

    def lacking(self, needs: list[str]) -> list[str]:
        return [need for need in needs if not self.offered.intersection(need.split(" or "))]

    def not_found(self, need: str, settings: Settings) -> InputError:
        grid, role = self.grid, need.split(" or ")[0]
        listed = titles(self.headers)
        if not listed:
            return InputError(f"{grid.name}: is empty, or has no header near its top")
        if settings.chosen.get(role):
            problem = f"has no column {settings.chosen[role]!r}, which columns names for {role}"
            remedy = "Correct columns"
        else:
            problem = f"has no column for {need}"
            remedy = f"Give one that header, or name it with columns, as in columns: {{{role}: My header}}"
        if role == "time" and role not in settings.chosen:
            remedy += (
                ". Where a start stands beside it, as a date or an age, name that too: {entry: My header}"
            )
        if grid.decoded and grid.decoded.guessed and not listed.isascii():
            remedy += (
                f". If the headers look wrong, the encoding is not {grid.decoded.encoding}. {SET_ENCODING}"
            )
        place = self.row + grid.first_row
        row = f"Row {place} has" if place else "Its headers are"
        return InputError(f"{grid.name}: {problem}. {row} {listed}. {remedy}")


def _layout(grid: Grid, index: int, roles: list[str], settings: Settings) -> Layout:
    headers, chosen = headers_of(grid.top[index] if grid.top else ()), settings.chosen
    offered = {role for role, header in chosen.items() if header is not None and called(headers, header)}
    worded = [h for h in headers if h.text and h.name.count(" ") < _WORDIEST and not is_number(h.text)]
    found = {role for role in roles if any(header.fit(role) > POSSIBLE for header in worded)}
    if "time" in roles:
        found.discard("failures")
        bounded = (found | offered) & {"entry", "last_good"} and any(h.fit("end") for h in worded)
        listed = set(SIDES) <= {header.side for header in worded} | offered
        found |= {"time"} if bounded or listed or "duration" in offered else set()
        found |= {"status"} if listed else set()
    return Layout(grid, index, headers, offered | (found - chosen.keys()))


def find_layout(grids: list[Grid], roles: list[str], needs: list[str], settings: Settings) -> Layout:
    """The one table whose header meets all `needs`.

    Failing that, one that lacks only the status, which may yet be known by its values.
    """
    needs = [*needs, *(role for role, header in settings.chosen.items() if header and role not in needs)]
    vital = [need for need in needs if not need.startswith("status") or settings.chosen.get("status")]

    def merit(layout: Layout) -> tuple[int, ...]:
        """The less the better: what it lacks, then whether it looks like data, then how little it offers."""
        if not layout.lacking(needs):
            return 0, 0, 0, -len(layout.offered)
        texts = [header.text for header in layout.headers if header.text]
        lacking = len(layout.lacking(vital)), len(layout.lacking(needs))
        return *lacking, any(map(is_number, texts)), -len(layout.offered), -len(texts)

    def best_row(grid: Grid) -> Layout:
        rows, cells = [], 0
        for i in range(len(grid.top) or 1):
            rows.append(_layout(grid, i, roles, settings))
            cells += sum(bool(header.text) for header in rows[-1].headers)
            if not rows[-1].lacking(needs) or cells > _MOST_CELLS:
                break
        return min(rows, key=merit)

    layouts = sorted(map(best_row, grids), key=merit)
    best = layouts[0]
    if best.lacking(vital):
        raise best.not_found(best.lacking(vital)[0], settings)
    sheets = [x.grid.sheet for x in layouts if x.grid.sheet is not None and merit(x)[:2] == merit(best)[:2]]
    if len(sheets) > 1:
        raise InputError(
            f"{best.grid.name.rpartition(', sheet ')[0]}: the sheets {', '.join(map(repr, sheets))} each hold "
            f"a log. Name one with sheet, as in sheet: {typed(sheets[0])}"
        )
    return best
