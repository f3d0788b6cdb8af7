"""An explorer as ipywidgets, for a live kernel."""

import itertools
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from relcore.parameters import Study
from relcore.parameters._text import write_new
from relcore.views.explorer import Choice, Control, Explorer, Slider, apply, value_of

STYLE = """<style>
.relcore-frame .numbers { display: flex; flex-wrap: wrap; gap: .4em 2em; margin: .6em 0; line-height: 1.3 }
.relcore-frame dt { float: none; width: auto; font-weight: normal; opacity: .75 }
.relcore-frame dd { float: none; width: auto; margin: 0; font-size: 1.35em; font-weight: 600 }
.relcore-frame p { max-width: 46em; line-height: 1.5 }
.relcore-frame img { max-width: 100% }
</style>"""
LOG_STEP = 0.02
"""A log slider's step, in decades."""
LABEL = {"description_width": "22em"}


def _dropdown(control: Choice, value: Any) -> tuple[Any, Any]:
    # A drop-down takes None for "nothing chosen" and goes blank, so "" stands for it.
    options = {words: "" if option is None else option for words, option in control.options.items()}
    value = "" if value is None else value
    if value not in options.values():
        options[str(value)] = value
    layout = widgets.Layout(width="41em")
    box = widgets.Dropdown(
        options=list(options.items()), value=value, description=control.label, style=LABEL, layout=layout
    )
    return box, box


def _slider(control: Slider, value: float, slow: bool) -> tuple[Any, Any]:
    """A row with a slider and a number box, and that box.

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
            box.value = float(f"{slider.value:.3g}") if control.log else round(slider.value, 12)

    def follow_box(_: object) -> None:
        if apart():
            slider.value = typed()

    slider.observe(follow_slider, names="value")
    box.observe(follow_box, names="value")
    return widgets.HBox([slider, box]), box


def _row(control: Control, value: Any, slow: bool) -> tuple[Any, Any]:
    """The control as it is shown, and the widget that holds its value."""
    return _dropdown(control, value) if isinstance(control, Choice) else _slider(control, value, slow)


class LiveExplorer:
    """The frame is one HTML widget whose content is replaced, so plots cannot pile up."""

    def __init__(self, explorer: Explorer, start: Study) -> None:
        self.explorer, self.start = explorer, start
        built = (_row(control, value_of(control, start), explorer.slow) for control in explorer.controls)
        rows, self.inputs = zip(*built, strict=True)
        self.frame = widgets.HTML().add_class("relcore-frame").add_class("mathjax_ignore")
        self.status = widgets.Label()
        self.button = widgets.Button(description="Save these settings", layout=widgets.Layout(width="14em"))
        self.button.on_click(self.save)
        for widget in self.inputs:
            widget.observe(self.redraw, names="value")
        self.box = widgets.VBox([*rows, widgets.HBox([self.button, self.status]), self.frame])
        self.box.add_class("relcore-explorer").add_class("relcore-slow" if explorer.slow else "relcore-quick")
        self.redraw()

    def settings(self) -> list[tuple[Control, Any]]:
        values = (None if box.value == "" else box.value for box in self.inputs)
        return list(zip(self.explorer.controls, values, strict=True))

    def redraw(self, _: object = None) -> None:
        self.status.value = "⏳ Working…" if self.explorer.slow else ""
        try:
            self.frame.value = STYLE + self.explorer.html(self.start, self.settings())
        finally:
            self.status.value = ""

    def save(self, _: object = None) -> None:
        """Write the settings to the first free ``<notebook>-study-<n>.yml`` in the working folder."""
        try:
            study = apply(self.start, self.settings()).changed(reproduce=False)
            for n in itertools.count(1):
                path = Path(f"{self.start.notebook}-study-{n}.yml")
                try:
                    write_new(path, study)
                except FileExistsError:
                    continue
                self.status.value = f"Saved beside this notebook. For its report: relcore run {path}"
                return
        except (ValueError, OSError) as error:
            self.status.value = f"Not saved: {error}"
