"""A notebook shows its work through `open_report`, and the `Report` that it gives.

`Table`, `Chart` and `new_chart` are for a notebook's own tables and figures, as docs/notebooks.md describes.
The other names have been released, and so stay.
"""

from relcore import compat
from relcore.pages.charts import COLOURS, Chart, new_chart, spaced
from relcore.pages.tables import Table
from relcore.studies.brief import Brief
from relcore.studies.explorer import Choice, Explorer, Frame, Slider
from relcore.views.opening import open_report
from relcore.views.report import Report

# Released notebooks import a module of this package for each notebook. Those are now found in `compat`.
__path__ += compat.__path__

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
