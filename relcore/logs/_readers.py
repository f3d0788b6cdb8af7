"""The four readers."""

from pathlib import Path
from typing import Any

import pandas as pd

from relcore._errors import InputError
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog


def _table(source: Any) -> tuple[pd.DataFrame, str | None]:
    is_file = isinstance(source, str | Path)
    table = pd.read_csv(source, dtype=str, keep_default_na=False) if is_file else pd.DataFrame(source)
    names = [str(name).lower().partition("(") for name in table.columns]
    table.columns = [name.strip() for name, _, _ in names]
    if "count" in table:
        table = table.loc[table.index.repeat(table["count"].astype(int))]
    return table, next((unit.rstrip(")") for name, _, unit in names if name.strip() == "time" and unit), None)


def _failed(table: pd.DataFrame) -> Any:
    words = {"f": True, "failed": True, "s": False, "censored": False, "suspended": False, "running": False}
    if "failed" in table:
        words |= {"1": True, "true": True, "0": False, "false": False}
    failed = table["failed" if "failed" in table else "status"].astype(str).str.lower().map(words)
    if failed.isna().any():
        raise InputError("status must be failed or censored")
    return failed.astype(bool)


def read_life_data(source: Any, **options: Any) -> LifeData:
    table, unit = _table(source)
    return LifeData(time=table["time"].astype(float), failed=_failed(table), unit=unit)


def read_failure_log(source: Any, **options: Any) -> FailureLog:
    table, unit = _table(source)
    return FailureLog(process=table["process"], time=table["time"].astype(float), unit=unit)


def read_demonstration_data(source: Any, **options: Any) -> LifeData | StationLog:
    table, unit = _table(source)
    if "station" not in table:
        return read_life_data(source, **options)
    return StationLog(
        station=table["station"], time=table["time"].astype(float), failed=_failed(table), unit=unit
    )


def read_stage_data(source: Any, **options: Any) -> StageData:
    table, _ = _table(source)
    trials = table["trials"].astype(int)
    successes = (
        table["successes"].astype(int) if "successes" in table else trials - table["failures"].astype(int)
    )
    return StageData(stage=table["stage"], trials=trials, successes=successes)
