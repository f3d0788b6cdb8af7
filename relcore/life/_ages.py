"""A log may have ages at which few units were watched, and failures that were only found at the ages given."""

import math

import numpy as np

from relcore.common.words import timed
from relcore.evidence.assumptions import Assumption, Opposite, assumed
from relcore.evidence.lives import Lives
from relcore.life._bounds import FEWEST

WATCHED = 10
"""An age counts as watched if this many units were on test at it, or one in this many of those not yet failed."""


def unwatched(lives: Lives, age: float, worth: str = "") -> Assumption | None:
    """Doubt a claim at an `age`, if few units were watched at it, or none halfway to it. `worth` qualifies each age."""

    def doubted(text: str, condition: str, remedy: str) -> Assumption:
        opposite = Opposite(condition, "this answer is too high")
        return assumed("design", text, "", [opposite], remedy=remedy, wording="{}")

    later = "If another failure mode sets in later", "Test some units for longer, or ask about a younger age."
    earlier = "If another failure mode acts on young units", "Test some units from new."
    if age > lives.reach:
        seen = f"No unit was seen beyond an age of {timed(lives.reach)}{worth}"
        return doubted(f"{seen}, yet the fit is taken to go on.", *later)
    for at, enough in ((age, WATCHED), (age / 2, 1)) if age else ():
        watched = int(lives.at_risk(np.array(at)))
        left = np.count_nonzero(~lives.failed | (lives.time >= at))
        if watched < min(enough, math.ceil(left / WATCHED)):
            who = f"Only {watched:,} of {lives.time.size:,} units" if watched else "No unit"
            text = f"{who} ran on test at an age of {timed(at)}{worth}, yet the fit is taken to hold there."
            entered_later = np.count_nonzero(lives.entry >= at) > left / 2
            return doubted(text, *(earlier if entered_later else later))
    return None


def as_readouts(lives: Lives) -> Lives | None:
    """If failures share their ages heavily, return the lives with each failure at any time since the previous age."""
    failed = lives.failed & (lives.time > lives.entry)
    ages = np.unique(lives.time[failed])
    if not lives.exact or failed.sum() < max(FEWEST, 2 * ages.size):
        return None
    previous = np.append(0, ages)[np.searchsorted(ages, lives.time)]
    return lives._replace(time=np.where(failed, np.maximum(previous, lives.entry), lives.time))
