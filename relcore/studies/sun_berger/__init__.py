"""Has the reliability goal been shown? Plan and judge a sequential test on stations, with each failed unit replaced."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.sun_berger import charts, explorer, facts, summary, tables, what_if

SUBJECT = Subject(
    reader=lambda p: logs.read_demonstration_data,
    complete=facts.completed,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "log chart": charts.log_chart,
        "posterior": tables.posterior,
        "observed life": tables.observed_life,
        "probability plot": charts.probability_plot,
        "prior": tables.prior,
        "plan": charts.plan_chart,
        "boundaries": tables.boundary_table,
        "risks": lambda case: tables.risk_table(case.plan),
        "cost": tables.cost_table,
        "what if": what_if.table,
        "rivals": tables.side_by_side,
        "acceptance": charts.acceptance_chart,
        "length": charts.length_chart,
        "standing": tables.standing,
        "savings": tables.savings,
        "shortest": charts.shortest_chart,
    },
    printed=charts.printed,
    controls=explorer.controls,
    frame=explorer.frame,
    slow=explorer.is_slow,
)
