"""Move two boundaries until the exact classical risks meet their limits.

A family of plans has two settings in (0, 1). Raising the first accepts sooner, which raises the consumer's
risk and lowers the producer's; the second rejects sooner, and does the opposite. So of any two plans within
the limits, the larger settings of each make a third, and there is one plan that stops soonest. There each
risk is at its limit, unless its setting has reached the top.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from relcore.common.arguments import Floats
from relcore.common.errors import TooLarge

P = TypeVar("P")
Excess = Callable[[Floats], Floats]
"""This gives, at two settings, how far each risk is above its limit or its setting above the top. All are log odds."""
_TOP = float(logit(1 - 1e-6))
"""No setting is above this, in log odds. At 1 itself, a plan would decide with no test."""


def _broyden(excess: Excess, settings: Floats, tolerance: Floats) -> Floats | None:
    """Run Newton's method, with `slopes` learnt from its own steps. Return None if it does not settle.

    It is quick, since each risk moves about one for one with its own setting. A step is at most 2 in log odds, and
    is halved if its plan is too large. The seventh such plan ends the search.
    """
    slopes, over, refused = np.eye(2), excess(settings), 0
    for _ in range(25):
        if (abs(over) <= tolerance).all():
            return settings
        if min(slopes[0, 0], slopes[1, 1], np.linalg.det(slopes)) <= 0:
            slopes = np.eye(2)
        step = -np.linalg.solve(slopes, over)
        step = np.minimum(step * min(1, 2 / abs(step).max()), _TOP - settings)
        if not step.any():
            break
        while True:
            try:
                new = excess(settings + step)
                break
            except TooLarge:
                step, refused = step / 2, refused + 1
                if refused > 6:
                    raise
        slopes = slopes + np.outer(new - over - slopes @ step, step) / (step @ step)
        settings, over = settings + step, new
    return None


def _root(rising: Callable[[float], float], start: float) -> float:
    """Find where `rising` is 0. It is not negative at `_TOP`, so steps from `start` always bracket that."""
    low = high = start
    while rising(low) > 0:
        low, high = low - 1, low
    while rising(high) < 0:
        low, high = high, min(high + 2, _TOP)
    return low if low == high else brentq(rising, low, high, xtol=1e-12)


def _nested(excess: Excess, start: Floats) -> Floats:
    """Find the settings by one search inside another.

    It is slower, but not troubled where a risk is flat, as when the first failure rejects in any case.
    """

    def settings(second: float) -> Floats:
        return np.array([_root(lambda first: excess(np.array([first, second]))[0], start[0]), second])

    return settings(_root(lambda second: excess(settings(second))[1], start[1]))


def match(build: Callable[[float, float], P], consumer: float, producer: float) -> P:
    """Find the plan of this family that stops soonest within both limits."""
    limits = np.array([consumer, producer])
    # In log odds: a billionth, and 1e-12 of a probability. Aiming that far below a limit keeps the risk within it.
    tolerance = 1e-9 + 1e-12 / (limits * (1 - limits))
    aim = logit(limits) - tolerance

    def excess(settings: Floats) -> Floats:
        plan: Any = build(*expit(settings).tolist())
        risks = plan._risks(plan.minimum, plan.goal)
        over = logit(np.clip([risks.consumer, risks.producer], 1e-15, 1 - 1e-15)) - aim
        return np.maximum(over, settings - _TOP)

    start = np.minimum(logit(limits) + 1, _TOP)
    found = _broyden(excess, start, 0.9 * tolerance)
    return build(*expit(_nested(excess, start) if found is None else found).tolist())
