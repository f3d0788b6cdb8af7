"""An engineer's own censored test: the plan, and what the other kinds of plan would cost."""

from typing import Any, cast

from relcore.acceptance import CensoredPlan, CensoredTest
from relcore.parameters.huang_wu import Parameters
from relcore.views import Table
from relcore.views.acceptance import summary


def lot(p: Parameters) -> CensoredTest:
    return CensoredTest(**summary.costs(p), shape=p.shape)


def plan(p: Parameters, test: CensoredTest) -> CensoredPlan:
    """The stated plan, with whatever is left empty chosen for the least risk."""
    given: dict[str, Any] = p.model_dump(include={"units", "end", "spread"}) | {"failures": p.stop_at_failure}
    return test.evaluate(**given) if p._stated else test.optimize(**given, max_units=p.max_units)


def alternatives(p: Parameters, chosen: CensoredPlan) -> Table:
    test, found = cast(CensoredTest, chosen.test), {"This plan": chosen}
    if p.spread:
        found["Best end for this spread"] = test.optimize(spread=p.spread, max_units=p.max_units)
    if p.end and p.spread != 0:
        found["Best spread for this end"] = test.optimize(end=p.end, max_units=p.max_units)
    found["Best with one end for all (Type-I)"] = test.optimize(max_units=p.max_units)
    found["Best that also stops at a failure (hybrid)"] = test.optimize(
        failures="best", max_units=p.max_units
    )
    return summary.side_by_side(p, found, "This plan, beside the best under other ways of ending the test.")
