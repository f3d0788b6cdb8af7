"""This module reads text whose columns are set apart by spaces. An empty cell leaves no mark, so none is guessed at."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from relcore.common.errors import InputError
from relcore.logs._cells.headers import parse_header
from relcore.logs._grid import HEADER_ROWS, Row, check_size

_LONGEST = 2000
"""A line may have this many characters. No one aligns a wider table, and it bounds the work on a file that is none."""
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^()\[\]]{0,40}[)\]])?)')
_RULE = re.compile(r"[-=_+\s]*")
Split = Callable[[str], Row]


def _at_gaps(line: str) -> Row:
    """Split a line into cells that may hold single spaces."""
    return tuple(cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip()) if cell)


def _at_spaces(line: str) -> Row:
    """Split a line into words; but a quoted phrase is one cell, and so is "Time (h)"."""
    return tuple(phrase or word for phrase, word in _WORD.findall(line))


SPLITS = _at_gaps, _at_spaces


def _unmarked(line: str) -> str:
    """Return a line without a rule under the header, or the mark of a comment before it."""
    return "" if _RULE.fullmatch(line) else re.sub(r"^[#%](?= ?[^\W\d])", " ", line)


def aligned_words(lines: list[str], split: Split) -> list[Row]:
    top = lines[: HEADER_ROWS + 1]
    return [(line.strip(),) if _RULE.fullmatch(line) else split(_unmarked(line[:_LONGEST])) for line in top]


def aligned_top(lines: list[str], split: Split) -> list[Row]:
    """Return the rows that may be the header: those with several cells, unless another split suits them better."""
    top: list[Row] = []
    below = ""
    for line in reversed([_unmarked(line[:_LONGEST]) for line in lines[: HEADER_ROWS + 1]]):
        row, wide = split(line), len(_at_gaps(line))
        separated: object = re.search(r"[;|]|,(?! )", re.sub(r"\([^()]*\)", "", line))
        separated = separated or ("," in line and ", " in below)
        coarser = len(row) > wide > 1 and ("\t" in line.strip() or wide == len(_at_gaps(below)))
        several = len(row) > 1 and len(_at_spaces(below)) != 1
        top.append(row if several and not separated and not coarser else ())
        below = line.strip() or below
    return top[::-1][:HEADER_ROWS]


def aligned_rows(lines: list[str], split: Split, name: str, header: int) -> list[Row]:
    for i in (i for i, line in enumerate(lines[header:], header) if len(line) > _LONGEST):
        raise InputError(f"{name}, row {i + 1}: is longer than {_LONGEST:,} characters. Save the log as CSV")
    check_size(name, len(lines), sum(len(line.split()) for line in lines[header:]))
    body = [_unmarked(lines[header]), *("" if _RULE.fullmatch(x) else x for x in lines[header + 1 :])]
    head = split(body[0])
    ruled = len(body) > 2 and lines[header + 2].strip() and not body[2]
    if ruled and len(split(body[1])) < len(head) and not re.search(r"\d", body[1]):
        body[1] = ""  # The names run on to a second line.
    above = [split(line[:_LONGEST]) for line in lines[:header]]
    for cut in dict.fromkeys([split, *SPLITS]):
        rows = list(map(cut, body[1:]))
        widths = set(map(len, rows)) - {0}
        if widths <= {len(head)}:
            return [*above, head, *rows]
        numbers = [row[0] for row in rows if row]
        if widths == {len(head) + 1} and _row_names(numbers, body[1:]):
            return [*above, ("", *head), *rows]
    if placed := by_position(body, head):
        return [*above, *placed]
    rows, last = list(map(split, body[1:])), len(head) - 1
    if parse_header(head[last]).topic == "remark":  # It takes the rest of the line, or nothing.
        rows = list(map(_at_spaces, body[1:])) if any(0 < len(row) < last for row in rows) else rows
        rows = [(*row[:last], " ".join(row[last:])) if len(row) >= last else row for row in rows]
    for i in (i for i, row in enumerate(rows) if len(row) not in (0, len(head))):
        raise InputError(
            f"{name}, row {header + i + 2}: has {len(rows[i])} values under {len(head)} headers, and the spaces "
            "do not show which is whose. Align the columns, or separate them with commas"
        )
    return [*above, head, *rows]


def _row_names(first: list[str], lines: list[str]) -> bool:
    """Tell whether each row starts with its number, under no header, as R and pandas write a table."""
    counted = any(first == [str(i + start) for i in range(len(first))] for start in (0, 1))
    return (counted and len(first) > 1) or all(re.match(r'"\d+" |$', line) for line in lines)


def by_position(lines: list[str], head: Row) -> list[Row] | None:
    """Cut the lines between each two headers, where all are blank. Return None if there is no such place."""
    if max(map(len, lines)) > _LONGEST:
        return None
    lines = [line.expandtabs() for line in lines]
    used = np.zeros(max(map(len, lines)), dtype=bool)
    for shape in {re.sub(r"\S", "x", line) for line in lines}:
        used[: len(shape)] |= np.frombuffer(shape.encode("ascii", "replace"), np.uint8) == ord("x")
    spans, end = [], 0
    for text in head:
        start = lines[0].find(text, end)
        spans.append((start, end := start + len(text)))
    cuts = [0]
    for (_, left), (right, _) in pairwise(spans):
        free = left + np.flatnonzero(~used[left:right])
        gaps = np.split(free, np.flatnonzero(np.diff(free) > 1) + 1)
        gaps = [gap for gap in gaps if gap.size > 1] or gaps  # A single space may be inside a value.
        # Two gaps would leave the values between them to either header.
        if len(gaps) > 1 or not free.size:
            return None
        cuts.append(int(gaps[0][0]))
    return [tuple(line[a:b].strip() for a, b in pairwise([*cuts, None])) for line in lines]
