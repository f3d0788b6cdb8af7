"""One module's part of a table, as lines of Markdown."""

import sys
import time
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType

from benchmarks.calibration import EACH, TOGETHER, too_often

CHECKS = "design", "shape", "trend", "model", "prior", "later", "growth"
HEADER = [
    f"| Simulated logs | Sound | {' | '.join(f'`{name}`' for name in CHECKS)} | Any |",
    "|---" * (len(CHECKS) + 3) + "|",
]


def doubts(module: ModuleType, runs: int) -> Iterator[str]:
    for words, sound, decisions in module.rates(runs):
        size, made = len(decisions), {check.name for checks in decisions for check in checks}
        doubted = [{check.name for check in checks if check.status == "doubt"} for checks in decisions]
        rates = {name: sum(name in names for names in doubted) / size for name in CHECKS}
        together = sum(map(bool, doubted)) / size
        over = sound is True and (
            too_often(max(rates.values()), EACH, size) or too_often(together, TOGETHER, size)
        )
        cells = [f"{rates[name]:.1%}" if name in made else "" for name in CHECKS]
        total = f"{together:.1%} MISSED" if over else f"{together:.1%}"
        row = words, {True: "yes", False: "no"}.get(sound, sound), *cells, total
        yield f"| {' | '.join(row)} |"


def lines(name: str, table: str, runs: int) -> list[str]:
    """That module's rows of "doubts", or its whole table of "coverage". The time that it took goes to stderr."""
    module, start = import_module(f"benchmarks.calibration.{name}"), time.process_time()
    found = list(doubts(module, runs) if table == "doubts" else module.coverage(runs))
    print(f"{name} {table}: {time.process_time() - start:.0f} s", file=sys.stderr)
    return found
