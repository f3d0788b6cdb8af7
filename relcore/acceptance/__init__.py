"""Accept this lot, at least cost? Bayes acceptance plans (Huang and Wu, 2004; Das and Pradhan, 2024).

A *test* holds the prior and the costs. Its ``evaluate`` gives a stated plan and its ``optimize`` the best
one. A plan has a ``risk``, the expected cost of testing and deciding, and can ``decide`` on a log.
"""

from relcore.acceptance._censored import CensoredTest
from relcore.acceptance._censored_plan import CensoredPlan
from relcore.acceptance._decision import Decision
from relcore.acceptance._plan import Simulation
from relcore.acceptance._prior import Gamma
from relcore.acceptance._step_stress import StepStressTest
from relcore.acceptance._stress_plan import StepStressPlan
from relcore.acceptance._stress_posterior import JointPosterior

__all__ = [
    "CensoredPlan",
    "CensoredTest",
    "Decision",
    "Gamma",
    "JointPosterior",
    "Simulation",
    "StepStressPlan",
    "StepStressTest",
]
