"""The live explorers, without a browser."""

import pytest

from relcore.parameters.sobel import Parameters
from relcore.runner.lab import notebook_folder
from relcore.studies.case import Case
from relcore.views.live import LiveExplorer


@pytest.fixture
def live(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start = Parameters.checked({"notebook": "sobel", "expected_life": 1.234567e-7, "ratio": 9})
    live = LiveExplorer(Case(start).explorer(), start)
    live.by_key = dict(zip((control.key for control in live.explorer.controls), live.inputs, strict=True))
    return live


def test_a_slider_that_snaps_to_its_steps_leaves_the_value_exact(live):
    row = live.box.children[[*live.by_key].index("expected_life")]
    row.children[0].value = 1.259e-7
    assert live.by_key["expected_life"].value == 1.234567e-7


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
