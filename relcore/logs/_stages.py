"""A log of stages: their order, where the labels give one, and their own counts, where the log has running totals."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from relcore._checks import Floats
from relcore.logs._cells.status import CENSORED, read_status
from relcore.logs._grid import quoted, text_of, typed
from relcore.logs._records import StageData
from relcore.logs._table.layout import called
from relcore.logs._table.roles import find_count
from relcore.logs._table.table import Table
from relcore.logs._timed.entries import steps
from relcore.logs._timed.reading import check_no_total
from relcore.logs._unused import review

AMOUNTS = "trials", "successes", "failures"
_SETTLE = (
    "Set cumulative: true if they are running totals, or cumulative: false if each stage has its own counts"
)
_ONES = "", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"
_ROMAN = [tens + ones for tens in ("", "x", "xx") for ones in _ONES]
_SERIES: dict[str, Callable[[str], float]] = {
    r"(\D*)(\d{1,15}(?:\.\d)?)(\D*)": float,
    r"()(\d(?:\.\d{1,15})?e\+\d\d?)()": float,
    r"(\D*)(\d{4}-\d\d(?:-\d\d)?)(?: 00:00:00)?()": lambda date: int(date.replace("-", "").ljust(8, "0")),
    rf"(.* |)({'|'.join(_ROMAN[1:])})()": _ROMAN.index,
    r"(.* |)([a-z])()": ord,
}


def stage_order(labels: Sequence[str]) -> list[int] | None:
    """The indices that sort `labels`, if they differ only in a number, an ISO date, a numeral or A, B, C.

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
    given = {role: table.numbers(table[role]) for role in AMOUNTS if role in table}
    used, order = list(given.values()), None
    if "stage" in table:
        stage = table.labels(table["stage"], "stage")
        first = np.isin(range(len(table)), np.unique(stage, return_index=True)[1])
        table.require(
            first, table["stage"], "is listed twice. Give each stage one row, or pick rows with where"
        )
        order = stage_order(list(stage))
    else:
        stage = np.arange(1, len(table) + 1)
        _doubt_order(table)
    rows = np.arange(len(table)) if order is None else np.array(order, dtype=int)
    if (
        "stage" not in table
        and not table.settings.cumulative
        and not any(h.cumulative for h in table.headers)
    ):
        check_no_total(table, used, 2, "add a stage column")
    running = _running(table, given, rows)
    given |= {role: steps(table, table[role], given[role], rows) for role in running}
    if running:
        table.notes["Running totals"] = (
            f"{quoted(table.headers[table[role]].text for role in running)}, taken apart"
        )
    trials = given["trials"] if "trials" in given else given["successes"] + given["failures"]
    for role in given.keys() - {"trials"}:
        table.require(given[role] <= trials, table[role], "is more than the stage's trials")
    successes = given["successes"] if "successes" in given else trials - given["failures"]
    if len(given) == len(AMOUNTS):
        table.require(
            successes + given["failures"] == trials, table["trials"], "is not successes plus failures"
        )
    table.notes["Ordered by"] = "the rows" if order is None else "the labels"
    fields = review(table, None, [*used, trials, successes, trials - successes])
    return StageData(
        stage=stage[rows], trials=trials[rows].astype(int), successes=successes[rows].astype(int), **fields
    )


def _doubt_order(table: Table) -> None:
    """With no stage column the rows give the order, which another column may contradict."""
    for column in table.unexplained():
        labels = [text_of(cell)[:100] for cell in table.cells(column)]
        if (
            len(set(labels)) == len(labels)
            and stage_order(labels) not in (None, list(range(len(labels))))
            and table.headers[column].topic not in ("derived", "person", "remark", "serial")
        ):
            table.accounted.add(column)
            header = typed(table.headers[column].text)
            table.doubt(
                f"The stages are taken in the order of the rows, but the column {table.title(column)} suggests "
                "another. Confirm which came first.",
                f"To go by it, set columns: {{stage: {header}}}. If not, set columns: {{{header}: none}}.",
            )


def _running(table: Table, given: dict[str, Floats], order: Any) -> list[str]:
    """The roles whose columns are running totals: by header, or else by the setting if they never fall."""
    setting, counts = table.settings.cumulative, {role: values[order] for role, values in given.items()}
    marked = [role for role in given if table.headers[table[role]].cumulative]
    rising = [role for role in given if role not in marked and (np.diff(counts[role]) >= 0).all()]
    growing = [role for role in rising if len(table) > 2 and counts[role][-1] > counts[role][0]]
    titles = quoted(table.headers[table[role]].text for role in (growing if marked else rising))
    picked = any(
        table.columns.get("stage") in called(table.headers, header) for header in table.settings.where
    )
    if picked and (marked or setting):
        raise table.refusal("where cannot pick stages from running totals. Give each stage its own counts")
    if setting:
        return marked + rising if marked or rising else list(given)
    if setting is False and marked and not rising:
        raise table.refusal(
            f"{table.title(table[marked[0]])} is a running total by its header, but cumulative is false. "
            "Change one of them"
        )
    totalled = any(table.headers[table[role]].name.startswith("total") for role in given)
    if setting is False or len(table) < (2 if totalled else 3):
        return marked
    if marked:
        # Three columns prove each other, so only two leave room for doubt.
        if growing and len(given) < len(AMOUNTS) and "trials" in marked and _fit(counts):
            raise table.refusal(f"the counts under {titles} never fall. {_SETTLE}")
        return marked
    trials = counts["trials"] if "trials" in counts else counts["successes"] + counts["failures"]
    failures = counts["failures"] if "failures" in counts else trials - counts["successes"]
    added = np.diff(trials, prepend=0)
    even = (added == added[0]).all()
    if (added > 0).all() and _fit(counts) and (even or failures[-1] > failures[0]):
        raise table.refusal(f"the counts under {titles} never fall. {_SETTLE}")
    if (added > 0).all() and (even or _fit(counts)):
        table.doubt(
            f"The trials rise at every stage, to {trials[-1]:,.0f}, and are read as each stage's own. If they are "
            f"running totals, there were only that many, and not {trials.sum():,.0f}. Confirm which they are.",
            f"{_SETTLE}.",
        )
    return []


def _fit(counts: dict[str, Floats]) -> bool:
    """Whether all could be running totals: neither the successes nor the failures ever fall."""
    parts = [
        counts[role] if role in counts else counts["trials"] - counts[other]
        for role, other in (AMOUNTS[1:], AMOUNTS[:0:-1])
    ]
    return all((np.diff(part) >= 0).all() for part in parts)


def read_trials(table: Table) -> StageData:
    """A log with a row for each trial, and its result. With no stage column, all are of one stage."""
    settings = table.settings
    with table.reading(table["status"]) as cells:
        kinds, echo = read_status(
            cells, table.headers[table["status"]], settings.one_means, settings.failed_words
        )
    find_count(table)
    count = table.numbers(table["count"]) if "count" in table else np.ones(len(table))
    labels = table.labels(table["stage"], "stage").tolist() if "stage" in table else ["1"] * len(table)
    stages = list(dict.fromkeys(labels))
    order = stage_order(stages)
    place = {stages[i]: n for n, i in enumerate(order or range(len(stages)))}
    index = np.array([place[label] for label in labels], dtype=int)
    table.notes |= {"Status": echo or "no rows", "Ordered by": "the rows" if order is None else "the labels"}
    trials, successes = (
        np.bincount(index, count),
        np.bincount(index, count * [kind == CENSORED for kind in kinds]),
    )
    return StageData(stage=list(place), trials=trials, successes=successes, **review(table, None, []))  # type: ignore[arg-type]
