"""What life does it have? The bounds of these Weibull and lognormal fits keep their confidence on small tests.

`fit` takes one population, at one condition or under stresses. `compare` takes groups, `limits` a log with too few
failures to fit, and `plan` sizes a test that has not been run.
"""

from relcore.life._answers import Estimate, LifeDecision
from relcore.life._bounds import NoFit
from relcore.life._fit import LifeFit, fit
from relcore.life._groups import Comparison, compare
from relcore.life._limits import Limits, limits
from relcore.life._plan import LifePlan, plan

__all__ = [
    "Comparison",
    "Estimate",
    "LifeDecision",
    "LifeFit",
    "LifePlan",
    "Limits",
    "NoFit",
    "compare",
    "fit",
    "limits",
    "plan",
]
