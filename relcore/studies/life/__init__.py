"""What life does it have? A study fits it, compares groups, carries a stress down to use, or plans a test."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.life import charts, facts, summary, tables

SUBJECT = Subject(
    reader=lambda p: logs.read_demonstration_data,
    complete=facts.completed,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": facts.log_as_used,
        "probability plot": charts.probability_plot,
        "life against stress": charts.stress_chart,
        "groups": tables.groups_table,
        "lives": tables.lives_table,
        "distributions": tables.distributions_table,
        "levels": tables.levels_table,
        "precision": charts.precision_chart,
    },
    printed=lambda case: ["groups", "levels", "probability plot", "life against stress", "precision"],
    controls=charts.controls,
    frame=charts.frame,
    slow=lambda p: not p.data or bool(p.stress),
    explores_log=True,
)
