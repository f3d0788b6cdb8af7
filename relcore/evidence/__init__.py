"""Find what a log says by itself, with no plan and no prior, and what qualifies a decision on it.

Each function takes `LifeData` or a `StationLog` from ``relcore.logs``, or any record with ``time`` and ``failed``.
"""

from relcore.evidence._observed import ObservedLife, observed_life
from relcore.evidence._weibull import WeibullFit, weibull
from relcore.evidence.assumptions import Assumption
from relcore.evidence.checks import Check

__all__ = ["Assumption", "Check", "ObservedLife", "WeibullFit", "observed_life", "weibull"]
