"""Simulated growth tests: how often the checks doubt, and how often "target met" goes undoubted."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from benchmarks.calibration import EACH
from relcore import growth, logs
from relcore.evidence import Check
from relcore.growth.internals import support

CONFIDENCE, MOST_PASSED = 0.9, 0.15
FLAT = ((1, 1),)
PAPERS = ((1, 1), (4, 2), (1, 2), (2, 2))
DESIGNERS = growth.Prior.from_moments(mean=[0.7, 0.85, 0.91, 0.94], sd=[0.17, 0.12, 0.09, 0.07]).stages
Design = tuple[Sequence[tuple[float, float]], int | None, float]
"""The prior, the trials of each stage (None: until its first failure), and the target."""
DESIGNS: dict[str, Design] = {
    "(1, 1), 8 stages of 10": (FLAT * 8, 10, 0.92),
    "(1, 1), 4 stages of 20": (FLAT * 4, 20, 0.92),
    "(1, 1), 4 stages of 5": (FLAT * 4, 5, 0.92),
    "(1, 1), 2 stages of 40": (FLAT * 2, 40, 0.9),
    "(1, 1), 3 stages of 100": (FLAT * 3, 100, 0.98),
    "(1, 1), 6 stages until a failure": (FLAT * 6, None, 0.92),
    "The paper's prior, 4 stages of 10": (PAPERS, 10, 0.92),
    "The paper's prior, 4 stages of 30": (PAPERS, 30, 0.95),
    "The parachute example's prior, 4 stages of 25": (DESIGNERS, 25, 0.92),
    "A prior that starts at 0.9, 3 stages of 10": (((18, 2), (2, 2), (2, 2)), 10, 0.92),
    "A prior that starts at 0.97, 4 stages of 20": (((97, 3), *((1, 9),) * 3), 20, 0.92),
}
Truth = Callable[[Design, np.random.Generator], Any]


def drawn(design: Design, random: np.random.Generator) -> Any:
    return 1 - np.cumprod(1 - random.beta(*np.transpose(design[0])))


def no_growth(factor: float) -> Truth:
    """Every stage fails `factor` times as often as the target allows."""
    return lambda design, _: np.full(len(design[0]), 1 - factor * (1 - design[2]))


def growing(design: Design, _: np.random.Generator) -> Any:
    """From 0.6 to an eighth of the unreliability that the target allows, by equal factors."""
    return 1 - np.geomspace(0.4, (1 - design[2]) / 8, len(design[0]))


def relapsing(design: Design, random: np.random.Generator) -> Any:
    return np.append(growing(design, random)[1:], 1 - 3 * (1 - design[2]))


class Run(NamedTuple):
    met: bool
    checks: tuple[Check, ...]
    log_odds: float
    """The log of how much likelier the trials are under the prior than if the product stays at the target."""

    @property
    def doubted(self) -> bool:
        return any(check.status == "doubt" for check in self.checks)


@cache
def _judged(design: Design, successes: tuple[int, ...]) -> Run:
    prior, trials, target = design
    passed = np.array(successes)
    tried = passed + 1 if trials is None else np.full(len(prior), trials)
    log = logs.StageData(stage=np.arange(len(prior)) + 1, trials=tried, successes=passed)
    plan = growth.GrowthPlan(prior=prior, target=target, confidence=CONFIDENCE, until_failure=trials is None)
    decision, s, f = plan.decide(log), passed.sum(), (tried - passed).sum()
    flat = support(decision.posterior, target, CONFIDENCE).no_growth
    odds = special.betaln(s + 1, f + 1) - special.logit(flat) - s * np.log(target) - f * np.log1p(-target)
    return Run(decision.action == "target met", decision.checks, odds)


def simulate(design: Design, truth: Truth, runs: int) -> list[Run]:
    random, trials = np.random.default_rng(2002), design[1]

    def successes(reliability: Any) -> Any:
        return (
            random.geometric(1 - reliability) - 1 if trials is None else random.binomial(trials, reliability)
        )

    return [_judged(design, tuple(successes(truth(design, random)))) for _ in range(runs)]


def unavoidable(sound: list[Run]) -> float:
    """The share of these sound logs that any checks must doubt, to pass at most MOST_PASSED with no growth.

    For any price c and any set of logs that pass, P(pass if sound) - c P(pass if no growth) is at most the mean over
    sound logs of max(1 - c / odds, 0). That is Neyman and Pearson's lemma; we take the price that proves the most.
    """
    against = np.exp(-np.array([run.log_odds for run in sound if run.met]))
    prices = np.append(0, np.geomspace(1e-3, 1 / MOST_PASSED, 400))
    passed = np.maximum(1 - prices[:, None] * against, 0).sum(axis=1) / len(sound) + prices * MOST_PASSED
    return against.size / len(sound) - passed.min()


def rates(runs: int) -> Iterator[tuple[str, bool | str, list[tuple[Check, ...]]]]:
    def row(name: str, words: str) -> str:
        return f"Growth: {name[0].lower()}{name[1:]}, {words}"

    for name, design in DESIGNS.items():
        found = simulate(design, drawn, runs)
        least = unavoidable(found)
        sound = least <= EACH or f"yes, but {least:.0%} must be doubted"
        yield row(name, "truth drawn from the prior"), sound, [run.checks for run in found]
    first, second, *_ = DESIGNS
    for name, words, truth in (
        (first, "no growth from 0.90 for a target of 0.92", no_growth(1.25)),
        (second, "the last fix makes it worse", relapsing),
    ):
        yield row(name, words), False, [run.checks for run in simulate(DESIGNS[name], truth, runs)]


def coverage(runs: int) -> Iterator[str]:
    """The shares of tests that meet the target, and that do so undoubted."""
    truths = {"No growth, 1.25": no_growth(1.25), "No growth, 1.01": no_growth(1.01), "Growing": growing}
    yield f"| Prior and trials | Target | {' | '.join(truths)} |"
    yield "|---" * 5 + "|"
    for name, design in DESIGNS.items():
        cells = []
        for words, truth in truths.items():
            met = [run for run in simulate(design, truth, runs) if run.met]
            clean = sum(not run.doubted for run in met) / runs
            over = words.startswith("No growth") and clean > MOST_PASSED
            cells.append(f"{len(met) / runs:.0%}, {clean:.0%}{' MISSED' if over else ''}")
        yield f"| {name} | {design[2]} | {' | '.join(cells)} |"
