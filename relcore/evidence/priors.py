"""Check whether a log bears out its prior, and whether the prior makes the decision."""

from scipy import special

from relcore.common.words import show
from relcore.evidence.checks import Check, chance, doubt, ok, unchecked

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
