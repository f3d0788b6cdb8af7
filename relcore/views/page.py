"""The report that a notebook writes to: it shows each piece, and keeps it for a batch run to publish."""

import json
import os
import re
from collections.abc import Callable, Mapping
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd
from IPython import get_ipython
from IPython.display import display

from relcore.common.errors import InputError
from relcore.common.words import Summary
from relcore.evidence.checks import Check, gathered
from relcore.evidence.lives import lives_of
from relcore.files import bundle
from relcore.files.text import find_file
from relcore.pages.charts import Chart
from relcore.pages.comparison import DIFFERS, Comparison, tally
from relcore.pages.ledger import Ledger, Notes
from relcore.pages.tables import Compared, Table
from relcore.parameters import Study, model_of
from relcore.parameters._values import plain
from relcore.views.brief import Brief
from relcore.views.evidence import Assumed, failure_table, fit_table, probability_chart
from relcore.views.explorer import Explorer
from relcore.views.inputs import example_check, is_papers_own, read_log
from relcore.views.progress import watch


def _injected_keys(namespace: Mapping[str, Any]) -> list[str]:
    """The keys in the cell that papermill put after the parameters cell. It only warns of one that is misspelt."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel and kernel.get_parent().get("content", {}).get("allow_stdin"):
        return []  # Somebody is at the keyboard, so every cell is theirs.
    pairs = pairwise(namespace.get("In", []))
    cell = next((after for before, after in pairs if re.search(r"(?m)^notebook *=", before)), "")
    return re.findall(r"(?m)^(\w+) = ", cell) if cell.startswith("# Parameters\n") else []


def open_report(notebook: str, namespace: Mapping[str, Any]) -> "Report":
    """Validate the parameters in a notebook's ``globals()`` and start its report."""
    if job := os.environ.get(bundle.JOB_VARIABLE):
        # An error crosses to the runner as a name and a text, which do not tell bad input from a fault.
        def flag(result: Any) -> None:
            if isinstance(result.error_in_exec, InputError):
                Path(job, bundle.BAD_INPUT).touch()

        namespace["get_ipython"]().events.register("post_run_cell", flag)
    model = model_of(notebook)
    given = _injected_keys(namespace)
    if "sweep" in given:
        raise InputError("a parameter file with sweep: asks for several runs; use relcore run")
    values = {key: namespace[key] for key in [*model.model_fields, *given] if key in namespace}
    if str(values.get("notebook")).lower().endswith(".ipynb"):  # The parameter file names this very copy.
        values["notebook"] = notebook
    if given:
        # As under relcore run, a key that the file leaves out counts as unset, and not as given.
        unset = {key: plain(field.default) for key, field in model.model_fields.items() if key not in given}
        values = {key: x for key, x in values.items() if key not in unset or plain(x) != unset[key]}
    return Report(model.checked(values), namespace)


def _html(content: str, text: str) -> None:
    # MathJax, in JupyterLab, skips this class, so a $ in a user's text stays a dollar.
    display({"text/html": f'<div class="mathjax_ignore">{content}</div>', "text/plain": text}, raw=True)


class Quiet(list[Comparison]):
    """A list that a cell can end with, and show nothing more."""

    def _ipython_display_(self) -> None:
        pass


class Report:
    """All text given to these methods is plain text, never markup."""

    def __init__(self, parameters: Study, namespace: Mapping[str, Any] | None = None) -> None:
        self.parameters, self._namespace = parameters, namespace or {}
        job = os.environ.get(bundle.JOB_VARIABLE)
        self._job = Path(job) if job else None
        watch(self._job)
        printed = bundle.printed_file(
            parameters.notebook, self._job / "inputs" if self._job else bundle.PARAMS
        )
        self._ledger = Ledger(printed, parameters.reproduce)
        self._files: dict[str, bytes] = {}
        self.results: dict[str, Any] = {}
        self._answer = ""
        self._findings: list[str] = []
        self._advice: list[str] = []
        self.checks: tuple[Check, ...] = gathered([example_check(parameters)])

    @property
    def has_printed(self) -> bool:
        """Whether there is any printed value to compare with."""
        return any(row for _, row, _ in self._ledger.printed)

    @property
    def data_file(self) -> Path:
        """The file that ``data:`` names."""
        if self._job:
            return next((self._job / "inputs" / "data").iterdir())
        if not os.path.isfile(path := find_file(str(self.parameters.data))):
            raise InputError(
                f"data: there is no file {str(path)!r} in {Path.cwd()}. A notebook does not know where its "
                "parameter file is: give the full path, or pass that file's folder to papermill as --cwd"
            )
        return path

    def read_log(self, reader: Callable[..., Any]) -> Any:
        """The study's log, by this reader from ``relcore.logs``; None if it has none."""
        return read_log(reader, self.data_file, self.parameters) if self.parameters.data else None

    def open(self, brief: Brief) -> None:
        """Open the report with its answer and any doubts. A user's study gets the summary to sign."""
        self._open(brief, sheet=not is_papers_own(self.parameters))

    def _open(self, brief: Brief, *, sheet: bool) -> None:
        self.checks = gathered([*self.checks, *brief.checks])
        self._answer = brief.headline
        html = brief.html(self.parameters, self.checks, sheet=sheet, live=self._job is None)
        _html(html, brief.text(self.checks))

    def evidence(self, log: Any, assumed: Assumed = 1.0) -> None:
        """Show what a timed log says by itself: its failures, the observed life, the fit and a probability plot."""
        lives, unit = lives_of(log), self.parameters.time_unit
        if lives.failed.any():
            self.table("failures", failure_table(lives, unit))
        self.table("observed life", fit_table(lives, unit, assumed))
        if chart := probability_chart(lives, unit, assumed):
            self.figure("probability plot", chart)

    def advise(self, *texts: str) -> None:
        """Advice that names keys. It shows in JupyterLab and in the terminal, and is left off the page."""
        self._advice += texts
        if self._job is None:
            for text in texts:
                _html(f'<p class="advice">{escape(text)}</p>', text)

    def show(self, summary: Summary) -> None:
        """Show a plan, a decision or a log as its small table."""
        _html(summary._repr_html_(), str(summary))

    def say(self, text: str) -> None:
        """Show a paragraph, unless it is empty."""
        if text:
            _html(f"<p>{escape(text)}</p>", text)

    def answer(self, text: str) -> None:
        """Show a conclusion. If the report is not open yet, this opens it, with no summary.

        The notebooks of the first release open so. Their copies still get the checks of their ``decision``.
        """
        if self._answer:
            _html(f'<p class="answer">{escape(text)}</p>', text)
        else:
            checks = getattr(self._namespace.get("decision"), "checks", ())
            self._open(
                Brief(answer=text, required="", test="", rule="", duration="", checks=checks), sheet=False
            )

    def caution(self, text: str) -> None:
        _html(f'<p class="caution"><strong>Caution.</strong> {escape(text)}</p>', text)

    def finding(self, text: str | None) -> None:
        """Show something found wrong in the paper, if anything. The index lists it."""
        if not text:
            return
        self._findings.append(text)
        _html(f'<p class="finding"><strong>Finding.</strong> {escape(text)}</p>', text)

    def record(self, **results: Any) -> None:
        """Keep headline results for results.json. A sweep tabulates and plots the scalar ones."""
        self.results.update(plain(results))

    def figure(self, name: str, chart: Chart) -> None:
        link = self._keep("figures", name, "svg", chart.svg.encode())
        _html(
            f"<figure>{chart.image()}<figcaption>{escape(chart.caption)}{link}</figcaption></figure>",
            chart.alt,
        )

    def table(self, name: str, table: Table | None) -> None:
        """Show a table, if there is one."""
        if table:
            self._show_table(name, table, table.html())

    def compare(self, name: str, table: Table, notes: Notes | None = None) -> list[Comparison]:
        """Show the paper's table `name` as computed, with the printed value under each cell that has one.

        `notes` adds computed evidence, by row and column, to the notes in the printed file. A function
        is asked only about cells that do not agree.
        """
        found = self._ledger.compare(name, table, notes)
        self._show_table(name, table, table.html(found), found)
        return Quiet(found.values())

    def compare_values(
        self, name: str, values: Mapping[str, Any], caption: str, notes: Mapping[str, str] | None = None
    ) -> list[Comparison]:
        """Compare numbers and statements from the paper's text, each listed under the column ``value``.

        For a statement, the value is whether it holds.
        """
        column = pd.Series(dict(values), dtype=object).rename_axis("Quantity or claim")
        table = Table(column.to_frame("value"), caption)
        found = self._ledger.compare(
            name, table, {(row, "value"): note for row, note in (notes or {}).items()}
        )
        self._show_table(name, table, table.listing(found), found)
        return Quiet(found.values())

    def differing(self, table: str, row: str) -> Comparison | None:
        """The comparison of that number or claim, if it differs from print."""
        found = self._ledger.made.get((table, row, "value"))
        return found if found and found.verdict == DIFFERS else None

    def printed(self, table: str, row: str, column: str) -> str | None:
        """What the paper printed there, for examining its own plan or claim; never for finding ours."""
        item = self._ledger.printed.get((table, row, column))
        return item.text if item else None

    def explore(self, explorer: Explorer) -> None:
        """Show widgets under a live kernel, and sliders over precomputed frames in a batch run."""
        if self._job:
            from relcore.views.frames import published

            _html(published(explorer, self.parameters), "Explorer")
        else:
            from relcore.views.live.explorer import LiveExplorer

            display(LiveExplorer(explorer, self.parameters).box)

    def close(self) -> None:
        """Hand everything shown to the batch run, if there is one."""
        if self._job is None:
            return
        compared, self._files["comparison.csv"] = self._ledger.close()
        summary = {
            "results": self.results,
            "answer": self._answer,
            "findings": self._findings,
            "checks": [{"name": x.name, "status": x.status, "text": x.text} for x in self.checks],
            "advice": self._advice,
            **compared,
        }
        for name, content in self._files.items():
            path = self._job / "outputs" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        (self._job / "summary.json").write_text(json.dumps(summary))

    def _show_table(self, name: str, table: Table, html: str, found: Compared | None = None) -> None:
        link = self._keep("tables", name, "csv", table.csv())
        caption = escape(table.caption)
        if found is not None:
            counts = ", ".join(f"{n} {verdict}" for verdict, n in tally(found.values()).items())
            status = f"Against print: {counts}." if found else "Not compared with print."
            caption = f'<b>{escape(name)}.</b> {caption} <span class="status">{status}</span>'
        _html(f'<figure class="table"><figcaption>{caption}{link}</figcaption>{html}</figure>', table.caption)

    def _keep(self, folder: str, name: str, suffix: str, content: bytes) -> str:
        """Keep a file for the report, and return a link to it."""
        if self._job is None:
            return ""
        path = f"{folder}/{re.sub('[^a-z0-9]+', '-', name.lower()).strip('-')}.{suffix}"
        if path in self._files:
            raise RuntimeError(f"two pieces of the report are both named {path}")
        self._files[path] = content
        return f' <a class="download" href="{path}" download>{suffix.upper()}</a>'
