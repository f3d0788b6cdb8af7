"""The sentences of an engineer's own report."""

from decimal import ROUND_CEILING, Context

from relcore import demonstration as d
from relcore._words import percent, plural, show
from relcore.demonstration._life import invert, is_exponential
from relcore.parameters.sun_berger import PRIOR_KEYS, Parameters
from relcore.views.sun_berger import study
from relcore.views.sun_berger.study import Plan


def _life(p: Parameters, theta: float) -> str:
    return show(theta, 6 if theta in (p.minimum, p.goal) else 3) + study.theta_unit(p)


def _enough(time: float) -> str:
    """A time that must be reached, so rounded up."""
    return show(float(Context(prec=5, rounding=ROUND_CEILING).create_decimal(f"{time:.12g}")), 5)


def quickest(plan: Plan) -> float:
    """The clock time in which a test with no failure accepts."""
    return float(invert(plan.life.H, plan.boundaries()[0][0] / (plan.stations or 1)))


def rule(p: Parameters, plan: Plan) -> str:
    name = study.theta_name(p)
    if isinstance(plan, d.BayesPlan):
        bad, good = plan.prior.cdf(p.minimum, plan.life), 1 - plan.prior.cdf(p.goal, plan.life)
        if plan.without_test:
            doubt, side = (bad, f"above {_life(p, p.minimum)}")
            if plan.without_test == "reject":
                doubt, side = good, f"below {_life(p, p.goal)}"
            sure = "over 99.99%" if doubt < 1e-4 else percent(1 - doubt)
            return (
                f"{plan.without_test.capitalize()} without a test: the prior alone is {sure} sure "
                f"that the {name} is {side}. To make the product show it, widen the prior or lower the risks."
            )
        opening = (
            f"Accept once {percent(1 - plan.accept_risk)} sure that the {name} is above {_life(p, p.minimum)}; "
            f"reject once {percent(1 - plan.reject_risk)} sure that it is below {_life(p, p.goal)}."
        )
    else:
        opening = (
            f"Test a {name} of {_life(p, p.goal)} against {_life(p, p.minimum)}, and stop at either boundary."
        )
    return (
        f"{opening} With no failure, {_enough(quickest(plan))} {p.time_unit} on {plural(p.stations or 1, 'station')} "
        f"are enough to accept. The test ends by failure {plan.max_failures:,} at the latest."
    )


def answer(p: Parameters, plan: Plan, times: study.Durations) -> str:
    if not plan.max_failures:
        return rule(p, plan)
    time, error = times[p.plan]["at the goal"]
    return (
        f"{rule(p, plan)} A product at the goal takes {'about ' * bool(error)}{show(time, 3)} {p.time_unit} on "
        f"average, and passes {percent(plan.acceptance_probability(p.goal))} of the time."
    )


def cautions(p: Parameters, plan: Plan) -> list[str]:
    """What the reader might take the risks to be, where they are not."""
    risks = plan.risks()
    exact = (
        f"a product at the minimum is accepted {percent(risks.consumer)} of the time, and one at the goal is "
        f"rejected {percent(risks.producer)} of the time"
    )
    if p.consumer_risk and p.producer_risk:
        if risks.consumer <= p.consumer_risk * (1 + 1e-9) and risks.producer <= p.producer_risk * (1 + 1e-9):
            return []
        limits = f"{percent(p.consumer_risk)} and {percent(p.producer_risk)}"
        return [f"This plan misses the contract's {limits}: {exact}. With plan: exact wald, both are met."]
    if p.plan == "bayes" and (risks.consumer > p.accept_risk or risks.producer > p.reject_risk):
        return [
            f"The risks of {percent(p.accept_risk)} and {percent(p.reject_risk)} are posterior ones, which rest on "
            f"the prior. In a contract's terms, {exact}. To limit these, set consumer_risk and producer_risk."
        ]
    return []


def model(p: Parameters, plan: Plan) -> str:
    text = f"Lifetimes are {plan.life}."
    if not isinstance(plan, d.BayesPlan):
        return f"{text} This plan uses no prior."
    low, median, high = plan.prior.quantile([0.1, 0.5, 0.9], plan.life).tolist()
    text += (
        f" The prior has a = {show(plan.prior.a)} and b = {show(plan.prior.b)}: it puts the {study.theta_name(p)} "
        f"between {show(low, 3)} and {_life(p, high)} with probability 80%, around {show(median, 3)}."
    )
    if not any(getattr(p, key) for key in ("prior_mean", *PRIOR_KEYS)):
        text += " You gave no guess at the life, so this prior is centred between minimum and goal; set prior_mean."
    if p.consumer_risk:
        text += (
            f" The largest posterior risks that meet the contract are α1 = {show(plan.accept_risk)} and "
            f"α2 = {show(plan.reject_risk)}; they replace accept_risk and reject_risk."
        )
    return text


def verdict(p: Parameters, plan: Plan, decision: d.Decision) -> str:
    if not plan.max_failures:
        return f"{decision.action.capitalize()}. The prior alone decides, so the log was not used."
    exposure = decision.exposure / study.exposure_scale(p)[0]
    total = f"{show(exposure)} {p.time_unit} of total test time"
    state = f"{plural(decision.failures, 'failure')} in "
    state += total if is_exponential(plan.life) else f"an exposure of {show(exposure)}"
    if decision.action == "continue":
        return (
            f"Continue the test. With {state}, it has crossed neither boundary. To accept, it needs another "
            f"{_enough(decision.remaining_time)} {p.time_unit} on {plural(decision.running, 'unit')} with no failure."
        )
    if decision.time is None:
        return f"{decision.action.capitalize()}. With {state}, the test has crossed the boundary."
    return (
        f"{decision.action.capitalize()}. The boundary was first crossed at {show(decision.time, 5)} {p.time_unit} "
        f"on the test's clock, with {state}."
    )


def belief(p: Parameters, plan: d.BayesPlan, decision: d.Decision) -> str:
    posterior = plan.posterior(decision)
    low, median, high = posterior.quantile([0.1, 0.5, 0.9], plan.life).tolist()
    below = posterior.cdf([p.minimum, p.goal], plan.life)
    return (
        f"At that point the {study.theta_name(p)} is between {show(low, 3)} and {_life(p, high)} with probability "
        f"80%, around {show(median, 3)}. The chance that it is above the minimum is {percent(1 - below[0])}, and "
        f"above the goal {percent(1 - below[1])}."
    )
