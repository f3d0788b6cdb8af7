"""Put lives, exposures and beliefs into words."""

from relcore.common.words import isolate, percent, plural, show
from relcore.parameters.sun_berger import WEIBULLS, Parameters
from relcore.studies.sun_berger.plans import Belief, PlanFacts
from relcore.studies.words import time

NAMES = {
    "bayes": "Bayes",
    "wald": "Wald, nominal",
    "exact wald": "Wald",
    "fixed": "Fixed length",
    "shortest": "Shortest",
    "tabulated": "Your table",
}


def is_constant(p: Parameters) -> bool:
    """At a constant failure rate, exposure is total test time."""
    return p.life == "exponential" or (p.life == "weibull" and p.shape == 1)


def life_name(p: Parameters) -> str:
    if is_constant(p):
        return "mean life"
    return "characteristic life" if p.life in WEIBULLS else "life parameter"


def in_use(p: Parameters) -> str:
    return " in use" if p.acceleration else ""


def life(p: Parameters, theta: float) -> str:
    """Write a life in use, with its unit if it has one. The study's own are given in full."""
    figure = show(theta, 6 if theta in (p.minimum, p.goal) else 3)
    return f"{figure} {isolate(p.time_unit)}" if p.life in WEIBULLS else figure


def exposure(p: Parameters, figure: str) -> str:
    return (
        f"{figure} {isolate(p.time_unit)} of total test time"
        if is_constant(p)
        else f"an exposure of {figure}"
    )


def exposure_heading(p: Parameters) -> str:
    if is_constant(p):
        return f"Total test time ({p.time_unit})"
    if p.life in WEIBULLS:
        return f"Exposure: sum of (age / {show(p.minimum / p.factor, 6)} {p.time_unit})^{show(p.shape or 2)}"
    return "Exposure: sum of H(age) / Q(minimum)"


def exposure_meaning(p: Parameters, plan: PlanFacts) -> str:
    if is_constant(p):
        return "total test time is summed over all units"
    if plan.shape:
        return (
            f"exposure is the sum, over all units, of their age divided by {time(p, plan.minimum_on_test, 6)} and "
            f"raised to the power {show(plan.shape)}"
        )
    return "exposure is the number of failures that a product at the minimum would expect from the same units' ages"


def stations(p: Parameters) -> str:
    return plural(p.stations or 1, "station")


def likely(p: Parameters, belief: Belief) -> str:
    return (
        f"the {life_name(p)} between {show(belief.low, 3)} and {life(p, belief.high)}, with "
        f"{percent(belief.between)} probability"
    )


def untested(p: Parameters, plan: PlanFacts, prior: Belief) -> str:
    chance, side = prior.above_minimum, f"above {life(p, p.minimum)}"
    if plan.without_test == "reject":
        chance, side = prior.below_goal, f"below {life(p, p.goal)}"
    sure = "all but certain" if chance > 0.9999 else f"{percent(chance)} sure"
    return f"{plan.without_test} without a test: the prior alone is {sure} that the {life_name(p)} is {side}"


def posterior_rule(p: Parameters, plan: PlanFacts) -> str:
    """Say what a Bayes plan's two lines mean. Any other plan gets no words."""
    if not (plan.sure_to_accept and plan.sure_to_reject):
        return ""
    return (
        f"the test accepts once the prior and the results are {percent(plan.sure_to_accept)} sure that the "
        f"{life_name(p)} is above the minimum, and rejects once they are {percent(plan.sure_to_reject)} sure that it "
        "is below the goal"
    )


def missed_contract(p: Parameters, plan: PlanFacts) -> str:
    """This is empty if there is no contract, or if the exact risks meet it."""
    if not (plan.misses_contract and p.consumer_risk and p.producer_risk):
        return ""
    return (
        f"this plan misses the contract's risks of {percent(p.consumer_risk)} and {percent(p.producer_risk)}"
    )
