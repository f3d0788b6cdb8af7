"""Addendum 1 gives rules that can stop between failures, and approximations to what they achieve.

A unit cannot fail during its guarantee period g; after it, its life is exponential. A *life* here is
the mean of that exponential part, θ.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp, softmax

from relcore.common.arguments import Flags, Floats, Ints, number, numbers, refuse, settle
from relcore.common.words import plural, show
from relcore.selection._boundary import TOLERANCE, Boundary
from relcore.selection._decision import Rule
from relcore.selection._gaps import gap_bounds
from relcore.selection._groups import Stretch
from relcore.selection._outcome import Outcome, checked_lives
from relcore.selection._sequential import SequentialPlan, ruin


def _delta(ratio: float, exponent: float) -> float:
    """Compute δ of (28), the ratio of lives raised by a guarantee period. The cap keeps the exponential finite."""
    return ratio * math.exp(min(exponent, 700))


def _first_crossing(logs: Floats, slopes: Floats, level: float, length: Floats) -> Floats:
    """Find for each row the first t <= length at which logsumexp(logs + slopes t) <= level, or infinity.

    The function is convex, so Newton's steps from the left never pass its first crossing.
    """
    t = np.zeros(length.size)
    near = np.flatnonzero((logs + np.minimum(slopes, 0) * length[:, None]).max(axis=1) <= level + TOLERANCE)
    crossing = np.full(length.size, np.inf)
    while near.size:
        terms = logs[near] + slopes[near] * t[near, None]
        excess = logsumexp(terms, axis=1) - level
        slope = (softmax(terms, axis=1) * slopes[near]).sum(axis=1)
        met = excess <= TOLERANCE
        crossing[near[met]] = t[near[met]]
        falling = ~met & (slope < 0)
        near = near[falling]
        t[near] -= excess[falling] / slope[falling]
        near = near[t[near] <= length[near]]
    return crossing


@dataclass(frozen=True, kw_only=True)
class GuaranteePlan(Rule):
    """Rule R3′ is inequality (24), for a known guarantee period.

    It selects correctly with probability at least `confidence` if the lives differ both by the factor
    `ratio` (α*) and by `rate_gap` (β*) in 1/θ. `simplified` gives rule R3″.
    """

    ratio: float
    rate_gap: float
    confidence: float
    guarantee: float
    processes: int = 2
    units: int = 1

    def __post_init__(self) -> None:
        settle(
            self,
            ratio=number("ratio", self.ratio, above=1),
            rate_gap=number("rate_gap", self.rate_gap, above=0),
            guarantee=number("guarantee", self.guarantee, at_least=0),
        )
        checked = self.simplified()
        settle(self, confidence=checked.confidence, processes=checked.processes, units=checked.units)

    def simplified(self) -> SequentialPlan:
        """Return rule R3″, which counts failures only: it is R3 with δ* of (28) for α*."""
        ratio = _delta(self.ratio, self.rate_gap * self.guarantee)
        return SequentialPlan(
            ratio=ratio, confidence=self.confidence, processes=self.processes, units=self.units
        )

    @property
    def _guarantee(self) -> float:
        return self.guarantee

    @property
    def _boundary(self) -> Boundary:
        return Boundary(self.ratio, self.confidence)

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        score = self.rate_gap * stretch.exposure - math.log(self.ratio) * stretch.failures
        climb = self.rate_gap * stretch.exposed
        level = math.log(self._boundary.limit)
        fewest = stretch.failures == stretch.failures.min(axis=1, keepdims=True)
        delays = np.full(score.shape, np.inf)
        for i in range(self.processes):
            rows = fewest[:, i]
            logs, slopes = (np.delete(x[rows], i, axis=1) - x[rows, i, None] for x in (score, climb))
            delays[rows, i] = _first_crossing(logs, slopes, level, stretch.length[rows])
        return delays.min(axis=1), delays.argmin(axis=1)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Sequential plan R3′ for {self.processes} processes, with replacement", {
            "Units of each process": self.units,
            "Guarantee period": self.guarantee,
            "Ratio worth detecting": self.ratio,
            "Gap in failure rates worth detecting": self.rate_gap,
            "Confidence": self.confidence,
        }


@dataclass(frozen=True, kw_only=True)
class TwoLivesPlan(Rule):
    """Rule R3* is inequality (42). Nothing is replaced, and a lead counts for more as time passes.

    It is meant for a best life of at least `good_life` (θ1*) and others of at most `poor_life` (θ2*).
    Its clock starts at the end of the `guarantee` period. With few units, all can fail before it decides.
    """

    good_life: float
    poor_life: float
    confidence: float
    units: int
    processes: int = 2
    guarantee: float = 0.0

    def __post_init__(self) -> None:
        poor = number("poor_life", self.poor_life, above=0)
        good = number("good_life", self.good_life, above=poor)
        checked = SequentialPlan(
            ratio=good / poor, confidence=self.confidence, processes=self.processes, units=self.units
        )
        settle(
            self, good_life=good, poor_life=poor, guarantee=number("guarantee", self.guarantee, at_least=0)
        )
        settle(self, confidence=checked.confidence, processes=checked.processes, units=checked.units)

    @property
    def _replaces(self) -> bool:
        return False

    @property
    def _guarantee(self) -> float:
        return self.guarantee

    @property
    def _boundary(self) -> Boundary:
        return Boundary(self.good_life / self.poor_life, self.confidence)

    def _log_odds(self, time: Floats) -> Floats:
        """Compute the log of the bracket in (42)."""
        t = np.maximum(time - self.guarantee, 1e-100 * self.poor_life)
        poor, good = t / self.poor_life, t / self.good_life
        return poor - good + np.log(np.expm1(-poor) / np.expm1(-good))

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        leads, limit = stretch.leads, self._boundary.limit * (1 + TOLERANCE)

        def met(rows: Ints, delay: Floats) -> Flags:
            log_odds = self._log_odds(stretch.start[rows] + delay)
            return np.exp(-leads[rows] * log_odds[:, None]).sum(axis=1) <= limit

        rows = np.flatnonzero(leads[:, 0] > 0)
        # Once the log odds are 1,000, any lead meets the rule. Sixty halvings then leave only rounding.
        high = np.minimum(stretch.length[rows], 1e3 / (1 / self.poor_life - 1 / self.good_life))
        inside = met(rows, high)
        rows, high = rows[inside], high[inside]
        low = np.zeros(rows.size)
        high = np.where(met(rows, low), 0, high)
        for _ in range(60 if rows.size else 0):
            middle = (low + high) / 2
            below = met(rows, middle)
            low, high = np.where(below, low, middle), np.where(below, middle, high)
        delays = np.full(len(leads), np.inf)
        delays[rows] = high
        return delays, stretch.failures.argmin(axis=1)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Sequential plan R3* for {self.processes} processes", {
            "On test": f"{plural(self.units, 'unit')} of each process, not replaced",
            "Lives to tell apart": f"{show(self.good_life)} and {show(self.poor_life)}",
            "Confidence": self.confidence,
        }


def approximate(
    plan: SequentialPlan | GuaranteePlan, *, lives: ArrayLike, guarantee: float | None = None
) -> Outcome:
    """Evaluate the paper's approximations (34), (35) and (37) for two processes.

    They assume that two failures seldom fall within one guarantee period, so they need ``units *
    guarantee`` well below the lives. `guarantee` is the true period; it defaults to the plan's.
    """
    if plan.processes != 2:
        refuse("plan.processes", plan.processes, "2, the only case that the paper approximates")
    poor, good = np.sort(checked_lives(numbers("lives", lives, above=0), 2)).tolist()
    g = plan._true_guarantee(guarantee)
    lead = (plan.simplified() if isinstance(plan, GuaranteePlan) else plan).lead
    delta = _delta(good / poor, g * (1 / poor - 1 / good))
    correct, failures = map(float, ruin(lead, np.array(delta)))
    gap = 1 / (plan.units / (g + good) + plan.units / (g + poor))
    return Outcome(correct_selection=correct, expected_failures=failures, expected_time=failures * gap)


def time_bounds(
    plan: SequentialPlan | GuaranteePlan, *, lives: ArrayLike, guarantee: float | None = None
) -> tuple[float, float, float]:
    """Return the lower bound (59) on the expected time, the upper bound (59), and the simpler upper bound (60).

    All three rest on the approximate expected failures (35), and fail where that does.
    """
    failures = approximate(plan, lives=lives, guarantee=guarantee).expected_failures
    g = plan._true_guarantee(guarantee)
    n, whole = plan.units, math.floor(failures)
    # Beyond 2n failures the bound on a gap no longer changes.
    last = min(whole, 2 * n)
    gaps = [gap_bounds(j, units=(n, n), lives=lives, guarantee=g) for j in range(last + 1)]
    upper = sum(high for _, high in gaps[:-1]) + (failures - last) * gaps[-1][1]
    shortest = 1 / (n * float(np.sum(1 / np.asarray(lives, dtype=float))))
    return g + failures * shortest, upper, failures * (g + float(np.max(lives)) / n)
