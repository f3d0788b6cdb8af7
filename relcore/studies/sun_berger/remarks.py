"""The sentences of the working, which stay on screen."""

from relcore.common.words import listed, percent, show
from relcore.studies.sun_berger import rivals, words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import belief_of
from relcore.studies.words import sentences

FAVOURED = {
    "both": "averaged over the minimum and the goal",
    "goal": "at the goal",
    "minimum": "at the minimum",
    "worst": "at the life that takes longest",
}
RIVALS = {"exact wald": "Wald's test", "fixed": "the fixed-length test", "tabulated": "the table given"}


def prior(case: Case) -> str:
    p, plan = case.p, case.facts.plan
    if not plan.prior:
        return "This plan uses no prior."
    worth = f"{show(plan.prior.failures)} failures in {words.exposure(p, show(plan.prior.exposure))}"
    return sentences(f"the prior counts as {worth}", words.posterior_rule(p, plan))


def posterior(case: Case) -> str:
    p, plan, decision = case.p, case.plan, case.decision
    if not (decision and plan.max_failures and case.facts.plan.prior):
        return ""
    belief = belief_of(p, plan, plan.posterior(decision))
    when = "so far" if decision.action == "continue" else "when the rule stopped"
    return sentences(
        f"if the life is as assumed, then {when} the prior and the log put {words.likely(p, belief)}",
        f"the chance that it is above the minimum is {percent(belief.above_minimum)}, and above the goal "
        f"{percent(1 - belief.below_goal)}",
    )


def _against(own: rivals.Standing, other: rivals.Standing, name: str) -> str:
    saved = 1 - own.expected / other.expected
    text = f"{percent(abs(saved))} {'shorter' if saved >= 0 else 'longer'} than {name}"
    if other.greatest > 1.01 * own.greatest:
        text += f" (which may run {percent(other.greatest / own.greatest - 1, 0)} longer)"
    return text


def standing(case: Case) -> str:
    p, plan, found = case.p, case.facts.plan, rivals.standings(case)
    if not found or (own := found[p.plan]).best is None:
        return ""
    takes = f"this plan takes {words.exposure(p, show(own.expected / plan.exposure_unit, 5))}, {FAVOURED[p.favour]}"
    if "lower_bound" not in plan.own_results:
        return sentences(
            takes,
            "the shortest test for the same risks and the same greatest length takes "
            f"{percent(max(1 - own.best / own.expected, 0))} less (our own derivation)",
        )
    others = [_against(own, other, RIVALS[kind]) for kind, other in found.items() if kind != p.plan]
    return sentences(
        takes,
        "no test within the same risks and limit can take less than "
        f"{words.exposure(p, show(plan.own_results['lower_bound'], 5))}: that lower bound, like the plan, is our own "
        "derivation",
        f"on average it is {listed(others)}" if others else "",
    )
