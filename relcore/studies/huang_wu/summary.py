"""A censored test adds its acceleration and its source to the summary of any lot."""

from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.huang_wu import Parameters
from relcore.studies.brief import Brief
from relcore.studies.lots import summary as lots
from relcore.studies.lots.facts import Facts


def summary(p: Parameters, facts: Facts) -> Brief:
    method = "The model is that of Huang and Wu (2004), Tamkang University, report NSC92-2213-E-032-009."
    if facts.plan.stops_early:
        method += " The rule for stopping early is our own derivation, by backward induction."
    return lots.summary(p, facts, stress=acceleration_sentence(p.acceleration, p.time_unit), method=method)
