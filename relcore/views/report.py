"""The report shows each piece that a notebook gives it, and keeps it for a batch run to publish."""

import os
from collections.abc import Callable, Mapping
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from relcore.common.arguments import choice
from relcore.common.errors import InputError
from relcore.common.words import Summary, listed
from relcore.compat._report import ReleasedMethods
from relcore.evidence.checks import Check, doubts, gathered
from relcore.files import bundle
from relcore.files.text import find_file
from relcore.pages.charts import Chart
from relcore.pages.comparison import DIFFERS, Comparison, tally
from relcore.pages.ledger import Ledger, Notes
from relcore.pages.tables import Compared, Table
from relcore.parameters import Study
from relcore.parameters._values import plain
from relcore.studies.brief import Brief, checks_html
from relcore.studies.case import Case, Method, Piece, stored, subject_of
from relcore.studies.explorer import Explorer
from relcore.studies.failures import failure_list
from relcore.studies.inputs import example_check, is_papers_own, read_log
from relcore.views.outputs import Outputs, is_at_keyboard
from relcore.views.progress import watch


class Quiet(list[Comparison]):
    """A cell can end with this list, and show nothing more."""

    def _ipython_display_(self) -> None:
        pass


class Report(ReleasedMethods):
    """All text given to these methods is plain text, never markup."""

    def __init__(self, parameters: Study, namespace: Mapping[str, Any] | None = None) -> None:
        self.parameters, self._namespace, self._outputs = parameters, namespace or {}, Outputs()
        job = self._outputs.job
        watch(job)
        printed = bundle.printed_file(parameters.notebook, job / "inputs" if job else bundle.PARAMS)
        self._ledger = Ledger(printed, parameters.reproduce)
        self.results: dict[str, Any] = {}
        self.checks: tuple[Check, ...] = gathered([example_check(parameters)])
        self._case: Case[Any, Any] | None = None
        self._shown: set[str] = set()
        self._answer = ""
        self._findings: list[str] = []
        self._advice: list[str] = []

    @property
    def has_printed(self) -> bool:
        """Tell whether there is any printed value to compare with."""
        return any(row for _, row, _ in self._ledger.printed)

    @property
    def data_file(self) -> Path:
        """Find the file that ``data:`` names."""
        if self._outputs.job:
            return next((self._outputs.job / "inputs" / "data").iterdir())
        if not os.path.isfile(path := find_file(str(self.parameters.data))):
            raise InputError(
                f"data: there is no file {str(path)!r} in {Path.cwd()}. A notebook does not know where its "
                "parameter file is: give the full path, or pass that file's folder to papermill as --cwd"
            )
        return path

    @property
    def case(self) -> Case[Any, Any]:
        if self._case is None:
            raise RuntimeError("call report.study(make_plan, decide) first")
        return self._case

    def study(self, make_plan: Callable[..., Any], decide: Callable[..., Any]) -> Case[Any, Any]:
        """Read the log, make the plan, decide, and show the answer. A user's study gets the whole report to sign.

        The result has the ``plan``, the ``log``, the ``decision`` and the ``facts``.
        """
        p, log = self.parameters, None
        self._show_form(Method(make_plan, decide))
        if p.data:
            log = read_log(subject_of(p.notebook).reader(p), self.data_file, p)
        case = self._case = Case(p, log, Method(make_plan, decide))
        self._shown.clear()
        self.results.update(plain(dict(case.results)))
        self._open(case.brief, self._evidence_and_method)
        self.advise(*case.facts.advice)
        return case

    def _show_form(self, method: Method | None) -> None:
        """Under a live kernel, show the app for this notebook."""
        if self._outputs.job is None and is_at_keyboard():
            from relcore.app.notebook import form_for

            data = self.data_file if self.parameters.data else None
            display(form_for(self.parameters, data, method, self._namespace))

    def _open(self, brief: Brief, rest: Callable[[], None] | None) -> None:
        """Show the answer with its doubts. A user's study that has a `rest` gets the whole summary, and then that."""
        p, live = self.parameters, self._outputs.job is None
        sheet = rest is not None and not is_papers_own(p)
        self.checks = gathered([*self.checks, *brief.checks])
        self._answer = brief.opening(self.checks)
        if sheet:
            # A released notebook has no case. It shows its failures and charts itself, so all of it is printed.
            marks = {"part": "study", "title": brief.title(p), "prints_working": self._case is None}
            self._outputs.marks = marks
        elif doubts(self.checks) or brief.decided:
            self._outputs.marks = {"part": "answer"}
        self._outputs.show(brief.html(p, self.checks, sheet=sheet, live=live), brief.text(self.checks))
        if sheet and rest:
            rest()
        self._outputs.marks = {}

    def _show_checks(self) -> None:
        self._outputs.show(checks_html(self.checks, live=self._outputs.job is None), "")

    def _evidence_and_method(self) -> None:
        case = self.case
        name = "failures by the clock" if hasattr(case.log, "station") else "failures"
        self.table(name, failure_list(case.p, case.log))
        self.show(*case.subject.printed(case))
        self._show_checks()
        method = case.brief.method
        self._outputs.show(f'<p class="method"><b>Method.</b> {escape(method)}</p>', method)

    def show(self, *pieces: str | Summary) -> None:
        """Show the study's exhibits of those names, each if it applies and is not yet on the page.

        A plan, a decision or a log shows as its small table.
        """
        for piece in pieces:
            if isinstance(piece, Summary):
                self._piece("", piece)
            elif piece not in self._shown:
                choice("an exhibit's name", piece, self.case.subject.exhibits)
                self._piece(piece, self.case.exhibit(piece))
                # By hand, a cell may be run again, and must then show the same.
                if self._outputs.job or self._outputs.marks:
                    self._shown.add(piece)

    def _piece(self, name: str, piece: Piece) -> None:
        if isinstance(piece, Table):
            self.table(name.removesuffix(" table"), piece)
        elif isinstance(piece, Chart):
            self.figure(name.removesuffix(" chart"), piece)
        elif isinstance(piece, Summary):
            self._outputs.show(piece._repr_html_(), str(piece))
        elif piece:
            self.say(piece)

    def reproduce(self, *names: str) -> None:
        """Recompute those parts of the paper, and compare them with print."""
        parts = import_module(f"relcore.papers.{self.parameters.notebook}").PARTS
        for name in names:
            choice("a part of the paper", name, parts)
            parts[name](self)

    def advise(self, *texts: str) -> None:
        """Give advice that names keys. It shows in JupyterLab and in the terminal, and is left off the page."""
        self._advice += texts
        if self._outputs.job is None:
            for text in texts:
                self._outputs.show(f'<p class="advice">{escape(text)}</p>', text)

    def say(self, text: str) -> None:
        """Show a paragraph, unless it is empty."""
        if text:
            self._outputs.show(f"<p>{escape(text)}</p>", text)

    def caution(self, text: str) -> None:
        self._outputs.show(f'<p class="caution"><strong>Caution.</strong> {escape(text)}</p>', text)

    def finding(self, text: str | None) -> None:
        """Show something found wrong in the paper, if anything. The index lists it."""
        if text:
            self._findings.append(text)
            self._outputs.show(f'<p class="finding"><strong>Finding.</strong> {escape(text)}</p>', text)

    def record(self, **results: Any) -> None:
        """Keep headline results for results.json. A sweep tabulates and plots the scalar ones."""
        if self._case and (taken := [key for key in results if key in self._case.results]):
            raise InputError(f"report.record: the study's own results have {listed(taken)}; use another name")
        self.results.update(plain(results))

    def figure(self, name: str, chart: Chart | None) -> None:
        """Show a chart, if there is one."""
        if chart:
            self._outputs.figure(name, chart)

    def table(self, name: str, table: Table | None) -> None:
        """Show a table, if there is one."""
        if table:
            self._outputs.table(name, table, table.html(), escape(table.caption))

    def compare(self, name: str, table: Table, notes: Notes | None = None) -> list[Comparison]:
        """Show the paper's table `name` as computed, with the printed value under each cell that has one.

        `notes` adds computed evidence, by row and column, to the notes in the printed file. A function
        is asked only about cells that do not agree.
        """
        found = self._ledger.compare(name, table, notes)
        self._compared(name, table, table.html(found), found)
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
        self._compared(name, table, table.listing(found), found)
        return Quiet(found.values())

    def comparisons(self, *tables: str) -> list[Comparison]:
        """List the comparisons made so far of these tables, for a paper's findings."""
        return [item for item in self._ledger.made.values() if item.table in tables]

    def differing(self, table: str, row: str) -> Comparison | None:
        """Return the comparison of that number or claim, if it differs from print."""
        found = self._ledger.made.get((table, row, "value"))
        return found if found and found.verdict == DIFFERS else None

    def printed(self, table: str, row: str, column: str) -> str | None:
        """Return what the paper printed there, for examining its own plan or claim; never for finding ours."""
        item = self._ledger.printed.get((table, row, column))
        return item.text if item else None

    def _compared(self, name: str, table: Table, html: str, found: Compared) -> None:
        counts = ", ".join(f"{n} {verdict}" for verdict, n in tally(found.values()).items())
        status = f"Against print: {counts}." if found else "Not compared with print."
        caption = f'<b>{escape(name)}.</b> {escape(table.caption)} <span class="status">{status}</span>'
        self._outputs.table(name, table, html, caption)

    def explore(self, explorer: Explorer | None = None) -> None:
        """Show the study's explorer: widgets under a live kernel, or sliders over frames in a batch run."""
        explorer = explorer or self.case.explorer()
        if self._outputs.job:
            from relcore.views.frames import published

            self._outputs.show(published(explorer, self.parameters), "Explorer")
        else:
            from relcore.views.live import LiveExplorer

            if self._case is None:
                self._show_form(None)
            display(LiveExplorer(explorer, self.parameters).box)

    def close(self) -> None:
        """Hand everything shown to the batch run, if there is one."""
        if self._outputs.job is None:
            return
        compared, self._outputs.files["comparison.csv"] = self._ledger.close()
        summary = {
            "results": self.results,
            "facts": plain(stored(self._case.facts)) if self._case else {},
            "answer": self._answer,
            "findings": self._findings,
            "checks": [{"name": x.name, "status": x.status, "text": x.text} for x in self.checks],
            "advice": self._advice,
        }
        self._outputs.hand_over(summary | compared)
