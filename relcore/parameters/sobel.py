"""These are the parameters of notebooks/sobel.ipynb."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from relcore.parameters._study import Study
from relcore.parameters._values import real, whole

MAX_SIMULATED_LEAD = 50
"""A sequential test that needs a greater lead than this, in failures, is too long to simulate."""
MAX_SPREAD = 10**6
"""Beyond this, the failures of the poorest process swamp the others' in rounding."""
LONGEST = 1e30
"""This is far beyond any real life in any unit, yet a simulation can square its product with a ratio."""
Life = Annotated[float, *real(ge=1e-30, le=LONGEST)]


class Parameters(Study):
    paper = "Sobel (1956)"
    year = 1956
    question = "Which of several processes makes the longest-lived units?"
    essentials: ClassVar = {
        "the ratio to detect with its confidence": ("ratio", "confidence"),
        "the number of units with their expected life": ("units", "expected_life"),
    }
    first = "processes", "units", "ratio", "confidence", "expected_life", "procedure"

    processes: Annotated[int, *whole(ge=2, le=10)] = Field(
        default=2, title="Number of processes", description="Processes to compare (k)"
    )
    units: Annotated[int, *whole(ge=1, le=5000)] = Field(
        default=4,
        title="Units of each process",
        description="Units of each on test (n). A log that lists every unit may show other numbers",
    )
    ratio: Annotated[float, *real(ge=1.01, allow_inf_nan=True)] = Field(
        default=2,
        title="Ratio of lives to detect",
        description="Smallest ratio of mean lives worth detecting (α*)",
    )
    confidence: Annotated[float, *real(gt=0.5, le=0.999999)] = Field(
        default=0.8,
        title="Chance of picking the best",
        description="Least chance of selecting the best process at that ratio (P*)",
    )
    expected_life: Life = Field(
        default=1000,
        title="Guessed mean life ({time_unit})",
        description="Your guess at a poorer process's mean life (θ2)",
    )
    guarantee: Annotated[float, *real(ge=0, le=LONGEST)] = Field(
        default=0,
        title="Failure-free period ({time_unit})",
        description="Period in which no unit can fail, before that life (g)",
    )
    true_ratio: Annotated[float, *real(ge=1, allow_inf_nan=True)] | None = Field(
        default=None, description="True ratio at which to compare the procedures (α), or inf; empty for ratio"
    )
    true_lives: list[Life] | None = Field(
        default=None,
        title="True mean lives ({time_unit})",
        description="Each process's true mean life (θ), instead of true_ratio and expected_life",
    )
    procedure: Literal["sequential", "replacement", "no replacement"] = Field(
        default="sequential", description="The procedure that you run: the paper's R3, R2 or R1"
    )
    names: list[str] | None = Field(
        default=None,
        title="Names of the processes",
        description="The processes' names in the log; needed only if one has no row yet",
    )

    def states(self, key: str) -> bool:
        """Tell whether that key's value is known to be the user's own. A default is not, until it is confirmed."""
        return not self.at_default(key) or self.confirms(key)

    @property
    def guesses_as_the_paper(self) -> bool:
        """Tell whether the times rest on the paper's `expected_life`. That is too common a guess to doubt alone."""
        return not (self.states("expected_life") or self.true_lives)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, entries in ("true_lives", self.true_lives), ("names", self.names):
            if entries is not None and len(entries) != self.processes:
                raise ValueError(
                    f"{key} must have one entry for each of the processes ({self.processes}); got {len(entries)}"
                )
        if self.replaced is not None and self.replaced == (self.procedure == "no replacement"):
            raise ValueError(
                f"replaced: {str(self.replaced).lower()} contradicts procedure: {self.procedure}. Set the procedure "
                "that was run; or leave replaced out, and list every unit in the log"
            )
        if self.true_lives and self.true_ratio:
            raise ValueError("give true_lives or true_ratio, not both")
        if self.true_lives and sorted(self.true_lives)[-2] > MAX_SPREAD * min(self.true_lives):
            raise ValueError(
                f"true_lives: apart from the best, no life may be over {MAX_SPREAD:,} times another. Leave out a "
                "process that is so far behind"
            )
        odds = (self.processes - 1) * self.confidence / (1 - self.confidence)
        least = math.ceil(1000 * odds ** (1 / MAX_SIMULATED_LEAD)) / 1000
        if (self.processes > 2 or self.guarantee) and self.ratio < least:
            raise ValueError(
                f"ratio must be at least {least} at confidence {self.confidence}, with more than two processes or a "
                f"guarantee period, or the test is too long to simulate; got {self.ratio}"
            )
        return self
