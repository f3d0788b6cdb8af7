import csv
import json
import os
import pty
import shutil

import nbformat

from relcore import _bundle as bundle


def test_two_runs_give_identical_bytes_whatever_the_users_set_up(project):
    shutil.copy(bundle.PARAMS / "sobel.yml", project.folder)
    settings = "--set", "reproduce=false", "--set", "true_ratio=inf"
    project.run("run", "sobel.yml", *settings)
    spec = project.folder / "jupyter/kernels/python3/kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["false"], "display_name": "Another Python", "language": "python"}))
    (project.folder / "matplotlibrc").write_text("lines.linewidth: 9\nfont.family: serif\ntext.usetex: True")
    project.env |= {
        "MPLBACKEND": "Agg",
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
    assert "0.0006 hours on average" in (project.folder / "out.ipynb").read_text()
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
    project.run("run", "a#b.yml")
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
    project.run("check")


def test_a_bad_log_exits_2_with_its_row(project):
    (project.folder / "bench.csv").write_text("process,time\nA,1\nB,soon\n")
    (project.folder / "a.yml").write_text("notebook: sobel\nreproduce: false\ndata: bench.csv")
    output = project.run("run", "a.yml", code=2)
    assert all(words in output for words in ("bench.csv", "row 3", "soon"))
    assert str(project.scratch) not in output


def test_only_what_changed_runs_again(project):
    (project.folder / "log.csv").write_text("1")
    files = [
        project.file(name, data="log.csv" if name == "data" else None)
        for name in ("same", "value", "data", "cut")
    ]
    files.append(project.file("printed/a"))
    assert "5 done" in project.run("run", *files)
    assert "0 done, 5 unchanged" in project.run("run", *files)
    project.file("value", x=2)
    (project.folder / "log.csv").write_text("2")
    (project.out / "cut/index.html").write_text("half a pa")
    (project.folder / "printed/printed").mkdir()
    (project.folder / "printed/printed/toy.csv").write_text("table,row,column,printed\n")
    assert "4 done, 1 unchanged" in project.run("run", *files)
    assert "1 done" in project.run("run", "same.yml", "--force")
    edited = shutil.copytree(project.copy, project.folder / "edited")
    project.env["PYTHONPATH"] = str(edited)
    assert "1 unchanged" in project.run("run", "same.yml")
    for changed in "relcore/selection/_race.py", "notebooks/toy.ipynb":
        with (edited / changed).open("a") as file:
            file.write("\n")
        assert "1 done" in project.run("run", "same.yml")
    (edited / "scipy-99.dist-info").mkdir()
    (edited / "scipy-99.dist-info/METADATA").write_text("Name: scipy\nVersion: 99\n")
    assert "1 done" in project.run("run", "same.yml")


def test_a_papers_own_file_must_explain_each_difference(project):
    edited = shutil.copytree(project.copy, project.folder / "edited")
    project.env["PYTHONPATH"] = str(edited)
    (edited / "params/toy.yml").write_text("notebook: toy")
    printed = edited / "params/printed/toy.csv"
    printed.write_text("table,row,column,printed,note\nTable 1,x,twice,2.50,\nTable 2,y,z,1,\n")
    output = project.run("run", edited / "params/toy.yml", code=1)
    assert "Table 1 / x / twice differs (printed 2.50, computed 2.0) and has no note" in output
    assert "Table 2 / y / z is printed but was not compared" in output
    printed.write_text("table,row,column,printed,note\nTable 1,x,twice,2.50,Made up.\n")
    project.run("run", edited / "params/toy.yml")
    assert "Table 1,x,twice,2.50,2.0,differs,Made up." in (project.out / "toy/comparison.csv").read_text()


def test_a_sweep_has_a_report_for_each_combination_and_a_summary(project):
    project.run("run", project.file("grid", sweep={"x": [1, 2.5], "seed": [1, 2]}))
    with (project.out / "grid/tables/summary.csv").open() as file:
        rows = [(row["report"], row["twice"]) for row in csv.DictReader(file)]
    assert rows == [
        ("x-1_seed-1", "2.0"),
        ("x-1_seed-2", "2.0"),
        ("x-2.5_seed-1", "5.0"),
        ("x-2.5_seed-2", "5.0"),
    ]
    assert "twice" in (project.out / "grid/figures/summary.svg").read_text()
    (project.out / "grid/x-1_seed-1/notes.txt").write_text("mine")
    assert "1 done, 1 unchanged" in project.run(
        "run", project.file("grid", sweep={"x": [2.5, 4], "seed": [1]})
    )
    left = {path.name: len(list(path.iterdir())) for path in project.out.glob("grid/x-*")}
    assert left == {"x-1_seed-1": 1, "x-2.5_seed-1": 4, "x-4_seed-1": 4}
    project.run("check")
    summary = project.out / "grid/tables/summary.csv"
    summary.write_text(summary.read_text().replace("8.0", "8.1"))
    assert "column twice: was 8.1, is now 8.0" in project.run("check", code=1)


def test_check_needs_only_the_stored_report_and_names_what_moved(project):
    project.run("run", project.file("a", then="finish", x=1.25))
    (project.folder / "a.yml").unlink()
    for name, value in ("tables/table-1.csv", "2.50000001"), ("results.json", "2.49999999"):
        (project.out / "a" / name).write_text(
            (project.out / "a" / name)
            .read_text()
            .replace(" 2.5\n", f" {value}\n")
            .replace(",2.5", f",{value}")
        )
    project.run("check")
    for name in "tables/table-1.csv", "results.json":
        path = project.out / "a" / name
        path.write_text(path.read_text().replace("2.50000001", "2.51").replace("2.49999999", "2.52"))
    before = project.snapshot()
    output = project.run("check", "reports", code=1)
    assert "tables/table-1.csv, line 2 (x), column twice: was 2.51, is now 2.5" in output
    assert "results.twice: was 2.52, is now 2.5" in output
    assert project.snapshot() == before
    path.write_text(path.read_text().replace('"format": 1', '"format": 99'))
    assert "format 99" in project.run("check", code=2)
    assert "holds no report" in project.run("check", "nowhere", code=2)


def test_a_terminal_gets_bars_and_a_log_plain_lines(project):
    assert "\x1b" not in project.run("run", project.file("a"))
    reader, writer = pty.openpty()
    project.env["TERM"] = "xterm"
    process = project.start("run", project.file("b"), stdout=writer)
    shown = b""
    while b"1 done" not in shown:
        shown += os.read(reader, 4096)
    project.finish(process)
    os.close(reader)
    os.close(writer)
    assert b"All reports" in shown


def test_a_doubt_is_in_the_terminal_and_in_a_sweep_and_fails_a_strict_run(project):
    files = project.file("a", x=13), project.file("grid", sweep={"x": [1, 13]})
    for arguments, code, line in ([], 0, "done       reports/a/"), (["--strict"], 1, "unchanged  a"):
        lines = project.run("run", *files, *arguments, code=code).splitlines()
        at = next(i for i, text in enumerate(lines) if text.startswith(line))
        assert lines[at].endswith("with doubts: prior")
        assert lines[at + 1 : at + 4] == [
            "  It is 26.",
            "  Doubt (prior): <13> is a number.",
            "  Advice: Try another x.",
        ]
        assert "(2 with doubts)" in lines[-1]
    project.run("run", "grid.yml", "--strict", code=1)
    assert json.loads((project.out / "grid/results.json").read_text())["checks"] == [
        {"name": "prior", "status": "doubt", "text": "In 1 of 2 runs. x-13: <13> is a number."}
    ]
    assert "x-13,13.0,26.0,prior,<13> is a number." in (project.out / "grid/tables/summary.csv").read_text()
    assert "&lt;13&gt; is a number." in (project.out / "grid/index.html").read_text()
    project.run("run", "a.yml", "--set", "x=1", "--strict")
