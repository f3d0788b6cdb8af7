"""The tables of the plan, and of its rivals."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from relcore import demonstration as d
from relcore.common.words import percent
from relcore.demonstration.internals import Life, is_exponential
from relcore.pages.tables import Table
from relcore.studies.evidence import Assumed, fit_table
from relcore.studies.sun_berger import remarks, rivals, words
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import Plan, truths
from relcore.studies.sun_berger.words import NAMES
from relcore.studies.tables import abridged, by_row
from relcore.studies.words import down, number, up

REJECT, ACCEPT = "Reject if it comes by", "Accept on reaching"
MOST_ROWS, ROWS_NEAR = 60, 20
"""The rows of the boundaries that a plan's page shows, and those that a test's page shows around its own count."""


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
    return Table(
        by_row(rows, "Plan", columns=["Greatest", "Expected", "Shortest possible", "Which saves"]).astype(
            float
        ),
        f"{words.exposure_heading(p)}, {remarks.FAVOURED[p.favour]}. The shortest possible has the same greatest "
        f"length, and the risks of {whose}.",
        {"Which saves": ".1%"},
    )


def assumed_life(life: Life) -> Assumed:
    return life.shape if isinstance(life, d.Weibull) else life.H


def observed_life(case: Case) -> Table | None:
    return fit_table(case.log, case.p.time_unit, assumed_life(case.plan.life))
