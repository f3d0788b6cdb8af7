"""The decision on a finished test, and the checks that its log is a log of the plan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from relcore._checks import Floats, numbers, refuse
from relcore._errors import InputError
from relcore._protocols import LifeData
from relcore._words import Summary, plural, show
from relcore.acceptance._prior import Gamma
from relcore.acceptance.step_stress._posterior import JointPosterior

ROUNDING = 1e-3
"""A logged time may miss a planned one by this share, since plans are shown to four figures."""
ADVICE = "If another plan was run, state its units and times"


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """The Bayes decision on a lot.

    Attributes
    ----------
    action : "accept" or "reject"
    accept_loss, reject_loss : float
        The expected loss of each, given the data. What the test cost is spent either way, and left out.
    posterior : Gamma or JointPosterior
    failures : int
    total_time : float
        Summed over the units; under a Weibull life, each time is first raised to the shape.
    cautions : tuple of str
        Departures from the plan that leave the posterior valid.
    """

    accept_loss: float
    reject_loss: float
    posterior: Gamma | JointPosterior
    failures: int
    total_time: float
    cautions: tuple[str, ...] = ()

    @property
    def action(self) -> str:
        return "accept" if self.accept_loss <= self.reject_loss else "reject"

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"Expected loss if accepted": self.accept_loss, "Loss if rejected": self.reject_loss}
        belief = {f"Posterior {key.lower()}": value for key, value in self.posterior._summary()[1].items()}
        cautions = {"Caution": " ".join(self.cautions)} if self.cautions else {}
        return f"{self.action.capitalize()} the lot", {**rows, **belief, **cautions}


def checked_log(data: LifeData, units: int, end: float) -> tuple[Floats, NDArray[np.bool_]]:
    """The times and statuses, if a test of `units` that stops by `end` could have produced them."""
    if not (hasattr(data, "time") and hasattr(data, "failed")):
        refuse("data", type(data).__name__, "a record with time and failed, as logs.read_life_data gives")
    time, failed = numbers("time", data.time, at_least=0), np.asarray(data.failed)
    if time.ndim != 1 or failed.shape != time.shape:
        raise InputError(f"time and failed must be lists of one length; got {time.shape} and {failed.shape}")
    if not (valid := np.isin(failed, (0, 1))).all():
        refuse("failed", failed[~valid][0], "true or false for each unit")
    failed = failed.astype(bool)
    if time.size != units:
        hint = " Units that did not fail must be listed too." if time.size < units else ""
        raise InputError(
            f"the log has {plural(time.size, 'unit')}, but the plan has {units:,}.{hint} {ADVICE}"
        )
    late = time > end * (1 + ROUNDING)
    for kind, which in ("failure", late & failed), ("surviving unit", late):
        if which.any():
            raise InputError(
                f"the log has {plural(int(which.sum()), kind)} after the plan's end at {show(end, 6)}, "
                f"the last at {show(time[which].max(), 6)}. {ADVICE}"
            )
    return time, failed


def early_removals(time: Floats, failed: NDArray[np.bool_], due: float) -> tuple[str, ...]:
    early = time[~failed & (time < due * (1 - ROUNDING))]
    if not early.size:
        return ()
    return (
        f"{plural(early.size, 'unit')} left the test unfailed before the planned time of {show(due, 6)}, the first "
        f"at {show(early.min(), 6)}. The decision is the best on these data, but rests on less evidence than planned.",
    )
