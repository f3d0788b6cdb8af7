"""Parameters of notebooks/huang_wu.ipynb."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from relcore.parameters._acceptance import AcceptanceStudy, Loss, PriorTime
from relcore.parameters._study import NonNegative, Positive, real, whole

MAX_UNITS = 150


class Parameters(AcceptanceStudy):
    paper = "Huang and Wu (2004)"
    year = 2004
    question = "How many units should be tested, and for how long, to accept or reject a lot at least cost?"

    prior_time: PriorTime = 2
    loss: Loss = Field(default=[20, 5, 10])
    rejection_cost: NonNegative = Field(default=50, description="Cost of rejecting the lot (C3)")
    unit_cost: NonNegative = Field(default=0.5, description="Cost of each unit tested (C1)")
    time_cost: NonNegative = Field(default=0.5, description="Cost of running the test for one time unit (C2)")
    end: Positive | None = Field(default=None, description="When the test ends (t); empty to have it chosen")
    spread: NonNegative | None = Field(
        default=0,
        description="Each unit leaves at a random time up to this long before end (ε); empty to have it chosen",
    )
    stop_at_failure: Annotated[int, *whole(ge=1)] | Literal["best"] | None = Field(
        default=None, description="Also stop at this failure (r, hybrid censoring); best to have it chosen"
    )
    shape: Annotated[float, *real(ge=0.2, le=10)] = Field(
        default=1,
        description="Known Weibull shape; 1 is exponential. Survival is exp(−λ time^shape), so β is in time^shape",
    )
    max_units: Annotated[int, *whole(ge=1, le=MAX_UNITS)] = Field(
        default=100, description="Most units that may be chosen"
    )

    @property
    def _stated(self) -> bool:
        """Whether nothing is left to choose."""
        return None not in (self.units, self.end, self.spread) and self.stop_at_failure != "best"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._at_most("spread", "end")
        self._at_most("stop_at_failure", "units" if self.units else "max_units")
        if self.spread and self.stop_at_failure:
            raise ValueError(f"spread must be 0 if stop_at_failure is given; got {self.spread:g}")
        if self.units and self.units > MAX_UNITS and not self._stated:
            raise ValueError(
                f"units must be at most {MAX_UNITS} unless end, spread and any stop_at_failure are stated; "
                f"got {self.units}"
            )
        return self
