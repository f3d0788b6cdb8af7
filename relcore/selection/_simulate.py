"""Simulate the test itself, under any rule, many runs at once."""

import math

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, count
from relcore.common.errors import InputError
from relcore.selection._decision import Rule
from relcore.selection._fixed import AdjustedPlan
from relcore.selection._groups import Stretch
from relcore.selection._outcome import Outcome, Simulation, checked_lives

MAX_EVENTS = 1_000_000
"""One test may have so many events."""
BATCH_CELLS = 4_000_000
"""Runs are simulated in batches of about this many numbers, which limits the memory."""
STEP_COST = 1000
"""A step of the loop costs as much as this many cells of its arrays, where a cell is one process of one run."""


def _run(
    plan: Rule, rates: Floats, g: float, runs: int, random: np.random.Generator, budget: float
) -> Floats:
    """Simulate rows of the process chosen (-1 for none), the failures and the duration, a column for each run.

    Units past their guarantee have no memory, so only their number is kept. Replacements wait
    out the guarantee in a ring, first in, first out. It gives up after `budget` cells.
    """
    k = plan.processes
    if plan._retires_at == 0:
        return np.array([random.integers(k, size=runs), np.zeros(runs), np.zeros(runs)])
    results = np.empty((3, runs))
    run, clock = np.arange(runs), np.full(runs, g)
    failures, exposure = np.zeros((runs, k), dtype=np.int64), np.zeros((runs, k))
    exposed = np.full((runs, k), plan.units)
    waits = plan._replaces and g > 0
    slots = k * plan.units if waits else 1
    wake, owner = np.full((runs, slots), np.inf), np.zeros((runs, slots), dtype=np.int8)
    woken = np.zeros(runs, dtype=np.int64)
    for _ in range(MAX_EVENTS):
        if (budget := budget - STEP_COST - run.size * k) < 0:
            break
        hazard = np.cumsum(exposed * rates * (failures < plan._retires_at), axis=1)
        with np.errstate(divide="ignore"):
            to_failure = random.standard_exponential(run.size) / hazard[:, -1]
        length = np.minimum(to_failure, wake[run, woken % slots] - clock)
        delay, chosen = plan._stop(Stretch(clock, length, failures, exposure, exposed))
        decided = np.isfinite(delay)
        ended = decided | np.isinf(length)
        if ended.any():
            outcome = np.where(decided, chosen, -1), failures.sum(axis=1), clock + np.where(decided, delay, 0)
            results[:, run[ended]] = np.array(outcome)[:, ended]
            if ended.all():
                return results
            run, clock, woken, length, to_failure = (
                x[~ended] for x in (run, clock, woken, length, to_failure)
            )
            failures, exposure, exposed, hazard = (x[~ended] for x in (failures, exposure, exposed, hazard))
        clock = clock + length
        exposure += exposed * length[:, None]
        rows = np.flatnonzero(length == to_failure)
        process = (hazard[rows] <= (random.random(rows.size) * hazard[rows, -1])[:, None]).sum(axis=1)
        if waits:
            slot = run[rows], failures[rows].sum(axis=1) % slots
            wake[slot], owner[slot] = clock[rows] + g, process
            waking = np.flatnonzero(length < to_failure)
            slot = run[waking], woken[waking] % slots
            exposed[waking, owner[slot]] += 1
            wake[slot] = np.inf
            woken[waking] += 1
        failures[rows, process] += 1
        if waits or not plan._replaces:
            exposed[rows, process] -= 1
    raise InputError(
        "the test is too long to simulate: it needs a larger ratio, a lower confidence, a shorter guarantee "
        "or true lives that differ less"
    )


def simulate(
    plan: Rule | AdjustedPlan,
    *,
    lives: ArrayLike,
    guarantee: float | None = None,
    runs: int = 20_000,
    seed: int = 0,
) -> Simulation:
    """Run any plan `runs` times.

    Parameters
    ----------
    lives
        The true mean life of each process, beyond the guarantee period. Times are in their unit.
    guarantee
        The true guarantee period. It defaults to the one that the plan assumes.

    Examples
    --------
    >>> from relcore.selection import SequentialPlan
    >>> result = simulate(SequentialPlan(ratio=2, confidence=0.8), lives=[2, 1])
    >>> abs(result.correct_selection - 0.8) < 3 * result.error.correct_selection
    True
    """
    return simulate_within(math.inf, plan, lives, guarantee, runs, seed)


def simulate_within(
    budget: float, plan: Rule | AdjustedPlan, lives: ArrayLike, guarantee: float | None, runs: int, seed: int
) -> Simulation:
    """Simulate, but refuse once the work passes `budget` cells. Unlike a time limit, that is the same on every run."""
    runs = count("runs", runs, at_least=2, at_most=10**7)
    random = np.random.default_rng(count("seed", seed))
    if isinstance(plan, AdjustedPlan):
        short = int(random.binomial(runs, plan.weight))
        shares: list[tuple[Rule, int]] = [(plan.short, short), (plan.long, runs - short)]
    else:
        shares = [(plan, runs)]
    first = shares[0][0]
    values = checked_lives(lives, first.processes)
    g = first._true_guarantee(guarantee)
    batch = max(1, BATCH_CELLS // (first.processes * (first.units if g else 8)))
    chosen, failures, time = np.hstack(
        [
            _run(rule, 1 / values, g, min(batch, share - done), random, budget / math.ceil(runs / batch))
            for rule, share in shares
            for done in range(0, share, batch)
        ]
    )
    samples = {
        "correct_selection": chosen == values.argmax(),
        "expected_failures": failures,
        "expected_time": time,
    }
    return Simulation(
        **{name: float(sample.mean()) for name, sample in samples.items()},
        error=Outcome(**{name: float(x.std(ddof=1)) / math.sqrt(runs) for name, x in samples.items()}),
        undecided=float(np.mean(chosen < 0)),
        runs=runs,
    )


def weibull_chance(
    plan: Rule, lives: Floats, shape: float, guarantee: float, units: int, runs: int, seed: int
) -> float:
    """Simulate the share of `runs` tests that select the best process, if lives beyond the guarantee are Weibull.

    `plan` counts failures only, and `lives` are finite means. Only the `units` of each process that are the first to
    fail are followed, so the test must end before they all have, unless they are all that it has.
    """
    random, k = np.random.default_rng(seed), plan.processes
    scales = lives / math.gamma(1 + 1 / shape)
    # The order statistics of exponential lives are sums of independent gaps.
    first = np.cumsum(random.standard_exponential((runs, k, units)) / (plan.units - np.arange(units)), axis=2)
    due = guarantee + scales[:, None] * first ** (1 / shape)
    soonest, failures = due[:, :, 0].copy(), np.zeros((runs, k), dtype=np.int64)
    run, correct, unused = np.arange(runs), 0, np.zeros(0)
    while run.size:
        process = soonest[run].argmin(axis=1)
        own = due[run, process]
        unit = np.arange(run.size), own.argmin(axis=1)
        own[unit] += (
            guarantee + scales[process] * random.weibull(shape, run.size) if plan._replaces else np.inf
        )
        due[run, process, unit[1]] = own[unit]
        failures[run, process] += 1
        soonest[run, process] = np.where(failures[run, process] < plan._retires_at, own.min(axis=1), np.inf)
        delay, chosen = plan._stop(Stretch(unused, unused, failures[run], unused, failures[run]))
        correct += int((chosen[delay == 0] == lives.argmax()).sum())
        run = run[delay > 0]
    return correct / runs
