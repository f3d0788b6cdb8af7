"""The answer's panel has the verdict with its doubts, the main chart, and the two buttons."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets

from relcore.app.form import button, caution, html
from relcore.pages.charts import Chart
from relcore.pages.templating import render
from relcore.studies.brief import Brief
from relcore.studies.case import Case

STALE = "relcore-stale"
"""This class greys an answer while the next is worked out."""


def main_chart(case: Case[Any, Any]) -> str:
    pieces = map(case.exhibit, case.subject.printed(case))
    chart = next((piece for piece in pieces if isinstance(piece, Chart)), None)
    return (
        f"<figure>{chart.image()}<figcaption>{escape(chart.caption)}</figcaption></figure>" if chart else ""
    )


class AnswerPanel:
    def __init__(self, report: Callable[[], None], save: Callable[[], None]) -> None:
        self.verdict, self.chart, self.terms = map(
            html, ("relcore-verdict", "relcore-chart", "relcore-terms")
        )
        self.status = html("relcore-status")
        self._buttons = widgets.HBox(
            [button("Download the report", report, "relcore-main"), button("Save the study", save)]
        )
        self._offer = html("relcore-help", "<b>Only you can tell us this.</b> If you know it, state it here.")
        self.offers = widgets.VBox().add_class("relcore-offers")
        self._reporting = False
        style = html("relcore-style", f"<style>{render('brief.css')}</style>")
        parts = [style, self._buttons, self.status, self.verdict, self.offers, self.chart, self.terms]
        self.box = widgets.VBox(parts).add_class("relcore-answer")

    def say(self, markup: str) -> None:
        self.status.value, self._reporting = f'<div role="status">{markup}</div>', False

    def show_progress(self, share: float, words: str) -> None:
        self.status.value = f'<progress value="{share:.2f}"></progress> {escape(words)}'

    def show_working(self) -> None:
        self.box.add_class(STALE)
        self.status.value = '<span class="relcore-late"><progress></progress> Working…</span>'

    def show_reporting(self) -> None:
        self.status.value, self._reporting = "<progress></progress> Making the report…", True

    def show_hint(self, text: str) -> None:
        self.offers.children = []
        self._show_instead(f'<p class="relcore-hint">{escape(text)}</p>' if text else "")

    def show_refusal(self, text: str) -> None:
        """The offered fields stay, since the wrong value may be in one of them."""
        self._show_instead(caution(f"No answer yet: {text}"))

    def _show_instead(self, markup: str) -> None:
        self.verdict.value, self.terms.value = markup, ""
        self._buttons.layout.visibility = "hidden"
        self.show_chart("")

    def show_verdict(self, markup: str, brief: Brief, fields: Sequence[Any]) -> None:
        rows = (
            f'<tr><th scope="row">{escape(name)}</th><td>{escape(text)}</td></tr>'
            for name, text in brief.rows().items()
        )
        self.verdict.value = markup
        self.terms.value = f'<section class="brief"><table class="terms">{"".join(rows)}</table></section>'
        self.offers.children = [self._offer, *fields] if fields else []
        self._buttons.layout.visibility = "visible"

    def show_chart(self, markup: str) -> None:
        """This ends every piece of work."""
        self.chart.value = markup
        self.box.remove_class(STALE)
        self.say(
            "The report was stopped, since something changed. Ask for it again." if self._reporting else ""
        )
