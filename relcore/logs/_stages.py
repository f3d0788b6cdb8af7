"""This module reads a log of stages, with their order if the labels give one, and takes running totals apart."""

import re
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Floats
from relcore.common.words import listed
from relcore.logs._cells.status import CENSORED, word_of
from relcore.logs._cells.vocabulary import UNFINISHED
from relcore.logs._grid import quoted, text_of
from relcore.logs._questions import Question, answer, either
from relcore.logs._records import StageData
from relcore.logs._table.outcomes import doubt_own_words, find_count, require_own_counts, statuses
from relcore.logs._table.rows import check_no_total
from relcore.logs._table.table import Table
from relcore.logs._unused import review

AMOUNTS = "trials", "successes", "failures"
_ONES = "", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"
_ROMAN = [tens + ones for tens in ("", "x", "xx") for ones in _ONES]
_SERIES: dict[str, Callable[[str], float]] = {
    r"(\D*)(\d{1,15}(?:\.\d)?)(\D*)": float,
    r"()(\d(?:\.\d{1,15})?e\+\d\d?)()": float,
    r"(\D*)(\d{4}-\d\d(?:-\d\d)?)(?: 00:00:00)?()": lambda date: int(date.replace("-", "").ljust(8, "0")),
    rf"(.* |)({'|'.join(_ROMAN[1:])})()": _ROMAN.index,
    r"(.* |)([a-z])()": ord,
}
"""Each pattern splits a label before and after its place in a series, and has a function for that place's value."""


def stage_order(labels: Sequence[str]) -> list[int] | None:
    """Return the indices that sort `labels`, if they differ only in a number, an ISO date, a numeral or A, B, C.

    >>> stage_order(["Build 10", "Build 9"]), stage_order(["II", "I"]), stage_order(["prototype", "pilot"])
    ([1, 0], [1, 0], None)
    """
    for pattern, value in _SERIES.items():
        parts = [found for label in labels if (found := re.fullmatch(pattern, label.lower()))]
        frames = {(found[1].strip(), re.sub("^(st|nd|rd|th)", "", found[3])) for found in parts}
        if len(parts) < len(labels) or len(frames) > 1:
            continue
        keys = [value(found[2]) for found in parts]
        # Other letters may be initials, such as P for prototype and F for final.
        if value is not ord or sorted(keys) == list(range(ord("a"), ord("a") + len(keys))):
            return sorted(range(len(keys)), key=keys.__getitem__)
    return None


def read_stages(table: Table) -> StageData:
    """Read a log with a row for each stage, and at least two of `AMOUNTS`."""
    given = {role: table.numbers(table[role]) for role in AMOUNTS if role in table}
    used, order = list(given.values()), None
    if "stage" in table:
        stage = table.labels("stage")
        first = np.isin(range(len(table)), np.unique(stage, return_index=True)[1])
        table.require(
            first, table["stage"], "is listed twice. Give each stage one row", [answer(1, stage=None)]
        )
        order = stage_order(list(stage))
    else:
        stage = np.arange(1, len(table) + 1)
        _doubt_order(table)
        if not table.settings.cumulative and not any(header.cumulative for header in table.headers):
            check_no_total(table, used, 2, "add a stage column")
    rows = np.arange(len(table)) if order is None else np.array(order, dtype=int)
    for role in (running := _running(table, given, rows)):
        given[role] = table.take_apart(table[role], given[role], rows)
    trials, successes, failures = _all_three(given)
    for role in given:
        table.require(given[role] <= trials, table[role], "is more than the stage's trials")
    if len(given) == len(AMOUNTS):
        table.require(successes + failures == trials, table["trials"], "is not successes plus failures")
    table.notes["Ordered by"] = "the rows" if order is None else "the labels"
    review(table, None, [*used, trials, successes, failures], trials.sum(), None)
    counted = listed(f"{table[role].title} counts the {role}" for role in given)
    table.meaning = f"{counted}, as running totals" if running else f"in each row, {counted}"
    return StageData(
        stage=stage[rows], trials=trials[rows].astype(int), successes=successes[rows].astype(int)
    )


def _all_three(given: dict[str, Floats]) -> tuple[Floats, Floats, Floats]:
    """Return the `AMOUNTS`, of which one may have to be worked out."""
    trials = given["trials"] if "trials" in given else given["successes"] + given["failures"]
    successes = given["successes"] if "successes" in given else trials - given["failures"]
    return trials, successes, given.get("failures", trials - successes)


def _doubt_order(table: Table) -> None:
    """With no stage column the rows give the order, which another column may contradict."""
    for column in table.unexplained():
        labels = [text_of(cell)[:100] for cell in column.cells]
        if (
            len(set(labels)) == len(labels)
            and stage_order(labels) not in (None, list(range(len(labels))))
            and column.header.topic not in ("derived", "person", "remark", "serial", "time")
        ):
            table.accounted.add(column)
            table.doubt(
                f"The stages are taken in the order of the rows, but the column {column.title} suggests "
                "another. Confirm which came first.",
                [answer(1, stage=column), answer(1, columns={column.header.text: "none"})],
            )


def _running(table: Table, given: dict[str, Floats], order: NDArray[np.int64]) -> list[str]:
    """Find the roles whose columns are running totals: by header, or else by the setting if they never fall."""
    setting, counts = table.settings.cumulative, {role: values[order] for role, values in given.items()}
    marked = [role for role in given if table[role].header.cumulative]
    rising = [role for role in given if role not in marked and (np.diff(counts[role]) >= 0).all()]
    picked = any(table.roles.get("stage") in table.called(header) for header in table.settings.where)
    if picked and (marked or setting):
        raise table.refusal("where cannot pick stages from running totals. Give each stage its own counts")
    if setting:
        return marked + rising or list(given)
    if setting is False and marked and not rising:
        raise table.refusal(
            f"{table[marked[0]].title} is a running total by its header, but cumulative is false. "
            "Change one of them"
        )
    totalled = any(table[role].header.name.startswith("total") for role in given)
    if setting is False or len(table) < (2 if totalled else 3):
        return marked

    def ask(roles: list[str]) -> Question:
        titles = quoted(table[role].header.text for role in roles)
        return table.refusal(
            f"the counts under {titles} never fall, so they may be running totals",
            either("cumulative", True, False),
        )

    trials, successes, failures = _all_three(counts)
    possible = (np.diff([successes, failures]) >= 0).all()
    if marked:
        growing = [role for role in rising if len(table) > 2 and counts[role][-1] > counts[role][0]]
        # Three columns prove each other, so only two leave room for doubt.
        if growing and len(given) < len(AMOUNTS) and "trials" in marked and possible:
            raise ask(growing)
        return marked
    added = np.diff(trials, prepend=0)
    even = (added == added[0]).all()
    if (added > 0).all() and possible and (even or failures[-1] > failures[0]):
        raise ask(rising)
    if (added > 0).all() and (even or possible):
        table.doubt(
            f"The trials rise at every stage, to {trials[-1]:,.0f}, and are read as each stage's own. If they are "
            f"running totals, there were only that many, and not {trials.sum():,.0f}. Confirm which they are.",
            either("cumulative", False, True),
        )
    return []


def _doubt_unfinished(table: Table, passed: NDArray[np.bool_]) -> None:
    """A unit that still runs has not failed, but a trial that still runs has not passed."""
    if "status" in table:
        words = dict.fromkeys(compress(table["status"].cells, passed.tolist()))
        if unfinished := [word for word in words if UNFINISHED.search(word_of(word))]:
            table.doubt(
                f"Trials with {quoted(unfinished, 3)} under {table['status'].title} are counted as passed, but may not "
                "have finished. Call them passed in the log if they did, and else leave them out."
            )


def read_trials(table: Table) -> StageData:
    """Read a log with a row for each trial, and its result. With no stage column, all are of one stage."""
    passed = statuses(table, timed=False) == CENSORED
    doubt_own_words(table, np.flatnonzero(passed), "passed")
    _doubt_unfinished(table, passed)
    find_count(table)
    if "count" in table:
        require_own_counts(table, table["count"])
    count = table.counts()
    labels = table.labels("stage").tolist() if "stage" in table else ["1"] * len(table)
    stages = list(dict.fromkeys(labels))
    order = stage_order(stages)
    place = {stages[i]: n for n, i in enumerate(order or range(len(stages)))}
    index = np.array([place[label] for label in labels], dtype=int)
    table.notes["Ordered by"] = "the rows" if order is None else "the labels"
    trials, successes = np.bincount(index, count), np.bincount(index, count * passed)
    review(table, None, [], count.sum(), np.flatnonzero(~passed))
    table.meaning = (
        f"each row is {table['count'].title} trials" if "count" in table else "each row is a trial"
    )
    return StageData(stage=list(place), trials=trials, successes=successes)  # type: ignore[arg-type]
