"""Run sequential demonstration tests on simulated stations: 50,000 hours against 100,000, unless stated."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from relcore import demonstration as d
from relcore.common.words import plural
from relcore.evidence import Check
from relcore.evidence.lives import lives_of
from relcore.logs import LifeData, StationLog

REQUIRED = {"minimum": 50_000, "goal": 100_000}
CONTRACT = REQUIRED | {"consumer_risk": 0.1, "producer_risk": 0.1}
POSTERIOR = REQUIRED | {"accept_risk": 0.1, "reject_risk": 0.1}


def station_log(clocks: Any, end: float) -> StationLog:
    """Make the log at `end` of stations whose failures come at `clocks`, a row for each station."""
    station, failure = np.nonzero(clocks <= end)
    names = np.append(station, np.arange(len(clocks)))
    time = np.append(clocks[station, failure], np.full(len(clocks), end))
    return StationLog(station=names, time=time, failed=np.arange(time.size) < station.size)


def run(plan: Any, random: Any, scale: float, shape: float, end: float | None) -> tuple[Check, ...]:
    """Run one test, logged until `end`; with None, until the rule stops it."""
    clocks = np.cumsum(scale * random.weibull(shape, (plan.stations, 8 * plan.max_failures + 60)), axis=1)
    if end is None:
        surely_over = np.sort(clocks, axis=None)[plan.max_failures]
        end = plan.decide(station_log(clocks, surely_over)).time
    return plan.decide(station_log(clocks, min(end, clocks[:, -1].min()))).checks


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    random = np.random.default_rng(13)

    def tests(plan: Any, truth: Any, shape: float = 1, end: float | None = None) -> list[tuple[Check, ...]]:
        drawn = isinstance(truth, d.InverseGamma)
        scales = truth.quantile(random.random(runs), plan.life) if drawn else np.full(runs, truth)
        return [run(plan, random, scale, shape, end) for scale in scales]

    wald, single = (d.wald_plan(**CONTRACT, exact=True, stations=m) for m in (60, 1))
    yield (
        "Demonstration: Wald, 60 stations, life at the minimum, stopped by the rule",
        True,
        tests(wald, 50_000),
    )
    yield (
        "Demonstration: Wald, 1 station, life at the goal, stopped by the rule",
        True,
        tests(single, 100_000),
    )
    yield (
        "Demonstration: Wald, 60 stations, life 70,000, run on to 20,000 hours",
        True,
        tests(wald, 70_000, end=20_000),
    )

    wide = d.InverseGamma.from_moments(mean=70_700, sd=70_700)
    bayes = d.BayesPlan(prior=wide, **POSTERIOR, stations=60)
    yield "Demonstration: Bayes, wide prior, stopped by the rule", True, tests(bayes, wide)
    yield "Demonstration: Bayes, wide prior, read at 4,000 hours", True, tests(bayes, wide, end=4000)
    firm = d.InverseGamma.from_moments(mean=80_000, sd=40_000)
    informed = d.BayesPlan(prior=firm, **POSTERIOR, stations=10)
    yield "Demonstration: Bayes, prior 80,000 ± 40,000, stopped by the rule", True, tests(informed, firm)
    rosy = d.InverseGamma.from_moments(mean=100_000, sd=70_000)
    eager = d.BayesPlan(prior=rosy, **POSTERIOR, stations=60)
    yield "Demonstration: Bayes, prior 100,000 ± 70,000, stopped by the rule", True, tests(eager, rosy)
    life = d.Weibull(shape=1.6)
    worn = d.InverseGamma.from_moments(mean=90_000, sd=50_000, life=life)
    pumps = d.BayesPlan.meeting(prior=worn, life=life, **CONTRACT, stations=4)
    yield (
        "Demonstration: Bayes to a contract, shape 1.6, 4 stations, stopped by the rule",
        True,
        tests(pumps, worn, 1.6),
    )

    def unreplaced(lives: Any, end: float) -> tuple[Check, ...]:
        return wald.decide(LifeData(time=np.minimum(lives, end), failed=lives <= end)).checks

    sound = [unreplaced(random.exponential(70_000, 60), 15_000) for _ in range(runs)]
    yield "Demonstration: Wald, 60 unit lives, a dozen failures", True, sound

    def in_turn(plan: Any, scale: float) -> tuple[Check, ...]:
        """Run the same test as `run`, but keep only each unit's life."""
        clocks = np.cumsum(random.exponential(scale, (plan.stations, plan.max_failures + 1)), axis=1)
        end = plan.decide(station_log(clocks, np.sort(clocks, axis=None)[plan.max_failures])).time
        lives = lives_of(station_log(clocks, end))
        return plan.decide(LifeData(time=lives.time, failed=lives.failed)).checks

    for stations in 1, 4:
        plan = d.wald_plan(**CONTRACT, exact=True, stations=stations)
        yield (
            f"Demonstration: Wald, {plural(stations, 'station')}, life 70,000, lives in an unknown order",
            True,
            [in_turn(plan, 70_000) for _ in range(runs)],
        )
    # A fifth of 60 units fail by this age.
    dozen = 70_000 * (-math.log(0.8)) ** (1 / 3)
    yield "Demonstration: Wald, 60 stations, shape 3, a dozen failures", False, tests(wald, 70_000, 3, dozen)
    yield (
        "Demonstration: Wald, 60 stations, shape 3, life 15,000, stopped by the rule",
        False,
        tests(wald, 15_000, 3),
    )
    yield "Demonstration: Wald, 60 stations, shape 0.5, stopped by the rule", False, tests(wald, 70_000, 0.5)
    hopeful = d.BayesPlan(
        prior=d.InverseGamma.from_moments(mean=120_000, sd=40_000), **POSTERIOR, stations=60
    )
    yield (
        "Demonstration: Bayes, prior 120,000 ± 40,000, true life 15,000",
        False,
        tests(hopeful, 15_000, end=2500),
    )
