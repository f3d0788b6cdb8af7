"""The search for the plan of least risk: over sizes, up to two times, and a whole-number *option*.

The option is the failure at which a hybrid test stops, or the threshold of a step-stress test.

1. *Floors.* A test of n units costs at least n times the net cost of a unit, and decides no better than n complete
   lifetimes would. A size whose floor is above the best risk so far is ruled out. This step alone is a proof.
2. *Screening.* The risk has several local minima in the times, so a size is screened on a grid, at low precision.
   A ladder of sizes is screened first. The least risk changes gently with the size, so of the sizes between the
   rungs only those are screened at which it could sag below the best so far.
3. *Polishing.* Each local minimum that could win is a candidate, and is followed to its bottom at high precision.

A search that has used its allowance of work is *cut short*: it polishes the best that it has, and says so.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from relcore import _progress
from relcore._checks import Floats
from relcore._words import plural
from relcore.acceptance import _work, limits
from relcore.acceptance._bayes import Bayes
from relcore.acceptance._grid import low_points, thinned, window
from relcore.acceptance._polish import TIE, Candidate
from relcore.acceptance._splines import POLISH, SCREEN, SIFT, Ints, Precision

RUNGS = 1.6
"""The ratio of one size of the ladder to the last. It sets the speed only: wider gaps are then filled in more."""
SAG = 4
"""Bounds the second derivative of the least risk in n, as a multiple of a unit's cost over n. What a test leaves
unknown falls as 1 / n, which makes the multiple 2 at the best size. Twice that is allowed."""
DEEPEST = 6e-3
"""The most that a grid point lies above the bottom of its dip, as a share of what a test could gain."""
SMALL = 12
"""So many of the smallest sizes are quick to screen and unlike their neighbours, and get no short cut."""
AT_ONCE = 8
"""The candidates that advance together. Fewer cost more calls; more waste work on those that the first rule out."""
ROUNDS = 200
"""A stop for polishing that does not converge. One candidate takes about six rounds."""


class Family(NamedTuple):
    """The plans to choose from. A *budget* is what a test may cost beyond its floor, and still win."""

    axes: Callable[[int, float], Sequence[Floats] | None]
    """From a size and a budget: the grid of each time that is free, or None if no plan is within the budget."""
    options: Callable[[int, float], Sequence[int]]
    risks: Callable[[Ints, Floats, Ints, Precision, float], Floats]
    """From sizes, and a row of times and a row of options for each: the risk of each option. Where that is
    above the last argument, the *ceiling*, a lower estimate that is also above it will do."""
    unit_costs: tuple[float, float]
    """The least and the most that one more unit costs."""
    error: float
    """Of a screened risk, as a share of what a test could gain."""
    costly: bool
    """Whether a risk costs so much more than the call for it that a coarse grid should come first."""
    foil: int | None = None
    """An option that another search has covered. It is screened only so that those it beats can be dropped."""
    timed_floor: Callable[[int], float] | None = None
    """The least cost of time and decision with up to so many units, if it is known and worth computing."""


class Found(NamedTuple):
    risk: float
    units: int = 0
    times: tuple[float, ...] = ()
    option: int = 0
    cut_short: bool = False


def _floors(bayes: Bayes, family: Family) -> Floats:
    return family.unit_costs[0] * np.arange(bayes.complete_risks.size) + bayes.complete_risks


def _gain(bayes: Bayes, units: int) -> float:
    """The most that a test of this size could gain, if it were free."""
    return max(bayes.untested_risk - bayes.complete_risks[units], 0)


def may_be_larger(bayes: Bayes, family: Family, max_units: int, risk: float) -> bool:
    """Whether the floors leave room for a test of more than `max_units` with less than `risk`."""
    floors, cost, risk = _floors(bayes, family), family.unit_costs[0], risk * (1 - TIE)
    if floors[max_units + 1 :].min(initial=floors.size * cost + bayes.informed_risk) >= risk:
        return False
    # Beyond three times the sizes that have floors, a timed floor is slow and seldom proves anything.
    if not family.timed_floor or risk - bayes.informed_risk > 3 * floors.size * cost:
        return True
    if cost * (max_units + 1) + family.timed_floor(max_units + 1) < risk:
        return True
    # The floor at the largest size that is left holds for all below it, and so rules out some more.
    largest = int((risk - bayes.informed_risk) / cost)
    while largest > max_units:
        if (left := int((risk - family.timed_floor(largest)) / cost)) >= largest:
            return True
        largest = left
    return False


class _Screened(NamedTuple):
    """What the least risk of one size is at least and at most, and its local minima that come near the best."""

    least: float
    most: float = math.inf
    candidates: Sequence[Candidate] = ()


def _screen(
    bayes: Bayes, family: Family, units: int, best: float, near: Sequence[Candidate] | None
) -> _Screened:
    """Screen one size: all of its grid, or only `near` some candidates of other sizes."""
    floor = _floors(bayes, family)[units]
    axes, options = family.axes(units, best - floor), family.options(units, best - floor)
    if axes is None or not options or near == []:
        return _Screened(best)
    # The tails that screening leaves out matter too, if the test can gain next to nothing.
    error = family.error * _gain(bayes, units) + SCREEN.tail * floor
    depth = DEEPEST * _gain(bayes, units) + error

    def look(grid: Sequence[Floats], boxes: Sequence[tuple[slice, ...]], margin: float) -> tuple[float, Any]:
        """The least risk in these boxes of a grid, and the low points within `margin` of the best."""
        wanted = np.zeros([axis.size for axis in grid], bool)
        for box in boxes:
            wanted[box] = True
        count, risks = int(wanted.sum()), np.full((*wanted.shape, len(options)), np.nan)
        times = np.reshape(
            [axis[i] for axis, i in zip(grid, np.argwhere(wanted).T, strict=True)],
            (-1, count) if grid else (0, 1),
        ).T
        risks[wanted] = family.risks(
            np.full(count, units), times, np.tile(options, (count, 1)), SCREEN, best + margin
        )
        least = float(np.nanmin(risks))
        lows = low_points(risks, min(best, least) + margin)
        return least, [(at, hope) for at, hope in lows if options[at[-1]] != family.foil]

    boxes: list[tuple[slice, ...]] = [()]
    if near:
        boxes = [
            tuple(window(*both, c.units / units) for both in zip(axes, c.times, strict=True)) for c in near
        ]
    elif family.costly and axes and units > SMALL:
        # A coarse grid first, whose cells are twice as wide and so hide up to four times the depth.
        places = [thinned(axis) for axis in axes]
        least, lows = look([axis[i] for axis, i in zip(axes, places, strict=True)], boxes, 4 * depth)
        boxes = [
            tuple(
                slice(p[max(i - 1, 0)], p[min(i + 1, p.size - 1)] + 1)
                for p, i in zip(places, at, strict=False)
            )
            for at, hope in lows
            if hope < min(best, least) + depth
        ]
        if not boxes:
            return _Screened(min((hope - depth for _, hope in lows), default=least), least + error)
    least, lows = look(axes, boxes, 2 * depth)
    candidates = [Candidate(units, options[at[-1]], axes, at[:-1], hope - error) for at, hope in lows]
    return _Screened(min((c.hope for c in candidates), default=least), least + error, candidates)


def _survey(
    bayes: Bayes, family: Family, sizes: Ints, best: float, go_on: Callable[[str], bool]
) -> tuple[list[Candidate], bool]:
    """The candidates of all `sizes` that could beat `best`, and whether work ran out before every size was settled."""
    floors, places = _floors(bayes, family)[sizes], np.arange(sizes.size)
    ladder = np.unique(np.minimum(RUNGS ** np.arange(12), sizes.size).astype(int)) - 1
    # Floors leave out the cost of time, so the best size tends to be about half the one of least floor.
    rungs = sorted(ladder, key=lambda i: abs(math.log(2 * sizes[i] / sizes[floors.argmin()])))
    done: dict[int, _Screened] = {}
    while True:
        near = None
        if rungs:
            i = rungs.pop(0)
            if family.timed_floor and i >= SMALL and floors[i] < best:
                timed = family.unit_costs[0] * sizes[: i + 1] + family.timed_floor(int(sizes[i]))
                floors[: i + 1] = np.maximum(floors[: i + 1], timed)
        else:
            known = np.array(sorted(done))
            right = np.searchsorted(known, places)
            below, above = known[np.maximum(right - 1, 0)], known[right]
            sag = SAG * family.unit_costs[1] / (places + 1) * (places - below) * (above - places) / 2
            hopes = np.interp(places, known, [done[k].least for k in known]) - sag
            hopes[(above == places) | (floors >= best * (1 - TIE))] = math.inf
            if unsettled := hopes[i := int(hopes.argmin())] < best:
                # A minimum that wins here is within the sag of winning on one side. If that is little, it was kept.
                if i >= SMALL and sag[i] < DEEPEST * _gain(bayes, sizes[i]):
                    near = [
                        c for k in (below[i], above[i]) for c in done[k].candidates if c.hope < best + sag[i]
                    ]
            else:
                break
        if floors[i] >= best * (1 - TIE):
            done[i] = _Screened(floors[i])
        elif unsettled := not go_on(f"searching {plural(int(sizes[i]), 'unit')}") and any(
            s.most < math.inf for s in done.values()
        ):
            break
        else:
            done[i] = _screen(bayes, family, int(sizes[i]), best, near)
            best = min(best, done[i].most)
    return [c for size in done.values() for c in size.candidates if c.hope <= best], bool(unsettled)


def _polish(
    family: Family, candidates: list[Candidate], best: float, error: float, go_on: Callable[[str], bool]
) -> bool:
    """Advance the most hopeful candidates until each is done or cannot win. True if work ran out first.

    If an `error` is allowed, the precision is low, and a candidate goes only far enough to be compared with others.
    """
    for turn in range(ROUNDS):
        candidates[:] = [c for c in candidates if min(c.hope, c.risk) <= best * (1 + TIE) + error]
        active = [c for c in candidates if not (c.close if error else c.done)]
        if not active:
            return False
        if not go_on("refining the best plans") and turn:
            break
        active = sorted(active, key=lambda c: c.hope)[:AT_ONCE]
        stencils = [c.stencil() for c in active]
        units, options = np.repeat([(c.units, c.option) for c in active], len(stencils[0]), axis=0).T
        risks = family.risks(
            units, np.vstack(stencils), options[:, None], SIFT if error else POLISH, math.inf
        )
        for candidate, values in zip(active, risks.reshape(len(active), -1), strict=True):
            candidate.advance(values)
            best = min(best, candidate.risk)
    return True


def search(bayes: Bayes, family: Family, sizes: Sequence[int], rival: Found) -> Found:
    """The best plan of `family` with one of `sizes`, or `rival` if none is better."""
    if not sizes:
        return rival
    with _work.budget(limits.SEARCH_SECONDS) as tally:

        def until(share: float) -> Callable[[str], bool]:
            """Whether a stage may go on: to this `share` of the allowance, but for a fifth of it in any case."""
            limit = max(share * tally.allowed, tally.spent + tally.allowed / 5)

            def go_on(words: str) -> bool:
                _progress.report(tally.spent / limits.SEARCH_SECONDS, words)
                return tally.spent < limit

            return go_on

        candidates, cut = _survey(bayes, family, np.array(sizes), rival.risk, until(0.6))
        if family.costly and len(candidates) > 1:
            error = (
                family.error / 20 * (bayes.untested_risk - bayes.informed_risk)
                + SIFT.tail * bayes.untested_risk
            )
            cut |= _polish(family, candidates, rival.risk, error, until(0.8))
            for candidate in candidates:  # Only risks of one precision are compared with each other.
                candidate.restart(error)
        cut |= _polish(family, candidates, rival.risk, 0, until(1))
    best = rival
    for c in sorted(candidates, key=lambda c: (c.units, c.option, *c.times)):
        if c.risk < best.risk * (1 - TIE):
            best = Found(c.risk, c.units, tuple(c.times.tolist()), c.option)
    return best._replace(cut_short=rival.cut_short or cut)
