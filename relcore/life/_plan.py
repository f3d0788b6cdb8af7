"""How many units estimate a life within a factor, and at which stresses?

The search uses the expected information. A small test is less precise than that says, and may end with too few
failures to fit, so the plan is then simulated with the fit and the bounds that its log will get.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from relcore.common.acceleration import EFFECTS
from relcore.common.arguments import Floats, Ints, choice, count, number
from relcore.common.errors import InputError, TooLarge
from relcore.common.words import Summary, listed, percent, show, significant
from relcore.evidence import Check
from relcore.evidence.checks import doubt, gathered, ok, with_doubts
from relcore.evidence.likelihood import LAWS
from relcore.life._answers import life_name, share
from relcore.life._bounds import FEWEST, exp
from relcore.life._guess import Guess
from relcore.life._stress import laws_of

MOST_UNITS = 1_000_000
RISKY, SHORT = 0.1, 1.25
"""A plan is doubted above this chance of no fit, or if the log of its real factor is this many times that asked."""


@dataclass(frozen=True, kw_only=True)
class LifePlan(Summary):
    """This is a test that estimates a life.

    Every figure rests on the guessed life, and on the guessed effect of a stress.

    A *factor* is the square root of the upper end of the two-sided interval over its lower end.

    Attributes
    ----------
    units : int
    stresses, allocation, failures : tuple
        For each level: its stress (empty with no stress), its units, and the failures expected among them.
    life : float
        The life to be estimated, as guessed.
    precision : float
        The factor by the expected information, which holds for large tests.
    real_precision : float
        The median factor that simulated tests state. It is infinite if half of them state none.
    enough_units : int or None
        If that misses the precision asked for, about how many units would reach it.
    chance_no_fit : float
        That the test ends with too few failures to fit, or with failures that do not show the effect of its stress.
    notes : tuple of str
        What is taken for granted, such as that a temperature is in °C.
    checks : tuple of evidence.Check
    """

    reliability: float
    confidence: float
    test_time: float | None
    units: int
    stresses: tuple[float, ...]
    allocation: tuple[int, ...]
    failures: tuple[float, ...]
    life: float
    precision: float
    real_precision: float
    enough_units: int | None
    chance_no_fit: float
    notes: tuple[str, ...]
    checks: tuple[Check, ...]

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Units": self.units, "Test time": self.test_time or "until all fail"}
        if self.stresses:
            rows["Levels"] = listed(
                f"{n:,} at {show(x)}" for n, x in zip(self.allocation, self.stresses, strict=True)
            )
        rows |= {
            "Guessed life": self.life,
            "Failures expected": listed(show(x, 3) for x in self.failures),
            "Factor, by large-sample theory": show(self.precision, 3),
            "Factor, in simulated tests": show(self.real_precision, 3),
            "Chance of no fit": percent(self.chance_no_fit) if self.chance_no_fit > 1e-3 else "under 0.1%",
        }
        interval = f"a two-sided {percent(self.confidence)} interval"
        return with_doubts(f"Test for the {life_name(self.reliability)}, with {interval}", rows, self.checks)


def _allocation(units: int, shares: Floats) -> Ints:
    """Allot whole units in those shares, with at least one at each level."""
    allocation = np.maximum(np.floor(units * shares), 1).astype(int)
    while spare := units - allocation.sum():
        wanting = units * shares - allocation
        allocation[np.argmax(wanting if spare > 0 else allocation)] += np.sign(spare)
    return allocation


def _design_check(asked: float | None, real: float, no_fit: float) -> Check:
    remedy = "Test more units, or for longer."
    if no_fit > RISKY:
        text = f"If the guesses are right, {percent(no_fit, 0)} of such tests cannot be fitted."
        return doubt("design", f"{text} {remedy}")
    if asked and math.log(real) > SHORT * math.log(asked):
        return doubt(
            "design", f"Simulated tests fall well short of the factor of {asked:g} asked for. {remedy}"
        )
    return ok("design", "If the guesses are right, at least 9 in 10 such tests can be fitted.")


def _enough_units(units: int, asked: float | None, nominal: float, real: float) -> int | None:
    """Give what the theory needs, and as many more as this test was worth fewer than it has."""
    if asked is None or not asked < real < math.inf:
        return None
    needed, worth = (units * (math.log(nominal) / math.log(factor)) ** 2 for factor in (asked, real))
    return math.ceil(needed + units - worth)


def plan(
    *,
    scale: float,
    shape: float | None = None,
    sigma: float | None = None,
    test_time: float | None = None,
    precision: float | None = None,
    units: int | None = None,
    reliability: float = 0.9,
    confidence: float = 0.9,
    distribution: str = "weibull",
    stress: Mapping[str, Mapping[str, Any]] | None = None,
    levels: int = 3,
    seed: int = 1,
) -> LifePlan:
    """Size a test for a `precision`, or find the precision of so many `units`.

    Parameters
    ----------
    scale, shape, sigma
        The guessed life in use, as in `LifeFit`. Give one of `shape` and `sigma`.
    test_time
        When the test stops. If None, it runs until all units fail.
    precision, units
        The factor within which the two-sided interval is to lie, or the units at hand. With both, the `units` are
        held against the `precision`.
    reliability, confidence
        The life to estimate, and the two-sided confidence of its interval.
    stress, levels
        One stress as for `fit`, with the `highest` that is allowed and its guessed `activation_energy`, `exponent`
        or `coefficient`; and the number of levels, from 2 to 5.
    seed
        Of the simulation.

    Examples
    --------
    >>> plan(scale=1000, shape=2, test_time=600, precision=1.5).units
    30
    """
    choice("distribution", distribution, LAWS)
    if (shape is None) == (sigma is None):
        raise InputError("a plan needs a guess of shape or of sigma, and not both")
    if precision is None and units is None:
        raise InputError("a plan needs precision or units")
    limits = {"at_least": 0.02, "at_most": 50}
    k = number("shape", shape, **limits) if sigma is None else 1 / number("sigma", sigma, **limits)
    scale = number("scale", scale, above=0)
    target = float(LAWS[distribution].quantile(share("reliability", reliability)))
    end = math.inf if test_time is None else k * math.log(number("test_time", test_time, above=0) / scale)
    guess = Guess(distribution, k, target, end, 0.0)
    quantile = float(special.ndtri((1 + share("confidence", confidence)) / 2))
    x, shares, stresses = np.zeros(1), np.ones(1), np.zeros(0)
    for law in (laws := laws_of(stress, planned=True)):
        given, effect = (stress or {})[law.name], EFFECTS[law.model]
        span = float(law.severity(number("highest", given["highest"], above=law.use)))
        guess = guess._replace(rise=k * span * number(effect, given[effect], above=0))
        if guess.rise > 200:
            raise InputError(
                f"with that {effect} no unit would last any time at the highest stress; check its unit"
            )
        x, shares = guess.best_levels(count("levels", levels, at_least=2, at_most=5))
        # Rounded, so that the ends are the very stresses that were given.
        stresses = np.array([significant(level, 10) for level in law.stress(x * span).round(9)])
    fewest = max(FEWEST + bool(guess.rise), x.size)
    if precision is not None:
        precision = number("precision", precision, above=1)
    if units is None:
        needed = guess.variance(x, shares) * (quantile / math.log(precision or math.inf)) ** 2
        if needed > MOST_UNITS:
            raise TooLarge(
                f"that precision needs over {MOST_UNITS:,} units; allow a longer test_time or a wider precision"
            )
        units = max(math.ceil(needed), fewest)
    allocation = _allocation(count("units", units, at_least=fewest, at_most=MOST_UNITS), shares)
    nominal = exp(quantile * math.sqrt(guess.variance(x, allocation)))
    factors, others = guess.simulate(x, allocation, quantile, count("seed", seed, at_least=0))
    real = float(np.quantile(factors, 0.5, method="higher"))
    no_fit = min(guess.too_few(x, allocation) + others, 1)
    return LifePlan(
        reliability=reliability,
        confidence=confidence,
        test_time=test_time,
        units=int(allocation.sum()),
        stresses=tuple(stresses.tolist()),
        allocation=tuple(allocation.tolist()),
        failures=tuple((allocation * guess.failing(x)).tolist()),
        life=scale * exp(target / k),
        precision=nominal,
        real_precision=real,
        enough_units=_enough_units(int(allocation.sum()), precision, nominal, real),
        chance_no_fit=no_fit,
        notes=tuple(law.note for law in laws if law.note),
        checks=gathered([*(law.kelvin_check for law in laws), _design_check(precision, real, no_fit)]),
    )
