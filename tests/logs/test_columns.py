"""A record keeps its rows' other columns."""

import pickle

import pytest

from relcore import logs
from relcore.common.errors import InputError

LOG = {
    "Serial": ["007", "008", "009"],
    "Hours": [900, 300, 500],
    "Status": ["S", "F", "F"],
    "Count": [2, 1, 1],
    "Temp (C)": [85, 125, 125],
    "Supplier": ["Ash", "Bolt", "Ash"],
    "Failure mode": ["", "leak", "leak"],
    "Seen": ["2031-01-09", "2031-01-03", "2031-01-05"],
}


def test_columns_follow_the_entries():
    data = pickle.loads(pickle.dumps(logs.read_life_data(LOG)))
    assert data.columns["Serial"].tolist() == ["008", "009", "007", "007"]
    assert data.column(" temp").tolist() == [125.0, 125.0, 85.0, 85.0]
    assert list(data.about("serial", "date", "mode", "remark")) == ["Serial", "Failure mode", "Seen"]
    with pytest.raises(InputError, match=r"no column 'Volts'.*'Supplier'"):
        data.column("Volts")


def test_a_study_that_uses_a_column_has_no_doubt_about_it():
    data = logs.read_life_data(LOG)
    (check,) = data.using("supplier").checks
    assert (check.status, "Supplier" in check.text, "Temp" in check.text) == ("doubt", False, True)
    assert [check.status for check in data.using("supplier", "Temp (C)").checks] == ["ok"]


def test_a_failure_log_keeps_the_columns_of_its_failures_and_says_if_it_lists_all():
    log = logs.read_failure_log(LOG)
    assert (log.column("serial").tolist(), log.lists_all) == (["008", "009"], True)
    assert not logs.read_failure_log({"Process": ["A", "B"], "Hours": [1, 2]}).lists_all


def test_columns_can_be_given_with_arrays():
    log = logs.StationLog(station=[1, 2], time=[9, 4], failed=[0, 1], columns={"Remark": ["", "smoke"]})
    assert log.about("remark")["Remark"].tolist() == ["smoke", ""]
    with pytest.raises(InputError, match="1 values for 2 entries"):
        logs.LifeData(time=[1, 2], failed=[1, 1], columns={"Lot": ["A"]})
