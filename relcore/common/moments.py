"""A growth test's prior may be given by its moments. The parameter model checks it, so this module uses no numpy."""

import math
from collections.abc import Iterable, Iterator

from relcore.common.errors import InputError

LEAST, MOST = 1e-3, 1e7
"""Each stage's a and b must lie in this range."""


def beta_pairs(moments: Iterable[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Yield each stage's (a, b), from the mean and the standard deviation of its reliability."""
    last_mean = last_sd = 0.0
    for stage, (mean, sd) in enumerate(moments, 1):
        if not last_mean < mean < 1:
            raise InputError(
                f"the mean of stage {stage} must be a number above {last_mean:.12g} and below 1; got {mean:.12g}"
            )
        kept, square = (1 - mean) / (1 - last_mean), (1 - last_mean) ** 2 + last_sd**2
        # A share known exactly passes on the old spread; an all-or-nothing one adds the most.
        least, room = (kept * last_sd) ** 2, kept * (1 - kept) * square
        if not (sd < 1 and 0 < sd**2 - least < room):
            raise InputError(
                f"the standard deviation of stage {stage} must be above {math.sqrt(least):.6g} and below "
                f"{math.sqrt(least + room):.6g} for a mean of {mean:.12g}; got {sd:.12g}"
            )
        strength = room / (sd**2 - least) - 1
        yield (1 - kept) * strength, kept * strength
        last_mean, last_sd = mean, sd
