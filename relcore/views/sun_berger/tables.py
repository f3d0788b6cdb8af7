"""The tables of an engineer's own demonstration test."""

import math
from typing import Any

import numpy as np
import pandas as pd

from relcore import demonstration as d
from relcore.common.words import percent
from relcore.demonstration.internals import is_exponential
from relcore.parameters.sun_berger import Parameters
from relcore.studies.tables import abridged, by_row
from relcore.views import Table
from relcore.views.sun_berger.study import NAMES, Durations, Plan, exposure_scale, truths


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
        "The exact risks of rejecting a good product (the producer's) and of accepting a bad one (the consumer's).",
        ".2%" if min(risks.producer, risks.consumer) >= 1e-3 else ".5%",
    )


def cost_table(p: Parameters, plan: Plan, times: Durations) -> Table:
    exact, columns = is_exponential(plan.life), {}
    for case, theta in truths(plan).items():
        time, error = times[p.plan][case]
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
        columns[case.capitalize()] = rows
    how = (
        "All are exact."
        if exact
        else "The time is simulated, so it may stray past a bound; all else is exact."
    )
    if not plan.life.wears_out:
        how += " The paper's lower bound on the time does not hold for this life."
    return _by_column(columns, f"What the test takes, with {p.stations or 1:,} on test at once. {how}")


def side_by_side(p: Parameters, plans: dict[str, Plan], times: Durations) -> Table:
    columns, errors = {}, [0.0]
    for kind, plan in plans.items():
        risks = plan.risks()
        columns[NAMES[kind]] = {
            "Producer's risk (%)": 100 * risks.producer,
            "Consumer's risk (%)": 100 * risks.consumer,
            "Most failures": plan.max_failures,
            **{f"Failures {case}": plan.expected_failures(x) for case, x in truths(plans[p.plan]).items()},
            **{f"Time {case} ({p.time_unit})": time for case, (time, _) in times[kind].items()},
        }
        errors += [error / time for time, error in times[kind].values() if error and math.isfinite(time)]
    caption = "Expected failures and times of plans with the same exact risks, or as near below them as each allows."
    if max(errors):
        caption += f" Times are simulated, with standard errors up to {percent(max(errors))}."
    if lacking := [NAMES[kind] for kind in ("exact wald", "fixed") if kind not in plans]:
        caption += f" Left out, as past the limits on size or risk: {', '.join(lacking)}."
    return _by_column(columns, caption)


def boundary_table(p: Parameters, plan: Plan) -> Table:
    unit, name = exposure_scale(p)
    accept, reject = plan.boundaries()
    frame = pd.DataFrame({"Reject if it comes by": reject / unit, "Accept on reaching": accept / unit})
    return abridged(frame.rename_axis("Failure"), f"The boundaries. {name}, counted over all units.", most=60)
