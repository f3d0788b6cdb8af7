"""The sequential procedure R3 stops when one process is far enough ahead.

For two processes the difference in failures is a random walk between -s and s, and Wald's formulas
(10), (13) and (17) are exact. For more, see `_chain`.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore.common.arguments import Floats, Ints, count, number, settle
from relcore.common.errors import InputError
from relcore.common.words import percent, plural, show
from relcore.selection import _chain
from relcore.selection._boundary import Boundary
from relcore.selection._decision import Rule
from relcore.selection._groups import MAX_PROCESSES, Stretch
from relcore.selection._outcome import Curves, Outcome, checked_lives

MAX_TABLE_ROWS = 100_000


def ruin(lead: int, ratios: Floats) -> tuple[Floats, Floats]:
    """Evaluate (10) and (13), in hyperbolic tangents so that they keep their digits near ratio 1."""
    half = np.log(ratios) / 2
    margin = np.tanh(lead * half)
    steps = np.divide(margin, np.tanh(half), out=np.full_like(margin, lead), where=half > 0)
    return (1 + margin) / 2, lead * steps


@dataclass(frozen=True, kw_only=True)
class SequentialPlan(Rule, Curves):
    """Replace failed units, and stop when one process leads the others by enough failures.

    Parameters
    ----------
    ratio : float
        α*, the smallest ratio of mean lives worth detecting.
    confidence : float
        P*, the least chance of a correct selection at that ratio or above.
    processes : int
        k. Exact results need at most 5, and a chain that fits; `simulate` has no such limit.
    units : int
        n, the units of each process on test. It scales the time and nothing else.

    Examples
    --------
    >>> plan = SequentialPlan(ratio=19**0.25, confidence=0.95, processes=4)
    >>> plan.stopping_table()
    [(5, 5, 9), (5, 6, 6)]
    """

    ratio: float
    confidence: float
    processes: int = 2
    units: int = 1

    def __post_init__(self) -> None:
        settle(
            self,
            ratio=number("ratio", self.ratio, above=1, infinite=True),
            confidence=number("confidence", self.confidence, above=0.5, below=1),
            processes=count("processes", self.processes, at_least=2, at_most=MAX_PROCESSES),
            units=count("units", self.units, at_least=1),
        )

    @property
    def _boundary(self) -> Boundary:
        return Boundary(self.ratio, self.confidence)

    @property
    def lead(self) -> int:
        """This lead over every other process always stops the test. For two processes it is the paper's s."""
        return self._boundary.lead(self.processes - 1)

    def stopping_table(self, *, minimal: bool = True) -> list[tuple[int, ...]]:
        """List rows of ascending leads. The test stops when the leads reach some row in every entry.

        With ``minimal=False`` it has the redundant rows that the paper's Table VIII stars.
        """
        rows = list(itertools.islice(self._boundary.rows(self.processes - 1), MAX_TABLE_ROWS + 1))
        if len(rows) > MAX_TABLE_ROWS:
            raise InputError(
                f"the stopping table has over {MAX_TABLE_ROWS:,} rows; use decide on the log instead"
            )
        if not minimal:
            return rows
        lowered = (np.sort(np.array(rows) - step, axis=1) for step in np.eye(self.processes - 1, dtype=int))
        redundant = np.any([self._boundary.reached(leads) for leads in lowered], axis=0)
        return list(itertools.compress(rows, ~redundant))

    @property
    def rule(self) -> str:
        """State the stopping rule in plain words."""
        start = f"Run {plural(self.units, 'unit')} of each process, replacing those that fail. Stop when one process"
        rows = self._short_table(3)
        if rows == [(self.lead,) * (self.processes - 1)]:
            others = "the other" if self.processes == 2 else "every other"
            return f"{start} has had {plural(self.lead, 'failure')} fewer than {others}, and select it."
        if rows:
            leads = ", or ".join(f"{', '.join(map(str, row[:-1]))} and {row[-1]}" for row in rows)
            return f"{start} has had fewer failures than the others by at least {leads}, and select it."
        return (
            f"{start} has had {self.lead} failures fewer than every other, and select it. Stop sooner if its leads "
            f"d make the terms 1 / {show(self.ratio, 6)}^d add up to at most {show(self._boundary.limit, 6)}."
        )

    def _short_table(self, most: int) -> list[tuple[int, ...]]:
        """Return the stopping table if it has at most `most` rows, else nothing. It is quick either way."""
        # The list has redundant rows too. One that is 50 times too long is not searched for the minimal ones.
        if next(itertools.islice(self._boundary.rows(self.processes - 1), 50 * most, None), None):
            return []
        rows = self.stopping_table()
        return rows if len(rows) <= most else []

    @property
    def confidence_statement(self) -> str:
        """State what can be said after the test, whatever the true lives: the paper's (7)."""
        return (
            f"With {percent(self.confidence, 3)} confidence, no process has a mean life more than "
            f"{show(self.ratio)} times that of the one selected."
        )

    def outcome(self, lives: ArrayLike) -> Outcome:
        """Compute exact results at any true mean lives, one for each process. The time is in their unit."""
        values = checked_lives(lives, self.processes)
        if self.processes == 2:
            correct, failures = map(float, ruin(self.lead, np.array(values.max() / values.min())))
        else:
            correct, failures = _chain.solve(self._boundary, tuple(np.sort(values / values.min()).tolist()))
        time = failures / (self.units * float(np.sum(1 / values)))
        return Outcome(correct_selection=correct, expected_failures=failures, expected_time=time)

    def _curves(self, ratios: Floats) -> Floats:
        rivals = self.processes - 1
        if rivals == 1:
            correct, failures = ruin(self.lead, ratios)
        else:
            solved = [_chain.solve(self._boundary, (*[1.0] * rivals, ratio)) for ratio in ratios.tolist()]
            correct, failures = np.reshape(solved, (-1, 2)).T
        return np.array([correct, failures, failures / (self.units * (rivals + 1 / ratios))])

    def _stop(self, stretch: Stretch) -> tuple[Floats, Ints]:
        return np.where(self._boundary.reached(stretch.leads), 0, np.inf), stretch.failures.argmin(axis=1)

    def _summary(self) -> tuple[str, dict[str, object]]:
        heading = f"Sequential plan R3 for {self.processes} processes"
        return heading, {"Rule": self.rule, "Afterwards": self.confidence_statement}
