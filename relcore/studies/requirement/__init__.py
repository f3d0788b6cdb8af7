"""How many units must run, and for how long? Plan a standard test, and say what its results show."""

from relcore.studies.case import Subject
from relcore.studies.requirement import charts, facts, plans, summary, tables

SUBJECT = Subject(
    reader=plans.reader,
    complete=plans.completed,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "observed life": tables.observed_life,
        "probability plot": charts.probability_plot,
        "shown": charts.shown_chart,
        "shown table": tables.shown_table,
        "what if": tables.what_if,
        "chance of passing": charts.pass_chart,
        "risks": tables.two_risk_table,
        "boundaries chart": charts.boundary_chart,
        "boundaries": tables.boundary_table,
        "failures allowed": tables.failures_table,
        "trade chart": charts.trade_chart,
        "trade": tables.trade_table,
        "cheapest": tables.cheapest_table,
        "wrong shape": tables.wrong_shape,
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    slow=lambda p: p.sequential,
)
