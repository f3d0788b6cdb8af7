"""What the notebooks show: the common pieces here, and a package for each notebook.

`words`, `tables` and `evidence` hold the phrases, tables and charts that several notebooks share. In a notebook's
package, `study` goes from the parameters to the plan and its results, `figures` has the charts and the explorer, and
`what_if` tries other assumptions. `paper` recomputes the paper's numbers, and `findings` says where they are wrong.
"""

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
