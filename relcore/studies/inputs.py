"""What every report does with its study's inputs: read the log, and find the numbers that are still the paper's."""

from collections.abc import Callable
from functools import cache
from typing import Any

import yaml

from relcore.common.words import listed, show
from relcore.evidence.checks import Check, doubt, ok
from relcore.files import bundle
from relcore.parameters import Study, model_of


def read_log(reader: Callable[..., Any], source: Any, p: Study) -> Any:
    from relcore import logs

    log = reader(source, **p.log_options())
    logs.check_unit(log, p.time_unit)
    return log


@cache
def _papers_studies(notebook: str) -> list[Study]:
    """The notebook as it stands, and with the paper's parameter file. There are none if it has no paper."""
    path, model = bundle.PARAMS / f"{notebook}.yml", model_of(notebook)
    if not path.is_file():
        return []
    return [model.checked({"notebook": notebook}), model.checked(yaml.safe_load(path.read_bytes()))]


def is_papers_own(p: Study) -> bool:
    """Whether `p` describes the paper's case. The seed and a search's limit say nothing of the product."""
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
