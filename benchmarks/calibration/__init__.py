"""Scenarios that measure how often the checks doubt, and how often the bounds hold.

Each module has ``rates(runs)``, which yields a scenario, whether its logs are sound, and the checks of each simulated
log's decision. A sound scenario that is not held to the goal gives the reason in place of True. A module may also have
``coverage(runs)``, which yields the lines of a table of its own. A row that misses its goal says MISSED.
"""

import math

EACH, TOGETHER = 0.07, 0.15
"""The most of sound logs that one check may doubt, and all of them."""


def too_often(rate: float, limit: float, runs: int) -> bool:
    """Whether the rate is above the limit by more than two standard errors."""
    return rate > limit + 2 * math.sqrt(limit * (1 - limit) / runs)
