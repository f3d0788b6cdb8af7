"""``relcore check``, on a report that the first release stored and on reports of today's."""

import json
import shutil
import tarfile
from pathlib import Path

import pytest

from relcore.runner.job import digest
from relcore.runner.pools import Pool

BUILT = {}


@pytest.fixture(autouse=True)
def _build_each_study_once(monkeypatch):
    """These tests change what is stored, and not what it is compared with."""
    build = Pool.build

    def remembered(pool, jobs, console):
        new = [job for job in jobs if job.fingerprint not in BUILT]
        BUILT.update({job.fingerprint: built for job, built in build(pool, new, console)})
        yield from ((job, BUILT[job.fingerprint]) for job in jobs)

    monkeypatch.setattr(Pool, "build", remembered)


@pytest.fixture
def released(project):
    """bf247f5's report, with its index, on a log in which "Rev 1.1" beats "Rev 1.2"."""
    with tarfile.open(Path(__file__).with_name("stored-by-bf247f5.tar.xz")) as archive:
        archive.extractall(project.out, filter="data")
    return project.out / "revisions"


@pytest.fixture
def today(project):
    project.call("run", project.file("a", then="finish", x=1.25, gate=""))
    (project.folder / "a.yml").unlink()
    return project.out / "a"


def edit(report, name, old, new, *, forge=True):
    """With `forge`, the manifest is made to match."""
    content = (report / name).read_bytes()
    assert old.encode() in content
    (report / name).write_bytes(content := content.replace(old.encode(), new.encode()))
    if forge:
        manifest = json.loads((report / "manifest.json").read_text())
        manifest["files"][name] = digest(content)
        (report / "manifest.json").write_text(json.dumps(manifest))


def test_the_releases_report_agrees_and_what_is_new_is_listed(project, released):
    before = project.snapshot()
    output = project.call("check")
    assert "another version made" in output
    assert "check shape: is new" in output
    assert project.snapshot() == before
    project.call("run", project.file("neighbour"))
    assert "Rev 1.1" in (project.out / "index.html").read_text()


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (
            "results.json",
            '"selected": "Rev 1.1"',
            '"selected": "Rev 1.2"',
            "selected: was Rev 1.2, is now Rev 1.1",
        ),
        ("results.json", '"decision": "select"', '"decision": "continue"', "decision: was continue"),
        ("results.json", '"decided_at": 340.0', '"decided_at": 340.01', "decided_at: was 340.01"),
        ("results.json", '"sequential_lead"', '"lost"', "lost: was 2, is now nothing"),
        ("tables/procedures.csv", "0.8020202", "0.8020302", "was 0.8020302"),
        ("index.html", "Rev 1.1", "Rev 1.2", "does not give the answer"),
    ],
)
def test_a_change_to_the_releases_report_fails_though_its_manifest_matches(
    project, released, name, old, new, words
):
    edit(released, name, old, new)
    assert words in project.call("check", code=1)


def test_a_rewritten_index_fails(project, released):
    edit(project.out, "index.html", "Rev 1.1", "Rev 1.2", forge=False)
    assert "does not give the answer of revisions" in project.call("check", code=1)


def test_check_needs_only_the_stored_report_and_names_what_moved(project, today):
    edit(today, "tables/table-1.csv", ",2.5", ",2.50000001")
    edit(today, "results.json", " 2.5\n", " 2.49999999\n")
    project.call("check")
    edit(today, "tables/table-1.csv", "2.50000001", "2.51")
    edit(today, "results.json", "2.49999999", "2.52")
    output = project.call("check", "reports", code=1)
    assert "tables/table-1.csv, line 2 (x), column twice: was 2.51, is now 2.5" in output
    assert "results.twice: was 2.52, is now 2.5" in output
    edit(today, "results.json", '"format": 1', '"format": 99')
    assert "format 99" in project.call("check", code=2)
    assert "holds no report" in project.call("check", "nowhere", code=2)


@pytest.mark.parametrize("name", ["index.html", "results.json"])
@pytest.mark.parametrize("forge", [False, True])
def test_a_rewritten_headline_fails(project, today, name, forge):
    edit(today, name, "2.5 exactly", "2.5 or so", forge=forge)
    assert (f"{name}: was changed after" in project.call("check", code=1)) != forge


def test_wording_may_differ_only_if_another_version_made_the_report(project, today):
    for name in "index.html", "results.json":
        edit(today, name, "2.5 exactly", "2.5 or so")
    assert "was It is 2.5 or so." in project.call("check", today, code=1)
    edit(today, "results.json", '"library": "', '"library": "0')
    assert "was It is 2.5 or so." in project.call("check", today)


@pytest.mark.parametrize(
    "lost", [["manifest.json"], ["tables/table-1.csv"], ["manifest.json", "results.json"]]
)
def test_a_report_that_has_lost_a_file_fails_beside_a_whole_one(project, today, lost):
    shutil.copytree(today, project.out / "b")
    for name in lost:
        (today / name).unlink()
    output = project.call("check", code=len(lost))
    assert "agrees     reports/b" in output
    assert "FAILED     reports/a" in output
    assert lost[-1] in output


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("tables/table-1.csv", "2.5", "9" * 200_000),
        ("tables/table-1.csv", "2.5", "2,5"),
        ("results.json", '"format": 1', '"format": 1, "sweep": {}'),
        ("results.json", '"format": 1', '"format": 1, "sweep": {"a": 1}'),
        ("results.json", '"checks": [', '"checks": [1'),
        ("results.json", '"notebook": "toy"', '"notebook": ["toy"]'),
        ("results.json", '"format": 1', '"format": ' + "[" * 100_000),
    ],
    ids=range(7),
)
def test_a_damaged_report_gets_one_line_and_leaves_the_others_alone(project, today, name, old, new):
    shutil.copytree(today, project.out / "b")
    edit(today, name, old, new)
    lines = [line for line in project.call("check", code=2).splitlines() if not line.startswith("running")]
    assert sorted(line[:20] for line in lines[:-1]) == ["FAILED     reports/a", "agrees     reports/b"]


def test_a_sweeps_summary_is_checked_too(project):
    project.call("run", project.file("grid", sweep={"x": [2.5, 4]}, gate=""))
    project.call("check")
    edit(project.out / "grid", "tables/summary.csv", "8.0", "8.1")
    assert "column twice: was 8.1, is now 8.0" in project.call("check", code=1)
    shutil.rmtree(project.out / "grid/x-4")
    assert "x-4: has no report" in project.call("check", code=1)


def test_facts_are_compared_as_results_are_and_an_older_report_may_lack_them(project):
    project.call("run", project.file("a", x=2.5, gate=""))
    edit(report := project.out / "a", "results.json", "1.25", "1.2500001")
    project.call("check")
    edit(report, "results.json", "1.2500001", "1.26")
    assert "facts.halves.0.value: was 1.26, is now 1.25" in project.call("check", code=1)
    edit(report, "results.json", '"facts"', '"unknown"')
    edit(report, "results.json", '"library": "', '"library": "0')
    assert "facts: are new" in project.call("check")


def test_an_edited_index_or_executed_notebook_fails(project, today):
    edit(project.out, "index.html", "</body>", "Rejected by QA</body>", forge=False)
    edit(today, "report.ipynb", "A toy", "Reviewed", forge=False)
    output = project.call("check", code=1)
    assert "was changed after it was made" in output
    assert "report.ipynb: its cells were changed" in output


def test_a_report_that_is_gone_fails_the_index_and_a_nested_folder_is_named(project, today):
    project.call("run", project.file("b"))
    (project.out / "2025").mkdir()
    shutil.move(project.out / "b", project.out / "2025")
    output = project.call("check", code=1)
    assert "lists b, which is gone" in output
    assert "skipped    reports/2025" in output
