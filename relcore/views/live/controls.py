"""The widgets that hold an explorer's values: its sliders and drop-downs."""

import math
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from relcore.common.words import significant
from relcore.studies.explorer import Choice, Control, Slider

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
            box.value = significant(slider.value, 3) if control.log else round(slider.value, 12)

    def follow_box(_: object) -> None:
        if apart():
            slider.value = typed()

    slider.observe(follow_slider, names="value")
    box.observe(follow_box, names="value")
    return widgets.HBox([slider, box]), box


def control_row(control: Control, value: Any, slow: bool) -> tuple[Any, Any]:
    """The control as it is shown, and the widget that holds its value."""
    return _dropdown(control, value) if isinstance(control, Choice) else _slider(control, value, slow)
