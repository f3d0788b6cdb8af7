"""These are the parameters of notebooks/sun_berger.ipynb."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from relcore.parameters._acceleration import Acceleration, factor_of
from relcore.parameters._study import Study
from relcore.parameters._values import NonNegative, Positive, Shape, real, whole

MAX_STATIONS = 1000
Risk = Annotated[float, *real(ge=1e-6, lt=1)]
Pair = tuple[Positive, Positive]

LIFE_KEYS = {
    "exponential": (),
    "weibull": ("shape",),
    "rayleigh": (),
    "pareto": (),
    "competing weibull": ("shape", "second_shape"),
    "extreme value": ("wear_rate",),
}
"""Each life needs these keys."""
PRIOR_KEYS = "prior_quartiles", "prior_q", "prior_ab"
WEIBULLS = "exponential", "weibull", "rayleigh"
PAPERS_PRIOR = 2.5, 304_931
"""This is the prior of section 3.6. A study that began as a copy of the paper's file may still have it."""


class Parameters(Study):
    paper = "Sun and Berger (1991)"
    year = 1991
    question = "Has the reliability goal been shown, or must the test go on?"
    essentials: ClassVar = {"the minimum life": ("minimum",), "the goal": ("goal",)}
    first = "minimum", "goal", "stations", "plan", "consumer_risk", "producer_risk"

    minimum: Positive = Field(
        default=6400,
        title="Minimum life ({time_unit})",
        description="Life that is just enough to begin production (θ1)",
    )
    goal: Positive = Field(
        default=8650,
        title="Goal life ({time_unit})",
        description="Life that the mature product should have (θ2)",
    )
    stations: Annotated[int, *whole(ge=1, le=MAX_STATIONS)] | None = Field(
        default=None,
        title="Units on test at once",
        description="Units on test at once (m); empty for one, or as many as the log names",
    )
    plan: Literal["bayes", "wald", "exact wald", "fixed", "shortest", "tabulated"] = Field(
        default="bayes", description="The plan that you run. Only bayes uses the prior"
    )
    accept_risk: Risk = Field(
        default=0.1,
        title="Risk on accepting",
        description="Accept once the chance of θ < minimum is this low (α1)",
    )
    reject_risk: Risk = Field(
        default=0.1,
        title="Risk on rejecting",
        description="Reject once the chance of θ > goal is this low (α2)",
    )
    consumer_risk: Risk | None = Field(
        default=None,
        title="Consumer's risk",
        description="Contract's limit on accepting a product at the minimum (δ); it replaces accept_risk",
    )
    producer_risk: Risk | None = Field(
        default=None,
        title="Producer's risk",
        description="Contract's limit on rejecting a product at the goal (γ); it replaces reject_risk",
    )
    longest: Positive | None = Field(
        default=None,
        title="Longest total time ({time_unit})",
        description="The most total test time, over all stations, that plan: shortest may take (for a weibull life, "
        "the sum of age^shape); empty for that of the fixed-length test",
    )
    favour: Literal["both", "goal", "minimum", "worst"] = Field(
        default="both",
        title="Shortest at",
        description="The life at which the shortest plan is shortest; worst is whichever takes longest",
    )
    acceleration: Acceleration = None
    life: Literal["exponential", "weibull", "rayleigh", "pareto", "competing weibull", "extreme value"] = (
        Field(
            default="exponential",
            title="Life distribution",
            description="θ is the mean life if exponential, and the 63% life if weibull",
        )
    )
    shape: Shape | None = Field(
        default=None,
        title="Weibull shape",
        description="Known shape of a weibull life (β, or β1 if competing)",
    )
    second_shape: Shape | None = Field(
        default=None, description="Shape of a competing weibull's other mode (β2)"
    )
    wear_rate: Positive | None = Field(
        default=None, description="Growth rate of an extreme value life's hazard, per unit of time (β1)"
    )
    power: Shape | None = Field(
        default=None,
        description="Q(θ) = θ^power for pareto, competing weibull and extreme value (β); empty for 1",
    )
    prior_mean: Positive | None = Field(
        default=None,
        title="Prior mean life ({time_unit})",
        description="Your best guess at θ before the test (θ0); empty for between minimum and goal",
    )
    prior_sd: Positive | None = Field(
        default=None,
        title="Prior standard deviation ({time_unit})",
        description="Standard deviation of that guess (σ0); empty for as large as the guess",
    )
    prior_quartiles: Pair | None = Field(
        default=None,
        title="Prior quartiles ({time_unit})",
        description="Instead of that guess: the ages by which [half, three quarters] of units fail",
    )
    prior_q: Pair | None = Field(
        default=None, title="Prior of Q", description="Or the [mean, standard deviation] of Q(θ)"
    )
    prior_ab: Pair | None = Field(
        default=None, title="Prior a and b", description="Or the inverse gamma prior's own [a, b]"
    )
    accept_at: list[Positive | None] | None = Field(
        default=None,
        description="A tabulated plan's total times to accept with 0, 1, … failures, in multiples of minimum",
    )
    reject_at: list[NonNegative | None] | None = Field(
        default=None, description="And those by which that failure rejects; null where the table is blank"
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.minimum >= self.goal:
            raise ValueError(
                f"minimum must be below goal, or the test may never end; minimum is {self.minimum:g} and goal is "
                f"{self.goal:g}"
            )
        if self.accept_risk + self.reject_risk >= 1:
            raise ValueError("accept_risk and reject_risk must add to less than 1, or the boundaries cross")
        self._check_life()
        self._check_plan()
        given = self.given(*PRIOR_KEYS)
        ways = given + self.given("prior_mean", "prior_sd")[:1]
        if len(ways) > 1:
            raise ValueError(f"give the prior in one way only; got {' and '.join(ways)}")
        if self.prior_quartiles and self.prior_quartiles[0] >= self.prior_quartiles[1]:
            raise ValueError("prior_quartiles must hold the median first, and then a later age")
        mean, sd = self.prior_q or self.guess()
        if self.plan == "bayes" and given in ([], ["prior_q"]) and not 1e-3 * mean <= sd <= 1e3 * mean:
            keys = "prior_q's standard deviation" if self.prior_q else "prior_sd"
            raise ValueError(f"{keys} must be within a factor of 1,000 of the prior's mean; got {sd:g}")
        return self

    @property
    def factor(self) -> float:
        """Units age this many times as fast on test as in use."""
        return factor_of(self.acceleration, self.time_unit)

    @property
    def prior_key(self) -> str | None:
        """This key gives the prior. It is None if that is left to the default."""
        return next(iter(self.given(*PRIOR_KEYS, "prior_mean")), None)

    def guess(self) -> tuple[float, float]:
        """Give the prior's mean and standard deviation. Left empty, they follow the goals, whatever their scale."""
        mean = self.prior_mean or self.minimum**0.5 * self.goal**0.5
        return mean, self.prior_sd or mean

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        copied = self.plan == "bayes" and self.prior_ab == PAPERS_PRIOR and not self.confirms("prior_ab")
        return super().borrowed() | ({"the prior": ("prior_ab",)} if copied else {})

    def _check_life(self) -> None:
        for key in "shape", "second_shape", "wear_rate":
            if key in LIFE_KEYS[self.life] and self.missing(key):
                raise ValueError(f"life: {self.life} needs {key}")
            if key not in LIFE_KEYS[self.life] and self.given(key):
                lives = " or ".join(name for name, keys in LIFE_KEYS.items() if key in keys)
                raise ValueError(f"{key} is for life: {lives}, but life is {self.life}; change one of them")
        if self.power and self.life in WEIBULLS:
            raise ValueError(f"power is fixed by life: {self.life}; leave it empty")
        if self.acceleration and self.life not in WEIBULLS:
            raise ValueError(
                f"acceleration scales a life, so it needs life: exponential, weibull or rayleigh; life is {self.life}"
            )

    def _check_plan(self) -> None:
        if (self.consumer_risk is None) != (self.producer_risk is None):
            raise ValueError("give both consumer_risk and producer_risk, or neither")
        if (self.consumer_risk or 0) + (self.producer_risk or 0) >= 1:
            raise ValueError("consumer_risk and producer_risk must add to less than 1")
        if self.plan not in ("bayes", "tabulated") and self.consumer_risk is None:
            raise ValueError(f"plan: {self.plan} needs consumer_risk and producer_risk")
        if self.longest and self.plan != "shortest":
            raise ValueError("longest is for plan: shortest; set that, or leave longest empty")
        if self.plan != "tabulated" and not (self.accept_at or self.reject_at):
            return
        if self.plan not in ("tabulated", "shortest"):
            raise ValueError(
                "accept_at and reject_at are for plan: tabulated, or to compare with plan: shortest"
            )
        if not self.accept_at or not self.reject_at or len(self.accept_at) != len(self.reject_at):
            raise ValueError(
                "a tabulated plan needs accept_at and reject_at, with the same number of entries"
            )
        for n, (accept, reject) in enumerate(zip(self.accept_at, self.reject_at, strict=True)):
            if accept and reject and reject > accept:
                raise ValueError(f"the boundaries cross at {n} failures: reject_at is above accept_at")
