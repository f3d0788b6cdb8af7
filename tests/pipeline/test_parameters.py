"""Bad input is refused before a kernel starts, so these tests call the command in this process."""

import math

import pytest
import yaml
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from relcore.cli import main
from relcore.parameters import model_of, notebooks
from relcore.parameters._study import READING
from relcore.parameters._text import parameter_text
from relcore.runner.paramfile import ParameterFile, parse_setting
from relcore.runner.planning import plan


def relcore(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("confidense: 0.9", ["line 2", "unknown key 'confidense'", "Did you mean 'confidence'?"]),
        ("units: 4\nunits: 5", ["line 3", "units is repeated"]),
        ("confidence: 1.5", ["line 2", "confidence must be a number above 0.5 and at most", "1.5"]),
        ("ratio: 1,234", ["line 2", "1234 or as 1.234"]),
        ("units: 1:30", ["units must be a whole number"]),
        ("units: 2.5\nratio: nan", ["units must be", "ratio must be"]),
        ("units: yes", ["units must be"]),
        ("units:", ["units must be", "got nothing"]),
        ("expected_life: inf", ["expected_life must be a number", "got 'inf'"]),
        ("procedure: quick", ["one of sequential, replacement, no replacement"]),
        ("ratio: [1, 2", ["line 2", "not valid YAML"]),
        ("title: a: b", ["line 2", "not valid YAML"]),
        (
            "names: [A]",
            ["names must have one entry for each", "processes is not set, so it has its default, 2"],
        ),
        ("data: missing.csv", ["line 2", "missing.csv"]),
        ("sweep: [1, 2]", ["sweep must map keys to lists"]),
        ("sweep: {units: 3}", ["units must be a list"]),
        ("sweep: {unit: [3]}", ["Did you mean 'units'?"]),
        ("sweep: {units: [3, 0]}", ["units must be", "at units = 0"]),
        ("sweep: {ratio: [2, 2.0]}", ["twice"]),
        (f"sweep: {{units: {list(range(1, 41))}, seed: {list(range(40))}}}", ["1,600 combinations", "1,000"]),
        ("a: &a [*a]", ["nested too deeply"]),
    ],
)
def test_bad_parameters_exit_2_and_name_the_cause(tmp_path, text, expected):
    (tmp_path / "bad.yml").write_text(f"notebook: sobel\n{text}\n")
    result = relcore("run", tmp_path / "bad.yml", "--out", tmp_path / "out")
    assert result.exit_code == 2
    for words in ["bad.yml", *expected]:
        assert words in result.output
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "words"), [("", "needs the key notebook"), ("notebook: sobol", "Did you mean 'sobel'")]
)
def test_a_file_must_name_its_notebook(tmp_path, text, words):
    (tmp_path / "bad.yml").write_text(text)
    result = relcore("run", tmp_path / "bad.yml", "--out", tmp_path / "out")
    assert (result.exit_code, words in result.output) == (2, True)


def test_values_mean_what_they_look_like(tmp_path):
    numbers = "expected_life: 1e-3\nguarantee: 1.0e3\ntrue_ratio: inf\nunits: 010"
    (tmp_path / "a.yml").write_text(
        f"notebook: sobel\n{numbers}\ntitle: no\nnames: [01, on]\nprocedure: Replacement"
    )
    p = ParameterFile.read(tmp_path / "a.yml").study()
    assert (p.expected_life, p.guarantee, p.true_ratio, p.units) == (0.001, 1000, math.inf, 10)
    assert (p.title, p.names, p.procedure) == ("no", ["01", "on"], "replacement")


def test_set_overrides_the_file_and_its_sweep(tmp_path):
    (tmp_path / "a.yml").write_text("notebook: sobel\ndata: x.csv\nsweep: {units: [1, 2], ratio: [2, 3]}")
    request = plan(tmp_path / "a.yml", dict(map(parse_setting, ["units=7", "title=Rig #2: a=b", "data="])))
    found = [(job.name, job.parameters["units"], job.parameters["title"]) for job in request.jobs]
    assert found == [("a/ratio-2", 7, "Rig #2: a=b"), ("a/ratio-3", 7, "Rig #2: a=b")]


@pytest.mark.parametrize("name", notebooks())
def test_new_writes_a_valid_study_and_never_overwrites(tmp_path, name):
    path = tmp_path / "mine.yml"
    assert relcore("new", name, path).exit_code == 0
    assert ParameterFile.read(path).study() == model_of(name).checked({"notebook": name, "reproduce": False})
    path.write_text("my work")
    assert (relcore("new", name, path).exit_code, path.read_text()) == (2, "my work")


@pytest.mark.parametrize("name", notebooks())
def test_new_puts_what_must_be_filled_in_first_and_the_reading_keys_last(name):
    model = model_of(name)
    text = parameter_text(study := model.checked({"notebook": name, "reproduce": False}))
    keys, essential = [*yaml.safe_load(text)], {key for keys in model.essentials.values() for key in keys}
    assert set(keys[1 : 1 + len(essential)]) == essential
    assert tuple(keys[-len(READING) :]) == READING
    for each in study, study.model_copy(update={"confirmed": sorted(essential)}):
        assert ("FILL IN" in parameter_text(each)) == bool(each.borrowed())


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.text(min_size=1).map(lambda text: " ".join(["a", *text.split()])), st.floats(1e-30, 1e30))
def test_any_text_and_number_survive_being_saved(tmp_path_factory, title, life):
    study = model_of("sobel").checked({"notebook": "sobel", "title": title, "expected_life": life})
    path = tmp_path_factory.getbasetemp() / "saved.yml"
    path.write_text(parameter_text(study), encoding="utf-8")
    assert ParameterFile.read(path).study() == study
