"""The phrases and the kinds of table that the notebooks share."""

import pandas as pd
import pytest

from relcore.parameters.sobel import Parameters
from relcore.studies import tables, words


@pytest.mark.parametrize(
    ("unit", "time", "expected"),
    [
        ("hours", 71, ""),
        ("hours", 84, " (3.5 days around the clock)"),
        ("Hrs", 2400, " (100 days around the clock)"),
        ("h", 21_915, " (2.5 years around the clock)"),
        ("cycles", 2400, ""),
    ],
)
def test_many_hours_are_also_given_in_days(unit, time, expected):
    assert words.in_days(Parameters.checked({"notebook": "sobel", "time_unit": unit}), time) == expected


@pytest.mark.parametrize(("size", "on_page"), [(40, 40), (41, 25)])
def test_a_long_table_says_what_the_page_leaves_out(size, on_page):
    table = tables.abridged(pd.DataFrame({"Label": [f"row {k}" for k in range(size)]}), "Rows.")
    assert table.html().count("row ") == on_page
    assert table.csv().count(b"row ") == size
    assert (f"the CSV has all {size}" in table.caption) == (on_page < size)
