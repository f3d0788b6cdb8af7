"""The live explorer: it redraws as the controls move."""

import ipywidgets as widgets

from relcore.common import progress
from relcore.pages.templating import render
from relcore.parameters import Study
from relcore.studies.explorer import Explorer, value_of
from relcore.views.live.controls import control_row
from relcore.views.progress import bar_html

STYLE = f"<style>{render('live.css')}</style>"
BUSY = "⏳ Working…"


class LiveExplorer:
    """The frame is one HTML widget whose content is replaced, so plots cannot pile up."""

    def __init__(self, explorer: Explorer, start: Study) -> None:
        self.explorer, self.start = explorer, start
        built = (
            control_row(control, value_of(control, start), explorer.slow) for control in explorer.controls
        )
        rows, self.inputs = zip(*built, strict=True)
        self.frame = widgets.HTML().add_class("relcore-frame").add_class("mathjax_ignore")
        self.status = widgets.HTML()
        for widget in self.inputs:
            widget.observe(self.redraw, names="value")
        self.box = widgets.VBox([*rows, self.status, self.frame])
        self.box.add_class("relcore-explorer").add_class("relcore-slow" if explorer.slow else "relcore-quick")
        self.redraw()

    def _show_progress(self, share: float, words: str) -> None:
        self.status.value = bar_html(share, words)

    def redraw(self, _: object = None) -> None:
        values = (None if box.value == "" else box.value for box in self.inputs)
        settings = list(zip(self.explorer.controls, values, strict=True))
        self.status.value = BUSY if self.explorer.slow else ""
        before, progress.listener = progress.listener, self._show_progress
        try:
            self.frame.value = STYLE + self.explorer.html(self.start, settings)
        finally:
            self.status.value, progress.listener = "", before
