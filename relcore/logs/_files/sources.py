"""This module turns files, DataFrames and mappings into grids of cells."""

import csv
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.files.decoding import decode, read_bytes
from relcore.logs._files.aligned import SPLITS, aligned_rows, aligned_top, aligned_words, by_position
from relcore.logs._grid import HEADER_ROWS, MAX_BYTES, SET_ENCODING, Grid, Row, check_size

_SEPARATORS = ",;\t|"
_INVISIBLE = re.compile("[\0\u200b\u200e\u200f]")


def grids(source: Any, sheet: str | None, encoding: str | None) -> list[Grid]:
    """Find every way to read `source`. A file's content decides its format, not its name."""
    if not isinstance(source, str | os.PathLike):
        return [_from_columns(source)]
    path = Path(source)
    raw = read_bytes(path, MAX_BYTES, path.name)
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from relcore.logs._files.workbook import worksheets

        return worksheets(raw, path.name, sheet)
    return _from_text(raw, path.name, encoding)


def _from_text(raw: bytes, name: str, encoding: str | None) -> list[Grid]:
    decoded = decode(raw, name, encoding, SET_ENCODING)
    text = _INVISIBLE.sub("", decoded.text).rstrip()
    if not text:
        raise InputError(f"{name}: is empty")
    height = text.count("\n") + 1
    check_size(name, height, height + max(map(text.count, _SEPARATORS)))
    lines = text.split("\n")
    grid = partial(Grid, name=name, height=height, decoded=decoded._replace(text=""))
    separated = [
        grid(
            top=_top(lines, separator),
            rows=partial(_rows, lines, separator, name),
            columns=partial(_regular, lines, separator),
            separator=separator,
            point_is_decimal=separator == ",",
        )
        for separator in _SEPARATORS
        if separator == "," or any(separator in line for line in lines[:HEADER_ROWS])
    ]
    return separated + [
        grid(
            top=aligned_top(lines, split),
            rows=partial(aligned_rows, lines, split, name),
            words=cache(partial(aligned_words, lines, split)),
            point_is_decimal=True,
        )
        for split in SPLITS
    ]


def _stripped(row: Any) -> Row:
    return tuple([cell.strip() if isinstance(cell, str) else cell for cell in row])


def _reader(lines: list[str], separator: str) -> Any:
    return csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)


def _top(lines: list[str], separator: str) -> list[Row]:
    def rows() -> Iterator[Row]:
        try:
            yield from map(_stripped, _reader(lines, separator))
        except csv.Error:
            return  # With the right separator, `_rows` reports it.

    return list(islice(rows(), HEADER_ROWS))


def _regular(lines: list[str], separator: str, header: int) -> list[list[str]] | None:
    """Return the columns of a text with no quotation mark and no empty row, if all rows are as wide as the header."""
    body, width = lines[header + 1 :], lines[header].count(separator) + 1
    text = separator.join(body)
    if (
        '"' in text
        or '"' in "".join(lines[: header + 1])
        or {x.count(separator) for x in body} != {width - 1}
    ):
        return None
    cells = text.split(separator)
    columns = [list(map(str.strip, cells[i::width])) for i in range(width)]
    return None if "" in columns[0] else columns


def _rows(lines: list[str], separator: str, name: str, header: int) -> list[Row]:
    """Return all rows. Tabs may separate cells, as other separators do, or only align them."""
    rows = _split(lines, separator, name)
    if separator != "\t" or len(set(map(len, rows[header:])) - {0}) < 2:
        return rows
    # Tabs that only align leave rows of unlike lengths, with equally many values. They have no empty cell.
    closed = [tuple(filter(None, row)) for row in rows]
    if len(set(map(len, closed[header:])) - {0}) == 1:
        return closed
    # If some are empty after all, values stand under no header. Then the places on the screen may tell.
    unnamed = [
        i
        for i, cell in enumerate(rows[header][:100])
        if not cell and any(rows[header][:i]) and any(rows[header][i:])
    ][:20]
    strays = any(i < len(row) and row[i] for i in unnamed for row in rows[header:])
    placed = by_position(lines[header:], closed[header]) if strays and len(rows) == len(lines) else None
    return [*rows[:header], *placed] if placed else rows


def _split(lines: list[str], separator: str, name: str) -> list[Row]:
    rows: list[Row] = []
    reader = _reader(lines, separator)
    read = 0
    try:
        for row in reader:
            if reader.line_num > read + 1 and _swallowed(lines[read : reader.line_num], separator, len(row)):
                raise csv.Error
            read = reader.line_num
            rows.append(tuple(map(str.strip, row)))
    except csv.Error:
        raise InputError(
            f'{name}, row {len(rows) + 1}: a cell is too long, or opens a quotation mark (") '
            "that takes in the rows below. Close or remove it"
        ) from None
    return rows


def _swallowed(lines: list[str], separator: str, width: int) -> bool:
    """Tell whether the `lines` of one row are rows themselves, joined by a lone quotation mark such as a ditto."""
    whole = [
        len(cells) >= max(width, 2) and any(re.fullmatch(r'[ "]*\d[\d., ]*"?', cell) for cell in cells)
        for cells in (line.split(separator) for line in lines)
    ]
    return any(whole[1:]) and (whole[0] or sum(whole) > 1 or width == 1)


def _from_columns(source: Any) -> Grid:
    import pandas as pd

    if getattr(getattr(source, "dtype", None), "names", None):
        source = {key: source[key] for key in source.dtype.names}
    if isinstance(source, pd.DataFrame):
        named = [key for key in source.index.names if key is not None and key not in source.columns]
        source = source.reset_index(named) if named else source
    elif not isinstance(source, Mapping):
        raise InputError(
            "a log must be a path, a DataFrame, or a mapping of header to array such as "
            f"{{'time': ..., 'failed': ...}}; got {type(source).__name__}"
        )
    columns: list[list[Any]] = []
    for key, values in source.items():
        if not pd.api.types.is_list_like(values, allow_sets=False) or getattr(values, "ndim", 1) != 1:
            raise InputError(f"the table: column {key!r} must be a list of values")
        column = pd.Series(values, dtype=object if isinstance(values, list | tuple) else None)
        check_size("the table", len(column), len(column) * (len(columns) + 1))
        cells = column.astype(object).where(column.notna(), "").tolist()
        if any(kind.__hash__ is None or kind is tuple for kind in set(map(type, cells))):
            cells = [str(cell) if pd.api.types.is_list_like(cell) else cell for cell in cells]
        columns.append([str(key), *cells])
    if len(set(map(len, columns))) > 1:
        lengths = ", ".join(f"{column[0]} has {len(column) - 1}" for column in columns)
        raise InputError(f"the table: its columns must have one length; {lengths}")
    rows = list(map(_stripped, zip(*columns, strict=True)))
    return Grid(
        name="the table",
        top=rows[:HEADER_ROWS],
        rows=lambda _: rows,
        height=len(rows),
        first_row=0,
        point_is_decimal=True,
    )
