"""``python -m benchmarks [NAME ...]`` prints the speed figures as a Markdown table."""

import os
import pkgutil
import platform
import sys
from importlib import import_module

import benchmarks


def main() -> int:
    modules = pkgutil.iter_modules(benchmarks.__path__)
    known = [module.name for module in modules if module.name[0] != "_" and not module.ispkg]
    if set(sys.argv[1:]) - set(known):
        print(f"The benchmarks are: {', '.join(known)}", file=sys.stderr)
        return 2
    print("<!-- speed -->")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| What | Measured | Beside | Its figure | Ratio | Goal |\n|---|---|---|---|---|---|")
    missed = False
    for name in sys.argv[1:] or known:
        for row in import_module(f"benchmarks.{name}").measure():
            goals = [f"≤ {row.at_most:g} {row.unit}"] if row.at_most else []
            goals += [f"ratio ≤ {row.ratio_at_most:g}"] if row.ratio_at_most else []
            goal = f"{', '.join(goals)}: {'met' if row.met else 'MISSED'}" if goals else ""
            ours, theirs = (f"{float(f'{x:.3g}'):g} {row.unit}" for x in (row.value, row.baseline_value))
            print(
                f"| {row.what} | {ours} | {row.baseline} | {theirs} | {row.ratio:.3g} | {goal} |", flush=True
            )
            missed |= not row.met
    print("<!-- /speed -->")
    return int(missed)


sys.exit(main())
