"""Simulate the test, unit by unit on its stations. This uses the boundaries, and nothing of the exact walk."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.common.arguments import Floats, count, number
from relcore.common.words import Summary, percent, show
from relcore.demonstration._life import invert
from relcore.demonstration._prior import InverseGamma
from relcore.demonstration._rule import Rule

_BATCH = 500_000
"""So many stations are simulated at once."""


@dataclass(frozen=True, kw_only=True)
class Simulation(Summary):
    """These are means over `runs` simulated tests. Each ``_error`` is a standard error."""

    runs: int
    acceptance: float
    acceptance_error: float
    expected_failures: float
    failures_error: float
    expected_time: float
    time_error: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"{self.runs:,} simulated tests", {
            "Accepted": f"{percent(self.acceptance)} ± {percent(self.acceptance_error)}",
            "Failures": f"{show(self.expected_failures)} ± {show(self.failures_error, 2)}",
            "Time": f"{show(self.expected_time)} ± {show(self.time_error, 2)}",
        }


def _run(rule: Rule, q: Floats, random: np.random.Generator, steeper: float) -> Floats:
    """Simulate rows of acceptance, failures and time, with a column for each Q."""
    life, accept, reject = rule.life, rule.accept, rule.reject
    accepted, failures, time = result = np.zeros((3, q.size))
    if rule.untested:
        accepted[:] = rule.untested == "accept"
        return result
    started = np.zeros((q.size, rule.stations or 1))
    due = life.H_inverse(q[:, None] * random.exponential(size=started.shape) ** (1 / steeper))
    spent = np.zeros(q.size)
    live = np.arange(q.size)
    for n in range(accept.size):
        station = due[live].argmin(axis=1)
        time[live] = now = due[live, station]
        exposure = spent[live] + life.H(now[:, None] - started[live]).sum(axis=1)
        passed = exposure > accept[n]
        accepted[live[passed]] = 1
        failures[live[~passed]] += 1
        going = ~passed & (exposure > reject[n + 1])
        live, station, now = live[going], station[going], now[going]
        if not live.size:
            break
        spent[live] += life.H(now - started[live, station])
        started[live, station] = now
        due[live, station] = now + life.H_inverse(
            q[live] * random.exponential(size=live.size) ** (1 / steeper)
        )
    # An accepted test ended between two failures, when its running units had made up the exposure.
    won = accepted > 0
    started, needed = started[won], accept[failures[won].astype(int)] - spent[won]
    time[won] = invert(lambda t: life.H(np.maximum(t[:, None] - started, 0)).sum(axis=1), needed)
    return result


def simulate(rule: Rule, theta: Any, runs: int, seed: int, steeper: float = 1.0) -> Simulation:
    """The units' true Weibull shape is `steeper` times the one that the rule assumes, at the same 63% life."""
    runs = count("runs", runs, at_least=2, at_most=5_000_000)
    random = np.random.default_rng(count("seed", seed))
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        if isinstance(theta, InverseGamma):
            q = theta.b / random.gamma(theta.a, size=runs)
        else:
            q = np.full(runs, rule.life._q("theta", number("theta", theta)))
        batches = np.array_split(q, math.ceil(runs * (rule.stations or 1) / _BATCH))
        results = np.hstack([_run(rule, batch, random, steeper) for batch in batches])
        means, errors = results.mean(axis=1).tolist(), (results.std(axis=1, ddof=1) / runs**0.5).tolist()
    return Simulation(
        runs=runs,
        acceptance=means[0],
        acceptance_error=errors[0],
        expected_failures=means[1],
        failures_error=errors[1],
        expected_time=means[2],
        time_error=errors[2],
    )
