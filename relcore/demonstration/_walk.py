"""Walk exactly between any two boundaries.

On the axis of exposure x, failures are a Poisson process of rate 1/Q(θ) (the paper's Lemma 4.1). Given
k failures by x they are uniform on (0, x), whatever θ is. So one table serves every θ and every prior:

    p(k, x) = P(the test is still running at x | k failures by x).

From one boundary point x to the next, y, each of k failures falls before x with probability x/y, and
p(k, y) is that binomial average of p(j, x). Every term is positive, every p lies in [0, 1], and only
ratios of exposures enter, so neither the size of the plan nor the unit of time costs digits. The paper's
volume ‖Gₙ‖ is p(n, x) xⁿ/n! at the x where n failures are accepted.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy.special import exprel, gammaln, poch

from relcore.common.arguments import Floats
from relcore.common.errors import TooLarge
from relcore.demonstration._contract import MAX_FAILURES

MAX_CELLS = 25_000_000
"""At most so many entries of p are kept, in 200 MB. Only a table of more than 5,000 rows can need more."""
_BLOCK = 512
"""So many counts share one Poisson scaling, so that no weight that matters underflows."""
_CHUNK = 250_000
"""So many entries of p are weighted at once, which keeps each temporary array to 2 MB."""


@cache
def _log_factorials() -> Floats:
    return gammaln(np.arange(2 * MAX_FAILURES + 2) + 1.0)


class Counts(Protocol):
    """This is the law of the number of failures by a given exposure, were the test never stopped."""

    def weight(self, k: Any, x: Any) -> Floats:
        """Return P(k failures by x)."""

    def first(self, start: Any, end: float) -> Floats:
        """Return P(the first failure comes between `start` and `end`)."""


@dataclass(frozen=True)
class Poisson:
    """The counts are Poisson at a known Q(θ)."""

    q: float

    def weight(self, k: Any, x: Any) -> Floats:
        mean = np.clip(x / self.q, 1e-300, 1e300)
        return np.exp(k * np.log(mean) - mean - _log_factorials()[k])

    def first(self, start: Any, end: float) -> Floats:
        return -np.exp(-start / self.q) * np.expm1((start - end) / self.q)


@dataclass(frozen=True)
class Mixed:
    """The counts are negative binomial when Q is inverse gamma (a, b). Each is weighted by Q ** `power`.

    A `power` up to 1 is allowed even where Q has no such moment: that infinity sits in the weight of no
    failures alone, which enters only through the difference `first`.
    """

    a: float
    b: float
    power: float = 0.0

    @property
    def _scale(self) -> float:
        return float(self.b**self.power * poch(self.a, 1 - self.power))

    def weight(self, k: Any, x: Any) -> Floats:
        shape = self.a - self.power
        j = np.arange(1, np.max(k, initial=1))
        # A running product keeps its digits under a sharp prior; a difference of log gammas would not.
        growth = np.cumsum(np.log((shape + j) / (j + 1)), dtype=np.longdouble).astype(float)
        logs = np.concatenate([[-math.log(shape) if shape > 0 else -np.inf, 0], growth])[k]
        return self._scale * np.exp(logs - shape * np.log1p(x / self.b) - k * np.log1p(self.b / x))

    def first(self, start: Any, end: float) -> Floats:
        shape = self.a - self.power
        span = np.log1p((end - start) / (self.b + start))
        return self._scale * np.exp(-shape * np.log1p(start / self.b)) * span * exprel(-shape * span)


def poisson_tail(mean: float) -> int:
    """Find the count beyond which Poisson weights of that mean are below 1e-25, and are left out."""
    return int(mean + 11 * math.sqrt(mean) + 25)


def _advance(p: Floats, low: int, top: int, share: float) -> Floats:
    """Compute p for the counts from `low` to below `top`, after a step that is `share` of the new exposure.

    The binomial weights are Poisson(j) Poisson(k - j) / Poisson(k) at any one rate, which makes the
    step a convolution.
    """
    if share == 1:
        return np.full(top - low, p[0] if low == 0 else 0.0)
    factorials = _log_factorials()
    new = np.zeros(top - low)
    for start in range(low, top, _BLOCK):
        stop = min(start + _BLOCK, top)
        tail = poisson_tail(stop * share)
        first = max(low, start - tail)
        old = p[first - low : stop - low]
        if not old.size:
            break
        # A rate that seldom changes lets the rounding of `logs` cancel from one step to the next.
        rate = (start + stop) // 128 * 64 + 32
        j = np.arange(first, stop)
        logs = j * math.log(rate) - rate - factorials[first:stop]
        mean = rate * share
        before = old * np.exp(logs[: old.size] + (j[: old.size] * math.log1p(-share) + mean))
        added = np.arange(min(tail + 1, j.size))
        during = np.exp(added * math.log(mean) - mean - factorials[: added.size])
        total = np.convolve(before, during)[start - first : stop - first]
        new[start - low : start - low + total.size] = total * np.exp(-logs[start - first :][: total.size])
    return new


class Step(NamedTuple):
    """The walk stands so on reaching the boundary point `end`."""

    end: float
    low: int
    running: Floats
    """This is p(k, end), for the counts k from `low` up. One failure more than the last would have rejected."""
    accepted: int
    """So many of those counts are accepted there."""


def steps(accept: Floats, reject: Floats) -> Iterator[Step]:
    reject = reject[: accept.size]
    points = np.unique(np.concatenate([accept, reject[reject > 0]]))
    columns = (
        points,
        np.diff(points, prepend=0) / points,
        np.searchsorted(reject, points),
        np.searchsorted(accept, points, "right"),
    )
    p, low = np.ones(1), 0
    for end, share, top, next_low in zip(*(column.tolist() for column in columns), strict=True):
        p = _advance(p, low, top, share)
        yield Step(end, low, p, next_low - low)
        p, low = p[next_low - low :], next_low


class Walk:
    """This is the walk for a plan of at most K failures.

    n failures are accepted at exposure ``accept[n]``, for n < K. Failure n rejects if it comes by
    ``reject[n]``, for n ≤ K. Both rise with n, and they meet at K and not before.
    """

    def __init__(self, accept: Floats, reject: Floats) -> None:
        size = accept.size
        self.accept = accept
        # The first `_free` failures cannot reject. Each later one does if it comes by its `_at`, where `_running`
        # has a row of p for the counts from its `_low` up.
        self._free = int(np.searchsorted(reject[:size], 0, "right"))
        self._at = reject[self._free : size]
        self._low = np.searchsorted(accept, self._at)
        width = int(np.max(np.arange(self._free, size) - self._low, initial=0))
        if self._at.size * width > MAX_CELLS:
            raise TooLarge(
                f"the boundaries are up to {width:,} failures apart over {self._at.size:,} rows; "
                f"the limit on that product is {MAX_CELLS:,}"
            )
        self._running = np.zeros((self._at.size, width))
        self.reached = np.empty(size)
        """This is p(n, accept[n])."""

        row = 0
        for step in steps(accept, reject):
            p, low, done = step.running, step.low, step.accepted
            if row < self._at.size and self._at[row] == step.end:
                next_row = int(np.searchsorted(self._at, step.end, "right"))
                self._running[row:next_row, : p.size], row = p, next_row
            self.reached[low : low + done] = p[:done]

    def accepted(self, counts: Counts) -> Floats:
        """Compute P(accept with n failures), for each n < K."""
        return self.reached * counts.weight(np.arange(self.accept.size), self.accept)

    def beyond(self, counts: Counts) -> Floats:
        """Compute P(N > n) for each n < K: the test is running at ``reject[n]``, and is not then accepted by n."""
        d0, free = float(self.accept[0]), self._free
        running = counts.first(np.append(np.zeros(free), np.minimum(self._at, d0)), d0)
        width = self._running.shape[1]
        step = _CHUNK // (width + 1)
        for start in range(0, self._at.size, step):
            rows = slice(start, start + step)
            k = self._low[rows, None] + np.arange(width)
            terms = self._running[rows] * counts.weight(k, self._at[rows, None])
            running[free:][rows] += terms.sum(axis=1, where=k > 0)
        # later[n] is the chance of accepting with more than n failures. Summing from the far end keeps
        # each difference as accurate as the chance of running that long.
        later = np.append(np.cumsum(self.accepted(counts)[:0:-1])[::-1], 0)
        low = np.append(np.zeros(free, dtype=int), np.maximum(self._low - 1, 0))
        return np.maximum(running - (later[low] - later), 0)
