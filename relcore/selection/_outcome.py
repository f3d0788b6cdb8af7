"""These records say what a selection rule achieves."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, numbers, refuse, unwrap
from relcore.common.words import Summary, show


def checked_lives(lives: ArrayLike, processes: int) -> Floats:
    values = numbers("lives", lives, above=0, infinite=True)
    if values.shape != (processes,) or values.min() == float("inf") or (values == float("inf")).sum() > 1:
        refuse("lives", lives, f"{processes} mean lives, one for each process, at most one of them infinite")
    return values


@dataclass(frozen=True, kw_only=True)
class Outcome(Summary):
    """A test selects the best process (the first, among equals) with some chance, at a cost in failures and time."""

    correct_selection: float
    expected_failures: float
    expected_time: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Outcome of the test", {
            "Chance of a correct selection": self.correct_selection,
            "Expected failures": self.expected_failures,
            "Expected time": self.expected_time,
        }


@dataclass(frozen=True, kw_only=True)
class Simulation(Outcome):
    """The figures are averages over `runs` simulated tests, with their standard errors in `error`.

    `undecided` is the share of tests in which every unit failed before the rule was met. They
    count as not correct.
    """

    error: Outcome
    undecided: float
    runs: int

    def _summary(self) -> tuple[str, dict[str, object]]:
        errors = self.error._summary()[1]
        rows = {
            key: f"{show(value)} ± {show(errors[key], 2)}" for key, value in super()._summary()[1].items()
        }
        return f"Outcome of {self.runs:,} simulated tests", {**rows, "Share undecided": self.undecided}


class Curves:
    """A plan with exact results has three curves against the true ratio."""

    def _curves(self, ratios: Floats) -> Floats:
        """Compute rows of probability, failures and time, for a vector of ratios."""
        raise NotImplementedError

    def _curve(self, row: int, ratio: ArrayLike) -> Any:
        ratios = numbers("ratio", ratio, at_least=1, infinite=True)
        return unwrap(self._curves(ratios.ravel())[row].reshape(ratios.shape))

    def correct_selection(self, ratio: ArrayLike) -> Any:
        """Compute the probability of selecting the best process, at a true ratio or an array of them."""
        return self._curve(0, ratio)

    def expected_failures(self, ratio: ArrayLike) -> Any:
        """Compute the expected failures of all processes together."""
        return self._curve(1, ratio)

    def expected_time(self, ratio: ArrayLike) -> Any:
        """Compute the expected duration, in multiples of the poorer mean life."""
        return self._curve(2, ratio)
