"""These are the parameters of notebooks/repairs.ipynb."""

from typing import Annotated, ClassVar

from pydantic import Field

from relcore.parameters._study import Study
from relcore.parameters._values import real

Time = Annotated[float, *real(ge=1e-9, le=1e15)]


class Parameters(Study):
    paper = "Crow-AMSAA (MIL-HDBK-189)"
    question = "Is a repaired system getting better or worse, and what is its MTBF now?"
    essentials: ClassVar = {"the log": ("data",)}
    first = "mtbf", "confidence", "further_time"

    reproduce: bool = Field(default=False, description="Not used, since this notebook has no paper")
    mtbf: Time | None = Field(
        default=None,
        title="MTBF ({time_unit})",
        description="The mean time between failures that one system is to show; empty for no target",
    )
    confidence: Annotated[float, *real(ge=0.5, le=0.9999)] = Field(
        default=0.9, description="Of each one-sided bound on the MTBF, and of the forecast's range"
    )
    age: Time | None = Field(
        default=None,
        title="Age for the MTBF ({time_unit})",
        description="The reading of a system's clock at which the MTBF is wanted; empty for the oldest system's last",
    )
    further_time: Time | None = Field(
        default=None,
        title="Forecast over ({time_unit})",
        description="Forecast the failures if every system runs this much longer",
    )

    def confirms(self, key: str) -> bool:
        """Nobody can make the made-up log their own."""
        return False
