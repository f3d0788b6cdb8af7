"""These are the parameters of notebooks/life.ipynb.

`distribution` and `reliability` are empty by default, so that a report can tell the user's choice from ours.
"""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from relcore.common.acceleration import EFFECTS
from relcore.common.errors import InputError
from relcore.common.words import listed
from relcore.parameters._study import Study
from relcore.parameters._values import Header, Shape, Unclear, nearest, quoted, real, to_number, whole

Time = Annotated[float, *real(ge=1e-9, le=1e15)]
PLAN = "scale", "sigma", "precision", "units", "test_time", "levels"
"""Only a plan takes these keys."""


def _forms(schema: dict[str, Any]) -> None:
    """Tell the app what each law takes."""
    schema["forms"] = []
    for model, effect in EFFECTS.items():
        titles = {
            "use": "In use",
            "highest": "Highest (plan)",
            effect: f"{effect.replace('_', ' ').capitalize()} (plan)",
        }
        parts = {key: {"type": "number", "title": title} for key, title in titles.items()}
        schema["forms"].append(
            {"title": model.capitalize(), "properties": {"model": {"const": model}, **parts}}
        )


Law = Annotated[dict[str, float | str], Field(json_schema_extra=_forms)]


def _law(name: str, given: Any) -> dict[str, Any]:
    if not isinstance(given, Mapping) or given.get("model") is None or given.get("use") is None:
        raise InputError(
            f"stress must give {quoted(name)} a model and its value in use, as in {{model: arrhenius, use: 55}}"
        )
    model = str(given["model"]).lower().replace("_", " ").replace("-", " ")
    if model not in EFFECTS:
        hint = nearest(model, EFFECTS)
        raise InputError(
            f"the model of a stress must be one of {', '.join(EFFECTS)}; got {quoted(model)}.{hint}"
        )
    law: dict[str, Any] = {"model": model}
    keys = "model", "use", "highest", EFFECTS[model]
    for key, value in given.items():
        if key not in keys:
            raise InputError(
                f"a stress under the {model} law has no key {quoted(key)}. It takes {listed(keys)}"
            )
        if key != "model" and value is not None:
            try:
                law[key] = float(to_number(value))
            except Unclear as error:
                raise InputError(f"{key} of a stress: {error}") from None
            except (TypeError, ValueError, OverflowError):
                law[key] = math.nan
            if not math.isfinite(law[key]):
                raise InputError(f"{key} of a stress must be a number, with no unit; got {quoted(value)}")
    return law


def _stress(given: Any) -> Any:
    if not isinstance(given, Mapping):
        return given
    if "model" in given and not isinstance(given["model"], Mapping):
        raise InputError(
            "stress must name the log's column first, as in {Celsius: {model: arrhenius, use: 55}}"
        )
    if len(given) > 2:
        raise InputError(f"stress takes one or two columns; got {len(given)}")
    return {str(name): _law(str(name), law) for name, law in given.items()} or None


class Parameters(Study):
    paper = "Standard methods"
    question = "What life does it have, and how sure is that?"
    essentials: ClassVar[dict[str, tuple[str, ...]]] = {
        "the log, or the guesses for a plan": ("data", "scale", "shape", "precision", "units", "test_time")
    }
    first = "reliability", "mission_time", "confidence", "distribution", "groups", "stress"

    reproduce: bool = Field(default=False, description="Not used, since this notebook has no paper")
    distribution: Literal["weibull", "lognormal"] | None = Field(
        default=None,
        description="If you know it; empty assumes the Weibull, and tries the lognormal against it",
    )
    reliability: Annotated[float, *real(ge=0.001, le=0.999999999)] | None = Field(
        default=None,
        description="The life to report is the age with this reliability; empty for 0.9, the B10 life",
    )
    mission_time: Time | None = Field(
        default=None,
        title="Mission time ({time_unit})",
        description="Also report the reliability at this age. With reliability given, the two are a requirement",
    )
    confidence: Annotated[float, *real(gt=0.5, le=0.9999)] = Field(
        default=0.9,
        description="Of each one-sided bound; but two-sided for a plan's precision and a ratio of lives",
    )
    groups: Header | None = Field(
        default=None,
        title="Compare groups by",
        description="The log's column that names the groups to compare",
    )
    stress: Annotated[dict[Header, Law] | None, BeforeValidator(_stress)] = Field(
        default=None,
        title="Stresses",
        description="For one or two columns, the law (arrhenius, inverse power or exponential) and the value in use. "
        "A plan adds highest, and a guess of activation_energy, exponent or coefficient",
        examples=[{"Celsius": {"model": "arrhenius", "use": 55}}],
    )
    shape: Shape | None = Field(
        default=None,
        title="Guessed or known shape",
        description="The Weibull shape: with scale, a plan's guess; without, a known one, for a log too thin to fit",
    )
    sigma: Annotated[float, *real(ge=0.05, le=10)] | None = Field(
        default=None,
        title="Guessed sigma",
        description="For a lognormal plan, in place of shape: the guessed spread of the log of life",
    )
    scale: Time | None = Field(
        default=None,
        title="Guessed life ({time_unit})",
        description="For a plan: the guessed age in use by which 63% fail; for the lognormal, half",
    )
    precision: Annotated[float, *real(ge=1.001, le=100)] | None = Field(
        default=None,
        title="Precision (factor)",
        description="For a plan: the factor within which the life is to be known, such as 1.5",
    )
    units: Annotated[int, *whole(ge=3, le=1_000_000)] | None = Field(
        default=None,
        title="Units in the plan",
        description="For a plan: the units that you have; the precision is then found",
    )
    test_time: Time | None = Field(
        default=None,
        title="Time for the plan ({time_unit})",
        description="For a plan: how long the test can run; empty for until all units fail",
    )
    levels: Annotated[int, *whole(ge=2, le=5)] | None = Field(
        default=None,
        title="Stress levels",
        description="For an accelerated plan: the number of stress levels; empty for 3",
    )

    @property
    def surviving(self) -> float:
        """This is the reliability whose life is reported."""
        return self.reliability or 0.9

    @property
    def required(self) -> bool:
        """This says whether the user stated a requirement. Our own default reliability makes none."""
        return bool(self.reliability and self.mission_time)

    @property
    def known_shape(self) -> float | None:
        """A plan's shape was only a guess, so its log is not judged by it."""
        return None if self.scale else self.shape

    @property
    def laws(self) -> dict[str, dict[str, Any]] | None:
        """This is `stress` as a fit takes it, without a plan's guesses."""
        if not self.stress:
            return None
        return {name: {"model": law["model"], "use": law["use"]} for name, law in self.stress.items()}

    def borrowed(self) -> dict[str, tuple[str, ...]]:
        return {} if self.data or self.scale else {"the guessed life": ("data", "scale")}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.groups and self.stress:
            raise ValueError(
                "give groups or stress, not both. To fit one group under stress, pick its rows by where"
            )
        own, other = ("sigma", "shape") if self.distribution == "lognormal" else ("shape", "sigma")
        if self.given(other):
            raise ValueError(
                f"{other} cannot be used with a {self.distribution or 'weibull'} distribution; give {own}"
            )
        if not self.data and self.given(*PLAN, "shape", "stress"):
            self._check_plan(own)
        return self

    def _check_plan(self, spread: str) -> None:
        missing = self.missing("scale", spread)
        if not self.given("precision", "units"):
            missing.append("either precision or units")
        for name, law in (self.stress or {}).items():
            missing += [
                f"{key} for {quoted(name)}"
                for key in ("highest", EFFECTS[str(law["model"])])
                if key not in law
            ]
        if missing:
            raise ValueError(f"give data, the log to fit; or, for a plan, {listed(missing)}")
        if len(self.stress or ()) > 1:
            raise ValueError("a plan takes one stress; got two")
        if self.levels and not self.stress:
            raise ValueError("levels needs stress")
        if self.groups:
            raise ValueError("groups needs data. A plan is for one group, so run it for each")
