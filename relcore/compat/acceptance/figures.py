"""This is ``relcore.views.acceptance.figures``, as released."""

from relcore.studies.lots.charts import region_chart

__all__ = ["region_chart"]
