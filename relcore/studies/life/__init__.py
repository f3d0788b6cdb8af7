"""What life does it have? A fit, groups, an accelerated test, or the plan for one."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.life import charts, explorer, facts, results, summary, tables

SUBJECT = Subject(
    reader=lambda p: logs.read_demonstration_data,
    complete=facts.completed,
    facts=facts.facts,
    results=results.results,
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
    controls=explorer.controls,
    frame=explorer.frame,
    slow=lambda p: not p.data or bool(p.stress),
    explores_log=True,
)
