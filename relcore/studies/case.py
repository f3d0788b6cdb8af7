"""Every study goes one way: from parameters and a log to a plan, a decision, the facts, and their words."""

import dataclasses
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from typing import Any, Generic, NamedTuple, TypeVar

from relcore.common.errors import InputError
from relcore.common.words import Summary
from relcore.evidence import Assumption, Check
from relcore.evidence.assumptions import text_in_unit
from relcore.evidence.checks import doubts, gathered, in_unit
from relcore.files import bundle
from relcore.pages.charts import Chart
from relcore.pages.tables import Table
from relcore.parameters import Study
from relcore.studies.brief import Brief
from relcore.studies.explorer import Control, Explorer, Frame
from relcore.studies.failures import LogFacts, failure_sentence
from relcore.studies.inputs import example_check, plan_check, stress_checks
from relcore.studies.words import conduct


@dataclass(frozen=True, kw_only=True)
class Facts:
    """Every study has these facts. A notebook's own record adds each number that its summary gives.

    `advice` names keys, so it goes to the terminal and not onto the page.
    """

    log: LogFacts | None = None
    checks: tuple[Check, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    advice: tuple[str, ...] = ()

    def is_doubted(self, *names: str) -> bool:
        return any(check.name in names for check in doubts(self.checks))


P = TypeVar("P", bound=Study)
F = TypeVar("F", bound=Facts)
Piece = Table | Chart | Summary | str | None


class Method(NamedTuple):
    """A notebook defines these two functions, in its cell tagged ``plan``. Everything else calls these."""

    make_plan: Callable[[Any], Any]
    """It makes the plan from the parameters."""
    decide: Callable[[Any, Any, Any], Any]
    """It decides from the parameters, the plan and the log (or None), and gives None if there are no results."""


@dataclass(frozen=True, kw_only=True)
class Subject(Generic[P, F]):
    """A subject is all that one notebook adds to the skeleton.

    Attributes
    ----------
    reader
        The function of ``relcore.logs`` that reads the log of a study with those parameters.
    complete
        The parameters with which the plan is made, if they are not just those that the user gave.
    facts, results, summary
        The record of facts; the headline numbers among them, for ``results``; and their words.
    exhibits
        The tables, charts and sentences that the notebook can show, by name. One that does not apply gives None.
        A last word "table" or "chart" tells two apart, and is left out of their files' names.
    printed
        The names of the exhibits in the customer's report: one or two charts, the main one first, and any table
        without which the plan cannot be followed.
    controls, frame, slow
        The explorer: its sliders, what it shows of a case with no log, and whether that takes over 0.2 s.
    explores_log
        Whether the explorer's case has the log after all, since there is no plan to show without it.
    """

    reader: Callable[[P], Callable[..., Any]]
    complete: Callable[["Case[P, F]"], P] = lambda case: case.asked
    facts: Callable[["Case[P, F]"], F]
    results: Callable[[P, F], Mapping[str, Any]]
    summary: Callable[[P, F], Brief]
    exhibits: Mapping[str, Callable[["Case[P, F]"], Piece]]
    printed: Callable[["Case[P, F]"], Sequence[str]]
    controls: Callable[[P], Sequence[Control]]
    frame: Callable[["Case[P, F]"], Frame]
    slow: Callable[[P], bool] = lambda p: False
    explores_log: bool = False


def subject_of(notebook: str) -> Subject[Any, Any]:
    return import_module(f"relcore.studies.{notebook}").SUBJECT


@cache
def bundled_method(notebook: str) -> Method:
    """Load the method of the notebook that comes with relcore, for use where no notebook is running."""
    cells = json.loads((bundle.NOTEBOOKS / f"{notebook}.ipynb").read_bytes())["cells"]
    (source,) = ("".join(cell["source"]) for cell in cells if "plan" in cell["metadata"].get("tags", []))
    names: dict[str, Any] = {}
    exec(compile(source, f"{notebook}.ipynb", "exec"), names)
    return Method(names["make_plan"], names["decide"])


def stored(facts: Any) -> Any:
    """Turn a record of facts into nested mappings and lists, less its private fields and its prose."""
    if isinstance(facts, Assumption):
        return {"name": facts.name, "holds": facts.holds}
    if dataclasses.is_dataclass(facts):
        names = [
            x.name
            for x in dataclasses.fields(facts)
            if x.name not in ("checks", "advice") and not x.name.startswith("_")
        ]
        return {name: stored(getattr(facts, name)) for name in names}
    if isinstance(facts, Mapping):
        return {key: stored(item) for key, item in facts.items()}
    return [stored(item) for item in facts] if isinstance(facts, list | tuple) else facts


class Case(Generic[P, F]):
    """A case is one study. Each step is worked out when it is first needed, and only once.

    Attributes
    ----------
    asked, log
        The parameters as the user gave them, and the record of the test; None if there is no log.
    p, plan, decision, facts
        The completed parameters, and what follows from them.
    """

    def __init__(self, asked: P, log: Any = None, method: Method | None = None) -> None:
        self.asked: P = asked
        self.log = log
        self.method = method or bundled_method(asked.notebook)
        self.subject: Subject[P, F] = subject_of(asked.notebook)

    @cached_property
    def p(self) -> P:
        return self.subject.complete(self)

    @cached_property
    def plan(self) -> Any:
        return self.method.make_plan(self.p)

    @cached_property
    def decision(self) -> Any:
        return self.method.decide(self.p, self.plan, self.log)

    @cached_property
    def facts(self) -> F:
        return self.subject.facts(self)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        found = gathered(
            [
                example_check(self.asked),
                plan_check(self.p, self.plan),
                *stress_checks(self.asked, self.log),
                *self.facts.checks,
            ]
        )
        return tuple(in_unit(check, self.asked.time_unit) for check in found)

    @cached_property
    def results(self) -> Mapping[str, Any]:
        return self.subject.results(self.p, self.facts)

    @cached_property
    def brief(self) -> Brief:
        """Add to the notebook's own summary what every summary says of the log and of the decision's assumptions."""
        facts = self.facts
        brief = self.subject.summary(self.p, facts)
        held = [text_in_unit(x, self.p.time_unit) for x in facts.assumptions if x.holds]
        return dataclasses.replace(
            brief,
            failures=brief.failures or failure_sentence(self.p, facts.log),
            stated=[*brief.stated, *conduct(self.p)],
            assumptions=[*brief.assumptions, *held],
            checks=self.checks,
        )

    def changed(self, **keys: Any) -> "Case[P, F]":
        """Make a case of the same log and method, with those of the completed parameters changed."""
        return Case(self.p.changed(**keys), self.log, self.method)

    def exhibit(self, name: str) -> Piece:
        return self.subject.exhibits[name](self)

    def explorer(self) -> Explorer:
        subject = self.subject
        log = self.log if subject.explores_log else None

        def draw(p: P) -> Frame:
            if subject.explores_log and p.data and log is None:
                raise InputError("the log has not been read")
            return subject.frame(Case(p, log, self.method))

        return Explorer(subject.controls(self.asked), draw, slow=subject.slow(self.asked))
