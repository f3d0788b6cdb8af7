"""How reliable is it now? Bayesian reliability growth from pass-or-fail trials (Li, Wu and Zhao, 2002).

A product is tested in stages and modified between them, and no modification makes it worse.
Stages are numbered from 1.
"""

from relcore.growth._lattice import LatticePosterior, lattice_posterior
from relcore.growth._plan import Decision, GrowthPlan
from relcore.growth._posterior import Posterior, posterior
from relcore.growth._prior import Prior
from relcore.growth._reliability import Reliability

__all__ = [
    "Decision",
    "GrowthPlan",
    "LatticePosterior",
    "Posterior",
    "Prior",
    "Reliability",
    "lattice_posterior",
    "posterior",
]
