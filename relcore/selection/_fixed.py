"""The fixed procedures are R1 without replacement, R2 with it, and their adjusted mixtures."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, Ints, choice, count, number, settle
from relcore.common.errors import InputError
from relcore.common.least import least
from relcore.common.words import Summary, percent, plural, show
from relcore.selection import _at_risk, _race
from relcore.selection._decision import Rule
from relcore.selection._groups import MAX_PROCESSES, Groups, Stretch
from relcore.selection._outcome import Curves

MAX_UNREPLACED = 5000
MAX_REPLACED = 10**9
TIE = 1e-13
"""A probability this close to the confidence meets it: 3/4 must count as 0.75."""


@dataclass(frozen=True, kw_only=True)
class FixedPlan(Rule, Curves):
    """Stop when all processes but one have had `failures` failures, and select that one.

    Parameters
    ----------
    units : int
        n, the units of each process on test.
    failures : int
        r. Without replacement, at most `units` and at most 5,000.
    replace : bool
        False for the paper's R1, true for R2.
    processes : int
        The paper has two. With more, our extension takes a process off test at its r-th failure.

    Examples
    --------
    >>> round(FixedPlan(units=4, failures=4).correct_selection(2), 5)
    0.80202
    """

    units: int
    failures: int
    replace: bool = False
    processes: int = 2

    def __post_init__(self) -> None:
        choice("replace", self.replace, (False, True))
        units = count("units", self.units, at_least=1)
        most = MAX_REPLACED if self.replace else min(units, MAX_UNREPLACED)
        settle(
            self,
            units=units,
            failures=count(
                "failures" if self.replace else "failures (without replacement)", self.failures, at_most=most
            ),
            processes=count("processes", self.processes, at_least=2, at_most=MAX_PROCESSES),
        )

    @property
    def rule(self) -> str:
        """State the stopping rule in plain words."""
        if not self.failures:
            return "Select a process at random, with no test."
        replacing = "replacing" if self.replace else "not replacing"
        start = f"Run {plural(self.units, 'unit')} of each process, {replacing} those that fail."
        failures = plural(self.failures, "failure")
        if self.processes == 2:
            return f"{start} Stop when either process has had {failures}, and select the other."
        return f"{start} Drop a process when it has had {failures}, and select the last one left."

    def _curves(self, ratios: Floats) -> Floats:
        n, r, k = self.units, self.failures, self.processes
        if r == 0:
            return np.outer([1 / k, 0, 0], np.ones(ratios.size))
        if k > 2:
            curves = np.reshape(
                [_race.integrals(n, r, k, self.replace, ratio) for ratio in ratios], (-1, 3)
            ).T
        else:
            curves = _race.binomial(n, r, ratios) if self.replace else _race.walk(n, r, ratios)[:, -1]
        curves[0] = np.minimum(curves[0], 1)
        return curves

    @property
    def _replaces(self) -> bool:
        return self.replace

    @property
    def _retires_at(self) -> float:
        return self.failures

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        left = (stretch.failures < self.failures).sum(axis=1)
        return np.where(left <= 1, 0, np.inf), stretch.failures.argmin(axis=1)

    def _stop_at_risk(self, groups: Groups) -> tuple[Floats, Ints]:
        return _at_risk.longest_lasting(groups.stretch, self.failures)

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading = f"Fixed plan {'R2' if self.replace else 'R1'} for {self.processes} processes"
        return heading, {"Rule": self.rule}


def required_failures(
    *, ratio: float, confidence: float, units: int | None = None, processes: int = 2
) -> int:
    """Find the smallest r that selects correctly with probability `confidence` at the true ratio `ratio`.

    With no `units` this is for R2, where their number does not matter. With `units` it is for R1,
    and a `ValueError` says so if they are too few.

    Examples
    --------
    >>> required_failures(ratio=1.5, confidence=0.9)
    21
    """
    ratio = number("ratio", ratio, above=1, infinite=True)
    confidence = number("confidence", confidence, at_least=0.5, below=1)

    def chance(r: int, units: int | None) -> float:
        plan = FixedPlan(units=units or 1, failures=r, replace=units is None, processes=processes)
        return plan.correct_selection(ratio)

    fewest = least(lambda r: chance(r, None) >= confidence - TIE, 0, MAX_REPLACED)
    if fewest is None:
        raise InputError(f"ratio {ratio!r} is too close to 1: it needs over {MAX_REPLACED:,} failures")
    if units is None:
        return fewest
    # Replacement never loses information, so R1 needs at least R2's count. R1's probability
    # rises with r and then falls, as the last few lifetimes are erratic.
    most = min(count("units", units, at_least=1), MAX_UNREPLACED)
    if fewest == 0:
        return 0
    if processes == 2 and fewest <= most:
        # The walk's work grows as the square of its top count, so a short one is tried first.
        for top in sorted({min(2 * fewest, most), most}):
            enough = _race.walk(units, top, np.array([ratio]))[0, :, 0] >= confidence - TIE
            if enough.any():
                return int(enough.argmax()) + 1
    else:
        previous = 0.0
        for r in range(fewest, most + 1):
            if (current := chance(r, units)) >= confidence - TIE:
                return r
            if current < previous:
                break
            previous = current
    raise InputError(
        f"with units = {units} and no replacement, no count of failures up to {most:,} reaches confidence "
        f"{confidence!r} at ratio {show(ratio)}; test more units, or replace those that fail"
    )


@dataclass(frozen=True, kw_only=True)
class AdjustedPlan(Summary, Curves):
    """A lottery between r - 1 and r failures meets the specification exactly.

    The paper uses it to compare fixed and sequential procedures fairly. `short` is drawn with
    probability `weight`, and `long` otherwise.
    """

    ratio: float
    confidence: float
    units: int
    replace: bool = False
    short: FixedPlan = field(init=False)
    long: FixedPlan = field(init=False)
    weight: float = field(init=False)

    def __post_init__(self) -> None:
        number("confidence", self.confidence, above=0.5, below=1)
        r = required_failures(
            ratio=self.ratio, confidence=self.confidence, units=None if self.replace else self.units
        )
        short, long = (
            FixedPlan(units=self.units, failures=max(r, 1) - less, replace=self.replace) for less in (1, 0)
        )
        low, high = short.correct_selection(self.ratio), long.correct_selection(self.ratio)
        settle(self, short=short, long=long, weight=max(0.0, (high - self.confidence) / (high - low)))

    def _curves(self, ratios: Floats) -> Floats:
        return self.weight * self.short._curves(ratios) + (1 - self.weight) * self.long._curves(ratios)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Adjusted plan {'R2' if self.replace else 'R1'}", {
            f"With chance {percent(self.weight)}": self.short.rule,
            "Otherwise": self.long.rule,
        }


def efficiency(plan: Curves, *, relative_to: Curves, ratio: ArrayLike) -> Any:
    """Divide the expected time of `relative_to` by that of `plan`, at a true ratio. Below 1, `plan` is slower."""
    return relative_to.expected_time(ratio) / plan.expected_time(ratio)
