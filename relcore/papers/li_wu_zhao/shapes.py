"""A stage's prior has eight shapes, by section 4.1 of the paper."""

import math
from typing import NamedTuple

import numpy as np

from relcore import growth
from relcore.papers.li_wu_zhao.examples import untested
from relcore.views import Chart, new_chart

PREVIOUS = 0.6
"""In the chart, the stage before has this reliability."""
SHARES = np.linspace(0, 1, 201)


class Shape(NamedTuple):
    """For each case's a and b, the paper gives the trend, and the share's density at 0 and at 1."""

    a: float
    b: float
    trend: str
    ends: tuple[float, float]


SHAPES = {
    "(i)": Shape(1, 1, "flat", (1, 1)),
    "(ii.1)": Shape(3, 3, "peaked", (0, 0)),
    "(ii.2)": Shape(4, 2, "peaked", (0, 0)),
    "(ii.3)": Shape(2, 4, "peaked", (0, 0)),
    "(iii)": Shape(1, 2, "falling", (2, 0)),
    "(iv)": Shape(2, 1, "rising", (0, 2)),
    "(v)": Shape(1, 0.5, "rising", (0.5, math.inf)),
    "(vi)": Shape(0.5, 1, "falling", (math.inf, 0.5)),
    "(vii)": Shape(2, 0.5, "rising", (0, math.inf)),
    "(viii)": Shape(0.5, 2, "falling", (math.inf, 0)),
}
PANELS = {
    "Flat, or symmetric": ("(i)", "(ii.1)"),
    "Peaked": ("(ii.2)", "(ii.3)"),
    "Monotone": ("(iii)", "(iv)"),
    "Unbounded at one end": ("(v)", "(vi)", "(vii)", "(viii)"),
}


def _holds(shape: Shape) -> bool:
    share = untested([shape[:2]])
    heights = share.pdf(SHARES)
    slopes = np.sign(np.diff(heights).round(9))
    runs = tuple(slopes[np.append(True, np.diff(slopes) != 0)])
    trend = {(0,): "flat", (1,): "rising", (-1,): "falling", (1, -1): "peaked"}.get(runs)
    holds = trend == shape.trend and np.allclose(heights[[0, -1]], shape.ends)
    if shape.trend == "peaked":
        # The mean lies between the middle and the mode (4.6), on the side that the larger of a and b favours.
        mean, mode = share.mean(), share.mode()
        holds &= np.allclose(np.sign(np.round([mean - 0.5, mode - mean], 6)), np.sign(shape.a - shape.b))
        holds &= np.allclose(growth.Prior(stages=[shape[:2]]).conditional_mode(0), mode)
    return bool(holds)


def statements() -> dict[str, bool]:
    return {name: _holds(shape) for name, shape in SHAPES.items()}


def chart() -> Chart:
    figure, grid = new_chart(2, 2, height=5.6, sharex=True, sharey=True)
    for axes, (title, names) in zip(grid.flat, PANELS.items(), strict=True):
        for name, style in zip(names, ("-", "--", "-.", ":"), strict=False):
            a, b = SHAPES[name][:2]
            heights = untested([(a, b)]).pdf(SHARES[1:-1]) / (1 - PREVIOUS)
            axes.plot(PREVIOUS + (1 - PREVIOUS) * SHARES[1:-1], heights, style, label=f"{name} {a:g}, {b:g}")
        axes.set(title=title, ylim=(0, 9))
        axes.legend(loc="upper center", labelspacing=0.2)
    figure.supxlabel(f"Reliability after modifying a product that had {PREVIOUS}", fontsize=11)
    figure.supylabel("Prior density", fontsize=11)
    return Chart(
        figure,
        "A large a expects a strong fix, and a large b a weak one. The labels give the paper's case, and a, b.",
        "Ten beta densities between 0.6 and 1: flat, peaked, rising, falling, and unbounded at either end.",
    )
