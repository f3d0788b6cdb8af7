"""A report reads its log, holds its stresses and its plan to what is stated, and finds what is still the example's."""

import math
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
import yaml

from relcore.common.words import isolate, listed, show
from relcore.evidence.checks import Check, doubt, ok
from relcore.files import bundle
from relcore.parameters import Study, model_of

CONDITIONS = {
    "test_swing": r"swing|delta|δ",
    "test_humidity": r"humid|\brh\b",
    "test_celsius": r"temp|celsius|centigrade|kelvin|fahrenheit|ambient|°|℃|\bdeg",
    None: r"step|stage|phase|level|stufe|condition",
    "test_stress": "",
}
"""A stress column gives the first of these conditions of ``acceleration`` whose words its header has."""
SCATTER = {"test_celsius": 2.0, "test_swing": 2.0, "test_humidity": 3.0}
"""A reading may be this far from the value that was set. For any other stress it is 2%."""


def read_log(reader: Callable[..., Any], source: Any, p: Study) -> Any:
    from relcore import logs

    log = reader(source, **p.log_options())
    logs.check_unit(log, p.time_unit)
    return log


def _celsius_in_cells(log: Any) -> dict[str, float]:
    """Take the median of each column of conditions whose cells all give a temperature, as "Oven 85C" does."""
    found = {}
    for header, values in log.about("stress", "group").items():
        if values.dtype.kind == "O" and not re.search(r"lot|batch|part|model|type|rev", header.casefold()):
            cells = [
                re.findall(r"(?<![\w.,])(-?\d{1,3}(?:\.\d+)?) ?(?:°? ?C\b|℃)", x) for x in values[:1000] if x
            ]
            if cells and all(len(x) == 1 for x in cells):
                found[header] = float(np.median([float(x[0]) for x in cells]))
    return found


def _usual_readings(log: Any, key: str) -> dict[str, float]:
    """Take the median of each of the log's columns that gives that condition. Temperatures are in °C."""
    found = _celsius_in_cells(log) if key == "test_celsius" else {}
    for header, values in log.about("stress").items():
        words = header.casefold().replace("_", " ")
        kind = next(kind for kind, pattern in CONDITIONS.items() if re.search(pattern, words))
        if kind != key or values.dtype.kind != "f" or np.isnan(values).all():
            continue
        value = float(np.nanmedian(values))
        if key == "test_celsius" and re.search(r"fahrenheit|\b(deg)?f\b", words):
            value = (value - 32) / 1.8
        elif key == "test_celsius" and re.search(r"kelvin|\bk\b", words):
            value -= 273.15
        found[header] = value
    return found


def stress_checks(p: Study, log: Any) -> list[Check]:
    """Doubt each test condition of ``acceleration`` that the log records, unless one of its columns agrees."""
    conditions, found = getattr(p, "acceleration", None), []
    if not (isinstance(conditions, Mapping) and hasattr(log, "about")):
        return []
    for key, stated in conditions.items():
        seen = _usual_readings(log, key)
        if seen and all(abs(x - stated) > SCATTER.get(key, 0.02 * abs(stated)) for x in seen.values()):
            unit = {"test_celsius": " °C", "test_humidity": "%"}.get(key, "")
            columns = listed(f"“{isolate(header)}” reads {show(x)}{unit}" for header, x in seen.items())
            text = (
                f"The acceleration factor is that of a test at {show(stated)}{unit}, but the log's column {columns}. "
                "Find which is right: the factor, and every life in use, rests on it."
            )
            found.append(doubt("columns", text, f"Correct {key} under acceleration.", ["acceleration"]))
    return found


def plan_check(p: Study, plan: Any) -> Check | None:
    """Doubt an edited notebook's plan if it has another requirement than the parameters, which the page words."""
    for key in "confidence", "reliability", "mission_time", "mtbf", "ratio", "target":
        stated = getattr(p, key, None)
        used = plan.get(key) if isinstance(plan, dict) else getattr(plan, key, None)
        if isinstance(stated, float) and isinstance(used, int | float) and not math.isclose(stated, used):
            return doubt(
                "example",
                f"The notebook's plan has a {key.replace('_', ' ')} of {show(used, 7)}, but this page says "
                f"{show(stated, 7)}, as the study does. The figures are the plan's, so their words may be wrong.",
                f"Set {key} in the parameter file, and let make_plan take it from there.",
                [key],
            )
    return None


@cache
def _papers_studies(notebook: str) -> list[Study]:
    """List the notebook's own study, and that of the paper's parameter file. There are none if it has no paper."""
    path, model = bundle.PARAMS / f"{notebook}.yml", model_of(notebook)
    if not path.is_file():
        return []
    return [model.checked({"notebook": notebook}), model.checked(yaml.safe_load(path.read_bytes()))]


def is_papers_own(p: Study) -> bool:
    """Tell whether `p` describes the paper's case. The seed and a search's limit say nothing of the product."""
    free = {"seed", "max_units"}
    return any(
        p.model_dump(exclude=free) == paper.model_dump(exclude=free) for paper in _papers_studies(p.notebook)
    )


def _typed(value: Any) -> str:
    return f"[{', '.join(map(_typed, value))}]" if isinstance(value, list) else show(value, 7)


def example_check(p: Study) -> Check | None:
    if is_papers_own(p) or not p.essentials:
        return None
    if not (borrowed := p.borrowed()):
        return ok("example", "The requirement and the other inputs are this study's own.")
    values, several = p.stored(), len(borrowed) > 1
    keys = [key for keys in borrowed.values() for key in keys if values[key] is not None]
    if keys:
        now = listed(f"{key} (now {_typed(values[key])})" for key in keys)
        advice = f"Set {now}. If a value is yours as well, say so with confirmed: [{keys[0]}]."
    else:
        advice = f"Set {' or '.join(key for group in borrowed.values() for key in group)}."
    source = "the paper's" if _papers_studies(p.notebook) else "the built-in"
    return doubt(
        "example",
        f"This answer is not yet about your product: {listed(borrowed)} still {'come' if several else 'comes'} "
        f"from {source} example. Put in your own figures, and run it again.",
        advice,
        [key for group in borrowed.values() for key in group],
    )
