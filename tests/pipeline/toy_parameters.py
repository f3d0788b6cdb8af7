"""The model of one more notebook, which has no paper and misbehaves on request."""

from typing import Literal

from pydantic import Field

from relcore.parameters._study import Study
from relcore.parameters._values import Positive


class Parameters(Study):
    question = "What is twice x?"

    x: Positive = Field(default=1, description="A number")
    then: Literal["finish", "fail", "die", "wait", "hurry", "lag", "refuse"] = Field(
        default="finish", description="What to do"
    )
    gate: str = Field(default="", description="A file that ends the wait")
