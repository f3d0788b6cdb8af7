"""In the pages' templates, every value is escaped unless it is marked as markup."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from relcore.common.words import show
from relcore.pages.comparison import MARKS


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("relcore.pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["show"] = show
    environment.globals["marks"] = MARKS
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)
