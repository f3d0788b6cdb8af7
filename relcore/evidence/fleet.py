"""Test whether the systems or stations of a log fail at one rate.

This module is the methods' interface, and no part of the public API.
"""

import numpy as np
from scipy import special

from relcore.common.arguments import Floats, Ints
from relcore.common.words import failure_count, isolate, show
from relcore.evidence.checks import Check, doubt, ok
from relcore.evidence.clocks import Clocks
from relcore.evidence.trend import closing

LEVEL = 0.02
"""Systems that are alike are found to differ in this share of logs."""
ENOUGH = 5
"""Fewer failures cannot support one rate, although they can contradict it."""
MOST_SIMULATED, DRAWS = 40, 2000
"""With few failures among many systems the chi-squared alarms too often, so up to 40 its alarm is simulated too."""


def _chi_squared_chance(seen: Ints, share: Floats) -> float:
    """Test whether two failures belong to one system more often than their shares of the exposure explain.

    The statistic is the sum of squared residuals, less each failure's pairing with itself. It is matched to a
    chi-squared by its variance, and is Pearson's if the exposures are equal; but tiny exposures cannot upset it.
    """
    n, same = seen.sum(), share @ share
    excess = ((seen - n * share) ** 2).sum() - seen @ (1 - 2 * share + same)
    spread = same - 2 * (share**3).sum() + same**2
    freedom = (1 - same) ** 2 / spread
    return float(
        special.chdtrc(freedom, max(freedom + excess * np.sqrt(freedom / (n * (n - 1) * spread)), 0))
    )


def _simulated_chance(owners: Ints, share: Floats) -> float:
    """Deal the failures out at random, and count how often that statistic is as great. Its constant terms drop out."""
    n = owners.size
    deals = np.vstack([owners, np.random.default_rng(0).choice(share.size, (DRAWS, n), p=share)])
    pairs = (deals[:, :, None] == deals[:, None, :]).sum(axis=(1, 2))
    statistic = pairs - 2 * (n - 1) * share[deals].sum(axis=1)
    return float(np.mean(statistic >= statistic[0] - 1e-9))


def fleet_check(clocks: Clocks, exposure: Floats) -> Check | None:
    """Hold each system's failures against the `exposure` of its windows, to which they should be proportional."""
    owners, systems = clocks.station[clocks.window], clocks.names.size
    # A failure that ends its system's log may have been the reason to stop, so it is no free draw.
    free = owners[~closing(clocks)]
    if free.size < 2 or not exposure.sum() > 0:
        return None
    seen, share = (
        np.bincount(free, minlength=systems),
        np.bincount(clocks.station, exposure, systems) / exposure.sum(),
    )
    if share @ share > 0.99:
        return None
    p = _chi_squared_chance(seen, share)
    if p < LEVEL and free.size <= MOST_SIMULATED:
        p = _simulated_chance(free, share)
    if p >= LEVEL:
        alike = f"The {np.count_nonzero(share):,} systems differ no more than chance allows."
        return ok("model", alike) if free.size >= ENOUGH else None
    worst = np.argmax((seen - free.size * share) / np.sqrt(free.size * share + 1))
    return doubt(
        "model",
        f"The systems differ more than chance allows: {isolate(clocks.names[worst])} had "
        f"{failure_count(int((owners == worst).sum()))}, where {show(owners.size * share[worst], 2)} were "
        "expected. The MTBF is an average that some systems fall well short of, and its bounds are too narrow. "
        "Judge unlike systems apart.",
    )
