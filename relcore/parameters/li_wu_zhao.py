"""These are the parameters of notebooks/li_wu_zhao.ipynb."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from relcore.common.errors import InputError
from relcore.common.moments import LEAST, MOST, beta_pairs
from relcore.parameters._study import Study
from relcore.parameters._values import Confidence, Positive, real, whole

MAX_STAGES = 50
Counts = Annotated[list[Annotated[int, *whole(ge=0, le=10**9)]], Field(max_length=MAX_STAGES)]


class Parameters(Study):
    paper = "Li, Wu and Zhao (2002)"
    year = 2002
    question = "How reliable is the product now, after several rounds of testing and fixing?"
    essentials: ClassVar = {
        "the target": ("target",),
        "the prior": ("prior",),
        "the number of trials": ("trials",),
        "the number of successes": ("successes",),
    }
    first = "target", "confidence", "prior", "prior_form", "trials", "successes"

    target: Annotated[float, *real(ge=0.01, le=0.9999999)] = Field(
        default=0.92,
        title="Reliability to show",
        description="Reliability to be shown: the chance that one trial succeeds",
    )
    confidence: Confidence = Field(
        default=0.9, description="Probability with which the lower bound must hold (γ)"
    )
    prior: list[tuple[Positive, Positive]] = Field(
        default=[(1, 1), (4, 2), (1, 2), (2, 2)],
        title="Prior of each stage",
        min_length=1,
        max_length=MAX_STAGES,
        description="What you believe of each stage before its trials, one pair a stage; see prior_form",
    )
    prior_form: Literal["beta", "mean and sd"] = Field(
        default="beta",
        title="Form of the prior",
        description="With 'beta', a pair is [a, b]: the stage removes a share a/(a + b) of the unreliability, "
        "more surely if a + b is large. So [1, 1] is not neutral: it expects a fix to halve the failures. "
        "With 'mean and sd', it is the stage's reliability: [0.8, 0.1]",
    )
    prior_weight: Annotated[float, *real(ge=0.01, le=100)] = Field(
        default=1,
        description="Multiplies every a and b: below 1 keeps the prior's means but trusts them less",
    )
    trials: Counts | None = Field(
        default=[9, 10, 12, 10],
        title="Trials in each stage",
        description="Trials of each stage (n), 0 if still to come; data replaces them",
    )
    successes: Counts | None = Field(
        default=[6, 9, 11, 10],
        title="Successes in each stage",
        description="Successes of each stage (s); data replaces them",
    )
    until_failure: bool = Field(
        default=False,
        title="Each stage ends at a failure",
        description="Each stage ends at its first failure, so successes may be left empty",
    )

    @model_validator(mode="before")
    @classmethod
    def _no_borrowed_trials(cls, values: Any) -> Any:
        """The default trials are the paper's, and must never be mixed into a user's study."""
        if "prior" in values or "trials" in values or values.get("data"):
            return {"trials": None, "successes": None, **values}
        return values

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        try:
            pairs = self.prior if self.prior_form == "beta" else list(beta_pairs(self.prior))
        except InputError as error:
            raise ValueError(f"prior: {error}") from None
        for stage, pair in enumerate(pairs, 1):
            a, b = (self.prior_weight * x for x in pair)
            if min(a, b) < LEAST or max(a, b) > MOST:
                raise ValueError(
                    f"prior and prior_weight give stage {stage} a = {a:.4g} and b = {b:.4g}; "
                    f"each must be at least {LEAST} and at most {MOST:,.0f}"
                )
        if not self.data and (self.trials or self.successes):
            self._check_counts()
        return self

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        unused = ("trials", "successes") if self.data else ()
        return {words: keys for words, keys in super().borrowed().items() if keys[0] not in unused}

    def stages(self) -> dict[str, list[int]]:
        """Give the trials as the columns of a log. With no successes given, each stage ended at its one failure."""
        trials = self.trials or []
        successes = self.successes or []
        if self.until_failure and not successes:
            successes = [max(n - 1, 0) for n in trials]
        return {"stage": list(range(1, len(trials) + 1)), "trials": trials, "successes": successes}

    def _check_counts(self) -> None:
        _, trials, successes = self.stages().values()
        sizes = {"prior": len(self.prior), "trials": len(trials), "successes": len(successes)}
        if len(set(sizes.values())) > 1:
            least = min(sizes.values())
            lacking = " and ".join(key for key, size in sizes.items() if size == least)
            note = f" (prior has its default, the paper's {len(self.prior)} stages)"
            raise ValueError(
                f"stage {least + 1} has no entry in {lacking}. Give prior, trials and successes one entry "
                "for each stage, with 0 trials and 0 successes for a stage still to come"
                + (note if self.at_default("prior") else "")
            )
        for stage, (n, s) in enumerate(zip(trials, successes, strict=True), 1):
            if s > n:
                raise ValueError(f"stage {stage} has more successes ({s:,}) than trials ({n:,})")
            if self.until_failure and n and (n - s > 1 or (n == s and any(trials[stage:]))):
                raise ValueError(
                    f"trials and successes give stage {stage} {n - s:,} failures, but until_failure says "
                    "that each stage ends at its first"
                )
