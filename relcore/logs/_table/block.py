"""This module finds a table whatever its headers say, as the longest run of rows that hold numbers or dates."""

from collections import Counter
from typing import NamedTuple

from relcore.logs._cells.numerals import is_missing, is_moment, is_number
from relcore.logs._cells.units import known_unit
from relcore.logs._grid import Grid, Row, is_rule, text_of

_WIDEST = 50
"""This many columns are looked at."""


class Block(NamedTuple):
    size: float
    """The size counts its numbers, which count for more under a header. The largest block is the best."""
    row: int
    """This is the header; or, if the columns are not `named`, the row above the first."""
    named: bool
    width: int


def is_value(cell: object) -> bool:
    return is_number(cell) or is_moment(cell)


def _width(row: Row) -> int:
    return len(row) - row.count("")


def find_block(grid: Grid, header: int | None = None) -> Block | None:
    """Find the table in the top of a grid; or the one under the row `header`."""
    top, aligned = grid.words() or grid.top, bool(grid.words())
    filled = [i for i, row in enumerate(top) if _width(row) and not is_rule(row)]
    values = {i: [j for j, cell in enumerate(top[i][:_WIDEST]) if is_value(cell)] for i in filled}
    runs: list[list[int]] = [[]]
    for i in filled:
        if values[i] and (header is None or i > header):
            runs[-1].append(i)
        else:
            runs.append([])
    if not (run := max(runs, key=len)):
        return None
    widths = Counter(_width(top[i]) for i in run)
    width = widths.most_common(1)[0][0] if aligned else max(widths)
    # A note can hold a number too, but not in the place where most rows have their first.
    first = Counter(values[i][0] for i in run).most_common(1)[0][0]
    while aligned and first not in values[run[0]] and not any(map(is_missing, top[run[0]])):
        del run[0]
    above = [i for i in filled if i < run[0]]
    if header is None and len(above) > 1 and _belongs_to_header(top, *above[-2:]):
        above.pop()
    row = header if header is not None else above[-1] if above else -1
    names = _width(top[row]) if row in values and (header is not None or not values[row]) else 0
    named = names == width or (names >= max(width - 1, 2) and not aligned)
    if not named and header is None:
        row = run[0] - 1
    return Block(sum(len(values[i]) for i in run) * (2.5 if named else 1), row, named, width)


def _belongs_to_header(top: list[Row], header: int, row: int) -> bool:
    """Tell whether the row only has units, or ends the names above it before a rule."""
    texts = [text_of(cell) for cell in top[row] if cell != ""]
    if row != header + 1 or _width(top[header]) < len(texts):
        return False
    ruled = is_rule(top[row + 1]) and len(texts) < _width(top[header])
    units = _width(top[header]) > 1 and all(x[:1] in "([-–—" or known_unit(x) for x in texts)
    return ruled or units
