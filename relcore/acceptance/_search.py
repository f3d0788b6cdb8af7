"""The search for the plan of least risk, in three steps.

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
from relcore.acceptance._polish import TIE, Candidate
from relcore.acceptance._screen import survey
from relcore.acceptance._splines import POLISH, SIFT
from relcore.common import progress

AT_ONCE = 8
"""The most candidates that advance together. Fewer cost more calls; more waste work on those that the first beat."""
ROUND_SECONDS = 0.5
"""Fewer advance together if a round would take more work than this, so that a search can stop in time."""
ROUNDS = 400
"""A stop for polishing that does not converge. One candidate takes about six rounds."""


class Found(NamedTuple):
    risk: float
    units: int = 0
    times: tuple[float, ...] = ()
    option: int = 0
    cut_short: bool = False


def _polish(
    family: Family, candidates: list[Candidate], best: float, error: float, go_on: Callable[[str], bool]
) -> bool:
    """Advance the likeliest candidates until each is done, or is dropped as it cannot win. True if work ran out first.

    If an `error` is allowed, the precision is low, and a candidate goes only far enough to be compared with others.
    """
    together = 1 if family.costly else AT_ONCE
    for turn in range(ROUNDS):
        candidates[:] = [c for c in candidates if min(c.lower_bound, c.risk) <= best * (1 + TIE) + error]
        active = sorted((c for c in candidates if not (c.close if error else c.done)), key=lambda c: c.guess)
        if not (active := active[:together]):
            return False
        if not go_on("refining the best plans") and turn:
            break
        stencils = [c.stencil() for c in active]
        units, options = np.repeat([(c.units, c.option) for c in active], len(stencils[0]), axis=0).T
        with _work.budget(math.inf) as tally:
            fine = SIFT if error else POLISH
            risks = family.risks(units, np.vstack(stencils), options[:, None], fine, math.inf)
        together = int(np.clip(len(active) * ROUND_SECONDS / (tally.spent + 1e-9), 1, AT_ONCE))
        for candidate, values in zip(active, risks.reshape(len(active), -1), strict=True):
            candidate.advance(values)
            best = min(best, candidate.risk)
    return True


def search(family: Family, sizes: Sequence[int], rival: Found) -> Found:
    """Find the best plan of `family` with one of `sizes`, or return `rival` if none is better."""
    if not sizes:
        return rival
    with _work.budget(limits.SEARCH_SECONDS) as tally:

        def until(share: float) -> Callable[[str], bool]:
            """Let a stage go on up to this `share` of the allowance, and for a fifth of it in any case."""
            limit = max(share * tally.allowed, tally.spent + tally.allowed / 5)

            def go_on(words: str) -> bool:
                progress.report(tally.spent / limits.SEARCH_SECONDS, words)
                return tally.spent < limit

            return go_on

        # Screening a large test takes about as much work as polishing it.
        candidates, cut_short = survey(family, np.array(sizes), rival.risk, until(0.6))
        cut_short |= tally.spent > tally.allowed  # A grid may then have been left at its estimates.
        if family.costly and len(candidates) > 1:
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
