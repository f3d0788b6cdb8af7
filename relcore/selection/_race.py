"""The fixed procedures R1 and R2 are a race to r failures.

The poorer processes have mean life 1 and the best has mean life `ratio`. Each function returns the
probability of a correct selection, the expected failures and the expected time.
"""

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import special

from relcore.common.arguments import Floats

_NODES, _WEIGHTS = leggauss(16)
_TAILS = np.array([1e-18, 1e-14, 1e-10, 1e-7, 1e-5, 1e-3, 0.02, 0.15, 0.5])
"""`integrals` splits time at these quantiles, from either end. Each piece gets the Gauss-Legendre rule above."""


def walk(n: int, r: int, ratios: Floats) -> Floats:
    """Solve R1 for two processes and every stopping count from 1 to `r`, in an array of shape (3, r, ratios).

    The test is a walk on (i, j), the failures of the better and of the poorer process. Its steps do
    not depend on where it stops, so one pass over the diagonals i + j serves every count. All terms
    are positive, unlike those of the paper's (63) and (65).
    """
    totals = np.zeros((3, r, ratios.size))
    here = np.zeros((r + 1, ratios.size))
    here[0] = 1
    for total in range(2 * r - 1):
        low, high = max(0, total - r + 1), min(total, r - 1) + 1
        i = np.arange(low, high)
        j = total - i
        better, poorer = (n - i)[:, None] / ratios, (n - j)[:, None]
        visits = here[low:high].copy()
        stay = visits / (better + poorer)
        behind, ahead = i <= j, i > j
        totals[0, j[behind]] += (stay * poorer)[behind]
        for side, largest in (behind, j), (ahead, i):
            totals[1, largest[side]] += visits[side]
            totals[2, largest[side]] += stay[side]
        here[low:high] = stay * poorer
        here[low + 1 : high + 1] += stay * better
    totals[1:] = totals[1:].cumsum(axis=1)
    return totals


def binomial(n: int, r: int, ratios: Floats) -> Floats:
    """Solve R2 for two processes, where each failure is the better process's with one fixed probability q."""
    q = 1 / (1 + ratios)
    upsets = np.divide(special.betainc(r + 1, r, q), q, out=np.zeros_like(q), where=q > 0)
    failures = r * (special.betaincc(r, r + 1, q) / (1 - q) + upsets)
    return np.array([special.betaincc(r, r, q), failures, failures * (1 - q) / n])


def integrals(n: int, r: int, k: int, replace: bool, ratio: float) -> Floats:
    """Solve either procedure for `k` processes by integrals over time, split at quantiles of the r-th failure."""
    if replace:
        knots = np.concatenate([special.gammaincinv(r, _TAILS), special.gammainccinv(r, _TAILS)]) / n
    else:
        early, late = special.betaincinv(r, n - r + 1, _TAILS), special.betaincinv(n - r + 1, r, _TAILS)
        knots = -np.concatenate([np.log1p(-early), np.log(late)])
    knots = np.unique(np.concatenate([[0], knots, np.minimum(knots * ratio, knots.max())]))
    half = np.diff(knots)[:, None] / 2
    t, weight = (knots[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()

    def state(life: float) -> tuple[Floats, Floats, Floats]:
        """Return the chance of having reached r failures, its density, and the rate of failures short of r."""
        x = t / life
        if replace:
            done = special.gammainc(r, n * x)
            density = n * np.exp(special.xlogy(r - 1, n * x) - n * x - special.gammaln(r))
            return done, density / life, n * (1 - done) / life
        dead = -np.expm1(-x)
        density = np.exp(special.xlogy(r - 1, dead) - (n - r + 1) * x - special.betaln(r, n - r + 1))
        short = special.bdtr(r - 1, n - 1, dead)
        return special.betainc(r, n - r + 1, dead), density / life, n * np.exp(-x) * short / life

    best, _, best_rate = state(ratio)
    poor, poor_density, poor_rate = state(1)
    correct = (k - 1) * poor ** (k - 2) * poor_density * (1 - best)
    failures = best_rate * (1 - poor ** (k - 1)) + (k - 1) * poor_rate * (1 - best * poor ** (k - 2))
    running = 1 - poor ** (k - 1) - (k - 1) * best * poor ** (k - 2) * (1 - poor)
    return np.array([correct, failures, running]) @ weight
