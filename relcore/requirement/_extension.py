"""Tell whether a pass keeps its confidence, whenever the owner looked and however the test was extended.

Let a be the risk allowed, and c the failures that were agreed. A pass is *sound* if either of these holds.

1. The agreed test passed: at most c failures had come when the test reached the total wear that c needs. Failures are
   Poisson in total wear, so the mix of units and time does not matter.
2. The margin is wide: with its k failures, it still shows the requirement at the risk a / (10 k (k + 1)).

The risks in 2 add up to a / 10, so a product at the very limit has a sound pass at most 1.1 a of the time.
"""

import numpy as np

from relcore.common.arguments import Ints
from relcore.requirement._limits import ROUNDING
from relcore.requirement._results import Results
from relcore.requirement._rule import Rule
from relcore.requirement._tally import Tally

COARSE = 0.25
"""A plan is coarse if a marginal product's hazard over one unit's run is above this.

Such a plan counts its early failures so differently from the total wear that the choice between the two, made after
the failures, would add to the risk. Another mix must then have as much wear as the plan's units have with no failure.
"""


def within_allowance(rule: Rule, results: Results) -> bool:
    """Tell whether the results pass with no more failures than agreed, as the plan counts them or by total wear."""
    if results.failures > rule.failures:
        return False
    if rule.passes(rule.planned(results)):
        return True
    wear, each = rule.total(results).wear, float(rule.wear(rule.test_time))
    if (
        rule.failures
        and not rule.mtbf
        and rule.hazard * each > COARSE
        and wear * ROUNDING < rule.units * each
    ):
        return False
    return rule.passes(Tally(wear, results.failures))


def _surely_running(rule: Rule, results: Results, first: Ints, clock: float) -> Results:
    """Of units in an unknown order, keep those that were on test before the failures `first`, the last at `clock`.

    Any other may have been added because of those failures.
    """
    others = np.setdiff1d(np.argsort(results.on_test, kind="stable"), first, assume_unique=True)
    count = results.count.copy()
    if rule.sized and results.units >= rule.units:
        # The agreed units started together. They are taken to be those that give the least wear.
        room = max(rule.units - count[first].sum(), 0)
        count[others] = np.diff(np.minimum(count[others].cumsum(), room), prepend=0)
    elif rule.mtbf or clock <= rule.test_time:
        count[others] = 0
    else:
        count[others] *= results.on_test[others] >= clock
    return results._replace(count=count)


def before_one_too_many(rule: Rule, results: Results, *, together: bool = False) -> Results:
    """Rewind the results to just before the failure that was one more than agreed, which there must be.

    Where the log does not fix the order, they are the least that it can have been; or, with `together`, what it was
    if all units started at once.
    """
    on = np.zeros(results.time.size) if results.on is None else results.on
    off = on + results.on_test
    failed = np.flatnonzero(results.failed)
    failed = failed[np.argsort(off[failed], kind="stable")]
    first = failed[: np.searchsorted(results.count[failed].cumsum(), rule.failures + 1) + 1]
    clock = float(off[first[-1]])
    if results.on is None and not together:
        results = _surely_running(rule, results, first, clock)
    return results._replace(
        time=results.entry + np.clip(clock - on, 0, results.on_test), failed=results.failed & (off < clock)
    )


def _counts_by_planned_time(rule: Rule) -> bool:
    """Tell whether failures after the planned time can be left out, without giving the owner a second way to pass.

    They can if that time was agreed. They can with no stated shape too, since longer runs then carry no pass alone.
    """
    return rule.timed and not rule.mtbf and (rule.sized or not rule.shape_known)


def agreed_test_passed(rule: Rule, results: Results) -> bool:
    if results.failures <= rule.failures:
        return within_allowance(rule, results)
    if _counts_by_planned_time(rule) and results.on is None:
        planned = rule.planned(results)
        if planned.failures > rule.failures:
            return False
        if rule.passes(planned):
            return True
    return within_allowance(rule, before_one_too_many(rule, results))


def wide_margin(rule: Rule, results: Results) -> bool:
    tallies = [rule.total(results) if rule.timed else rule.planned(results)]
    if _counts_by_planned_time(rule):
        tallies.append(rule.planned(results))
    for tally in tallies:
        k = max(tally.failures, rule.failures + 1)
        risk = rule.belief.risk(tally._replace(failures=k), rule.hazard)
        if risk <= (1 - rule.confidence) / (10 * k * (k + 1)) * ROUNDING:
            return True
    return False


def is_sound(rule: Rule, results: Results) -> bool:
    """Tell whether a pass of a fixed test keeps its confidence."""
    return agreed_test_passed(rule, results) or wide_margin(rule, results)
