"""This study plans a step-stress test of a lot, and decides on its log."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.das_pradhan import charts, facts, summary, tables
from relcore.studies.lots import charts as lot_charts
from relcore.studies.lots import tables as lot_tables

SUBJECT = Subject(
    reader=lambda p: logs.read_life_data,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "observed life": lot_tables.observed_life,
        "probability plot": lot_charts.probability_plot,
        "log chart": charts.log_chart,
        "posterior": lambda case: charts.posterior_chart(case.p, case.decision) if case.decision else None,
        "what if": tables.what_if,
        "accept rule": tables.normal_rule_table,
        "accept rule after the switch": lambda case: tables.raised_rule_table(case.p, case.plan),
        "decision regions": charts.decision_regions,
        "acceptance": lot_charts.acceptance_chart,
        "costs": lot_tables.costs,
        "stopping early": tables.early_saving,
        "plans": tables.plans,
        "risk surface": charts.risk_surface,
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    slow=lambda p: True,
)
