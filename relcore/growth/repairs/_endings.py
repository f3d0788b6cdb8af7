"""How a log ended, where it does not say. We take the ending with the safer lower bound, and try the other."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from relcore.common.words import some_names, timed
from relcore.evidence.assumptions import DECISION, Assumption, Opposite, assumed
from relcore.evidence.clocks import logged_clocks
from relcore.growth.repairs._fit import Fit


class Ending(NamedTuple):
    """An ending that the log leaves open has what is assumed, the other ending with its fit, and a remedy."""

    text: str
    condition: str
    fit: Fit
    remedy: str
    key: str

    def weighed(self, verdict: str, other: str, wording: str = DECISION) -> Assumption:
        opposites = [Opposite(self.condition, other)]
        advice = f"Set {self.key}: true or false."
        return assumed(
            "design",
            self.text,
            verdict,
            opposites,
            remedy=self.remedy,
            advice=advice,
            keys=[self.key],
            wording=wording,
        )


def other_endings(data: Any, fit: Fit) -> Iterator[Ending]:
    if getattr(data, "ended_at_failure", None) is None and fit.ends_in_failure:
        yield Ending(
            "The log ends with a failure, and the test is taken to have ended then by the clock, which gives the "
            "safer bound.",
            "If it was set to stop at that failure",
            Fit(fit.clocks, stated_stop=True),
            "Say how the test ended, or log when it last ran.",
            "ended_at_failure",
        )
    if getattr(data, "replaced", None) is None and (logged := logged_clocks(data)).idle.any():
        names = some_names(logged.names[logged.station[logged.idle]].tolist())
        yield Ending(
            f"Systems whose last row is a failure ({names}) are counted only until that failure.",
            f"If they ran on until {timed(fit.age, 7)}",
            Fit(logged.running_on(logged.idle), fit.stopped),
            "Log when each system last ran.",
            "replaced",
        )
