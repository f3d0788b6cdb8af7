"""Made-up logs in the layouts of public files, each once misread or refused. Totals were worked out from the rows."""

from pathlib import Path

import pytest

from relcore.common.errors import InputError
from relcore.logs import StageData, read_demonstration_data, read_failure_log, read_life_data, read_stage_data

CASES = Path(__file__).parent / "cases"
OWN = StageData(stage=["1", "2", "3", "4"], trials=[10] * 4, successes=[6, 7, 8, 8])


@pytest.mark.parametrize(
    ("name", "units", "failures", "total", "doubted"),
    [
        ("late_entry.csv", 5, 3, 1000, None),
        ("start_age.csv", 4, 2, 2750, None),
        ("start_stop.csv", 3, 2, 1430, None),
        ("inspection_interval.csv", 12, 6, 7250, None),
        ("mixed_stress.tsv", 22, 5, 54170, "Celsius"),
        ("mixed_parts.csv", 6, 4, 26930, "component"),
        ("step_column.csv", 6, 4, 479, "Volts"),
        ("two_lists.csv", 7, 4, 2225, None),
        ("category_status.csv", 68, 3, 2383, None),
        ("censor_code.csv", 10, 3, 313, None),
        ("kilocycles.csv", 7, 3, 1365, None),
        ("spaces.txt", 10, 3, 4300, None),
        ("aligned_tabs.txt", 4, 2, 27800, "Mode"),
        ("plain_life.xls", 8, 3, 3990, None),
        ("plain_life.ods", 8, 3, 3990, None),
        ("dates.csv", 3, 2, 1068, None),
    ],
)
def test_lives(name, units, failures, total, doubted):
    data = read_life_data(CASES / name)
    assert (data.time.size, data.failed.sum(), data.total_time) == (units, failures, total)
    (check,) = data.checks
    assert check.status == ("doubt" if doubted else "ok")
    assert (doubted or "") in check.text


def test_one_stress_of_several():
    data = read_life_data(CASES / "mixed_stress.tsv", where={"Celsius": 25})
    assert (data.time.size, data.failed.sum(), data.total_time, data.checks[0].status) == (12, 0, 36000, "ok")


@pytest.mark.parametrize(
    ("name", "ends", "failures"), [("clock_times.csv", [300], 6), ("repair_words.tsv", [12, 14, 15], 3)]
)
def test_stations(name, ends, failures):
    log = read_demonstration_data(CASES / name)
    assert sorted(dict(zip(log.station, log.time, strict=True)).values()) == ends
    assert log.failed.sum() == failures


def test_processes():
    log = read_failure_log(CASES / "unequal_groups.csv")
    assert [[*log.process, *log.unfailed_process].count(name) for name in ("Alder", "Birch")] == [200, 20]
    log = read_failure_log(CASES / "early_withdrawals.csv")
    assert log.unfailed_time[log.unfailed_process == "Oak"].tolist() == [5] * 9
    assert read_failure_log(CASES / "names_cp1250.csv").process.tolist() == ["Plzeň", "Gdańsk", "Győr"]


def test_stages():
    assert (
        read_stage_data(CASES / "running_totals.csv")
        == read_stage_data(CASES / "running_totals_both.csv")
        == OWN
    )
    data = read_stage_data(CASES / "stage_comma.csv")
    assert (data.trials.tolist(), data.successes.tolist()) == ([10, 10, 12], [4, 7, 11])


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Stage,Cumulative trials,Cum. failures\n4,40,11\n3,30,9\n2,20,7\n1,10,4", {}),
        ("Stage,Tests to date,Passed so far\n1,10,6\n2,20,13\n3,30,21\n4,40,29", {}),
        ("Stage,Trials,Successes (running total)\n1,10,6\n2,10,13\n3,10,21\n4,10,29", {}),
        ("Stage,Trials,Failures\n-,(cumulative),-\n1,10,4\n2,20,3\n3,30,2\n4,40,2", {}),
        ("Stage,Trials,Failures,Cumulative trials\n1,10,4,10\n2,10,3,20\n3,10,2,30\n4,10,2,40", {}),
        ("Stage,Trials,Successes\n1,10,6\n2,20,13\n3,30,21\n4,40,29", {"cumulative": True}),
        ("Stage,Total trials,Failures\n1,10,4\n2,20,3\n3,30,2\n4,40,2", {"cumulative": True}),
        ('"Stage (i)","Trials, n_i","Successes, s_i"\n2,10,7\n1,10,6\n3,10,8\n4,10,8', {}),
        (
            "Build,Result,Qty\n2,pass,7\n2,fail,3\n1,pass,6\n1,fail,4\n3,pass,8\n3,fail,2\n4,pass,8\n4,fail,2",
            {},
        ),
    ],
)
def test_other_layouts_of_stages(text, content, options):
    data = read_stage_data(text(content), **options)
    assert (data, data.checks[0].status) == (OWN, "ok")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Stage,Trials,Successes\n1,10,6\n2,20,13\n3,30,21", "cumulative: true.*cumulative: false"),
        ("Stage,Trials,Failures\n1,8,3\n2,20,5\n3,25,5", "cumulative: true"),
        ("Stage,Cumulative trials,Failures\n1,10,4\n2,20,7\n3,30,9", "'Failures' never fall"),
        ("Stage,Cumulative trials,Failures\n1,10,4\n2,8,1", "row 3.*less than the running total"),
    ],
)
def test_counts_that_may_be_running_totals(text, content, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        read_stage_data(text(content))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Stage,Trials,Failures\n1,10,4\n2,20,3\n3,30,2", "only that many, and not 60"),
        ("Loop,Trials,Failures\n2,10,4\n1,10,3", "'Loop' suggests another"),
    ],
)
def test_stages_that_are_read_but_doubted(text, content, words):
    assert words in read_stage_data(text(content)).checks[0].text


def test_a_trial_whose_result_is_an_unknown_word_is_doubted(text):
    path = text("Result\nleak\njam\nok\nok")
    (check,) = read_stage_data(path, failed_words=["leak"]).checks
    assert check.status == "doubt"
    assert "'jam' under 'Result' are counted as not failed. If that is right, call them passed" in check.text
    data = read_stage_data(path, failed_words=["leak", "jam"])
    assert (data.successes.tolist(), data.checks[0].status) == ([2], "ok")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Result,Cumulative count\npass,1\npass,2\nfail,3", {}),
        ("Stage,Result,Count\n1,pass,6\n1,fail,4\n2,pass,13\n2,fail,7", {"cumulative": True}),
    ],
)
def test_running_totals_of_single_trials_are_not_added_up(text, content, options):
    with pytest.raises(InputError, match="cannot be running totals in this layout"):
        read_stage_data(text(content), **options)
