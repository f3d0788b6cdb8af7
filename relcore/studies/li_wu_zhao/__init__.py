"""How reliable is it now? The study is of pass-or-fail trials in stages, with fixes between them."""

from relcore import logs
from relcore.studies.case import Subject
from relcore.studies.li_wu_zhao import charts, facts, summary, tables

MAX_QUICK_STAGES = 4
"""With more stages, the explorer redraws only when a slider is released."""

SUBJECT = Subject(
    reader=lambda p: logs.read_stage_data,
    facts=facts.facts,
    results=facts.results,
    summary=summary.summary,
    exhibits={
        "log": lambda case: case.log,
        "growth": charts.path_chart,
        "stages": tables.stage_table,
        "what if": tables.what_if,
        "further trials": tables.option_table,
        "further trials chart": charts.trials_chart,
        "prior": tables.prior_table,
        "prior and posterior": charts.density_chart,
        "other priors": tables.other_priors,
    },
    printed=charts.printed,
    controls=charts.controls,
    frame=charts.frame,
    slow=lambda p: len(p.prior) > MAX_QUICK_STAGES,
    explores_log=True,
)
