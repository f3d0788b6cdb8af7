"""Test logs as people save them, read into arrays."""

from relcore.logs._readers import read_demonstration_data, read_failure_log, read_life_data, read_stage_data
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog
from relcore.logs._units import check_unit

__all__ = [
    "FailureLog",
    "LifeData",
    "StageData",
    "StationLog",
    "check_unit",
    "read_demonstration_data",
    "read_failure_log",
    "read_life_data",
    "read_stage_data",
]
