"""Failure logs, station logs, stages, and records built directly. Expected values are those typed in."""

import itertools

import pytest

from relcore.common.errors import InputError
from relcore.logs import (
    FailureLog,
    LifeData,
    StageData,
    StationLog,
    read_demonstration_data,
    read_failure_log,
    read_stage_data,
)


def test_process_names_stay_text(text):
    names = ["NA", "01", "1", "1.0", "=A1", "$x$", "nan", "None", "TRUE", "1e3", "<i>"]
    log = read_failure_log(text("process,time\n" + "".join(f"{name},{i}\n" for i, name in enumerate(names))))
    assert log.process.tolist() == names


def test_names_that_look_alike_are_one_name():
    log = read_failure_log({"process": ["é a", "e\u0301\xa0a ", "\x1b[32mé  a\x1b[0m"], "time": [1, 2, 3]})
    assert set(log.process) == {"é a"}


def test_a_name_may_span_lines(text):
    assert read_failure_log(text('process,time\n"New\nline",5')).process.tolist() == ["New line"]


@pytest.mark.parametrize(
    ("reader", "header", "rows"),
    [
        (read_failure_log, "process,time", ["B,5", "A,5", "A,2", "C,9"]),
        (read_demonstration_data, "station,time,status", ["2,5,F", "1,5,S", "1,5,F", "2,9,S"]),
        (read_demonstration_data, "time,status", ["5,S", "5,F", "2,F"]),
        (read_stage_data, "stage,trials,successes", ["1,3,2", "2,5,4", "10,6,6"]),
    ],
)
def test_row_order_does_not_matter(text, reader, header, rows):
    first, *others = (reader(text("\n".join([header, *order]))) for order in itertools.permutations(rows))
    assert all(other == first and str(other) == str(first) for other in others)


def test_a_failure_log_expands_counts_and_leaves_out_survivors(text):
    log = read_failure_log(text("Supplier,Hours,Status,Qty\nA,5,F,2\nB,9,running,3\nB,1,F,1"))
    assert log == FailureLog(process=["B", "A", "A"], time=[1, 5, 5])
    assert (log.unfailed_process.tolist(), log.unfailed_time.tolist()) == (["B"] * 3, [9] * 3)


def test_no_failures_yet(text):
    assert read_failure_log(text("Bench 4\nprocess,time\n")) == FailureLog(process=[], time=[])
    log = read_demonstration_data(text("station,time,status\n"))
    assert log == StationLog(station=[], time=[], failed=[])
    assert "no rows under the header" in str(log)


def test_a_station_column_makes_a_station_log(text):
    log = read_demonstration_data(
        text("Station #,Clock (h),Status\n01,300,F\n01,900,running\n02,800,running")
    )
    assert log == StationLog(station=["01", "02", "01"], time=[300, 800, 900], failed=[True, False, False])
    assert "1,700 h" in str(log)
    lives = read_demonstration_data(text("station,time,status\n1,5,F"), columns={"station": "none"})
    assert lives == LifeData(time=[5], failed=[True])


def test_station_and_time_alone_list_failures(text):
    log = read_demonstration_data(text("station,time\n1,300\n2,450"))
    assert log.failed.tolist() == [True, True]
    assert "every row is a failure" in str(log)


@pytest.mark.parametrize(
    "content",
    [
        "stage,trials,successes\n1,3,2\n2,5,5",
        "Phase;Tests;Failures\n2;5;0\n1;3;1\nTotal;8;1",
        "stage,passed,failed,Success (%)\n1,2,1,66.7\n2,5,0,100",
        "# trials,successes,failures\n-,-,-\n3,2,1\n5,5,0",
    ],
)
def test_stages(text, content):
    assert read_stage_data(text(content)) == StageData(stage=["1", "2"], trials=[3, 5], successes=[2, 5])


@pytest.mark.parametrize(
    ("labels", "sorts"),
    [
        (["Build 9", "Build 10"], True),
        (["1st", "2nd"], True),
        (["Mk IV", "Mk V", "Mk IX"], True),
        (["A", "B", "C"], True),
        (["2023-12-01", "2024-01-31"], True),
        (["prototype", "final"], False),
        (["F", "P"], False),
        (["01/02/2024", "02/01/2024"], False),
        (["DVT 1", "EVT 2"], False),
    ],
)
def test_stages_are_sorted_only_if_their_labels_give_an_order(labels, sorts):
    data = read_stage_data(
        {"stage": labels[::-1], "trials": [1] * len(labels), "failures": [0] * len(labels)}
    )
    assert data.stage.tolist() == (labels if sorts else labels[::-1])


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_failure_log, "process,time\nA,1\n,2", "row 3, column 'process': is empty"),
        (read_failure_log, "process,time\nA,1\na,2", "row 3.*'a' is 'A' above"),
        (read_failure_log, "process,time\nA,1\nA Total,1\nB,2", "row 3: 'A Total' looks like a summary"),
        (read_failure_log, "process,time\nA,1\nB,2\nTotal,2", "row 4: 'Total' looks like a summary"),
        (read_failure_log, "process,time,Remark\nA,1,\nB,2,still running", "status: Remark"),
        (read_failure_log, "process,time,delta\nA,1,1\nB,2,0", "status: delta"),
        (read_failure_log, "process,time,Failure\nA,1,seal", r"failed_words: \[seal\]"),
        (read_failure_log, "process,time,\nA,1,5", "more cells than the header"),
        (read_failure_log, "A,1\nprocess,time\nA,2", "above the header"),
        (read_failure_log, "Supplier,Lot,time\nA,7,1", "could each be the process"),
        (read_demonstration_data, "time\n5", "no column for status"),
        (read_demonstration_data, "station,time\n1,5\n1,9\n2,9", "several stations end at 9"),
        (read_demonstration_data, "station,time,status\n1,5,F\nall,9,running", "row 3: 'all'"),
        (read_demonstration_data, "station,time,status,count\n1,5,S,4", "one at a time"),
        (read_demonstration_data, "Socket,time,status\n1,5,F\n1,9,S", "station: Socket"),
        (read_stage_data, "stage,trials,successes\n1,3,4", "row 2, column 'successes': '4' is more than"),
        (read_stage_data, "stage,trials,successes\n1,3,0.9", "not a whole number"),
        (read_stage_data, "stage,trials,successes,failures\n1,3,1,1", "is not successes plus failures"),
        (read_stage_data, "stage,trials,successes\n1,3,1\n1,3,1", "row 3.*listed twice"),
        (read_stage_data, "stage,trials,successes\n1,3,1\n2,3,2\n,6,3", "row 4, column 'stage': is empty"),
        (read_stage_data, "trials,successes\n3,1\n4,2\n7,3", "row 4: is the sum"),
        (read_stage_data, "stage,trials\n1,3", "no column for successes or failures"),
    ],
)
def test_refusals(text, reader, content, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        reader(text(content))


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        (LifeData, {"time": [-1], "failed": [True]}, "time must be"),
        (LifeData, {"time": [1], "failed": ["censored"]}, "failed must be"),
        (LifeData, {"time": [1], "failed": [2]}, "failed must be"),
        (FailureLog, {"process": ["A"], "time": [1, 2]}, "one length"),
        (
            StageData,
            {"stage": [1], "trials": [2], "successes": [3]},
            "successes in stage 1 must be at most 2",
        ),
        (StageData, {"stage": [1], "trials": [2.5], "successes": [1]}, "trials must be whole"),
    ],
)
def test_records_check_themselves(kind, fields, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        kind(**fields)
