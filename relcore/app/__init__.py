"""The app is one page of widgets, from a log to a report. ``relcore app`` and every notebook show it.

`draft` holds what the user has given, and `saving` turns that into files; neither has a widget. `editors` and `form`
make the form from a notebook's parameter model, `log_panel` shows the log, and `page` joins them to the answer, which
`work` computes in the background.
"""

from relcore.app.page import App

__all__ = ["App"]
