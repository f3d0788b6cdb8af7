"""These Bayes plans accept or reject a lot at least cost (Huang and Wu, 2004; Das and Pradhan, 2024).

A *test* holds the prior and the costs. Its ``evaluate`` gives a stated plan and its ``optimize`` the best
one. A plan has a ``risk``, the expected cost of testing and deciding, and can ``decide`` on a log.
"""

from relcore.acceptance._decision import Decision
from relcore.acceptance._plan import Simulation
from relcore.acceptance._prior import Gamma
from relcore.acceptance.censored._design import CensoredTest
from relcore.acceptance.censored._early_plan import StopEarlyPlan
from relcore.acceptance.censored._plan import CensoredPlan
from relcore.acceptance.step_stress._design import StepStressTest
from relcore.acceptance.step_stress._plan import StepStressPlan
from relcore.acceptance.step_stress._posterior import JointPosterior

__all__ = [
    "CensoredPlan",
    "CensoredTest",
    "Decision",
    "Gamma",
    "JointPosterior",
    "Simulation",
    "StepStressPlan",
    "StepStressTest",
    "StopEarlyPlan",
]
