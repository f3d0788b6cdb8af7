"""``relcore check``: regenerate stored reports from what they record, and compare the numbers."""

import json
import re
from contextlib import closing
from pathlib import Path
from typing import Any

from relcore._errors import InputError
from relcore._textfile import find_file
from relcore._words import plural
from relcore.pages.results import read_results
from relcore.parameters import model_of
from relcore.runner import drift
from relcore.runner.console import Console
from relcore.runner.job import Job, make_job
from relcore.runner.pools import Pool
from relcore.runner.store import manifest_of, reports_in

MAX_LINES = 40
"""Moved cells named for one report."""


def _job(folder: Path, parameters: dict[str, Any]) -> Job:
    try:
        study = model_of(parameters.get("notebook")).checked(parameters)
        data = find_file(re.split(r"[/\\]", study.data)[-1], folder / "inputs/data") if study.data else None
        return make_job(str(folder), study, folder / "inputs", data)
    except InputError as error:
        raise InputError(f"{folder}: {error}") from None


def _stored(folder: Path) -> dict[str, bytes]:
    names = [name for name in manifest_of(folder).get("files", []) if drift.is_checked(name)]
    return {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}


def check(top: Path, pool: Pool) -> int:
    """Nothing under `top` is written to."""
    folders = [top] if manifest_of(top) else reports_in(top)
    if not folders:
        raise InputError(f"{top} holds no report")
    folders += [member for folder in folders for member in reports_in(folder)]
    console, jobs, sweeps, fresh = Console(), {}, {}, {}
    failures: dict[Path, int] = {}

    def conclude(folder: Path, lines: list[str], code: int = 1) -> None:
        if not lines:
            console.say(f"agrees     {folder}")
            return
        failures[folder] = code
        more = [f"and {len(lines) - MAX_LINES} more"] if len(lines) > MAX_LINES else []
        console.complain("\n  ".join([f"FAILED     {folder}", *lines[:MAX_LINES], *more]))

    for folder in folders:
        try:
            if "sweep" in (stored := read_results(folder)):
                sweeps[folder] = stored["sweep"]
            else:
                jobs[folder] = _job(folder, stored["parameters"])
        except InputError as error:
            conclude(folder, [str(error)], 2)
    with console.working(len(jobs)), closing(pool.build([*jobs.values()], console.advance)) as results:
        for job, built in results:
            console.finish(job.name)
            folder = Path(job.name)
            conclude(folder, [built.error] if built.error else [*drift.moved(_stored(folder), built.files)])
            if not built.error:
                fresh[folder] = json.loads(built.files["results.json"])
    for folder, points in sweeps.items():
        from relcore.runner.sweep import summarise

        if missing := [f"{name}: has no report to compare" for name in points if folder / name not in fresh]:
            conclude(folder, missing)
            continue
        runs = {name: fresh[folder / name] for name in points}
        files = summarise([jobs[folder / name] for name in points], [*next(iter(points.values()))], runs)
        conclude(folder, [*drift.moved(_stored(folder), files)])
    console.say(
        f"{plural(len(folders), 'report')} checked to a relative {drift.RELATIVE:g}; {len(failures)} failed"
    )
    return max(failures.values(), default=0)
