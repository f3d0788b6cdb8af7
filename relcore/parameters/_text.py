"""Parameters are written out as a commented file."""

import math
import textwrap
from typing import Any

import yaml

from relcore.common.words import listed
from relcore.parameters._study import READING, Study

YOURS = "data", "time_unit", "title", "about"
RULE = "# " + "-" * 98


def yaml_value(value: Any) -> str:
    """Write `value` on one line."""
    text = yaml.safe_dump(
        [value], default_flow_style=True, allow_unicode=True, width=math.inf, sort_keys=False
    )
    if text.count("\n") > 1:
        text = yaml.safe_dump([value], default_flow_style=True, default_style='"', width=math.inf)
    return text.strip()[1:-1]


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ")


def meaning(model: type[Study], key: str) -> str:
    """Return the key's description, with its example as a file would have it."""
    field = model.model_fields[key]
    example = f". For example, {yaml_value(field.examples[0])}" if field.examples else ""
    return f"{field.description}{example}"


def parameter_text(study: Study) -> str:
    """Write the file. What must be filled in comes first, and how to read an unusual log last."""
    model, values = type(study), study.stored()
    essential = dict.fromkeys(key for keys in model.essentials.values() for key in keys)
    own = [key for key in values if key not in Study.model_fields and key not in essential]
    shared = [key for key in Study.model_fields if key not in (*essential, *READING, *YOURS, "notebook")]
    sections = {
        f"FILL IN: {listed(borrowed)}. A report doubts any that are left as in the example"
        if (borrowed := study.borrowed())
        else "The essentials": [*essential],
        "Your test's log, if it has been run, and the report's labels": [
            key for key in YOURS if key not in essential
        ],
        "Optional": [*own, *shared],
        "Only if the log is not read rightly without them": [*READING],
    }
    source = f"The method of {model.paper}. " if model.year else ""
    lines = [f"# {model.question}", f"# {source}Run this file with: relcore run FILE"]
    lines.append(f"notebook: {yaml_value(study.notebook)}")
    for heading, keys in sections.items():
        lines += ["", RULE, *_comment(f"{heading}."), RULE] if keys else []
        for key in keys:
            allowed = model.allowed(key)
            comment = f"{meaning(model, key)}. {allowed[0].upper()}{allowed[1:]}."
            value = "" if values[key] is None else " " + yaml_value(values[key])
            lines += ["", *_comment(comment), f"{key}:{value}"]
    return "\n".join(lines) + "\n"
