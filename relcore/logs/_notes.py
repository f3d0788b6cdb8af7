"""A note above the table, beside it or in its remarks is quoted in a doubt if it may bear on the totals."""

import re
from collections.abc import Iterator

import numpy as np

from relcore.common.words import plural
from relcore.logs._cells.headers import fold, parse_header
from relcore.logs._cells.status import stated_by
from relcore.logs._cells.units import known_unit
from relcore.logs._grid import text_of
from relcore.logs._options import NOTES
from relcore.logs._questions import Doubt
from relcore.logs._table.column import FLAGS, MANY, NOTHING
from relcore.logs._table.table import Table

_THINGS = "(?:units|samples|specimens|devices|parts|pieces|pcs|items|duts)"
_NUMBER = re.compile(
    rf"(?<![-\w.,/#])(?<!report )(?<!no\. )(?<!lot )(\d{{1,6}}) (?:{_THINGS}\b|[a-z]+s (?:were )?(?:on test|tested))"
    rf"|\b(?:(?:n|{_THINGS}) ?[=:]|(?:sample size|{_THINGS} (?:on test|tested)) ?[=:]?) ?(\d{{1,6}})\b"
    rf"|^[x×] ?(\d{{1,3}})$"
)
_FAILURES = re.compile(r"(?:^|\b(?:of|total) )(?:failures|failed) ?[=:] ?(\d{1,6})\b")
_DISOWNED = re.compile(
    r"\bnot an? (\w+ )?failure|\b(no fault found|non.?relevant|not (to be )?count|do(es)? not count|exclude|disregard)"
)
_PARTIAL = re.compile(
    r"\bonly (the )?fail|\bfail\w*( units)? only|\bnot (listed|shown|included)|\bomitted"
    r"|\b(rest|others?|remain\w+)\b.{0,30}\b(surviv|running|passed|suspended|ok\b)"
)
_DUTY = re.compile(
    r"(\bper |\ba |/ ?)(day|week|d)\b|\b(duty|shifts?|weekdays|weekends?|mon\w* ?(-|to) ?fri\w*)\b"
)
_SCALE = re.compile(
    r"\b(thousands|hundreds|millions|k ?cycles|kilo(cycles|hours))\b|(?<!\d )(?<!\w)[x×] ?1,?000\b"
)
_CODING = re.compile(r"\b[01] ?(=|means|is|for) ?[a-z]|[a-z] ?= ?[01]\b(?![.,]\d)|censor\w* value")


def doubt_notes(table: Table, units: float, failures: int | None) -> None:
    """Doubt struck-out cells and the first note that matters.

    The reading has so many `units`, or trials, and so many `failures` if each has a row.
    """
    if NOTES not in table.settings.dismissed:
        _doubt_struck(table)
    for header, text in _texts(table):
        words = fold(text)
        if (
            _counts_more(table, words, units)
            or (header == NOTES and _has_more_failures(table, words, failures))
            or _DISOWNED.search(words)
            or (header == NOTES and _bears(table, words))
        ):
            problem = f"The log says {text[:200]!r}, which is not taken into account. Check the totals."
            table.doubts.append(Doubt(problem, (), header))
            return


def _doubt_struck(table: Table) -> None:
    used = {column.index for column in table.roles.values()}
    struck = [row + table.grid.first_row for row, column in table.grid.struck if column in used]
    if struck and (rows := np.intersect1d(struck, table.places)).size:
        problem = f"Cells are struck out in {plural(rows.size, 'row')}, the first in row {rows[0]:,}, and yet are read."
        table.doubts.append(Doubt(f"{problem} Delete any row that does not count.", (), NOTES))


def _texts(table: Table) -> Iterator[tuple[str, str]]:
    """Return each text, after the name by which the user may dismiss it."""
    if NOTES not in table.settings.dismissed:
        beside = [x.distinct()[:MANY] for x in table.columns[:50] if not x.header.text]
        beside += [[x.header.text] for x in table.unexplained()[:50] if x.holds == NOTHING]
        yield from ((NOTES, text_of(" ".join(map(text_of, row[:50]))[:1000])) for row in table.above)
        yield from ((NOTES, x[:1000]) for cells in beside for x in cells if isinstance(x, str))
    for column in table.about("remark"):
        yield from ((column.header.text, x[:1000]) for x in column.distinct()[:MANY] if isinstance(x, str))


def _counts_more(table: Table, words: str, units: float) -> bool:
    """Tell whether it speaks of more units than the reading has, or of processes with unequal numbers of them."""
    if "process" in table:
        return len({int("".join(groups)) for groups in _NUMBER.findall(words)}) > 1
    found = _NUMBER.search(words)
    whole = not table.roles.keys() & {"exposure", "system", "station", "outage"}
    return bool(found and whole and not table.settings.where and int("".join(found.groups(""))) > units)


def _has_more_failures(table: Table, words: str, failures: int | None) -> bool:
    found = _FAILURES.search(words)
    return bool(found and failures is not None and not table.settings.where and int(found[1]) > failures)


def _bears(table: Table, words: str) -> bool:
    """Tell whether a note speaks of something that this reading took for granted."""
    settings, status = table.settings, table.roles.get("status")
    coded = _CODING.search(words) and not (settings.one_means or settings.failed_words)
    if coded and status and status.holds == FLAGS:
        key = parse_header(f"Status ({words.replace(' and ', ', ')})")
        return stated_by(key) != stated_by(status.header) or _qualifies(table, words)
    return _qualifies(table, words)


def _qualifies(table: Table, words: str) -> bool:
    """Tell whether a note says that rows are missing, or how the times are counted. A plain unit is taken up."""
    units = {
        known_unit(word) for word in re.findall(r"\b(?:times?|lives|life|ages?)(?: are)? in (\w+)", words)
    }
    if len(units) == 1 and not table.unit:
        table.unit = next(iter(units))
    return bool(
        (_PARTIAL.search(words) and not table.roles.keys() & {"process", "station", "system", "outage"})
        or (_DUTY.search(words) and "Dates" in table.notes)
        or (_SCALE.search(words) and not (table.unit or "")[:1].isdigit())
        or units - {None, table.unit}
    )
