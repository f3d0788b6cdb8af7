"""An explorer as ipywidgets, for a live kernel."""

import itertools
import math
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from relcore.parameters import Study
from relcore.report.comparison import decimals_of
from relcore.report.paramtext import write_new
from relcore.views.explorer import Choice, Control, Explorer, apply, value_of

STYLE = """<style>
.relcore-frame .numbers { display: flex; flex-wrap: wrap; gap: .4em 2em; margin: .6em 0; line-height: 1.3 }
.relcore-frame dt { float: none; width: auto; font-weight: normal; opacity: .75 }
.relcore-frame dd { float: none; width: auto; margin: 0; font-size: 1.35em; font-weight: 600 }
.relcore-frame p { max-width: 46em; line-height: 1.5 }
.relcore-frame img { max-width: 100% }
</style>"""


def _widget(control: Control, value: Any, slow: bool) -> Any:
    common = {
        "description": control.label,
        "style": {"description_width": "19em"},
        "layout": widgets.Layout(width="46em", max_width="98%"),
    }
    if isinstance(control, Choice):
        options = dict(control.options)
        if value not in options.values():
            options[str(value)] = value
        return widgets.Dropdown(options=list(options.items()), value=value, **common)
    low, high = min(control.low, value), max(control.high, value)
    common |= {"value": value, "continuous_update": not slow}
    if control.log:
        # The margin keeps a starting value at the end of the range from being clamped by rounding.
        exponents = {"min": math.log10(low) - 1e-12, "max": math.log10(high) + 1e-12}
        return widgets.FloatLogSlider(**exponents, step=0.02, readout_format=".4g", **common)
    if isinstance(control.step, int) and isinstance(value, int):
        return widgets.IntSlider(min=low, max=high, step=control.step, **common)
    decimals = max(0, *(decimals_of(f"{x:.6g}") for x in (control.step, value, low)))
    return widgets.FloatSlider(min=low, max=high, step=control.step, readout_format=f".{decimals}f", **common)


class LiveExplorer:
    """The frame is one HTML widget whose content is replaced, so plots cannot pile up."""

    def __init__(self, explorer: Explorer, start: Study) -> None:
        self.explorer, self.start = explorer, start
        self.inputs = [
            _widget(control, value_of(control, start), explorer.slow) for control in explorer.controls
        ]
        self.frame = widgets.HTML().add_class("relcore-frame").add_class("mathjax_ignore")
        self.status = widgets.Label()
        self.button = widgets.Button(description="Save these settings", layout=widgets.Layout(width="14em"))
        self.button.on_click(self.save)
        for widget in self.inputs:
            widget.observe(self.redraw, names="value")
        self.box = widgets.VBox([*self.inputs, widgets.HBox([self.button, self.status]), self.frame])
        self.box.add_class("relcore-explorer").add_class("relcore-slow" if explorer.slow else "relcore-quick")
        self.redraw()

    def settings(self) -> list[tuple[Control, Any]]:
        """The controls' values. A moved slider gives the digits that it shows, not its pixel's float."""
        settings = []
        for control, widget in zip(self.explorer.controls, self.inputs, strict=True):
            value = widget.value
            if isinstance(value, float) and value != value_of(control, self.start):
                value = float(format(value, getattr(widget, "readout_format", "")))
            settings.append((control, value))
        return settings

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
