"""An explorer is defined once, for both the live widgets and the published sliders."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Self

from relcore.common.words import show
from relcore.pages.charts import Chart
from relcore.parameters import Study


@dataclass(frozen=True)
class Slider:
    """A slider sets the numeric parameter `key`, or entry `index` of it if that is a list.

    The range widens to hold the starting value. A `log` slider has no step, and an int `step` makes
    whole numbers. `published` lists the stops on the published page, where the starting value joins them.
    """

    key: str
    label: str
    low: float
    high: float
    step: float = 0.01
    log: bool = False
    index: int | None = None
    published: Sequence[float] = ()

    @classmethod
    def any_scale(cls, key: str, label: str, value: float, **options: Any) -> Self:
        """Make a log slider for a life or a rate, wide enough for any unit of time."""
        return cls(key, label, min(1e-7, value / 100), max(1e9, value * 100), log=True, **options)


@dataclass(frozen=True)
class Choice:
    """A drop-down sets the parameter `key`. `options` maps the words shown to the values."""

    key: str
    label: str
    options: Mapping[str, Any]
    index: int | None = None


Control = Slider | Choice


@dataclass(frozen=True)
class Frame:
    """For one setting an explorer shows a chart, a few key numbers, and the rule in plain words."""

    chart: Chart
    numbers: Mapping[str, object]
    rule: str

    def html(self) -> str:
        numbers = "".join(
            f"<div><dt>{escape(name)}</dt><dd>{escape(show(value))}</dd></div>"
            for name, value in self.numbers.items()
        )
        return (
            f'<dl class="numbers">{numbers}</dl><p class="rule">{escape(self.rule)}</p>{self.chart.image()}'
        )


@dataclass(frozen=True)
class Explorer:
    """An explorer has controls, and a function that draws a frame from the parameters as they set them.

    One or two sliders have `published` stops. A `slow` explorer redraws when a slider is released.
    """

    controls: Sequence[Control]
    draw: Callable[[Any], Frame]
    slow: bool = False

    def html(self, start: Study, settings: Sequence[tuple[Control, Any]]) -> str:
        """Render the frame for these settings, or the sentence that says why there is none."""
        try:
            return self.draw(apply(start, settings)).html()
        except ValueError as error:
            return refusal(error)


def refusal(error: ValueError) -> str:
    return f'<p class="caution">These settings do not work: {escape(str(error))}</p>'


def value_of(control: Control, parameters: Study) -> Any:
    value = parameters.stored()[control.key]
    return value if control.index is None else value[control.index]


def apply(start: Study, settings: Sequence[tuple[Control, Any]]) -> Study:
    """Return `start` with the controls at these values."""
    values = start.stored()
    for control, value in settings:
        if control.index is None:
            values[control.key] = value
        else:
            values[control.key][control.index] = value
    return start.checked(values)
