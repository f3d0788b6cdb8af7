"""These are the parameters of notebooks/requirement.ipynb.

Every key of the requirement is empty by default, so that none can clash with one that the user gives.
"""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from relcore.common.words import HOURS, listed
from relcore.parameters._acceleration import Acceleration, factor_of
from relcore.parameters._study import Study
from relcore.parameters._values import Confidence, Cost, Shape, real, whole

Time = Annotated[float, *real(ge=1e-9, le=1e15)]
REQUIREMENTS = "reliability", "mtbf", "fit"
PRIOR = "prior_failures", "prior_successes", "prior_time", "prior_life"


class Parameters(Study):
    paper = "Standard methods"
    question = "How many units must we test, for how long, and what do the results show?"
    essentials: ClassVar[dict[str, tuple[str, ...]]] = {
        "the requirement": ("reliability", "mission_time", "mtbf", "fit", "confidence")
    }
    first = "reliability", "mission_time", "mtbf", "confidence", "units", "test_time"

    reproduce: bool = Field(default=False, description="Not used, since this notebook has no paper")
    reliability: Annotated[float, *real(ge=0.001, lt=1)] | None = Field(
        default=None, description="The reliability to show, such as 95%; 90% for a B10 life"
    )
    mission_time: Time | None = Field(
        default=None,
        title="Mission time ({time_unit})",
        description="The time in use at which that reliability holds; empty for one-shot trials",
    )
    mtbf: Time | None = Field(
        default=None,
        title="MTBF ({time_unit})",
        description="Instead of a reliability: the mean time between failures",
    )
    fit: Time | None = Field(
        default=None,
        title="Failure rate (FIT)",
        description="Or the failure rate, in failures per billion hours",
    )
    confidence: Confidence = Field(
        default=0.9,
        description="One-sided: a product just short of the requirement fails with this chance",
    )
    failures: Annotated[int, *whole(ge=0, le=100_000)] | None = Field(
        default=None,
        title="Failures allowed",
        description="The failures allowed; empty for none. Agree on it before the test",
    )
    units: Annotated[int, *whole(ge=1, le=10**7)] | None = Field(
        default=None,
        title="Units available",
        description="The units that you have; the test time is then found",
    )
    test_time: Time | None = Field(
        default=None,
        title="Time for each unit ({time_unit})",
        description="Or how long each unit can run on test; the units are then found",
    )
    shape: Shape | None = Field(
        default=None,
        title="Weibull shape",
        description="Known Weibull shape, for a test longer or shorter than the mission; empty for a constant rate",
    )
    acceleration: Acceleration = None
    goal: Annotated[float, *real(ge=1e-9, le=1e15, share=True)] | None = Field(
        default=None,
        title="A good product's figure",
        description="The reliability, MTBF or FIT of a good product; empty for one that fails half as often",
    )
    producer_risk: Annotated[float, *real(ge=1e-6, lt=0.5)] | None = Field(
        default=None,
        title="Producer's risk",
        description="Limit on failing a product at the goal; the failures allowed are then found",
    )
    sequential: bool = Field(
        default=False,
        title="Sequential test",
        description="With producer_risk and a reliability: judge after each unit, to stop sooner",
    )
    prior_failures: Annotated[float, *real(ge=0.01, le=1e6)] | None = Field(
        default=None, description="For a Bayesian test: what you know already is worth this many failures (a)"
    )
    prior_successes: Annotated[float, *real(ge=0.5, le=1e9)] | None = Field(
        default=None,
        description="For a reliability: and this many missions survived, which makes a beta prior",
    )
    prior_time: Time | None = Field(
        default=None,
        title="Prior time ({time_unit})",
        description="For an MTBF or FIT: in this much time in use, which makes a gamma prior (b)",
    )
    prior_life: Time | None = Field(
        default=None,
        title="Prior MTBF ({time_unit})",
        description="Instead of prior_time: your guess at the MTBF, which is b / a",
    )
    unit_cost: Cost | None = Field(
        default=None, title="Cost of a unit", description="Cost of each unit tested"
    )
    time_cost: Cost | None = Field(
        default=None,
        title="Cost of test time",
        description="Cost of running the test for one time unit, however many units are on it",
    )
    currency: str | None = Field(default=None, description="The costs' currency, for labels: EUR, $")
    tested: Annotated[int, *whole(ge=1, le=10**12)] | None = Field(
        default=None,
        title="Units tested",
        description="Results with no log: the units or trials tested so far",
    )
    failed: Annotated[int, *whole(ge=0, le=100_000)] | None = Field(
        default=None, title="Units that failed", description="How many of them failed"
    )
    tested_for: Time | None = Field(
        default=None,
        title="Time that each ran ({time_unit})",
        description="How long each of them ran on test; empty for one-shot trials",
    )

    @property
    def stated(self) -> bool:
        """Tell whether there is a requirement. If not, the report says what the results show, or gives an example."""
        return bool(self.given(*REQUIREMENTS))

    @property
    def timed(self) -> bool:
        return bool(self.given("mission_time", "mtbf", "fit"))

    @property
    def factor(self) -> float:
        return factor_of(self.acceleration, self.time_unit)

    @property
    def prior(self) -> tuple[float, float] | None:
        """Give the prior as `success_run` or `mtbf_test` takes it."""
        if self.prior_failures is None:
            return None
        if self.prior_successes:
            return self.prior_successes, self.prior_failures
        return self.prior_failures, self.prior_time or self.prior_failures * (self.prior_life or 0)

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        return {} if self.stated or self.data or self.tested else {"the requirement": REQUIREMENTS}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._one_of(*REQUIREMENTS)
        if len(self.given("units", "test_time")) > 1:
            raise ValueError(
                "give units or test_time, and the other is found; got both. "
                "For a test that has been run, use tested, tested_for and failed"
            )
        self._check_requirement()
        self._check_goal()
        self._check_prior()
        self._check_results()
        if self.time_cost and not self.unit_cost:
            raise ValueError("time_cost needs a unit_cost above 0, or the cheapest test has no end of units")
        return self

    def _one_of(self, *keys: str) -> None:
        if len(given := self.given(*keys)) > 1:
            raise ValueError(f"give only one of {listed(keys)}; got {listed(given)}")

    def _refuse(self, keys: tuple[str, ...], why: str) -> None:
        if given := self.given(*keys):
            raise ValueError(f"{listed(given)} cannot be used {why}")

    def _check_requirement(self) -> None:
        if rate := self.given("mtbf", "fit"):
            keys = ("mission_time",) if self.shape == 1 else ("mission_time", "shape")
            self._refuse(
                keys, f"with {rate[0]}, which is a constant failure rate; give reliability in its place"
            )
        elif self.reliability and not self.mission_time:
            self._refuse(
                ("units", "test_time", "shape", "acceleration", "time_cost", "tested_for"),
                "without mission_time: a reliability alone is for one-shot trials, whose number is found. "
                "For trials that have been run, use tested and failed",
            )
        if self.fit and self.time_unit.lower() not in HOURS:
            raise ValueError(
                f"fit is per billion hours, but time_unit is {self.time_unit}; use hours, or give mtbf"
            )
        if self.units and not (self.mtbf or self.fit) and self.stated and self.units <= (self.failures or 0):
            raise ValueError(f"units must be above failures; got {self.units} and {self.failures}")
        if not self.stated:
            self._refuse(
                ("goal", "producer_risk", *PRIOR), f"without a requirement: give {' or '.join(REQUIREMENTS)}"
            )

    def _check_goal(self) -> None:
        if self.goal:
            (key,) = self.given(*REQUIREMENTS)
            required = getattr(self, key)
            low, high = {"reliability": (required, 1), "mtbf": (required, 1e16), "fit": (0, required)}[key]
            if not low < self.goal < high:
                side = {"reliability": "between 1 and", "mtbf": "above", "fit": "below"}[key]
                raise ValueError(
                    f"goal is a better product's {key}, so must be {side} {key}, {required:.12g}; got {self.goal:.12g}"
                )
        if self.producer_risk:
            if not self.goal:
                raise ValueError("producer_risk needs goal: the product that should pass")
            self._refuse(
                ("failures", *PRIOR),
                "with producer_risk, which finds the failures allowed and takes no prior",
            )
        if self.sequential:
            self._refuse(
                ("mtbf", "fit"), "with sequential; the notebook sun_berger has sequential tests of an MTBF"
            )
            self._refuse(("units",), "with sequential, which finds its own units")
            if not self.producer_risk:
                raise ValueError("sequential needs goal and producer_risk")

    def _check_prior(self) -> None:
        if not self.given(*PRIOR):
            return
        own = ("prior_successes",) if self.reliability else ("prior_time", "prior_life")
        others = tuple(key for key in PRIOR[1:] if key not in own)
        needs = f"prior_failures and {' or '.join(own)}"
        self._refuse(others, f"with {self.given(*REQUIREMENTS)[0]}, whose prior is {needs}")
        self._one_of(*own)
        if len(self.given(*PRIOR)) < 2:
            raise ValueError(f"a prior needs {needs}")

    def _check_results(self) -> None:
        counts = "tested", "failed", "tested_for"
        if self.data:
            self._refuse(counts, "with data: give the results as a log or as counts")
        elif self.given(*counts):
            if missing := self.missing(*counts[: 3 if self.timed else 2]):
                raise ValueError(f"results given as counts also need {listed(missing)}")
            replaced = self.tested_for and not self.mission_time
            if not replaced and (self.failed or 0) > (self.tested or 0):
                raise ValueError(f"failed must be at most tested; got {self.failed} and {self.tested}")
