"""The columns check, picking rows, and the advice that messages give."""

import re

import pytest
import yaml

from relcore.common.errors import InputError
from relcore.evidence.checks import plain_text
from relcore.logs import (
    check_unit,
    read_demonstration_data,
    read_failure_log,
    read_life_data,
    read_log,
    read_stage_data,
    readings,
)
from relcore.parameters._study import READING

LOG = {"Hours": [340, 120, 500, 410, 500, 500], "Status": list("FFSFSS")}
TWO = ["a", "a", "a", "b", "b", "b"]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Temp (°C)", [85, 125, 25, 105, 25, 25]),
        ("Temperatur", [125, 125, 25, 125, 25, 25]),
        ("T (°C)", [81, 82, 83, 84, 85, 86]),
        ("Load (%)", [50, 50, 50, 80, 80, 80]),
        ("Stress", ["low", "high"] * 3),
        ("Step", [2, 1, 2, 2, 2, 2]),
        ("Component", ["hose", "pump", "seal", "rod", "cap", "fan"]),
        ("Part number", ["P-1", "P-2"] * 3),
        ("Subset ID", TWO),
        ("Lot", [7, 7, 7, 8, 8, 8]),
        ("Anything", TWO),
        ("x1", [0.3, 1.2, 5.1, 0.7, 2.2, 9.0]),
        ("Reworked", ["x", "", "x", "", "", ""]),
        ("Failure mode", ["seal", "rod", "", "seal", "", ""]),
        ("Cause", ["seal", "rod", "none", "wear", "none", "none"]),
        ("Burn-in hours", [24, 48, 0, 24, 0, 0]),
        ("Downtime (h)", [3, 8, "", 1, "", ""]),
        ("Downtime (h)", [60] * 6),
        ("Hours per day", [8] * 6),
        ("Duty cycle (%)", [25] * 6),
        ("Serial", ["A1", "A2", "A3", "A4", "A5", "a1"]),
        ("Serial", ["A1", "A2", "A3", "A4", "A5", "A1 (rerun)"]),
        ("Temp (K)", [358, 359, 360, 368, 369, 370]),
        ("Meter at start of log", [100] * 6),
        ("Stress raised at (h)", [300] * 6),
        ("Relevant?", ["Y", "N", "", "Y", "", ""]),
        ("Sealed?", ["Y", "Y", "Y", "Y", "N", "Y"]),
        ("Final test", ["", "", "OK", "", "OK", "Schrott"]),
        ("Within spec", ["No"] * 6),
        ("Serial", ["A", "A", "A", "B", "B", "C"]),
        ("Verdict", ["failed", "failed", "failed", "failed", "running", "running"]),
    ],
)
def test_a_column_that_may_matter_is_doubted_by_name(header, values):
    data = read_life_data(LOG | {header: values})
    (check,) = data.checks
    assert (check.name, check.status) == ("columns", "doubt")
    assert repr(header) in plain_text(check)
    assert not re.search(r"\w_\w|\b(columns|where|cumulative):", plain_text(check))
    assert data == read_life_data(LOG)
    (check,) = read_life_data(LOG | {header: values}, columns={header: "none"}).checks
    assert check.status == "ok"
    assert repr(header) in check.text


@pytest.mark.parametrize(
    ("header", "values"),
    [
        *((header, [f"K{i}" for i in range(6)]) for header in ("Serial", "S/N", "Part ID", "Pump", "Socket")),
        *((header, [70412, 1388, 95521, 40007, 512, 66120]) for header in ("Serial no.", "ID", "Motor #")),
        ("Prüfling", [1001, 1002, 1005, 1003, 1009, 1004]),
        ("Entry", [1, 2, 3, 4, 5, 6]),
        *(
            (header, ["leak", "leak", "", "noise", "ok", "ok"])
            for header in ("Remarks", "Comment", "Bemerkung")
        ),
        ("Notes on temperature", TWO),
        ("Findings", ["leak at the seal", "leak at the seal", "", "noise from the bearing", "", ""]),
        ("Operator", TWO),
        ("Date", ["2025-03-01", "2025-03-02"] * 3),
        ("Last inspection", ["2025-03-01", "2025-03-02"] * 3),
        ("Celsius", [85] * 6),
        ("Planned duration (h)", [500] * 6),
        ("Leak limit", [0.5] * 6),
        ("Failure criterion", ["Leak > 5 sccm"] * 6),
        ("Chamber temp (C)", [84.6, 85.4, 84.7, 85.1, 85.0, 85.2]),
        ("Frequency (Hz)", [10] * 6),
        ("Serial", [f"Pump ({letter})" for letter in "ABCDEF"]),
        ("Within spec", ["No", "No", "Yes", "No", "Yes", "Yes"]),
        ("Mode", ["seal", "seal", "censored", "seal", "censored", "censored"]),
        ("Verdict", ["failed", "failed", "running", "failed", "running", "running"]),
        ("Run time in weeks, rounded", [2.02, 0.71, 2.98, 2.44, 2.98, 2.98]),
        ("Median rank", [0.26, 0.11, "", 0.42, "", ""]),
        ("Spare", [""] * 6),
    ],
)
def test_a_column_that_cannot_matter_raises_nothing(header, values):
    data = read_life_data(LOG | {header: values})
    assert [check.status for check in data.checks] == ["ok"]
    assert data == read_life_data(LOG)


@pytest.mark.parametrize(
    ("reader", "log"),
    [
        (read_failure_log, LOG | {"Supplier": TWO, "Unit": [1, 2, 3] * 2, "Plant": TWO}),
        (read_demonstration_data, LOG | {"Station": TWO, "Serial": list("ABBCDD")}),
        (read_stage_data, {"Stage": range(6), "Trials": [9] * 6, "Failures": [3, 2, 2, 1, 0, 1], "Fix": TWO}),
    ],
)
def test_every_reader_checks_its_columns(reader, log):
    assert [check.status for check in reader(log).checks] == ["ok"]
    (check,) = reader(log | {"Volts": [5, 9] * 3}).checks
    assert "'Volts'" in check.text


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Failure mode", "weeping gland"),
        ("Reason", "bearing seized"),
        ("Repairs", 1),
        ("Repaired", "yes"),
        ("Failure date", "2026-03-04"),
        ("Error code", "E42"),
        ("Root cause", "Solder void"),
        ("Final test", "NG"),
        ("Remarks", "failed at 620 h; repaired and resumed"),
        ("Remarks", "no noise, but the housing cracked"),
        ("Comment", "about to fail"),
        ("Comment", "unit swapped every 100 h"),
        ("Findings", "leaking badly at the end"),
    ],
)
@pytest.mark.parametrize("log", [LOG, {"Result": ["fail", "fail", "pass", "fail", "pass", "pass"]}])
def test_a_survivor_that_is_said_to_have_failed_is_doubted(log, header, said):
    (check,) = read_log(log | {header: ["", "", "", "", said, ""]}).checks
    assert check.status == "doubt"
    assert "counted as not failed" in check.text
    assert repr(str(said)) in check.text
    (check,) = read_log(log | {header: ["", said, "", "", "", ""]}).checks
    assert "counted as not failed" not in check.text
    assert read_log(log | {header: [said] * 6}, columns={header: "none"}).checks[0].status == "ok"


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Failure mode", "none"),
        ("Failure mode", "end of test"),
        ("Repairs", 0),
        ("Remarks", "no leaks or cracks"),
        ("Remarks", "did not fail"),
        ("Remarks", "ran without any failure"),
        ("Remarks", "passed final leak test"),
        ("Remarks", "burned in"),
        ("Remarks", "Fixture broke; unit good"),
    ],
)
def test_a_survivor_that_is_said_to_be_sound_is_not(header, said):
    (check,) = read_log(LOG | {header: ["", "", said, "", said, said]}).checks
    assert check.status == "ok"


def test_remarks_on_survivors_are_echoed_and_not_vouched_for():
    data = read_log(LOG | {"Remarks": ["leak", "", "sounds rough", "", "", "ok"]})
    assert re.search(r"Remarks on rows not failed +.?'sounds rough'.?$", str(data), re.MULTILINE)
    assert "not understood" in data.checks[0].text


def test_stresses_follow_their_units_and_a_step_is_no_group():
    data = read_life_data(LOG | {"Volts": [9, 5, 12, 9, 12, 12], "Count": [1, 2, 1, 1, 1, 0], "Lot": TWO})
    assert data.about("stress")["Volts"].tolist() == [5, 5, 9, 9, 12, 12]
    assert "where: {Volts" not in data.checks[0].text
    (rest,) = data.using("Volts").checks
    assert "'Lot'" in rest.text
    assert "Volts" not in rest.text


@pytest.mark.parametrize("where", [{"Celsius": 25}, {"celsius": "25.0"}, {"Celsius": [25.0], "Lot": "A"}])
def test_where_picks_rows(text, where):
    path = text("Hours;Status;Celsius;Lot\n500;S;25,0;a\n90;F;25;a\nbroken off;?;70;b")
    data = read_life_data(path, where=where)
    assert (data.total_time, data.checks[0].status) == (590, "ok")
    assert re.search(r"Rows picked +2 of 3, with 'Celsius' = '25", str(data))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": {"Lot": "c"}}, "no row has 'c' in the column 'Lot'.*holds 'a', 'b'"),
        ({"where": {"Lot": ["a", "c"]}}, "no row has 'c'"),
        (
            {"where": {"Lot": "a", "Hours": 410}},
            "Among the rows with 'Lot' = 'a', it holds '340', '120', '500'",
        ),
        ({"where": {"Batch": "a"}}, "no column 'Batch'.*'Hours', 'Status', 'Lot'"),
        ({"where": "Lot"}, "where must be a mapping"),
        ({"columns": {"Batch": "none"}}, "no column 'Batch'"),
        ({"cumulative": "yes"}, "cumulative must be"),
        ({"dates": "European"}, "dates must be"),
    ],
)
def test_wrong_settings(options, message):
    with pytest.raises(InputError, match=message):
        read_life_data(LOG | {"Lot": TWO}, **options)


@pytest.mark.parametrize(
    ("extra", "options", "words"),
    [
        ({"Mode": ["seal", "rod", "", "seal", "", ""]}, {"where": {"Mode": "seal"}}, "Keep every row"),
        ({}, {"where": {"Status": "F"}}, "Keep every row"),
        ({"Lot": ["a", "", "", "b", "", ""]}, {"where": {"Lot": "a"}}, "empty in 4 of the rows"),
        ({}, {"columns": {"status": "none"}}, "other rows failed"),
    ],
)
def test_a_setting_that_misleads_is_doubted(extra, options, words):
    assert words in read_life_data(LOG | extra, **options).checks[0].text


@pytest.mark.parametrize(
    "content",
    [
        "time,quantity,Befund\n14,1,kaputt\n30,40,heil",
        "time,quantity,code\n14,1,7\n30,40,9",
        "Station,Days,Event\nA,4,swap\nA,15,done",
        "Supplier,Days,Status\nA,4,kaputt\nA,15,heil",
        "Supplier,Days,Note\nA,4,\nA,15,still running",
    ],
)
def test_the_first_advice_turns_no_survivor_into_a_failure(text, content):
    reader = read_failure_log if "Supplier" in content else read_demonstration_data
    with pytest.raises(InputError):
        reader(text(content))
    assert re.search(r"\b1 failure\b", readings(text(content), reader)[0].meaning)


def test_advice_can_be_pasted_and_the_echo_names_no_key(text):
    log = {"Hours": [5, 6], "Status": [1, 0], "Temp, [C]: #1": ["a, b", "שלום"]}
    data = read_life_data(log, one_means="failed")
    for key, advice in re.findall(r"(columns|where): (\{.*?\})", data.checks[0].text):
        followed = read_life_data(log, one_means="failed", **{key: yaml.safe_load(advice)})
        assert followed.checks[0].status == "ok"
        assert not re.search(rf"\b({'|'.join(READING)})\b", str(followed))
    assert "\u2068'שלום'\u2069" in data.checks[0].text


def test_units_that_may_be_missing_or_may_have_survived(text):
    assert "no time in row 2" in read_life_data(text("Failures,Suspensions\nn/a,400\n240,400")).checks[0].text
    log = read_failure_log(text("Supplier,Days,Count\nA,12,1\nA,100,19\nB,100,20"))
    assert "39 of them end together" in log.checks[0].text


def test_one_failure_time_beside_a_survivor_is_doubted():
    log = {"Hours": [500] * 4, "Status": ["running"] * 4, "Failed at (h)": ["", 340, "", ""]}
    assert "counted as not failed" in read_log(log, columns={"time": "Hours"}).checks[0].text


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [("Downtime (h)", 168, "doubt"), ("Days", 70, "ok"), ("Days powered", 20, "doubt")],
)
def test_a_constant_beside_equal_times_repeats_them_only_in_another_unit(header, value, status):
    log = {"Hours": [1680] * 4, "Status": ["running"] * 4, header: [value] * 4}
    assert read_log(log, columns={"time": "Hours"}).checks[0].status == status


def test_a_column_that_is_named_like_a_role_is_dismissed_as_advised():
    log = LOG | {"Result": ["fail", "pass", "pass", "pass", "pass", "pass"]}
    advised = re.search(r"set columns: (\{.*?\})", read_log(log, columns={"status": "Result"}).checks[0].text)
    for columns in yaml.safe_load(advised[1]), {"status": "Result", "Status": "none"}:
        data = read_log(log, columns=columns)
        assert (data.failed.sum(), data.checks[0].status) == (1, "ok")


def test_a_count_of_faults_may_be_empty_at_a_clock_s_end():
    log = {
        "System": list("AAABBB"),
        "Hours": [90, 400, 900, 50, 700, 800],
        "Event": ["failure", "failure", "end"] * 2,
    }
    found = readings(log | {"Number of faults": [3, 2, "", 1, 4, ""]}, read_demonstration_data)
    assert {int(x.data.failed.sum()) for x in found} == {4, 10}


def test_processes_in_chambers_of_their_own_are_doubted():
    (check,) = read_failure_log(LOG | {"Supplier": TWO, "Chamber": ["Oven"] * 3 + ["Ambient"] * 3}).checks
    assert check.status == "doubt"
    assert "'Chamber'" in check.text


@pytest.mark.parametrize(("second", "status"), [(10, "doubt"), (60, "ok")])
def test_a_note_of_unequal_groups_is_doubted(text, second, status):
    path = text(f"60 units of A and {second} units of B were tested\n\nSupplier,Hours\nA,90\nB,40\nA,200")
    assert read_failure_log(path).checks[0].status == status


def test_mileage_is_not_taken_for_hours():
    data = read_life_data({"Mileage": LOG["Hours"], "Status": LOG["Status"]})
    check_unit(data, "km")
    with pytest.raises(InputError, match=r"under .?'Mileage'.?, but time_unit is hours"):
        check_unit(data, "hours")


@pytest.mark.parametrize(
    ("start", "ends", "status"),
    [
        ("2025-01-06", ["2025-03-30", "2025-03-31", ""], "ok"),
        ("2025-01-06", ["2025-03-30", "2025-01-14", ""], "doubt"),
        ("01/02/2025", ["03/27/2025"] * 3, "ok"),
    ],
)
def test_hours_must_fit_between_their_dates(start, ends, status):
    log = {"Hours": [2000] * 3, "Status": ["passed"] * 3, "Start date": [start] * 3, "Date removed": ends}
    (check,) = read_log({header: cells * 400 for header, cells in log.items()}).checks
    assert (check.status, "on the calendar" in check.text) == (status, status == "doubt")


@pytest.mark.parametrize(
    ("log", "status"),
    [
        ({"Result": ["pass"] * 20 + ["running"] * 40}, "doubt"),
        ({"Result": ["pass"] * 20 + ["survived"] * 40}, "ok"),
        ({"Sample size": [60], "Failed": [0], "Completed": [20]}, "doubt"),
        ({"Sample size": [60], "Failed": [0], "Completed": [60]}, "ok"),
        ({"Tested": [30, 30], "Failed": [0, 0], "Aborted": [12, 15]}, "doubt"),
        ({"Tested": [30, 30], "Failed": [0, 0], "Aborted": [0, 0]}, "ok"),
    ],
)
def test_trials_that_did_not_finish_are_doubted(log, status):
    assert read_log(log).checks[0].status == status


@pytest.mark.parametrize(("failures", "status"), [(4, "doubt"), (1, "ok")])
def test_a_note_of_more_failures_is_doubted(text, failures, status):
    path = text(f"Number of failures: {failures}\n\nHours,Result\n900,Fail\n2000,Pass\n2000,Pass")
    assert read_log(path).checks[0].status == status


@pytest.mark.parametrize(
    ("header", "status"), [("Result,Test status", "Result"), ("Verdict,Ticket state", "Verdict")]
)
def test_a_first_result_is_not_taken_for_the_header(text, header, status):
    rows = [f"SN{i},{'Pass' if i else 'Fail'},Closed" for i in range(60)]
    found = readings(text("\n".join([f"Serial,{header}", *rows])))
    assert found[0].settings == {"columns": {"status": status}}
    assert {int(x.data.trials.sum()) for x in found} == {60}


def test_rows_are_not_offered_by_a_value_that_follows_the_outcome():
    text = read_log(LOG | {"Look": ["dull", "dull", "clean", "dull", "clean", "clean"]}).checks[0].text
    assert "'Look'" in text
    assert "where:" not in text
    assert "where:" in read_log(LOG | {"Look": TWO}).checks[0].text
