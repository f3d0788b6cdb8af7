"""The search for the plan of least risk takes three steps.

1. Floors rule out the sizes that are too small to show enough, or too dear (`_family`). Only this step is a proof.
2. The risk has several local minima in the times, so sizes are screened on grids, at low precision (`_screen`).
3. Each local minimum that could win is a candidate, and is polished: followed to its bottom (`_polish`).

A search that has used its allowance of work (`_work`) is *cut short*: it polishes the best that it has, and says so.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from relcore.acceptance import _work, limits
from relcore.acceptance._family import Family
from relcore.acceptance._grid import TIE
from relcore.acceptance._polish import Candidate
from relcore.acceptance._screen import survey
from relcore.acceptance._splines import POLISH, SIFT
from relcore.common import progress

ROUNDS = 3000
"""This stops polishing that does not converge. One candidate takes about six rounds."""


class Found(NamedTuple):
    risk: float
    units: int = 0
    times: tuple[float, ...] = ()
    option: int = 0
    cut_short: bool = False


def _polish(
    family: Family, candidates: list[Candidate], best: float, error: float, go_on: Callable[[str], bool]
) -> bool:
    """Advance the likeliest candidate until each is done, or is dropped as it cannot win. True if work ran out first.

    If an `error` is allowed, the precision is low, and a candidate goes only far enough to be compared with others.
    """
    fine = SIFT if error else POLISH
    for turn in range(ROUNDS):
        candidates[:] = [c for c in candidates if min(c.lower_bound, c.risk) <= best * (1 + TIE) + error]
        active = [c for c in candidates if not (c.close if error else c.done)]
        if not active:
            return False
        if not go_on("refining the best plans") and turn:
            break
        first = min(active, key=lambda c: c.guess)
        risks = family.risks(first.units, first.stencil(), np.array([first.option]), fine, math.inf)
        first.advance(risks[:, 0])
        best = min(best, first.risk)
    return True


def search(family: Family, sizes: Sequence[int], rival: Found) -> Found:
    """Find the best plan of `family` with one of `sizes`, or return `rival` if none is better."""
    if not sizes:
        return rival
    with _work.budget(limits.SEARCH_SECONDS) as allowance:

        def until(share: float) -> Callable[[str], bool]:
            """Let a stage go on up to this `share` of the allowance, and for a fifth of it in any case."""
            limit = max(share * allowance.allowed, allowance.spent + allowance.allowed / 5)

            def go_on(words: str) -> bool:
                progress.report(allowance.spent / limits.SEARCH_SECONDS, words)
                return allowance.spent < limit

            return go_on

        # Screening a large test takes about as much work as polishing it.
        candidates, cut_short = survey(family, np.array(sizes), rival.risk, until(0.6))
        cut_short |= allowance.spent > allowance.allowed  # A grid may then have been left at its estimates.
        # Where most units fail, a rough polish first can save two thirds of the work of polishing.
        if family.is_slow and len(candidates) > 1:
            # SIFT integrates what screening only estimated, and errs at least 20 times less.
            error = family.error / 20 * family.gain(max(sizes)) + SIFT.tail * family.bayes.untested_risk
            cut_short |= _polish(family, candidates, rival.risk, error, until(0.8))
            for candidate in candidates:  # Only risks of one precision are compared with each other.
                candidate.restart(error)
        cut_short |= _polish(family, candidates, rival.risk, 0, until(1))
    best = rival
    for c in sorted(candidates, key=lambda c: (c.units, c.option, *c.times)):
        if c.risk < best.risk * (1 - TIE):
            best = Found(c.risk, c.units, tuple(c.times.tolist()), c.option)
    return best._replace(cut_short=bool(rival.cut_short or cut_short))
