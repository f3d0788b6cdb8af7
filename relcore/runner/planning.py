"""Planning turns the command line's files and folders into jobs."""

import itertools
import json
import math
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.files.text import find_file
from relcore.parameters._values import is_text, quoted
from relcore.runner.job import Job, digest, make_job, read_input
from relcore.runner.paramfile import ParameterFile

MAX_SWEEP = 1000


@dataclass(frozen=True)
class Request:
    """A parameter file asks for one job, or for one for each combination of the keys in `swept`."""

    source: Path
    jobs: list[Job]
    swept: list[str]
    given: list[str]
    """The user set these keys. The jobs hold defaults for the rest."""

    @property
    def name(self) -> str:
        return self.source.stem


def files_in(path: Path) -> list[Path]:
    """List the parameter files directly inside a folder. A file stands for itself."""
    if not os.path.isdir(path):
        return [path]
    try:
        files = [file for file in sorted(path.iterdir()) if file.suffix.lower() in (".yml", ".yaml")]
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if files := [file for file in files if not file.name.startswith(".")]:
        return files
    raise InputError(f"{path} holds no .yml or .yaml file")


def _sweep(file: ParameterFile, settings: dict[str, Any]) -> dict[str, list[Any]]:
    sweep, place = file.values.get("sweep"), file.place("sweep")
    if sweep is None:
        return {}
    if not isinstance(sweep, dict):
        raise InputError(
            f"{place}: sweep must map keys to lists, such as {{units: [5, 10]}}; got {quoted(sweep)}"
        )
    sweep = {key: values for key, values in sweep.items() if key not in settings}
    for key, values in sweep.items():
        if key == "notebook":
            raise InputError(f"{place}: notebook cannot be swept; use one file for each notebook")
        if not isinstance(values, list) or not values:
            raise InputError(
                f"{place}: the sweep of {key[:60]} must be a list of one or more values; got {quoted(values)}"
            )
    if (size := math.prod(map(len, sweep.values()))) > MAX_SWEEP:
        count = f"{size:,}" if size < 1e15 else "too many"
        raise InputError(f"{place}: the sweep has {count} combinations, and the limit is {MAX_SWEEP:,}")
    return sweep


def _folder_name(point: dict[str, Any]) -> str:
    """Make a name that is readable, safe on any file system, and different for different combinations."""
    words = "_".join(
        f"{key}-{value:.15g}" if type(value) is float else f"{key}-{value}" for key, value in point.items()
    )
    numeric = all(
        type(value) is int or (type(value) is float and float(f"{value:.15g}") == value)
        for value in point.values()
    )
    safe = re.sub(r"[^a-z0-9_.-]+", "-", words.lower()).strip("-.")[:80]
    return safe if numeric and safe == words else f"{safe}_{digest(json.dumps(point).encode())[:8]}"


def plan(path: Path, settings: dict[str, Any], warn: Callable[[str], None] = print) -> Request:
    """Validate every run that a parameter file asks for."""
    if path.stem.startswith("."):
        raise InputError(f"{path}: the file's name becomes the report's folder, and cannot start with a dot")
    if not is_text(path.stem):
        raise InputError(f"{path}: the file's name becomes the report's, and is not valid UTF-8; rename it")
    file = ParameterFile.read(path, settings)
    for warning in file.warnings:
        warn(warning)
    sweep = _sweep(file, settings)
    audited = path.parent.resolve() == bundle.PARAMS and not (settings or sweep or file.copy)
    read = cache(read_input)
    jobs: dict[str, Job] = {}
    for values in itertools.product(*sweep.values()):
        study = file.study(**dict(zip(sweep, values, strict=True)))
        stored = study.stored()
        point = {key: stored[key] for key in sweep}
        name = f"{path.stem}/{_folder_name(point)}" if sweep else path.stem
        if name in jobs:
            raise InputError(f"{file.place('sweep')}: the sweep lists {quoted(point)} twice")
        data = find_file(study.data, path.parent) if study.data else None
        try:
            jobs[name] = make_job(name, study, path.parent, data, copy=file.copy, audited=audited, read=read)
        except InputError as error:
            raise InputError(f"{file.place('data')}: data: {error}") from None
    return Request(path, list(jobs.values()), list(sweep), [*file.values, *sweep])
