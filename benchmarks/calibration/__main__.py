"""``python -m benchmarks.calibration [RUNS]`` prints how often each check doubts, as the table in docs/validation.md.

Each module here has ``rates(runs)``, which yields a scenario, whether its logs are sound, and the checks of each
simulated log's decision. The exit code is 1 if a sound scenario is doubted too often. One in which no check could keep
the goal gives a text in place of True, and is shown but not held to it.
"""

import math
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.calibration import EACH, TOGETHER
from benchmarks.calibration.life import coverage

NAMES = "design", "shape", "trend", "model", "prior", "later", "growth"


def too_often(rate: float, limit: float, runs: int) -> bool:
    """Above the limit by more than two standard errors."""
    return rate > limit + 2 * math.sqrt(limit * (1 - limit) / runs)


def main(runs: int = 1000) -> int:
    print(
        f"| Simulated logs | Sound | {' | '.join(f'`{name}`' for name in NAMES)} | Any |\n{'|---' * (len(NAMES) + 3)}|"
    )
    missed = False
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.startswith("_"):
            continue
        for words, sound, decisions in import_module(f"benchmarks.calibration.{module.name}").rates(runs):
            size, made = len(decisions), {check.name for checks in decisions for check in checks}
            doubted = [{check.name for check in checks if check.status == "doubt"} for checks in decisions]
            rates = {name: sum(name in names for names in doubted) / size for name in NAMES}
            together = sum(map(bool, doubted)) / size
            over = sound is True and (
                too_often(max(rates.values()), EACH, size) or too_often(together, TOGETHER, size)
            )
            cells = [f"{rates[name]:.1%}" if name in made else "" for name in NAMES]
            total = f"{together:.1%} MISSED" if over else f"{together:.1%}"
            row = words, {True: "yes", False: "no"}.get(sound, sound), *cells, total
            print(f"| {' | '.join(row)} |", flush=True)
            missed |= over
    print()
    return int(coverage(runs) or missed)


sys.exit(main(*map(int, sys.argv[1:])))
