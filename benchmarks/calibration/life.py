"""How often a fitted life is doubted, and how often its bounds miss."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from benchmarks.calibration import too_often
from relcore import life
from relcore.common.acceleration import arrhenius
from relcore.evidence import Check
from relcore.evidence.assumptions import check_of
from relcore.evidence.likelihood import LAWS
from relcore.life._answers import quantile
from relcore.life.internals import bound_assumptions

Log = dict[str, Any]
SCALE, SHAPE = 50_000, 2
CELSIUS = np.array([85, 105, 125])
FACTORS = np.array([arrhenius(use_celsius=55, test_celsius=t, activation_energy=0.7) for t in CELSIUS])
HEAT = {"Celsius": {"model": "arrhenius", "use": 55}}
MOST_MISSES = 0.13
random = np.random.default_rng(1)


def true_life(reliability: Any, distribution: str = "weibull", shape: Any = SHAPE) -> Any:
    return SCALE * np.exp(LAWS[distribution].quantile(reliability) / shape)


def ages(units: int, distribution: str = "weibull", shape: Any = SHAPE) -> Any:
    return true_life(random.uniform(size=units), distribution, shape)


def stopped(lives: Any, end: Any = math.inf, **columns: Any) -> Log:
    return {"time": np.minimum(lives, end), "failed": lives <= end, **columns}


def stopped_at_failure(units: int, failures: int) -> Log:
    lives = np.sort(ages(units))
    return stopped(lives, lives[failures - 1])


def inspected(units: int, times: int, end: float) -> Log:
    lives, step = ages(units), end / times
    time = np.minimum(lives // step, times) * step
    return {"time": time, "failed": lives < end, "latest": np.where(lives < end, time + step, time)}


def entered_late(units: int, watched: float) -> Log:
    entry = random.uniform(0, SCALE / 2, units)
    return stopped((entry**SHAPE + ages(units) ** SHAPE) ** (1 / SHAPE), entry + watched, entry=entry)


def heated(each: int, end: float = math.inf, factors: Any = FACTORS, shapes: Any = (SHAPE,) * 3) -> Log:
    lives = ages(3 * each, shape=np.repeat(shapes, each)) / np.repeat(factors, each)
    return stopped(lives, end, Celsius=np.repeat(CELSIUS, each))


def two_makers(each: int, shapes: Any = (SHAPE, SHAPE)) -> Log:
    lives = ages(2 * each, shape=np.repeat(shapes, each)) * np.repeat([1, 1.3], each)
    return stopped(lives, 1.2 * SCALE, Maker=np.repeat(["A", "B"], each))


class Kind(NamedTuple):
    words: str
    log: Callable[[], Log]
    reliability: float = 0.9
    distribution: str = "weibull"
    stress: Any = None


KINDS = [
    Kind("3 units, all fail", lambda: stopped(ages(3))),
    Kind("6 units, all fail", lambda: stopped(ages(6))),
    Kind("12 units, stopped at the third failure", lambda: stopped_at_failure(12, 3)),
    Kind(
        "50 units, stopped at a set time, 5 failures expected",
        lambda: stopped(ages(50), true_life(0.9)),
        0.99,
    ),
    Kind("8 units, stopped at a set time, 4 failures expected", lambda: stopped(ages(8), true_life(0.5))),
    Kind("40 units, inspected four times", lambda: inspected(40, 4, true_life(0.6)), 0.95),
    Kind("30 units that entered late, 9 failures expected", lambda: entered_late(30, 0.4 * SCALE)),
    Kind("Three stresses, 5 units at each; in use", lambda: heated(5, 8000), stress=HEAT),
    Kind("Lognormal, 4 units, all fail", lambda: stopped(ages(4, "lognormal")), distribution="lognormal"),
]


def misses(kind: Kind, runs: int) -> tuple[int, Any]:
    """The logs that could be fitted, and the shares of them in which each 90% bound was on the wrong side."""
    truth, found = true_life(kind.reliability, kind.distribution), []
    z = float(LAWS[kind.distribution].quantile(kind.reliability))
    for _ in range(runs):
        with suppress(life.NoFit):
            fit = life.fit(kind.log(), kind.distribution, stress=kind.stress)
            wald, plain = copy(fit._model), copy(fit._model)
            wald.uses_wald = True
            # The likelihood-ratio bound takes the root without its correction.
            plain.root = lambda row, value, profile=plain._profile: profile.root(row, value)[0]
            lowers = [model.life(z, fit._conditions.use)(-quantile(0.9)) for model in (wald, plain)]
            ours = fit.life(kind.reliability)
            found.append([*(lower > truth for lower in (*lowers, ours.lower(0.9))), ours.upper(0.9) < truth])
    return len(found), np.mean(found, axis=0)


def coverage(runs: int) -> Iterator[str]:
    """How often each bound misses. The lower one by r* is held to a goal."""
    yield r"| Test | Life | Logs fitted | Wald | Likelihood ratio | r\* | r\*, upper bound |"
    yield "|---" * 7 + "|"
    for kind in KINDS:
        logs, shares = misses(kind, runs)
        over = too_often(shares[2], MOST_MISSES, logs)
        cells = [
            kind.words,
            f"B{100 * (1 - kind.reliability):.0f}",
            f"{logs:,}",
            *(f"{x:.1%}" for x in shares),
        ]
        yield f"| {' | '.join(cells)}{' MISSED' if over else ''} |"


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    def judged(log: Log, distribution: str | None = None, stress: Any = None) -> tuple[Check, ...]:
        """Against a B10 of half the true one, which many of these tests only just show."""
        mission = true_life(0.9, distribution or "weibull") / 2
        return life.fit(log, distribution, stress=stress).decide(reliability=0.9, mission_time=mission).checks

    def stated(log: Log, stress: Any = None) -> tuple[Check, ...]:
        fit = life.fit(log, stress=stress)
        return (*fit.checks, *map(check_of, bound_assumptions(fit)))

    def weak_fifth() -> Log:
        return stopped(ages(50) * np.where(random.uniform(size=50) < 0.2, 0.02, 1))

    scenarios: list[tuple[str, bool, Callable[[], tuple[Check, ...]]]] = [
        ("12 Weibull units, all fail", True, lambda: judged(stopped(ages(12)))),
        ("60 Weibull units, half fail", True, lambda: judged(stopped(ages(60), true_life(0.5)))),
        ("30 lognormal units, all fail", True, lambda: judged(stopped(ages(30, "lognormal")), "lognormal")),
        ("100 units, inspected six times", True, lambda: judged(inspected(100, 6, SCALE))),
        ("three stresses, 15 units at each", True, lambda: judged(heated(15, 8000), stress=HEAT)),
        ("two makers, 15 units of each", True, lambda: life.compare(two_makers(15), "Maker").checks),
        ("12 Weibull units, with no requirement", True, lambda: stated(stopped(ages(12)))),
        ("three stresses, with no requirement", True, lambda: stated(heated(15, 8000), HEAT)),
        ("60 lognormal units, fitted as Weibull", False, lambda: judged(stopped(ages(60, "lognormal")))),
        ("50 units, a fifth of them weak", False, lambda: judged(weak_fifth())),
        (
            "three stresses, the highest 3 times too harsh",
            False,
            lambda: judged(heated(15, 8000, FACTORS * [1, 1, 3]), stress=HEAT),
        ),
        (
            "three stresses, with shapes of 3, 2 and 1",
            False,
            lambda: judged(heated(15, 8000, shapes=(3, 2, 1)), stress=HEAT),
        ),
    ]
    for words, sound, checks in scenarios:
        found: list[tuple[Check, ...]] = []
        while len(found) < max(0.4 * runs if sound else 0.1 * runs, 1):
            with suppress(life.NoFit):
                found.append(checks())
        yield f"Life: {words}", sound, found
