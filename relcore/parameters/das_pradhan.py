"""These are the parameters of notebooks/das_pradhan.ipynb."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from relcore.common.words import listed
from relcore.parameters._acceptance import (
    LEAST,
    MOST,
    AcceptanceStudy,
    Loss,
    PriorFailures,
    PriorTime,
    Time,
    TimeFromZero,
)
from relcore.parameters._values import Cost, Count, real, whole

MAX_UNITS = 100
"""This is the library's limit on a search."""
Acceleration = Annotated[float, *real(ge=1, le=1000)]


def _grid(table: int, what: str, *values: Any) -> Any:
    description = f"With reproduce, the values of {what} in Table {table}"
    return Field(default=list(values), min_length=1, max_length=30, description=description)


class Parameters(AcceptanceStudy):
    paper = "Das and Pradhan (2024)"
    year = 2024
    question = "When does it pay to raise the stress partway through a lot's acceptance test?"
    essentials = AcceptanceStudy.essentials | {
        "the salvage value": ("salvage",),
        "the largest acceleration": ("max_acceleration",),
        "the cost of raising the stress": ("stress_cost",),
    }
    first = *AcceptanceStudy.first, "switch", "threshold", "max_acceleration", "salvage", "stress_cost"

    prior_time: PriorTime = 1
    loss: Loss = Field(default=[2, 3, 2])
    rejection_cost: Cost = Field(
        default=30, title="Cost of rejecting the lot", description="Cost of rejecting the lot (Cr)"
    )
    unit_cost: Annotated[float, *real(ge=LEAST, le=MOST)] = Field(
        default=0.5, title="Cost of a unit", description="Cost of each unit tested (Cs)"
    )
    time_cost: Cost = Field(
        default=5, title="Cost of test time", description="Cost of running the test for one time unit (Ct)"
    )
    end: Time | None = Field(
        default=None,
        title="Length of the test ({time_unit})",
        description="When the test ends (t2). To state a plan, give units, switch, end and threshold",
    )
    switch: TimeFromZero | None = Field(
        default=None,
        title="Time to raise the stress ({time_unit})",
        description="When the stress may be raised (t1)",
    )
    threshold: Count | None = Field(
        default=None,
        title="Raise it below (failures)",
        description="Raise it if fewer units than this have failed (m): 0 for never, units for always",
    )
    stress: Literal["adaptive", "always", "never"] = Field(
        default="adaptive",
        title="When to raise the stress",
        description="If no plan is stated, which best plan you run: by when it raises the stress",
    )
    max_acceleration: Acceleration = Field(
        default=10,
        title="Largest acceleration",
        description="The raised stress multiplies the failure rate by between 1 and this (l)",
    )
    salvage: Cost = Field(
        default=0.2,
        title="Value of a survivor",
        description="Value recovered from each unit that survives (vs)",
    )
    stress_cost: Cost = Field(
        default=0.1,
        title="Cost of raising the stress",
        description="Cost of each unit moved to the raised stress (Ca)",
    )
    max_units: Annotated[int, *whole(ge=1, le=MAX_UNITS)] = Field(
        default=MAX_UNITS, title="Most units", description="Most units that may be chosen"
    )

    prior_grid: list[tuple[PriorFailures, Time]] = _grid(
        2, "[prior_failures, prior_time]", (2, 0.8), (2.5, 0.8), (2.5, 1), (3, 1), (3.5, 1)
    )
    max_acceleration_grid: list[Acceleration] = _grid(3, "max_acceleration", 2, 5, 10, 15, 20)
    a0_grid: list[Cost] = _grid(4, "the loss's constant", 0, 1, 2, 3, 5)
    a1_grid: list[Cost] = _grid(5, "the loss's coefficient of λ", 1, 2, 3, 4, 5)
    a2_grid: list[Cost] = _grid(6, "the loss's coefficient of λ²", 1, 1.5, 2, 2.5, 3)
    stress_cost_grid: list[Cost] = _grid(7, "stress_cost", 0, 0.05, 0.1, 0.2, 0.5)
    time_cost_grid: list[Cost] = _grid(8, "time_cost", 1, 3, 5, 7, 10)
    rejection_cost_grid: list[Cost] = _grid(9, "rejection_cost", 20, 25, 30, 40, 50)
    simulated_tests: Annotated[int, *whole(ge=1, le=200)] = Field(
        default=10, description="With reproduce, the simulated tests in Table 10"
    )

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        raises = self.threshold if self.stated else self.stress != "never"
        unused = () if raises else (("max_acceleration",), ("stress_cost",))
        return {words: keys for words, keys in super().borrowed().items() if keys not in unused}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._at_most("switch", "end")
        self._at_most("threshold", "units")
        if self.salvage >= self.unit_cost:
            raise ValueError(
                f"salvage must be below unit_cost, which is {self.unit_cost:g}; got {self.salvage:g}"
            )
        missing = self.missing("units", "switch", "end", "threshold")
        if missing and self.given("switch", "end", "threshold"):
            raise ValueError(
                f"a stated plan needs units, switch, end and threshold; {listed(missing)} not given"
            )
        if missing and self.units and self.units > MAX_UNITS:
            raise ValueError(
                f"units must be at most {MAX_UNITS} unless the whole plan is stated; got {self.units}"
            )
        for key, grid in self:
            if key.endswith("_grid") and len(set(grid)) < len(grid):
                raise ValueError(f"{key} must not list a value twice; got {grid}")
        return self
