"""Where a log does not say how it ended, we take the ending with the safer lower bound, and try the other."""

from collections.abc import Callable, Iterator
from typing import Any

from relcore.evidence.assumptions import Assumption, Opposite, altered, assumed, stations_ran_on
from relcore.growth.repairs._fit import Fit


def endings(data: Any, fit: Fit, changed: Callable[[Fit], str]) -> Iterator[Assumption]:
    """Yield what `fit` assumes of the end of its log. `changed` words how another fit's answer differs, if it does."""
    if getattr(data, "ended_at_failure", None) is None and fit.ends_in_failure:
        stopped = Fit(altered(data, ended_at_failure=True))
        yield assumed(
            "design",
            "The log ends with a failure, and the test is taken to have ended then by the clock, which gives the "
            "safer bound.",
            "",
            [Opposite("If it was set to stop at that failure", changed(stopped))],
            remedy="Say how the test ended, or log when it last ran.",
            advice="Set ended_at_failure: true or false.",
            keys=["ended_at_failure"],
            wording="{}",
        )
    if idle := stations_ran_on(data, "", lambda other: changed(Fit(other)), "{}", by_default=False):
        yield idle
