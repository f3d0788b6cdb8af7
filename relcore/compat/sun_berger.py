"""This is ``relcore.views.sun_berger``, as released."""

import json
from collections.abc import Callable
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from relcore.compat._case import case_of, explorer
from relcore.demonstration.internals import assumed_life
from relcore.papers.sun_berger import claims as claims
from relcore.papers.sun_berger import figures as paper  # noqa: F401
from relcore.papers.sun_berger import findings as findings
from relcore.parameters.sun_berger import Parameters
from relcore.studies.case import bundled_method
from relcore.studies.sun_berger import facts, rivals
from relcore.studies.sun_berger import tables as new_tables
from relcore.studies.sun_berger.plans import check_length, exposure_unit
from relcore.studies.sun_berger.words import missed_contract
from relcore.studies.words import sentences

_CELL = bundled_method("sun_berger").make_plan.__globals__
"""Today's notebook defines these names in its cell tagged ``plan``."""


@lru_cache(maxsize=1)
def _planned(stored: str, plan: Any) -> Any:
    return case_of(Parameters.checked(json.loads(stored)), plan=plan)


def _case(p: Parameters, plan: Any, decision: Any = None, log: Any = None) -> Any:
    """`plan` may be the mapping that ``study.rivals`` gave. Calls about one plan share a case, and so its working."""
    plan = plan[p.plan] if isinstance(plan, dict) else plan
    return (
        case_of(p, log, plan=plan, decision=decision) if decision else _planned(json.dumps(p.stored()), plan)
    )


def _of_plan(name: str) -> Callable[..., Any]:
    """The old function's further arguments were steps that the case now takes itself."""
    return lambda p, plan, *_: _case(p, plan).exhibit(name)


def _of_decision(name: str) -> Callable[..., Any]:
    return lambda *arguments: _case(*arguments).exhibit(name)


def _life(p: Parameters) -> Any:
    return _CELL["life_of"](p)


class _Standings(dict[str, rivals.Standing]):
    """The old ``savings`` was given these and no plan, so they carry their case."""

    def __init__(self, p: Parameters, plans: dict[str, Any]) -> None:
        self.case = _case(p, plans)
        super().__init__(rivals.standings(self.case))


def _cautions(p: Parameters, plan: Any) -> list[str]:
    known = _case(p, plan).facts.plan
    if missed := missed_contract(p, known):
        return [sentences(missed)]
    if known.prior and not p.consumer_risk:
        return [
            "This plan limits the posterior risks, which rest on the prior. A contract's are the classical ones."
        ]
    return []


study = SimpleNamespace(
    with_stations=lambda p, log: case_of(p, log).p,
    factor=lambda p: p.factor,
    life=_life,
    prior=lambda p: _CELL["prior_of"](p, _life(p)),
    table=lambda p: _CELL["table_of"](p, _life(p)),
    assumed=lambda p: assumed_life(_life(p)),
    check_length=check_length,
    build=lambda p: check_length(p, case_of(p).plan),
    rivals=lambda p, plan: rivals.plans(_case(p, plan)),
    durations=lambda p, plans: rivals.times(_case(p, plans)),
    headline=lambda p, plan, times: _case(p, plan).results,
    decided=lambda p, decision: facts.stop_results(facts.stop_of(decision, exposure_unit(p, _life(p)))),
)
summary = SimpleNamespace(brief=lambda *arguments, **named: _case(*arguments, **named).brief)
words = SimpleNamespace(
    answer=lambda p, plan, times: _case(p, plan).brief.answer,
    verdict=lambda p, plan, decision: _case(p, plan, decision).brief.answer,
    advice=lambda p, plan: list(_case(p, plan).facts.advice),
    cautions=_cautions,
    model=_of_plan("prior"),
    belief=_of_decision("posterior"),
)
figures = SimpleNamespace(
    log_chart=_of_decision("log chart"),
    plan_chart=_of_plan("plan"),
    acceptance_chart=_of_plan("acceptance"),
    length_chart=_of_plan("length"),
    explorer=explorer,
)
tables = SimpleNamespace(
    boundary_table=_of_plan("boundaries"),
    risk_table=new_tables.risk_table,
    cost_table=_of_plan("cost"),
    side_by_side=_of_plan("rivals"),
)
what_if = SimpleNamespace(decisions=_of_decision("what if"), real_risks=_of_plan("what if"))
shortest = SimpleNamespace(
    standings=_Standings,
    sentence=_of_plan("standing"),
    savings=lambda p, standings: standings.case.exhibit("savings"),
    chart=_of_plan("shortest"),
)
