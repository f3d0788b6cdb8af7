"""The explorer is made of widgets under a live kernel, and redraws as its controls move."""

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from relcore.common import progress
from relcore.common.words import significant
from relcore.pages.templating import render
from relcore.parameters import Study
from relcore.studies.explorer import Choice, Explorer, Slider, value_of
from relcore.views.progress import bar_html

STYLE = f"<style>{render('live.css')}</style>"
BUSY = "⏳ Working…"
LOG_STEP = 0.02
"""A log slider's step is so many decades."""
LABEL = {"description_width": "22em"}


def _dropdown(control: Choice, value: Any) -> Any:
    # A drop-down takes None for "nothing chosen" and goes blank, so "" stands for it.
    options = {words: "" if option is None else option for words, option in control.options.items()}
    value = "" if value is None else value
    if value not in options.values():
        options[str(value)] = value
    layout = widgets.Layout(width="41em")
    return widgets.Dropdown(
        options=list(options.items()), value=value, description=control.label, style=LABEL, layout=layout
    )


def _slider(control: Slider, value: float, slow: bool) -> tuple[Any, Any]:
    """Make a row with a slider and a number box. Return the row and that box.

    The box holds the value. The browser snaps a slider to its steps and reports that as a change,
    which must not disturb a starting or typed value, so only moves of over half a step count.
    """
    low, high = min(control.low, value), max(control.high, value)
    whole = isinstance(control.step, int) and isinstance(value, int) and not control.log
    place: Callable[[float], float] = math.log10 if control.log else float
    step = LOG_STEP if control.log else control.step
    kind = widgets.FloatLogSlider if control.log else widgets.IntSlider if whole else widgets.FloatSlider
    slider = kind(
        value=value, min=place(low), max=place(high), step=step, readout=False, continuous_update=not slow
    )
    slider.description, slider.style, slider.layout.width = control.label, LABEL, "41em"
    box = (widgets.IntText if whole else widgets.FloatText)(value=value, layout=widgets.Layout(width="8em"))

    def typed() -> float:
        return min(max(box.value, low), high)

    def apart() -> bool:
        return abs(place(slider.value) - place(typed())) > 0.501 * step

    def follow_slider(_: object) -> None:
        if apart():
            box.value = significant(slider.value, 3) if control.log else round(slider.value, 12)

    def follow_box(_: object) -> None:
        if apart():
            slider.value = typed()

    slider.observe(follow_slider, names="value")
    box.observe(follow_box, names="value")
    return widgets.HBox([slider, box]), box


class LiveExplorer:
    """The frame is one HTML widget whose content is replaced, so plots cannot pile up."""

    def __init__(self, explorer: Explorer, start: Study) -> None:
        self.explorer, self.start = explorer, start
        rows, self.inputs = [], []
        for control in explorer.controls:
            value = value_of(control, start)
            if isinstance(control, Choice):
                row = box = _dropdown(control, value)
            else:
                row, box = _slider(control, value, explorer.slow)
            box.observe(self.redraw, names="value")
            rows.append(row)
            self.inputs.append(box)
        self.frame = widgets.HTML().add_class("relcore-frame").add_class("mathjax_ignore")
        self.status = widgets.HTML()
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
