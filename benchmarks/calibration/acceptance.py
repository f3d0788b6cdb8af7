"""How often a lot's decision is doubted: 60 units for 2,000 hours, on a lot worth 200,000."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from relcore.acceptance import CensoredTest, Gamma, StepStressTest
from relcore.common.arguments import Floats
from relcore.evidence import Check
from relcore.logs import LifeData

VAGUE, FIRM, POOR = Gamma(shape=2, rate=80_000), Gamma(shape=40, rate=2e6), Gamma(shape=5, rate=45_000)
LOT = CensoredTest(prior=VAGUE, loss=(0, 6e9), unit_cost=150, time_cost=4, rejection_cost=200_000)
UNITS, SWITCH, END = 60, 500, 2000


def _until(lives: Floats, end: float) -> LifeData:
    return LifeData(time=np.minimum(lives, end), failed=lives <= end)


def rates(runs: int) -> Iterator[tuple[str, bool | str, list[tuple[Check, ...]]]]:
    random = np.random.default_rng(1)

    def lives(prior: Gamma, units: int = UNITS, shape: float = 1) -> Floats:
        return (random.standard_exponential(units) * prior.rate / random.gamma(prior.shape)) ** (1 / shape)

    def fixed(
        lot: CensoredTest, draw: Callable[[], Floats], warranty: float | None = None
    ) -> list[tuple[Check, ...]]:
        plan = lot.evaluate(units=UNITS, end=END)
        return [plan.decide(_until(draw(), END), warranty=warranty).checks for _ in range(runs)]

    yield "Lot: a prior worth 2 failures", True, fixed(LOT, lambda: lives(VAGUE))
    yield "Lot: a prior worth 40 failures", True, fixed(replace(LOT, prior=FIRM), lambda: lives(FIRM))
    poor = replace(LOT, prior=POOR, loss=(0, 1.6e9))
    yield "Lot: about a dozen failures", True, fixed(poor, lambda: lives(POOR))
    worn = replace(LOT, prior=Gamma(shape=2, rate=2 * 6000**2), loss=(0, 6e12), shape=2)
    yield "Lot: Weibull shape 2, as assumed", True, fixed(worn, lambda: lives(worn.prior, shape=2))

    early, checks = LOT.stop_early(), []
    for _ in range(runs):
        drawn, clock = np.sort(lives(VAGUE, early.units)), 0.0
        while (decision := early.decide(_until(drawn, clock))).action == "continue":
            clock = min(clock + decision.remaining + 1e-6, [*drawn[drawn > clock], math.inf][0])
        checks.append(decision.checks)
    yield "Lot: stopping early", True, checks

    step = StepStressTest(
        prior=VAGUE, max_acceleration=10, loss=LOT.loss, unit_cost=150, time_cost=4, rejection_cost=200_000
    ).evaluate(units=UNITS, switch=SWITCH, end=END, threshold=UNITS)

    def stepped(drawn: Floats) -> tuple[Check, ...]:
        raised = np.minimum(drawn, SWITCH + (drawn - SWITCH) / random.uniform(1, 10))
        return step.decide(_until(raised, END)).checks

    yield "Lot: stress raised at 500 hours", True, [stepped(lives(VAGUE)) for _ in range(runs)]
    yield "Lot: shape 3, about a dozen failures", False, fixed(poor, lambda: 3300 * random.weibull(3, UNITS))
    yield (
        "Lot: a quarter of the life that a firm prior expects",
        False,
        fixed(replace(LOT, prior=FIRM), lambda: random.exponential(12_500, UNITS)),
    )
    yield (
        "Lot: stress raised, shape 3",
        False,
        [stepped(15_000 * random.weibull(3, UNITS)) for _ in range(runs)],
    )
    yield "Lot: tested for its whole warranty", True, fixed(LOT, lambda: lives(VAGUE), END)
    # Here many decisions do rest on the constant rate, which so few failures cannot show.
    for words, warranty in ("twice", END / 2), ("a quarter of", 4 * END):
        yield (
            f"Lot: tested for {words} its warranty",
            "yes, with no shape stated",
            fixed(LOT, lambda: lives(VAGUE), warranty),
        )
