import openpyxl
import pytest


@pytest.fixture
def text(tmp_path):
    """Writes a text file and gives its path."""

    def write(content, encoding="utf-8", name="log.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def book(tmp_path):
    """Writes a workbook from sheet names and rows, and gives its path."""

    def write(**sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = "hidden" if title == "Hidden" else "visible"
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "log.xlsx")
        return tmp_path / "log.xlsx"

    return write
