"""The app's page has the question, the log and the form on one side, and the answer on the other."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from relcore import logs
from relcore.app import log_panel, saving
from relcore.app.answer import AnswerPanel, main_chart
from relcore.app.draft import CONDUCT, Draft, Log
from relcore.app.files import Files
from relcore.app.form import Form, button, caution, html
from relcore.app.work import Worker
from relcore.common.errors import InputError
from relcore.parameters import Study, model_of, notebooks
from relcore.parameters._study import READING, ParameterError
from relcore.studies.case import Case, Method, subject_of

CHOOSE = "Pick your question. With a log, only the questions that it can answer are listed."
FILL_IN = "Type your figures, and the plan appears here. Add a log of the test, and it is judged."
PICK = "This log leaves something open. Pick the reading that is right."
WAITING = "There is no answer until the log is here."


class App:
    """``App()`` asks any question. In a notebook it is given that `notebook`, and answers by its `method`."""

    def __init__(self, notebook: str = "") -> None:
        self.draft, self._fixed = Draft(notebook), notebook or None
        self.method: Method | None = None
        self.own_notebook: Callable[[], bytes | None] = lambda: None
        self.form: Form | None = None
        self._last_key = ""
        self.answer = AnswerPanel(self.report, self.save)
        self.worker = Worker(self.answer.show_progress)
        self.files = Files(lambda: self._set_log(None, "The file is on its way…"), self.take)
        self.log = log_panel.LogPanel(self.pick, lambda: self._set_log(None))
        self.notice = html("relcore-notice")
        self.questions, self._fields, self._reading = widgets.VBox(), widgets.VBox(), widgets.VBox()
        inputs = [self.questions, self.files, self.notice, self.log.box, self._reading, self._fields]
        sides = [widgets.VBox(inputs).add_class("relcore-inputs"), self.answer.box]
        self.box = widgets.Box(sides).add_class("relcore-app")
        self.start(self.draft)

    def _ipython_display_(self) -> None:
        display(self.box)

    def start(self, draft: Draft) -> None:
        """Lay the page out anew, for another question or study."""
        self.worker.stop()
        self.form = Form(draft, self.edit) if draft.notebook else None
        self._fields.children = [self.form.box] if self.form else []
        self._show(draft)

    def _show(self, draft: Draft) -> None:
        self.worker.stop()
        self.draft, self._last_key, self.notice.value = draft, "", ""
        self.answer.show_hint("")
        self.log.show_file(draft)
        if self.form:
            self.form.follow(draft, [])
        self._show_questions([] if draft.log else notebooks())
        self._reading.children = [self.form.reading.box] if self.form and draft.log else []
        self._refresh()

    def ask(self, notebook: str) -> None:
        self.start(replace(self.draft, notebook=notebook))

    def edit(self, key: str, value: Any) -> None:
        self.draft, self._last_key = self.draft.with_values({key: value}), key
        self._refresh()

    def pick(self, settings: Mapping[str, Any]) -> None:
        """Read the log so. How the test was run is no part of a reading, and stays as it was stated."""
        emptied = {key: "" for key in READING if key not in CONDUCT}
        self.draft = self.draft.with_values(emptied | dict(settings))
        self._refresh()

    def take(self, files: Mapping[str, bytes | None]) -> None:
        """Take files from the browser: a log, a saved study, or both."""
        studies = [name for name in files if name.lower().endswith((".yml", ".yaml"))]
        others = [name for name in files if name not in studies]
        try:
            if short := [name for name, content in files.items() if content is None]:
                limit = f"{self.files.limit / 1e6:,.0f} MB"
                raise InputError(
                    f"{short[0]} was not taken: it is over the limit of {limit}, or cannot be opened"
                )
            if len(studies) > 1 or len(others) > 1:
                raise InputError("Add one log at a time, or one study with its log")
            log = Log(others[0], files[others[0]] or b"") if others else None
            if studies:
                copy = Log(studies[0], files[studies[0]] or b"")
                self._open(saving.original(copy), log)
            else:
                self._set_log(log)
        except (InputError, OSError) as error:
            self._set_log(None, str(error))

    def open(self, path: Path) -> None:
        try:
            self._open(path, None)
        except (InputError, OSError) as error:
            self.notice.value = caution(str(error))

    def _open(self, path: Path, log: Log | None) -> None:
        study, own_log = saving.open_study(path, self._fixed)
        self.start(self.draft.with_study(study, log or own_log))

    def _set_log(self, log: Log | None, lacking: str = "") -> None:
        self._show(self.draft.with_log(log, lacking))

    def _show_questions(self, offered: list[str]) -> None:
        if self.draft.notebook:
            heading = html("relcore-heading", f"<h2>{escape(self.draft.model.question)}</h2>")
            change = button("Ask another question", partial(self.ask, ""), "relcore-link")
            self.questions.children = [heading] if self._fixed else [heading, change]
            return
        title = "What do you want to know from this log?" if self.draft.log else "What do you want to know?"
        names = sorted(offered, key=lambda name: (model_of(name).year, name != "requirement"))
        rows = [
            button(model_of(name).question, partial(self.ask, name), "relcore-question") for name in names
        ]
        if saved := saving.saved_studies():
            options = [("", None), *((path.stem, path) for path in saved)]
            rows.append(widgets.Dropdown(options=options, description="Or open a saved study"))
            rows[-1].observe(lambda change: self.open(change["new"]), "value")
        self.questions.children = [html("relcore-heading", f"<h2>{title}</h2>"), *rows]

    def save(self) -> None:
        self._refresh(self._save)

    def report(self) -> None:
        self._refresh(self._report)

    def _refresh(self, then: Callable[[Case[Any, Any], Draft], None] | None = None) -> None:
        """Work the answer out again. A study is saved or reported only `then`, from the very same inputs."""
        self.worker.stop()
        self.answer.show_working()
        self.worker.start(partial(self._work, self.draft, then))

    def _work(self, draft: Draft, then: Callable[[Case[Any, Any], Draft], None] | None) -> None:
        try:
            self._look_at(draft)
            case = self._answer(draft)
        except Exception as error:  # Whatever it is, the old answer must not stand.
            with self.worker.showing():
                self._refuse(error)
            return
        try:
            if case and then:
                then(case, draft)
        except Exception as error:
            with self.worker.showing():
                self.answer.say(caution(f"That could not be done: {error}"))

    def _look_at(self, draft: Draft) -> None:
        """Show the log's first rows; and its readings, or with no question yet the questions that it can answer."""
        if not draft.log:
            return
        reader, options = draft.reading() if draft.notebook else (logs.read_log, {})
        rows = log_panel.first_rows(draft.log, json.dumps(options))
        with self.worker.showing():
            self.log.show_rows(rows)
            if self.form:
                self.form.follow(draft, rows.headers)
        if draft.notebook:
            options = {key: value for key, value in options.items() if key not in CONDUCT}
            offered = log_panel.to_pick_from(draft.log, reader, json.dumps(options))
            with self.worker.showing():
                self.log.show_readings(offered, options)
            return
        names = log_panel.answerable(draft.log)
        with self.worker.showing():
            self._show_questions(names or notebooks())  # The column pickers may yet help.
        if not names:
            logs.read_log(draft.log.path)  # Its refusal says why.

    def _answer(self, draft: Draft) -> Case[Any, Any] | None:
        if (
            draft.lacking
            or not self.form
            or not (draft.log or draft.typed.keys() - Study.model_fields.keys())
        ):
            self._hint(WAITING if draft.lacking else FILL_IN if self.form else CHOOSE)
            for name in [draft.notebook] if draft.notebook else notebooks():
                self.worker.carry_on()
                subject_of(name)  # It loads while the user reads and types.
            return None
        p, log = draft.study(), None
        if draft.log:
            reader, options = draft.reading()
            try:
                log = log_panel.record(draft.log, reader, json.dumps(options))
            except InputError:
                if self.log.is_undecided:
                    self._hint(PICK)
                    return None
                raise
            logs.check_unit(log, p.time_unit)
        case: Case[Any, Any] = Case(p, log, self.method)
        words = case.brief.html(case.p, case.checks, sheet=False, live=False)
        words += self.form.pointers(case.checks)
        with self.worker.showing():
            self.form.show_errors({})
            self.answer.show_verdict(words, case.brief, self.form.offered(case.checks))
        chart = main_chart(case)
        with self.worker.showing():
            self.answer.show_chart(chart)
        return case

    def _hint(self, text: str) -> None:
        with self.worker.showing():
            self.answer.show_hint(text)
            if self.form:
                self.form.show_errors({})

    def _refuse(self, error: Exception) -> None:
        """A problem of several keys together stands beside the one that was changed last."""
        text = str(error) if isinstance(error, ValueError) else f"A fault in the program: {error!r}"
        problems = error.problems if isinstance(error, ParameterError) else []
        self.answer.show_refusal(self.form.worded(text) if self.form else text)
        if self.form:
            self.form.show_errors({key or self._last_key: sentence for key, sentence in problems})

    def _save(self, case: Case[Any, Any], draft: Draft) -> None:
        path = saving.save(case.asked, draft.log, self.own_notebook())
        with self.worker.showing():
            self.answer.say(f"Saved as <code>{escape(str(path))}</code>")

    def _report(self, case: Case[Any, Any], draft: Draft) -> None:
        with self.worker.showing():
            self.answer.show_reporting()
        path = saving.save(case.asked, draft.log, self.own_notebook())
        page = saving.make_report(path, case.brief.opening(case.checks), self.worker.carry_on)
        with self.worker.showing():
            self.files.download(name := f"{path.stem}.html", page)
            self.answer.say(
                f"<b>{escape(name)}</b> is in your downloads. Its study is saved as <code>{escape(str(path))}</code>"
            )
