"""xlsx workbooks.

calamine reads the values. It allots memory for a sheet's whole rectangle, and gives errors and formulas that
were never calculated as empty cells, so each sheet's XML is searched for these first.
"""

import io
import posixpath
import re
import zipfile
import zlib
from functools import partial
from itertools import chain
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from relcore._errors import InputError
from relcore.logs._grid import (
    HEADER_ROWS,
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Grid,
    Row,
    Unusable,
    check_size,
    stripped,
)

_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    KeyError,
    EOFError,
    RuntimeError,
)
_FILLED = re.compile(rb'<c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')
_SPECIAL = re.compile(_FILLED.pattern + rb"\s*(<f\b[^<>]*(?:/>|>[^<]*</f>))?\s*(?:<v>([^<]*)</v>)?")
_SIGNS = [re.compile(sign) for sign in (rb' t="e"', rb"</f>(?!<v>(?!0?<))", rb"<f\b[^<>]*/>(?!<v>(?!0?<))")]
"""Quick ways to find the cells worth a look: an error, or a formula followed by no value or by 0."""
_UNCALCULATED = Unusable("a formula with no saved value (open the workbook in a spreadsheet and save it)")


def worksheets(raw: bytes, name: str, sheet: str | None) -> list[Grid]:
    """The sheet asked for, or else all that are visible."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
                "Save the log's sheet as CSV"
            )
        if archive.testzip():  # This also proves the sizes just added.
            raise zipfile.BadZipFile
        book = archive.read("xl/workbook.xml")
        parts = _parts(archive, book, name, sheet)
        # Some libraries save 0 for every formula, and ask the spreadsheet to calculate on opening.
        zeros = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
        flaws, cells = {}, 0
        for title, part in parts.items():
            xml = _without_prefix(archive.read(part))
            cells += _checked_cells(xml, f"{name}, sheet {title!r}", cells)
            flaws[title] = _flaws(xml, zeros)
        with CalamineWorkbook.from_filelike(io.BytesIO(raw)) as workbook:
            values = {title: workbook.get_sheet_by_name(title).to_python(False) for title in parts}
    except _DAMAGE:
        raise InputError(f"{name}: is damaged, or not an xlsx workbook. Save it as xlsx or CSV") from None
    return [_grid(name, title, values[title], flaws[title]) for title in parts]


def _parts(archive: zipfile.ZipFile, book: bytes, name: str, sheet: str | None) -> dict[str, str]:
    """Where in the archive each wanted worksheet is."""
    links = {
        link.get("Id"): link for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    parts, visible = {}, []
    for entry in ElementTree.fromstring(book).iterfind("{*}sheets/{*}sheet"):
        link = links[next((value for key, value in entry.items() if key.endswith("}id")), "")]
        if link.attrib["Type"].endswith("/worksheet"):
            title = entry.attrib["name"]
            parts[title] = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            visible += [title] * (entry.get("state", "visible") == "visible")
    wanted = (
        visible if sheet is None else [t for t in parts if t.strip().lower() == str(sheet).strip().lower()]
    )
    if not wanted:
        raise InputError(f"{name}: sheet must be one of {', '.join(map(repr, parts))}; got {sheet!r}")
    return {title: parts[title] for title in wanted}


def _without_prefix(xml: bytes) -> bytes:
    prefix = re.search(rb"<(\w+:)worksheet\b", xml[:2000])
    return xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</") if prefix else xml


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _checked_cells(xml: bytes, name: str, before: int) -> int:
    """The cells in the sheet's rectangle, or more. The sheet's own statement of its size is often wrong."""
    height, width = _filled(xml[-100_000:])
    check_size(name, height, before + height * width)
    rows = xml.count(b"<row")
    height = max([rows, *map(int, re.findall(rb'<row [^<>]*?\br="(\d{1,9})"', xml))])
    letters = re.findall(rb'<c r="([A-Z]{1,3})', xml)
    width = max(map(_column, set(letters)), default=0)
    if xml.count(b"<c ") + xml.count(b"<c>") > len(
        letters
    ):  # Addresses are optional, and need not come first.
        width = max(_filled(xml)[1], *(row.count(b"<c") for row in xml.split(b"<row")[1:]), 0)
    elif height > MAX_ROWS or before + height * width > MAX_CELLS:  # Perhaps only by formatted, empty cells.
        height, width = _filled(xml)
    check_size(name, height, before + height * width)
    return height * width


def _filled(xml: bytes) -> tuple[int, int]:
    """The last row and column that hold a value."""
    height, columns = 0, set()
    for cell in _FILLED.finditer(xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height, max(map(_column, columns), default=0)


def _flaws(xml: bytes, zeros: bool) -> dict[tuple[int, int], Unusable]:
    flaws = {}
    for sign in chain.from_iterable(pattern.finditer(xml) for pattern in _SIGNS):
        if not (cell := _SPECIAL.match(xml, xml.rfind(b"<c ", 0, sign.start()))):
            continue
        letters, row, formula, value = cell.groups()
        if b't="e"' in cell[0]:
            flaw = Unusable(f"the error {(value or b'').decode(errors='replace')}")
        elif formula and (value == b"0" if value and zeros else not value and b't="str"' not in cell[0]):
            flaw = _UNCALCULATED
        else:
            continue
        flaws[int(row) - 1, _column(letters) - 1] = flaw
    return flaws


def _grid(name: str, title: str, values: list[list], flaws: dict[tuple[int, int], Unusable]) -> Grid:
    for (row, column), flaw in flaws.items():
        values.extend([] for _ in range(row + 1 - len(values)))
        values[row].extend([""] * (column + 1 - len(values[row])))
        values[row][column] = flaw
    return Grid(
        name=f"{name}, sheet {title!r}",
        top=_rows(values[:HEADER_ROWS]),
        rows=partial(_rows, values),
        sheet=title,
    )


def _rows(values: list[list]) -> list[Row]:
    return list(map(stripped, values))
