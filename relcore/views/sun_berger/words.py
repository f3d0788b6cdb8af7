"""The sentences of an engineer's own report. Only `advice` names a key."""

from relcore import demonstration as d
from relcore.common.words import failure_count, percent, plural, show
from relcore.demonstration.internals import is_exponential, quickest_time, rounded_up, whole_log
from relcore.parameters.sun_berger import PRIOR_KEYS, Parameters
from relcore.studies.words import time
from relcore.views.sun_berger import study
from relcore.views.sun_berger.study import Plan


def life(p: Parameters, theta: float) -> str:
    """A life in use, with its unit. The study's own are given in full."""
    return show(theta, 6 if theta in (p.minimum, p.goal) else 3) + study.theta_unit(p)


def _likely(p: Parameters, plan: Plan, belief: d.InverseGamma) -> str:
    low, median, high = (study.factor(p) * belief.quantile([0.1, 0.5, 0.9], plan.life)).tolist()
    return f"between {show(low, 3)} and {life(p, high)} with probability 80%, around {show(median, 3)}"


def untested(p: Parameters, plan: d.BayesPlan) -> str:
    doubt, side = plan.prior.cdf(plan.minimum, plan.life), f"above {life(p, p.minimum)}"
    if plan.without_test == "reject":
        doubt, side = 1 - plan.prior.cdf(plan.goal, plan.life), f"below {life(p, p.goal)}"
    sure = "over 99.99%" if doubt < 1e-4 else percent(1 - doubt)
    return (
        f"{str(plan.without_test).capitalize()} without a test: the prior alone is {sure} sure that the "
        f"{study.theta_name(p)} is {side}."
    )


def rule(p: Parameters, plan: Plan) -> str:
    name = study.theta_name(p)
    if not isinstance(plan, d.BayesPlan):
        opening = (
            f"Test a {name} of {life(p, p.goal)} against {life(p, p.minimum)}, and stop at either boundary."
        )
    elif plan.without_test:
        return f"{untested(p, plan)} To make the product show it, widen the prior or lower the risks."
    else:
        opening = (
            f"Accept once {percent(1 - plan.accept_risk)} sure that the {name} is above {life(p, p.minimum)}; "
            f"reject once {percent(1 - plan.reject_risk)} sure that it is below {life(p, p.goal)}."
        )
    return (
        f"{opening} With no failure, {rounded_up(quickest_time(plan))} {p.time_unit} on "
        f"{plural(p.stations or 1, 'station')} are enough to accept. The test ends by failure "
        f"{plan.max_failures:,} at the latest."
    )


def answer(p: Parameters, plan: Plan, times: study.Durations) -> str:
    """The headline of the first release's notebook."""
    if not plan.max_failures:
        return rule(p, plan)
    expected, error = times[p.plan]["at the goal"]
    return (
        f"{rule(p, plan)} A product at the goal takes {'about ' * bool(error)}{time(p, expected, 3)} on "
        f"average, and passes {percent(1 - plan.risks().producer)} of the time."
    )


def exact_risks(plan: Plan) -> str:
    risks = plan.risks()
    return (
        f"a product at the minimum is accepted {percent(risks.consumer)} of the time, and one at the goal is "
        f"rejected {percent(risks.producer)} of the time"
    )


def missed_contract(p: Parameters, plan: Plan) -> str:
    """Empty if there is no contract, or if the exact risks meet it."""
    risks = plan.risks()
    if not p.consumer_risk or not p.producer_risk:
        return ""
    if risks.consumer <= p.consumer_risk * (1 + 1e-9) and risks.producer <= p.producer_risk * (1 + 1e-9):
        return ""
    return f"This plan misses the contract's {percent(p.consumer_risk)} and {percent(p.producer_risk)}"


def _only_posterior(p: Parameters, plan: Plan) -> bool:
    """Whether the study limits only the posterior risks, and a classical one is above its limit."""
    risks = plan.risks()
    above = risks.consumer > p.accept_risk or risks.producer > p.reject_risk
    return p.plan == "bayes" and not p.consumer_risk and above


def cautions(p: Parameters, plan: Plan) -> list[str]:
    """What the reader might take the risks to be, where they are not."""
    if missed := missed_contract(p, plan):
        return [f"{missed}: {exact_risks(plan)}. Wald's test with its lines moved would meet both."]
    if _only_posterior(p, plan):
        return [
            f"The risks of {percent(p.accept_risk)} and {percent(p.reject_risk)} are posterior ones, which rest on "
            f"the prior. In a contract's terms, {exact_risks(plan)}."
        ]
    return []


def _has_own_prior(p: Parameters) -> bool:
    return any(getattr(p, key) for key in ("prior_mean", *PRIOR_KEYS))


def advice(p: Parameters, plan: Plan) -> list[str]:
    given = {
        "To meet both risks, set plan: exact wald, or plan: shortest.": bool(missed_contract(p, plan)),
        "To limit the classical risks, set consumer_risk and producer_risk.": _only_posterior(p, plan),
        "If you have a guess at the life, set prior_mean and prior_sd.": p.plan == "bayes"
        and not _has_own_prior(p),
    }
    return [text for text, applies in given.items() if applies]


def prior(p: Parameters, plan: d.BayesPlan) -> str:
    source = "The prior" if _has_own_prior(p) else "With no guess given, a wide prior"
    return f"{source} puts the {study.theta_name(p)} {_likely(p, plan, plan.prior)}."


def model(p: Parameters, plan: Plan) -> str:
    text = f"Lifetimes are {plan.life}."
    if not isinstance(plan, d.BayesPlan):
        return f"{text} This plan uses no prior."
    unit = study.exposure_scale(p)[0]
    exposure = f"{time(p, plan.prior.b)} on test"
    if not is_exponential(plan.life):
        exposure = f"an exposure of {show(plan.prior.b / unit)}"
    text += f" {prior(p, plan)} It counts as {show(plan.prior.a)} failures in {exposure}."
    if p.consumer_risk:
        text += (
            f" The largest posterior risks that meet the contract are {percent(plan.accept_risk, 2)} on accepting "
            f"and {percent(plan.reject_risk, 2)} on rejecting."
        )
    return text


def _state(p: Parameters, plan: Plan, failures: int, exposure: float) -> str:
    total = f" in {time(p, exposure)} of total test time" if is_exponential(plan.life) else ""
    return failure_count(failures) + total


def verdict(p: Parameters, plan: Plan, decision: d.Decision) -> str:
    action = decision.action.capitalize()
    if not plan.max_failures:
        return f"{action}, on the prior alone. The log has {_state(p, plan, *whole_log(decision))}."
    state = _state(p, plan, decision.failures, decision.exposure)
    if decision.action == "continue":
        return (
            f"Continue the test. With {state}, it has crossed neither boundary. To accept, it needs another "
            f"{rounded_up(decision.remaining_time)} {p.time_unit} on {plural(decision.running, 'unit')} "
            "with no failure."
        )
    claim = f"above the minimum of {life(p, p.minimum)}"
    if decision.action == "reject":
        claim = f"short of the goal of {life(p, p.goal)}"
    when = "" if decision.time is None else f" after {time(p, decision.time, 5)}"
    name = study.theta_name(p)
    return f"{action}: by the plan, the {name} is {claim}. The boundary was crossed{when}, with {state}."


def belief(p: Parameters, plan: d.BayesPlan, decision: d.Decision) -> str:
    posterior = plan.posterior(decision)
    below = posterior.cdf([plan.minimum, plan.goal], plan.life)
    when = "So far" if decision.action == "continue" else "When the rule stopped"
    return (
        f"{when}, the prior and the log put the {study.theta_name(p)} {_likely(p, plan, posterior)}. The chance that "
        f"it is above the minimum is {percent(1 - below[0])}, and above the goal {percent(1 - below[1])}."
    )
