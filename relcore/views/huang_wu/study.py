"""An engineer's own censored test: the plan, its brief, and what the other kinds of plan would cost."""

from typing import Any

from relcore.acceptance import CensoredPlan, CensoredTest, Decision, internals
from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.huang_wu import MAX_UNITS, Parameters
from relcore.studies.evidence import observed_sentence
from relcore.views import Brief, Table
from relcore.views.acceptance import summary, words

SECONDS_EACH = 6
"""The work allowed to each of the four searches for an alternative."""


def lot(p: Parameters) -> CensoredTest:
    return CensoredTest(**summary.costs(p), shape=p.shape, acceleration=p.acceleration_factor)


def plan(p: Parameters, test: CensoredTest) -> CensoredPlan:
    """`planned`, for the released notebook."""
    summary.refuse_newer_keys(p)
    return planned(p, test)


def planned(p: Parameters, test: CensoredTest) -> CensoredPlan:
    """The stated plan, with whatever is left empty chosen for the least risk."""
    if p.stop_early:
        return test.stop_early(units=p.units, max_units=p.max_units)
    given: dict[str, Any] = p.model_dump(include={"units", "end", "spread"}) | {"failures": p.stop_at_failure}
    return test.evaluate(**given) if p.stated else test.optimize(**given, max_units=p.max_units)


def brief(p: Parameters, chosen: CensoredPlan, decision: Decision | None, log: Any) -> Brief:
    observed = ""
    if decision:
        observed = observed_sentence(log, p.time_unit, shape=p.shape, acceleration=p.acceleration_factor)
    ours = "The rule for stopping is our derivation, not the paper's." * p.stop_early
    return words.brief(
        p, chosen, decision, observed, [acceleration_sentence(p.acceleration, p.time_unit), ours]
    )


def judge(p: Parameters, log: Any) -> Brief:
    chosen = planned(p, lot(p))
    return brief(p, chosen, chosen.decide(log), log)


def checked(p: Parameters, chosen: CensoredPlan) -> Table:
    return summary.side_by_side(p, {"This plan": chosen}, "No other plan of fixed length was searched for.")


def alternatives(p: Parameters, chosen: CensoredPlan, early: CensoredPlan | None = None) -> Table:
    """`early` is the best plan that stops early."""
    test, found, free = lot(p), {"This plan": chosen}, not (p.units or p.end or p.spread or p.stop_early)

    def best(**given: Any) -> CensoredPlan:
        with internals.budget(SECONDS_EACH):
            return test.optimize(**given, max_units=min(p.max_units, MAX_UNITS))

    if p.spread:
        found["Best end for this spread"] = best(spread=p.spread)
    if p.end and p.spread != 0:
        found["Best spread for this end"] = best(end=p.end)
    # The study's own search is not made twice.
    found["Best with one end for all (Type-I)"] = chosen if free and not p.stop_at_failure else best()
    found["Best that also stops at a failure (hybrid)"] = (
        chosen if free and p.stop_at_failure == "best" else best(failures="best")
    )
    if early and early != chosen:
        found["Best that stops early"] = early
    return summary.side_by_side(p, found, "This plan, beside the best under other ways of ending the test.")
