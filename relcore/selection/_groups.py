"""Read a log as one group of units for each process: how many were at risk, and when.

Between two events (a failure, a withdrawal, or a unit leaving its guarantee period) the counts are constant
and each process's exposure grows linearly. Such a span is a *stretch*.

A log of failures alone is taken to be the test as planned. One that also lists unfailed units shows the test that
was run, and is read in the first of these ways that fits:

- each process ends with the planned number of units running: the failed ones were replaced;
- it has fewer rows than planned units, and at most one survivor for each process: the others ran on, unlisted;
- each row is one unit, on test from the start and not replaced.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relcore.common.arguments import Flags, Floats, Ints, number, numbers, refuse
from relcore.common.errors import InputError
from relcore.evidence.records import time_and_failed

Names = NDArray[np.str_]
MAX_PROCESSES = 20


class Stretch(NamedTuple):
    """There is a row for each stretch; `failures`, `exposure` and `exposed` have a column for each process."""

    start: Floats
    length: Floats
    failures: Ints
    exposure: Floats
    """Sobel calls this the Poisson life: the running time of all units beyond their guarantee periods."""
    exposed: Ints
    """So many units are running beyond their guarantee periods."""

    @property
    def leads(self) -> Ints:
        """Count each other process's failures beyond those of the one with fewest, in ascending order."""
        ordered = np.sort(self.failures, axis=1)
        return ordered[:, 1:] - ordered[:, :1]


class Design(NamedTuple):
    """This is the test as planned. A process is taken off test at `retires_at` failures.

    If it was not `agreed`, the plan is only a rule by which to judge the log.
    """

    processes: int
    units: int
    replaces: bool
    guarantee: float
    retires_at: float
    agreed: bool = True


def _counts(times: Sequence[Floats], at: Floats, side: Literal["left", "right"] = "right") -> Ints:
    return np.column_stack([np.searchsorted(own, at, side) for own in times])


@dataclass(frozen=True, kw_only=True, eq=False)
class Groups:
    """Each list has an entry for each process, and times ascend."""

    design: Design
    labels: list[str]
    failed: list[Floats]
    withdrawn: list[Floats]
    sizes: Ints
    """So many units were on test at the start."""
    replaced: bool
    lists: Literal["failures", "some units", "all units"]
    """The log has rows for these."""
    rows: Ints
    """The log has so many entries, failed or not."""
    has_status: bool
    """A log with a status says of each entry whether it failed, so it ought to list the survivors."""
    end: float

    @property
    def omits_units(self) -> bool:
        """Tell whether some units are known only from the plan."""
        return self.lists != "all units" or not self.rows.all()

    def as_listed(self) -> "Groups":
        """Read the log as if each row were one unit, and there were no others."""
        return replace(self, sizes=self.rows, replaced=False, lists="all units")

    @cached_property
    def stretch(self) -> Stretch:
        g = self.design.guarantee
        events = [
            np.array([0, g, self.end]),
            *self.failed,
            *self.withdrawn,
            *(own + g for own in self.failed),
        ]
        start = np.unique(np.concatenate(events))
        start = start[start <= self.end]
        length, failures = np.diff(start, append=self.end), _counts(self.failed, start)
        exposed = (self.sizes - _counts(self.withdrawn, start)) * (start >= g)[:, None] - failures
        if self.replaced:
            exposed += _counts([own + g for own in self.failed], start)
        if self.lists == "failures" and self.design.processes > 2:
            # A process that the plan drops has left the test, unless the log goes on with its failures.
            exposed[(failures == self.design.retires_at) & (failures == failures[-1])] = 0
        gained = np.maximum(exposed, 0) * length[:, None]
        return Stretch(start, length, failures, np.cumsum(gained, axis=0) - gained, exposed)

    @cached_property
    def fresh(self) -> Ints:
        """Count the failures at the start of each stretch."""
        return np.diff(self.stretch.failures, axis=0, prepend=0)

    @property
    def at_risk(self) -> Ints:
        """Count the units exposed just before each stretch. Those that fail or leave at its start are among them."""
        before = np.vstack([self.sizes, self.stretch.exposed[:-1]])
        before[self.stretch.start == self.design.guarantee] = self.sizes
        return np.maximum(before, self.fresh)

    @cached_property
    def even(self) -> Flags:
        """Mark the stretches in which counts can be compared: all failures so far came from groups of one size."""
        kept = self.sizes - _counts(self.withdrawn, self.stretch.start, "left")
        racing = self.stretch.failures - self.fresh < self.design.retires_at
        differ = kept.max(axis=1, initial=0, where=racing) > kept.min(axis=1, initial=2**62, where=racing)
        return ~np.logical_or.accumulate(differ & self.fresh.any(axis=1)) & (np.ptp(self.sizes) == 0)

    def even_at(self, time: float) -> bool:
        return bool(self.even[self.stretch.start <= time].all())


def read_groups(data: Any, design: Design, names: Sequence[str] | None, now: float | None) -> Groups:
    process, time, unfailed_process, last_seen = _rows(data, design.guarantee)
    labels = _labels(np.append(process, unfailed_process), names, design.processes)
    last = float(time.max(initial=0))
    logged = float(last_seen.max(initial=last))
    failed = [np.sort(time[process == label]) for label in labels]
    unfailed = [np.sort(last_seen[unfailed_process == label]) for label in labels]
    rows = np.array([a.size + b.size for a, b in zip(failed, unfailed, strict=True)])
    outlived = np.array([(b >= a.max(initial=0)).sum() for a, b in zip(failed, unfailed, strict=True)])
    survivors = max(int((own >= last).sum()) for own in unfailed)
    sizes, replaced = np.full(design.processes, design.units), design.replaces
    lists: Any = "all units" if last_seen.size else "failures"
    # With one unit planned, one survivor each is too common to show anything.
    if design.units > 1 and (outlived == design.units).all() and last_seen.size == sizes.sum():
        replaced = replaced or bool(time.size)
    elif last_seen.size and survivors <= 1 and rows.min() < rows.max() < design.units:
        lists = "some units"
    elif last_seen.size:
        sizes, replaced = np.where(rows > 0, rows, sizes), False
    elif not replaced and (rows == sizes).all():
        lists = "all units"
    return Groups(
        design=design,
        labels=labels,
        failed=failed,
        withdrawn=[own[own < logged] for own in unfailed],
        sizes=sizes,
        replaced=replaced,
        lists=lists,
        rows=rows,
        has_status=bool(last_seen.size or getattr(data, "lists_all", False)),
        end=logged if now is None else max(number("now", now, at_least=last), logged),
    )


def _rows(data: Any, guarantee: float) -> tuple[Names, Floats, Names, Floats]:
    """Read the process and the time of each failure, and of each unit that did not fail."""
    if not (hasattr(data, "process") and hasattr(data, "time")):
        refuse("data", type(data).__name__, "a record with process and time, as logs.read_failure_log gives")
    if np.any(numbers("entry", getattr(data, "entry", 0))):
        raise InputError(
            "the log has units that entered late, but selection needs all to start new, together"
        )
    process, time = np.asarray(data.process, dtype=str), numbers("time", data.time, at_least=0)
    unfailed_process = np.asarray(getattr(data, "unfailed_process", ()), dtype=str)
    last_seen = numbers("unfailed_time", getattr(data, "unfailed_time", ()), at_least=0)
    for who, when, kind in (process, time, "failure"), (unfailed_process, last_seen, "unfailed"):
        if when.ndim != 1 or who.shape != when.shape:
            raise InputError(f"the log has {who.size} process names for {when.size} {kind} times")
    failed = time_and_failed(data)[1] if hasattr(data, "failed") else np.ones(time.size, dtype=bool)
    if (first := time[failed].min(initial=np.inf)) < guarantee:
        raise InputError(f"the log has a failure at {first:,.6g}, inside the guarantee of {guarantee:,.6g}")
    return (
        process[failed],
        time[failed],
        np.append(unfailed_process, process[~failed]),
        np.append(last_seen, time[~failed]),
    )


def _labels(process: Names, names: Sequence[str] | None, processes: int) -> list[str]:
    seen = np.unique(process).tolist()
    if names is None:
        if len(seen) > processes:
            listed = ", ".join(map(repr, seen[: MAX_PROCESSES + 1]))
            raise InputError(
                f"the log names {len(seen)} processes ({listed}), but the plan compares {processes}"
            )
        missing = processes - len(seen)
        return seen + (
            ["the process not in the log"]
            if missing == 1
            else [f"unlisted process {i + 1}" for i in range(missing)]
        )
    labels = [str(name) for name in names]
    if not len(labels) == len(set(labels)) == processes:
        refuse("names", names, f"{processes} different names, one for each process")
    if unknown := [name for name in seen if name not in labels]:
        raise InputError(f"the log has the process {unknown[0]!r}, which is not among the names {labels}")
    return labels
