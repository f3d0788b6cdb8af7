"""What the notebooks show: the common pieces here, and a package for each paper."""

from relcore.report.charts import COLOURS, Chart, new_chart, spaced
from relcore.views.explorer import Choice, Explorer, Frame, Slider
from relcore.views.page import Report, open_report
from relcore.views.tables import Table

__all__ = [
    "COLOURS",
    "Chart",
    "Choice",
    "Explorer",
    "Frame",
    "Report",
    "Slider",
    "Table",
    "new_chart",
    "open_report",
    "spaced",
]
