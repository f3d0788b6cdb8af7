"""The widgets that hold an explorer's values: its sliders and drop-downs, and a box for each other key."""

import math
from collections.abc import Callable, Collection
from html import escape
from typing import Any

import ipywidgets as widgets
import yaml

from relcore.common.errors import InputError
from relcore.common.words import significant
from relcore.parameters import Study
from relcore.parameters._study import READING
from relcore.parameters._text import yaml_value
from relcore.studies.explorer import Choice, Control, Slider
from relcore.studies.inputs import is_papers_own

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


def _text(value: Any) -> str:
    return value if isinstance(value, str) else "" if value is None else yaml_value(value)


def _nulls(value: Any) -> Any:
    """YAML's base loader leaves every value as text, so a list's "null" is still to be made None."""
    return [_nulls(item) for item in value] if isinstance(value, list) else None if value == "null" else value


class Settings:
    """A text box for each key that has no control, so that nothing needs a parameter file."""

    def __init__(self, start: Study, controlled: Collection[str], changed: Callable[[object], None]) -> None:
        self.model, values = type(start), start.stored()
        skipped = {"notebook", "reproduce", "data", *controlled}
        keys = [key for key in values if key not in skipped and not key.endswith("_grid")]
        # The pane opens if a study must still fill in one of its keys.
        wanted = {key for group in start.borrowed().values() for key in group}
        keys.sort(key=lambda key: key in Study.model_fields)  # The notebook's own keys come first.
        self._shown = {key: _text(values[key]) for key in keys}
        self.boxes = {
            key: widgets.Text(
                text, description=key, continuous_update=False, style={"description_width": "11em"}
            )
            for key, text in self._shown.items()
        }
        for box in self.boxes.values():
            box.layout = widgets.Layout(width="26em", flex="none")
            box.observe(changed, names="value")
        groups = {
            "Other settings": [key for key in keys if key not in READING],
            "How to read the log": [key for key in keys if key in READING],
        }
        # A pane scrolls, so that the chart stays near the sliders.
        low = widgets.Layout(max_height="15em", display="block")
        panes = [widgets.VBox([self._row(key) for key in group], layout=low) for group in groups.values()]
        self.box = widgets.Accordion(panes, titles=list(groups))
        if not is_papers_own(start) and wanted & set(keys):
            self.box.selected_index = 0

    def _row(self, key: str) -> Any:
        meaning = escape(str(self.model.model_fields[key].description))
        return widgets.HBox([self.boxes[key], widgets.HTML(meaning).add_class("relcore-meaning")])

    def _value(self, key: str, text: str) -> Any:
        """As in a parameter file, but the outer brackets of a list or mapping may be left off."""
        allowed = self.model.allowed(key)
        if not text or allowed.startswith("text"):
            return text or None
        if allowed.startswith(("a list", "[")) and not (text[0] == "[" and text[-1] == "]"):
            text = f"[{text}]"
        elif ": " in text and text[0] not in "[{":
            text = f"{{{text}}}"
        try:
            return _nulls(yaml.load(text, yaml.BaseLoader)) if text[0] in "[{" else text
        except (yaml.YAMLError, RecursionError):
            raise InputError(f"{key} must be {allowed}; got {text!r}") from None

    def changes(self) -> dict[str, Any]:
        edited = {key: box.value for key, box in self.boxes.items() if box.value != self._shown[key]}
        return {key: self._value(key, text.strip()) for key, text in edited.items()}
