"""This is ``relcore.views.li_wu_zhao``, as released."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from relcore import growth, logs
from relcore.compat._case import case_of, exhibit
from relcore.evidence.checks import doubts
from relcore.pages.tables import Table
from relcore.papers.li_wu_zhao import examples, findings, shapes
from relcore.papers.li_wu_zhao import lattice as new_lattice
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.li_wu_zhao import facts
from relcore.studies.tables import by_row

__all__ = ["figures", "findings", "lattice", "paper", "shapes", "study", "summary", "what_if"]


class _Planned(list[facts.Option]):
    """Some of the release's calls are given only the options, so these carry their case."""

    def __init__(self, p: Parameters, decision: growth.Decision, stage: int | None = None) -> None:
        self.case = case_of(p, decision=decision)
        super().__init__(facts.options(self.case, stage or facts.next_stage(decision)))


def _table_2() -> Table:
    rows = {
        name: [*prior.variance(), *growth.posterior(prior=prior, **examples.DATA_1).lower_bound([0.9, 0.95])]
        for name, prior in examples.EXAMPLE_1.items()
    }
    frame = by_row(rows, "Prior", columns=["v₁", "v₂", "v₃", "90% bound", "95% bound"])
    return Table(frame, "Prior variances of the three stages, and lower bounds on the last.")


def _example_2() -> Table:
    post = examples.example_2_posterior()
    bounds = np.transpose([post.after(k).lower_bound([0.8, 0.9]) for k in range(1, 5)])
    columns = {
        "Successes": [f"{s} of {n}" for n, s in zip(post.trials, post.successes, strict=True)],
        "Prior mean": post.prior.mean(),
        "Prior sd": np.sqrt(post.prior.variance()),
        "80% bound": bounds[0],
        "90% bound": bounds[1],
    }
    frame = pd.DataFrame(columns, pd.Index(range(1, 5), name="Stage"))
    return Table(frame, "The prior of each stage, and the lower bounds at its end.", ".4f")


def _evidence(row: str, column: str) -> str | None:
    """Give a second method for each cell of those two tables that does not agree with print."""
    if (row, column) == ("4", "Prior sd"):
        spread = examples.untested(examples.EXAMPLE_2.stages).variance() ** 0.5
        return f"Integrating the prior density gives {spread:.4f} too."
    cases = {"NF": (examples.EXAMPLE_1["NF"], examples.DATA_1), "4": (examples.EXAMPLE_2, examples.DATA_2)}
    if row not in cases or column != "90% bound":
        return None
    prior, counts = cases[row]
    bound = growth.lattice_posterior(prior=prior, **counts).lower_bound(0.9)
    return f"The paper's lattice rule gives {bound:.4f}."


study = SimpleNamespace(
    prior=lambda p: case_of(p).plan.prior,
    stages=lambda p: logs.StageData(**p.stages()),
    next_stage=facts.next_stage,
    options=_Planned,
    next_options=_Planned,
    answer=lambda p, decision, planned: case_of(p, decision=decision).brief.answer,
    headline=lambda decision, planned: case_of(planned.case.p, decision=decision).results,
    cautions=lambda p, decision: [check.text for check in doubts(facts.own_checks(p, decision))],
    stage_table=exhibit("stages", "decision"),
    option_table=exhibit("further trials", "decision", "planned"),
    prior_table=exhibit("prior", "decision"),
    sensitivity_table=exhibit("other priors", "decision"),
)
summary = SimpleNamespace(
    brief=lambda p, decision, planned, log=None: case_of(p, log, decision=decision).brief
)
figures = SimpleNamespace(
    path_chart=exhibit("growth", "decision"),
    trials_chart=exhibit("further trials chart", "decision", "planned"),
    density_chart=exhibit("prior and posterior", "decision"),
    explorer=lambda p, log=None: case_of(p, log).explorer(),
)
what_if = SimpleNamespace(
    decisions=exhibit("what if", "decision"), real_risks=lambda p, planned: planned.case.exhibit("what if")
)
lattice = SimpleNamespace(**vars(new_lattice), evidence=_evidence)
paper = SimpleNamespace(**vars(examples), table_2=_table_2, example_2=_example_2)
