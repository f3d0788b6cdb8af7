"""These doubts are about rows that are read as separate lives, but may count too much time, units or failures."""

import math

import numpy as np

from relcore.logs._cells import vocabulary as known
from relcore.logs._cells.status import MENDED, meaning
from relcore.logs._grid import quoted, text_of
from relcore.logs._questions import answer, either
from relcore.logs._table.column import DATES, FEW, FLAGS
from relcore.logs._table.roles import is_verdict
from relcore.logs._table.table import Table
from relcore.logs._timed.clock import has_end
from relcore.logs._timed.entries import Entries, planned


def doubt_overcounts(table: Table, entries: Entries) -> None:
    if "time" not in table or not entries.row.size:
        return
    if "status" in table and "status" not in table.settings.chosen and entries.row.size == len(table):
        _doubt_verdicts(table, entries)
    if entries.entry.any():
        return
    if "count" in table and "failures" not in table and not table.dated:
        _doubt_totals(table, entries)
    if table.settings.cumulative is not False:
        _doubt_readouts(table, entries)
        if "status" in table:
            _doubt_clocks(table, entries)


def _doubt_verdicts(table: Table, entries: Entries) -> None:
    """Fail, or a 1 under Failed, in a row that counts a whole lot, is more likely some of its units than all.

    Likewise, beside repairs, a replacement need be no failure.
    """
    status, lots = table["status"], entries.count[entries.failed]
    counts = status.header.fit("failures") and status.holds == FLAGS
    at_end = (entries.time[entries.failed] == entries.latest.max()).all()
    verdict = counts or at_end or (is_verdict(status) and entries.count.min() >= 5)
    if verdict and lots.size and lots.min() >= max(5, entries.count.max() / (4 if counts else 2)):
        table.doubt(
            f"The column {status.title} is read as saying that all of a row's {table['count'].title} units "
            "failed. If only some did, give their number in a column Failures.",
            [answer(0, failures=status, count=table["count"]), answer(1, status=status)],
        )
    mended = [text_of(cell) for cell in status.distinct()[:FEW] if meaning(cell) == MENDED]
    if len({word[:4].lower() for word in mended}) > 1 and not table.settings.failed_words:
        table.doubt(
            f"Rows with {quoted(mended)} are all counted as failures. Confirm that none was planned.",
            [answer(1, failed_words=words) for words in (mended[:1], mended, mended[1:])],
        )


def _doubt_totals(table: Table, entries: Entries) -> None:
    """A time may be that of all the row's units, if the header hints so, or if the counts divide it too well."""
    time, several = table["time"], entries.count > 1
    if not several.any() or {"time", "count"} <= table.settings.chosen.keys():
        return
    count = entries.count[several]
    each = entries.latest[several] / count
    divides = ((each % 1 == 0) & (each >= 24)).all()
    # Round times are multiples of 2, 3 and 5 anyway, but of 77 only by chance.
    odd = math.prod(int(x) // math.gcd(int(x), 600_000) for x in np.unique(count)[:20])
    alike = several.all() and np.ptp(each) == 0 < np.ptp(count)
    if (divides and ((odd > 10 and planned(each)) or alike)) or (
        time.header.says(known.TOTAL) and (divides or several.all() or each.min() > 100)
    ):
        table.doubt(
            f"The time under {time.title} is read as each unit's, and multiplied by {table['count'].title}. If it "
            "is that of all the row's units together, far less time was run. Confirm which it is.",
            [answer(0, exposure=time), answer(1, time=time, count=table["count"])],
        )


def _doubt_readouts(table: Table, entries: Entries) -> None:
    """The units that run at one time may be those that were left at the time before."""
    index = np.unique(entries.latest, return_inverse=True)[1]
    running, lost = (np.bincount(index, entries.count * x) for x in (~entries.failed, entries.failed))
    seen = np.flatnonzero(running)
    named = any(not x.repeats() for x in table.about("serial"))
    if seen.size < 2 or named or "serial" in table or ("count" in table and "failures" in table):
        return
    gone = -np.diff((running + lost.cumsum())[seen])
    inspected = table["time"].header.says(known.INSPECTION) and running[seen].min() > 1
    few_gone = ((gone >= 0) & (gone <= running[seen[1:]] / 4)).all()
    if (inspected and few_gone) or (seen.size > 2 and running[seen[0]] >= 5 and not gone.any()):
        table.doubt(
            f"At each of {seen.size:,} times, the units that have not failed may be those that were left. They are "
            "added up as if each time had its own. If they are the same units, keep only their last row.",
            either("cumulative", True, False) if "failures" in table else either("cumulative", False),
        )


def _doubt_clocks(table: Table, entries: Entries) -> None:
    """The rows may follow one unit as it runs, or several repaired systems in turn."""
    title, time, failed = table["time"].title, entries.latest, entries.failed
    steps, ends = np.diff(time), ~failed[:-1]
    named = "serial" in table or table.about("serial") or (entries.count != 1).any()
    if time.size > 2 and ends.all() and (steps > 0).all() and not named:
        dated = any(x.holds == DATES for x in table.unexplained())
        if dated or planned(time) or np.ptp(steps) == 0 or (failed[-1] and time.size > 3):
            table.doubt(
                f"The times under {title} only rise, with no failure before the last, and are read as separate "
                "units. If the rows follow one unit as it runs, far less time was run. Confirm which they are.",
                either("cumulative", True, False),
            )
    in_turn = ends.any() and np.array_equal(steps < 0, ends) and failed.sum() > 2 * ends.sum()
    if in_turn and has_end(table) and not table.unexplained():
        table.doubt(
            f"The times under {title} rise to an end and then begin again, but are read as separate "
            "lives. If they are the clocks of several systems, add a column System that says whose each row is."
        )
