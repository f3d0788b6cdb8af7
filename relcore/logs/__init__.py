"""This package reads test logs, as people save them, into arrays.

A log's way is a line, which `_kinds` follows for one set of settings:

1. `_files` turns the source into *grids* of cells, one for each way to read it: each sheet, or each separator.
2. `_table` finds the grid and the row that hold the header, gives columns their *roles* (time, status, count, ...),
   and drops the rows that are not data.
3. `_timed` turns a table of times, whatever its layout, into *entries*: units watched from one age to another.
   `_stages` does the like for a table of trials.
4. `_unused` doubts any column that is left over and may change the answer (`_concerns`), and `_notes` any such note.
5. `_records` holds the result, and the *echo*: a summary of how the log was understood.

A step that is unsure raises a question or records a doubt, with settings that might answer it (`_questions`; those that
come from the values are in `_table.guesses`). `_readings` sends each answer down the same line, and ranks the
*readings* that come out. All advice on keys is worded there.

Steps 2 to 4 ask `_cells` what a text means. To teach the readers a header, add it to `_cells.vocabulary`.
"""

from relcore.logs._cells.units import check_unit
from relcore.logs._readers import (
    read_demonstration_data,
    read_failure_log,
    read_life_data,
    read_log,
    read_stage_data,
    readings,
)
from relcore.logs._readings import Reading
from relcore.logs._records import FailureLog, LifeData, StageData, StationLog

__all__ = [
    "FailureLog",
    "LifeData",
    "Reading",
    "StageData",
    "StationLog",
    "check_unit",
    "read_demonstration_data",
    "read_failure_log",
    "read_life_data",
    "read_log",
    "read_stage_data",
    "readings",
]
