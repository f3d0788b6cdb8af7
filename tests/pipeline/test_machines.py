"""Other people's machines: their settings and files, and the errors that Windows is documented to give."""

import json
import os
import subprocess

import pytest
from jupyter_client.manager import start_new_kernel

from relcore.common import progress
from relcore.files import bundle
from relcore.runner import swap, writer
from relcore.runner.sources import Sources
from relcore.views import open_report
from relcore.views.progress import watch

OURS, THEIRS = '# Parameters\nnotebook = "sobel"\nunits = 4', "# Parameters\nmargin = 2\nunits = 7"


def in_use(*_):
    raise PermissionError(
        13, "The process cannot access the file because it is being used by another process"
    )


def test_progress_that_cannot_be_written_does_not_stop_the_cell(tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "listener", None)
    watch(tmp_path)
    progress.listener(0.1, "first")
    monkeypatch.setattr(os, "replace", in_use)
    progress.listener(0.2, "second")
    assert "first" in (tmp_path / bundle.PROGRESS).read_text()


@pytest.mark.parametrize("cells", [[THEIRS, OURS], [OURS, "# Parameters\nunits = 5", THEIRS]])
def test_a_users_cell_is_not_taken_for_papermills(cells):
    namespace = {"In": cells, "notebook": "sobel", "margin": 2, "units": 7}
    assert open_report("sobel", namespace).parameters.units == 7


def test_at_the_keyboard_no_cell_is_papermills(tmp_path):
    manager, client = start_new_kernel(kernel_name="python3", cwd=tmp_path)
    try:
        for cell in OURS, THEIRS, "from relcore.views import open_report; open_report('sobel', globals())":
            reply = client.execute_interactive(cell, allow_stdin=True, timeout=120)["content"]
            assert reply["status"] == "ok", reply
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_report_that_excel_holds_stays_whole_and_a_passing_hold_is_waited_out(project, monkeypatch):
    project.call("run", project.file("a"))
    before, replace, refusals = project.snapshot("a"), os.replace, iter(range(5))

    def held(source, target):
        if source.name == "a" and next(refusals, None) is not None:
            in_use()
        replace(source, target)

    monkeypatch.setattr(writer, "exchange", lambda *_: False)
    monkeypatch.setattr(swap, "PAUSES", (0, 0, 0))
    monkeypatch.setattr(os, "replace", held)
    assert "reports/a is in use, as by Excel" in project.call("run", project.file("a", x=2), code=1)
    assert project.snapshot("a") == before
    project.call("run", "a.yml")
    assert project.twice("a") == 4


def test_a_reports_source_is_known_in_any_case_of_its_name(tmp_path):
    (tmp_path / "RIG").mkdir()  # Where case is ignored, the folder rig answers to this name too.
    for name in "rig.yml", "other.yml":
        (tmp_path / name).touch()
    (tmp_path / "sources.json").write_text(json.dumps({"rig": "rig.yml"}))
    with pytest.raises(ValueError, match="is the report of"):
        Sources(tmp_path, tmp_path / "sources.json").refuse_other("RIG", tmp_path / "other.yml")


@pytest.mark.skipif(not (bundle.ROOT / ".git").exists(), reason="not a git checkout")
def test_a_checkout_as_on_windows_changes_no_byte():
    name = "params/examples/pump.csv"
    command = ["git", "-c", "core.autocrlf=true", "cat-file", "--filters", f"HEAD:{name}"]
    assert subprocess.check_output(command, cwd=bundle.ROOT) == (bundle.ROOT / name).read_bytes()


def test_a_sweep_runs_among_a_users_odd_files_in_a_locale_of_plain_ascii(project):
    latin = "# Größe\nfont.size: 9\n".encode("latin-1")
    (project.folder / "matplotlibrc").write_bytes(latin)
    (project.folder / "settings/stylelib").mkdir(parents=True)
    (project.folder / "settings/stylelib/mine.mplstyle").write_bytes(latin)
    (project.folder / "random.py").write_text("raise SystemExit('my own random.py')")
    (project.folder / "Prüfung.csv").write_text("1")
    project.env |= {"LC_ALL": "C", "PYTHONUTF8": "0", "MPLBACKEND": "none such"}
    project.env["MPLCONFIGDIR"] = str(project.folder / "settings")
    project.run("run", project.file("Gerät", data="Prüfung.csv", sweep={"x": [1]}))
    assert (project.out / "Gerät/x-1/inputs/data/Prüfung.csv").exists()
    assert (project.out / "Gerät/figures/summary.svg").exists()
