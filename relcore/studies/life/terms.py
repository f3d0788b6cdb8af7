"""The summary of a plan gives the test to run, and how precise it will be."""

import math

from relcore.common.acceleration import EFFECTS
from relcore.common.words import isolate, listed, percent, plural, show
from relcore.parameters.life import Parameters
from relcore.studies.brief import Brief
from relcore.studies.life import words
from relcore.studies.life.facts import Facts, LifePlan
from relcore.studies.words import in_days, sentences


def no_fit(plan: LifePlan) -> str:
    return percent(plan.chance_no_fit, 0) if plan.chance_no_fit >= 0.01 else "under 1%"


def answer(p: Parameters, plan: LifePlan) -> str:
    run = f"for {words.exact(p, p.test_time)}" if p.test_time else "until all fail"
    outcome = "most such tests will give no bounds on the life"
    if math.isfinite(plan.real_precision):
        outcome = (
            f"half of such tests will give the {words.life_name(p)}{words.in_use(p)} within a factor of "
            f"{words.number(plan.real_precision)}, with {words.confidence(p)}"
        )
    return sentences(f"test {plural(plan.units, 'unit')} {run}", f"if the guesses are right, {outcome}")


def _test(p: Parameters, plan: LifePlan) -> str:
    units = f"{plural(plan.units, 'new unit')} at the conditions of use"
    for name in p.stress or ():
        levels = listed(f"{n:,} at {show(x)}" for n, x in zip(plan.allocation, plan.stresses, strict=True))
        units = f"{plural(plan.units, 'new unit')}, by {isolate(name)}: {levels}"
    end = f", or for {words.exact(p, p.test_time)}{in_days(p, p.test_time)}" if p.test_time else ""
    return sentences(units, f"each runs until it fails{end}", "record the age at each failure")


def _precision(p: Parameters, plan: LifePlan) -> str:
    theory = f"the theory of large tests gives a factor of {words.number(plan.precision)}"
    if not p.units:
        theory = "by the theory of large tests, these are the fewest units that reach the factor asked for"
    real = ""
    if math.isfinite(plan.real_precision):
        real = f"simulated tests of this size have a median factor of {words.number(plan.real_precision)}"
    more = (
        f"about {plan.enough_units:,} units would bring that to {p.precision:g}" if plan.enough_units else ""
    )
    return sentences(theory, real, more)


def _guesses(p: Parameters, plan: LifePlan) -> str:
    life = (
        f"guessed: a {words.distribution(p)} life with a {words.spread_name(p)} of {p.shape or p.sigma:g} and a "
        f"{words.scale_name(p)} of {words.exact(p, p.scale)}{words.in_use(p)}, so a {words.life_name(p)} of "
        f"{words.time(p, plan.life)}"
    )
    laws = []
    for name, law in (p.stress or {}).items():
        model = str(law["model"])
        effect = (
            f"{words.effect_name(model)} is {law[EFFECTS[model]]:g}{' eV' if model == 'arrhenius' else ''}"
        )
        laws.append(
            f"life follows the {words.LAWS[model]} law in {isolate(name)}, from {show(law['use'])} in use to "
            f"{show(law['highest'])}, and its {effect}"
        )
    return sentences(life, *laws)


def summary(p: Parameters, facts: Facts, plan: LifePlan) -> Brief:
    life = f"the {words.life_name(p)}{words.in_use(p)}"
    required = f"an estimate of {life}, with a two-sided interval of {words.confidence(p)}"
    if p.precision:
        required += f" that lies within a factor of {p.precision:g} of it"
    unsized = "this plan is not sized to pass the requirement on reliability" if p.required else ""
    guesses = [_guesses(p, plan)]
    explained = ["B life", "Factor", *words.terms(p)]
    return Brief(
        question=f"What test estimates {life}?",
        answer=answer(p, plan),
        required=sentences(required, unsized),
        test=_test(p, plan),
        risks=sentences(
            f"about {show(facts.failures_expected, 2)} failures are expected",
            f"the chance that the test gives too little to fit a life is {no_fit(plan)}",
        ),
        more={"Precision": _precision(p, plan)},
        stated=() if facts.is_example else guesses,
        assumptions=[*(guesses if facts.is_example else ()), *plan.notes],
        explained=explained,
        method="The units, and any levels of stress, give the least variance of the estimated life by the expected "
        "information. That flatters a small test, so the plan was then simulated up to 200 times, with the fit and the "
        "bounds that its log will get. See Meeker and Escobar, Statistical Methods for Reliability Data (1998).",
        simulated=True,
    )
