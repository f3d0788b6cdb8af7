"""The tables give the groups side by side, other lives, the other distribution, and a plan's levels."""

import pandas as pd

from relcore import life
from relcore.common.words import isolate, percent
from relcore.pages.tables import Table
from relcore.studies.life import words
from relcore.studies.life.populations import Case, analyses, bounded
from relcore.studies.tables import by_row

RELIABILITIES = 0.999, 0.99, 0.95, 0.9, 0.5


def groups_table(case: Case) -> Table | None:
    p, facts = case.p, case.facts
    if not p.groups:
        return None
    first, difference, rows = facts.populations[0].name, facts.difference, {}
    for x in facts.populations:
        row = {
            "Failed": f"{x.failures:,} of {x.units:,}",
            words.spread_name(p).title(): words.number(x.spread.value) if x.spread else "no fit",
            f"{words.life_name(p)} ({p.time_unit})": words.life(p, x),
        }
        if p.mission_time and x.reliability:
            row[f"Reliability at {words.exact(p, p.mission_time)}"] = words.reliability(p, x.reliability)
        if difference:
            ratio = difference.ratios.get(x.name)
            row["Ratio"] = words.estimate(ratio) if ratio else "—"
        rows[x.name] = row | ({"Decision": x.action} if x.action else {})
    caption = f"Each group by itself, with one-sided bounds of {words.confidence(p)}."
    if difference:
        basis = (
            f"at the {words.life_name(p)}"
            if difference.shapes_differ
            else f"if all share one {words.spread_name(p)}"
        )
        caption += (
            f" The ratio is of its life to that of {isolate(first)}, {basis}. Those bounds are two-sided, and hold for "
            "each pair alone."
        )
    return Table(by_row(rows, p.groups), caption)


def lives_table(case: Case) -> Table | None:
    p, rows = case.p, []
    for name, found in analyses(case).items():
        for reliability in sorted({*RELIABILITIES, p.surviving}, reverse=True):
            estimate = bounded(found.life(reliability), p.confidence)
            row = {"Group": name} if p.groups else {}
            rows.append(
                row
                | {
                    "Share failed": percent(1 - reliability, 7),
                    "Estimate": estimate.value,
                    "At least": estimate.lower,
                    "At most": estimate.upper,
                    "Beyond the ages seen": estimate.value > found.reach,
                }
            )
    caption = f"The age{words.in_use(p)} ({p.time_unit}) by which each share fails. Bounds have {words.confidence(p)}."
    return Table(pd.DataFrame(rows), caption) if rows else None


def distributions_table(case: Case) -> Table | None:
    p, rows = case.p, {}
    if not isinstance(case.decision, life.LifeFit):
        return None
    for name in "weibull", "lognormal":
        fit = case.changed(distribution=name, shape=None, sigma=None).decision
        if isinstance(fit, life.LifeFit):
            estimate = fit.life(p.surviving)
            rows[name.title()] = {
                "Log likelihood": fit.log_likelihood,
                f"{words.life_name(p)} ({p.time_unit})": estimate.value,
                "At least": estimate.lower(p.confidence),
            }
    return Table(
        by_row(rows, "Distribution"),
        "The same log under each distribution. The higher log likelihood fits better, but a gap of under 2.5 does not "
        "rule the other out.",
        {"Log likelihood": ".2f"},
    )


def levels_table(case: Case) -> Table | None:
    p, plan = case.p, case.facts.plan
    if not (plan and p.stress):
        return None
    (name,) = p.stress
    frame = pd.DataFrame(
        {name: plan.stresses, "Units on test": plan.allocation, "Failures expected": plan.failures}
    )
    return Table(frame, "The levels of stress, and the units at each.", {"Failures expected": ".1f"})
