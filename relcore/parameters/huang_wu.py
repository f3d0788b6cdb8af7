"""These are the parameters of notebooks/huang_wu.ipynb."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from relcore.common.words import listed
from relcore.parameters._acceleration import Acceleration, factor_of
from relcore.parameters._acceptance import AcceptanceStudy, Loss, PriorTime, Time, TimeFromZero
from relcore.parameters._values import Cost, real, whole

MAX_UNITS, MAX_EARLY_UNITS = 150, 1000
"""These are the library's limits on a search: among plans of fixed length, and among those that stop early."""


class Parameters(AcceptanceStudy):
    paper = "Huang and Wu (2004)"
    year = 2004
    question = "How many units should be tested, and for how long, to accept or reject a lot at least cost?"

    prior_time: PriorTime = 2
    loss: Loss = Field(default=[20, 5, 10])
    rejection_cost: Cost = Field(
        default=50, title="Cost of rejecting the lot", description="Cost of rejecting the lot (C3)"
    )
    unit_cost: Cost = Field(default=0.5, title="Cost of a unit", description="Cost of each unit tested (C1)")
    time_cost: Cost = Field(
        default=0.5, title="Cost of test time", description="Cost of running the test for one time unit (C2)"
    )
    end: Time | None = Field(
        default=None,
        title="Length of the test ({time_unit})",
        description="How long each unit stays on test (t), counted from its entry; empty to have it chosen",
    )
    spread: TimeFromZero | None = Field(
        default=0,
        title="Spread of the ends ({time_unit})",
        description="Each unit leaves at a random time up to this long before end (ε); empty to have it chosen",
    )
    stop_at_failure: Annotated[int, *whole(ge=1)] | Literal["best"] | None = Field(
        default=None, description="Also stop at this failure (r, hybrid censoring); best to have it chosen"
    )
    stop_early: bool = Field(
        default=False,
        description="Have no set end: stop as soon as more testing is not worth its cost. Exponential lives only",
    )
    shape: Annotated[float, *real(ge=0.2, le=10)] = Field(
        default=1,
        title="Weibull shape",
        description="Known Weibull shape: survival is exp(−λ time^shape). The default, a constant failure rate, counts "
        "as known only with confirmed: [shape]",
    )
    acceleration: Acceleration = None
    max_units: Annotated[int, *whole(ge=1, le=MAX_EARLY_UNITS)] = Field(
        default=100,
        title="Most units",
        description=f"Most units that may be chosen; above {MAX_UNITS} only with stop_early",
    )

    @property
    def acceleration_factor(self) -> float:
        return factor_of(self.acceleration, self.time_unit)

    @property
    def stated(self) -> bool:
        if self.stop_early:
            return self.units is not None
        return not self.missing("units", "end", "spread") and self.stop_at_failure != "best"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.stop_early:
            if given := [key for key in ("end", "spread", "stop_at_failure") if getattr(self, key)]:
                raise ValueError(f"with stop_early the rule ends the test, so leave out {listed(given)}")
            if self.shape != 1:
                raise ValueError(
                    f"stop_early needs exponential lives, so shape must be 1; got {self.shape:g}"
                )
            if self.units and self.units > MAX_EARLY_UNITS:
                raise ValueError(
                    f"with stop_early, units must be at most {MAX_EARLY_UNITS}; got {self.units}"
                )
            return self
        self._at_most("spread", "end")
        self._at_most("stop_at_failure", "units" if self.units else "max_units")
        if self.spread and self.stop_at_failure:
            raise ValueError(f"spread must be 0 if stop_at_failure is given; got {self.spread:g}")
        if self.max_units > MAX_UNITS:
            raise ValueError(
                f"max_units must be at most {MAX_UNITS} without stop_early; got {self.max_units}"
            )
        if self.units and self.units > MAX_UNITS and not self.stated:
            raise ValueError(
                f"units must be at most {MAX_UNITS} unless end, spread and any stop_at_failure are stated; "
                f"got {self.units}"
            )
        return self
