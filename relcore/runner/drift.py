"""A stored report's files are compared with those that today's code makes from the same inputs."""

import csv
import io
import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.common.words import listed, plural
from relcore.pages.comparison import DIFFERS, LAST_DIGIT
from relcore.pages.results import doubts_in, read_results
from relcore.parameters._values import texts_in
from relcore.runner.manifest import altered, manifest_of
from relcore.runner.sameness import CHANGED, REWORDED, SAME, Wording, number, same_number

ABSOLUTE = 1e-9
"""A table's cell may move by this share of the largest number in its column, so that the unit does not matter."""
RESULT_ABSOLUTE = 1e-15
"""A number in results.json may move by this much, since it has no column to give it a scale."""
COMPARISON = "comparison.csv"
MAX_CANDIDATES = 50
"""A stored row's match is looked for among so many rows."""
Files = Mapping[str, bytes]
Row = dict[str, str]


def is_compared(name: str) -> bool:
    return name == COMPARISON or (name.startswith("tables/") and name.endswith(".csv"))


def compared_files(folder: Path, fresh: Files) -> dict[str, bytes]:
    """Read those files of the report in `folder` that a check compares."""
    names = {*fresh, *manifest_of(folder).get("files", ())}
    names = {name for name in names if is_compared(name) or name in ("results.json", "index.html")}
    return {name: (folder / name).read_bytes() for name in names if os.path.isfile(folder / name)}


def is_same_report(folder: Path, fresh: Files) -> bool:
    """Tell whether the stored report is whole, is of the same code and inputs, and differs only in last digits."""
    if any(altered(folder)) or set(manifest_of(folder)["files"]) != set(fresh):
        return False
    try:
        old, new = read_results(folder), json.loads(fresh["results.json"])
        if any(old.get(key) != new.get(key) for key in ("parameters", "sweep")):
            return False
        drift = Drift(compared_files(folder, fresh), fresh)
    except InputError:
        return False
    return old["provenance"].get("inputs") == new["provenance"]["inputs"] and not (
        drift.changed or drift.news
    )


def _moved(where: str, old: Any, new: Any) -> str:
    was, now = (" ".join(str(x).split()) or "nothing" for x in (old, new))
    return f"{where}: was {was[:300]}, is now {now[:300]}"


def _columns(content: bytes, name: str) -> dict[str, list[str]]:
    """Read a CSV file's columns by header. A repeated header gets its position."""
    try:
        header, *rows = [*csv.reader(io.StringIO(content.decode("utf-8-sig", "replace"), newline=""))] or [[]]
    except csv.Error as error:
        raise InputError(f"{name}: cannot be read: {error}") from None
    if any(len(row) != len(header) for row in rows):
        raise InputError(f"{name}: cannot be read: its lines differ in length")
    return {
        word if header.index(word) == i else f"{word} ({i + 1})": [row[i] for row in rows]
        for i, word in enumerate(header)
    }


def _alike(old: str, new: str, absolute: float = 0.0) -> bool:
    return old == new or (None not in (number(old), number(new)) and same_number(old, new, absolute))


class Drift:
    """`changed` lists the numbers, names and decisions that differ; `news`, what a later version may add or reword."""

    def __init__(self, stored: Files, fresh: Files) -> None:
        self.changed: list[str] = []
        self.news: list[str] = []
        old, new = (json.loads(files["results.json"]) for files in (stored, fresh))
        logs = [content.decode(errors="replace") for name, content in fresh.items() if "inputs/data/" in name]
        self._wording = Wording([*texts_in([new["parameters"], old["results"], new["results"]]), *logs])
        self._results(old["results"], new["results"], "results.json, results")
        if old.get("facts"):
            self._results(old["facts"], new.get("facts", {}), "results.json, facts")
        elif new.get("facts"):
            self.news.append("results.json, facts: are new")
        self._summary(old, new)
        for name in sorted(filter(is_compared, {*stored, *fresh})):
            if name not in fresh:
                self.news.append(f"{name}: is no longer made, and so is not compared")
            elif name not in stored:
                self.news.append(f"{name}: is new")
            elif stored[name] != fresh[name]:
                self._table(_columns(stored[name], name), _columns(fresh[name], name), name)
        if old["summary"].get("verdicts") != new["summary"]["verdicts"]:
            # The table has been compared cell by cell, so the counts need only be true to it.
            counted = Counter(_columns(stored.get(COMPARISON, b""), COMPARISON).get("verdict", []))
            lines = self.news if old["summary"].get("verdicts") == counted else self.changed
            lines.append(
                _moved("results.json, verdicts", old["summary"].get("verdicts"), new["summary"]["verdicts"])
            )

    def _note(self, kind: int, where: str, old: Any, new: Any) -> None:
        if kind != SAME:
            (self.changed if kind == CHANGED else self.news).append(_moved(where, old, new))

    def _results(self, old: Any, new: Any, where: str) -> None:
        if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            old, new = dict(enumerate(old)), dict(enumerate(new))
        if isinstance(old, dict) and isinstance(new, dict):
            for key in old:
                self._results(old[key], new.get(key, "nothing"), f"{where}.{key}")
            if added := [key for key in new if key not in old]:
                self.news.append(f"{where}: new: {listed(added)}")
        elif {type(old), type(new)} <= {int, float} and None not in (number(old), number(new)):
            self._note(SAME if same_number(old, new, RESULT_ABSOLUTE) else CHANGED, where, old, new)
        else:
            self._note(SAME if (type(old), old) == (type(new), new) else CHANGED, where, old, new)

    def _summary(self, old: dict[str, Any], new: dict[str, Any]) -> None:
        was, now = old["summary"].get("answer", ""), new["summary"]["answer"]
        self._note(self._wording.compare(was, now), "results.json, answer", was, now)
        found, finds = old["summary"].get("findings", []), new["summary"]["findings"]
        if len(found) != len(finds) or any(map(self._wording.compare, found, finds)):
            self.news.append("results.json, findings: are not worded as they were")
        before, after = ({check["name"]: check for check in x.get("checks", [])} for x in (old, new))
        for name, check in before.items():
            where, status = f"results.json, check {name}", after.get(name, {}).get("status", "")
            if check["status"] != status:
                self._note(CHANGED, where, check["status"], status)
            else:
                kind = self._wording.compare(check["text"], after[name]["text"])
                self._note(kind, where, check["text"], after[name]["text"])
        self.news += [
            f"results.json, check {name}: is new: {check['status']}"
            + (f". {check['text']}" if check in doubts_in(new) else "")
            for name, check in after.items()
            if name not in before
        ]

    def _table(self, old: dict[str, list[str]], new: dict[str, list[str]], name: str) -> None:
        self._rename_columns(old, new, name)
        for words, first, second in ("new columns", new, old), ("columns no longer made", old, new):
            if only := [column for column in first if column not in second]:
                self.news.append(f"{name}: {words}: {listed(only)}")
        if [x for x in old if x in new] != (shared := [x for x in new if x in old]):
            self.news.append(f"{name}: its columns are in another order")
        # The columns that label a row: a comparison's table, row and column; else the first.
        keys = shared[: 3 if name == COMPARISON else 1]
        before, after = (
            [dict(zip(shared, cells, strict=True)) for cells in zip(*map(table.get, shared), strict=True)]
            for table in (old, new)
        )
        absolute = {
            x: ABSOLUTE * min(1, max((abs(number(cell) or 0) for cell in new[x]), default=0)) for x in shared
        }
        for line, was, now in self._pairs(before, after, keys, name):
            row = f"{name}, line {line} ({' / '.join(now[key] for key in keys)[:100]})"
            for column in shared:
                x, y = was[column], now[column]
                if _alike(x, y, absolute[column]):
                    continue
                if name == COMPARISON and column == "verdict":
                    # The first release took a count that was one off for a last digit.
                    is_count = "." not in was.get("printed", ".")
                    kind = REWORDED if is_count and (x, y) == (LAST_DIGIT, DIFFERS) else CHANGED
                elif number(x) is not None or number(y) is not None:
                    kind = CHANGED
                elif name == COMPARISON and column == "note" and not (x and y):
                    kind = REWORDED
                else:
                    kind = self._wording.compare(x, y, label=column in keys)
                self._note(kind, f"{row}, column {column}", x, y)

    def _rename_columns(self, old: dict[str, list[str]], new: dict[str, list[str]], name: str) -> None:
        """Give a stored column the new header under which at least half of its cells stand."""
        for was in [column for column in old if column not in new]:
            kept = {now: sum(map(_alike, old[was], new[now])) for now in new if now not in old}
            if kept and 2 * kept[now := max(kept, key=kept.__getitem__)] >= len(old[was]):
                self._note(
                    self._wording.compare(was, now, label=True) or REWORDED, f"{name}, a header", was, now
                )
                old[now] = old.pop(was)

    def _pairs(
        self, old: list[Row], new: list[Row], keys: list[str], name: str
    ) -> Iterator[tuple[int, Row, Row]]:
        """Yield each stored row, with its line and the new row most like it: one of the same label, if any."""
        labels = [[tuple(row[key] for key in keys) for row in rows] for rows in (old, new)]
        if labels[0] == labels[1]:
            yield from zip(range(2, len(old) + 2), old, new, strict=True)
            return
        known, free = set(labels[0]), dict[tuple[str, ...] | None, list[Row]]()
        for label, row in zip(labels[1], new, strict=True):
            free.setdefault(label if label in known else None, []).append(row)
        for line, (label, was) in enumerate(zip(labels[0], old, strict=True), 2):
            if rows := free.get(label) or free.get(None):
                now = max(rows[:MAX_CANDIDATES], key=lambda row: sum(map(_alike, was.values(), row.values())))
                rows.remove(now)
                yield line, was, now
            else:
                self.changed.append(f"{name}, line {line} ({' / '.join(label)[:100]}): is no longer made")
        if added := sum(map(len, free.values())):
            self.news.append(f"{name}: has {plural(added, 'more row')}")
        elif sorted(labels[0]) == sorted(labels[1]):
            self.news.append(f"{name}: its rows are in another order")
