"""What do the trials show without the belief that every fix works?

The paper's model cannot follow a product that stands still: eight priors of (1, 1) put reliability above 0.92 with a
chance of 99.5% before any trial. So we ask what a rival model, a weak prior and no prior make of the same trials.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relcore.common.arguments import Floats
from relcore.growth._posterior import Posterior, assemble
from relcore.growth._prior import Prior

MOST_SUMMED = 20_000
"""Beyond this many failures, the quadrature is quicker than the sum."""


@dataclass(frozen=True, kw_only=True)
class Support:
    """Other views make this of the latest tested stage. Each chance is that its reliability is at least the target.

    Attributes
    ----------
    no_growth
        The probability that all stages share one reliability, uniform beforehand, at even prior odds with growth.
    mixed_chance, weak_chance
        The chance over both of those models; and that under Smith's prior, by which every rising sequence over the
        tested stages is equally likely.
    last_bound, pooled_bound
        Clopper and Pearson's lower bounds, from the latest stage alone and from all trials. The second is
        conservative if no fix made things worse.
    last_confidence, pooled_confidence
        The confidences at which those bounds are the target.
    """

    no_growth: float
    mixed_chance: float
    weak_chance: float
    last_bound: float
    pooled_bound: float
    last_confidence: float
    pooled_confidence: float


def classical_bound(successes: float, failures: float, confidence: float) -> float:
    return float(special.betaincinv(successes, failures + 1, 1 - confidence)) if successes else 0.0


def classical_confidence(successes: ArrayLike, failures: ArrayLike, target: float) -> Any:
    """Find the confidence at which `classical_bound` is the target."""
    level = special.betainc(np.add(failures, 1), np.maximum(successes, 1), 1 - target)
    return np.where(np.greater(successes, 0), level, 0)


def allow_no_growth(
    growing: Any, chance: Any, successes: Any, failures: Any, target: float
) -> tuple[Any, Any]:
    """Derive `Support.no_growth` and `mixed_chance` from growth's log marginal likelihood and chance of the target."""
    flat = special.expit(special.betaln(successes + 1, failures + 1) - growing)
    return flat, flat * special.betainc(failures + 1, successes + 1, 1 - target) + (1 - flat) * chance


def weak_chance(successes: Floats, failures: Floats, target: float) -> float:
    """Under Smith's prior, a stage's density is its likelihood times the integral of the one before.

    So it stays a sum of terms R^(n - j) (1 - R)^j, for the integral of such a term is a binomial tail.
    """
    if failures.sum() > MOST_SUMMED:
        return assemble(Prior.uniform(successes.size), successes, failures).confidence(target)
    logs, n = np.zeros(1), 0.0
    for s, f in zip(successes, failures, strict=True):
        j, n = np.arange(f, f + logs.size), n + s + f
        weights = np.append(np.full(int(f), -np.inf), logs + special.betaln(n - j + 1, j + 1))
        j, n = np.arange(weights.size), n + 1
        logs = np.logaddexp.accumulate(weights[::-1])[::-1] - special.betaln(n - j + 1, j + 1)
    return min(float(special.softmax(weights) @ special.betaincc(n - j, j + 1, target)), 1.0)


def support(post: Posterior, target: float, confidence: float) -> Support:
    """Weigh the trials by the rival model, a weak prior and no prior. `post` ends with a tested stage."""
    tested = np.flatnonzero(post.trials)
    successes, failures = np.array(post.successes, dtype=float)[tested], post._failures[tested]
    passed, failed = successes.sum(), failures.sum()
    # The forward pass leaves out only the priors' constants, so its integral is the marginal likelihood.
    growing = post._mesh.log - special.betaln(*post.prior._array.T).sum()
    flat, mixed = allow_no_growth(growing, post.confidence(target), passed, failed, target)
    return Support(
        no_growth=float(flat),
        mixed_chance=float(mixed),
        weak_chance=weak_chance(successes, failures, target),
        last_bound=classical_bound(successes[-1], failures[-1], confidence),
        pooled_bound=classical_bound(passed, failed, confidence),
        last_confidence=float(classical_confidence(successes[-1], failures[-1], target)),
        pooled_confidence=float(classical_confidence(passed, failed, target)),
    )
