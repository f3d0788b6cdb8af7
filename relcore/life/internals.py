"""The studies need these beyond the public API and `plots`. Users should not rely on them."""

import numpy as np

from relcore.common.words import significant, timed
from relcore.evidence.assumptions import Assumption
from relcore.life._answers import Analysis, life_name
from relcore.life._fit import LifeFit
from relcore.life._stress import Conditions

CLOSE = 0.75
"""With no requirement, the bound on a life stands if an opposite leaves this share of it."""


def conditions_of(fit: LifeFit) -> Conditions:
    return fit._conditions


def bound_assumptions(
    found: Analysis, *, reliability: float = 0.9, confidence: float = 0.9, mission_time: float | None = None
) -> tuple[Assumption, ...]:
    """Give what the lower bound on a life rests on, where there is no requirement to decide.

    Give a `mission_time` if the reliability at that age is to be stated too.
    """
    name, lower = life_name(reliability), found.life(reliability).lower(confidence)

    def verdict(other: Analysis | None) -> str:
        bound = other.life(reliability).lower(confidence) if other else 0
        if bound >= CLOSE * lower:
            return ""
        return f"a {name} of only {timed(significant(bound, 3))}" if bound else f"no {name}"

    # A bound that is low for want of young units makes no bold claim of them, so the estimate's age is weighed.
    typical = min(float(np.median(found._sample.lives.time)), found.life(reliability).value) if lower else 0
    return tuple(found._weigh(verdict, "the log shows {}", max(lower, mission_time or typical)))
