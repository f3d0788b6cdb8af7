"""This file reads a workbook's cells with calamine. It is run as a process of its own, and imports nothing of relcore.

calamine allots memory for a sheet's whole rectangle, copies a shared text into every cell that shows it, and ends
its process if memory runs out. Here that costs only this process, whose memory is capped where the system allows.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

LONGEST_TEXT = 1000
"""This many characters of a cell are kept."""


def _cap(memory: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # A lower cap may be in force already.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _read(raw: bytes, sheet: str | None, most_rows: int, most_cells: int) -> tuple[str, Any]:
    """Return what came of it, and the facts that go with that."""
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = [x for x in book.sheets_metadata if x.typ == calamine.SheetTypeEnum.WorkSheet]
        if sheet is None:
            titles = [x.name for x in sheets if x.visible == calamine.SheetVisibleEnum.Visible]
        else:
            titles = [x.name for x in sheets if x.name.strip().lower() == sheet.strip().lower()]
        if not titles:
            return "no sheet", [x.name for x in sheets]
        values, cells = {}, 0
        for title in titles:
            found = book.get_sheet_by_name(title)
            height, width = (last + 1 for last in found.end or (-1, -1))
            cells += height * width
            if height > most_rows or cells > most_cells:
                return "too large", (title, height, cells)
            values[title] = [
                tuple([cell[:LONGEST_TEXT].strip() if type(cell) is str else cell for cell in row])
                for row in found.to_python(skip_empty_area=False)
            ]
    except calamine.PasswordError:
        return "password", None
    except calamine.CalamineError:
        return "damaged", None
    return "read", values


if __name__ == "__main__":
    packages, memory, *request = pickle.load(sys.stdin.buffer)
    sys.path += packages
    _cap(memory)
    pickle.dump(_read(*request), sys.stdout.buffer)
