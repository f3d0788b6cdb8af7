"""Make the tables of the plan and of its rivals, and the sentences that stand between them in the working."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from relcore import demonstration as d
from relcore.common.words import listed, percent, show
from relcore.demonstration.internals import assumed_life, is_exponential
from relcore.pages.tables import Table
from relcore.studies.evidence import fit_table
from relcore.studies.sun_berger import rivals, words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import Plan, belief_of, truths
from relcore.studies.sun_berger.words import NAMES
from relcore.studies.tables import abridged, by_row
from relcore.studies.words import down, number, sentences, up

REJECT, ACCEPT = "Reject if it comes by", "Accept on reaching"
MOST_ROWS, ROWS_NEAR = 60, 20
"""A plan's page shows so many rows of the boundaries, and a test's page so many around its own count."""
FAVOURED = {
    "both": "averaged over the minimum and the goal",
    "goal": "at the goal",
    "minimum": "at the minimum",
    "worst": "at the life that takes longest",
}
RIVALS = {"exact wald": "Wald's test", "fixed": "the fixed-length test", "tabulated": "the table given"}


class _Boundaries(Table):
    """On the page its figures are rounded as the summary rounds them, and the CSV keeps every digit."""

    def text(self, column: str, value: Any, item: Any = None) -> str:
        is_end = value == self.frame[REJECT].iloc[-1]
        return number(value, up if column == ACCEPT or is_end else down)


def _by_column(columns: dict[str, dict[str, Any]], caption: str) -> Table:
    return Table(pd.DataFrame(columns, dtype=object).rename_axis("Quantity"), caption)


def risk_table(plan: Plan) -> Table:
    risks = plan.risks()
    rows = {
        "Classical": (risks.producer, risks.consumer, "the product is exactly at the goal, or the minimum")
    }
    if isinstance(risks, d.BayesRisks):
        beyond = "it is above the goal, or below the minimum"
        rows["Average"] = risks.average_producer, risks.average_consumer, beyond
        rows["Posterior"] = risks.posterior_producer, risks.posterior_consumer, "it was rejected, or accepted"
    return Table(
        by_row(rows, "Risk", columns=["Producer's", "Consumer's", "Given that"]),
        "The exact risks of rejecting a good product (the producer's, or supplier's) and of accepting a bad one "
        "(the consumer's, or customer's).",
        ".2%" if min(risks.producer, risks.consumer) >= 1e-3 else ".5%",
    )


def cost_table(case: Case) -> Table:
    p, plan = case.p, case.plan
    exact, columns = is_exponential(plan.life), {}
    for name, theta in truths(plan).items():
        time, error = case.facts.durations[name]
        cdf = plan.failure_cdf(theta)
        rows = {
            "Chance of accepting (%)": 100 * plan.acceptance_probability(theta),
            "Expected failures": plan.expected_failures(theta),
            "9 tests in 10 end by failure": int(np.searchsorted(cdf, 0.9 - 1e-9)),
            "Expected units used": plan.expected_units(theta),
            f"Expected time ({p.time_unit})": time,
        }
        if not exact:
            lower, upper = plan.time_bounds(theta)
            rows |= {"Its standard error": error, "Its upper bound": upper}
            rows |= {"Its lower bound": lower} if plan.life.wears_out else {}
        columns[name.capitalize()] = rows
    how = (
        "All are exact."
        if exact
        else "The time is simulated, so it may stray past a bound; all else is exact."
    )
    if not plan.life.wears_out:
        how += " The paper's lower bound on the time does not hold for this life."
    return _by_column(columns, f"What the test takes, on {words.stations(p)}. {how}")


def side_by_side(case: Case) -> Table | None:
    if not case.plan.max_failures:
        return None
    p, plans, times = case.p, rivals.plans(case), rivals.times(case)
    columns, errors = {}, [0.0]
    for kind, plan in plans.items():
        risks = plan.risks()
        columns[NAMES[kind]] = {
            "Producer's risk (%)": 100 * risks.producer,
            "Consumer's risk (%)": 100 * risks.consumer,
            "Most failures": plan.max_failures,
            **{f"Failures {name}": plan.expected_failures(x) for name, x in truths(case.plan).items()},
            **{f"Time {name} ({p.time_unit})": time for name, (time, _) in times[kind].items()},
        }
        errors += [error / time for time, error in times[kind].values() if error and math.isfinite(time)]
    caption = "Expected failures and times of plans with the same exact risks, or as near below them as each allows."
    if max(errors):
        caption += f" Times are simulated, with standard errors up to {percent(max(errors))}."
    if lacking := [NAMES[kind] for kind in ("exact wald", "fixed") if kind not in plans]:
        caption += f" Left out, as past the limits on size or risk: {', '.join(lacking)}."
    return _by_column(columns, caption)


def boundary_table(case: Case) -> Table | None:
    if not case.plan.max_failures:
        return None
    accept, reject = (edge / case.facts.plan.exposure_unit for edge in case.plan.boundaries())
    frame = pd.DataFrame({REJECT: reject, ACCEPT: accept}).rename_axis("Failure")
    caption = (
        f"The plan's table. {words.exposure_heading(case.p)}, counted over all units. Use the row for the number of "
        "failures so far; a dash means that it cannot end the test that way."
    )
    table = abridged(frame, caption, most=MOST_ROWS)
    if case.decision and len(frame) > ROWS_NEAR:
        first = min(max(case.decision.failures - ROWS_NEAR // 2, 0), len(frame) - ROWS_NEAR)
        caption += f" These are the rows nearest to this test; the CSV has all {len(frame):,}."
        table = replace(table, caption=caption, shown=tuple(range(first, first + ROWS_NEAR)), gaps=False)
    return _Boundaries(**vars(table))


def savings(case: Case) -> Table | None:
    p, unit, found = case.p, case.facts.plan.exposure_unit, rivals.standings(case)
    if len(found) < 2:
        return None
    rows = {
        NAMES[kind]: (
            x.greatest / unit,
            x.expected / unit,
            x.best and x.best / unit,
            x.best and max(1 - x.best / x.expected, 0),
        )
        for kind, x in found.items()
    }
    whose = "this study, or of the table" if "tabulated" in found and p.plan != "tabulated" else "this study"
    frame = by_row(rows, "Plan", columns=["Greatest", "Expected", "Shortest possible", "Which saves"])
    return Table(
        frame.astype(float),
        f"{words.exposure_heading(p)}, {FAVOURED[p.favour]}. The shortest possible has the same greatest "
        f"length, and the risks of {whose}.",
        {"Which saves": ".1%"},
    )


def observed_life(case: Case) -> Table | None:
    return fit_table(case.log, case.p.time_unit, assumed_life(case.plan.life))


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
