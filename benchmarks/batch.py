"""A sweep and the five papers are timed against one-figure notebooks run by stock papermill."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
import psutil

from benchmarks._measure import Result
from relcore.files.bundle import PARAMS

FLOOR = "the floor: five one-figure notebooks"
SWEEP = {"ratio": [1.5, 2, 2.5, 3], "units": [5, 10, 15, 20, 25]}
"""This makes twenty runs around Sobel's example."""


def _run(folder: Path, *command: str) -> tuple[float, float]:
    """Measure the wall seconds, and the largest resident size in MB of any process, sampled 20 times a second."""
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


def measure() -> Iterator[Result]:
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
        (folder / "grid.yml").write_text(
            json.dumps({"notebook": "sobel", "reproduce": False, "sweep": SWEEP})
        )
        swept = _run(folder, "relcore", "run", "grid.yml")[0]
        yield Result("Sweep of 20 runs, sobel", swept, "four times the floor", 4 * floor, ratio_at_most=0.4)
