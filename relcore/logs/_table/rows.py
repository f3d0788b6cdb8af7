"""This module finds which rows are data: not a row of units, not a total, and not one that the user has left out."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from relcore.common.arguments import Floats
from relcore.common.errors import InputError
from relcore.logs._cells.headers import LABELS, fold, parse_header
from relcore.logs._cells.numerals import RANGE, CellError, is_missing, is_number, read_numbers
from relcore.logs._cells.status import CENSORED, FAILED, meaning
from relcore.logs._cells.units import known_unit
from relcore.logs._cells.vocabulary import POSSIBLE
from relcore.logs._grid import Row, check_size, quoted, text_of
from relcore.logs._table.column import DATES, NUMBERS, Column
from relcore.logs._table.table import Table

_AMOUNTS = "time", "count", "trials", "successes", "failures", "suspensions", "exposure"
"""These are the roles that a row of totals would add up."""
_SUMMARY = re.compile(
    r"((.* )?(sub-?)?totals?( .*)?|sum|summe|gesamt|итого|合计|mean|average|avg|median|mtbf|mttf|overall|all):?",
    re.IGNORECASE,
)
_SUMMARY_HINTS = "total", "sum", "gesamt", "итого", "合计", "mean", "av", "median", "mt", "all"
"""Every summary holds one of these, which is far quicker to rule out."""


def take_units_row(table: Table) -> None:
    """A row under the header that holds only units, dashes and words in brackets belongs to the header."""
    cells = {column: text_of(column.cells[0]) for column in table.columns if column.cells}
    roles, chosen = (*_AMOUNTS, "entry", "last_good", "end"), table.settings.chosen.values()
    amounts = [
        x for x in cells if any(x.header.fit(role) > POSSIBLE for role in roles) or x.header.text in chosen
    ]
    units = {x: known_unit(cells[x].strip("()[]")) for x in amounts}
    if not any(cells[x] for x in amounts) or any(map(is_number, cells.values())):
        return
    if all(units[x] or re.fullmatch(r"[-–—]*|[(\[]\D*", cells[x]) for x in amounts):
        for column, unit in units.items():
            header = column.header
            if unit and header.unit not in (None, unit):
                raise table.error(0, column, f"{cells[column]!r} is not the header's unit")
            cumulative = header.cumulative or parse_header(cells[column]).cumulative
            column.header = replace(header, unit=header.unit or unit, cumulative=cumulative)
        table.keep(range(1, len(table)))


def stack_lists(table: Table) -> None:
    """Lists of times side by side become one column, beside a new one that says from which list each came."""
    lists = [table.find(header, "columns")[0] for header in table.settings.lists]
    if len({column.header.unit for column in lists} - {None}) > 1:
        raise table.refusal(f"the lists {quoted(table.settings.lists)} are not in one unit")
    found = [(i, x, cell) for x in lists for i, cell in enumerate(x.cells) if not is_missing(cell)]
    check_size(table.grid.name, len(found), len(found) * len(table.columns))
    for column in lists:
        table.numbers(column, timed=True, gaps=True)
    table.keep([i for i, _, _ in found])
    lists[0].cells, lists[0].memory = [cell for _, _, cell in found], {}
    group = Column(lists[1].index, parse_header("Group"), [x.header.text for _, x, _ in found])
    table.columns = [group if x is lists[1] else x for x in table.columns if x not in lists[2:]]
    table.notes["Lists"] = f"{quoted(table.settings.lists)} each list the times of a group"


def spell_out_times(table: Table) -> None:
    """Durations in hours and minutes become hours, and ranges become two columns."""
    column = table["time"]
    header, cells = column.header, column.cells
    if column.holds == DATES and header.unit in (None, "h") and not table.dated:
        hours = [_hours(cell) for cell in cells]
        # A clock time stays below 24, and only the header can tell hours and minutes from minutes and seconds.
        if not np.isnan(hours).any() and (
            isinstance(cells[0], timedelta) or (header.unit and max(hours) > 24)
        ):
            column.header, column.cells, column.memory = replace(header, unit="h"), hours, {}
    elif column.holds == NUMBERS and not table.settled("last_good") and "entry" not in table:
        found = [RANGE.fullmatch(x) if type(x) is str and not x.isdigit() else None for x in cells]
        # An open end says that the unit had not failed, which a status could contradict.
        if any(found) and ("status" not in table or all(x[2] for x in found if x)):
            lower = [x[1] or x[3] or x[4] if x else cell for x, cell in zip(found, cells, strict=True)]
            upper = [x[2] or "" if x else cell for x, cell in zip(found, cells, strict=True)]
            start = replace(header, text=f"{header.text} (from)")
            table.roles["last_good"] = Column(column.index, start, lower)
            column.cells, column.memory = upper, {}


def _hours(cell: Any) -> float:
    if isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    found = re.fullmatch(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", str(cell))
    return sum(int(x) / 60**i for i, x in enumerate(found.groups("0"))) if found else math.nan


def check_above(table: Table) -> None:
    """Sorting a sheet with its header puts data above it, where it would pass for a title."""
    row: Row = table.above[-1] if table.above else ()
    if any(column.index >= len(row) for column in table.roles.values()) or not table.roles:
        return
    cells = {role: row[column.index] for role, column in table.roles.items()}
    numeric = [is_number(cells[role]) for role in _AMOUNTS if role in table]
    named = [
        cells[role] in table[role].cells or (cells[role] != "" and not len(table))
        for role in ("process", "station")
        if role in table
    ]
    like_data = all(numeric) and (len(numeric) > 1 or any(named) or meaning(cells.get("status", "")))
    if like_data and not text_of(row[0]).endswith(":"):
        place = table.layout.row - 1 + table.grid.first_row
        raise InputError(
            f"{table.grid.name}, row {place}: looks like data, but is above the header. "
            "Move the header to the top, or leave an empty row between it and a title"
        )


def check_widths(table: Table) -> None:
    """A row longer than the header has a separator inside a value, most often a decimal comma."""
    separator, width = table.grid.separator, table.width
    last = max(i for i, header in enumerate(table.headers) if header.text)
    lengths = set(table.lengths.tolist())
    if separator is None or max(lengths, default=0) <= last + 1:
        return
    time = table["time"].index if "time" in table and separator == "," else -1
    for i, row in enumerate(map(table.row, range(len(table)))):
        # The decimals may have moved into a column with no header, or pushed an empty cell out.
        moved = (
            time >= 0 and len(row) > time + 1 and (time == last or (len(lengths) > 1 and len(row) > width))
        )
        if any(row[width:]) or (moved and row[time].isdigit() and row[time + 1].isdigit()):
            problem = f"has more cells than the header. Put quotes around a value that holds {separator!r}"
            raise table.error(i, None, problem)


def leave_out_totals(table: Table) -> None:
    """Leave out a last row that says that it is a total, and is one. Refuse any other summary."""
    leads = list(table.columns[0].cells)
    if "" in leads:
        leads = [x or next((cell for cell in table.row(i) if cell != ""), "") for i, x in enumerate(leads)]
    found = []
    for place, cells in enumerate([leads, *(table[role].cells for role in LABELS if role in table)]):
        texts = [cell[:100] for cell in cells if type(cell) is str]
        joined = "\n".join(texts).lower()
        if any(hint in joined for hint in _SUMMARY_HINTS):
            summaries = set(filter(_SUMMARY.fullmatch, set(texts)))
            found += [
                (i, cell)
                for i, cell in enumerate(cells)
                if cell in summaries and (place or not _is_unit(table, i))
            ]
    for i, cell in sorted(found)[:1]:
        if i < len(table) - 1 or not _sums_up(table):
            problem = f"{cell[:60]!r} looks like a summary of other rows. Delete the row, or rename it"
            raise table.error(i, None, problem)
        table.notes["Totals"] = f"row {table.places[i]:,}, left out"
        table.keep(range(i))


def _is_unit(table: Table, row: int) -> bool:
    return "status" in table and meaning(table["status"].cells[row]) in (FAILED, CENSORED)


def _sums_up(table: Table) -> bool:
    for cells in (table[role].cells for role in _AMOUNTS if role in table):
        for mark in ("point", "comma"):
            with suppress(CellError):
                *rest, last = read_numbers(cells, mark).values
                if rest and math.isclose(sum(rest), last, rel_tol=1e-6):
                    return True
    return False


def check_no_total(table: Table, columns: list[Floats], least: int, remedy: str) -> None:
    """Refuse a last row with no label that is, in every column, the sum of at least `least` rows."""
    if len(table) > least and all(np.isclose(column[:-1].sum(), column[-1], 1e-9, 0) for column in columns):
        problem = f"is the sum of the rows above. Delete it if it is a total; if not, {remedy}"
        raise table.error(-1, None, problem)


def _value(cell: Any, decimal_comma: bool = False) -> str | float:
    """Return what `where` compares: 25, 25.0 and "25" are one value, but the names "01" and "1" are two."""
    text = fold(text_of(cell)).replace("−", "-")
    number = text.replace(",", ".") if decimal_comma or not re.search(r",\d{3}$", text) else text
    return float(number) if re.fullmatch(r"[-+]?(0|[1-9]\d{0,14})(\.\d*)?", number) else text


def pick_rows(table: Table) -> None:
    """Keep the rows that the setting `where` asks for."""
    total = len(table)
    picks: list[str] = []
    comma = table.settings.decimal == "comma"
    for header, wanted in table.settings.where.items():
        column, *others = table.find(header, "where")
        if others:
            raise table.refusal(f"has several columns {header!r}, which where names. Rename all but one")
        values = {cell: _value(cell, comma) for cell in column.distinct()}
        targets, present = set(map(_value, wanted)), set(values.values())
        if absent := [text for text in wanted or [""] if _value(text) not in present or not wanted]:
            among = f"Among the rows with {' and '.join(picks)}, it" if picks else "It"
            raise table.refusal(
                f"no row has {quoted(absent)} in the column {column.title}, as where asks. "
                f"{among} holds {quoted(values) or 'nothing'}"
            )
        rows = [i for i, cell in enumerate(column.cells) if values[cell] in targets]
        blank = sum(is_missing(cell) and values[cell] not in targets for cell in column.cells)
        outcome = column.header.topic == "mode" or column is table.roles.get("status")
        if outcome and len(rows) + blank * ("time" not in table) < len(table):
            table.doubt(
                f"Rows were picked by {column.title}, which says how a unit ended. The time that the other "
                "units ran is lost, so the life is misjudged. Keep every row."
            )
        elif blank:
            table.doubt(
                f"The column {column.title} is empty in {blank:,} of the rows that were left out. "
                "Some may belong to this test: fill it in."
            )
        picks.append(f"{column.title} = {quoted(wanted).replace(', ', ' or ')}")
        table.accounted |= {column} if len(targets) == 1 else set()
        table.keep(rows)
    if picks:
        table.notes["Rows picked"] = f"{len(table):,} of {total:,}, with {' and '.join(picks)}"
