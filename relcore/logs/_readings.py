"""This module finds a log's readings: each open question's answers are carried out, and those that work are ranked."""

import heapq
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any, cast

from relcore.common.arguments import settle
from relcore.common.errors import InputError
from relcore.common.words import failure_count, plural
from relcore.evidence.checks import doubt, gathered, ok, plain_text
from relcore.logs._cells.headers import fold
from relcore.logs._cells.vocabulary import NO_CLOCK
from relcore.logs._files.sources import grids
from relcore.logs._grid import Grid, quoted, text_of, typed
from relcore.logs._kinds import Kind, Outcome
from relcore.logs._options import Options
from relcore.logs._questions import NARROWER, Answer, Doubt
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog
from relcore.logs._table.table import Table
from relcore.logs._unused import no_doubt

MOST_READINGS = 5
_DOUBT = 1.5
"""This is what each of its doubts adds to the cost of a reading."""
_MARGIN = 3
"""A reading that costs this much more than the best is not offered."""
_FARTHEST = 7
"""Nor is one that costs more than this, even if it is the only one."""
_MOST_TRIES = 60
_MOST_ROWS = 150_000
"""All tries together may read this many rows, which bounds the time that a long log takes."""
_FEWEST_TRIES = 4
"""A log that cannot be read without an answer gets this many tries, however long it is."""

Keys = dict[str, Any]


@dataclass(frozen=True)
class Reading:
    """A reading is one way to understand a log, which has been carried out.

    Attributes
    ----------
    meaning
        What the rows are taken to be, in the log's own headers, and the totals that follow.
    settings
        The keys that give this reading, for a parameter file or a reader. They include those that were given.
    data
        The record. Its ``checks`` has any doubts that remain.
    """

    meaning: str
    settings: dict[str, Any]
    data: LifeData | StationLog | FailureLog | StageData = field(repr=False)

    def __str__(self) -> str:
        """Show the meaning, the doubts, and the lines for a parameter file."""
        lines = [f"{self.meaning[0].upper()}{self.meaning[1:]}."]
        lines += [f"Doubt: {plain_text(check)}" for check in self.data.checks if check.status == "doubt"]
        return "\n".join([*lines, *(f"    {line}" for line in _lines(self.settings) or ["(needs no keys)"])])


def numbered(readings: Iterable[Reading]) -> str:
    return "\n".join(f"{i}. " + str(x).replace("\n", "\n   ") for i, x in enumerate(readings, 1))


def _lines(keys: Keys) -> list[str]:
    return [f"{key}: {_yaml(value)}" for key, value in keys.items()]


def _yaml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(x)}" for key, x in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_yaml, value))}]"
    return str(value).lower() if isinstance(value, bool) else typed(text_of(value))


def _with(keys: Keys, more: Keys) -> Keys:
    """Add an answer's keys to `keys`. A column that is given a new role loses its old one."""
    merged = keys | more
    for key in {"columns", "where"} & keys.keys() & more.keys():
        taken = [x for x in more[key].values() if x not in ("none", "ignore") and key == "columns"]
        merged[key] = {name: x for name, x in keys[key].items() if x not in taken} | more[key]
    return merged


def _keeps(given: Keys, keys: Keys) -> bool:
    """Tell whether `keys` leave all the user's own as they are."""
    return keys is given or all(
        _keeps(dict(x), keys[key])
        if isinstance(x, Mapping)
        else key in keys and (keys[key] is x or keys[key] == x)
        for key, x in given.items()
    )


def _totals(record: Any, table: Table) -> str:
    if isinstance(record, StageData):
        failures = failure_count(int((record.trials - record.successes).sum()))
        return (
            f"{failures} in {plural(record.trials.sum(), 'trial')}, in {plural(record.stage.size, 'stage')}"
        )
    if isinstance(record, FailureLog):
        units = plural(record.time.size + record.unfailed_time.size, "unit")
        return f"{units}, {failure_count(record.time.size)}"
    totals = f"{failure_count(int(record.failed.sum()))} in {record._timed(record.total_time)}"
    if isinstance(record, StationLog):
        return f"{plural(len(set(record.station)), table.owner)}, {totals}" if table.owner else totals
    if record.latest is not None:
        totals += f" to {record._timed((record.latest - record.entry).sum())}"
    return f"{plural(record.time.size, 'unit')}, {totals}"


def _reading(keys: Keys, outcome: Outcome, advice: Callable[[Doubt], str] = lambda _: "") -> Reading:
    """Return the outcome's record, made whole with what its table has learnt."""
    record, table = outcome
    doubts = tuple(
        (x.header, doubt("columns", x.text, advice(x), ["columns", "where"])) for x in table.doubts
    )
    checks = gathered([ok("columns", no_doubt(table)), *(check for _, check in doubts)])
    settle(record, unit=table.unit, checks=checks, _doubts=doubts, _how_read=table.echo())
    settle(record, _unused=tuple(column.header.text for column in table.unused()))
    if "time" in table and not table.unit and table["time"].header.says(NO_CLOCK):
        settle(record, _no_clock=table["time"].title)
    parts = [table.meaning, table.which_failed] if table.which_failed else [table.meaning]
    parts += [f"rows picked: {table.notes['Rows picked']}"] if "Rows picked" in table.notes else []
    parts += [f"sheet {quoted([keys['sheet']])}"] if "sheet" in keys else []
    return Reading(f"{'; '.join(parts)}: {_totals(record, table)}", keys, record)


def _ranked(found: list[tuple[float, Reading]]) -> list[tuple[float, Reading]]:
    """Put the cheapest first, and keep only one of those that give the same record."""
    kept: list[tuple[float, Reading]] = []
    for cost, reading in sorted(found, key=lambda x: x[0]):
        if not any(reading.data == other.data for _, other in kept):
            kept.append((cost, reading))
    return kept


class Search:
    """This finds the readings of one source as one kind of log. Each set of keys is tried once."""

    def __init__(self, source: Any, kind: Kind, options: Options) -> None:
        self.source, self.kind = source, kind
        self.given: Keys = {key: value for key, value in options.items() if value is not None}
        self._grids: dict[Any, list[Grid]] = {}
        self._tried: dict[str, Outcome | InputError] = {}
        self._answers: dict[int, list[Answer]] = {}
        self._rows = 0
        self.dead_end: tuple[Keys, InputError] | None = None
        self.first = self._try(dict(options))

    def _try(self, keys: Keys) -> Outcome | InputError:
        if (name := repr(sorted(keys.items(), key=repr))) not in self._tried:
            how = keys.get("sheet"), keys.get("encoding")
            try:
                if repr(how) not in self._grids:
                    self._grids[repr(how)] = grids(self.source, *how)
                self._rows += max((grid.height for grid in self._grids[repr(how)]), default=0)
                self._tried[name] = self.kind(self._grids[repr(how)], cast(Options, keys))
            except InputError as error:
                self._tried[name] = error
        return self._tried[name]

    def _may_try(self, fewest: int) -> bool:
        return len(self._tried) < fewest or (len(self._tried) < _MOST_TRIES and self._rows < _MOST_ROWS)

    def _answers_to(self, open_point: Any) -> list[Answer]:
        if id(open_point) not in self._answers:
            self._answers[id(open_point)] = list(getattr(open_point, "answers", ()))
        return self._answers[id(open_point)]

    def explore(self, answers: list[Answer], fewest: int = 0, deep: bool = True) -> list[Reading]:
        """Return the best readings that follow from these answers. If `deep`, their doubts are followed up too."""
        place = count()
        queue = [(cost, next(place), _with(self.given, keys)) for cost, keys in answers]
        heapq.heapify(queue)
        found: list[tuple[float, Reading]] = []
        seen: list[Keys] = []
        while queue and (queue[0][2] == self.given or self._may_try(fewest)):
            cost, _, keys = heapq.heappop(queue)
            full = len(found) >= MOST_READINGS and cost > found[MOST_READINGS - 1][0]
            if full or cost > min(found[0][0] + _MARGIN if found else _FARTHEST, _FARTHEST):
                break
            if keys in seen or not _keeps(self.given, keys):
                continue
            seen.append(keys)
            outcome = self.first if keys == self.given else self._try(keys)
            if isinstance(outcome, InputError):
                further = self._answers_to(outcome)
                self.dead_end = self.dead_end or (None if further else (keys, outcome))
            else:
                doubts = outcome.table.doubts
                further = [
                    x for point in doubts for x in self._answers_to(point) if deep and x.cost < NARROWER
                ]
                found = _ranked([*found, (cost + _DOUBT * len(doubts), _reading(keys, outcome))])
            for more in further:
                heapq.heappush(queue, (cost + more.cost + 0.01, next(place), _with(keys, more.keys)))
        return [reading for cost, reading in found if cost <= found[0][0] + _MARGIN][:MOST_READINGS]

    def readings(self) -> list[Reading]:
        found = self.explore([Answer(0, {})], fewest=2 * _FEWEST_TRIES)
        if not found:
            raise self._refusal(found)
        return found

    def record(self) -> Any:
        """Return the record, if the log and the given keys settle it.

        Its doubts, or else the refusal, offer the others.
        """
        if isinstance(self.first, InputError):
            raise self._refusal(self.explore([Answer(0, {})], _FEWEST_TRIES))
        return _reading(self.given, self.first, self._advice).data

    def _advice(self, point: Doubt) -> str:
        sentences = []
        for reading in self.explore(self._answers_to(point), deep=False)[:2] if self._may_try(0) else []:
            changed = {key: value for key, value in reading.settings.items() if self.given.get(key) != value}
            sentences.append(f"Set {' and '.join(_lines(changed))} for this reading: {reading.meaning}.")
        if point.header is not None:
            # After a header that is also a role, "none" would speak of the role.
            is_role = fold(point.header) in cast(Outcome, self.first).table.settings.roles
            dismissed = _with(self.given, {"columns": {point.header: "ignore" if is_role else "none"}})[
                "columns"
            ]
            sentences.append(f"If {quoted([point.header])} does not matter, set columns: {_yaml(dismissed)}.")
        return " ".join(sentences)

    def _refusal(self, readings: list[Reading]) -> InputError:
        problem = str(self.first)
        if readings:
            ways = (
                "this way, with these keys"
                if len(readings) == 1
                else "these ways; set the keys of the right one"
            )
            return InputError(f"{problem}.\nIt can be read in {ways}:\n{numbered(readings)}")
        if self.dead_end and str(self.dead_end[1]) != problem:
            keys, error = self.dead_end
            return InputError(f"{problem}.\nWith {' and '.join(_lines(keys))}, it is refused too: {error}")
        return InputError(problem)
