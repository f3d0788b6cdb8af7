"""Compare a plan with others. These facts are only for the working, so the summary does not wait for them.

A plan's *rivals* are the plans of other kinds with its exact risks. Its *length* is its expected exposure at the life
that the study favours.
"""

from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from relcore.common.errors import InputError, TooLarge
from relcore.demonstration import internals
from relcore.studies.sun_berger.facts import Case
from relcore.studies.sun_berger.plans import Duration, Plan, check_length, durations, truths

QUICK = 100
"""Up to this many failures, a shortest plan takes under a second, so a report can afford several."""


class Standing(NamedTuple):
    """A plan has a greatest and an expected exposure. `best` is the least that can be expected within that greatest."""

    greatest: float
    expected: float
    best: float | None


def _matching_risks(plan: Plan) -> dict[str, Any] | None:
    """Turn the plan's exact risks into a contract for its rivals, if a contract could state them."""
    risks = plan.risks()
    if min(risks.consumer, risks.producer) < 1e-6 or risks.consumer + risks.producer > 0.999:
        return None
    # The margin lets a plan that is itself of fixed length meet its own risks, rounding and all.
    return {"consumer_risk": risks.consumer, "producer_risk": risks.producer + 1e-10}


def _of_kind(case: Case, kind: str, longest: float | None = None, **limits: float) -> Plan:
    return case.changed(plan=kind, longest=longest, accept_at=None, reject_at=None, **limits).plan


@lru_cache(maxsize=1)
def plans(case: Case) -> dict[str, Plan]:
    """List by kind the study's plan, any Wald and fixed-length plans of its risks, and any table that is given."""
    p = case.p
    found: dict[str, Plan] = {p.plan: case.plan}
    if limits := _matching_risks(case.plan):
        for kind in "exact wald", "fixed":
            with suppress(TooLarge):
                found[kind] = case.plan if kind == p.plan else _of_kind(case, kind, **limits)
    if p.accept_at and p.plan != "tabulated":
        found["tabulated"] = check_length(p, case.changed(plan="tabulated", longest=None).plan)
    return found


def times(case: Case) -> dict[str, dict[str, Duration]]:
    """List the expected times by the kind of plan, and then by the true life."""
    return {
        kind: dict(case.facts.durations) if plan is case.plan else durations(case.p, plan, truths(case.plan))
        for kind, plan in plans(case).items()
    }


def _best(case: Case, like: Plan, longest: float) -> float | None:
    """Find the length of the shortest plan with the exact risks of `like`; None if there is none within the limits."""
    # A fixed-length test's own risks leave no room at its length, so it keeps the contract that it was made for.
    limits = {} if case.p.plan == "fixed" else _matching_risks(like)
    if limits is not None:
        with suppress(InputError):
            return internals.length(_of_kind(case, "shortest", longest, **limits), case.p.favour)
    return None


@lru_cache(maxsize=1)
def standings(case: Case) -> dict[str, Standing]:
    """All the plans have one, if the study is about their length. Otherwise only its own does."""
    p, found = case.p, {}
    for kind, plan in plans(case).items() if p.plan in ("shortest", "tabulated") else [(p.plan, case.plan)]:
        if not plan.max_failures:
            continue
        greatest, expected = internals.greatest_exposure(plan), internals.length(plan, p.favour)
        best = expected if kind == "shortest" else None
        if best is None and plan.max_failures <= QUICK:
            best = _best(case, plan if kind == "tabulated" else case.plan, greatest)
        found[kind] = Standing(greatest, expected, best)
    return found


def shortest_curve(case: Case) -> list[tuple[float, float]]:
    """List pairs of a greatest exposure and the least expected one within it, at this study's risks."""
    plan = case.plan
    curve = {
        x.greatest: x.best
        for kind, x in standings(case).items()
        if kind != "tabulated" or kind == case.p.plan
    }
    if (limits := _matching_risks(plan)) and plan.max_failures <= 5 * QUICK:
        # The curve is steep near the least limit, where a large plan is also slow to find.
        shares = (1.005, 1.03, 1.08, 1.18, 1.35, 1.9) if plan.max_failures <= QUICK else (1.08, 1.35)
        least = internals.least_limit(plan, **limits)
        curve |= {share * least: _best(case, plan, share * least) for share in shares}
    return sorted((x, y) for x, y in curve.items() if y)
