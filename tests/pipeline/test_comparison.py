import math

import pytest

from relcore.pages.comparison import judge
from relcore.pages.csvtext import to_csv
from relcore.runner import drift


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [
        ("0.667", 2 / 3, "agrees"),
        ("2.063", 2.0625, "agrees"),
        ("0.666", 2 / 3, "last digit"),
        ("0.665", 2 / 3, "differs"),
        ("0.6700", 2 / 3, "differs"),
        ("160", 159, "differs"),
        ("160", 159.0, "differs"),
        ("160", 160, "agrees"),
        ("160", 159.3, "last digit"),
        ("160", 159.6, "agrees"),
        ("1.5e3", 1600, "last digit"),
        ("1.5e3", 1549.0, "agrees"),
        ("1", math.nan, "differs"),
        ("it rises", True, "agrees"),
        ("it rises", False, "differs"),
        ("unreadable", 1.0, "unreadable"),
    ],
)
def test_verdicts(printed, computed, verdict):
    assert judge(printed, computed) == verdict


def test_text_in_csv_is_never_a_formula_and_numbers_are_whole():
    row = ["=A1", " +cmd", "@x", "-2+3", "-0.5", -0.1 - 0.2, math.nan]
    assert to_csv([row]) == b"'=A1,' +cmd,'@x,'-2+3,-0.5,-0.30000000000000004,\n"


@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [
        ("0.5", "0.5000001", False),
        ("0.5", "0.50001", True),
        ("1e-12", "2e-12", True),
        ("0.5", "", True),
        ("it gives 0.123", "it gives 0.124", False),
        ("it gives 0.123", "it gives 0.125", True),
        ("stop at 4 failures", "stop at 5 failures", True),
    ],
)
def test_what_counts_as_moved(old, new, moved):
    stored, fresh = ({"tables/a.csv": f"row,value\nfirst,{cell}\n".encode()} for cell in (old, new))
    assert bool(list(drift.moved(stored, fresh))) == moved
