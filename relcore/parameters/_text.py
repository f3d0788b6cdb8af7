"""Parameters written out as a commented file."""

import math
import textwrap
from pathlib import Path
from typing import Any

import yaml

from relcore.parameters import Study

OPENING = ("notebook", "title", "reproduce")


def yaml_value(value: Any) -> str:
    """`value` on one line."""
    text = yaml.safe_dump(
        [value], default_flow_style=True, allow_unicode=True, width=math.inf, sort_keys=False
    )
    if text.count("\n") > 1:
        text = yaml.safe_dump([value], default_flow_style=True, default_style='"', width=math.inf)
    return text.strip()[1:-1]


def parameter_text(study: Study) -> str:
    model, values = type(study), study.stored()
    own = [key for key in values if key not in Study.model_fields]
    closing = [key for key in Study.model_fields if key not in OPENING]
    lines = [f"# {model.question}", f"# The method of {model.paper}. Run this file with: relcore run FILE"]
    for key in (*OPENING, *own, *closing):
        allowed = model.allowed(key)
        comment = f"{model.model_fields[key].description}. {allowed[0].upper()}{allowed[1:]}."
        value = "" if values[key] is None else " " + yaml_value(values[key])
        lines += [
            "",
            *textwrap.wrap(comment, 100, initial_indent="# ", subsequent_indent="# "),
            f"{key}:{value}",
        ]
    return "\n".join(lines) + "\n"


def write_new(path: Path, study: Study) -> None:
    """Raises `FileExistsError` rather than overwrite."""
    text = parameter_text(study)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("x", encoding="utf-8") as file:
        file.write(text)
