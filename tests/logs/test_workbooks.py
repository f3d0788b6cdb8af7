"""xlsx files, written by openpyxl and read by calamine, and the limits on size."""

import datetime
import re
import zipfile
from pathlib import Path

import pytest

from relcore.common.errors import InputError
from relcore.logs import LifeData, _grid, read_failure_log, read_life_data
from relcore.runner.job import MAX_DATA_BYTES

ROWS = [["Time (h)", "Failed"], [1.234, True], [900, 0]]
EXPECTED = LifeData(time=[1.234, 900], failed=[True, False])


def edited(path, change):
    """The workbook with `change` applied to each part's XML, as other programs would have written it."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in parts.items():
            archive.writestr(name, change(xml) if name.startswith(("xl/worksheets", "xl/workbook")) else xml)
    return path


def test_the_one_visible_sheet_with_a_log_is_found(book):
    log = [["Pump test"], [], *([None, *row] for row in ROWS)]
    data = read_life_data(book(Notes=[["See next sheet"]], Empty=[], Hidden=ROWS, Log=log))
    assert data == EXPECTED
    assert "log.xlsx, sheet 'Log', rows 4 to 5" in str(data)


def test_two_logs_need_the_setting(book):
    path = book(March=ROWS[:2], April=ROWS)
    with pytest.raises(InputError, match=r"(?s)'March', 'April' each hold a log.*sheet: March"):
        read_life_data(path)
    with pytest.raises(InputError, match="sheet must be one of 'March', 'April'; got 'May'"):
        read_life_data(path, sheet="May")
    assert read_life_data(path, sheet="april") == EXPECTED


def test_content_decides_the_format(book, text):
    assert read_life_data(text(book(Log=ROWS).read_bytes(), name="log.csv")) == EXPECTED
    assert read_life_data(text("time,failed\n1.234,1\n900,0", name="text.xlsx")) == EXPECTED


def test_names_stay_text(book):
    log = read_failure_log(book(Log=[["process", "time"], ["01", 1], [1, 2], ["NA", 3]]))
    assert log.process.tolist() == ["01", "1", "NA"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["=A2*2", "=B2"], "holds a formula with no saved value"),
        (["#N/A", "#N/A"], "holds the error #N/A"),
        ([datetime.datetime(2024, 1, 31, 8), 1], "date or a clock time"),
        ([datetime.time(8, 30), 1], "date or a clock time"),
        ([datetime.timedelta(hours=36), 1], "date or a clock time"),
        (["1.234", 1], "ambiguous"),
        ([None, 1], "is empty"),
    ],
)
def test_cells_that_are_no_time(book, row, message):
    with pytest.raises(InputError, match=rf"log.xlsx, sheet 'Log', row 4, column 'Time \(h\)': .*{message}"):
        read_life_data(book(Log=[*ROWS, row]))


def test_a_formula_counts_by_its_saved_value_unless_that_is_a_placeholder(book):
    def saved(value):
        path = book(Log=[*ROWS[:2], ["=450*2", 0, "=1+1"]])  # openpyxl asks for a calculation on opening.
        return edited(path, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % value, xml, count=1))

    assert read_life_data(saved(900)) == EXPECTED
    with pytest.raises(InputError, match="no saved value"):
        read_life_data(saved(0))


def test_cells_need_no_address(book):
    assert read_life_data(edited(book(Log=ROWS), lambda xml: re.sub(rb' r="\w+"', b"", xml))) == EXPECTED


def test_a_far_cell_is_refused_but_far_formatting_is_not(book):
    def with_cell(cell):
        row = b'<row r="400000">' + cell + b"</row></sheetData>"
        return edited(book(Log=ROWS), lambda xml: xml.replace(b"</sheetData>", row))

    assert read_life_data(with_cell(b'<c r="Z400000" s="0"/>')) == EXPECTED
    with pytest.raises(InputError, match="spans 10,400,000 cells; the limit is 3,000,000"):
        read_life_data(with_cell(b'<c r="Z400000"><v>1</v></c>'))


def test_a_workbook_that_unpacks_large(book):
    path = book(Log=ROWS)
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("big", "w") as part,
    ):
        for _ in range(_grid.MAX_UNPACKED_BYTES // 10**6):
            part.write(bytes(10**6))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_life_data(path)


def test_limits_on_text(text):
    assert _grid.MAX_BYTES == MAX_DATA_BYTES
    with pytest.raises(InputError, match="the limit is 500,000"):
        read_life_data(text("time,status\n" + "1,F\n" * 501_000))
    with pytest.raises(InputError, match="the limit is 3,000,000"):
        read_life_data(text("time,status" + "," * 3_000_000))
    with (path := text("")).open("wb") as file:
        file.truncate(_grid.MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        read_life_data(path)


def test_files_that_are_no_log(book, text, tmp_path):
    cases = {
        "damaged": book(Log=ROWS).read_bytes()[:-200],
        "old .xls": b"\xd0\xcf\x11\xe0" + bytes(100),
        "not a text file": bytes(range(256)) * 4,
    }
    for message, raw in cases.items():
        with pytest.raises(InputError, match=message):
            read_life_data(text(raw))
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        read_life_data(tmp_path / "absent.csv")


def test_a_far_cell_in_single_quotes(book):
    row = b"<row r='400000'><c r='CV400000'><v>1</v></c></row></sheetData>"
    with pytest.raises(InputError, match="spans 40,000,000 cells"):
        read_life_data(edited(book(Log=ROWS), lambda xml: xml.replace(b"</sheetData>", row)))


def test_a_long_remark_that_many_rows_share(book):
    """Copied into each cell, it would take 640 MB."""
    path = book(Log=[["time", "failed", "remark"]])
    row = b'<row><c><v>5</v></c><c><v>1</v></c><c t="s"><v>0</v></c></row>'
    edited(path, lambda xml: xml.replace(b"</sheetData>", row * 20_000 + b"</sheetData>"))
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    shared = parts.get("xl/sharedStrings.xml", b"")
    names = re.findall(rb"<si>.*?</si>", shared)
    parts["xl/sharedStrings.xml"] = b"<sst>%s<si><t>%s</t></si></sst>" % (b"".join(names), b"x" * 32_000)
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(
                name, xml.replace(b'"s"><v>0</v></c></row>', b'"s"><v>%d</v></c></row>' % len(names))
            )
    assert read_life_data(path).total_time == 100_000


@pytest.mark.parametrize("days", [1e10, -1e15])
def test_a_huge_duration_in_an_unused_column(book, days):
    path = book(Log=[[*ROWS[0], "Note"], [*ROWS[1], datetime.timedelta(days=7)], ROWS[2]])
    assert read_life_data(edited(path, lambda xml: xml.replace(b"<v>7</v>", b"<v>%d</v>" % days))) == EXPECTED


def test_an_ods_sheet_that_repeats_a_long_remark_is_refused(tmp_path):
    row = (
        b'<table:table-row table:number-rows-repeated="100000"><table:table-cell office:value-type="string">'
        b"<text:p>%s</text:p></table:table-cell></table:table-row></table:table>" % (b"x" * 32_000)
    )
    with (
        zipfile.ZipFile(Path(__file__).parent / "cases/plain_life.ods") as source,
        zipfile.ZipFile(tmp_path / "log.ods", "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"</table:table>", row))
    with pytest.raises(InputError, match="within the limits on memory"):
        read_life_data(tmp_path / "log.ods")


def test_one_long_row_does_not_widen_all_others(text):
    with pytest.raises(InputError, match="the limit is 3,000,000"):
        read_life_data(text("time,status\n" + "5,F\n" * 2000 + "5,F" + "," * 2000 + "x"))
