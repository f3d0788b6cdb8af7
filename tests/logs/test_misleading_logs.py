"""Logs that look plain and are not, and plain ones that look like them. A bar ends a row."""

from contextlib import suppress
from datetime import timedelta

import openpyxl
import pytest

from relcore import logs
from relcore.common.errors import InputError
from tests.logs.test_readings import doubted, totals

LIVES = "Hours,Status|100,F|200,F|500,S"


@pytest.fixture
def log(text):
    return lambda rows: text(rows.replace("|", "\n"))


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        ("Qty,Total hours,Result|77,77000,Pass|50,50000,Pass", (0, 127_000)),
        ("Qty,Hours,Result|77,38500,Pass|45,45000,Pass", (0, 83_500)),
        ("Hours,Sample size,Result|1000,77,Pass|1000,77,Pass", (0, 154_000)),
        ("Cycles,Result|100,OK|200,OK|300,OK|400,Fail", (1, 400)),
        ("Inspection,Failures,Suspensions|25000,0,16|50000,0,16", (0, 800_000)),
        ("Hours,Failed,Survivors|500,0,45|1000,0,45|1000,0,45", (0, 112_500)),
        ("Hours,Failed,Survivors|100,1,49|200,2,45|300,3,42", (6, 13_600)),
        ("Hours,Failed,Running|100,1,49|200,3,47|300,6,44", (6, 14_000)),
        ("Hours,At risk,Failures|100,100,2|200,98,3|300,95,1", (6, 28_700)),
        ("Units,Total hours,Failures|77,77000,0|50,50000,1|104,104000,2", (3, 231_000)),
        ("Sample size,Total hours,Failures|77,77000,0|50,50000,1|104,104000,2", (3, 231_000)),
        ("System ID,Event,Time|1,S,100|1,F,400|1,E,900|2,S,0|2,F,500|2,E,700", (2, 1500)),
        ("S/N,TSO,Status|7001,400,F|7002,1000,S|7003,800,F", (2, 2200)),
        ("Hours,Failure free|100,0|200,0|300,0|500,1|500,1", (3, 1600)),
        ("Hours,Event|300,Repair|1000,Replacement|450,Repair|1000,Replacement", (2, 2750)),
    ],
)
def test_the_log_is_questioned_and_its_right_reading_offered(log, rows, right):
    with suppress(InputError):
        assert doubted(logs.read_log(log(rows)))
    assert right in [totals(x.data) for x in logs.readings(log(rows))[:2]]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Inspection,Status,Count|25000,running,16|50000,running,16", "those that were left"),
        ("Hours,Qty,Result|1000,77,Pass|1000,77,Fail", "all of a row's 'Qty' units"),
        (f"20 units on test|{LIVES}", "'20 units on test'"),
        (f"Only failures are listed|{LIVES}", "Only failures"),
        (f"All times in thousands|{LIVES}", "thousands"),
        ("Status: 0 = failed|Hours,Event|100,0|500,1", "0 = failed"),
        ("Runs 8 h a day|Start,End,Status|2024-01-01,2024-01-11,F|2024-01-01,2024-01-31,S", "8 h a day"),
        ("Hours,Status,,|100,F,,the rest survived|200,F,,", "the rest survived"),
        ("Hours,Status,Remarks|100,F,not a unit failure|500,S,", "not a unit failure"),
        ("Hours,Status,Remarks|100,F,|500,S,x 17 units", "17 units"),
        ("Time,UoM,Status|100,h,F|2,days,F", "another unit"),
        ("Unit,Hours,Status|1,100,F|2,200,F|3,500,S|Target,1000,Pass", "in its last row"),
        ("Unit,Hours,Status|1,300,F|2,400,F|3,650,F|4-12,1000,S", "just one unit"),
        ("Unit,Hours,Status|1,300,F|2,400,F|3,650,F|Remaining 17,1000,S", "just one unit"),
        (f"Sample size,12|{LIVES}", "Sample size 12"),
        ("Date,Hour meter,Status|2023-01-05,1200,F|2023-04-05,3100,F|2023-08-01,5600,F", "only rise"),
        ("Station,Life,Status|1,100,F|1,300,F|1,600,S|2,400,S", "speaks of lives"),
        ("Station,Hours,Status|1,300,F|1,700,S|2,100,F|2,400,F|2,500,S", "add up to the same"),
        ("S/N,Hours,Status|A,100,F|A,300,F|B,500,S", "one value in several rows"),
        ("time,time2,status|100,,F|200,300,F|500,,S", "'time2'"),
    ],
)
def test_doubts(log, rows, words):
    assert words in str(logs.read_log(log(rows)).checks[0])


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        (f"Life test of 3 units|Report 2024-117, 12 March 2024|Bench 7, 85 °C|{LIVES}", (2, 800)),
        ("1 = failed and 0 = censored|Hours,Failed|100,1|500,0", (1, 600)),
        ("Hours,Status,Sample size|100,F,3|200,F,3|500,S,3", (2, 800)),
        ("Hours,Status,Qty|12000,F,2|50000,S,20", (2, 1_024_000)),
        ("Total hours,Status,Qty|120,F,1|500,S,17", (1, 8620)),
        ("Hours,Status|812,S|1033,S|1490,S", (0, 3335)),
        ("Hours,Status (F=functioning; D=dead)|300,D|1000,F|1000,F", (1, 2300)),
        ("Hours,Status (F=fracture; S=suspended; R=running)|300,F|1000,S", (1, 1300)),
        ("Station,Hours,Status|1,300,F|1,700,S|2,300,F|2,700,S", (2, 1400)),
        ("Hours|100|200|500+|>500", (2, 1300)),
        ("Hours,Failed,Suspended|0-100,1,0|100-200,2,3|200-300,3,41", (6, 13_700)),
        ("Hours,Status|100:30,F|500:00,S", (1, 600.5)),
        ("Hours,Passed,Failed|100,49,1|200,47,2|300,44,3", (6, 14_000)),
    ],
)
def test_read_with_no_doubt(log, rows, right):
    data = logs.read_log(log(rows))
    assert (totals(data), doubted(data)) == (right, False)


@pytest.mark.parametrize(
    ("rows", "right"),
    [
        ("Hours,Status (F=finished; D=dead)|300,D|1000,F|1000,F", (1, 2300)),
        ("Hours,Status (F=functioning; S=stopped)|300,S|1000,F|1000,F", (1, 2300)),
        ("Cumulative hours,Failures|40,1|95,2|130,3", (3, 130)),
        ("Failures,Hours|1,40|2,95|3,130|4,270", (4, 535)),
    ],
)
def test_the_log_is_refused_and_its_right_reading_comes_first(log, rows, right):
    with pytest.raises(InputError):
        logs.read_log(log(rows))
    assert totals(logs.readings(log(rows))[0].data) == right


@pytest.mark.parametrize(("cell", "is_doubted"), [("A3", True), ("C3", False), ("A1", False)])
def test_a_struck_out_value_is_doubted_if_it_is_read(book, cell, is_doubted):
    path = book(Log=[["Hours", "Status", "Note"], [100, "F"], [200, "F", "old"], [500, "S"]])
    workbook = openpyxl.load_workbook(path)
    workbook["Log"][cell].font = openpyxl.styles.Font(strike=True)
    workbook.save(path)
    data = logs.read_log(path)
    assert (totals(data), "the first in row 3" in data.checks[0].text) == ((2, 800), is_doubted)
    assert not doubted(logs.read_log(path, columns={"log notes": "none"}))


def test_notes_can_be_dismissed(log):
    path = log(f"20 units on test|{LIVES}")
    assert "columns: {log notes: none}" in str(logs.read_log(path).checks[0])
    assert not doubted(logs.read_log(path, columns={"log notes": "none"}))


def test_a_column_of_units_gives_the_unit(log):
    assert logs.read_log(log("Time,UoM,Status|100,days,F|500,days,S")).unit == "days"


def test_counts_are_no_status_words_and_settings_are_kept(log):
    found = logs.readings(log("Hours,Failed,Survived|100,1,49|200,3,47|300,6,44"))
    assert not any("failed_words" in x.settings for x in found)
    found = logs.readings(log("Hours,Status|100,leak|200,worn|500,fine"), failed_words=["leak"])
    assert [x.settings for x in found] == [{"failed_words": ["leak"]}]


def test_durations_in_a_workbook_give_hours(book):
    data = logs.read_log(
        book(Log=[["Run time", "Status"], [timedelta(hours=100), "F"], [timedelta(hours=5), "S"]])
    )
    assert (data.total_time, data.unit) == (105, "h")


def test_a_column_for_each_readout_is_explained(log):
    with pytest.raises(InputError, match="a column for each readout"):
        logs.read_log(log("Serial,168 h,500 h,1000 h|A1,pass,pass,pass|A2,pass,fail,|A3,pass,pass,fail"))


def test_the_echo_names_columns_that_were_taken_up(log):
    data = logs.read_log(log("Hours,Status,Mode|100,F,leak|200,F,wear|500,S,"))
    assert "status: Mode" not in str(data.checks[0])
    assert "Columns not used" in str(data)
    assert "Columns not used" not in str(data.using("Mode"))
