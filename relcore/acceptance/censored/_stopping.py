"""Backward induction finds the best of all rules for stopping a test of exponential lives. This is our derivation.

With n units started together, all that matters is the failures m and the total time z. The posterior is
Gamma(a, b), with a = α + m and b = β + z. In u = log(b / β) the next failure has the constant hazard a.
Let R_m(u) be what the best rule saves, from there on, against rejecting now. While the test goes on,

    −R_m' = a (R_{m+1} − R_m) − c b,    where c = C2 / (n − m) is the cost of a unit of total time.

The test goes on in one interval of u. At its top the lot is accepted: there, the value of being able to go on
after one more failure has fallen to what waiting for it costs. At its bottom R_m is 0, and the lot is rejected.
Both ends rise with m. So R_m is smooth but for the bottoms of the later intervals, and these are made the edges
of *panels*, on each of which it is a polynomial to rounding. Below the bottom for m + 1 it has a closed form.
"""

import itertools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy import optimize, special

from relcore.acceptance._bayes import Bayes
from relcore.common import progress
from relcore.common.arguments import Floats

SPAN = 2.0
"""One panel may span this hazard. Twelve nodes then follow an exponential to about 1e-12."""
NODES = -np.cos(np.linspace(0, np.pi, 12))
LEAST_COST = 1e-12
"""Waiting for a failure costs at least this share of the risk. With free time, only rounding would end a test."""
_TO_POWERS = np.linalg.inv(np.vander(NODES)).T
_FROM_LEFT = chebyshev.chebval(
    NODES, chebyshev.chebint(np.linalg.inv(chebyshev.chebvander(NODES, NODES.size - 1)), lbnd=-1)
)
"""This takes a panel's values to their integral from its left edge to each node."""
_TO_RIGHT = _FROM_LEFT[::-1, ::-1].copy()


class Rule(NamedTuple):
    """At m failures, reject below the total time ``reject[m]`` and accept from ``accept[m]``.

    `risk` is the expected cost of the time and the decision. It leaves out the units.
    """

    reject: Floats
    accept: Floats
    risk: float


class Course(NamedTuple):
    """This is how a rule runs, over lots drawn from the prior. `accepted` has the chance of accepting at m failures."""

    accepted: Floats
    failures: float
    duration: float


def _panels(low: float, high: float, steep: float) -> Floats:
    """Lay nodes from `low` to `high`, a row for each panel, for functions as steep as exp(`steep` u)."""
    count = math.ceil((high - low) * steep / SPAN)
    return low + (high - low) / max(count, 1) * (np.arange(count)[:, None] + (NODES + 1) / 2)


def _curve(nodes: Floats, values: Floats) -> Callable[[float], float]:
    """Make the polynomial through one panel's values. In plain floats, it is ten times as quick as numpy's."""
    powers, left, right = (values @ _TO_POWERS).tolist(), float(nodes[0]), float(nodes[-1])

    def at(u: float) -> float:
        x, total = 2 * (u - left) / (right - left) - 1, 0.0
        for coefficient in powers:
            total = total * x + coefficient
        return total

    return at


def _last_gain(gain: Callable[[float], float], low: float, high: float) -> float:
    """Find where a falling `gain` reaches 0, or the end of the range that is nearest to that."""
    if high <= low or gain(low) <= 0:
        return low
    return high if gain(high) >= 0 else optimize.brentq(gain, low, high, xtol=1e-14, rtol=1e-13)


class _Induction:
    """This holds the interval and R for one count of failures, in costs of rejection. `step` takes one away."""

    def __init__(self, bayes: Bayes, even: float) -> None:
        # In these units β is 1, and no scale of time can overflow.
        self.bayes = bayes.scaled(bayes.prior.rate)
        self.bottom = self.top = even
        self.nodes = self.saved = np.empty((0, NODES.size))

    def accepting(self, a: float, b: Any) -> Any:
        """Compute what accepting saves against rejecting."""
        return 1 - self.bayes.accept_loss(a, b) / self.bayes.rejection_cost

    def step(self, a: float, cost: float, even: float) -> None:
        """Go back by one failure. `even` is where accepting and rejecting cost the same."""
        b = np.exp(self.nodes)
        source = a * self.saved - cost * b
        gain = source - a * self.accepting(a + 1, b)
        if (worth := np.flatnonzero((gain[:, 0] > 0) & (self.nodes[:, 0] < self.top))).size:
            left = self._through_panels(a, source, gain, int(worth[-1]))
        else:
            self.top = self.bottom = _last_gain(
                lambda u: -a * self.accepting(a + 1, math.exp(u)) - cost * math.exp(u), even, self.bottom
            )
            self.nodes = self.saved = self.nodes[:0]
            left = self.accepting(a, math.exp(self.top)) if self.top > even else 0.0
        if left > 0 and self.bottom > 0:
            self._extend(a, cost * math.exp(self.bottom), left)

    def _through_panels(self, a: float, source: Floats, gain: Floats, last: int) -> float:
        """Find the top, in the panel `last`, and integrate down from it. Returns R at the panels' lowest edge."""
        nodes = self.nodes = self.nodes[: last + 1]
        self.top = _last_gain(_curve(nodes[-1], gain[last]), nodes[-1, 0], min(nodes[-1, -1], self.top))
        middle = (nodes[0, 0] + self.top) / 2
        decay = np.exp(a * (middle - nodes))
        sums = (source[: last + 1] * decay) @ _TO_RIGHT * ((nodes[:, -1:] - nodes[:, :1]) / 2)
        # The last panel is kept whole: beyond the top it holds R's smooth continuation.
        at_top = self.accepting(a, math.exp(self.top)) * math.exp(a * (middle - self.top))
        sums[-1] += at_top - _curve(nodes[-1], sums[-1])(self.top)
        sums[:-1] += np.cumsum(sums[:0:-1, :1], axis=0)[::-1]
        self.saved = sums / decay
        return float(self.saved[0, 0])

    def _extend(self, a: float, cost: float, left: float) -> None:
        """Go on down to the new bottom, through the times at which one more failure would reject."""
        growth = (a - 1) * left / cost
        depth = left / cost if a == 1 else math.log1p(growth) / (a - 1) if growth > -1 else math.inf
        bottom = max(self.bottom - depth, 0.0)
        if self.bottom - bottom > 1e-13:  # A narrower panel's nodes would coincide.
            nodes = _panels(bottom, self.bottom, a + len(self.bayes.loss))
            t = self.bottom - nodes
            saved = np.exp(-a * t) * (left - cost * t * special.exprel((a - 1) * t))
            self.nodes, self.saved = np.concatenate([nodes, self.nodes]), np.concatenate([saved, self.saved])
            self.bottom = bottom


def best_rule(bayes: Bayes, time_cost: float, units: int) -> Rule:
    """Find the rule for these units. No way of testing them at normal stress has a lower risk."""
    required, (alpha, beta) = bayes.required_time(np.arange(units + 1)), (bayes.prior.shape, bayes.prior.rate)
    if not 0 < required[-1] < math.inf:
        return Rule(required, required, bayes.untested_risk)
    even = np.log1p(required / beta).tolist()
    least = LEAST_COST * bayes.untested_risk / bayes.rejection_cost
    level, ends = _Induction(bayes, even[-1]), np.zeros((2, units + 1))
    for m in reversed(range(units)):
        cost = time_cost * beta / bayes.rejection_cost / (units - m)
        level.step(alpha + m, max(cost, least * (alpha + m) * math.exp(-even[m])), even[m])
        ends[:, m] = level.bottom, level.top
    reject, accept = beta * np.expm1(ends)
    reject[-1] = accept[-1] = required[-1]
    tested = reject[0] == 0 < accept[0]
    risk = bayes.rejection_cost * (1 - float(level.saved[0, 0])) if tested else bayes.untested_risk
    return Rule(np.minimum(reject, required), np.maximum(accept, required), risk)


def best_size(bayes: Bayes, unit_cost: float, time_cost: float, most: int) -> int:
    """Find the number of units, up to `most`, whose best rule has the least risk; 0 if no test pays.

    More units never raise a rule's risk, which bounds every size between two that were tried. Until some test
    pays, only that bound rules sizes out. After that, the total is taken to have one minimum.
    """
    risks = {0: bayes.untested_risk}

    def best() -> int:
        return min(risks, key=lambda n: (n * unit_cost + risks[n], n))

    def could_win(units: int, risk: float) -> bool:
        return units * unit_cost + risk < best() * unit_cost + risks[best()]

    def tried(units: int) -> None:
        progress.report(len(risks) / 30, "finding the plan that stops early")
        risks[units] = best_rule(bayes, time_cost, units).risk

    while (n := max(risks)) < most and best() in (0, n) and could_win(n + 1, bayes.informed_risk):
        tried(min(max(2 * n, 1), most))
    while True:
        sizes, leader = sorted(risks), best()
        gaps = [
            (high - low, low)
            for low, high in itertools.pairwise(sizes)
            if high > low + 1 and leader in (0, low, high) and could_win(low + 1, risks[high])
        ]
        if not gaps:
            return leader
        width, low = max(gaps)
        tried(low + width // 2)


def last_count(rule: Rule) -> int:
    """Find the most failures with which a test that has started can be accepted. One more rejects at any time."""
    rejecting = np.flatnonzero(rule.reject[1:] >= rule.accept[:-1])
    return int(rejecting[0]) if rejecting.size else rule.accept.size - 1


def course(bayes: Bayes, rule: Rule) -> Course:
    """Follow a rule that starts a test forward, by the chance p_m(u) of still running with m failures at u.

    Between the rule's limits p_m' = (a − 1) p_{m−1} − a p_m, from 0 at the lower one.
    """
    units, last, alpha = rule.accept.size - 1, last_count(rule), bayes.prior.shape
    bottoms, tops = (np.log1p(z[: last + 1] / bayes.prior.rate) for z in (rule.reject, rule.accept))
    edges = np.unique([bottoms, tops])
    steep = alpha + np.searchsorted(bottoms, edges[:-1], "right") + 1
    pieces = [_panels(*piece) for piece in zip(edges[:-1], edges[1:], steep, strict=True)]
    nodes, first = np.concatenate(pieces), np.cumsum([0, *map(len, pieces)])
    half = (nodes[:, -1:] - nodes[:, :1]) / 2
    arriving, accepted, failures, duration = np.zeros(nodes.shape), np.zeros(last + 1), 0.0, 0.0
    for m in range(min(last + 1, units)):
        rows, a = slice(*first[np.searchsorted(edges, [bottoms[m], tops[m]])]), alpha + m
        u = nodes[rows]
        growth = np.exp(a * (u - (bottoms[m] + tops[m]) / 2))
        sums = (arriving[rows] * growth) @ _FROM_LEFT * half[rows]
        sums[1:] += np.cumsum(sums[:-1, -1:], axis=0)
        running = sums / growth if m else np.exp(-a * u)
        weights = running * half[rows] * _FROM_LEFT[:, -1]
        failures += a * weights.sum()
        duration += np.vdot(weights, np.exp(u)) * bayes.prior.rate / (units - m)
        accepted[m], arriving[rows] = running[-1, -1], a * running
    return Course(np.maximum(accepted, 0), float(failures), float(duration))
