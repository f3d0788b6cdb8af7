"""The plan's side of the summary: what is required, the test, what passes, how long it takes, what is assumed."""

from dataclasses import replace

import numpy as np

from relcore.common.words import money, percent, plural, show
from relcore.demonstration import MtbfTest
from relcore.evidence.checks import Check, doubt
from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.requirement import Parameters
from relcore.views.requirement import study, words
from relcore.views.requirement.study import Plan
from relcore.views.words import allowance

NEARLY = 0.9
"""A test this share of the mission is as good as a whole one, whatever the shape."""
OWN_SHARE = 0.5
"""A prior that cuts the test below this share gives most of the evidence."""


def answer(p: Parameters, plan: Plan) -> str:
    shows = f"{words.in_full(p)} with {words.confidence(p)}"
    if not study.effort(plan):
        return words.sentences(f"no test is needed: the prior by itself gives {words.in_full(p)}")
    if words.is_sequential(plan):
        return words.sentences(
            f"run {words.test(p, plan)}, and stop as soon as the plan's table accepts or rejects",
            f"that shows {shows}, and a good product needs {plan.expected_units(plan.goal):,.0f} on average",
        )
    return words.sentences(
        f"run {words.test(p, plan)}", f"with {allowance(plan.failures)}, that shows {shows}"
    )


def required(p: Parameters) -> str:
    also = ""
    if p.fit:
        also = f" (an MTBF of {words.time(p, study.required(p), round)})"
    elif p.reliability and p.mission_time and p.reliability in (0.5, 0.9, 0.95, 0.98, 0.99):
        also = f" (a B{round(100 - 100 * p.reliability)} life)"
    use = " in use" * bool(p.acceleration)
    return words.sentences(f"{words.in_full(p)}{use}{also}, or better, with {words.confidence(p)}")


def test(p: Parameters, plan: Plan) -> str:
    if not study.effort(plan):
        return "None."
    parts = [words.test(p, plan)]
    if isinstance(plan, MtbfTest):
        if p.test_time or plan.units > 1:
            parts[0] += f", until they have {words.time(p, plan.total_time)} in all"
        parts.append("failed units are repaired or replaced")
    if other := study.classical(p):
        parts.append(f"with no prior it would take {words.test(p, other)}")
    if p.unit_cost:
        where = "on one unit " * (plan.units == 1)
        parts.append(
            f"{where}it costs {'at most ' * words.is_sequential(plan)}{money(study.cost(p, plan), p.currency)}"
        )
    return words.sentences(*parts)


def good_product(p: Parameters, plan: Plan) -> str:
    """How likely a good product is to pass."""
    just, good = plan.acceptance_probability([study.required(p), study.good(p, plan)])
    which = f"one with {words.level(p, study.good(p, plan))}" if p.goal else "one that fails half as often"
    return words.sentences(
        f"a product that only just meets the requirement passes {percent(just, 0)} of the time, "
        f"and {which} {percent(good, 0)}",
        "" if p.goal else f"to pass 9 times in 10, it needs {words.level(p, plan.level_to_pass(0.9))}",
        f"by the prior, the chance of passing is {percent(plan.acceptance_probability(), 0)}"
        if p.prior
        else "",
    )


def rule(p: Parameters, plan: Plan) -> str:
    if not study.effort(plan):
        return "Any product, untested."
    passes = allowance(plan.failures)
    if words.is_sequential(plan):
        accept = plan.boundaries()[0]
        passes = f"no failure in the first {words.things(p, int(accept[0]))}"
        if plan.failures:
            passes += f", or 1 in {accept[1]:,.0f}, and so on by the plan's table, unless the table has rejected first"
    return f"{words.sentences(passes)} {good_product(p, plan)}"


def expected_time(p: Parameters, plan: Plan) -> float:
    """For a good product, if the test stops at the failure that is one too many: the area under its survival."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    longest = plan.total_time / plan.units if isinstance(plan, MtbfTest) else plan.test_time or 0

    def cut(part: float) -> Plan:
        if isinstance(plan, MtbfTest):
            return replace(plan, total_time=part * plan.total_time)
        return replace(plan, test_time=part * longest)

    going = [cut((1 + node) / 2).acceptance_probability(study.good(p, plan)) for node in nodes]
    return float(longest * (weights @ going) / 2)


def duration(p: Parameters, plan: Plan) -> str:
    if not study.effort(plan):
        return ""
    if plan.test_time is None:
        return f"The time that {words.test(p, plan)} will take: a trial has no set length."
    if words.is_sequential(plan):
        expected, most = plan.expected_units(plan.goal) * plan.test_time, plan.units * plan.test_time
        return words.sentences(
            f"one unit at a time: about {words.calendar(p, expected)} for a good product, and at most "
            f"{words.calendar(p, most)}",
            "divide by the number that run together",
        )
    how = (
        "on one unit; divide by the number that run together"
        if plan.units == 1
        else "with all units together"
    )
    if plan.units == 1 and (p.units or p.test_time or p.reliability):
        how = "on the one unit"
    return words.sentences(
        f"at most {words.calendar(p, plan.test_time)}, {how}",
        f"a good product takes {words.time(p, expected_time(p, plan))} on average, since a failed test ends early",
    )


def assumptions(p: Parameters) -> list[str]:
    life = "Trials are independent, and like real use."
    if not p.reliability:
        life = "The failure rate is constant: units do not wear out."
    elif p.mission_time:
        life = "Units are like those in production."
        if p.shape and p.shape != 1:
            life += f" Their life is Weibull, with a known shape of {show(p.shape)}."
        else:
            life += " Where they run for more or less than the required life, their failure rate is taken as constant."
    prior = ""
    if p.prior and p.reliability:
        prior = (
            f"The prior is worth {plural(p.prior[0], 'success', 'successes')} "
            f"and {plural(p.prior[1], 'failure')}."
        )
    elif p.prior:
        prior = f"The prior is worth {plural(p.prior[0], 'failure')} in {words.time(p, p.prior[1], round)} of use."
    return [*filter(None, [life, acceleration_sentence(p.acceleration), prior])]


def doubts(p: Parameters, plan: Plan) -> list[Check]:
    """About a plan that has not been run."""
    found = []
    if not isinstance(plan, MtbfTest) and p.mission_time and plan.test_time and not p.shape:
        part = plan.test_time * plan.acceleration / p.mission_time
        if part < NEARLY:
            risk = replace(plan, shape=2).acceptance_probability(study.required(p))
            text = (
                f"Each unit runs only {percent(part, 0)} of the required life, and no Weibull shape is stated. If "
                f"units wear out with a shape of 2, a product just short of the requirement passes {percent(risk, 0)} "
                "of the time. Test for longer, or state the shape."
            )
            found.append(doubt("shape", text, "Set shape."))
    other = study.classical(p)
    if p.prior and (other is None or study.effort(plan) < OWN_SHARE * study.effort(other)):
        risk = plan.acceptance_probability(study.required(p))
        text = (
            "The prior gives most of the evidence, not the test: a product just short of the requirement passes "
            f"{percent(risk, 0)} of the time. Show where the prior comes from, or run the test that needs none."
        )
        found.append(doubt("prior", text))
    return found
