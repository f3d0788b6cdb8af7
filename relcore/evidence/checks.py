"""The checks that the methods share, and `qualify`, through which every decision gets its own.

This module is the methods' interface, and no part of the public API.
"""

from typing import Any, TypedDict

from scipy import special

from relcore.common.words import show
from relcore.evidence._check import (
    IN_DOUBT,
    Check,
    chance,
    doubt,
    doubts,
    gathered,
    in_unit,
    ok,
    plain_text,
    prefixed,
    unchecked,
    with_doubts,
)
from relcore.evidence._shape import (
    ENOUGH,
    EXTREME_SHAPES,
    LEVEL,
    NORMAL_FROM,
    REAL_SHAPES,
    allowed_shapes,
    has_lives,
    pattern_checks,
    shape_check,
    shape_p_value,
    uneven_chance,
    uniform_sum_below,
)
from relcore.evidence._weibull import likelihood_drop
from relcore.evidence.assumptions import DECISION, Assumption, Decide, check_of, of_any_log

__all__ = [
    "ENOUGH",
    "EXTREME_SHAPES",
    "IN_DOUBT",
    "LEVEL",
    "NORMAL_FROM",
    "REAL_SHAPES",
    "Check",
    "allowed_shapes",
    "chance",
    "doubt",
    "doubts",
    "gathered",
    "has_lives",
    "in_unit",
    "likelihood_drop",
    "ok",
    "pattern_checks",
    "plain_text",
    "prefixed",
    "shape_check",
    "shape_p_value",
    "unchecked",
    "uneven_chance",
    "uniform_sum_below",
    "with_doubts",
]
"""What is passed on from the private modules."""

PRIOR_LEVEL = 0.02
"""This share of sound logs is doubted for its count of failures. It is low, since the weak prior shares the check."""


def conflict_check(
    seen: str, at_most: float, at_least: float, advice: str = "", *, passes_anyway: bool = False
) -> Check:
    """Doubt a count of failures, put into words by `seen`, that is too far into either tail of the prior's law.

    Too few are no doubt if the product `passes_anyway`, under this prior and under a weak one.
    """
    if 2 * min(at_least, at_most) >= PRIOR_LEVEL:
        return ok("prior", f"{seen}: no conflict.")
    if passes_anyway and at_most < at_least:
        return ok(
            "prior", f"{seen}: the product did better than the prior allows, and passes without its help."
        )
    return doubt(
        "prior",
        f"{seen}: so {'many' if at_least < at_most else 'few'} had a chance of {chance(min(at_least, at_most))}. "
        "The prior does not describe this product: judge it under a weak prior instead.",
        advice,
    )


def prior_count_check(
    failures: int,
    exposure: float,
    shape: float,
    rate: float,
    *,
    advice: str = "",
    passes_anyway: bool = False,
) -> Check:
    """Check that a Gamma(`shape`, `rate`) prior on the failure rate expected that many failures in that exposure.

    The count is negative binomial. `advice` says which keys set the prior.
    """
    if not exposure > 0:
        return unchecked("prior", "The log has no time on test to hold against the prior.")
    share = exposure / (rate + exposure)
    at_least = float(special.betainc(failures, shape, share)) if failures else 1.0
    at_most = float(special.betaincc(failures + 1, shape, share))
    seen = f"The prior expected about {show(shape * exposure / rate, 2)} failures in this log, which has {failures:,}"
    return conflict_check(seen, at_most, at_least, advice, passes_anyway=passes_anyway)


def weak_prior_check(action: str, weak_action: str, *, figure: str = "", advice: str = "") -> Check:
    """Check that the decision stands under a weak prior. `figure` is a sentence with the number that moves."""
    if action == weak_action:
        return ok("prior", "A weak prior gives the same decision.")
    sentences = (
        f"The prior decides this, not the log: under a weak prior the decision is “{weak_action}”.",
        figure,
        "Show where the prior comes from, or test further.",
    )
    return doubt("prior", " ".join(filter(None, sentences)), advice)


class Qualified(TypedDict):
    """Every decision has these two fields."""

    checks: tuple[Check, ...]
    assumptions: tuple[Assumption, ...]


def qualify(
    data: Any, verdict: str, decide: Decide, *own: Check | Assumption | None, wording: str = DECISION
) -> Qualified:
    """Gather a decision's checks and assumptions: the method's `own`, and those that any log brings with it.

    `decide` gives the verdict on another record. It is called only where the log leaves something open.
    """
    parts = [*getattr(data, "checks", ()), *of_any_log(data, verdict, decide, wording), *filter(None, own)]
    return Qualified(
        checks=gathered(check_of(part) if isinstance(part, Assumption) else part for part in parts),
        assumptions=tuple(part for part in parts if isinstance(part, Assumption)),
    )
