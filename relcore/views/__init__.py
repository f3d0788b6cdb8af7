"""What the notebooks show: the common pieces here, and a package for each paper."""

from relcore.pages.charts import COLOURS, Chart, new_chart, spaced
from relcore.pages.tables import Table
from relcore.views.brief import Brief
from relcore.views.explorer import Choice, Explorer, Frame, Slider
from relcore.views.page import Report, open_report

__all__ = [
    "COLOURS",
    "Brief",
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
