"""Has the reliability goal been shown? These sequential demonstration tests follow Sun and Berger (1991).

Units run on one or more stations and are replaced as they fail. A plan is two boundaries on the failures
and the *exposure*: the sum of H(age) over all units, which for exponential lives is the total test time.
"""

from relcore.common.acceleration import arrhenius, coffin_manson, inverse_power, peck
from relcore.common.risks import Risks
from relcore.demonstration._bayes import BayesPlan, BayesRisks
from relcore.demonstration._classical import TabulatedPlan, fixed_plan, wald_plan
from relcore.demonstration._decision import Decision
from relcore.demonstration._life import (
    CompetingWeibull,
    CustomLife,
    Exponential,
    ExtremeValue,
    Pareto,
    Rayleigh,
    Weibull,
)
from relcore.demonstration._prior import InverseGamma
from relcore.demonstration._shortest import ShortestPlan, shortest_plan
from relcore.demonstration._simulate import Simulation
from relcore.requirement import (
    MtbfTest,
    PassFailPlan,
    RequirementDecision,
    SuccessRun,
    mtbf_test,
    pass_fail_plan,
    success_run,
)

__all__ = [
    "BayesPlan",
    "BayesRisks",
    "CompetingWeibull",
    "CustomLife",
    "Decision",
    "Exponential",
    "ExtremeValue",
    "InverseGamma",
    "MtbfTest",
    "Pareto",
    "PassFailPlan",
    "Rayleigh",
    "RequirementDecision",
    "Risks",
    "ShortestPlan",
    "Simulation",
    "SuccessRun",
    "TabulatedPlan",
    "Weibull",
    "arrhenius",
    "coffin_manson",
    "fixed_plan",
    "inverse_power",
    "mtbf_test",
    "pass_fail_plan",
    "peck",
    "shortest_plan",
    "success_run",
    "wald_plan",
]
