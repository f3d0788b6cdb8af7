"""This module holds the decision on a test, and refuses a log that is not a log of the plan."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from relcore.acceptance._prior import Gamma
from relcore.acceptance.step_stress._posterior import JointPosterior
from relcore.common.arguments import Flags, Floats
from relcore.common.errors import InputError
from relcore.common.words import Summary, failure_count, plural, show, timed
from relcore.evidence.assumptions import Assumption
from relcore.evidence.checks import Check, with_doubts
from relcore.evidence.lives import Lives, lives_of
from relcore.evidence.records import LifeData

ROUNDING = 1e-3
"""A logged time may miss a planned one by this share, since plans are shown to four figures."""


@dataclass(frozen=True, kw_only=True)
class Decision(Summary):
    """This is the Bayes decision on a lot.

    Attributes
    ----------
    action : "accept" or "reject"
        Or "continue", while a plan that stops early is still running.
    accept_loss, reject_loss : float
        The expected loss of each, given the data. What the test cost is spent either way, and left out.
    posterior : Gamma or JointPosterior
    failures : int
    total_time : float
        On test, summed over the units; under a Weibull life, each age is first raised to the shape.
    cautions : tuple of str
        Departures from the plan that leave the posterior valid. They are doubts among the `checks` too, unless they
        could not plausibly change the action.
    remaining : float
        With "continue": the time by the clock after which the lot is accepted, if nothing more fails.
    assumptions : tuple of evidence.Assumption
        What it takes to be so, and whether the action depends on that.
    checks : tuple of evidence.Check
        Whether the log fits the plan, the assumed life and the prior. They never change the `action`.
    """

    accept_loss: float
    reject_loss: float
    posterior: Gamma | JointPosterior
    failures: int
    total_time: float
    cautions: tuple[str, ...] = ()
    remaining: float = 0.0
    checks: tuple[Check, ...] = ()
    assumptions: tuple[Assumption, ...] = field(default=(), repr=False, compare=False)

    @property
    def action(self) -> str:
        return "continue" if self.remaining else self._if_stopped

    @property
    def _if_stopped(self) -> str:
        return "accept" if self.accept_loss <= self.reject_loss else "reject"

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"Expected loss if accepted": self.accept_loss, "Loss if rejected": self.reject_loss}
        belief = {f"Posterior {key.lower()}": value for key, value in self.posterior._summary()[1].items()}
        heading = (
            f"Continue for {show(self.remaining)}"
            if self.remaining
            else f"{self.action.capitalize()} the lot"
        )
        return with_doubts(heading, {**rows, **belief}, self.checks)


def on_test(lives: Lives) -> Floats:
    """Return each unit's time on test. A plan's times count from when a unit enters, whatever its age."""
    return lives.time - lives.entry


def totals_at_failures(lives: Lives) -> Floats:
    """Compute the total time on test at each failure, in their order."""
    time = on_test(lives)
    return Lives(0 * time, time, lives.failed, time).exposure_at(np.sort(time[lives.failed]))


def checked_log(data: LifeData, units: int) -> Lives:
    """Return the log's units, if they are as many as the plan's. A plan of no units takes any log."""
    lives = lives_of(data)
    time = on_test(lives)
    if units and time.size != units:
        hint = " Units that did not fail must be listed too." if time.size < units else ""
        raise InputError(
            f"the log has {plural(time.size, 'unit')}, but the plan has {units:,}.{hint} If another plan was agreed "
            f"before the test, state its units and times. The log has {plural(time.size, 'unit')} on test for up to "
            f"{show(time.max(initial=0), 6)}"
        )
    return lives


def overrun(problem: str, lives: Lives, end: float, judged: Callable[[Lives], Decision]) -> InputError:
    """Word the refusal of a log that goes on after the plan's `end`, with the decision that was due then."""
    last = lives.entry + end * (1 + ROUNDING)
    time, latest = (np.where(x > last, lives.entry + end, x) for x in (lives.time, lives.latest))
    then = judged(Lives(lives.entry, time, lives.failed & (lives.time <= last), np.maximum(latest, time)))
    return InputError(
        f"{problem}. At the plan's end, with {failure_count(then.failures)}, the decision is “{then.action}”. For its "
        f"report, cut the log at {show(end, 6)}, with each unit that still worked then as running. A later end "
        "counts only if it was agreed before the test: a test that is lengthened until it passes lacks the plan's risks"
    )


def check_end(lives: Lives, end: float, judged: Callable[[Lives], Decision]) -> None:
    time = on_test(lives)
    late = time > end * (1 + ROUNDING)
    for kind, which in ("failure", late & lives.failed), ("surviving unit", late):
        if which.any():
            problem = (
                f"the log has {plural(int(which.sum()), kind)} after the plan's end at {show(end, 6)}, "
                f"the last at {show(time[which].max(), 6)}"
            )
            raise overrun(problem, lives, end, judged)


def left_early(lives: Lives, due: float) -> Flags:
    return ~lives.failed & (on_test(lives) < due * (1 - ROUNDING))


def early_removals(lives: Lives, due: float, moment: str = "the planned time of") -> tuple[str, ...]:
    """Word a caution if units left unfailed before they were `due` to. `moment` says what that time is."""
    early = on_test(lives)[left_early(lives, due)]
    if not early.size:
        return ()
    return (
        f"{plural(early.size, 'unit')} left the test unfailed before {moment} {timed(due, 6)}, the first "
        f"at {timed(early.min(), 6)}. The decision is the best on these data, but rests on less evidence than planned.",
    )
