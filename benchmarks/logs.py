"""Reading logs: speed against pandas, growth with size, and how soon a file past a limit is refused."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks._measure import Result, megabytes, seconds
from relcore.common.errors import InputError
from relcore.files.bundle import ROOT
from relcore.logs import read_life_data, readings
from relcore.logs._grid import MAX_ROWS

ROWS = 100_000


def _log(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "Serial": [f"SN{i}" for i in range(rows)],
            "Time (h)": random.exponential(1000, rows).round(2),
            "Status": random.choice(["failed", "suspended"], rows),
        }
    )


def _refusal(path: Path) -> None:
    try:
        read_life_data(path)
    except InputError:
        return
    raise AssertionError(f"{path.name} was read")


def measure() -> Iterator[Result]:
    with TemporaryDirectory() as folder:
        plain, european, book, large, too_long = (
            Path(folder, name) for name in ("a.csv", "b.csv", "c.xlsx", "d.csv", "e.csv")
        )
        log = _log(ROWS)
        log.to_csv(plain, index=False)
        log.to_csv(european, index=False, sep=";", decimal=",", encoding="utf-16")
        log.to_excel(book, index=False, engine="openpyxl")
        _log(4 * ROWS).to_csv(large, index=False)
        too_long.write_text("time,status\n" + "1.5,F\n" * (10 * MAX_ROWS))
        usual = ROOT / "tests" / "logs" / "cases" / "notes_above.dat"
        yield Result(
            "Logs: the readings of a file with notes and no known header",
            seconds(partial(readings, usual)),
            "reading 100,000 rows",
            seconds(partial(read_life_data, plain)),
            at_most=0.2,
        )
        peers = {
            "CSV": (plain, pd.read_csv),
            "UTF-16, decimal commas": (
                european,
                partial(pd.read_csv, sep=";", decimal=",", encoding="utf-16"),
            ),
            "xlsx": (book, partial(pd.read_excel, engine="openpyxl")),
        }
        for kind, (path, peer) in peers.items():
            ours, theirs = seconds(partial(read_life_data, path)), seconds(partial(peer, path), 1)
            yield Result(f"Logs: 100,000 rows, {kind}", ours, "pandas, with no checks", theirs, at_most=2)
        small, big = partial(read_life_data, plain), partial(read_life_data, large)
        # Linear growth is a ratio of 4, and quadratic 16.
        yield Result("Logs: 400,000 rows", seconds(big), "100,000 rows", seconds(small), ratio_at_most=6)
        peaks = megabytes(big), megabytes(small)
        yield Result("Logs: memory, 400,000 rows", peaks[0], "100,000 rows", peaks[1], "MB", ratio_at_most=5)
        refusal = seconds(partial(_refusal, too_long))
        yield Result("Logs: refusing 5,000,000 rows", refusal, "reading 100,000", seconds(small), at_most=1)
