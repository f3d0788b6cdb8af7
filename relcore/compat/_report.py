"""Only released notebooks call these methods of ``Report``."""

from collections.abc import Callable
from html import escape
from typing import Any

from relcore.studies.brief import Brief
from relcore.studies.evidence import Assumed, fit_table, probability_chart
from relcore.studies.failures import failure_list
from relcore.studies.inputs import read_log


class ReleasedMethods:
    def read_log(self: Any, reader: Callable[..., Any]) -> Any:
        return read_log(reader, self.data_file, self.parameters) if self.parameters.data else None

    def open(self: Any, brief: Brief) -> None:
        self._open(brief, self._show_checks)

    def answer(self: Any, text: str) -> None:
        """Show a conclusion. The notebooks of the first release open so, and still get their decision's checks."""
        if self._answer:
            self._outputs.show(f'<p class="answer">{escape(text)}</p>', text)
        else:
            checks = getattr(self._namespace.get("decision"), "checks", ())
            self._open(Brief(answer=text, checks=checks), None)

    def evidence(self: Any, log: Any, assumed: Assumed = 1.0) -> None:
        self.table("failures", failure_list(self.parameters, log))
        self.table("observed life", fit_table(log, self.parameters.time_unit, assumed))
        self.figure("probability plot", probability_chart(log, self.parameters.time_unit, assumed))
