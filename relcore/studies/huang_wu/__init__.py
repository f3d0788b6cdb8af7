"""This study plans a censored life test of a lot, and decides on its log."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.huang_wu import charts, facts, summary, tables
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
        "log chart": lambda case: charts.rule_chart(case) if case.decision else None,
        "what if": lambda case: lot_tables.decisions(case) if case.decision else lot_tables.real_risks(case),
        "accept rule": tables.rule_table,
        "decision region": lambda case: (
            charts.rule_chart(case) if case.plan.end and not case.decision else None
        ),
        "acceptance": lot_charts.acceptance_chart,
        "costs": lot_tables.costs,
        "stopping early": tables.early_saving,
        "risk": charts.risk_chart,
        "alternatives": lambda case: tables.alternatives(case) if tables.searches(case) else None,
        "simulation": lambda case: None if tables.searches(case) else tables.simulation(case),
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    slow=lambda p: True,
)
