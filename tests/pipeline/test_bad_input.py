"""Odd files give one line and exit 2, and leave the other files of the run alone."""

import json
import os
import unicodedata

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relcore.common.errors import InputError
from relcore.files.text import find_file
from relcore.pages.results import to_json
from relcore.parameters import model_of, notebooks
from relcore.runner import yamltext
from relcore.runner.planning import plan

ODD = {
    "tilde": ("data: ~$log.xlsx", "no file '~$log.xlsx'"),
    "nul": ('data: "a\\0b"', "no file"),
    "long_name": (f"data: {'a' * 5000}", "no file"),
    "digits": (f"seed: {'9' * 400}", "400 digits"),
    "escape": ('title: "\\U00110000"', "out of range"),
    "half": ('title: "\\ud83d"', "half of a character"),
    "aliased": (f"title: &a {'x' * 100_000}\nconfirmed: [{'*a, ' * 2000}]", "200,000 characters"),
    "long_value": (f"x: {'x' * 100_000}", "x must be a number"),
    "comma": ("about: {Customer: Acme, Inc.}", "holds a comma in quotes"),
    "list_as_key": ("[a]: 1", "a key must be a word"),
}


def test_each_odd_file_gets_one_short_line_and_the_good_one_its_report(project):
    for name, (text, _) in ODD.items():
        (project.folder / f"{name}.yml").write_text(f"notebook: toy\n{text}\n")
    project.file(not_utf8 := os.fsdecode(b"caf\xe9"))
    (project.folder / "empty").mkdir()
    output = project.call(
        "run", *(f"{name}.yml" for name in [*ODD, not_utf8]), "empty", project.file("good"), code=2
    )
    lines = output.splitlines()[:-1]
    for name, (_, words) in (ODD | {"caf": ("", "not valid UTF-8"), "empty": ("", "no .yml")}).items():
        (line,) = (line for line in lines if line.startswith(name))
        assert words in line
        assert len(line) < 500
    assert project.twice("good") == 2
    project.call("run", "good.yml")


def test_a_huge_list_is_refused_before_it_has_all_been_parsed(monkeypatch):
    monkeypatch.setattr(yamltext, "MAX_VALUES", 100)
    with pytest.raises(InputError, match="100 values"):
        yamltext.parse(f"a: [{'1, ' * 1000}\n@ not even YAML", "a.yml")


def test_a_damaged_neighbour_does_not_stop_a_run(project):
    project.call("run", project.file("a"))
    stored = json.loads((project.out / "a/results.json").read_text())
    del stored["summary"]["verdicts"]
    (project.out / "a/results.json").write_text(json.dumps(stored))
    (project.out / "a").rename(project.out / os.fsdecode(b"caf\xe9"))
    project.call("run", project.file("b"))
    assert '"b/index.html"' in (project.out / "index.html").read_text()


def test_an_emoji_written_as_json_writes_it_is_accepted(project):
    project.call("run", project.file("a", title="Pump 😀"))
    assert "\\ud83d\\ude00" in (project.folder / "a.yml").read_text()
    assert "Pump 😀" in (project.out / "a/index.html").read_text()


def test_a_data_file_is_found_however_its_name_is_spelt(project, monkeypatch):
    log = project.folder / unicodedata.normalize("NFD", "Prüfung/Gerät.csv")
    log.parent.mkdir()
    log.write_text("1")
    monkeypatch.setenv("HOME", str(project.folder))
    assert find_file("~/Prüfung/Gerät.csv") == log
    project.call("run", project.file("a", data="Prüfung\\Gerät.csv"))
    project.call("check")


@pytest.mark.parametrize(
    ("line", "warned"),
    [
        ("title: Pump #3", True),
        ("title: Pump # 3", True),
        ("title: #3 pump", True),
        ("about:\n  Order: PO #A12", True),
        ("title: 'Pump #3'", False),
        ("title: Pump  # the old one", False),
        ("units: 4 #each", False),
    ],
)
def test_text_that_a_comment_cuts_short_gets_a_warning(tmp_path, line, warned):
    (tmp_path / "a.yml").write_text(f"notebook: sobel\n{line}\n")
    plan(tmp_path / "a.yml", {}, (warnings := []).append)
    assert ["starts a comment" in warning for warning in warnings] == [True] * warned


def test_an_error_from_the_kernel_owns_up_to_a_default(project):
    note = "got 1 (x is not set, so it has its default, 1)"
    assert note in project.call("run", project.file("a", then="refuse"), code=2)
    assert "default" not in project.call("run", project.file("a", then="refuse", x=1), code=2)


SIGNS = [
    *"[]{}:,#&*!|>'\"%@`-?~\\\t\n ",
    "\n  ",
    ": ",
    "- ",
    "&a ",
    "*a",
    "<<: ",
    "---",
    "!!binary ",
    "%YAML ",
]
WORDS = [
    "null",
    "yes",
    "0",
    "1",
    "2",
    "-1",
    "0.5",
    "1e300",
    "1e-300",
    "1e999",
    ".inf",
    "nan",
    "9" * 99,
    "9" * 400,
]
ESCAPES = [
    '"\\ud83d"',
    '"\\U00110000"',
    '"\\0"',
    "²",
    "٣",
    "[1, 2]",
    "[]",
    "{a: 1}",
    "[[1e300, 1e-300]]",
    "~$a",
    "~a/b",
]
values = st.lists(st.sampled_from(SIGNS + WORDS + ESCAPES) | st.text(max_size=3), max_size=5).map("".join)


@st.composite
def files(draw):
    name = draw(st.sampled_from(notebooks()))
    keys = st.sampled_from([*model_of(name).model_fields][1:])
    forms = st.sampled_from(["{}: {}", "{}: {}", "{}: [{}]", "sweep: {{{}: [{}]}}", "about: {{{}: {}}}"])
    lines = draw(st.lists(st.tuples(forms, keys, st.sampled_from(WORDS + ESCAPES) | values), max_size=3))
    return "\n".join([f"notebook: {name}", *(form.format(key, value) for form, key, value in lines)])


@settings(
    derandomize=True, deadline=None, max_examples=400, database=None, suppress_health_check=list(HealthCheck)
)
@given(files() | values)
def test_any_text_gives_a_study_or_a_refusal_that_names_the_file(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.yml"
    path.write_text(text, encoding="utf-8")
    try:
        jobs, refusal = plan(path, {}, lambda _: None).jobs, ""
    except InputError as error:
        jobs, refusal = [], str(error)
    assert jobs or refusal.startswith(str(path))
    assert all(len(line) < 2000 for line in refusal.splitlines())
    for job in jobs:  # What the kernel gets, and results.json keeps, is the same study.
        kept = json.loads(to_json(job.parameters))
        del kept["format"]
        assert model_of(kept["notebook"]).checked(kept).stored() == job.parameters


def test_about_stays_as_typed(tmp_path):
    typed = {
        "Date": "2026-03-04",
        "Test": "007",
        "Version": "1.10",
        "Approved": "no",
        "null": "null",
        "Signed": "",
    }
    text = "notebook: sobel\nabout:\n" + "".join(f"  {key}: {value}\n" for key, value in typed.items())
    (tmp_path / "a.yml").write_text(text)
    assert [*plan(tmp_path / "a.yml", {}).jobs[0].parameters["about"].items()] == [*typed.items()]
    # Stock papermill has YAML's guesses, and must still run.
    assert model_of("sobel").checked(yaml.safe_load(text)).about["Date"] == "2026-03-04"
