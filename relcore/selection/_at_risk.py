"""These stopping rules are ours. They serve groups of unequal size, where counts of failures cannot be compared.

With equal groups whose failures are replaced, the first is R3 and the second is R2.
"""

import numpy as np
from scipy.special import softmax

from relcore.common.arguments import Floats, Ints
from relcore.selection._boundary import TOLERANCE, Boundary
from relcore.selection._groups import Groups, Stretch

LARGEST_RATIO = 1e30
"""This stands in for an infinite ratio, so that a likelihood is never 0."""


def chances(groups: Groups, ratio: float) -> Floats:
    """Compute in each stretch the chance that each process is the best, if one is `ratio` times better than the rest.

    A failure is process i's with a chance proportional to its units at risk times its rate. The likelihoods of
    the failures so far are weighed at even prior odds.
    """
    ratio, n, fresh = min(ratio, LARGEST_RATIO), groups.at_risk.astype(float), groups.fresh
    hazard = n.sum(axis=1, keepdims=True) - n + n / ratio
    logs = fresh * np.log(ratio) + fresh.sum(axis=1, keepdims=True) * np.log(np.where(hazard > 0, hazard, 1))
    return softmax(-np.cumsum(logs - logs.min(axis=1, keepdims=True), axis=0), axis=1)


def likeliest(groups: Groups, boundary: Boundary) -> tuple[Floats, Ints]:
    """Stop when one process's chance reaches the confidence, which then holds on average over which is best."""
    chance = chances(groups, boundary.ratio)
    *others, best = np.sort(chance, axis=1).T
    return np.where(sum(others) <= best * boundary.limit * (1 + TOLERANCE), 0, np.inf), chance.argmax(axis=1)


def longest_lasting(stretch: Stretch, failures: int) -> tuple[Floats, Ints]:
    """Select the process that takes the most time on test to reach that many `failures`, as soon as that is known.

    Each such time is a gamma variable whatever the numbers at risk, so the chance of a correct selection is R2's,
    whichever process is the best.
    """
    done = stretch.failures >= failures
    final = stretch.exposure[done.argmax(axis=0), np.arange(done.shape[1])]
    times = np.where(done, final, np.inf)
    rows, leader = np.arange(len(times)), times.argmax(axis=1)
    *_, bar, top = np.sort(times, axis=1).T
    # Only the leader can be short of its failures when the bar is finite. It has yet to outlast the bar.
    short = np.where(np.isinf(top), np.maximum(bar - stretch.exposure[rows, leader], 0), 0)
    with np.errstate(divide="ignore"):
        delay = np.divide(short, np.maximum(stretch.exposed[rows, leader], 0), out=short, where=short > 0)
    return np.where(delay <= stretch.length, delay, np.inf), np.where(top == bar, -1, leader)
