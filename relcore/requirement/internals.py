"""What the views need of this package, and users do not. It is no part of the public API."""

from relcore.requirement import _renewal
from relcore.requirement._mtbf import MtbfTest


def passes_at_shape(plan: MtbfTest, shape: float) -> float | None:
    """The chance that Weibull units of just the required mean life pass. None if each runs too long to tell."""
    lives = plan.total_time / plan.units * plan.acceleration / plan.mtbf
    return _renewal.at_most(plan.failures, plan.units, lives, shape) if lives <= _renewal.MOST_LIVES else None
