"""Find the best of all stopping rules, by backward induction. This is our own derivation.

Exposure x is in multiples of Q(minimum), so failures come at the rate 1 at the minimum and 1/ratio at the goal. A
path with n failures by x has the likelihood L(n, x) = rateⁿ exp(−rate x). Put a *price* on each risk, and minimise

    expected exposure + price₁ × consumer's risk + price₂ × producer's risk.

Accepting at (n, x) then costs A = price₁ L at the minimum, and rejecting R = price₂ L at the goal. Going on costs,
for each unit of exposure, L at the lives that are favoured, plus the least cost V(n + 1, x) after a failure. Since
A falls at the rate A, going on until s and accepting there costs A(x) + ∫ g from x to s, with

    g = L + V(n + 1) − A.

So the test accepts where g turns positive, and rejects where that cost passes R. Each row n follows from the next.
The least cost V(0, 0), less the price of the risks allowed, is a lower bound on the length of any test within them.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from relcore.common.arguments import Floats

_HUGE = 600.0
"""A cost with this log is so high that it never matters, and still leaves room to add."""


class Solution(NamedTuple):
    """The best rule has these boundaries, and its `cost` is V(0, 0)."""

    accept: Floats
    reject: Floats
    cost: float


@dataclass(frozen=True)
class Problem:
    """The test ends by the exposure `longest`. Its length is averaged over one or two failure `rates`.

    Costs are kept at `cells` + 1 even points of exposure, but in each row only where the test may be running.
    """

    ratio: float
    longest: float
    rates: tuple[float, ...]
    cells: int

    @property
    def _weights(self) -> tuple[float, float]:
        """These weigh a cell's two ends in a trapezoid rule that is exact for both likelihoods."""
        h = self.longest / self.cells
        fast, slow = h, h / self.ratio
        right = h * float(exprel(-slow) - exprel(-fast)) / (math.exp(-fast) * math.expm1(fast - slow))
        return h * float(exprel(-fast)) - right * math.exp(-fast), right

    @property
    def slope(self) -> float:
        """This much exposure makes up for one failure, in the ratio of the two likelihoods."""
        return math.log(self.ratio) / (1 - 1 / self.ratio)

    def _even(self, log_prices: Floats) -> tuple[float, int]:
        """Find the x at which A = R with no failure, and the first row in which that lies past the end."""
        even = float(log_prices[0] - log_prices[1]) / (1 - 1 / self.ratio)
        return even, max(math.ceil((self.longest - even) / self.slope), 1)

    def _costs(self, log_prices: Floats, n: int, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Compute A, R and L in row n, each times exp(slope n), which keeps them near 1 between the boundaries."""
        ahead = x - self.slope * n
        logs = [n * (self.slope + math.log(rate)) - rate * x for rate in self.rates]
        costs = np.exp(np.minimum([log_prices[0] - ahead, log_prices[1] - ahead / self.ratio, *logs], _HUGE))
        return costs[0], costs[1], (costs[2] + costs[-1]) / 2

    def least_cost(self, log_prices: Floats) -> float:
        """Compute V(0, 0). `solve` is quicker, but takes each row to be: reject, then go on, then accept."""
        x, (left, right) = np.linspace(0, self.longest, self.cells + 1), self._weights
        rows = self._even(log_prices)[1]
        cost = self._costs(log_prices, rows, x)[1]
        for n in range(rows - 1, -1, -1):
            accepting, rejecting, running = self._costs(log_prices, n, x)
            running += math.exp(-self.slope) * cost
            rest = np.append(np.cumsum((left * running[:-1] + right * running[1:])[::-1])[::-1], 0)
            stopping = np.minimum(accepting, rejecting) if n else accepting
            cost = rest + np.minimum.accumulate((stopping - rest)[::-1])[::-1]
        return float(cost[0])

    def solve(self, log_prices: Floats) -> Solution:
        """Each row is worked from a `margin` of cells before the next row's start, doubled until the row rejects."""
        h, slope, (left, right) = self.longest / self.cells, self.slope, self._weights
        even, rows = self._even(log_prices)
        accept, reject = np.zeros(rows), np.full(rows + 1, self.longest, dtype=float)
        shrink, first_margin = math.exp(-slope), math.ceil(2 * slope / h) + 2
        # `later` holds the next row's costs, from the point `start` on. Before that point, that row rejects.
        start, end, later = self.cells + 1, self.cells, np.zeros(0)
        for n in range(rows - 1, -1, -1):
            margin, middle = first_margin, int(min(max((even + slope * n) / h, 0), end))
            while True:
                low = max(min(start, middle) - margin, 0) if n else 0
                x = np.arange(low, end + 1, dtype=np.float64) * h
                accepting, rejecting, running = self._costs(log_prices, n, x)
                after = np.append(
                    rejecting[: start - low] / self.ratio, shrink * later[: max(end + 1 - start, 0)]
                )
                stop, cost = _going_on(running + after - accepting, accepting, left, right)
                rejected = np.flatnonzero(cost > rejecting)
                if rejected.size or not low:
                    break
                margin *= 2
            accept[n], reject[n], i = (low + stop) * h, -math.inf, 0
            # A test that began by tossing a coin to reject would be of no use, so the first row never rejects.
            if n and rejected.size:
                i = min(int(rejected[-1]), x.size - 2)
                above, below = cost[i : i + 2] - rejecting[i : i + 2]
                reject[n] = x[i] + h * (above / (above - below) if below < 0 else 1)
                accept[n] = max(accept[n], reject[n])
                cost = np.minimum(cost, rejecting)
            start, end, later = low + i, min(math.floor(accept[n] / h) + 1, end), cost[i:]
        return Solution(*_closed(accept, reject, h), float(later[0]))


def _going_on(g: Floats, accepting: Floats, left: float, right: float) -> tuple[float, Floats]:
    """Find the cell where g turns positive, and at each point the cost of going on until there and accepting."""
    gaining = np.flatnonzero(g < 0)
    cost = accepting.copy()
    if not gaining.size:
        return 0.0, cost
    k = int(gaining[-1])
    part = float(g[k] / (g[k] - g[k + 1])) if k + 1 < g.size else 0.0
    cost[:k] += np.cumsum((left * g[:k] + right * g[1 : k + 1])[::-1])[::-1]
    cost[: k + 1] += left * part * g[k]
    return k + part, cost


def _closed(accept: Floats, reject: Floats, h: float) -> tuple[Floats, Floats]:
    """Make the boundaries rise in spite of rounding, and cut them at the failure at which they meet."""
    accept = np.maximum.accumulate(np.maximum(accept, 1e-6 * h))
    reject = np.maximum.accumulate(reject)
    size = int(np.argmax(reject[1:] >= accept * (1 - 1e-12))) + 1
    return accept[:size], np.append(reject[:size], accept[size - 1])
