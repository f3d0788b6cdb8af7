"""This is ``relcore.views.acceptance``, as released."""

from types import SimpleNamespace
from typing import Any

from relcore.acceptance import internals
from relcore.common.errors import InputError
from relcore.compat._case import case_of
from relcore.studies.lots import checks, facts, plans, tables, terms
from relcore.studies.lots import summary as new_summary
from relcore.studies.words import sentences


def refuse_newer_keys(p: Any) -> None:
    """The first release's notebooks know only that release's keys, and would ignore these."""
    newer = [key for key in ("prior_life", "lot_size", "acceleration", "stop_early") if getattr(p, key, None)]
    if not p.show_costs:
        newer.append("show_costs")
    if newer:
        raise InputError(
            f"this copy of the notebook is older than the key {newer[0]}: use the present notebook"
        )


def brief(p: Any, plan: Any, decision: Any, log: Any) -> Any:
    return case_of(p, log, plan=plan, decision=decision).brief


def _answer(p: Any, plan: Any) -> str:
    found = plans.plan_facts(plan, p.seed)
    return f"{terms.answer(p, found)} {sentences(terms.saving(p, found))}"


def _verdict(p: Any, decision: Any) -> str:
    found = facts.decision_facts(decision)
    return f"{new_summary.verdict(p, found)} {sentences(new_summary.losses(p, found))}"


def _cautions(run: Any, plan: Any) -> list[str]:
    """`plan` is the one that the notebook describes: `run`, unless that is too large."""
    large = (
        f"Your plan has {run.units:,} units, too many for exact risks. Any decision here is on your plan; the rest "
        "of the report describes the best plan for your costs."
    )
    return checks.search_advice(plan) if internals.has_risk(run) else [large, *checks.search_advice(plan)]


summary = SimpleNamespace(
    answer=_answer,
    verdict=_verdict,
    cautions=_cautions,
    decided=lambda decision: facts.decision_results(decision and facts.decision_facts(decision)),
    headline=lambda plan, seed=1: plans.plan_results(plans.plan_facts(plan, seed)),
    stressed=lambda plan, seed: internals.figures(plan, seed).expected_stressed,
    has_risk=internals.has_risk,
    searches=tables.searches,
    cost_table=tables.cost_table,
    rule_table=tables.rule_table,
)
what_if = SimpleNamespace(
    decisions=lambda p, plan, decision, log: tables.decisions(case_of(p, log, plan=plan, decision=decision)),
    real_risks=lambda p, plan: tables.real_risks(case_of(p, plan=plan)),
)
words = SimpleNamespace(search_advice=checks.search_advice)
