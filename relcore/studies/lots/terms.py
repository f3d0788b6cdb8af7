"""This module words a lot's plan: what is required, the test, what passes, its risks, its time and its costs.

Only `saving` and `prices` may give a cost, since a supplier's copy has all the rest.
"""

from relcore.common.words import failure_count, isolate, listed, money, percent, plural, show, significant
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.lots.facts import Facts
from relcore.studies.lots.plans import PlanFacts
from relcore.studies.words import allowance, in_days, roughly, rounded_time, sentences, time


def cost(p: AcceptanceStudy, value: float) -> str:
    return money(round(value) if 100 <= abs(value) < 1000 else value, p.currency)


def chance(value: float) -> str:
    return "under 1%" if value < 0.005 else percent(value, 0)


def untested(plan: PlanFacts) -> str:
    return "accepting" if plan.accepts_untested else "rejecting"


def _stress_test(p: AcceptanceStudy, plan: PlanFacts) -> str:
    units, end = plural(plan.units, "unit"), time(p, plan.end)
    if not (plan.threshold and plan.switch):
        level = "raised" if plan.threshold else "normal"
        return f"test {units} at {level} stress for {end}, or until all have failed"
    few = "none has" if plan.threshold == 1 else f"fewer than {plan.threshold:,} have"
    condition = "" if plan.threshold == plan.units else f" if {few} failed"
    return (
        f"start {units} at normal stress, raise the stress at {time(p, plan.switch)}{condition}, and stop at {end} or "
        "when all have failed"
    )


def test(p: AcceptanceStudy, plan: PlanFacts) -> str:
    """Say what is to be done, to follow the word "to"."""
    units, end = plural(plan.units, "unit"), time(p, plan.end)
    if not plan.units or (plan.stops_early and not plan.end):
        return f"{'accept' if plan.accepts_untested else 'reject'} without testing"
    if plan.switch is not None:
        return _stress_test(p, plan)
    if plan.clear_time:
        clear = rounded_time(p, plan.clear_time)
        return f"test {units} until more testing is not worth its cost: for {clear} if none fails"
    if plan.spread:
        return f"test {units}, each until a time drawn at random between {show(plan.earliest_end)} and {end}"
    if plan.stop_at_failure:
        return f"test {units} for {end}, or until failure {plan.stop_at_failure} if sooner"
    return f"test {units} for {end}"


def _passes(plan: PlanFacts) -> str:
    """Say what passes, in a few words."""
    if plan.stops_early:
        return "each failure lengthens the test, or rejects the lot" if plan.end else ""
    if plan.possible < 0:
        return "no result passes"
    if plan.sure == (plan.stop_at_failure or plan.units):
        return "every result passes"
    if plan.sure == plan.possible:
        return f"accept the lot with {allowance(plan.sure)}; otherwise reject it"
    count = failure_count(plan.possible)
    if plan.possible > plan.sure + 1:
        count = f"up to {count}"
    enough = "the total time on test is long enough" if plan.by_total_time else "the units last long enough"
    if plan.sure < 0:
        return f"accept the lot with {count} if {enough}"
    return f"accept the lot with {allowance(plan.sure)}, or with {count} if {enough}"


def answer(p: AcceptanceStudy, plan: PlanFacts) -> str:
    if plan.units:
        return sentences(test(p, plan), _passes(plan))
    if plan.rejection_is_cheap:
        return sentences(test(p, plan), "rejecting costs no more than accepting even a lot that never fails")
    return sentences(test(p, plan), "no test is expected to repay its cost")


def rule(p: AcceptanceStudy, plan: PlanFacts) -> str:
    if not plan.units or (plan.stops_early and not plan.end):
        return "The prior and the costs decide. A log, if there is one, is weighed with them."
    if plan.stops_early:
        return sentences(
            "add up all units' times on test",
            "accept as soon as that total reaches the limit for the failures so far: "
            f"{rounded_time(p, plan.limits[0])} with none",
            "reject if a failure comes before its own limit",
            "the table that follows has every limit",
        )
    if plan.sure == plan.possible:
        return sentences(_passes(plan))
    needed = "the limits are on the pages that follow"
    if plan.limits:
        each = (
            f"{rounded_time(p, total)} with {failure_count(count)}" for count, total in plan.limits.items()
        )
        needed = f"summed over the units, it must reach {listed(each)}"
    return sentences(_passes(plan), needed, "otherwise reject the lot")


def required(p: AcceptanceStudy, facts: Facts) -> str:
    if not facts.even_life:
        return "The decision that costs the buyer least. The costs settle it, however long the units last."
    return (
        "The decision that costs the buyer least. A lot is worth accepting if its mean life in use is above "
        f"{roughly(p, facts.even_life)}, the break-even life. That need not be shown at a set confidence."
    )


def risks(p: AcceptanceStudy, facts: Facts) -> str:
    if not (found := facts.risks):
        return "The test is too large for its risks to be worked out." if facts.even_life else ""
    if not facts.plan.end:
        if facts.plan.accepts_untested:
            return "With no test, a good lot is never rejected, and a poor lot is always accepted."
        return "With no test, a good lot is always rejected, and a poor lot is never accepted."
    return sentences(
        f"the plan rejects a good lot {chance(found.supplier)} of the time (the supplier's risk), and accepts a poor "
        f"lot {chance(found.buyer)} of the time (the buyer's risk)",
        f"good is taken as twice the break-even life, {roughly(p, found.good_life)}, and poor as half of it, "
        f"{roughly(p, found.poor_life)}",
        "both risks are simulated" if found.simulated else "",
        "the risks hold only for the failure pattern that is in doubt" if facts.doubts_life else "",
    )


def duration(p: AcceptanceStudy, plan: PlanFacts) -> str:
    if not plan.end:
        return ""
    longest = time(p, plan.end) + in_days(p, plan.end)
    if show(plan.expected_duration) == show(plan.end):
        return f"{longest}."
    return f"{roughly(p, plan.expected_duration)} on average, and at most {longest}."


def search_limits(p: AcceptanceStudy, plan: PlanFacts) -> str:
    """Say what the search that chose this plan left open, if anything."""
    if plan.cut_short:
        return "the search was cut short: this is the best plan that it had found, and another may cost less"
    most = plural(getattr(p, "max_units", 0), "unit")
    return f"tests of up to {most} were searched, and a larger one is not ruled out" if plan.capped else ""


def saving(p: AcceptanceStudy, plan: PlanFacts) -> str:
    if not plan.units:
        return f"the expected cost is {cost(p, plan.risk)}"
    gain = abs(plan.saving) if abs(plan.saving) >= 1000 else significant(abs(plan.saving), 3)
    return (
        f"the {'expected' if plan.risk_error is None else 'simulated'} cost of this test and the decision after it is "
        f"{cost(p, plan.risk)}, which is {cost(p, gain)} {'less' if plan.saving >= 0 else 'more'} than "
        f"{untested(plan)} the lot with no test"
    )


def prices(p: AcceptanceStudy, plan: PlanFacts) -> list[str]:
    """List the costs that went into the plan."""
    # The units "s" and "ms" are not plurals.
    one = p.time_unit.removesuffix("s") if len(p.time_unit) > 2 else p.time_unit
    parts = [f"rejecting the lot costs {cost(p, p.rejection_cost)}"]
    if p.lot_size and p.warranty and p.failure_cost is not None:
        parts.append(
            f"accepting its {plural(p.lot_size, 'unit')} costs {cost(p, p.failure_cost)} for each failure within "
            f"{time(p, p.warranty)}"
        )
    parts.append(
        f"a unit tested costs {cost(p, p.unit_cost)}, and test time {cost(p, p.time_cost)} for each {isolate(one)}"
    )
    if salvage := getattr(p, "salvage", 0):
        parts.append(f"a survivor is worth {cost(p, salvage)}")
    if plan.threshold:
        parts.append(f"raising the stress costs {cost(p, getattr(p, 'stress_cost', 0))} a unit")
    return parts
