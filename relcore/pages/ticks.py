"""A quicker way to draw an ordinary axis, to the same picture.

matplotlib makes three lines and two texts for every tick, and lays them out three times. That is over half the
cost of a chart, and an explorer publishes a dozen charts. Here the first tick is the pattern for all of them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from matplotlib.transforms import Bbox


def _is_ordinary(axis: Any) -> bool:
    """An ordinary axis is at the bottom or left, with major ticks only, none yet made with a style of its own."""
    if not (axis.get_visible() and axis.axes.name == "rectilinear" and len(axis.majorTicks) == 1):
        return False
    tick = axis.majorTicks[0]
    return (
        isinstance(axis.get_minor_locator(), NullLocator)
        and axis.get_label_position() in ("bottom", "left")
        and getattr(axis, "_autolabelpos", False)
        and not (tick.tick2line.get_visible() or tick.label2.get_visible())
    )


def _draw_line(line: Any, renderer: Any, along: Any, across: Any, is_x: bool) -> None:
    data = line.get_data()
    line.set_data(*((along, across) if is_x else (across, along)))
    line.draw(renderer)
    line.set_data(*data)


def _draw(axis: Any, renderer: Any) -> None:
    formatter, tick, is_x = axis.get_major_formatter(), axis.majorTicks[0], axis.axis_name == "x"
    places = np.asarray(axis.get_majorticklocs(), dtype=float)
    words = formatter.format_ticks(places)
    if formatter.get_offset():
        type(axis).draw(axis, renderer)
        return
    scale = axis.get_transform().transform
    (low, high), scaled = sorted(scale(np.array(axis.get_view_interval()))), scale(places)
    slack = 1e-10 * (high - low)  # matplotlib's own
    inside = (low - slack <= scaled) & (scaled <= high + slack)
    if count := int(inside.sum()):
        _draw_line(
            tick.gridline, renderer, np.repeat(places[inside], 3), np.tile([0, 1, np.nan], count), is_x
        )
        _draw_line(tick.tick1line, renderer, places[inside], np.zeros(count), is_x)
    boxes = [axis.axes.bbox.padded(renderer.points_to_pixels(tick.get_tick_padding()) if count else 0)]
    for at in np.flatnonzero(inside & tick.label1.get_visible()):
        (tick.label1.set_x if is_x else tick.label1.set_y)(places[at])
        tick.label1.set_text(words[at])
        tick.label1.draw(renderer)
        boxes.append(tick.label1.get_window_extent(renderer))
    taken, pad = Bbox.union(boxes), renderer.points_to_pixels(axis.labelpad)
    if is_x:
        axis.label.set_y(taken.y0 - pad)
    else:
        axis.label.set_x(taken.x0 - pad)
    axis.label.draw(renderer)


@contextmanager
def quick_ticks(figure: Figure) -> Iterator[None]:
    """Draw the figure's ordinary axes the quick way, and leave any other to matplotlib."""
    ordinary: list[Any] = [
        axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis) if _is_ordinary(axis)
    ]
    for axis in ordinary:
        axis.draw = partial(_draw, axis)
    try:
        yield
    finally:
        for axis in ordinary:
            del axis.draw
