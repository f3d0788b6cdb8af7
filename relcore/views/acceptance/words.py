"""An acceptance plan or decision in sentences, and the brief that is made of them.

The *break-even life* is the mean life at which accepting a lot costs as much as rejecting it.
"""

import math
from collections.abc import Sequence

from relcore.acceptance import CensoredPlan, Decision, StepStressPlan, StopEarlyPlan, internals
from relcore.acceptance.internals import bayes
from relcore.common.words import failure_count, isolate, money, plural, rounded, show, significant
from relcore.evidence.checks import Check, doubt
from relcore.parameters._acceptance import AcceptanceStudy
from relcore.studies.words import allowance, in_days
from relcore.studies.words import time as time
from relcore.views import Brief

Plan = CensoredPlan | StepStressPlan
CLOSE = 5e-4
"""Two losses within this share of each other need more figures than a cost is shown with."""


def cost(p: AcceptanceStudy, value: float) -> str:
    return money(round(value) if 100 <= abs(value) < 1000 else value, p.currency)


def rule(p: AcceptanceStudy, plan: Plan) -> str:
    return internals.rule(plan, isolate(p.time_unit))


def acceleration(plan: Plan) -> float:
    """How much faster units age on test than in use. A step-stress test starts at the stress of use."""
    return getattr(plan.test, "acceleration", 1.0)


def untested(plan: Plan) -> str:
    return "accepting" if bayes(plan.test).presumed_good else "rejecting"


def _by_plain_total(plan: Plan) -> bool:
    """Whether the decision goes by the plain sum of the units' times."""
    return not plan.threshold if isinstance(plan, StepStressPlan) else plan.test.shape == 1


def _passes(plan: Plan) -> str:
    """What passes, in a few words."""
    if isinstance(plan, StopEarlyPlan):
        return "Each failure lengthens the test, or rejects the lot." if plan.end else ""
    # The most failures with which a lot is sure to pass, and with which it can.
    sure, possible = internals.passing(plan)
    if possible < 0:
        return "No result passes."
    most = getattr(plan, "failures", None) or plan.units
    if sure == most:
        return "Every result passes."
    if sure == possible:
        return f"Accept the lot with {allowance(sure)}; otherwise reject it."
    enough = "the total time on test is long enough" if _by_plain_total(plan) else "they come late enough"
    timed = f"with {'up to ' * (possible > sure + 1)}{failure_count(possible)} if {enough}"
    if sure < 0:
        return f"Accept the lot {timed}."
    return f"Accept the lot with {allowance(sure)}, or {timed}."


def pass_rule(p: AcceptanceStudy, plan: Plan) -> str:
    if not plan.units or (isinstance(plan, StopEarlyPlan) and not plan.end):
        return "The prior and the costs decide. A log, if there is one, is weighed with them."
    if isinstance(plan, StopEarlyPlan):
        return (
            "Add up all units' times on test. Accept as soon as that total reaches the limit for the failures so "
            f"far: {time(p, rounded(plan.accept_times[0]))} with none. Reject if a failure comes before its own "
            f"limit{f', and always at failure {plan.accept_times.size}' * (plan.accept_times.size <= plan.units)}. "
            "The table under “The plan” has every limit."
        )
    sure, possible = internals.passing(plan)
    if sure == possible:
        return _passes(plan)
    needed = "The limits are under “The plan”."
    if _by_plain_total(plan) and possible - sure <= 2:
        each = (
            f"{time(p, rounded(plan.test.required_time(m)))} with {failure_count(m)}"
            for m in range(sure + 1, possible + 1)
        )
        needed = f"Summed over the units, it must reach {', or '.join(each)}."
    return f"{_passes(plan)} {needed} Otherwise reject it."


def saving(p: AcceptanceStudy, plan: Plan) -> str:
    found = internals.figures(plan, p.seed)
    gain = abs(found.saving) if abs(found.saving) >= 1000 else significant(abs(found.saving), 3)
    return (
        f"The {'expected' if found.error is None else 'simulated'} cost of this test and the decision after it is "
        f"{cost(p, found.risk)}, which is {cost(p, gain)} {'less' if found.saving >= 0 else 'more'} than "
        f"{untested(plan)} the lot with no test."
    )


def answer(p: AcceptanceStudy, plan: Plan) -> str:
    if plan.units:
        return " ".join(filter(None, [rule(p, plan), _passes(plan), saving(p, plan)]))
    reason = "No test is expected to repay its cost"
    if plan.test.rejection_cost <= plan.test.loss[0]:
        reason = "Rejecting costs no more than accepting even a lot that never fails"
    return f"{rule(p, plan)} {reason}. The expected cost is {cost(p, plan.risk)}."


def verdict(p: AcceptanceStudy, decision: Decision) -> str:
    total = f" in a total time of {time(p, decision.total_time, 5)}" if p.life_shape == 1 else ""
    seen = f"{failure_count(decision.failures)}{total}"
    if decision.action == "continue":
        return (
            f"Continue the test. After {seen}, more testing is worth its cost. Accept the lot if nothing fails in "
            f"the next {time(p, rounded(decision.remaining))}."
        )
    accept, reject = decision.accept_loss, decision.reject_loss
    close = " That is all but a tie." * (abs(accept - reject) < CLOSE * reject)
    return (
        f"{decision.action.capitalize()} the lot. After {seen}, accepting it has an expected loss of "
        f"{cost(p, accept)}, against {cost(p, reject)} for rejecting it.{close}"
    )


def search_limits(p: AcceptanceStudy, plan: Plan) -> str:
    """What the search that chose this plan left open, if anything."""
    if plan.cut_short:
        return "The search was cut short: this is the best plan that it had found, and another may cost less."
    most = plural(getattr(p, "max_units", 0), "unit")
    return f"Tests of up to {most} were searched, and a larger one is not ruled out." if plan.capped else ""


def search_advice(plan: Plan) -> list[str]:
    if plan.cut_short:
        return ["The search was cut short. To let it finish, lower max_units or give units."]
    return ["A larger test is not ruled out. If the plan is near max_units, raise that."] * plan.capped


def _required(p: AcceptanceStudy, plan: Plan) -> str:
    even = internals.even_life(plan.test)
    text = f"The decision that costs least. Rejecting the lot costs {cost(p, p.rejection_cost)}."
    if p.lot_size and p.warranty and p.failure_cost is not None:
        text += (
            f" Accepting its {plural(p.lot_size, 'unit')} costs {cost(p, p.failure_cost)} for each failure within "
            f"{time(p, p.warranty)}."
        )
    return text + (f" The lot is worth accepting if its mean life is above {time(p, even)}." if even else "")


def _duration(p: AcceptanceStudy, plan: Plan) -> str:
    if not plan.end:
        return "None is planned."
    expected = internals.figures(plan, p.seed).expected_duration
    longest = time(p, plan.end) + in_days(p, plan.end)
    if show(expected) == show(plan.end):
        return f"{longest}."
    return f"{time(p, expected)} on average, and at most {longest}."


def _assumptions(p: AcceptanceStudy) -> list[str]:
    shape = p.life_shape
    guess = time(p, (p.prior_rate / p.prior_failures) ** (1 / shape))
    one = (
        p.time_unit.removesuffix("s") if len(p.time_unit) > 2 else p.time_unit
    )  # "s" and "ms" are not plurals.
    return [
        "The failure rate is constant." if shape == 1 else f"Lives are Weibull, with a shape of {shape:g}.",
        f"Before the test, the {'mean' if shape == 1 else 'characteristic'} life is put at {guess}, a belief worth "
        f"{plural(p.prior_failures, 'failure')}.",
        f"A unit tested costs {cost(p, p.unit_cost)}, and test time {cost(p, p.time_cost)} for each "
        f"{isolate(one)}.",
    ]


def _in_powers(p: AcceptanceStudy, plan: Plan) -> list[Check]:
    """Figures meant for plain time, but read in a power of it, put the break-even life out of the test's scale.

    Most units of a lot that passes then fail in the test; or hardly one of them does; or no test pays.
    """
    meant = (p.prior_life and p.lot_size) or {"prior_time", "loss"} & {*(p.confirmed or ())}
    even, shape = internals.even_life(plan.test), p.life_shape
    if shape == 1 or meant or not even:
        return []
    # The failures expected of one unit of a break-even lot, by the end of the test.
    hazard = (plan.end * acceleration(plan) * math.gamma(1 + 1 / shape) / even) ** shape
    if plan.units * hazard > 0.3 and hazard < 1.5:
        return []
    what = "decides with no test"
    if plan.units:
        what = (
            "accepts a lot of which most units fail" if hazard > 1 else "can hardly tell one lot from another"
        )
    return [
        doubt(
            "design",
            f"This plan {what}. Its prior or loss was read in time to the power {shape:g}, which puts the break-even "
            f"mean life at {time(p, even)}: check that this is what you meant.",
            "Give prior_life, lot_size, warranty and failure_cost, which are in plain time; or confirmed: [loss].",
        )
    ]


def brief(
    p: AcceptanceStudy, plan: Plan, decision: Decision | None, observed: str, assumptions: Sequence[str]
) -> Brief:
    """`assumptions` are those of one kind of test."""
    test = rule(p, plan) if plan.units else "None is expected to repay its cost."
    return Brief(
        answer=verdict(p, decision) if decision else answer(p, plan),
        required=_required(p, plan),
        test=f"{test} {search_limits(p, plan)}".strip(),
        rule=pass_rule(p, plan),
        duration=_duration(p, plan),
        observed=observed,
        assumptions=[*_assumptions(p), *filter(None, assumptions)],
        checks=[*(decision.checks if decision else internals.plan_checks(plan)), *_in_powers(p, plan)],
        decided=decision is not None,
        simulated=not internals.has_risk(plan),
    )
