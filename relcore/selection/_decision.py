"""Apply a stopping rule to a log of failures.

A rule says how far into a stretch (see `_groups`) it stops. The simulator asks this of many tests at once, and
`decide` of all the stretches of one test.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from relcore.common.arguments import Floats, Ints, number
from relcore.common.errors import InputError
from relcore.common.words import Summary, isolate, plural, show
from relcore.evidence.assumptions import Assumption, Qualified, qualify
from relcore.evidence.checks import Check, with_doubts
from relcore.evidence.records import FailureLog
from relcore.selection import _at_risk, _doubts
from relcore.selection._boundary import Boundary
from relcore.selection._groups import Design, Groups, Stretch, read_groups


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """A log of failures selects a process, or does not yet.

    Attributes
    ----------
    action : "select", "continue" or "tie"
        A tie is the end of the test with no process ahead.
    selected : str or None
    time : float
        When the rule was first met; else `now`, or the last failure.
    failures : dict
        Each process's failures by `time`.
    ignored : int
        Failures logged after the rule was met.
    assumptions : tuple of evidence.Assumption
        What it takes to be so, and whether the action depends on that.
    checks : tuple of evidence.Check
        ``design``, ``shape`` and, if the log goes on after a selection, ``later``.
    """

    action: str
    selected: str | None
    time: float
    failures: dict[str, int]
    ignored: int
    checks: tuple[Check, ...] = field(default=(), repr=False, compare=False)
    assumptions: tuple[Assumption, ...] = field(default=(), repr=False, compare=False)

    @property
    def _heading(self) -> str:
        chosen = f"Select {isolate(self.selected)}"
        return {"select": chosen, "continue": "Continue the test", "tie": "A tie"}[self.action]

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Time": self.time}
        rows |= {f"Failures of {isolate(name)}": count for name, count in self.failures.items()}
        if self.ignored:
            rows["Later failures, not used"] = self.ignored
        return with_doubts(self._heading, rows, self.checks)


class Rule(Summary):
    """Every selection plan is a rule for stopping, and judges a log by it."""

    processes: int
    units: int

    @property
    def _replaces(self) -> bool:
        return True

    @property
    def _guarantee(self) -> float:
        """The rule assumes this guarantee period."""
        return 0.0

    def _true_guarantee(self, given: float | None) -> float:
        """Return the period that units really have: by default, the one that the rule assumes."""
        return self._guarantee if given is None else number("guarantee", given, at_least=0)

    @property
    def _retires_at(self) -> float:
        """A process is taken off test after this many failures."""
        return np.inf

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        """Return the time into each stretch at which the rule is met (infinite if never), and the process chosen."""
        raise NotImplementedError

    @property
    def _boundary(self) -> Boundary:
        """A sequential rule keeps its ratio and its confidence here."""
        raise NotImplementedError

    def _stop_at_risk(self, groups: Groups) -> tuple[Floats, Ints]:
        """Do as `_stop` does, for groups of unequal size. A tie chooses -1."""
        return _at_risk.likeliest(groups, self._boundary)

    def decide(
        self,
        data: FailureLog,
        *,
        names: Sequence[str] | None = None,
        now: float | None = None,
        guarantee: float | None = None,
    ) -> Decision:
        """Apply the rule to a log, such as ``logs.read_failure_log`` returns.

        Parameters
        ----------
        data
            Has ``process`` and ``time``: the process and the clock time of each failure, in any order.
            Failures at one time count together. If it also lists the units that did not fail, groups that
            are unequal or lost units are judged by their numbers at risk.
        names
            All the processes. Needed only to name one that is not in the log.
        now
            The time on the test's clock, if it has run on since the log's last entry.
        guarantee
            A period in which no unit can fail, for a plan that has none of its own. It is not counted as time at
            risk, by the checks or among unequal groups.

        Examples
        --------
        >>> from relcore import logs, selection
        >>> plan = selection.SequentialPlan(ratio=2, confidence=0.8, units=40)
        >>> failures = {"process": ["Alder", "Alder"], "time": [12, 30]}
        >>> plan.decide(logs.FailureLog(**failures), names=["Alder", "Birch"]).selected
        'Birch'
        >>> running = {"unfailed_process": ["Alder"] * 38 + ["Birch"] * 4, "unfailed_time": [50] * 42}
        >>> plan.decide(logs.FailureLog(**failures, **running)).action
        'continue'
        """
        groups = self._groups(data, names, now, guarantee)
        decision = self._judge(groups, now)
        return replace(decision, **self._qualified(data, groups, decision, now))

    def _qualified(
        self, data: FailureLog, groups: Groups, decision: Decision, now: float | None
    ) -> Qualified:
        verdict = decision._heading

        def on_record(other: FailureLog) -> str:
            later = None if now is None else max(now, np.max(other.time))
            return self._judge(
                self._groups(other, groups.labels, later, groups.design.guarantee), later
            )._heading

        unlisted = _doubts.unlisted_units(groups, verdict, lambda other: self._judge(other, now)._heading)
        shape = _doubts.shape_check(groups, exact=getattr(data, "latest", None) is None)
        of_rates = [shape, _doubts.later_check(groups, decision.selected, decision.time)]
        if unlisted and not unlisted.holds:
            of_rates = [_doubts.without_assurance(check) for check in of_rates if check]
        return qualify(
            data,
            verdict,
            on_record,
            _doubts.design_check(groups, decision.action, decision.time),
            unlisted,
            *of_rates,
            _doubts.constant_rates(verdict, shape),
        )

    def _groups(
        self, data: FailureLog, names: Sequence[str] | None, now: float | None, guarantee: float | None
    ) -> Groups:
        g = self._guarantee or number("guarantee", guarantee or 0, at_least=0)
        design = Design(self.processes, self.units, self._replaces, g, self._retires_at)
        groups = read_groups(data, design, names, now)
        for label, own, size in zip(groups.labels, groups.failed, groups.sizes, strict=True):
            if not groups.replaced and own.size > size:
                raise InputError(
                    f"{label!r} has {plural(own.size, 'failure')}, but the plan tests only "
                    f"{plural(self.units, 'unit')} of each process, without replacement"
                )
        if self._guarantee and (impossible := np.argwhere(groups.stretch.exposed < 0)).size:
            row, column = impossible[0]
            raise InputError(
                f"by time {show(groups.stretch.start[row])}, {groups.labels[column]!r} has more failures than "
                f"{plural(self.units, 'unit')} with a guarantee period of {show(g)} can have"
            )
        return groups

    def _judge(self, groups: Groups, now: float | None = None) -> Decision:
        """Decide, without the checks. The plan's own rule holds for as long as the groups are even."""
        stretch = groups.stretch
        delay, chosen = self._stop(stretch)
        most = min(self._retires_at, np.inf if self._replaces or groups.replaced else groups.sizes[0])
        spent = stretch.failures.min(axis=1) >= most
        delay, chosen = np.where(spent, 0, delay), np.where(spent, -1, chosen)
        if not groups.even.all():
            delay, chosen = np.where(groups.even, (delay, chosen), self._stop_at_risk(groups))
        met = np.flatnonzero(np.isfinite(delay))
        at = met[0] if met.size else -1
        action = "continue" if not met.size else "tie" if chosen[at] < 0 else "select"
        last = max(own.max(initial=0) for own in groups.failed) if now is None else now
        return Decision(
            action=action,
            selected=groups.labels[int(chosen[at])] if action == "select" else None,
            time=float(stretch.start[at] + delay[at] if met.size else last),
            failures=dict(zip(groups.labels, stretch.failures[at].tolist(), strict=True)),
            ignored=int(groups.fresh.sum() - stretch.failures[at].sum()),
        )
