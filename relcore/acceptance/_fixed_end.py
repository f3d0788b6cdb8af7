"""Type-I and hybrid censoring: all units stop together, at a set time or at the r-th failure.

Times are on the scale on which life is exponential. With n units and an end t, m failures and a total
time z have the weight C(n, m) t^m times the density of (n − m) t + a sum of m uniforms on (0, t).
The r-th failure, at a total time z, has the weight t^r Σ C(i + r − 1, i) times the density of
i t + a sum of r uniforms, over i from 0 to n − r. Both multiply λ^m exp(−λ z), whose prior mean is known.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore._checks import Floats
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import failure_counts, log_evidence, rate_nodes
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import Ints, Precision, batches, gauss, ragged, spline_rule, totals


def _terms(
    bayes: Bayes,
    belief: tuple[Any, Any],
    accept: bool,
    m: Ints,
    shift: Ints,
    ways: Floats,
    end: Floats,
    fine: Precision,
) -> Floats:
    """For each spline, its share of the chance of acceptance (or rejection), and of the loss h on that event."""
    shape, rate = (np.broadcast_to(x, m.shape) for x in belief)
    sums = np.zeros((2, m.size))
    for part in batches((m + 1) * fine.nodes, 4e4):
        count, a, b, t = m[part], shape[part], rate[part], end[part]
        required = bayes.required[count]
        limits = (required, np.inf) if accept else (-np.inf, required)
        owner, z, logs = spline_rule(count, shift[part] * t, t, limits, b, a + 2 * np.sqrt(count) + 2, fine)
        scale = np.log(ways[part]) + count * np.log(t) + log_evidence(a, b, count, 0)
        a, b = (a + count)[owner], b[owner]
        mass = np.exp(logs + scale[owner] - a * np.log1p(z / b))
        for row, values in zip(sums, (mass, mass * bayes.accept_loss(a, b + z)), strict=True):
            row[part] = totals(owner, values, count.size)
    return sums


def hopeless(bayes: Bayes, units: Any, end: Any) -> Any:
    """The number of failures from which no total time within `end` is enough to accept."""
    return np.maximum(np.searchsorted(bayes.required, units * end, "right"), 1)


def accepted(
    bayes: Bayes,
    units: Ints,
    end: Floats,
    stop: Ints,
    fine: Precision,
    belief: tuple[Floats, Floats] | None = None,
) -> tuple[Floats, Floats]:
    """The chance of acceptance, and the mean of h(λ) times its indicator, for each test.

    A `stop` above `units` is Type-I censoring. `belief` replaces the prior's shape and rate, test by test,
    while the decision stays the same.
    """
    # Neither a unit that outlives the largest threshold, nor a failure beyond hope, can change the decision.
    tiny = 1e-200 * bayes.prior.rate
    end = np.clip(end, tiny, np.maximum(bayes.required[units], tiny))
    latest = hopeless(bayes, units, end)
    stop = np.where((stop <= units) | (2 * latest < units), np.minimum(stop, latest), stop)
    (timed, failed), (stopped, shift) = ragged(stop), ragged(units + 1 - stop)
    test, m = np.append(timed, stopped), np.append(failed, stop[stopped])
    ways = special.comb(np.append(units[timed], shift + stop[stopped] - 1), np.append(failed, shift))
    chance, loss = (
        totals(test, values, units.size)
        for values in _terms(
            bayes,
            (belief[0][test], belief[1][test]) if belief else (bayes.prior.shape, bayes.prior.rate),
            bool(belief) or not bayes.presumed_good,
            *(m, np.append(units[timed] - failed, shift), ways, end[test], fine),
        )
    )
    return (chance, loss) if belief else bayes.from_overturned(chance, loss)


def hybrid_durations(
    prior: Gamma, shape: float, units: int, ends: Floats, most: int, fine: Precision
) -> Floats:
    """E min(end, time of failure r) by the clock, with a row for each end and a column for each r up to `most`."""
    rates, weights = rate_nodes(prior, units, fine.rough)
    earliest = min(1e-5 / (units * prior.mean()), ends.max() ** shape / 2)
    step = min(1, shape, 3 / math.sqrt(min(prior.shape, units)))
    ladder = np.exp(np.arange(math.log(earliest), shape * math.log(ends.max()), step) / shape)
    edges = np.unique([0, *ladder, *ends])
    times, spans = gauss(edges, fine.nodes)
    running = sum(
        span[:, None] * (weights @ failure_counts(units, time[:, None] ** shape * rates, most - 1))
        for time, span in zip(times, spans, strict=True)
    )
    return np.vstack([np.zeros(most), running]).cumsum(axis=0).cumsum(axis=1)[np.searchsorted(edges, ends)]
