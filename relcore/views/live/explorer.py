"""The live explorer: it redraws as the controls move, judges an uploaded log, and writes the report."""

import base64
import itertools
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from relcore.common import progress
from relcore.common.errors import InputError
from relcore.evidence.checks import gathered
from relcore.pages.templating import render
from relcore.parameters import Study
from relcore.parameters._text import write_new
from relcore.studies.explorer import Explorer, apply, refusal, value_of
from relcore.studies.inputs import example_check, read_log
from relcore.views.live.controls import Settings, control_row
from relcore.views.progress import bar_html

STYLE = f"<style>{render('live.css')}</style>"
BUSY = "⏳ Working…"


def _html(name: str) -> Any:
    return widgets.HTML().add_class(name).add_class("mathjax_ignore")


def _button(words: str, action: Any) -> Any:
    button = widgets.Button(description=words, layout=widgets.Layout(width="13em"))
    button.on_click(action)
    return button


class LiveExplorer:
    """The frame is one HTML widget whose content is replaced, so plots cannot pile up."""

    def __init__(self, explorer: Explorer, start: Study) -> None:
        self.explorer, self.start = explorer, start
        built = (
            control_row(control, value_of(control, start), explorer.slow) for control in explorer.controls
        )
        rows, self.inputs = zip(*built, strict=True)
        whole = [control.key for control in explorer.controls if control.index is None]
        self.settings = Settings(start, whole, self.redraw)
        self.frame, self.verdict, self.status = map(
            _html, ("relcore-frame", "relcore-verdict", "relcore-status")
        )
        self.upload = widgets.FileUpload(description="Upload a log", layout=widgets.Layout(width="13em"))
        self.upload.observe(self._uploaded, names="value")
        self.log: Path | None = None
        self._scratch = tempfile.TemporaryDirectory(prefix="relcore-")
        self.button, self.maker = (
            _button("Save these settings", self.save),
            _button("Make the report", self.make),
        )
        for widget in self.inputs:
            widget.observe(self.redraw, names="value")
        buttons = widgets.HBox([self.upload] * bool(explorer.judge) + [self.button, self.maker])
        self.box = widgets.VBox([*rows, self.settings.box, buttons, self.status, self.verdict, self.frame])
        self.box.add_class("relcore-explorer").add_class("relcore-slow" if explorer.slow else "relcore-quick")
        self.redraw()

    def study(self) -> Study:
        """The parameters as the widgets set them."""
        values = (None if box.value == "" else box.value for box in self.inputs)
        changes = self.settings.changes() | ({"data": str(self.log)} if self.log else {})
        return apply(self.start, list(zip(self.explorer.controls, values, strict=True)), changes)

    @contextmanager
    def _working(self, busy: bool) -> Iterator[None]:
        def show(share: float, words: str) -> None:
            self.status.value = bar_html(share, words)

        self.status.value = BUSY if busy else ""
        before, progress.listener = progress.listener, show
        try:
            yield
        finally:
            self.status.value, progress.listener = "", before

    def redraw(self, _: object = None) -> None:
        with self._working(self.explorer.slow or self.log is not None):
            self.verdict.value = self._judged(self.log) if self.log else ""
            try:
                self.frame.value = STYLE + self.explorer.draw(self.study()).html()
            except ValueError as error:
                self.frame.value = STYLE + refusal(error)

    def _uploaded(self, _: object) -> None:
        for file in self.upload.value:
            self.log = Path(self._scratch.name, Path(file["name"].replace("\\", "/")).name)
            self.log.write_bytes(file["content"])
            self.redraw()

    def _judged(self, path: Path) -> str:
        """The decision with its checks, and the log as it was read; or as much as there is, and why no more."""
        if not (self.explorer.read and self.explorer.judge):
            return ""
        echo = ""
        try:
            p = self.study()
            log = read_log(self.explorer.read, path, p)
            echo = log._repr_html_()
            brief = self.explorer.judge(p, log)
        except ValueError as error:
            message = str(error).replace(f"{path.parent}/", "")
            hint = "Any key that is named here has a box under “Other settings” or “How to read the log”, or a control."
            return f'<p class="caution">{escape(message)}</p><p>{hint}</p>{echo}'
        return brief.html(p, gathered([example_check(p), *brief.checks]), sheet=True, live=True) + echo

    def _write(self) -> Path:
        """Write the first free ``<notebook>-study-<n>.yml`` in the working folder, with any uploaded log beside it."""
        study = self.study().changed(reproduce=False)
        stems = (f"{study.notebook}-study-{n}" for n in itertools.count(1))
        stem = next(stem for stem in stems if not [*Path().glob(f"{stem}[.-]*")])
        if self.log:
            study = study.changed(data=f"{stem}-{self.log.name}")
            with open(str(study.data), "xb") as file:
                file.write(self.log.read_bytes())
        write_new(path := Path(f"{stem}.yml"), study)
        return path

    def save(self, _: object = None) -> None:
        try:
            self.status.value = f"Saved beside this notebook. For its report: relcore run {self._write()}"
        except (ValueError, OSError) as error:
            self.status.value = f"Not saved: {escape(str(error))}"

    def make(self, _: object = None) -> None:
        """Save, and run the command that a user would, so that the report is the same as from a terminal."""
        try:
            with self._working(True):
                path = self._write()
                command = [sys.executable, "-P", "-m", "relcore", "run", str(path)]
                run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
                if run.returncode:
                    raise InputError(run.stderr.strip())
                page = Path("reports", path.stem, "index.html")
                content = base64.b64encode(page.read_bytes()).decode()
        except (ValueError, OSError) as error:
            self.status.value = f'<p class="caution">No report: {escape(str(error))}</p>'
            return
        link = (
            f'<a download="{path.stem}.html" href="data:text/html;base64,{content}">Download the report</a>'
        )
        self.status.value = (
            f"{link}. It is also beside this notebook, as {page.as_posix()}, made from {path}."
        )
