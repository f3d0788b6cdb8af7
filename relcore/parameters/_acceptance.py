"""The keys that the two acceptance notebooks share. Each notebook sets its own defaults."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from relcore.parameters._study import NonNegative, Positive, Study, real, whole

PriorFailures = Annotated[float, *real(ge=0.01, le=1e4)]
PriorTime = Annotated[
    Positive, Field(description="The total time in which it saw them (β); the mean failure rate is α / β")
]
Loss = Annotated[
    list[Annotated[float, *real()]],
    Field(
        min_length=1,
        max_length=9,
        description="Loss on accepting a lot of failure rate λ, as [a0, a1, a2] for a0 + a1 λ + a2 λ²",
    ),
]


class AcceptanceStudy(Study):
    prior_failures: PriorFailures = Field(
        default=3, description="What you know before the test, as the failures of an earlier one (α)"
    )
    prior_time: PriorTime
    loss: Loss
    rejection_cost: NonNegative
    unit_cost: NonNegative
    time_cost: NonNegative
    units: Annotated[int, *whole(ge=1, le=10**6)] | None = Field(
        default=None, description="Units on test (n); empty to have it chosen"
    )
    end: Positive | None

    @model_validator(mode="after")
    def _loss_rises(self) -> Self:
        slopes = [a for a in self.loss[1:] if a] or [0]
        if min(self.loss[0], slopes[0], slopes[-1]) < 0:
            raise ValueError(
                f"loss must not be negative, nor fall as the failure rate rises; got {self.loss}"
            )
        return self

    def _at_most(self, key: str, limit: str) -> None:
        value, most = getattr(self, key), getattr(self, limit)
        if isinstance(value, int | float) and most is not None and value > most:
            raise ValueError(f"{key} must be at most {limit}, which is {most:g}; got {value:g}")
