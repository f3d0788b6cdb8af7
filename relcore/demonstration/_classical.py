"""These plans need no prior: any table of boundaries, Wald's test, and the fixed-length test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.common.arguments import Floats, count, numbers, refuse, settle
from relcore.common.errors import InputError
from relcore.common.risks import Risks, checked_limits
from relcore.common.words import show
from relcore.demonstration._contract import MAX_FAILURES, fixed_size, required_q
from relcore.demonstration._design import match
from relcore.demonstration._life import EXPONENTIAL, Life
from relcore.demonstration._plan import Plan


def _column(name: str, values: Any, blank: float) -> Floats:
    """Check a column of the table, and put `blank` for None and NaN."""
    entries = np.asarray(values, dtype=object)
    if entries.ndim != 1 or not 2 <= entries.size <= MAX_FAILURES + 1:
        given = values if entries.size < 9 else f"{entries.size:,} entries"
        refuse(name, given, f"a list of 2 to {MAX_FAILURES + 1:,} entries, the first for no failures")
    given = np.array([x is not None and x == x for x in entries])
    column = np.full(entries.size, blank)
    column[given] = numbers(name, entries[given].tolist(), at_least=0)
    if (falls := column[1:] < column[:-1]).any():
        n = falls.argmax() + 1
        raise InputError(
            f"{name} must not fall as the failures rise; got {entries[n - 1]}, then {entries[n]} at {n}"
        )
    return column


@dataclass(frozen=True, kw_only=True)
class TabulatedPlan(Plan):
    """This plan is given by its table, with a row for 0, 1, 2, … failures.

    Parameters
    ----------
    accept : list
        Accept on reaching this exposure with that many failures. For exponential lives, exposure is
        total test time, in the unit of θ. None in the last row.
    reject : list
        Reject if that failure comes at or before this exposure. None where it cannot reject. The last
        entry closes the plan: it is at least the last of `accept`.
    minimum, goal : float, optional
        Where `risks` is evaluated.
    life, stations
        As for `BayesPlan`.

    Examples
    --------
    >>> plan = TabulatedPlan(accept=[1.72, 3.1, 4.5, None], reject=[None, None, None, 4.5])
    >>> plan.acceptance_probability([1, 2]).round(3)
    array([0.299, 0.707])
    """

    accept: Sequence[float | None]
    reject: Sequence[float | None]
    minimum: float | None = None
    goal: float | None = None

    def __post_init__(self) -> None:
        given = self.minimum is not None or self.goal is not None
        if given or not isinstance(self.life, Life):
            settle(self, _required=required_q(self.life, self.minimum, self.goal))
        accept, reject = _column("accept", self.accept, math.inf), _column("reject", self.reject, -math.inf)
        if accept.size != reject.size:
            raise InputError(f"accept and reject must have one length; got {accept.size} and {reject.size}")
        if not 0 < accept[0] < math.inf or reject[0] > 0:
            refuse("the first row", (*self.accept[:1], *self.reject[:1]), "an accept above 0, and no reject")
        if (crossed := reject > accept).any():
            n = crossed.argmax()
            raise InputError(
                f"the boundaries cross in the row for {n} failures: reject, {show(reject[n])}, "
                f"is above accept, {show(accept[n])}"
            )
        if not self._close(accept, np.append(-math.inf, reject[1:])):
            raise InputError(
                "the table never closes: its last reject must be at least the accept in the row before"
            )
        for name, column in ("accept", accept), ("reject", reject):
            settle(self, **{name: tuple(x if math.isfinite(x) else None for x in column.tolist())})

    def risks(self) -> Risks:
        """Compute the exact classical risks."""
        if self.minimum is None or self.goal is None:
            raise InputError("risks needs the plan's minimum and goal; or use acceptance_probability")
        return self._risks(self.minimum, self.goal)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {} if self.minimum is None else {"Minimum": self.minimum, "Goal": self.goal}
        return "Demonstration plan", rows | self._rows()


def _truncated(accept: Floats, reject: Floats, end: float, **fields: Any) -> TabulatedPlan:
    """Make the plan that follows these lines, accepts at `end` and rejects at the failure after the last."""
    rejects = [x if x > 0 else None for x in np.minimum(reject, end).tolist()]
    return TabulatedPlan(accept=[*np.minimum(accept, end).tolist(), None], reject=[*rejects, end], **fields)


def fixed_plan(
    *,
    minimum: float,
    goal: float,
    consumer_risk: float,
    producer_risk: float,
    life: Life = EXPONENTIAL,
    stations: int | None = None,
) -> TabulatedPlan:
    """Find the shortest fixed-length test within both risks. It stops early only to reject.

    >>> plan = fixed_plan(minimum=1000, goal=2000, consumer_risk=0.1, producer_risk=0.1)
    >>> plan.max_failures, round(plan.accept[0])
    (15, 20128)
    """
    low, high = required_q(life, minimum, goal)
    failures, end = fixed_size(low, high, *checked_limits(consumer_risk, producer_risk))
    accept, reject = np.full(failures, end), np.zeros(failures)
    return _truncated(accept, reject, end, minimum=minimum, goal=goal, life=life, stations=stations)


def wald_plan(
    *,
    minimum: float,
    goal: float,
    consumer_risk: float,
    producer_risk: float,
    exact: bool = False,
    max_failures: int | None = None,
    life: Life = EXPONENTIAL,
    stations: int | None = None,
) -> TabulatedPlan:
    """Make Wald's sequential probability ratio test, truncated where the fixed-length test ends.

    Parameters
    ----------
    minimum, goal, life, stations
        As for `BayesPlan`.
    consumer_risk, producer_risk : float
        The nominal risks. The exact ones, from ``risks()``, differ and may be larger.
    exact : bool
        Move the two lines until the exact risks are the ones asked for. To leave room for that, the
        plan is truncated where the fixed-length test of half those risks ends.
    max_failures : int, optional
        Truncate at this failure instead, and at that many times the lines' slope.

    Examples
    --------
    >>> plan = wald_plan(minimum=1000, goal=2000, consumer_risk=0.1, producer_risk=0.1)
    >>> round(plan.risks().consumer, 3)
    0.128
    """
    low, high = required_q(life, minimum, goal)
    consumer, producer = checked_limits(consumer_risk, producer_risk)
    # Exposure adds 1 / `scale` to the log likelihood ratio, and `slope` of it makes up for one failure.
    scale = low / (1 - low / high)
    slope = scale * math.log(high / low)
    if max_failures is None:
        share = 0.5 if exact else 1
        failures, end = fixed_size(low, high, share * consumer, share * producer)
    elif exact:
        raise InputError("give exact or max_failures, not both: an exact plan chooses its own truncation")
    else:
        failures = count("max_failures", max_failures, at_least=1, at_most=MAX_FAILURES)
        end = failures * slope
    middle = slope * np.arange(failures)

    def build(accepting: float, rejecting: float) -> TabulatedPlan:
        """Make the plan that stops when the likelihood ratio against a decision falls to these values."""
        accept, reject = middle - scale * math.log(accepting), middle + scale * math.log(rejecting)
        return _truncated(accept, reject, end, minimum=minimum, goal=goal, life=life, stations=stations)

    if exact:
        return match(build, consumer, producer)
    return build(consumer / (1 - producer), producer / (1 - consumer))
