"""Design a pass/fail test that stops as soon as it can, and compute its exact chances.

Wald's test stops when the log likelihood ratio, which passes raise and failures lower, leaves a band. His gives only
nominal risks, and cutting the test short raises them. Here the band is the narrowest whose exact risks meet the
limits, with the cut in place.

The walk of `demonstration._walk` cannot serve: it needs failures that come in continuous time.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from relcore.common.arguments import Floats, Ints
from relcore.common.least import least
from relcore.requirement._limits import MAX_UNITS, ROUNDING
from relcore.requirement._search import least_pair
from relcore.requirement._tally import Tally

TRUNCATION = 1.25
"""The test is cut at this multiple of the fixed test's failures. A cut at 3 saves only about 4% more on average."""
MOST_FAILURES = 1000
"""This limits the fixed test's failures. The design's time grows with them, and is a second or two here."""
STEP = 1e-3
"""The band's edges are sought in these steps of the log likelihood ratio. One moves a risk by 0.1% of itself."""


class Contract(NamedTuple):
    """A contract has the hazards of one trial at the minimum and at the goal, and the limits on the two risks."""

    bad: float
    good: float
    consumer: float
    producer: float

    def suits_consumer(self, passes: int, failures: int) -> bool:
        """Tell whether the fixed test that accepts with those passes and failures keeps the consumer's risk."""
        return Tally(passes, failures, 1).at_most(self.bad) <= self.consumer * ROUNDING

    def suits_producer(self, passes: int, failures: int) -> bool:
        return 1 - Tally(passes, failures, 1).at_most(self.good) <= self.producer * ROUNDING


class Boundaries(NamedTuple):
    """With k failures, accept on reaching ``accept[k]`` passes.

    Reject if failure k comes with at most ``reject[k]`` passes. Failure number ``len(accept)`` always rejects.
    """

    accept: Ints
    reject: Ints

    @property
    def failures(self) -> int:
        return self.accept.size - 1

    @property
    def units(self) -> int:
        return int(self.accept[-1]) + self.failures

    def action(self, passes: float, failures: int, running: float = 0) -> str:
        """Units still `running` may yet pass, so they count against rejecting but not toward accepting."""
        if failures > self.failures or passes + running <= self.reject[failures]:
            return "reject"
        return "accept" if passes >= self.accept[failures] else "continue"

    def walk(self, hazard: float) -> tuple[float, float]:
        """Compute the chance of accepting, and the expected units, if each unit passes with chance exp(−`hazard`).

        Between two counts of units at which a boundary steps, the new failures are binomial, and the test rejects
        if and only if they reach one limit. So the walk takes two strides for each failure, however many the units.
        By Wald's identity, the expected units are the expected failures over one unit's chance of failing.
        """
        if (fails := -math.expm1(-hazard)) < 1e-100:
            return 1.0, float(self.accept[0])
        hazard, k = min(hazard, 1e3), np.arange(self.accept.size)
        accept_at, reject_by = self.accept + k, np.where(self.reject < 0, 0, self.reject + k)
        ends = np.union1d(accept_at, reject_by[reject_by > 0])
        lows, limits = np.searchsorted(accept_at, ends), np.searchsorted(reject_by, ends)
        strides, which = np.unique(np.diff(ends, prepend=0), return_inverse=True)
        j = np.arange((limits - lows).max())
        with np.errstate(divide="ignore"):
            ways = np.log(np.maximum(strides[:, None] - j + 1, 0) / np.maximum(j, 1))
        ways[:, 0] = 0
        binomial = np.exp(ways.cumsum(1) + j * math.log(fails) - np.maximum(strides[:, None] - j, 0) * hazard)
        beyond = _beyond(strides, j, fails).cumsum(1)
        alive, accepted, failures = np.zeros(k.size + 1), 0.0, 0.0
        alive[0] = 1
        steps = zip(
            lows.tolist(), limits.tolist(), which.tolist(), (accept_at[lows] == ends).tolist(), strict=True
        )
        for low, limit, stride, accepts in steps:
            if (width := limit - low) > 0:
                now = alive[low:limit]
                failures += now @ beyond[stride, width - 1 :: -1]
                now[:] = np.convolve(now, binomial[stride, :width])[:width]
                accepted += now[0] * accepts
        return min(float(accepted), 1.0), float(failures) / fails


def _beyond(strides: Ints, j: Ints, fails: float) -> Floats:
    """Compute P(more than j failures) in each stride. Summed over j below m, it is the mean of min(failures, m)."""
    left = strides[:, None] - j
    return np.where(left > 0, special.betainc(j + 1, np.maximum(left, 1), fails), 0)


def band(bad: float, good: float, upper: float, lower: float, passes: int, failures: int) -> Boundaries:
    """Make Wald's band, from −`lower` to `upper`, for those hazards of a trial, cut at those passes and failures."""
    per_pass, per_failure = bad - good, math.log(math.expm1(-bad) / math.expm1(-good))
    k = np.arange(failures + 1)
    accept = np.minimum(np.ceil((upper + k * per_failure) / per_pass), passes).astype(np.int64)
    reject = np.clip(np.floor((k * per_failure - lower) / per_pass), -1, passes).astype(np.int64)
    reject[0] = -1
    # Where a failure must reject whenever it comes, the test has ended.
    end = np.append(np.flatnonzero(reject[1:] >= accept[:-1] - 1), failures)[0] + 1
    return Boundaries(accept[:end], reject[:end])


def _cut(contract: Contract, fixed: int) -> tuple[int, int]:
    """Choose the passes and failures of a longer fixed test, midway between the two limits, so that both have room."""
    for failures in range(math.ceil(TRUNCATION * (fixed + 1)) - 1, fixed - 1, -1):
        fewest = least(partial(contract.suits_consumer, failures=failures), 1, MAX_UNITS)
        over = least(lambda n, c=failures: not contract.suits_producer(n, c), 1, MAX_UNITS)  # type: ignore[misc]
        most = min((over or MAX_UNITS + 1) - 1, MAX_UNITS - failures)
        if fewest and fewest <= most:
            return math.isqrt(fewest * most), failures
    raise AssertionError("the fixed test itself meets both limits")


def design(contract: Contract, fixed: int) -> Boundaries:
    """Find the narrowest band that keeps both risks. The fixed test allows `fixed` failures."""
    bad, good, consumer, producer = contract
    passes, failures = _cut(contract, fixed)

    def at(upper: int, lower: int) -> Boundaries:
        return band(bad, good, upper * STEP, lower * STEP, passes, failures)

    # A band this wide is never left, which gives the longer fixed test: so there is always a solution.
    widest = math.ceil((passes * bad - (failures + 1) * math.log(-math.expm1(-good))) / STEP) + 1
    found = least_pair(
        lambda *edges: at(*edges).walk(bad)[0] <= consumer * ROUNDING,
        lambda *edges: 1 - at(*edges).walk(good)[0] <= producer * ROUNDING,
        (widest, widest),
    )
    return at(*found or (widest, widest))
