"""Word the plan's side of the summary: the requirement, the test, what passes, risks, time, and what it rests on."""

from relcore.common.words import money, percent, plural, show
from relcore.parameters._acceleration import acceleration_sentence
from relcore.parameters.requirement import Parameters
from relcore.studies.requirement import words
from relcore.studies.requirement.facts import Facts, PlanFacts
from relcore.studies.words import allowance, rounded_time, sentences, two_risks

B_LIVES = 0.5, 0.9, 0.95, 0.98, 0.99
"""At these reliabilities a life has a well-known name."""


def answer(p: Parameters, plan: PlanFacts) -> str:
    shows = f"{words.in_full(p)} with {words.confidence(p)}"
    if not plan.is_needed:
        return sentences(f"no test is needed: the prior by itself gives {words.in_full(p)}")
    if plan.sequential:
        return sentences(
            f"run {words.test(p, plan)}, and stop as soon as the plan's table accepts or rejects",
            f"that shows {shows}, and a good product needs {plan.expected_units:,.0f} on average",
        )
    return sentences(f"run {words.test(p, plan)}", f"with {allowance(plan.failures)}, that shows {shows}")


def has_b_life(p: Parameters) -> bool:
    return bool(p.mission_time) and p.reliability in B_LIVES


def required(p: Parameters, facts: Facts) -> str:
    text = words.in_full(p)
    if p.acceleration:
        text += " in use"
    if p.fit:
        text += f" (an MTBF of {rounded_time(p, facts.required, round)})"
    elif has_b_life(p):
        text += f" (a B{round(100 - 100 * facts.required)} life)"
    return sentences(f"{text}, or better, with {words.confidence(p)}")


def test(p: Parameters, facts: Facts) -> str:
    plan = facts.plan
    if not plan.is_needed:
        return "None."
    parts = [words.test(p, plan)]
    if plan.total_time is not None:
        if p.test_time or plan.units > 1:
            parts[0] += f", until they have {rounded_time(p, plan.total_time)} in all"
        parts.append("failed units are to be repaired or replaced")
    if facts.without_prior:
        parts.append(f"with no prior it would take {words.test(p, facts.without_prior)}")
    if plan.cost:
        where = "on one unit it" if plan.units == 1 else "it"
        parts.append(f"{where} costs {'at most ' if plan.sequential else ''}{money(plan.cost, p.currency)}")
    return sentences(*parts)


def rule(p: Parameters, plan: PlanFacts) -> str:
    if not plan.is_needed:
        return "Any product, untested."
    if plan.sequential:
        passes = f"no failure in the first {words.things(p, int(plan.accept_at[0]))}"
        if plan.failures:
            passes += f", or 1 in {plan.accept_at[1]:,.0f}, and so on by the plan's table, unless that rejects first"
        return sentences(passes)
    if p.ended_at_failure:
        return sentences(
            f"enough testing before the failure that ends the test, with {allowance(plan.failures)} earlier"
        )
    return sentences(
        f"{allowance(plan.failures)} in the planned test, or in another that gives as much evidence",
        "with more failures, only a margin so wide that the confidence holds however the test was extended",
    )


def risks(p: Parameters, plan: PlanFacts) -> str:
    if not plan.is_needed:
        return ""
    good = f"one with {words.level(p, plan.good)}" if p.goal else "one that fails half as often"
    return sentences(
        two_risks(
            f"a product that only just meets the requirement passes the planned test {percent(plan.consumer_risk, 0)}",
            f"{good} fails it {percent(plan.producer_risk, 0)}",
        ),
        "" if p.goal else f"to pass 9 times in 10, a product needs {words.level(p, plan.level_to_pass)}",
        f"by the prior, the chance of passing is {percent(plan.passes_under_prior or 0, 0)}"
        if p.prior
        else "",
    )


def duration(p: Parameters, plan: PlanFacts) -> str:
    if not (plan.longest_time and plan.expected_time):
        return ""
    if plan.sequential:
        return sentences(
            f"one unit at a time: about {words.calendar(p, plan.expected_time)} for a good product, and at most "
            f"{words.calendar(p, plan.longest_time)}",
            "divide by the number that run together",
        )
    how = "with all units together"
    if plan.units == 1:
        is_free = not (p.units or p.test_time or p.reliability)
        how = "on one unit; divide by the number that run together" if is_free else "on the one unit"
    return sentences(
        f"at most {words.calendar(p, plan.longest_time)}, {how}",
        f"a good product takes {rounded_time(p, plan.expected_time)} on average, since a failed test ends early",
    )


def stated(p: Parameters) -> list[str]:
    """List what the user told us, and the test does not measure."""
    parts = [f"The life is Weibull, with a shape of {show(p.shape)}." if p.shape and p.mission_time else ""]
    parts.append(acceleration_sentence(p.acceleration, p.time_unit))
    if p.prior and p.reliability:
        successes, failures = plural(p.prior[0], "success", "successes"), plural(p.prior[1], "failure")
        parts.append(f"The prior is worth {successes} and {failures}.")
    elif p.prior:
        parts.append(
            f"The prior is worth {plural(p.prior[0], 'failure')} in {rounded_time(p, p.prior[1], round)} of use."
        )
    return [*filter(None, parts)]


def assumed(p: Parameters) -> str:
    if not p.reliability:
        return "Units are like those in production, and their failure rate is constant: they do not wear out."
    return (
        "Units are like those in production."
        if p.mission_time
        else "Trials are independent, and like real use."
    )


def method(p: Parameters, plan: PlanFacts) -> str:
    if not p.reliability:
        text = (
            "At a constant failure rate the failures are Poisson in the total time on test, which gives the "
            "chi-squared bound on the MTBF (Epstein and Sobel, “Life Testing”, 1953)."
        )
    else:
        text = "The failures are binomial, which gives the exact bound of Clopper and Pearson (1934)."
    if p.mission_time:
        text += (
            " A unit that runs for more or less than the required life counts for that ratio raised to the Weibull "
            "shape. If the survivors ran for different times, the chi-squared bound is taken on that total."
        )
    if p.prior:
        text += " With a prior, the bound is that of the posterior distribution."
    if plan.sequential:
        return (
            f"{text} The plan's table has the two lines of Wald's sequential test (1945), moved until its exact "
            "risks are within the limits."
        )
    return (
        f"{text} A pass with more failures than were agreed is held to a stricter risk, so that extending a test "
        "raises the customer's risk by at most a tenth of itself."
    )
