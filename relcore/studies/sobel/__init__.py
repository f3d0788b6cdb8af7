"""Which of several processes makes the longest-lived units?"""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.sobel import charts, facts, summary, tables

SUBJECT = Subject(
    reader=lambda p: logs.read_failure_log,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "log chart": charts.log_chart,
        "processes": tables.process_table,
        "what if": tables.what_if_decisions,
        "chance": charts.chance_chart,
        "procedures": tables.procedures,
        "stopping rows": tables.stopping_rows,
        "what if table": tables.wrong_shape,
        "probability": charts.probability_chart,
        "time": charts.time_chart,
        "sample path": charts.sample_path,
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    slow=charts.is_slow,
)
