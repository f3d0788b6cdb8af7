"""A chart's axes, and the frames that a page publishes."""

import re

import pytest

from relcore.pages.charts import Chart, new_chart
from relcore.parameters import model_of
from relcore.views import Explorer, Slider
from relcore.views.frames import published


def test_a_logarithmic_axis_is_labelled_in_plain_numbers():
    figure, axes = new_chart()
    axes.plot([1, 5, 10], [3, 25, 100])
    axes.set(xlabel="Time (hours)", xscale="log", yscale="log")
    svg = Chart(figure, "", "").svg
    assert ">Time (hours)<" in svg
    assert ">20<" in svg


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
