"""The log and the fit are summed up to each age, beside the mean cumulative function, which needs no model."""

from typing import NamedTuple

import numpy as np
from scipy import special

from relcore.common.arguments import Floats, Ints
from relcore.evidence.clocks import Clocks
from relcore.growth.repairs._fit import Fit, watched_at

MOST_POINTS = 200


class History(NamedTuple):
    """A history holds what the charts need, at the failures' ages (200 of them, in a long log) and at the end.

    Attributes
    ----------
    age, systems
        The clock's reading, and how many systems were watched at it.
    total_time, failures, fitted_failures
        Summed over the systems up to that age. The observed MTBF so far is ``total_time / failures``.
    mcf, mcf_lower, mcf_upper, fitted_mcf
        Nelson's mean cumulative function: the failures of one system, over the ages at which any was watched.
        Its band holds at each age by itself. A failure that was only counted stands at the end of its period.
    """

    age: Floats
    systems: Ints
    total_time: Floats
    failures: Ints
    fitted_failures: Floats
    mcf: Floats
    mcf_lower: Floats
    mcf_upper: Floats
    fitted_mcf: Floats


def summed(fit: Fit, ages: Floats) -> tuple[Floats, Floats, Floats]:
    """Sum up to each age the total time, and the fitted failures of all systems and of one."""
    edges = np.unique(np.concatenate([fit.clocks.start, fit.clocks.end, ages]))
    systems, expected = watched_at(fit.clocks, edges[1:]), fit.expected(edges[:-1], edges[1:])
    time, fleet, one = (
        np.append(0, np.cumsum(steps))[np.searchsorted(edges, ages)]
        for steps in (systems * np.diff(edges), systems * expected, (systems > 0) * expected)
    )
    return time, fleet, one


def _mcf(clocks: Clocks, ages: Floats) -> tuple[Floats, Floats]:
    """Compute the MCF, with the greater of Poisson's variance and Lawless and Nadeau's for systems that differ.

    Theirs alone is too small in a small fleet, and is 0 for one system.
    """
    order = np.argsort(clocks.time)
    time, owner = clocks.time[order], clocks.station[clocks.window][order]
    step = 1 / np.maximum(watched_at(clocks, time), 1)
    mcf, poisson = np.append(0, np.cumsum(step)), np.append(0, np.cumsum(step**2))
    upto, opens, closes = (np.searchsorted(time, x, side="right") for x in (ages, clocks.start, clocks.end))
    between, size = [], clocks.names.size
    for i in upto:
        due = poisson[np.minimum(closes, i)] - poisson[np.minimum(opens, i)]
        excess = np.bincount(owner[:i], step[:i], size) - np.bincount(clocks.station, due, size)
        between.append(excess @ excess)
    return mcf[upto], np.maximum(between, poisson[upto])


def history(fit: Fit, confidence: float = 0.9) -> History:
    """Set the log beside the fit. The `confidence` is that of the two-sided band."""
    ages = np.unique(np.append(fit.clocks.time, fit.age))
    if ages.size > MOST_POINTS:
        # Half are spaced for a log axis, and half for a plain one.
        places = [space(1, ages.size, MOST_POINTS // 2) for space in (np.geomspace, np.linspace)]
        ages = ages[np.unique(np.rint(places)).astype(int) - 1]
    total_time, fitted_failures, fitted_mcf = summed(fit, ages)
    mcf, variance = _mcf(fit.clocks, ages)
    factor = np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance) / mcf)
    return History(
        age=ages,
        systems=watched_at(fit.clocks, ages),
        total_time=total_time,
        failures=np.searchsorted(np.sort(fit.clocks.time), ages, side="right"),
        fitted_failures=fitted_failures,
        mcf=mcf,
        mcf_lower=mcf / factor,
        mcf_upper=mcf * factor,
        fitted_mcf=fitted_mcf,
    )
