"""This module reads workbooks: xlsx, xls and ods.

calamine gives errors, and formulas that were never calculated, as empty cells. In xlsx, each sheet's XML is searched
for these, and for cells that are struck out.
"""

import io
import os
import pickle
import posixpath
import re
import subprocess
import sys
import zipfile
import zlib
from itertools import chain
from typing import Any
from xml.etree import ElementTree

from relcore.common.errors import InputError
from relcore.logs._files import workbook_process
from relcore.logs._grid import (
    HEADER_ROWS,
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Grid,
    Row,
    Unusable,
    check_size,
    quoted,
)

_MEMORY, _MEMORY_PER_BYTE = 350_000_000, 8
"""This is what reading may take: room for `MAX_CELLS` empty cells, and more in proportion to the unpacked file."""
_PATIENCE = 120
"""Reading may take this many seconds. The largest workbook that is allowed takes about a tenth of that."""
_DAMAGE = zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, EOFError, RuntimeError, ValueError
_CELL = re.compile(
    rb"""<c [^<>]*?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>"""
    rb"\s*(<f\b[^<>]*(?:/>|>[^<]*</f>))?\s*(?:<v>([^<]*)</v>)?"
)
_STYLED_CELL = re.compile(rb"""<c r=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*? s=["'](\d{1,9})["'][^<>]*(?<!/)>""")
_ERROR = re.compile(rb""" t=["']e["']""")
_SIGNS = _ERROR, re.compile(rb"</f>(?!<v>(?!0?<))"), re.compile(rb"<f\b[^<>]*/>(?!<v>(?!0?<))")
"""These are quick ways to find the cells worth a look: an error, or a formula followed by no value or by 0."""
_LONGEST_FORMULA = 50_000
_LONG_TEXT = re.compile(rb"(<t\b[^<>]*>(?:[^<&\x80-\xbf][\x80-\xbf]*|&[^;<]*;){200})[^<]+")
_STYLE_OF_HUGE = re.compile(
    rb""" s=["']\d+["'](?=[^<>]*>(?:<f\b[^<>]*(?:/>|>[^<]*</f>))?<v>-?(?:\d{9}|[\d.]+[eE]\+?\d))"""
)
_UNCALCULATED = Unusable("a formula with no saved value (open the workbook in a spreadsheet and save it)")

Place = tuple[int, int]


def worksheets(raw: bytes, name: str, sheet: str | None) -> list[Grid]:
    """Return the sheet asked for, or else all that are visible."""
    damaged = InputError(
        f"{name}: is damaged, far too large, or not an xlsx, ods or old .xls workbook. Save it as xlsx or CSV"
    )
    try:
        archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(b"PK") else None
        size = sum(part.file_size for part in archive.infolist()) if archive else len(raw)
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
                "Save the log's sheet as CSV"
            )
        if archive and archive.testzip():  # This also proves the sizes just added.
            raise damaged
        xlsx = archive if archive and "xl/workbook.xml" in archive.namelist() else None
        outcome, found = _apart(raw, sheet, size)
        if outcome == "ended" and xlsx and (tamed := _tamed(xlsx)):
            outcome, found = _apart(tamed, sheet, size)
        if outcome in ("ended", "damaged") and xlsx:
            _blame_far_cell(xlsx, name)
        if outcome == "read":
            marks = _marks(xlsx, list(found)) if xlsx else {}
            return [_grid(name, title, rows, *marks.get(title, ({}, []))) for title, rows in found.items()]
    except InputError:
        raise
    except _DAMAGE:
        raise damaged from None
    if outcome == "too large":
        check_size(f"{name}, sheet {found[0]!r}", *found[1:])
    problems = {
        "no sheet": f"sheet must be one of {quoted(found) if outcome == 'no sheet' else ''}; got {sheet!r}",
        "password": "has a password. Save it without one",
        "ended": "cannot be read within the limits on memory and time. It may have a cell far from the rest, a long "
        "text in very many cells, or a duration of millions of years. Save the log's columns as CSV",
    }
    raise InputError(f"{name}: {problems[outcome]}") if outcome in problems else damaged


def _apart(raw: bytes, sheet: str | None, size: int) -> tuple[str, Any]:
    """Return what `workbook_process` makes of the workbook, or "ended" if it does not live to say."""
    limits = MAX_ROWS + HEADER_ROWS, MAX_CELLS
    request = sys.path, _MEMORY + _MEMORY_PER_BYTE * size, raw, None if sheet is None else str(sheet), *limits
    command = [sys.executable, "-I", "-S", workbook_process.__file__]
    try:
        done = subprocess.run(
            command,
            input=pickle.dumps(request),
            capture_output=True,
            timeout=_PATIENCE,
            check=True,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.SubprocessError:
        return "ended", None
    return pickle.loads(done.stdout)


def _tamed(archive: zipfile.ZipFile) -> bytes | None:
    """Copy a workbook with long shared texts cut short, and huge durations as plain numbers, if it has either."""
    copy, changes = io.BytesIO(), 0
    with zipfile.ZipFile(copy, "w") as tamed:
        for part in dict.fromkeys(archive.namelist()):
            xml, found = archive.read(part), 0
            if part.endswith("sharedStrings.xml"):
                xml, found = _LONG_TEXT.subn(rb"\1", xml)
            elif "worksheets/" in part:
                xml, found = _STYLE_OF_HUGE.subn(b"", xml)
            tamed.writestr(part, xml)
            changes += found
    return copy.getvalue() if changes else None


def _blame_far_cell(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse with the sheet's size, if its last cells show that to be the cause."""
    for part in (part for part in dict.fromkeys(archive.namelist()) if "worksheets/" in part):
        last = _CELL.findall(archive.read(part)[-100_000:])
        height = max((int(cell[1]) for cell in last), default=0)
        check_size(name, height, height * max((_column(cell[0]) for cell in last), default=0))


def _marks(
    archive: zipfile.ZipFile, titles: list[str]
) -> dict[str, tuple[dict[Place, Unusable], list[Place]]]:
    """Find each sheet's unusable cells, and those that are struck out."""
    book = archive.read("xl/workbook.xml")
    # Some libraries save 0 for every formula, and ask the spreadsheet to calculate on opening.
    zeros = re.search(rb"""fullCalcOnLoad=["'](1|true)""", book) is not None
    links = {
        link.get("Id"): link for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    marks, styles = {}, _struck_styles(archive)
    for entry in ElementTree.fromstring(book).iterfind("{*}sheets/{*}sheet"):
        if (title := entry.attrib["name"]) in titles:
            link = links[next((value for key, value in entry.items() if key.endswith("}id")), "")]
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            xml = _without_prefix(archive.read(part))
            styled = (cell.groups() for cell in _STYLED_CELL.finditer(xml)) if styles else ()
            struck = [
                (int(row) - 1, _column(letters) - 1) for letters, row, style in styled if int(style) in styles
            ]
            marks[title] = _flaws(xml, zeros), struck
    return marks


def _struck_styles(archive: zipfile.ZipFile) -> set[int]:
    """Find the numbers of the cell styles whose font is struck out."""
    xml = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    if b"strike" not in xml:
        return set()
    styles = ElementTree.fromstring(xml)
    strikes = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    fonts = {str(i) for i, x in enumerate(strikes) if x is not None and x.get("val") not in ("0", "false")}
    return {i for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _without_prefix(xml: bytes) -> bytes:
    prefix = re.search(rb"<(\w+:)worksheet\b", xml[:2000])
    return xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</") if prefix else xml


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _flaws(xml: bytes, zeros: bool) -> dict[Place, Unusable]:
    flaws = {}
    for sign in chain.from_iterable(pattern.finditer(xml) for pattern in _SIGNS):
        start = xml.rfind(b"<c", max(0, sign.start() - _LONGEST_FORMULA), sign.start())
        if not (cell := _CELL.match(xml, start)):
            continue
        letters, row, formula, value = cell.groups()
        text = re.search(rb"""t=["']str""", cell[0])
        if _ERROR.search(cell[0]):
            flaw = Unusable(f"the error {(value or b'')[:20].decode(errors='replace')}")
        elif formula and (value == b"0" if value and zeros else not value and not text):
            flaw = _UNCALCULATED
        else:
            continue
        flaws[max(int(row) - 1, 0), _column(letters) - 1] = flaw
    return flaws


def _grid(book: str, title: str, rows: list[Row], flaws: dict[Place, Unusable], struck: list[Place]) -> Grid:
    name = f"{book}, sheet {title!r}"
    if flaws:
        height, width = (max(places) + 1 for places in zip(*flaws, strict=True))
        check_size(name, height, height * width)
        rows += [()] * (height - len(rows))
        edited = {row: [*rows[row], *[""] * (width - len(rows[row]))] for row in {row for row, _ in flaws}}
        for (row, column), flaw in flaws.items():
            edited[row][column] = flaw
        rows = [tuple(edited.get(i, row)) for i, row in enumerate(rows)]
    return Grid(
        name=name, top=rows[:HEADER_ROWS], rows=lambda _: rows, height=len(rows), sheet=title, struck=struck
    )
