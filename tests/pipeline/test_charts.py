"""What makes a run cheap: quick axes, against matplotlib's own pixel by pixel, and few frames."""

import re

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from relcore.pages.charts import Chart, new_chart
from relcore.pages.ticks import quick_ticks
from relcore.parameters import model_of
from relcore.views import Explorer, Slider
from relcore.views.frames import published

STYLES = {
    "plain": lambda axes: None,
    "log": lambda axes: axes.set(xscale="log", yscale="log"),
    "inverted": lambda axes: axes.invert_yaxis(),
    "no ticks": lambda axes: axes.set(yticks=[], ylabel=""),
    "named ticks": lambda axes: axes.set_yticks([20, 60], ["few", "many"], color="red"),
    "turned": lambda axes: axes.tick_params(axis="x", rotation=40, length=8),
    "no grid": lambda axes: axes.grid(False, axis="y"),
    "huge": lambda axes: axes.set(ylim=(0, 6e12)),
    "computed layout": lambda axes: axes.figure.set_layout_engine("constrained"),
    "no tick labels": lambda axes: axes.tick_params(labelbottom=False, labelleft=False),
    "twin": lambda axes: axes.twinx().set(ylabel="Other"),
}


def drawn(style):
    figure, axes = new_chart()
    axes.plot([1, 5, 10], [3, 25, 100])
    axes.set(xlabel="Time (hours)", ylabel="Risk")
    STYLES[style](axes)
    return figure


def pixels(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba()).astype(int)


@pytest.mark.parametrize("style", STYLES)
def test_quick_axes_look_as_matplotlibs_do(style):
    with quick_ticks(figure := drawn(style)):
        quick = pixels(figure)
    # A grid line may lie over or under a tick mark or another grid line, and they blend a little differently.
    assert (np.abs(quick - pixels(drawn(style))).max(axis=2) > 30).sum() == 0


def test_an_ordinary_chart_takes_the_quick_way():
    chart = Chart(drawn("log"), "", "")
    assert ">Time (hours)<" in chart.svg
    assert ">20<" in chart.svg
    assert [len(axis.majorTicks) for axis in (chart.figure.axes[0].xaxis, chart.figure.axes[0].yaxis)] == [
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("reproduce", "units", "stops"),
    [(True, 4, [2, 4, 5, 10, 50]), (False, 4, [2, 4, 5]), (False, 2, [2, 5, 10]), (False, 99, [10, 50, 99])],
)
def test_a_study_publishes_its_own_value_and_the_stops_next_to_it(reproduce, units, stops):
    def draw(p):
        raise ValueError(f"at {p.units}")

    explorer = Explorer([Slider("units", "Units", 1, 200, published=(2, 5, 10, 50))], draw)
    page = published(
        explorer, model_of("sobel").checked({"notebook": "sobel", "reproduce": reproduce, "units": units})
    )
    drawn_at = list(map(int, re.findall(r"work: at (\d+)", page)))
    assert (drawn_at[0], sorted(drawn_at)) == (units, stops)
