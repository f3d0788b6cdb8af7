"""Simulated growth tests: how often the checks doubt, and how often "target met" goes undoubted.

``python -m benchmarks.calibration.growth [RUNS]`` prints the second, and exits 1 if a product that stays below its
target passes undoubted too often.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from relcore import growth, logs
from relcore.evidence import Check

CONFIDENCE, MOST_PASSED = 0.9, 0.15
FLAT = ((1, 1),)
PAPERS = ((1, 1), (4, 2), (1, 2), (2, 2))
DESIGNERS = growth.Prior.from_moments(mean=[0.7, 0.85, 0.91, 0.94], sd=[0.17, 0.12, 0.09, 0.07]).stages
Design = tuple[Sequence[tuple[float, float]], int, float]
"""The prior, the trials of each stage, and the target."""
DESIGNS: dict[str, Design] = {
    "(1, 1), 8 stages of 10": (FLAT * 8, 10, 0.92),
    "(1, 1), 4 stages of 20": (FLAT * 4, 20, 0.92),
    "(1, 1), 4 stages of 5": (FLAT * 4, 5, 0.92),
    "(1, 1), 2 stages of 40": (FLAT * 2, 40, 0.9),
    "(1, 1), 3 stages of 100": (FLAT * 3, 100, 0.98),
    "The paper's prior, 4 stages of 10": (PAPERS, 10, 0.92),
    "The paper's prior, 4 stages of 30": (PAPERS, 30, 0.95),
    "The parachute example's prior, 4 stages of 25": (DESIGNERS, 25, 0.92),
    "A prior that starts at 0.9, 3 stages of 10": (((18, 2), (2, 2), (2, 2)), 10, 0.92),
    "A prior that starts at 0.97, 4 stages of 20": (((97, 3), *((1, 9),) * 3), 20, 0.92),
}
Truth = Callable[[Design, np.random.Generator], Any]


def drawn(design: Design, random: np.random.Generator) -> Any:
    return 1 - np.cumprod(1 - random.beta(*np.transpose(design[0])))


def stuck(factor: float) -> Truth:
    """Every stage fails `factor` times as often as the target allows."""
    return lambda design, _: np.full(len(design[0]), 1 - factor * (1 - design[2]))


def growing(design: Design, _: np.random.Generator) -> Any:
    """From 0.6 to an eighth of the unreliability that the target allows, by equal factors."""
    return 1 - np.geomspace(0.4, (1 - design[2]) / 8, len(design[0]))


def relapsing(design: Design, random: np.random.Generator) -> Any:
    return np.append(growing(design, random)[1:], 1 - 3 * (1 - design[2]))


@cache
def _judged(design: Design, successes: tuple[int, ...]) -> tuple[bool, tuple[Check, ...]]:
    prior, trials, target = design
    log = logs.StageData(
        stage=np.arange(len(prior)) + 1, trials=np.full(len(prior), trials), successes=np.array(successes)
    )
    decision = growth.GrowthPlan(prior=prior, target=target, confidence=CONFIDENCE).decide(log)
    return decision.action == "target met", decision.checks


def simulate(design: Design, truth: Truth, runs: int) -> list[tuple[bool, tuple[Check, ...]]]:
    """Whether each run met the target, and its checks."""
    random = np.random.default_rng(2002)
    logs_drawn: list[Any] = [random.binomial(design[1], truth(design, random)) for _ in range(runs)]
    return [_judged(design, tuple(successes)) for successes in logs_drawn]


def rates(runs: int) -> Iterator[tuple[str, bool, list[tuple[Check, ...]]]]:
    names = list(DESIGNS)
    scenarios: list[tuple[str, str, Truth]] = [
        *((names[i], "truth drawn from the prior", drawn) for i in (0, 1, 6, 7, 5)),
        (names[0], "stuck at 0.90 for a target of 0.92", stuck(1.25)),
        (names[1], "the last fix makes it worse", relapsing),
    ]
    for name, words, truth in scenarios:
        checks = [found for _, found in simulate(DESIGNS[name], truth, runs)]
        yield f"Growth: {name[0].lower()}{name[1:]}, {words}", truth is drawn, checks


def main(runs: int = 400) -> int:
    truths = {"Stuck, 1.25": stuck(1.25), "Stuck, 1.01": stuck(1.01), "Growing": growing, "Drawn": drawn}
    print(f"| Prior and trials | Target | {' | '.join(truths)} |\n{'|---' * 6}|")
    worst = 0.0
    for name, design in DESIGNS.items():
        cells = []
        for words, truth in truths.items():
            met = [checks for passed, checks in simulate(design, truth, runs) if passed]
            clean = sum(all(check.status != "doubt" for check in checks) for checks in met) / runs
            cells.append(f"{len(met) / runs:.0%}, {clean:.0%}")
            worst = max(worst, clean * words.startswith("Stuck"))
        print(f"| {name} | {design[2]} | {' | '.join(cells)} |", flush=True)
    return int(worst > MOST_PASSED)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
