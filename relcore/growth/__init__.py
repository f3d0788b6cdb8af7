"""How reliable is it now? This is Bayesian reliability growth, from pass-or-fail trials (Li, Wu and Zhao, 2002).

A product is tested in stages and modified between them, and no modification makes it worse.
Stages are numbered from 1. For a system that runs on a clock and is repaired, there is `power_law`.
"""

from relcore.growth._lattice import LatticePosterior, lattice_posterior
from relcore.growth._plan import Decision, GrowthPlan
from relcore.growth._posterior import Posterior, posterior
from relcore.growth._prior import Prior
from relcore.growth._reliability import Reliability
from relcore.growth.repairs._power_law import Forecast, PowerLaw, PowerLawDecision, power_law

__all__ = [
    "Decision",
    "Forecast",
    "GrowthPlan",
    "LatticePosterior",
    "Posterior",
    "PowerLaw",
    "PowerLawDecision",
    "Prior",
    "Reliability",
    "lattice_posterior",
    "posterior",
    "power_law",
]
