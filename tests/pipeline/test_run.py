import csv
import json
import os
import pty
import shutil
import subprocess
import sys

import nbformat

from relcore.files import bundle


def test_two_runs_give_identical_bytes_whatever_the_users_set_up(project):
    shutil.copy(bundle.PARAMS / "sobel.yml", project.folder)
    settings = "--set", "reproduce=false", "--set", "true_ratio=inf"
    project.call("run", "sobel.yml", *settings)
    spec = project.folder / "jupyter/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["false"], "display_name": "Another Python", "language": "python"}))
    (project.folder / "matplotlibrc").write_text(
        "lines.linewidth: 9\nfont.family: serif\ntext.usetex: True\nsvg.hashsalt: mine"
    )
    (project.folder / "startup.py").write_text("import os; os._exit(1)")
    project.env |= {
        "MPLBACKEND": "Agg",
        "PYTHONSTARTUP": str(project.folder / "startup.py"),
        "JUPYTER_PATH": str(spec.parents[2]),
        "MATPLOTLIBRC": str(project.folder),
    }
    project.run("run", "sobel.yml", *settings, "--out", "a {b} ü")
    assert project.snapshot() == project.snapshot(out=project.folder / "a {b} ü")
    assert {"sobel/figures/time.svg", "sobel/tables/procedures.csv", "index.html"} <= set(project.snapshot())
    executed = (project.out / "sobel/report.ipynb").read_text()
    assert "Infinity" not in executed
    nbformat.validate(nbformat.reads(executed, as_version=4))
    assert "Table VII" not in (project.out / "sobel/index.html").read_text()


def test_stock_papermill_runs_a_file_and_refuses_a_misspelt_key(project):
    (project.folder / "good.yml").write_text("notebook: sobel\nreproduce: false\nexpected_life: 1e-3\n")
    (project.folder / "bad.yml").write_text("notebook: sobel\nconfidense: 0.9\n")
    notebook = bundle.NOTEBOOKS / "sobel.ipynb"
    project.run(notebook, "out.ipynb", "-f", "good.yml", module="papermill")
    assert "0.0006 hours" in (project.folder / "out.ipynb").read_text()
    assert "Did you mean 'confidence'" in project.run(
        notebook, "out.ipynb", "-f", "bad.yml", module="papermill", code=1
    )


def test_users_text_stays_text(project):
    title = '<script>alert(1)</script> $x^$ """ \\n {{7*7}} **b**'
    names = ["=1+1 <b>$\\bad$", "_</title>&"]
    with (project.folder / "<i>$a$.csv").open("w", newline="") as file:
        csv.writer(file).writerows(
            [["process", "time"], [names[0], 1], [names[1], 2], [names[1], 3], [names[1], 4]]
        )
    values = {
        "notebook": "sobel",
        "reproduce": False,
        "title": title,
        "data": "<i>$a$.csv",
        "time_unit": "=$<u>",
    }
    (project.folder / "a#b.yml").write_text(json.dumps(values))
    project.call("run", "a#b.yml")
    stored = json.loads((project.out / "a#b/results.json").read_text())
    assert (stored["parameters"]["title"], stored["results"]["selected"]) == (title, names[0])
    for page in "index.html", "a#b/index.html":
        text = (project.out / page).read_text()
        assert "&lt;script&gt;alert(1)&lt;/script&gt; $x^$" in text
        assert not any(markup in text for markup in ("<script>alert", "<b>$", "<i>$", "<u>"))
    assert 'href="a%23b/index.html"' in (project.out / "index.html").read_text()
    figure = (project.out / "a#b/figures/log.svg").read_text()
    assert ">=1+1 &lt;b&gt;$\\bad$<" in figure
    assert ">_&lt;/title&gt;&amp;<" in figure
    project.call("check")


def test_a_bad_log_exits_2_with_its_row(project):
    (project.folder / "bench.csv").write_text("process,time\nA,1\nB,soon\n")
    (project.folder / "a.yml").write_text("notebook: sobel\nreproduce: false\ndata: bench.csv")
    output = project.call("run", "a.yml", code=2)
    assert all(words in output for words in ("bench.csv", "row 3", "soon"))
    assert "relcore-" not in output  # the scratch folder


def test_only_what_changed_runs_again(project):
    (project.folder / "log.csv").write_text("1")
    files = [
        project.file(name, data="log.csv" if name == "data" else None)
        for name in ("same", "value", "data", "cut")
    ]
    files.append(project.file("printed/a"))
    assert "5 done" in project.call("run", *files)
    assert "0 done, 5 unchanged" in project.call("run", *files)
    project.file("value", x=2)
    (project.folder / "log.csv").write_text("2")
    (project.out / "cut/index.html").write_text("half a pa")
    (project.folder / "printed/printed").mkdir()
    (project.folder / "printed/printed/toy.csv").write_text("table,row,column,printed\n")
    assert "4 done, 1 unchanged" in project.call("run", *files)
    assert "1 done" in project.call("run", "same.yml", "--force")


def test_a_change_of_code_notebook_or_package_makes_a_report_stale(project):
    edited = shutil.copytree(project.copy, project.folder / "edited")
    project.file("a")

    def fingerprint():
        code = "from relcore.runner.planning import *; print(plan(Path('a.yml'), {}).jobs[0].fingerprint)"
        return subprocess.check_output([sys.executable, "-c", code], cwd=project.folder, env=project.env)

    seen = {fingerprint()}
    project.env["PYTHONPATH"] = str(edited)
    assert fingerprint() in seen
    (edited / "scipy-99.dist-info").mkdir()
    for changed, text in {
        "scipy-99.dist-info/METADATA": "Name: scipy\nVersion: 99\n",
        "relcore/selection/__init__.py": "\n",
        "notebooks/toy.ipynb": "\n",
    }.items():
        with (edited / changed).open("a") as file:
            file.write(text)
        seen.add(fingerprint())
    assert len(seen) == 4


def test_a_papers_own_file_must_explain_each_difference(project, monkeypatch):
    monkeypatch.setattr(bundle, "PARAMS", params := project.folder / "params")
    (params / "printed").mkdir(parents=True)
    (params / "toy.yml").write_text("notebook: toy")
    printed = params / "printed/toy.csv"
    printed.write_text("table,row,column,printed,note\nTable 1,x,twice,2.50,\nTable 2,y,z,1,\n")
    output = project.call("run", code=1)
    assert "Table 1 / x / twice differs (printed 2.50, computed 2.0) and has no note" in output
    assert "Table 2 / y / z is printed but was not compared" in output
    printed.write_text("table,row,column,printed,note\nTable 1,x,twice,2.50,Made up.\n")
    project.call("run")
    assert "Table 1,x,twice,2.50,2.0,differs,Made up." in (project.out / "toy/comparison.csv").read_text()


def test_a_sweep_has_a_report_for_each_combination_and_a_summary(project):
    project.call("run", project.file("grid", sweep={"x": [1, 2.5], "seed": [1, 2]}))
    with (project.out / "grid/tables/summary.csv").open(encoding="utf-8-sig") as file:
        rows = [(row["report"], row["twice"]) for row in csv.DictReader(file)]
    assert rows == [
        ("x-1_seed-1", "2.0"),
        ("x-1_seed-2", "2.0"),
        ("x-2.5_seed-1", "5.0"),
        ("x-2.5_seed-2", "5.0"),
    ]
    assert "twice" in (project.out / "grid/figures/summary.svg").read_text()
    (project.out / "grid/x-1_seed-1/notes.txt").write_text("mine")
    assert "1 done, 1 unchanged" in project.call(
        "run", project.file("grid", sweep={"x": [2.5, 4], "seed": [1]})
    )
    left = {path.name: len(list(path.iterdir())) for path in project.out.glob("grid/x-*")}
    assert left == {"x-1_seed-1": 1, "x-2.5_seed-1": 5, "x-4_seed-1": 5}


def test_a_terminal_gets_bars_with_a_long_cells_progress(project):
    reader, writer = pty.openpty()
    project.env["TERM"] = "xterm"
    process = project.start("run", project.file("b", then="wait"), "--timeout", 100, stdout=writer)
    os.close(writer)
    shown = b""
    while b"1 done" not in shown:
        shown += os.read(reader, 4096)
        if b"b: waiting at the gate, 25%" in shown:
            project.gate.touch()
    project.finish(process)
    os.close(reader)
    assert b"All reports" in shown


def test_a_run_in_a_sweep_has_the_bytes_of_a_run_alone_in_a_plain_kernel(project, monkeypatch):
    """The toy's result would count any mark that an earlier run had left."""
    project.call("run", project.file("grid", sweep={"x": [1, 2, 3]}), "--jobs", 1)
    monkeypatch.setattr(project.parent, "fork", lambda *_: None)
    project.call("run", project.file("alone", x=3))
    swept = project.snapshot("grid/x-3")
    swept["manifest.json"] = swept["manifest.json"].replace(b'"in_sweep": true', b'"in_sweep": false')
    assert swept == project.snapshot("alone")
    assert [project.twice(f"grid/x-{x}") for x in (1, 2, 3)] == [2, 4, 6]


def test_a_doubt_is_in_the_terminal_and_in_a_sweep_and_fails_a_strict_run(project):
    files = project.file("a", x=13), project.file("grid", sweep={"x": [1, 13]})
    for arguments, code, line in ([], 0, "done       reports/a/"), (["--strict"], 1, "unchanged  a"):
        lines = project.call("run", *files, *arguments, code=code).splitlines()
        at = next(i for i, text in enumerate(lines) if text.startswith(line))
        assert lines[at].endswith("with doubts: prior")
        assert lines[at + 1 : at + 4] == [
            "  It is 26.",
            "  Doubt (prior): <13> is a number.",
            "  Advice: Try another x.",
        ]
        assert "2 reports have doubts" in lines[-1]
    project.call("run", "grid.yml", "--strict", code=1)
    assert json.loads((project.out / "grid/results.json").read_text())["checks"] == [
        {"name": "prior", "status": "doubt", "text": "In 1 of 2 runs. x-13: <13> is a number."}
    ]
    assert "x-13,13.0,26.0,prior,<13> is a number." in (project.out / "grid/tables/summary.csv").read_text()
    assert "&lt;13&gt; is a number." in (project.out / "grid/index.html").read_text()
    project.call("run", "a.yml", "--set", "x=1", "--strict")
