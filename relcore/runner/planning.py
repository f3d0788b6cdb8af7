"""From the command line's files and folders to jobs."""

import itertools
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from relcore import _bundle as bundle
from relcore._errors import InputError
from relcore._textfile import find_file
from relcore.runner.job import Job, digest, make_job, read_input
from relcore.runner.paramfile import ParameterFile

MAX_SWEEP = 1000


@dataclass(frozen=True)
class Request:
    """What one parameter file asks for: one job, or one for each combination of the keys in `swept`."""

    source: Path
    jobs: list[Job]
    swept: list[str]
    given: list[str]
    """The keys that the user set. The jobs hold defaults for the rest."""

    @property
    def name(self) -> str:
        return self.source.stem


def find_files(paths: Sequence[Path]) -> list[Path]:
    """Each path, or the parameter files directly inside it, once."""
    found: dict[Path, Path] = {}
    for path in paths or [bundle.PARAMS]:
        files = [path]
        if path.is_dir():
            files = [file for file in sorted(path.iterdir()) if file.suffix.lower() in (".yml", ".yaml")]
            files = [file for file in files if not file.name.startswith(".")]
            if not files:
                raise InputError(f"{path} holds no .yml or .yaml file")
        for file in files:
            found.setdefault(file.parent.resolve() / file.name, file)
    return list(found.values())


def _sweep(file: ParameterFile, settings: dict[str, Any]) -> dict[str, list[Any]]:
    sweep, place = file.values.get("sweep"), file.place("sweep")
    if sweep is None:
        return {}
    if not isinstance(sweep, dict):
        raise InputError(f"{place}: sweep must map keys to lists, such as {{units: [5, 10]}}; got {sweep!r}")
    sweep = {key: values for key, values in sweep.items() if key not in settings}
    for key, values in sweep.items():
        if key == "notebook":
            raise InputError(f"{place}: notebook cannot be swept; use one file for each notebook")
        if not isinstance(values, list) or not values:
            raise InputError(
                f"{place}: the sweep of {key} must be a list of one or more values; got {values!r}"
            )
    if (size := math.prod(map(len, sweep.values()))) > MAX_SWEEP:
        raise InputError(f"{place}: the sweep has {size:,} combinations, and the limit is {MAX_SWEEP:,}")
    return sweep


def _folder_name(point: dict[str, Any]) -> str:
    """Readable, safe on any file system, and different for different combinations."""
    words = "_".join(
        f"{key}-{value:.15g}" if type(value) is float else f"{key}-{value}" for key, value in point.items()
    )
    numeric = all(
        type(value) is int or (type(value) is float and float(f"{value:.15g}") == value)
        for value in point.values()
    )
    safe = re.sub(r"[^a-z0-9_.-]+", "-", words.lower()).strip("-.")[:80]
    return safe if numeric and safe == words else f"{safe}_{digest(json.dumps(point).encode())[:8]}"


def plan(path: Path, settings: dict[str, Any]) -> Request:
    """Validate every run that a parameter file asks for."""
    if path.stem.startswith("."):
        raise InputError(f"{path}: the file's name becomes the report's folder, and cannot start with a dot")
    file = ParameterFile.read(path, settings)
    sweep = _sweep(file, settings)
    audited = path.parent.resolve() == bundle.PARAMS and not settings and not sweep
    read = cache(read_input)
    jobs: dict[str, Job] = {}
    for values in itertools.product(*sweep.values()):
        study = file.study(**dict(zip(sweep, values, strict=True)))
        stored = study.stored()
        point = {key: stored[key] for key in sweep}
        name = f"{path.stem}/{_folder_name(point)}" if sweep else path.stem
        if name in jobs:
            raise InputError(f"{file.place('sweep')}: the sweep lists {point} twice")
        data = find_file(study.data, path.parent) if study.data else None
        try:
            jobs[name] = make_job(name, study, path.parent, data, audited=audited, read=read)
        except InputError as error:
            raise InputError(f"{file.place('data')}: data: {error}") from None
    return Request(path, list(jobs.values()), list(sweep), [*file.values, *sweep])
