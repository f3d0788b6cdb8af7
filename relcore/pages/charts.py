"""All figures have one look, and SVG that is the same on every run.

Figures are made without pyplot, so neither the user's backend nor their matplotlibrc affects them.
Labels are plain text: a ``$`` is a dollar, and Greek letters are written as they are.
"""

import io
import re
import warnings
from dataclasses import dataclass
from functools import cache, cached_property
from html import escape
from typing import Any
from urllib.parse import quote

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogFormatterSciNotation, LogLocator, MaxNLocator, NullLocator
from numpy.typing import NDArray

from relcore.common.words import show

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "purple": "#CC79A7",
    "orange": "#E69F00",
    "sky": "#56B4E9",
    "grey": "#555555",
}
WIDTH = 6.4
"""All of a figure's sizes are in inches."""
STYLE: dict[Any, Any] = {
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.titley": 1.0,  # To place a title itself, matplotlib lays out every tick once more.
    "axes.prop_cycle": cycler(color=list(COLOURS.values())),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e8e8e8",
    "lines.linewidth": 1.8,
    "legend.fontsize": 10,
    "legend.edgecolor": "none",
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "relcore",
}


@cache
def _use_our_style() -> None:
    """Set our style once, whatever a matplotlibrc has set. What a notebook sets afterwards stands."""
    # rcdefaults would read the user's style sheets, and stop at one that is not UTF-8.
    defaults = {
        key: mpl.rcParamsDefault[key] for key in mpl.rcParams if key not in ("backend", "interactive")
    }
    mpl.rcParams.update(defaults | STYLE)


def new_chart(rows: int = 1, columns: int = 1, *, height: float = 3.9, **options: Any) -> tuple[Figure, Any]:
    """Make a figure of the page's width, and its axes as ``Figure.subplots`` gives them.

    One panel has fixed margins, which draws twice as fast as a computed layout and keeps the axes
    still under a slider. Pass ``layout="constrained"`` for a colour bar or an outside legend.
    """
    _use_our_style()
    layout = options.pop("layout", None if rows * columns == 1 else "constrained")
    figure = Figure(figsize=(WIDTH, height), layout=layout)
    if layout is None:
        figure.subplots_adjust(left=0.14, right=0.965, bottom=0.58 / height, top=1 - 0.15 / height)
    return figure, figure.subplots(rows, columns, **options)


def spaced(size: int, most: int) -> NDArray[np.int64]:
    """Pick at most `most` evenly spaced positions below `size`, with the first and the last."""
    return np.unique(np.linspace(0, size - 1, most).round().astype(int))


def plain_ticks(axis: Axis, ticks: int = 5) -> None:
    """Give the axis few ticks, written in full with thousands marked."""
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(
        FuncFormatter(lambda x, _: f"{x / 1e6:,.6g} million" if 1e7 <= x < 1e12 else show(float(x)))
    )


def whole_ticks(axis: Axis, ticks: int = 10) -> None:
    """An axis of counts has no tick between two whole numbers."""
    axis.set_major_locator(MaxNLocator(ticks, integer=True, min_n_ticks=1))


def _plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis with plain numbers, and add ticks between the powers of ten if it spans few."""
    if not isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
        return
    low, high = sorted(axis.get_view_interval())
    if high < 300 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 8 * low else (1, 1.5, 2, 3, 4, 6, 8)))
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:.3g}" if x >= 1e6 else show(float(x))))
    axis.set_minor_locator(NullLocator())


@dataclass(frozen=True)
class Chart:
    """A chart is a figure, the one message that it carries, and words for a reader who cannot see it."""

    figure: Figure
    caption: str
    alt: str

    @cached_property
    def svg(self) -> str:
        for axes in self.figure.axes:
            _plain_log_ticks(axes.xaxis)
            _plain_log_ticks(axes.yaxis)
        text = io.StringIO()
        with warnings.catch_warnings():
            # The reader's browser draws the text, with fonts of its own for other scripts.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            metadata = dict.fromkeys(["Date", "Creator", "Format", "Type"])
            # savefig would draw a figure with a computed layout twice. Drawing sets the resolution to 72.
            dpi = self.figure.dpi
            FigureCanvasSVG(self.figure).print_svg(text, metadata=metadata)
            self.figure.dpi = dpi
        svg = text.getvalue()
        svg = re.sub(r"font-family: [^;\"]*", "font-family: 'DejaVu Sans', Arial, sans-serif", svg)
        svg = re.sub(r' d="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+|\n", r"\1", path[0]), svg)
        return re.sub(r">\s+<", "><", svg[svg.index("<svg") :])

    def image(self) -> str:
        """Make an ``img`` element. As an image, the SVG shares no ids or styles with the page."""
        source = quote(self.svg, safe=" =:/;,.'()-")
        return f'<img alt="{escape(self.alt)}" src="data:image/svg+xml,{source}">'
