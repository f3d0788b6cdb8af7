"""This module finds the table in a source: the sheet or separator, and the header row."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from relcore.logs._cells.headers import SIDES, Header, called, parse_header
from relcore.logs._cells.numerals import is_number
from relcore.logs._cells.status import CENSORED, FAILED, meaning
from relcore.logs._cells.vocabulary import EXPOSURE, POSSIBLE
from relcore.logs._grid import SET_ENCODING, Grid, Row, is_rule, quoted, text_of
from relcore.logs._options import Settings
from relcore.logs._questions import Answer, Question, either
from relcore.logs._table.block import Block, find_block, is_value

_WIDEST = 1000
"""Headers are looked for in this many columns."""
_MOST_CELLS = 10_000
"""The header is looked for among this many filled cells, from the top."""
_WORDIEST = 10
"""No header that gives a role has more words."""


def headers_of(row: Row) -> list[Header]:
    return [parse_header(text_of(cell)[:1000]) for cell in row[:_WIDEST]]


def titles(headers: Iterable[Header]) -> str:
    return quoted(header.text for header in headers if header.text)


@dataclass(frozen=True)
class Layout:
    """A layout is a row that may be the header. A *need* is a role that it must offer, or a choice: "a or b"."""

    grid: Grid
    row: int
    headers: list[Header]
    offered: set[str]
    """These are the roles that its headers offer. The values have the last word."""
    named: bool = True
    """If this is false, `row` is only the one above the data, and the columns are Column 1, Column 2 and so on."""

    def lacking(self, needs: list[str]) -> list[str]:
        return [need for need in needs if not self.offered.intersection(need.split(" or "))]

    def not_found(self, need: str, settings: Settings, answers: Iterable[Answer] = ()) -> Question:
        grid, role = self.grid, need.split(" or ")[0]
        listed = titles(self.headers)
        if not listed:
            return Question(f"{grid.name}: is empty, or has no header near its top", lost=True)
        problem = f"has no column for {need} under a header that is known"
        if settings.chosen.get(role):
            problem = f"has no column {settings.chosen[role]!r}, which columns names for {role}"
        place = self.row + grid.first_row
        problem += f". Row {place} has {listed}" if place and self.named else f". Its columns are {listed}"
        if grid.decoded and grid.decoded.guessed and not listed.isascii():
            problem += f". If they look wrong, the encoding is not {grid.decoded.encoding}. {SET_ENCODING}"
        return Question(f"{grid.name}: {problem}", answers, lost=not settings.chosen.get(role))


def _offers(row: Row, roles: list[str]) -> tuple[list[Header], set[str]]:
    """Return a row as headers, and what they speak of: roles, an "end", and lists of "failures" and "suspensions"."""
    headers = headers_of(row)
    worded = [h for h in headers if h.text and h.name.count(" ") < _WORDIEST and not is_number(h.text)]
    found = {role for role in roles if any(header.fit(role) > POSSIBLE for header in worded)}
    if "time" in roles:
        found -= {"failures"}
        found |= {"end" for h in worded if h.fit("end")} | {h.side for h in worded if h.side}
        found |= {"time" for h in worded if h.is_end_time or h.says(EXPOSURE)}
    return headers, found


def _layout(grid: Grid, index: int, row: Row, roles: list[str], settings: Settings) -> Layout:
    if (key := (index, row[:_WIDEST], *roles)) not in grid.memory:
        grid.memory[key] = _offers(row, roles)
    (headers, spoken), chosen = grid.memory[key], settings.chosen
    offered = {role for role, header in chosen.items() if header is not None and called(headers, header)}
    found = set(spoken)
    if "time" in roles:
        bounded = (found | offered) & {"entry", "last_good"} and "end" in found
        listed = set(SIDES) <= found | offered
        found -= {"end", *SIDES}
        found |= {"time"} if bounded or listed or offered & {"duration", "exposure", "outage"} else set()
        found |= {"status"} if listed else set()
    return Layout(grid, index, headers, offered | (found - chosen.keys()))


def find_layout(grids: list[Grid], roles: list[str], needs: list[str], settings: Settings) -> Layout:
    """Find the one table whose header meets all `needs`.

    Failing that, one that lacks only the status, which may yet be known by its values. Failing that too, or if that
    header is only a line of notes, the one that the values show.
    """
    needs = [*needs, *(role for role, header in settings.chosen.items() if header and role not in needs)]
    vital = [need for need in needs if not need.startswith("status") or settings.chosen.get("status")]

    def merit(layout: Layout) -> tuple[int, ...]:
        """Rank a layout, least first: by what it lacks, whether it looks like data, and how little it offers."""
        if not (lacks := layout.lacking(needs)):
            return 0, 0, 0, -len(layout.offered)
        texts = [header.text for header in layout.headers if header.text]
        lacking = sum(need in vital for need in lacks), len(lacks)
        return *lacking, any(map(is_number, texts)), -len(layout.offered), -len(texts)

    def best_row(grid: Grid) -> Layout:
        rows: list[Layout] = []
        cells = 0
        for i in range(len(grid.top) or 1):
            if rows and (not grid.top[i] or _is_result(grid.top, i)):
                continue
            rows.append(_layout(grid, i, grid.top[i] if grid.top else (), roles, settings))
            cells += sum(bool(header.text) for header in rows[-1].headers)
            if not rows[-1].lacking(needs) or cells > _MOST_CELLS:
                break
        return min(rows, key=merit)

    def by_values(grid: Grid) -> tuple[Block, Layout] | None:
        header = None if settings.header_row is None else settings.header_row - grid.first_row
        if ("block", header) not in grid.memory:
            grid.memory["block", header] = find_block(grid, header)
        if not (block := grid.memory["block", header]):
            return None
        names = tuple(f"Column {i + 1}" for i in range(min(block.width, _WIDEST)))
        row = (grid.words() or grid.top)[block.row] if block.named else names
        return block, replace(_layout(grid, block.row, row, roles, settings), named=block.named)

    layouts = sorted(map(best_row, grids), key=merit)
    best, told = layouts[0], settings.header_row is not None
    like_data = any(is_number(x.text) for x in best.headers) and (bool(best.lacking(needs)) or _recurs(best))
    if told or like_data or best.lacking(vital) or not _heads_values(best, best.row + 2):
        found = [x for x in map(by_values, grids) if x and x[1].grid.first_row]
        found.sort(key=lambda x: (len(x[1].lacking(vital)) * told, not _separated(*x), -x[0].size))
        for block, layout in found[:1]:
            if (
                told
                or best.lacking(vital)
                or (like_data and (block.named or _recurs(best)))
                or _is_note(best, layout, block.width)
            ):
                layouts = [layout, *(x for _, x in found[1:])]
    best = layouts[0]
    sheets = [x.grid.sheet for x in layouts if x.grid.sheet is not None and merit(x)[:2] == merit(best)[:2]]
    if len(sheets) > 1:
        name = best.grid.name.rpartition(", sheet ")[0]
        problem = f"{name}: the sheets {', '.join(map(repr, sheets))} each hold a log. Name one with sheet"
        raise Question(problem, either("sheet", *sheets))
    return best


def _is_result(rows: Sequence[Row], i: int) -> bool:
    """Tell whether a row's Pass or Fail is one of a column of such words, under a row that is as full."""
    above, row, below = rows[i - 1][:50], rows[i][:50], rows[i + 1][:50] if i + 1 < len(rows) else ()
    if len(above) - above.count("") < len(row) - row.count(""):
        return False
    return any(
        meaning(cell) in (FAILED, CENSORED) and meaning(other) in (FAILED, CENSORED)
        for neighbour in (above, below)
        for cell, other in zip(row, neighbour, strict=False)
    )


def _separated(block: Block, layout: Layout) -> bool:
    """Tell whether commas or the like make a table. Splitting it at the spaces in its dates would only seem to."""
    return block.named and block.width > 1 and not layout.grid.words() and block.size > 5


def _recurs(layout: Layout) -> bool:
    """Tell whether one of the row's words stands again in its own column, as a status does and a header does not."""
    rows = (layout.grid.words() or layout.grid.top)[layout.row + 1 :]
    words = [(i, x.text) for i, x in enumerate(layout.headers[:50]) if x.text and not is_number(x.text)]
    return any(row[i : i + 1] == (word,) for i, word in words for row in rows)


def _heads_values(layout: Layout, stop: int | None = None) -> bool:
    """Tell whether rows of data follow.

    Notes split at their spaces may hold a number too, but not twice in one place.
    """
    words, width = layout.grid.words(), sum(bool(header.text) for header in layout.headers)
    below = [
        row for row in (words or layout.grid.top)[layout.row + 1 : stop] if any(row) and not is_rule(row)
    ][:3]
    places = Counter(
        i
        for row in below
        if (abs(len(row) - width) <= 1 if words else len(row) - row.count("") <= width + (width > 1))
        for i, header in enumerate(layout.headers[: len(row)])
        if header.text and is_value(row[i])
    )
    first = below[0] if below else ()
    whole_row = len(first) == width and (
        all(map(is_value, first)) or any(meaning(x) for x in first if not is_value(x))
    )
    return max(places.values(), default=0) >= (2 if words and not whole_row else 1)


def _is_note(layout: Layout, table: Layout, columns: int) -> bool:
    """Tell whether a row with a header's words only stands in the notes above a `table` of so many `columns`."""
    gap, width = table.row - layout.row, sum(bool(header.text) for header in layout.headers)
    aligned = bool(layout.grid.words())
    if gap < 1 or (gap < 3 and width >= columns and layout.grid is table.grid and not aligned):
        return False
    return not _heads_values(layout, table.row)
