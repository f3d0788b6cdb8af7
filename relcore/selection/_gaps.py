"""Compute the times between failures when failed units are replaced, by the paper's (43) to (58).

Gap j runs from failure j to failure j + 1, and gap 0 from the start. `units` and `lives` hold one
entry for each population on test; the paper has one or two. A replacement is *dormant* during its
guarantee period.
"""

import math
from collections import defaultdict
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from relcore.common.arguments import Floats, count, number, numbers, refuse
from relcore.common.errors import InputError

MAX_DRAWS = 10**9


def _checked(units: ArrayLike, lives: ArrayLike) -> tuple[Floats, Floats]:
    sizes = np.array([count("units", n) for n in np.ravel(units).tolist()], dtype=float)
    rates = 1 / numbers("lives", lives, above=0).ravel()
    if sizes.shape != rates.shape or not sizes.sum():
        refuse("units", units, f"{rates.size} counts, one for each life, not all 0")
    return sizes[sizes > 0], rates[sizes > 0]


def _wait(total: float, dormant: list[tuple[float, float]]) -> float:
    """Compute the mean time to a failure at the rate `total`, less each (rate, until) of `dormant` until then."""
    mean, alive, now = 0.0, 1.0, 0.0
    for done, (_, until) in enumerate(dormant):
        rate = total - sum(rate for rate, _ in dormant[done:])
        mean += alive * (until - now) * exprel(-rate * (until - now))
        alive *= math.exp(-rate * (until - now))
        now = until
    return float(mean + alive / total)


def _second_gap(sizes: Floats, rates: Floats, g: float) -> float:
    """Condition on who failed first and second, and on whether the first's replacement was still dormant."""
    from scipy.integrate import quad

    total = float(sizes @ rates)

    def close(x: float, first: float, second: float) -> float:
        return math.exp((first - total) * x) * _wait(total, [(first, g - x), (second, g)])

    mean = 0.0
    for i, j in product(range(rates.size), repeat=2):
        first, second, others = rates[i], rates[j], sizes[j] - (i == j)
        # Beyond 50 mean waits, the integrand has fallen by exp(−50).
        reach = min(g, 50 / (total - first)) if others else 0
        early = (
            others
            * second
            * quad(partial(close, first=first, second=second), 0, reach, epsabs=0, epsrel=1e-12)[0]
        )
        late = math.exp((first - total) * g) * sizes[j] * second / total * _wait(total, [(second, g)])
        mean += sizes[i] * first / total * (early + late)
    return float(mean)


def _unreplaced_gap(j: int, sizes: Floats, rates: Floats) -> float:
    """Run the recursion (53), (54) and (56) forward over the units left."""
    chances = {tuple(sizes): 1.0}
    for _ in range(j):
        following: dict[tuple[float, ...], float] = defaultdict(float)
        for left, chance in chances.items():
            for i in np.flatnonzero(left):
                following[*left[:i], left[i] - 1, *left[i + 1 :]] += (
                    chance * left[i] * rates[i] / (rates @ left)
                )
        chances = following
    return float(sum(chance / (rates @ left) for left, chance in chances.items()))


def mean_gap(j: float, *, units: ArrayLike, lives: ArrayLike, guarantee: float) -> float:
    """Compute the exact mean of gap `j`.

    `j` may be 0, 1, 2 or infinity (the equilibrium), or any gap if `guarantee` is 0 or infinite. For
    the others see `gap_bounds` and `simulate_gaps`.

    Examples
    --------
    >>> mean_gap(0, units=4, lives=100, guarantee=10)
    35.0
    """
    sizes, rates = _checked(units, lives)
    g = number("guarantee", guarantee, at_least=0, infinite=True)
    total = float(sizes @ rates)
    if j == math.inf:
        return math.inf if g == math.inf else float(1 / np.sum(sizes / (1 / rates + g)))
    j = count("j", j)
    if j == 0 or g == 0:
        return g + 1 / total
    if g == math.inf:
        return _unreplaced_gap(j, sizes, rates) if j < sizes.sum() else math.inf
    if j == 1:
        return float(
            sum(n * rate / total * _wait(total, [(rate, g)]) for n, rate in zip(sizes, rates, strict=True))
        )
    if j == 2:
        return _second_gap(sizes, rates, g)
    raise InputError(
        f"j must be 0, 1, 2 or infinite for an exact mean; got {j}. Use simulate_gaps or gap_bounds"
    )


def gap_bounds(j: int, *, units: ArrayLike, lives: ArrayLike, guarantee: float) -> tuple[float, float]:
    """Bound the mean of gap `j` by the best of (45) to (47), (50), (55), (57) and (58)."""
    sizes, rates = _checked(units, lives)
    g, j = number("guarantee", guarantee, at_least=0), count("j", j)
    shortest = float(1 / (sizes @ rates))
    if j == 0:
        return g + shortest, g + shortest
    # At worst, the j units that are dormant are those quickest to fail.
    order = np.argsort(-rates)
    slowest = float(np.clip(np.cumsum(sizes[order]) - j, 0, sizes[order]) @ rates[order])
    return shortest, min(g + shortest, 1 / slowest if slowest else math.inf)


def simulate_gaps(
    gaps: int, *, units: ArrayLike, lives: ArrayLike, guarantee: float, runs: int = 20_000, seed: int = 0
) -> tuple[Floats, Floats]:
    """Estimate the means of the first `gaps` gaps from `runs` simulated tests, with their standard errors."""
    sizes, rates = _checked(units, lives)
    g, gaps = number("guarantee", guarantee, at_least=0), count("gaps", gaps, at_least=1)
    runs = count("runs", runs, at_least=2, at_most=MAX_DRAWS // int(sizes.sum() * gaps))
    random = np.random.default_rng(count("seed", seed))
    scales = np.repeat(1 / rates, sizes.astype(int))[:, None]
    batch = max(1, 10**6 // (scales.size * gaps))
    samples = []
    for done in range(0, runs, batch):
        lifetimes = g + scales * random.standard_exponential((min(batch, runs - done), scales.size, gaps))
        failures = np.sort(lifetimes.cumsum(axis=2).reshape(len(lifetimes), -1), axis=1)[:, :gaps]
        samples.append(np.diff(failures, prepend=0, axis=1))
    sample = np.concatenate(samples)
    return sample.mean(axis=0), sample.std(axis=0, ddof=1) / math.sqrt(runs)
