"""Sweeps, against the release; and the five papers, against five one-figure notebooks run by stock papermill."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
import psutil

from benchmarks._measure import Result
from benchmarks._released import RELEASE, ROOT, python, released
from relcore.files.bundle import PARAMS

FLOOR = "the floor: five one-figure notebooks"
SWEEPS = {
    "sobel": {"ratio": [1.5, 2, 2.5, 3], "units": [5, 10, 15, 20, 25]},
    "sun_berger": {"minimum": [5000, 5500, 6000, 6400], "accept_risk": [0.05, 0.08, 0.1, 0.15, 0.2]},
    "li_wu_zhao": {"target": [0.88, 0.9, 0.92, 0.94], "confidence": [0.75, 0.8, 0.85, 0.9, 0.95]},
    "huang_wu": {"unit_cost": [0.3, 0.4, 0.5, 0.6], "rejection_cost": [42, 46, 50, 54, 58]},
    "das_pradhan": {"unit_cost": [0.4, 0.5, 0.6, 0.7], "rejection_cost": [26, 28, 30, 32, 34]},
}
"""Twenty runs around each paper's example."""


def _run(folder: Path, *command: str) -> tuple[float, float]:
    """Wall seconds, and the largest resident size in MB of any one process, sampled 20 times a second."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", *command], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(
                peak, *(each.memory_info().rss for each in [process, *process.children(recursive=True)])
            )
        time.sleep(0.05)
    if process.returncode:
        raise RuntimeError(f"{' '.join(command)} exited {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def _sweep(root: Path, notebook: str) -> tuple[float, float]:
    """Wall and CPU seconds of the whole command, its kernels included, with the relcore in `root`."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "grid.yml")
        file.write_text(json.dumps({"notebook": notebook, "reproduce": False, "sweep": SWEEPS[notebook]}))
        python(root, "-m", "compileall", "-q", "relcore")
        start = os.times()
        python(root, "-m", "relcore", "run", file, "--out", Path(scratch, "reports"))
        _, _, user, system, wall = (now - then for now, then in zip(os.times(), start, strict=True))
    return wall, user + system


def sweep(notebook: str) -> Iterator[Result]:
    for clock, ours, theirs in zip(
        ("wall", "CPU"), _sweep(ROOT, notebook), _sweep(released(), notebook), strict=True
    ):
        yield Result(
            f"Sweep of 20 runs, {notebook}: {clock} time", ours, RELEASE, theirs, ratio_at_most=1 / 2.5
        )


def measure() -> Iterator[Result]:
    for notebook in SWEEPS:
        yield from sweep(notebook)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cell = nbformat.v4.new_code_cell("import matplotlib.pyplot as plt\nplt.plot([0, 1]);")
        kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
        nbformat.write(
            nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel}), folder / "one.ipynb"
        )
        # The first run only warms the file cache.
        _, *runs = (_run(folder, "papermill", "one.ipynb", "out.ipynb") for _ in range(6))
        floor, floor_memory = sum(wall for wall, _ in runs), max(memory for _, memory in runs)
        cold, memory = _run(folder, "relcore", "run")
        yield Result("Batch: the five papers, cold", cold, FLOOR, floor, ratio_at_most=4)
        yield Result(
            "Batch: the five papers, unchanged",
            _run(folder, "relcore", "run")[0],
            FLOOR,
            floor,
            ratio_at_most=0.1,
        )
        yield Result("Batch: largest process", memory, FLOOR, floor_memory, unit="MB", at_most=1000)
        alone = _run(folder, "relcore", "run", "--force", str(PARAMS / "das_pradhan.yml"))[0]
        yield Result("Das and Pradhan: the whole report", alone, FLOOR, floor, at_most=60)
