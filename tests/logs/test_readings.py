"""Readings: a log is read rightly, or its right reading is offered. Totals were worked out from the rows."""

import math
import re
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from relcore import evidence, logs
from relcore.cli import main
from relcore.common.errors import InputError
from relcore.parameters._study import Study
from tests.logs.made_up import KINDS, LANGUAGES, made_up

CASES = Path(__file__).parent / "cases"


def totals(data):
    """The failures and the time that a decision would use."""
    if isinstance(data, logs.StageData):
        return (data.trials - data.successes).sum(), data.trials.sum()
    seen = evidence.observed_life(data)
    assert math.isclose(seen.total_time, data.total_time)
    return seen.failures, round(seen.total_time, 6)


def doubted(data):
    return data.checks[0].status == "doubt"


@pytest.mark.parametrize(
    ("name", "failures", "total"),
    [
        ("own_clocks.csv", 7, 3900),
        ("clock_with_tie.csv", 12, 780),
        ("fleet_counts.csv", 8, 3580),
        ("start_rows.csv", 4, 2000),
        ("htol_lots.csv", 1, 193_000),
        ("htol_lots_zero.csv", 0, 194_000),
        ("inspected_failed.csv", 16, 155_500),
        ("exposure_totals.csv", 9, 15_000_000),
        ("cycles_symbol.csv", 2, 7_220_000),
        ("date_then_downtime.csv", 3, 384),
        ("end_time.csv", 3, 524),
    ],
)
def test_logs_that_need_no_keys(name, failures, total):
    assert totals(logs.read_log(CASES / name)) == (failures, total)


@pytest.mark.parametrize(
    ("name", "cause", "failures", "total"),
    [
        ("end_then_duration.xlsx", "no column for time|clock time", 2, 49),
        ("tied_longest.csv", "2 rows end together at 1,430", 7, 7606),
        ("trials_blank.csv", "row 5, column 'Fail': is empty", 1, 4),
        ("notes_above.dat", "Row 6 has 'Y', 'X'", 2, 2670),
        ("outages.csv", "may be outages", 5, 6699),
        ("grouped_clock.csv", "no column for status", 28, 1300),
    ],
)
def test_a_question_offers_the_right_reading_first_with_keys_that_can_be_pasted(name, cause, failures, total):
    with pytest.raises(InputError, match=cause) as refusal:
        logs.read_log(CASES / name)
    offered = logs.readings(CASES / name)
    assert totals(offered[0].data) == (failures, total)
    assert offered[0].data.unit != "years"
    for reading, text in zip(offered, re.split(r"\n\d\. ", str(refusal.value))[1:], strict=True):
        keys = yaml.safe_load("\n".join(re.findall(r"\n {7}(.*)", text)))
        options = Study.checked({"notebook": "any", **keys}).log_options()
        assert logs.read_log(CASES / name, **options) == reading.data


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_under_any_headers(text, kind):
    for place, language in enumerate(LANGUAGES):
        content, failures, total = made_up(kind, language, place + KINDS.index(kind))
        path, right = text(content), (failures, round(total, 6))
        offered = logs.readings(path)
        reading = next(x for x in offered if totals(x.data) == right)
        assert logs.read_log(path, **reading.settings) == reading.data
        assert all(x.settings or doubted(x.data) or x is reading for x in offered)


def test_windows_periods_and_totals_reach_the_record():
    log = logs.read_log(CASES / "start_rows.csv")
    assert (log.entry[log.failed].tolist(), log.own_clocks) == ([1000, 2000, 4000, 5000], True)
    log = logs.read_log(CASES / "grouped_clock.csv", columns={"count": "failures"}, cumulative=True)
    assert sorted(set(zip(log.earliest, log.time, strict=True)))[:2] == [(0, 40), (40, 90)]
    assert not logs.read_log(CASES / "exposure_totals.csv").earliest.any()
    assert logs.read_log(CASES / "own_clocks.csv", replaced=True).total_time == 6000


def test_counts_by_period_give_no_lives():
    with pytest.raises(InputError, match="shows no unit's life"):
        logs.read_life_data(CASES / "grouped_clock.csv", columns={"count": "failures"}, cumulative=True)


def test_lives_on_a_clock_keep_their_columns():
    log = {
        "Serial": list("BAAB"),
        "Cumulative hours": [7, 3, 4, 9],
        "Status": list("FFSF"),
        "Note": list("wxyz"),
    }
    data = logs.read_life_data(log)
    assert dict(zip(data.column("note"), data.time, strict=True)) == {"w": 7, "x": 3, "y": 1, "z": 2}


@pytest.mark.parametrize("sizes", [(77, 77, 77), (77, 77, 76)])
def test_readouts_of_one_lot_are_not_added_up(sizes):
    log = {"Hours": [168, 500, 1000], "Sample size": sizes, "Failures": [0, 1, 0]}
    with pytest.raises(InputError, match="readouts of the same units"):
        logs.read_life_data(log)
    data = logs.read_life_data(log, cumulative=True)
    assert (data.time.size, totals(data), data.latest[0]) == (77, (1, 76_168), 500)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Lot,Hours,Quantity,Failed\nA,1000,77,0\nB,1000,77,1", "If only some did"),
        ("Hours,Cutoff time\n40,100\n12,100", "units that outlived it"),
        ("Date,Duration,Status\n2031-01-14,3,F\n2031-03-02,12,F\n2031-04-25,1,F", "outages or repairs"),
        (
            "Hours,Result,Qty\n168,pass,77\n500,pass,77\n1000,pass,76\n1000,fail,1",
            "may be those that were left",
        ),
        ("Hours,Status\n100,F\n250,F\n900,End\n90,F\n310,F\n820,End", "clocks of several systems"),
        (
            "Start,End,Status\n2031-01-01,2031-01-09,F\n2031-01-20,2031-01-30,F\n2031-02-12,2031-02-20,F",
            "outages",
        ),
        ("Station,Hours,Status\n1,500,F\n1,200,S\n2,700,S", "go back within a station"),
    ],
)
def test_doubts(text, content, words):
    options = {"columns": {"status": "none"}} if "Cutoff" in content else {}
    assert words in logs.read_log(text(content), **options).checks[0].text


@pytest.mark.parametrize(
    ("content", "right"),
    [
        (
            "Date,Repair time (h),Status\n2031-01-14,3,failed\n2031-01-24,12,failed\n2031-01-29,1,failed",
            (2, 360),
        ),
        ("Stopped at (h),Restarted at (h)\n410,413\n980,992\n1720,1721", (2, 1295)),
        (
            "Down since,Back up\n2031-01-14 06:00,2031-01-14 09:00\n2031-01-24 09:00,2031-01-24 11:00",
            (1, 240),
        ),
        ("Test,Units tested,Test hours,Failures\nA,7,5840,3\nB,12,9133,0", (3, 14_973)),
        ("Month,Fleet hours,Failures\n1,5000,2\n2,4400,3\n3,6000,2", (7, 15_400)),
        ("Site,Units,Operating hours,Failures\nN,40,210000,3\nS,25,98000,0", (3, 308_000)),
        ('Lot,Hours,Sample size,Failures\nA,"1,000",77,0\nB,"1,000",77,1', (1, 153_000)),
    ],
)
def test_a_bench_log_is_asked_about_or_doubted_and_its_reading_is_offered(text, content, right):
    offered = logs.readings(text(content))
    assert right in [totals(x.data) for x in offered[:2]]
    assert all(x.settings or doubted(x.data) for x in offered)


def test_what_cannot_be_judged_has_no_reading(text):
    with pytest.raises(InputError, match="lists only the units that failed before 'TrunTime'"):
        logs.readings(CASES / "right_truncated.csv")
    rows = [f"{unit},{hours},{0.013 * unit * hours + 0.1}" for unit in (1, 2, 3) for hours in (0, 50, 100)]
    with pytest.raises(InputError, match="is no life log: it has measurements of 'Drift'"):
        logs.readings(text("\n".join(["Unit,Hours,Drift", *rows])))


def test_lists_side_by_side_and_a_log_with_no_header(text):
    data = logs.readings(text("Y1,Y2,Y3\n30,31,52\n55,42,\n60,47,"))[0].data
    assert (totals(data), data.column("group")[-1]) == ((7, 317), "Y1")
    path = text("Hours to failure, rig 2\n\n310 failed\n560 failed\n900 running\n900 running")
    assert totals(logs.readings(path)[0].data) == (2, 2670)
    path = text("310 1\n560 1\n900 0\n900 0")
    assert totals(logs.readings(path)[0].data) == (2, 2670)
    path = text("85,125\n310,120\n560,200")
    assert (
        logs.read_life_data(path, header_row=1, columns={"time": [85, 125], "status": "none"}).total_time
        == 1190
    )


def test_the_command_prints_the_readings():
    result = CliRunner().invoke(main, ["read", str(CASES / "outages.csv")])
    assert "5 failures in 6,699 h.\n       columns: {outage: Start, restart: End}" in result.output
    result = CliRunner().invoke(main, ["read", str(CASES / "tied_longest.csv"), "--set", "stopped_at=1430"])
    assert "7 units, 5 failures" in result.output
