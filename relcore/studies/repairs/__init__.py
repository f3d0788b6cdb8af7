"""Is it getting better or worse? The study is of a system that is repaired, or of a fleet of them."""

from relcore.studies.case import Subject
from relcore.studies.repairs import charts, facts, reader, summary, tables

SUBJECT = Subject(
    reader=lambda p: reader.read_clocks,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "MTBF": charts.mtbf_chart,
        "cumulative failures": charts.failures_chart,
        "mean cumulative function": charts.fleet_chart,
        "history": tables.history_table,
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    explores_log=True,
)
