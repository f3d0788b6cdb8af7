"""Print the simulated tables of docs/validation.md, each between its two marks. Exit 1 if a goal is missed."""

import argparse
import pkgutil
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

from benchmarks import calibration
from benchmarks.calibration._tables import HEADER, lines


def main() -> int:
    known = [module.name for module in pkgutil.iter_modules(calibration.__path__) if module.name[0] != "_"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}; all by default")
    parser.add_argument("--runs", type=int, default=1000, help="simulated logs for most rows")
    parser.add_argument("--jobs", type=int, help="processes at once; one for each core by default")
    options = parser.parse_args()
    names = options.names or known
    if set(names) - set(known):
        parser.error(f"the names are {', '.join(known)}")
    if options.runs < 20:
        parser.error("--runs must be at least 20")

    # Each part has a new process, so its random numbers do not depend on what else was asked for.
    with ProcessPoolExecutor(options.jobs, max_tasks_per_child=1) as pool:
        doubts = [pool.submit(lines, name, "doubts", options.runs) for name in names]
        coverage = {
            f"{name}-coverage": pool.submit(lines, name, "coverage", options.runs)
            for name in names
            if hasattr(import_module(f"benchmarks.calibration.{name}"), "coverage")
        }
        missed = show("doubts", HEADER + [line for part in doubts for line in part.result()])
        for mark, part in coverage.items():
            missed |= show(mark, part.result())
    return int(missed)


def show(mark: str, table: list[str]) -> bool:
    """Print the table, and say whether it missed a goal."""
    print(f"<!-- {mark} -->", *table, f"<!-- /{mark} -->\n", sep="\n", flush=True)
    return any("MISSED" in line for line in table)


if __name__ == "__main__":
    sys.exit(main())
