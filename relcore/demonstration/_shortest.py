"""Find the shortest demonstration test for two risks and a limit on its length. This is our own derivation.

`_induction` gives the best rule for any prices on the two risks, and `_prices` moves them until that rule's exact
risks, from the walk, are those of the contract.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import gammainccinv, pdtr

from relcore.common.arguments import Floats, choice, number
from relcore.common.errors import InputError, TooLarge
from relcore.common.risks import checked_limits
from relcore.common.words import percent, rounded, show
from relcore.demonstration._classical import TabulatedPlan
from relcore.demonstration._contract import fixed_size, required_q
from relcore.demonstration._induction import Problem
from relcore.demonstration._life import EXPONENTIAL, Life, exposure_name, is_exponential
from relcore.demonstration._prices import expected_exposure, lower_bound, minimax, priced, slowest
from relcore.demonstration._walk import Walk

FAVOURS = "both", "goal", "minimum", "worst"
MOST_FAILURES = 1000
"""Beyond this a search could take more than a minute."""
AMPLE = 6
"""A limit of this many fixed-length tests is as good as none: about one test in 100,000 would reach it."""
ROOM = 1e-4
"""A limit must allow risks that are lower by this share. With no room at all, their prices would be infinite."""
CELL, FEWEST_CELLS = 1 / 16, 400
"""The search's grid has this step, in multiples of the minimum. A finer one shortens the plan by under 0.01%."""


@dataclass(frozen=True, kw_only=True)
class ShortestPlan(TabulatedPlan):
    """`shortest_plan` returns an ordinary table of boundaries, with the proof of how short it is.

    Attributes
    ----------
    favour : str
    length : float
        Its expected exposure at the favoured life; for exponential lives, total test time.
    lower_bound : float
        No test within the same risks and limit has a smaller `length`.
    """

    favour: str
    length: float
    lower_bound: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        name = exposure_name(self.life)
        rows = {"Favours": self.favour, f"Expected {name}": self.length, "Lower bound": self.lower_bound}
        return "Shortest demonstration plan", super()._summary()[1] | rows


def least_longest(ratio: float, consumer: float, producer: float) -> float:
    """Find the least limit that a test can meet, in multiples of Q(minimum).

    By Neyman and Pearson's lemma, no test does better than to count the failures by then. The fixed-length test is
    a little longer, as it must accept a whole count or none of it. A sequential one can accept a share of that
    count: those tests in which the last failure came late.
    """
    failures, fixed = fixed_size(1, ratio, consumer, producer)
    if failures == 1:
        return fixed

    def excess(length: float) -> float:
        (sure, most), at_goal = pdtr([failures - 2, failures - 1], [[length], [length / ratio]])
        return float(1 - np.interp(consumer, [sure, most], at_goal) - producer)

    shorter = float(gammainccinv(failures - 1, consumer))
    if excess(fixed) >= 0:
        return fixed
    return shorter if excess(shorter) <= 0 else float(brentq(excess, shorter, fixed))


def _rates(ratio: float, favour: str) -> tuple[float, ...]:
    """Return the failure rates that are favoured. The worst is at first that at which Wald's test has no drift."""
    undecided = (1 - 1 / ratio) / math.log(ratio)
    return {"both": (1.0, 1 / ratio), "goal": (1 / ratio,), "minimum": (1.0,), "worst": (undecided,)}[favour]


def favoured_length(accept: Floats, reject: Floats, ratio: float, favour: str) -> float:
    """Compute for any boundaries the length that the shortest plan minimises. All are in multiples of Q(minimum)."""
    walk = Walk(accept, reject)
    if favour == "worst":
        return slowest(walk, ratio)[1] if accept.size > 1 else float(accept[0])
    return float(np.mean([expected_exposure(walk, rate) for rate in _rates(ratio, favour)]))


def _search(ratio: float, limits: Floats, longest: float, favour: str) -> tuple[Floats, Floats, float, float]:
    """Find the boundaries, the length and the bound, in multiples of Q(minimum)."""
    failures, fixed = fixed_size(1, ratio, *limits)
    fixed *= 1 + 1e-13  # so that rounding cannot lift the consumer's risk above its limit
    accept, reject = np.full(failures, fixed), np.append(np.full(failures, -math.inf), fixed)
    if failures == 1:
        # No test may accept sooner, and none can reject before a failure.
        best = favoured_length(accept, reject, ratio, favour)
        return accept, reject, best, best
    # If the fixed-length test itself has no room to spare, it is the plan. A longer limit still gives a bound.
    tight = longest < least_longest(ratio, *limits * (1 - ROOM / 10))
    longest = least_longest(ratio, *limits * (1 - ROOM)) if tight else min(longest, AMPLE * fixed)
    problem = Problem(ratio, longest, _rates(ratio, favour), max(math.ceil(longest / CELL), FEWEST_CELLS))
    if longest / problem.slope > MOST_FAILURES:
        advice = (
            "lower longest"
            if fixed / problem.slope < MOST_FAILURES
            else "move minimum and goal further apart"
        )
        raise TooLarge(
            f"the shortest plan could run to more than its limit of {MOST_FAILURES:,} failures; {advice}"
        )
    # Wald's length grows as the log of each risk, and that slope is the risk's price.
    found = priced(problem, limits, fixed / (limits * (1 - np.log(limits))))
    if favour == "worst":
        found = minimax(found, limits)
    if not tight:
        accept, reject = found.accept, found.reject
    # A product that never fails must run for as long as one at the minimum would survive with the consumer's risk.
    flawless = -math.log(limits[0]) if favour == "worst" else 0.0
    bound = max(lower_bound(found, limits), flawless)
    return accept, reject, favoured_length(accept, reject, ratio, favour), bound


def shortest_plan(
    *,
    minimum: float,
    goal: float,
    consumer_risk: float,
    producer_risk: float,
    longest: float | None = None,
    favour: str = "both",
    life: Life = EXPONENTIAL,
    stations: int | None = None,
) -> ShortestPlan:
    """Of all tests within both risks that end by `longest`, find the one that is shortest on average.

    Parameters
    ----------
    minimum, goal, life, stations
        As for `BayesPlan`.
    consumer_risk, producer_risk : float
        The exact risks are within these.
    longest : float, optional
        The most exposure that the test may take: for exponential lives, total test time over all stations. By
        default, that of the fixed-length test. One that no test can meet is refused, with the least that would do.
    favour : "both", "goal", "minimum" or "worst"
        The life at which the expected exposure is least. "both" is the mean of those at the minimum and the goal,
        and "worst" is at whichever life takes longest.

    Examples
    --------
    >>> plan = shortest_plan(minimum=1000, goal=2000, consumer_risk=0.1, producer_risk=0.1, longest=22000)
    >>> round(plan.length, -1), round(plan.risks().consumer, 5)
    (11360.0, 0.1)
    """
    low, high = required_q(life, minimum, goal)
    limits, ratio = np.array(checked_limits(consumer_risk, producer_risk)), high / low
    choice("favour", favour, FAVOURS)
    fixed = fixed_size(1, ratio, *limits)[1] * low
    least = min(least_longest(ratio, *limits * (1 - ROOM)) * low, fixed)
    limit = fixed if longest is None else number("longest", longest, above=0, infinite=True)
    if limit < least * (1 - 1e-12):
        kind = "total test time" if is_exponential(life) else "exposure, the sum of H(age)"
        raise InputError(
            f"longest must be at least {show(rounded(least), 15)} in {kind}: no shorter test has a consumer's risk of "
            f"{percent(limits[0])} and a producer's of {percent(limits[1])}. The fixed-length test takes "
            f"{show(fixed, 5)}. Got {show(limit, 7)}"
        )
    accept, reject, length, bound = _search(ratio, limits, limit / low, favour)
    accept, reject = np.minimum(accept * low, limit), np.minimum(reject * low, limit)
    return ShortestPlan(
        accept=[*accept.tolist(), None],
        reject=[x if x > 0 else None for x in reject.tolist()],
        minimum=minimum,
        goal=goal,
        life=life,
        stations=stations,
        favour=favour,
        length=length * low,
        lower_bound=bound * low,
    )
