"""This module integrates the risk under uniform random censoring, for exponential and Weibull lives.

On the scale on which life is exponential, m failures and a total time z have the weight C(n, m) times
the convolution of m copies of the censoring time's survival function and n − m copies of its density.
The Laplace transform of that is a product, known in closed form, and one inverse FFT undoes it.

Two things make this accurate. The likelihood magnifies the convolution's tails, so z is cut into
overlapping segments, and each is inverted on the line Re s = its own posterior mean rate, which makes
its mass the peak. And the cut at the threshold is a step with no frequency that the grid cannot hold,
so the knots of the convolution cause an error only within a few cells of the threshold.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import log_evidence
from relcore.acceptance._splines import Precision, batches, gauss, ragged, totals
from relcore.acceptance._work import spend
from relcore.common.arguments import Floats, Ints

PAD = 32
"""A segment's window fades over so many grid cells on each side."""
SIZES = 256 * 2 ** np.arange(9)


class Segments(NamedTuple):
    """Each field has an entry for each segment. Total times count from their least possible value."""

    failed: Any
    alive: Any
    end: Any
    spread: Any
    log_scale: Any
    shape: Any
    base: Any
    """The posterior is Gamma(shape, base + total time)."""
    low: Any
    high: Any
    cut: Any
    """A segment is cut if `low` is the threshold."""
    opens: Any
    closes: Any
    blend: Any
    """These three say where the window opens and closes, and how gradually, in log(1 + total time / base)."""
    tilt: Any
    span: Any


@cache
def _step() -> Floats:
    """Build a unit step on the cells −PAD to PAD, with its spectrum faded out before the grid's limit."""
    x, w = gauss(np.arange(-PAD - 1.0, PAD + 1), 10)
    return np.cumsum(np.sum(w * np.sinc(x / 2) / 2 * np.exp(-((np.pi * x / 20) ** 2)), axis=0))


def _window(end: Floats, spread: Floats, power: float) -> tuple[Floats, Floats]:
    """Find where censoring starts and how long it lasts, on the exponential scale."""
    return (end - spread) ** power, -(end**power) * np.expm1(special.xlog1py(power, -spread / end))


def _tail(time: Any, y: Any, index: float) -> tuple[Any, Any]:
    """Compute e^y times the integral of exp(−s x^(1/index)) beyond `time`, where y is s time^(1/index).

    Where |y| is small (the second result), use minus the integral up to `time` instead.
    """
    small = abs(y) < 6
    near, far = y[small], y[~small]
    series, fraction = np.ones_like(near), np.zeros_like(far)
    for j in range(40, 0, -1):
        series = 1 + series * near / (index + j)
    for j in range(22, 0, -1):
        fraction = j * (j - index) / (far + (2 * j + 1 - index) - fraction)
    value = np.empty_like(y)
    value[small], value[~small] = -series, index / (far + (1 - index) - fraction)
    return time * value, small


def _censoring(s: Any, end: Floats, spread: Floats, power: float) -> Any:
    """Evaluate the Laplace transform of the censoring time's excess over its least value."""
    first, width = _window(end, spread, power)
    if power == 1:
        return -np.expm1(-s * width) / (s * width)
    index = 1 / power
    (lower, lower_small), (upper, upper_small) = (
        _tail(time, s * time**power, index) for time in (end - spread, end)
    )
    total = lower - np.exp(-s * width) * upper
    mixed = lower_small & ~upper_small
    total[mixed] += special.gamma(1 + index) * s[mixed] ** -index * np.exp((s * first)[mixed])
    total /= spread
    # Over a narrow window that difference cancels, and a few Gauss nodes are exact.
    row, column = np.nonzero((abs(s) * width < 2) & (4 * spread < end))
    x, w = gauss(np.array([0.0, 1.0]), 9)
    excess = first[row, 0] * np.expm1(power * np.log1p(x * spread[row, 0] / (end - spread)[row, 0]))
    total[row, column] = np.sum(w * np.exp(-s[row, column] * excess), axis=0)
    return total


def _segments(
    bayes: Bayes, power: float, units: int, end: Floats, spread: Floats, shape: float, rate: float
) -> tuple[Ints, Segments]:
    first, width = _window(end, spread, power)
    test, m = ragged(np.full(end.size, units + 1))
    least, support = (units - m) * first[test], m * first[test] + units * width[test]
    needed = bayes.required[m] - least
    keep = needed < support
    test, m, least, support, needed = test[keep], m[keep], least[keep], support[keep], needed[keep]
    log_scale = np.log(special.comb(units, m)) + log_evidence(shape, rate, m, least)

    base, posterior = rate + least, shape + m
    bottom = np.log1p(np.maximum(needed, 0) / base)
    extent = np.minimum(np.log1p(support / base) - bottom, (50 + 4 * m) / shape)
    counts = np.ceil(extent / np.minimum(1.5, np.sqrt(24 / posterior))).astype(int)
    i, part = ragged(counts)
    step, opening, closing = (extent / np.maximum(counts, 1))[i], part == 0, part == counts[i] - 1
    opens = bottom[i] + part * step
    low = base[i] * np.expm1(opens - 0.63 * step * ~opening)
    high = base[i] * np.expm1(opens + step + 0.63 * step * ~closing)
    tilt = np.maximum(np.maximum(posterior[i], 1) / (base[i] * np.exp(opens + step / 2)), 1 / support[i])
    # One period holds the whole support, or else all of it that the tilt does not suppress.
    span = np.maximum(high, np.minimum(support[i] - low, (m[i] + 41 + 8 * np.sqrt(m[i] + 1)) / tilt))
    test = test[i]
    return test, Segments(
        failed=m[i],
        alive=units - m[i],
        end=end[test],
        spread=spread[test],
        log_scale=log_scale[i],
        shape=posterior[i],
        base=base[i],
        low=low,
        high=high,
        cut=opening & (needed[i] > 0),
        opens=np.where(opening, -np.inf, opens),
        closes=np.where(closing, np.inf, opens + step),
        blend=step / 8,
        tilt=tilt,
        span=span,
    )


def _grid_sizes(s: Segments, power: float, tolerance: float) -> Ints:
    """Choose the least grid that resolves each window, and on which the transform has decayed."""
    cell = s.span / (SIZES[:, None] - 2 * PAD)
    first, width = _window(s.end, s.spread, power)

    def decay(length: Floats) -> Floats:
        return np.log1p((0.8 / cell) ** 2 / (s.tilt**2 + 12 / length**2)) / 2

    singular = np.where(20 * first < width, min(1, 1 / power), 1)
    failed, alive = decay((first + width) / max(1, power)), decay(width * min(1, power))
    total = s.failed * failed + s.alive * singular * alive + 2 * decay(s.span)
    resolved = cell * PAD * np.maximum(2, np.sqrt(s.shape) / 2) <= s.base + s.low
    enough = resolved & ((total > -np.log(tolerance)) | (SIZES[:, None] > 0.3 / np.sqrt(tolerance)))
    return SIZES[np.minimum(np.sum(~enough, axis=0), SIZES.size - 1)]


def _integrate(bayes: Bayes, power: float, s: Segments, size: int) -> tuple[Floats, Floats]:
    spend(40_000 + s.span.size * size * (12 if power == 1 else 50))
    cell = s.span / (size - 2 * PAD)
    frequency = 2j * np.pi * np.arange(size // 2 + 1) / (size * cell)
    point = s.tilt + frequency
    alive = _censoring(point, s.end, s.spread, power)
    failed = (1 - np.exp(-point * (s.end - s.spread) ** power) * alive) / point
    peaks = failed[:, :1].real, alive[:, :1].real
    transform = (failed / peaks[0]) ** s.failed * (alive / peaks[1]) ** s.alive
    mass = np.fft.irfft(transform * np.exp(frequency * (s.low - PAD * cell)), size)

    z = np.minimum(s.low + cell * (np.arange(size) - PAD), s.high + PAD * cell)
    v = np.log1p(z / s.base)
    scale = s.log_scale + s.failed * np.log(peaks[0]) + s.alive * np.log(peaks[1])
    mass *= np.exp(scale + s.tilt * z - s.shape * v)
    fade = np.arange(2 * PAD + 1) - PAD / 2
    mass[:, : 2 * PAD + 1] *= np.where(s.cut, _step(), special.erfc(-fade / 3.2) / 2)
    beyond = (z - s.high) / cell
    mass[beyond > 0] *= special.erfc((beyond[beyond > 0] - PAD / 2) / 3.2) / 2
    mass[beyond > PAD - 0.01] = 0
    shared = np.isfinite(s.opens[:, 0]) | np.isfinite(s.closes[:, 0])
    opens, closes = ((edge[shared] - v[shared]) / s.blend[shared] for edge in (s.opens, s.closes))
    mass[shared] *= special.erfc(opens) * special.erfc(-closes) / 4
    return mass.sum(axis=1), np.sum(mass * bayes.accept_loss(s.shape, s.base + z), axis=1)


def accepted(
    bayes: Bayes,
    power: float,
    units: int,
    end: Floats,
    spread: Floats,
    fine: Precision,
    belief: tuple[float, float] | None = None,
) -> tuple[Floats, Floats]:
    """Compute for each end and spread the chance of acceptance, and the mean of h(λ) times its indicator.

    `power` is the Weibull shape. `belief` replaces the prior's shape and rate.
    """
    shape, rate = belief or (bayes.prior.shape, bayes.prior.rate)
    test, segments = _segments(bayes, power, units, end, spread, shape, rate)
    sizes = _grid_sizes(segments, power, fine.tolerance)
    sums = np.zeros((2, test.size))
    for size in np.unique(sizes):
        alike = np.flatnonzero(sizes == size)
        for part in batches(sizes[alike], 2**15):
            rows = alike[part]
            sums[:, rows] = _integrate(bayes, power, Segments(*(x[rows, None] for x in segments)), size)
    return totals(test, sums[0], end.size), totals(test, sums[1], end.size)
