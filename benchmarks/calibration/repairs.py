"""Simulated logs of repaired systems: how often the checks doubt, and how often the bounds hold."""

from collections.abc import Iterator
from contextlib import suppress
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from benchmarks.calibration import too_often
from relcore import growth
from relcore.common.errors import InputError
from relcore.evidence import Check
from relcore.growth.internals import fit_behind, history

CONFIDENCE = 0.9


class Design(NamedTuple):
    """Each system has one window, and all together expect `failures`."""

    beta: float
    failures: float
    start: Any = 0.0
    end: Any = 5000.0
    periods: int = 0
    rates: Any = 1.0
    """Each system's rate, as a multiple of the power law's."""
    surge: float = 0.0
    """The failures to expect in the last twentieth of the clock, besides the power law's."""
    teething: float = 0.0
    """The same for its first hundredth."""
    closed: bool = True
    """Whether the log has a row for each system's end."""

    @property
    def windows(self) -> Any:
        return np.broadcast_arrays(np.atleast_1d(self.start), self.end)

    def cumulative(self, age: Any) -> Any:
        start, end = self.windows
        return self.failures * age**self.beta / (end**self.beta - start**self.beta).sum()

    def mtbf(self, age: float) -> float:
        return float(age / (self.beta * self.cumulative(age)))

    def log(self, random: np.random.Generator) -> Any:
        start, end = self.windows
        counts = random.poisson(self.rates * (self.cumulative(end) - self.cumulative(start)))
        station = np.repeat(np.arange(end.size), counts)
        time = random.uniform(start[station] ** self.beta, end[station] ** self.beta) ** (1 / self.beta)
        extra = end[0] * random.uniform(0.95, 1, random.poisson(self.surge))
        if self.teething:
            extra = np.append(extra, end[0] * random.uniform(0, 0.01, random.poisson(self.teething)))
        station, time = np.append(station, np.zeros(extra.size, int)), np.append(time, extra)
        earliest = time
        if self.periods:
            edges = np.linspace(0, end.max(), self.periods + 1)
            earliest, time = edges[np.searchsorted(edges, time) - 1], edges[np.searchsorted(edges, time)]
        ended = np.arange(end.size if self.closed else 0)
        station = np.append(station, ended)
        return SimpleNamespace(
            station=station,
            entry=start[station],
            earliest=np.append(earliest, end[ended]),
            time=np.append(time, end[ended]),
            failed=np.arange(station.size) < time.size,
        )


AGES = np.linspace(5000, 50_000, 10)
SOUND = {
    "one clock, 8 failures": Design(0.6, 8),
    "one clock, 40 failures": Design(1, 40),
    "one clock, watched from 50,000 to 51,000, 20 failures": Design(1, 20, 50_000, 51_000),
    "10 systems of different ages, 8 failures": Design(1.5, 8, end=AGES),
    "10 systems with late starts, 60 failures": Design(1, 60, 0.6 * AGES, AGES),
    "59 young systems and an old one, 40 failures": Design(0.7, 40, end=np.append(np.full(59, 2000), 50_000)),
    "2 periods, 12 failures": Design(1, 12, periods=2),
    "4 periods, 12 failures": Design(0.6, 12, periods=4),
    "12 periods, 60 failures": Design(1, 60, periods=12),
}
UNSOUND = {
    "one clock, 30 failures and 6 more in its last twentieth": Design(0.6, 30, surge=6),
    "one clock, 8 failures at a steady rate and 6 more in its first hundredth": Design(1, 8, teething=6),
    "10 systems, 2 of which fail 4 times as often": Design(
        1, 40, end=np.full(10, 5000), rates=np.repeat([4, 1], [2, 8])
    ),
    "10 systems whose ends are not logged, 40 failures": Design(1, 40, end=AGES, closed=False),
}


def fits(design: Design, runs: int) -> Iterator[growth.PowerLaw]:
    """Logs that are refused, for too few failures or periods, are passed over. The age is stated."""
    random = np.random.default_rng(189)
    for _ in range(runs):
        with suppress(InputError):
            log = design.log(random)
            yield growth.power_law(log, age=log.time.max())


def checks_of(fit: growth.PowerLaw, design: Design) -> tuple[Check, ...]:
    """The target is 70% of the power law's true MTBF at the greatest age."""
    return fit.decide(mtbf=0.7 * design.mtbf(fit.age), confidence=CONFIDENCE).checks


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    """A fifth of the runs that the other methods have, since each log is fitted with its bounds."""
    for name, design in (SOUND | UNSOUND).items():
        yield f"Repairs: {name}", name in SOUND, [checks_of(fit, design) for fit in fits(design, runs // 5)]


def outcomes(fit: growth.PowerLaw, design: Design, random: np.random.Generator) -> dict[str, bool]:
    truth, (start, end) = design.mtbf(fit.age), design.windows
    low, high = fit.beta_bounds(CONFIDENCE)
    further = (end - start).max() / 4
    forecast, past = fit.forecast(further, CONFIDENCE), history(fit_behind(fit), CONFIDENCE)
    to_come = random.poisson((design.cumulative(end + further) - design.cumulative(end)).sum())
    mcf = design.cumulative(fit.age) - design.cumulative(start.min())
    return {
        "Lower": fit.lower(CONFIDENCE) <= truth,
        "Upper": fit.upper(CONFIDENCE) >= truth,
        "Beta": low <= design.beta <= high,
        "Forecast": forecast.low <= to_come <= forecast.high,
        "MCF": past.mcf_lower[-1] <= mcf <= past.mcf_upper[-1],
        "Trend found": fit.trend in ("improving", "wearing out"),
        "Doubted": any(check.status == "doubt" for check in checks_of(fit, design)),
    }


def coverage(runs: int) -> Iterator[str]:
    """How often each bound holds, in two fifths of the runs. The lower one on the MTBF is held to its confidence."""
    random, runs = np.random.default_rng(1982), 2 * runs // 5
    for place, (name, design) in enumerate((SOUND | UNSOUND).items()):
        found = [outcomes(fit, design, random) for fit in fits(design, runs)]
        shares = {key: np.mean([row[key] for row in found]) for key in found[0]}
        if not place:
            yield f"| Simulated logs | True beta | {' | '.join(shares)} |"
            yield "|---" * (len(shares) + 2) + "|"
        # With added failures or unlike systems, there is no true power law for the bounds to hold.
        holds = not (design.surge or design.teething) and np.ndim(design.rates) == 0
        cells = [f"{x:.1%}" if holds or key == "Doubted" else "" for key, x in shares.items()]
        if holds and too_often(1 - shares["Lower"], 1 - CONFIDENCE, runs):
            cells[0] += " MISSED"
        yield f"| {name[0].upper()}{name[1:]} | {design.beta} | {' | '.join(cells)} |"
