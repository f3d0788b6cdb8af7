"""Count the failures of an MTBF test if lives are Weibull, and each failed unit is replaced by a new one."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

CELLS = 1000
"""The time on one station is cut into so many cells."""
MOST_LIVES = 20
"""In a test of up to this many mean lives, the cells are short enough for three decimals."""


def at_most(failures: int, stations: int, lives: float, shape: float) -> float:
    """Compute the chance of at most so many `failures` in all, if each station runs for so many mean `lives`."""
    ages = np.linspace(0, lives * math.gamma(1 + 1 / shape), CELLS + 1)
    reached = -np.expm1(-(ages**shape))
    cells, tails = np.diff(reached), [1.0, reached[-1]]
    # A station's next failure comes one more life after its last: a convolution, by the trapezoid rule.
    while len(tails) < failures + 2 and tails[-1] * stations > 1e-12:
        reached = np.append(0, np.convolve(cells, (reached[1:] + reached[:-1]) / 2)[:CELLS])
        tails.append(reached[-1])
    # The total's generating function is the station's, raised to their number. It is read on a circle inside the
    # unit one, so that totals beyond the transform's length, which wrap around, are damped to nothing.
    size = 8 * (failures + 1)
    radius = 1e-12 ** (1 / size)
    circle = radius * np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)
    damped = np.fft.irfft(polyval(circle, -np.diff(tails)) ** stations, size)[: failures + 1]
    return float(np.clip(damped @ radius ** -np.arange(failures + 1.0), 0, 1))
