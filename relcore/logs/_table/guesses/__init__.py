"""Answers from the values: which columns could have a role that no header gives, and how likely each is.

A guess is never used unasked. It is carried out, and offered if it works.
"""

from relcore.logs._table.guesses._outcomes import counts_failures, outcomes, results, trials
from relcore.logs._table.guesses._times import (
    dates,
    outages,
    owners,
    rises_within,
    rough_seconds,
    sums_another,
    times,
)

__all__ = [
    "counts_failures",
    "dates",
    "outages",
    "outcomes",
    "owners",
    "results",
    "rises_within",
    "rough_seconds",
    "sums_another",
    "times",
    "trials",
]
