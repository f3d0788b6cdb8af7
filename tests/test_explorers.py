"""The live explorers, without a browser."""

from pathlib import Path

import pytest

from relcore.parameters.sobel import Parameters
from relcore.runner.lab import notebook_folder
from relcore.runner.paramfile import ParameterFile
from relcore.studies.case import Case
from relcore.views.live.explorer import LiveExplorer


@pytest.fixture
def live(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start = Parameters.checked({"notebook": "sobel", "expected_life": 1.234567e-7, "ratio": 9})
    live = LiveExplorer(Case(start).explorer(), start)
    live.by_key = dict(zip((control.key for control in live.explorer.controls), live.inputs, strict=True))
    return live


def test_saving_keeps_unmoved_values_exact_and_never_overwrites(live):
    Path("sobel-study-1.yml").write_text("mine")
    sliders = {
        key: row.children[0]
        for key, row in zip(live.by_key, live.box.children, strict=False)
        if hasattr(row, "children")
    }
    sliders["confidence"].value = 0.9000000000000001
    sliders["expected_life"].value = 1.259e-7  # as the browser snaps it
    live.button.click()
    assert Path("sobel-study-1.yml").read_text() == "mine"
    saved = ParameterFile.read(Path("sobel-study-2.yml")).study()
    assert saved == live.start.changed(confidence=0.9, reproduce=False)


def test_an_impossible_setting_is_a_sentence(live):
    live.by_key["procedure"].value = "no replacement"
    live.by_key["ratio"].value = 1.2
    assert "test more units" in live.frame.value
    assert "<img" not in live.frame.value


def test_a_slow_explorer_waits_for_release_and_shows_that_it_is_busy():
    start = Parameters.checked({"notebook": "sobel", "guarantee": 10})
    live, signs = LiveExplorer(Case(start).explorer(), start), []
    live.status.observe(lambda change: signs.append(change["new"]), "value")
    live.inputs[0].value = 3
    assert not live.box.children[0].children[0].continuous_update
    assert signs == ["⏳ Working…", ""]


def test_lab_keeps_a_users_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (notebook_folder() / "sobel.ipynb").write_text("mine")
    assert (notebook_folder() / "sobel.ipynb").read_text() == "mine"
