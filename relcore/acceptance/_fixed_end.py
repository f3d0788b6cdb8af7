"""Under Type-I and hybrid censoring all units stop together, at a set time or at the r-th failure.

Times are on the scale on which life is exponential. With n units and an end t, m failures and a total
time z have the weight C(n, m) t^m times the density of (n − m) t + a sum of m uniforms on (0, t).
The r-th failure, at a total time z, has the weight t^r Σ C(i + r − 1, i) times the density of
i t + a sum of r uniforms, over i from 0 to n − r. Both multiply λ^m exp(−λ z), whose prior mean is known.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from relcore.acceptance._bayes import Bayes
from relcore.acceptance._counts import log_evidence, mean_counts
from relcore.acceptance._prior import Gamma
from relcore.acceptance._splines import EXACT, Precision, batches, gauss, ragged, spline_rule, totals
from relcore.common.arguments import Floats, Ints

SCREEN_ERROR = 3e-5
"""This bounds the error of `decision_risks` on a search grid, as a share of what the test could gain."""


def _terms(
    bayes: Bayes,
    belief: tuple[float, float],
    accept: Any,
    m: Ints,
    shift: Ints,
    ways: Floats,
    end: Floats,
    fine: Precision,
) -> Floats:
    """Give each spline's share of the chance of acceptance (or rejection), and of the loss h on that event."""
    required, sums = bayes.required[m], np.zeros((2, m.size))
    low, high = np.where(accept, required, -np.inf), np.where(accept, np.inf, required)
    scale = np.log(ways) + m * np.log(end) + log_evidence(*belief, m, 0)
    shape, rate = belief
    for part in batches((m + 1) * fine.nodes, 1e5):
        count, t = m[part], end[part]
        powers = shape + 2 * np.sqrt(count) + 2, shape + count + len(bayes.loss)
        owner, z, logs = spline_rule(count, shift[part] * t, t, (low[part], high[part]), rate, powers, fine)
        posterior = (shape + count)[owner]
        mass = np.exp(logs + scale[part][owner] - posterior * np.log1p(z / rate))
        for row, values in zip(sums, (mass, mass * bayes.accept_loss(posterior, rate + z)), strict=True):
            row[part] = totals(owner, values, count.size)
    return sums


def _effective(bayes: Bayes, units: int, end: Any) -> Any:
    """A unit that outlives the largest threshold settles the decision, so a later end changes nothing."""
    return np.maximum(np.minimum(end, bayes.required[units]), 1e-100 * bayes.prior.rate)


def accepted(
    bayes: Bayes, units: int, end: float, stop: int, belief: tuple[float, float] | None = None
) -> tuple[float, float]:
    """Compute a test's chance of acceptance, and the mean of h(λ) times its indicator.

    A `stop` above `units` is Type-I censoring. `belief` replaces the prior's shape and rate, while the decision
    stays the same.
    """
    end = _effective(bayes, units, end)
    latest = bayes.rejection_number(units * end)  # Nor can later failures change the decision.
    if stop <= units or 2 * latest < units:
        stop = min(stop, latest)
    failed, shift = np.arange(stop), np.arange(units + 1 - stop)
    m, shifts = np.append(failed, np.full(shift.size, stop)), np.append(units - failed, shift)
    ways = np.append(special.binom(units, failed), special.binom(shift + stop - 1, shift))
    # Integrating over only the results that overturn the prior makes an error relative to what the test gains.
    accept = bool(belief) or not bayes.presumed_good
    belief = belief or (bayes.prior.shape, bayes.prior.rate)
    chance, loss = _terms(bayes, belief, accept, m, shifts, ways, np.full(m.size, end), EXACT).sum(axis=1)
    return (chance, loss) if accept else (1 - chance, bayes.prior_loss - loss)


def decision_risks(
    bayes: Bayes, units: int, end: Floats, stops: Ints, fine: Precision, room: Any = math.inf
) -> Floats:
    """Compute the decision's risk by the quick route for searches: a row for each end, a column for each stop.

    Each count of failures is first decided as a whole, which needs no spline. Then the times of the failures add
    what they gain by overturning that, so that the error is a share of this small part alone. Where a risk is above
    the `room` for it, a lower estimate may be given that is also above it.
    """
    prior, cost, end = bayes.prior, bayes.rejection_cost, _effective(bayes, units, end)
    counts = np.minimum(bayes.rejection_number(units * end), units + 1)
    m = np.arange(counts.max())
    terms = [cost - bayes.loss[0], *(-term for term in bayes.loss_terms[1:])]
    means = mean_counts(prior, units, end, m[-1], fine, len(terms) - 1)
    # This is what accepting gains on rejecting, if m fail by the end.
    whole: Any = sum(term * mean for term, mean in zip(terms, means, strict=True))

    def overturned(
        gain: Floats, test: Ints, count: Ints, shift: Ints, ways: Floats, rule: Precision
    ) -> Floats:
        chance, loss = _terms(
            bayes, (prior.shape, prior.rate), gain <= 0, count, shift, ways, end[test], rule
        )
        return abs(cost * chance - loss)

    possible = m < counts[:, None]
    gains = np.maximum(whole, 0) * possible
    i, j = np.nonzero(possible & ((units - m) * end[:, None] < bayes.required[m]))
    gains[i, j] += overturned(whole[i, j], i, j, units - j, special.binom(units, j), fine)
    gained = np.cumsum(gains, axis=1)

    # Stopping at a failure does no better than going on to the end, nor than as many complete lives.
    risks = cost - gained[:, -1:] + np.zeros(stops.size)
    early = stops < counts[:, None]
    risks = np.where(early, np.maximum(risks, bayes.complete_risks[np.minimum(stops, units)]), risks)
    i, j = np.nonzero(early & (risks < room))
    if i.size:
        r = stops[j]
        rest = cost - bayes.prior_loss - np.cumsum(whole, axis=1)[i, r - 1]
        # Only the shifts that reach the overturning side of the threshold.
        edge, top = bayes.required[r] / end[i], units - r + 1
        first = np.where(rest <= 0, np.maximum(edge - r, 0), 0).astype(int)
        owner, shift = ragged(np.where(rest <= 0, top, np.minimum(edge + 1, top).astype(int)) - first)
        shift += first[owner]
        # The total time at a set failure varies widely, so this part is not small, and takes one more node.
        ways, finer = special.binom(shift + r[owner] - 1, shift), fine._replace(nodes=fine.nodes + 1)
        extra = overturned(rest[owner], i[owner], r[owner], shift, ways, finer)
        risks[i, j] = cost - gained[i, r - 1] - np.maximum(rest, 0) - totals(owner, extra, i.size)
    return risks


def hybrid_durations(
    prior: Gamma, shape: float, units: int, ends: Floats, most: int, fine: Precision
) -> Floats:
    """Tabulate E min(end, time of failure r) by the clock, a row for each end and a column for each r up to `most`.

    It is the integral over time of the chance of fewer than r failures, on a ladder of geometric panels.
    """
    # Before the ladder hardly a unit has failed. At shape 1 that chance is smooth from 0, so it can start later.
    earliest = (0.1 if shape == 1 else 1e-5) / (units * prior.mean() * (1 + 1 / prior.shape))
    step = min(
        1, shape, 3 / math.sqrt(min(prior.shape, units))
    )  # At most three deviations of a failure's log time.
    top = shape * math.log(ends.max())
    ladder = np.exp(np.arange(min(math.log(earliest), top - math.log(2)), top, step) / shape)
    edges = np.unique(np.concatenate([[0], ladder, ends]))
    times, spans = gauss(edges, fine.nodes)
    chances = mean_counts(prior, units, times.T.ravel() ** shape, most - 1, fine)[0]
    running = (spans.T[:, None] @ chances.reshape(-1, fine.nodes, most))[:, 0]
    return np.vstack([np.zeros(most), running]).cumsum(axis=0).cumsum(axis=1)[np.searchsorted(edges, ends)]
