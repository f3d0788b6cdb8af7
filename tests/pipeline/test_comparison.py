import math

import pytest

from relcore.pages.comparison import judge
from relcore.pages.csvtext import to_csv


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


@pytest.mark.parametrize("printed", ["1,234", "1e-999", "0." + "1" * 400])
def test_a_printed_value_that_is_no_number_is_refused(printed):
    with pytest.raises(ValueError, match="must be a number"):
        judge(printed, 1.0)


def test_text_in_csv_is_never_a_formula_and_numbers_are_whole():
    row = ["=A1", " +cmd", "@x", "-2+3", "-0.5", -0.1 - 0.2, math.nan]
    assert to_csv([row]).decode("utf-8-sig") == "'=A1,' +cmd,'@x,'-2+3,-0.5,-0.30000000000000004,\n"
