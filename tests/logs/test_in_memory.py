"""DataFrames, mappings and units in headers. Expected values are those typed in."""

import numpy as np
import pandas as pd
import pytest

from relcore.common.errors import InputError
from relcore.logs import LifeData, check_unit, read_life_data

EXPECTED = LifeData(time=[80.25, 1200.5, 15000, 15000], failed=[True, True, False, False])


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Time (h)", "h"),
        ("Time(s)", "s"),
        ("Hour(s)", "h"),
        ("time_min", "min"),
        ("Life in days", "days"),
        ("t / h", "h"),
        ("Cycles to failure", "cycles"),
        ("Time [100 h]", "100 h"),
        ("Operating hours (x1000)", "1000 h"),
        ("Cycles (thousands)", "1000 cycles"),
        ("Cycles x 1000", "1000 cycles"),
        ("10³ cycles", "1000 cycles"),
        ("k-cycles", "1000 cycles"),
        ("Time (1e3 h)", "1000 h"),
        ("Millions of revolutions", "1000000 revolutions"),
        ("Time (shifts)", None),
    ],
)
def test_unit_in_the_header(header, unit):
    assert read_life_data({header: [1], "status": ["F"]}).unit == unit


def test_check_unit_refuses_only_known_units_that_differ():
    data = LifeData(time=[1], failed=[True], unit="100 h")
    for same_or_unknown in ("hundreds of hours", "missions"):
        check_unit(data, same_or_unknown)
    with pytest.raises(InputError, match="in 100 h, but time_unit is hours"):
        check_unit(data, "hours")


def test_tables_in_memory():
    columns = {"time": [15000, 80.25, 15000, 1200.5], "failed": [False, True, False, True]}
    frame = pd.DataFrame(columns)
    arrays = {key: np.array(values) for key, values in columns.items()}
    for source in columns, arrays, frame, frame.convert_dtypes(), frame.set_index("time"), frame.to_records():
        assert read_life_data(source) == EXPECTED


@pytest.mark.parametrize(
    ("time", "message"),
    [
        ([1, np.nan], "the table, row 2, column 'time': is empty"),
        (pd.array([1, None], dtype="Int64"), "row 2.*is empty"),
        (np.ma.array([1, 2], mask=[0, 1]), "row 2.*is empty"),
        (np.array([1, 2], dtype="datetime64[ns]"), "date or a clock time"),
        ([True, False], "not a number"),
        ([1, np.inf], "beyond the limit"),
        ([1], "one length"),
        (5, "must be a list"),
    ],
)
def test_refusals_in_memory(time, message):
    with pytest.raises(InputError, match=message):
        read_life_data({"time": time, "failed": [1, 0]})


def test_an_unused_column_may_hold_anything():
    data = read_life_data({"time": [1, 2], "failed": [1, 0], "tags": [["a"], {"b": 1}]})
    assert data == LifeData(time=[1, 2], failed=[True, False])
