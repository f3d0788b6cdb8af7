"""The two acceptance notebooks share these keys. Each sets its own defaults."""

import math
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, model_validator

from relcore.common.words import listed
from relcore.parameters._study import Study
from relcore.parameters._values import Cost, real, whole

LEAST, MOST = 1e-15, 1e15
"""A time or a life lies in this range. A second is 3e-8 years, and a year 3e13 microseconds."""
MOST_DIGITS = 90
"""A total time or a loss stays within this power of ten, inside the 1e100 that the library can multiply."""
Time = Annotated[float, *real(ge=LEAST, le=MOST)]
TimeFromZero = Annotated[float, *real(ge=0, le=MOST)]
PriorFailures = Annotated[float, *real(ge=0.01, le=1e4)]
PriorTime = Annotated[
    float,
    *real(ge=10.0**-MOST_DIGITS, le=10.0**MOST_DIGITS),
    Field(
        title="Prior total time",
        description="Instead of prior_life: the total time of those failures (β), so that the mean failure rate is "
        "α / β. Under a Weibull shape it is in time^shape",
    ),
]
Loss = Annotated[
    list[Annotated[float, *real()]],
    Field(
        min_length=1,
        max_length=9,
        title="Loss coefficients",
        description="Instead of lot_size, warranty and failure_cost: the loss on accepting a lot of failure rate λ, "
        "as a0, a1, a2 for a0 + a1 λ + a2 λ²",
    ),
]
WARRANTY = "lot_size", "warranty", "failure_cost"


class AcceptanceStudy(Study):
    implied: ClassVar[dict[str, Any]] = {"search": True}
    essentials: ClassVar[dict[str, tuple[str, ...]]] = {
        "the loss on accepting the lot": (*WARRANTY, "loss"),
        "the prior": ("prior_life", "prior_failures", "prior_time"),
        "the cost of rejection": ("rejection_cost",),
        "the cost of a unit": ("unit_cost",),
        "the cost of test time": ("time_cost",),
    }
    first: ClassVar[tuple[str, ...]] = (
        *WARRANTY,
        "prior_life",
        "prior_failures",
        "rejection_cost",
        "unit_cost",
        "time_cost",
        "units",
        "end",
    )

    lot_size: Annotated[int, *whole(ge=1, le=10**12)] | None = Field(
        default=None,
        title="Units in the lot",
        description="Units in the lot. With warranty and failure_cost, it takes the place of loss",
    )
    warranty: Time | None = Field(
        default=None,
        title="Warranty ({time_unit})",
        description="The running time for which you pay for a unit's failures",
    )
    failure_cost: Cost | None = Field(
        default=None, title="Cost of a failure", description="Cost of one failure within the warranty"
    )
    loss: Loss
    prior_life: Time | None = Field(
        default=None,
        title="Guessed life ({time_unit})",
        description="Your guess at the life before the test: the mean life, or under a Weibull shape "
        "the age by which 63% fail. It takes the place of prior_time",
    )
    prior_failures: PriorFailures = Field(
        default=3,
        title="Weight of that guess (failures)",
        description="How sure that guess is, as the failures of an earlier test (α): 1 is vague, 20 firm",
    )
    prior_time: PriorTime
    rejection_cost: Cost
    unit_cost: Cost
    time_cost: Cost
    currency: str | None = Field(
        default=None, max_length=20, description="A label for costs, such as EUR or $"
    )
    show_costs: bool = Field(
        default=True,
        title="Show the costs",
        description="False makes a page for the supplier, with no costs, working or downloads. Send only that page",
    )
    units: Annotated[int, *whole(ge=1, le=10**6)] | None = Field(
        default=None, title="Units on test", description="Units on test (n); empty to have it chosen"
    )
    end: Time | None
    search: bool | None = Field(
        default=None,
        title="Search for the best plans",
        description="Also search for the best plans of each kind, to set beside this one. If empty, a report that "
        "judges a log searches only where that is quick",
    )

    @property
    def stated(self) -> bool:
        """Tell whether nothing is left to choose."""
        return self.end is not None

    @property
    def life_shape(self) -> float:
        return getattr(self, "shape", 1.0)

    @property
    def shape_known(self) -> bool:
        """A shape of 1 is the default, so it counts as stated only if it is confirmed."""
        return self.life_shape != 1 or self.confirms("shape")

    @property
    def acceleration_factor(self) -> float:
        """Units age this much faster on test than in use. A step-stress test starts at the stress of use."""
        return 1.0

    @property
    def prior_rate(self) -> float:
        """This is β, from whichever key gives it."""
        return self.prior_failures * self.prior_life**self.life_shape if self.prior_life else self.prior_time

    @property
    def loss_terms(self) -> list[float]:
        """List the loss's coefficients. A unit is expected to fail λ warranty^shape times within the warranty."""
        if self.lot_size is None or self.warranty is None or self.failure_cost is None:
            return self.loss
        return [0.0, self.lot_size * self.failure_cost * self.warranty**self.life_shape]

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        # A number of failures of one's own does not make the paper's time a prior of one's own.
        usual = type(self).model_fields["prior_failures"].default
        return Study.borrowed(self.model_copy(update={"prior_failures": usual}))

    @model_validator(mode="after")
    def _said_once(self) -> Self:
        missing = self.missing(*WARRANTY)
        if 0 < len(missing) < len(WARRANTY):
            raise ValueError(f"{listed(WARRANTY)} go together; {listed(missing)} not given")
        for old, new, used in (
            ("loss", listed(WARRANTY), not missing),
            ("prior_time", "prior_life", self.prior_life),
        ):
            if used and not self.at_default(old):
                raise ValueError(f"give either {new}, or {old}, not both")
        slopes = [a for a in self.loss[1:] if a] or [0]
        if min(self.loss[0], slopes[0], slopes[-1]) < 0:
            raise ValueError(
                f"loss must not be negative, nor fall as the failure rate rises; got {self.loss}"
            )
        return self

    @model_validator(mode="after")
    def _within_reach(self) -> Self:
        shape = self.life_shape
        if 0 < self.rejection_cost < LEAST:
            raise ValueError(f"rejection_cost must be 0, or at least {LEAST:g}; got {self.rejection_cost:g}")
        for key in "prior_life", "warranty", "end":
            if (time := getattr(self, key)) and abs(math.log10(time)) * shape > MOST_DIGITS:
                raise ValueError(f"{key} to the power {shape:g} is out of range: choose another time_unit")
        digits = math.log10(self.prior_rate / self.prior_failures)
        if not self.prior_life and abs(digits) > shape * math.log10(MOST):
            raise ValueError(
                f"prior_time must give a life between {LEAST:g} and {MOST:g}; got {self.prior_time:g}, "
                f"a life of about 1e{digits / shape:+.0f}"
            )
        if any(
            a and math.log10(abs(a)) - k * digits > MOST_DIGITS / 2 for k, a in enumerate(self.loss_terms)
        ):
            raise ValueError(
                f"the loss is above 1e{MOST_DIGITS // 2} at the prior's failure rate: check "
                f"{'warranty' if self.warranty else 'loss'} and {'prior_life' if self.prior_life else 'prior_time'}"
            )
        return self

    def _at_most(self, key: str, limit: str) -> None:
        value, most = getattr(self, key), getattr(self, limit)
        if isinstance(value, int | float) and most is not None and value > most:
            raise ValueError(f"{key} must be at most {limit}, which is {most:g}; got {value:g}")
