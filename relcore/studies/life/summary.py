"""The summary to sign gives the life that the log shows, and the decision if there is a requirement."""

import math

from relcore.common.words import isolate, listed, percent, plural, show
from relcore.evidence.checks import chance
from relcore.parameters.life import Parameters
from relcore.studies.brief import Brief
from relcore.studies.life import terms, words
from relcore.studies.life.facts import Facts, StressFacts
from relcore.studies.life.populations import Difference, Population
from relcore.studies.words import down, margin, sentences, up

MOST_NAMED = 4
"""These are the groups that page 1 takes one by one. The table has them all."""


def _requirement(p: Parameters) -> str:
    return f"{percent(p.surviving, 10)} reliability at {words.exact(p, p.mission_time)}{words.in_use(p)}"


def _decision(p: Parameters, found: Population) -> str:
    assert found.reliability
    at = f"reliability at {words.exact(p, p.mission_time)}{words.in_use(p)}"
    shown = f"{words.least_share(p, found.reliability)} {at} with {words.confidence(p)}"
    if found.action == "reject":
        shown = f"the {at} is at most {words.share(found.reliability.upper, up)}, with {words.confidence(p)}"
    elif found.action == "accept":
        shown = f"the test shows {shown}"
    else:
        shown = (
            f"so far the test shows {shown}"
            if found.reliability.lower
            else f"the test does not show the {at}"
        )
    return sentences(f"{found.action}: {shown}", f"the requirement is {percent(p.surviving, 10)}")


def _of_one(p: Parameters, found: Population) -> str:
    unfitted = sentences(f"no life can be fitted: {found.reason}") if found.reason else ""
    if p.required:
        return f"{_decision(p, found)} {unfitted}".strip()
    if found.reason:
        return f"{unfitted} {sentences(f'{words.basis(p)}, {words.claim(p, found)}')}"
    return sentences(words.claim(p, found), f"the best estimate is {words.time(p, found.life.value)}")


def _difference(p: Parameters, first: str, difference: Difference) -> str:
    what = words.life_name(p) if difference.shapes_differ else "life"
    if difference.groups > 2:
        if difference.shapes_differ:
            return f"the {difference.groups} groups fail in different patterns"
        verb = "differ" if difference.shown else "are not shown to differ"
        return f"the lives of the {difference.groups} groups {verb}, with {words.confidence(p)}"
    ((name, ratio),) = difference.ratios.items()
    figure = f"the {what} of {isolate(name)} is {words.span(ratio)} times that of {isolate(first)}"
    if not difference.shown:
        unshown = f"neither group is shown to have the longer {what}"
        return (
            unshown if words.span(ratio) == "no bound" else f"{unshown}: with {words.confidence(p)}, {figure}"
        )
    better = name if ratio.lower > 1 else first
    return f"group {isolate(better)} has the longer {what}: with {words.confidence(p)}, {figure}"


def _of_groups(p: Parameters, facts: Facts) -> str:
    compared = f"the groups cannot be compared: {facts.reason}"
    if facts.difference:
        compared = _difference(p, facts.populations[0].name, facts.difference)
    verdicts = []
    for action in "accept", "continue", "reject":
        if names := [isolate(x.name) for x in facts.populations if x.action == action]:
            verdicts.append(
                f"{action} for {listed(names) if len(names) <= MOST_NAMED else 'the groups so marked in the table'}"
            )
    return sentences(*verdicts, compared)


def answer(p: Parameters, facts: Facts) -> str:
    if facts.plan:
        return terms.answer(p, facts.plan)
    if not facts.populations:
        return sentences(
            f"{'continue: ' if p.required else ''}no life in use can be given, since {facts.reason}"
        )
    return _of_groups(p, facts) if p.groups else _of_one(p, facts.populations[0])


def _stress_name(facts: Facts, stress: StressFacts) -> str:
    """Name a stress. A column such as "Celsius" is called the temperature, unless there are two."""
    alone = sum(bool(x.unit) for x in facts.stresses) == 1
    return "temperature" if stress.unit_stated and alone else isolate(stress.name)


def _as_told(stress: StressFacts, level: float) -> str:
    return f"{show(level)} {stress.unit}" if stress.unit_stated else show(level)


def _test(p: Parameters, facts: Facts) -> str:
    log = facts.log
    assert log
    if log.stations:
        run = f"{plural(log.stations, 'station')} ran for {words.exact(p, log.total_time)} in all"
    else:
        run = f"{plural(log.units or 0, 'unit')}, the oldest of which reached {words.exact(p, log.reach)}"
    if log.late_entries:
        run += f"; {log.late_entries:,} of them had run before, and were not watched at younger ages"
    tested = [
        f"on test, {_stress_name(facts, x)} ranged from {show(x.lowest)} to {_as_told(x, x.highest)}"
        for x in facts.stresses
    ]
    return sentences(run, *tested)


def _law(facts: Facts, stress: StressFacts) -> str:
    effect = words.estimate(stress.effect, "eV" if stress.model == "arrhenius" else "")
    return f"the {words.effect_name(stress.model)} for {_stress_name(facts, stress)} is {effect}"


def _extrapolation(p: Parameters, facts: Facts, factor: float) -> str:
    reach = f"only by the law is the test worth up to {words.time(p, facts.populations[0].reach)} in use"
    if factor <= 1:
        return sentences("some units failed at the conditions of use, or at milder ones", reach)
    return sentences(
        f"the life in use is {words.number(factor)} times that at the mildest stress with a failure",
        "no test can show that the law holds that far",
        reach,
    )


def _rows(p: Parameters, facts: Facts) -> dict[str, str]:
    rows = {}
    if not p.groups:
        rows["Fit"] = " ".join(words.fit(p, x) for x in facts.populations)
    elif len(facts.populations) <= MOST_NAMED:
        for x in facts.populations:
            alone = f"too little to fit by itself, so its bounds hold {words.basis(p)}" if x.reason else ""
            counts = sentences(f"{x.failures:,} of {x.units:,} failed", alone)
            rows[f"Group {isolate(x.name)}"] = f"{counts} {words.figures(p, x)} {words.fit(p, x)}".strip()
    elif fitted := sorted((x for x in facts.populations if not x.reason), key=lambda x: x.life.value):
        ends = [f"{words.time(p, x.life.value)} for {isolate(x.name)}" for x in (fitted[0], fitted[-1])]
        span = f"runs from {ends[0]} to {ends[1]}" if len(fitted) > 1 else f"is {ends[0]}"
        rows["Lives"] = sentences(
            f"where there is a fit, the {words.life_name(p)} {span}", "the table has each group"
        )
    if (difference := facts.difference) and difference.p_value is not None:
        odds = f"groups that are alike would differ this much with a chance of {chance(difference.p_value)}"
        best = [
            x.value for x in difference.ratios.values() if difference.groups == 2 and math.isfinite(x.value)
        ]
        rows["Difference"] = sentences(
            *(f"the best estimate of the ratio is {words.number(x)}" for x in best), odds
        )
    if p.groups:
        of_ratio = ", but those of a ratio are two-sided" if facts.difference else ""
        rows["Bounds"] = sentences(f"each is one-sided, with {words.confidence(p)}{of_ratio}")
    if facts.extrapolation:
        rows["Effect of stress"] = sentences(*(_law(facts, x) for x in facts.stresses))
        rows["Extrapolation"] = _extrapolation(p, facts, facts.extrapolation)
    return rows


def _observed(p: Parameters, facts: Facts) -> str:
    if p.groups or not facts.populations:
        return ""
    found, log = facts.counted or facts.populations[0], facts.log
    figures, each = words.figures(p, found), f"each bound is one-sided, with {words.confidence(p)}"
    if facts.counted:
        return f"Since the fit is in doubt, these use no distribution. {figures} {sentences(each)}"
    if found.reason:
        return f"{figures} {sentences(f'{each}, and holds {words.basis(p)}')}"
    early = ""
    if log and not (p.stress or log.on_clock) and found.life.value < min(log.failed_by):
        early = (
            f"the {words.life_name(p)} comes before any failure was found, so it rests on the distribution"
        )
    return f"{figures} {sentences(each, early)}"


def _margin(facts: Facts) -> str:
    if facts.law_margin:
        factor = words.number(facts.law_margin, down)
        return f"A stress law that overstates the life in use by no more than a factor of {factor}."
    least = [x.least_shape for x in facts.populations if x.least_shape]
    greatest = [x.greatest_shape for x in facts.populations if x.greatest_shape]
    return margin(max(least, default=None), min(greatest, default=None), None)


def _stated(p: Parameters, facts: Facts) -> list[str]:
    fitted = [not x.reason for x in facts.populations]
    stated = (
        [f"the life follows a {words.distribution(p)} distribution"] if p.distribution and any(fitted) else []
    )
    if p.known_shape:
        unused = ", which is not used, since the log gives its own" if all(fitted) else ""
        stated.append(f"a Weibull shape of {p.known_shape:g}{unused if fitted else ', which is not used'}")
    for x in facts.stresses:
        name = _stress_name(facts, x)
        stated.append(f"the effect of {name} on life follows the {words.LAWS[x.model]} law")
        stated.append(f"in use, {name} is {_as_told(x, x.use)}")
    return [sentences(*stated)] if stated else []


def _assumed(p: Parameters, facts: Facts) -> list[str]:
    assumed = ["The units tested are like those in service."]
    if facts.difference and not facts.difference.shapes_differ:
        assumed.append(
            f"For their ratio, the groups share one {words.distribution(p)} {words.spread_name(p)}."
        )
    if facts.stresses:
        assumed.append("Units fail in the same way under stress as in use, only sooner.")
    if len(facts.stresses) > 1:
        assumed.append("Each stress has the same effect at every level of the other.")
    return assumed if facts.populations else []


def _method(p: Parameters, facts: Facts) -> str:
    parts = []
    if not facts.populations or not all(x.reason for x in facts.populations):
        parts.append(
            "A life is fitted by maximum likelihood, in which each survivor counts for the age that it reached. The "
            "bounds are likelihood-ratio bounds with Barndorff-Nielsen's correction for small samples."
        )
    if any(x.reason for x in facts.populations):
        kind = (
            "chi-squared, at the stated shape"
            if p.known_shape
            else "binomial, from the units that reached each age"
        )
        parts.append(f"Where there is no fit, the bounds are {kind}.")
    return " ".join([*parts, "See Meeker and Escobar, Statistical Methods for Reliability Data (1998)."])


def summary(p: Parameters, facts: Facts) -> Brief:
    if facts.plan:
        return terms.summary(p, facts, facts.plan)
    question = f"How do the lives compare by {isolate(p.groups)}?" if p.groups else ""
    question = question or f"What is its {words.life_name(p)}{words.in_use(p)}?"
    required, rule = "No requirement is stated, so nothing passes or fails.", ""
    if p.required:
        question = f"Do the results show {_requirement(p)}?"
        required = sentences(_requirement(p) + (", in each group" if p.groups else ""))
        rule = (
            f"A lower bound, with {words.confidence(p)}, that meets the requirement. It is rejected if even the upper "
            "bound falls short."
        )
    explained = ["Confidence", "B life"] if facts.populations else []
    if any(x.spread for x in facts.populations):
        explained += words.terms(p)
    elif p.known_shape:
        explained.append("Weibull shape")
    if any(x.model == "arrhenius" for x in facts.stresses):
        explained.append("Activation energy")
    if facts.log and facts.log.stations:
        explained.append("Station")
    return Brief(
        question=question,
        answer=answer(p, facts),
        required=required,
        rule=rule,
        test=_test(p, facts),
        observed=_observed(p, facts),
        margin=_margin(facts),
        more=_rows(p, facts),
        stated=_stated(p, facts),
        assumptions=_assumed(p, facts),
        explained=explained,
        method=_method(p, facts),
        decided=True,
        judged=p.required,
    )
