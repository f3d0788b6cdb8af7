"""Nothing is lost: a report that could not be made again is kept, and one that is the same is left alone."""

import json
import os
import shutil
import stat
import tarfile
from pathlib import Path

import pytest

from relcore.runner.job import digest


def rehash(report, *names):
    manifest = json.loads((report / "manifest.json").read_text())
    manifest["files"] |= {name: digest((report / name).read_bytes()) for name in names}
    (report / "manifest.json").write_text(json.dumps(manifest))


def replace(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_an_edited_file_is_kept_and_an_ordinary_rerun_keeps_nothing(project):
    project.call("run", project.file("a"))
    assert "kept" not in project.call("run", project.file("a", x=2))
    for number, name in enumerate(["index.html", "report.ipynb"], 1):
        replace(project.out / "a" / name, "A toy", "Signed by QA")
        before = project.snapshot("a")
        output = project.call("run", project.file("a", x=2 + number))
        assert f"as reports/_kept/a/{number}: {name} had been edited" in output
        assert project.snapshot(f"_kept/a/{number}") == before
        assert "Signed by QA" in (project.out / f"_kept/a/{number}" / name).read_text()
    replace(project.out / "index.html", "</body>", "Signed by QA</body>")
    assert "reports/_kept/index/1" in project.call("run", "a.yml")
    assert "Signed by QA" in (project.out / "_kept/index/1/index.html").read_text()
    assert "kept" not in project.call("run", "a.yml")
    assert "rename the file" in project.call("run", project.file("_kept"), code=2)


def test_notes_in_a_failed_notebook_outlive_the_next_success(project):
    project.call("run", project.file("a", then="fail"), code=1)
    replace(project.out / "a.failed.ipynb", "A toy", "My notes")
    project.call("run", project.file("a"))
    assert "My notes" in (project.out / "a.failed.ipynb").read_text()


def test_the_only_copy_of_a_log_and_another_files_study_are_kept(project):
    (project.folder / "log.csv").write_text("first")
    project.call("run", project.file("rig", data="log.csv"))
    (project.folder / "log.csv").write_text("second")
    assert "no copy of its inputs/data/log.csv" in project.call("run", "rig.yml")
    assert (project.out / "_kept/rig/1/inputs/data/log.csv").read_text() == "first"
    (project.folder / "rig.yml").unlink()
    assert "another parameter file" in project.call("run", project.file("b/rig", x=5, data="../log.csv"))
    assert (project.twice("_kept/rig/2"), project.twice("rig")) == (2, 10)


def test_a_report_of_an_earlier_release_is_kept_whole(project):
    with tarfile.open(Path(__file__).with_name("stored-by-bf247f5.tar.xz")) as archive:
        archive.extractall(project.out, filter="data")
    before = project.snapshot("revisions")
    assert "another version of relcore" in project.call("run", project.file("revisions"))
    assert project.snapshot("_kept/revisions/1") == before


def test_a_sweep_that_set_ends_is_kept_once_and_reruns_from_there(project):
    (project.folder / "log.csv").write_text("1")
    project.call("run", project.file("grid", data="log.csv", sweep={"x": [1, 2]}))
    before = project.snapshot("grid")
    assert project.call("run", "grid.yml", "--set", "x=3").count("kept ") == 1
    assert project.snapshot("_kept/grid/1") == before
    assert [path.name for path in project.out.glob("_kept/grid/*")] == ["1"]
    assert not list(project.out.glob("grid/x-*"))
    (project.folder / "log.csv").unlink()
    project.call("run", "reports/_kept/grid/1/study.yml")
    assert project.snapshot("study") | {"manifest.json": b""} == before | {"manifest.json": b""}
    (project.folder / "log.csv").write_text("1")
    assert "a sweep takes its place" in project.call("run", "grid.yml")


def test_a_stored_study_finds_its_log_and_printed_values(project):
    for name, text in {"logs/log.csv": "1", "printed/toy.csv": "table,row,column,printed\n"}.items():
        (project.folder / name).parent.mkdir()
        (project.folder / name).write_text(text)
    project.call("run", project.file("a", data="logs/log.csv"))
    project.call("run", "reports/a/study.yml")
    copies = project.snapshot("study/inputs")
    assert copies == project.snapshot("a/inputs")
    assert len(copies) == 2


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("inputs/data/log.csv", "first", "other", "log.csv: is not the file that results.json says"),
        ("study.yml", "x: 1.0", "x: 3.0", "study.yml: differs from results.json in x"),
    ],
)
def test_an_input_swapped_with_its_manifest_entry_fails_a_check(project, name, old, new, words):
    (project.folder / "log.csv").write_text("first")
    project.call("run", project.file("a", data="log.csv", title="No\xa0break"))
    replace(project.out / "a" / name, old, new)
    rehash(project.out / "a", name)
    assert words in project.call("check", code=1)


def test_a_fresh_clone_on_another_processor_stays_clean(project):
    files = project.file("a"), project.file("grid", sweep={"x": [1]})
    project.call("run", *files)
    for report in project.out / "a", project.out / "grid/x-1", project.out / "grid":
        replace(report / "results.json", '"twice": 2.0', '"twice": 2.0000000001')
        replace(report / "results.json", '"python": "3', '"python": "33')
        replace(report / "manifest.json", '"fingerprint": "', '"fingerprint": "0')
        rehash(report, "results.json")
        (report / "report.ipynb").unlink(missing_ok=True)
    shutil.rmtree(project.out / ".relcore")
    before = project.snapshot()
    assert "found the same" in project.call("run", *files)
    assert {name: x for name, x in project.snapshot().items() if ".relcore" not in name} == before
    assert (project.out / "a/report.ipynb").exists()
    assert "running" not in project.call("run", *files)
    replace(project.out / "a/results.json", "2.0000000001", "2.1")
    rehash(project.out / "a", "results.json")
    (project.out / "a/report.ipynb").unlink()
    assert "other versions of the packages" in project.call("run", "a.yml")
    assert project.twice("a") == 2


def test_a_replaced_report_keeps_its_permissions(project):
    (project.folder / "log.csv").write_text("1")
    project.call("run", project.file("a", data="log.csv"))
    modes = {"a": 0o2770, "a/inputs": 0o700, "a/inputs/data/log.csv": 0o600, "index.html": 0o640}
    for name, mode in modes.items():
        (project.out / name).chmod(mode)
    if os.geteuid() == 0:
        os.chown(project.out / "a", -1, 1234)
    group = (project.out / "a").stat().st_gid
    (project.folder / "log.csv").write_text("2")
    project.call("run", project.file("a", data="log.csv", x=2))
    modes |= {"_kept/a/1": 0o2770, "_kept/a/1/inputs/data/log.csv": 0o600}
    assert {name: stat.S_IMODE((project.out / name).stat().st_mode) for name in modes} == modes
    assert (project.out / "a").stat().st_gid == group


def test_the_working_folder_is_never_swapped_away(project):
    name, inode = project.folder.name, project.folder.stat().st_ino
    assert "in which you are working" in project.call("run", project.file(name), "--out", "..", code=2)
    assert project.folder.stat().st_ino == inode


def test_a_sweep_over_logs_of_one_name_reruns_them_all(project):
    for name in "AB":
        (project.folder / name).mkdir()
        (project.folder / name / "log.csv").write_text(name)
    project.call("run", project.file("grid", sweep={"data": ["A/log.csv", "B/log.csv"]}))
    project.call("run", "reports/grid/study.yml")
    assert sorted(path.read_text() for path in project.out.glob("study/*/inputs/data/*")) == ["A", "B"]
    project.call("check")


def test_a_sweep_that_took_a_reports_place_is_kept_with_its_own_summary(project):
    project.call("run", project.file("grid"))
    project.call("run", project.file("grid", sweep={"x": [1, 2]}))
    before = project.snapshot("grid")
    assert "_kept/grid/2" in project.call("run", "grid.yml", "--set", "x=3")
    assert project.snapshot("_kept/grid/2") == before
