"""Probability paper shows the share failed against age, on scales that make one distribution a straight line."""

from typing import Any

import numpy as np

from relcore.common.arguments import Floats
from relcore.common.words import percent
from relcore.evidence.likelihood import LAWS
from relcore.life.plots import Series
from relcore.pages.charts import new_chart

TICKS = np.array([*10.0 ** np.arange(-9, -2), 0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999])


class Paper:
    """The figure's `axes` take ages across, and the `heights` of shares upward."""

    def __init__(self, distribution: str, unit: str, height: float = 3.9) -> None:
        self.figure, self.axes = new_chart(height=height)
        self._law = LAWS[distribution]
        self.axes.set(xscale="log", xlabel=f"Age ({unit})", ylabel="Share of units failed")

    def heights(self, shares: Any) -> Floats:
        return self._law.quantile(1 - np.asarray(shares))

    def points(self, series: Series, colour: str, marker: str = "o", label: str = "") -> None:
        style = {"color": colour, "markersize": 4.5, "zorder": 3, "label": label}
        self.axes.plot(series.ages, self.heights(series.shares), marker, **style)

    def frame(self, ages: tuple[float, float], heights: tuple[float, float]) -> None:
        """Set the limits, and label the shares that have room."""
        ticks: list[float] = []
        for share in TICKS:
            if not ticks or self.heights(share) - self.heights(ticks[-1]) > (heights[1] - heights[0]) / 18:
                ticks.append(share)
        self.axes.set_yticks(self.heights(ticks), [percent(share, 7) for share in ticks])
        self.axes.set(xlim=ages, ylim=heights)
