"""A step-stress test adds its acceleration and its source to the summary of any lot."""

from relcore.common.words import show
from relcore.parameters.das_pradhan import Parameters
from relcore.studies.brief import Brief
from relcore.studies.lots import summary as lots
from relcore.studies.lots.facts import Facts

METHOD = (
    "The acceleration factor of the raised stress is unknown, and is learnt from the same log. The model is our "
    "reconstruction from the abstract of Das and Pradhan (2024), arXiv:2408.00734."
)


def summary(p: Parameters, facts: Facts) -> Brief:
    stress = ""
    if facts.plan.threshold:
        stress = (
            "The raised stress has an acceleration factor between "
            f"1 and {show(p.max_acceleration)}, all equally likely."
        )
    return lots.summary(p, facts, stress=stress, method=METHOD)
