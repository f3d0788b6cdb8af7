"""This words the summary of a repaired system or a fleet."""

import math
from collections.abc import Callable

from relcore.common.words import failure_count, isolate, percent, show, significant
from relcore.parameters.repairs import Parameters
from relcore.studies.brief import Brief
from relcore.studies.repairs.facts import Facts
from relcore.studies.words import sentences, time

FARTHEST = 10
"""Nothing is extrapolated to more than this many times the age that the log reaches."""
VERDICTS = {
    "target met": "the target is met",
    "target missed": "the target is missed",
    "continue": "continue: the target is neither shown nor ruled out",
}
TRENDS = {
    "improving": "is improving",
    "steady": "is steady",
    "wearing out": "is getting worse",
}


def mtbf(p: Parameters, facts: Facts, value: float, way: Callable[[float], int] = round) -> str:
    """Round it to three figures, or to as many as keep it on its own side of the target."""
    if not 0 < value < 1e15:
        return time(p, value)
    for digits in range(3, 10):
        step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
        shown = way(value / step) * step
        if not facts.target or (shown < facts.target) == (value < facts.target):
            break
    return time(p, shown, digits)


def _clock(p: Parameters, reading: float) -> str:
    return time(p, reading, 7)


def _when(p: Parameters, facts: Facts) -> str:
    if not facts.first_age <= facts.age <= facts.last_age:
        return f"at an age of {_clock(p, facts.age)}, by extrapolation,"
    if p.age or facts.systems > 1:
        return f"at an age of {_clock(p, facts.age)}"
    return "now"


def answer(p: Parameters, facts: Facts) -> str:
    trend = "the log cannot tell whether it is getting better or worse"
    if facts.trend in TRENDS:
        trend = f"the {'fleet' if facts.systems > 1 else 'system'} {TRENDS[facts.trend]}"
    bound = f"at least {mtbf(p, facts, facts.lower, math.floor)}"
    if facts.action == "target missed":
        bound = f"at most {mtbf(p, facts, facts.upper, math.ceil)}"
    whose = "a system's" if facts.systems > 1 else "the"
    level = (
        f"{whose} MTBF {_when(p, facts)} is about {mtbf(p, facts, facts.mtbf)}, and {bound} with "
        f"{percent(facts.confidence, 4)} confidence"
    )
    proviso = "this takes the log's times to be readings of one clock" if facts.is_clock_assumed else ""
    if facts.action and facts.target:
        target = f"the target is {time(p, facts.target, 12)}"
        return sentences(VERDICTS[facts.action], level, target, trend, proviso)
    return sentences("this is a made-up example" if facts.is_example else "", trend, level, proviso)


def _test(p: Parameters, facts: Facts) -> str:
    span = f"from {show(facts.first_age, 7)} to {_clock(p, facts.last_age)}"
    if facts.systems > 1:
        return sentences(
            f"{facts.systems:,} systems ran for {_clock(p, facts.total_time)} in all, at ages {span}"
        )
    if math.isclose(facts.total_time, facts.last_age):
        return sentences(f"one system ran for {_clock(p, facts.total_time)}")
    return sentences(f"one system was watched for {_clock(p, facts.total_time)}, at ages {span}")


def _failures(p: Parameters, facts: Facts) -> str:
    """Word a fleet's failures. Those of one system are left to the sentence that all studies share."""
    if not facts.log:
        return sentences(failure_count(facts.failures))
    if facts.systems == 1:
        return ""
    first, last = show(facts.log.failed_from[0], 7), _clock(p, facts.log.last_failure or 0)
    return sentences(f"{failure_count(facts.log.failures)}, at ages between {first} and {last}")


def _observed(p: Parameters, facts: Facts) -> str:
    low, high = facts.beta_bounds
    beta = (
        f"beta is {show(facts.beta, 3)}, and between {show(low, 3)} and {show(high, 3)} with "
        f"{percent(facts.beta_confidence)} confidence"
    )
    caveat = ""
    if facts.trend == "cannot tell" and not low <= 1 <= high:
        caveat = (
            "the test of a trend, which compares each system only with its own past, does not bear that out"
        )
    elif facts.trend in ("improving", "wearing out") and low <= 1 <= high:
        caveat = (
            "those bounds allow a steady rate, but comparing each system with its own past shows the trend"
        )
    median = ""
    if facts.median_age not in (facts.age, facts.last_age) and facts.fits:
        median = (
            f"half of the systems have run no further than {_clock(p, facts.median_age)}, where the MTBF is about "
            f"{mtbf(p, facts, facts.median_mtbf)}"
        )
    average = f"averaged over the whole log, the MTBF was {mtbf(p, facts, facts.average_mtbf)}"
    return sentences(average, *([beta, caveat] if facts.fits else []), median)


def _forecast(p: Parameters, facts: Facts) -> str:
    if not (forecast := facts.forecast):
        return ""
    if forecast.time > FARTHEST * facts.last_age or not forecast.high < 1e9:
        return f"a further {_clock(p, forecast.time)} is too far beyond this log to forecast"
    who = "each system runs" if facts.systems > 1 else "it runs"
    expected = show(forecast.expected, 2)
    return (
        f"if {who} a further {_clock(p, forecast.time)} and the fitted curve holds, expect about {expected} "
        f"failure{'' if expected == '1' else 's'}{' in all' if facts.systems > 1 else ''}: from {forecast.low:,.0f} "
        f"to {forecast.high:,.0f}, with {percent(facts.confidence, 4)} confidence"
    )


def _time_to_target(p: Parameters, facts: Facts) -> str:
    if not facts.time_to_target or p.age:
        return ""
    if facts.time_to_target > FARTHEST * facts.last_age:
        return f"at this pace, reaching the target would take over {FARTHEST} times the running so far"
    more = f"{show(significant(facts.time_to_target, 2))} more {isolate(p.time_unit)}"
    return (
        f"if the improvement goes on at this pace, the estimate reaches the target after about {more}; showing it "
        "with confidence takes longer"
    )


def extrapolation(p: Parameters, facts: Facts) -> str:
    if p.further_time and not facts.fits:
        return "No forecast is given, since the fit of the model is in doubt."
    return sentences(_forecast(p, facts), _time_to_target(p, facts))


def _assumed(p: Parameters, facts: Facts) -> list[str]:
    found = ["Failures follow one smooth curve, and each repair leaves a system's age as it was."]
    if facts.systems > 1:
        found.append("The systems are alike, and are used alike.")
    if facts.action and p.ended_at_failure is None:
        found.append("The moment of judging was not chosen by how the test went.")
    if not (facts.action or p.age) and facts.median_age < facts.last_age:
        found.append("The age of interest is that of the oldest system.")
    return found


def _method(facts: Facts) -> str:
    bounds = (
        "Crow's exact ones" if facts.exact else "approximate, and their confidence was checked by simulation"
    )
    return (
        "The failures that a system expects grow as a power of its age, and beta is that power. It is fitted by "
        "maximum likelihood. The MTBF at an age is the time per failure that the fitted curve has there, and not the "
        f"average so far. Its bounds are {bounds}. A trend is reported if a steady rate would give one so strong less "
        "than 1 time in 20. Reference: the Crow-AMSAA model of MIL-HDBK-189."
    )


def summary(p: Parameters, facts: Facts) -> Brief:
    question, required, rule, risks = "Is it getting better or worse?", "", "", ""
    if facts.target:
        target, risk = time(p, facts.target, 12), percent(1 - facts.confidence, 4)
        question = f"Does it show an MTBF of {target}, and is it getting better or worse?"
        required = sentences(f"an MTBF of {target}{' for one system' if facts.systems > 1 else ''}")
        rule = "The target is met if the lower bound on the MTBF reaches it, and missed if the upper bound does not."
        risks = sentences(
            f"a system just short of the target is said to meet it up to about {risk} of the time, and one that just "
            "reaches it is said to miss it as often"
        )
    elif not facts.is_example:
        required = "No target is stated, so nothing passes or fails."
    return Brief(
        question=question,
        answer=answer(p, facts),
        required=required,
        test=_test(p, facts),
        rule=rule,
        risks=risks if facts.fits else "",
        failures=_failures(p, facts),
        observed=_observed(p, facts),
        more={"Extrapolation": extrapolation(p, facts)},
        assumptions=_assumed(p, facts),
        explained=["MTBF", "Beta", "Confidence"],
        method=_method(facts),
        decided=True,
        judged=facts.action is not None,
    )
