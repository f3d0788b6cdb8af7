"""The pieces that a released notebook holds are put together as a case of today's skeleton."""

from collections.abc import Callable
from typing import Any

from relcore.parameters import Study
from relcore.studies.case import Case
from relcore.studies.explorer import Explorer


def case_of(asked: Study, log: Any = None, **made: Any) -> Case[Any, Any]:
    """`made` has the steps that the notebook took itself, such as its ``plan`` and its ``decision``."""
    case: Case[Any, Any] = Case(asked, log)
    vars(case).update(made)
    return case


def exhibit(name: str, *arguments: str) -> Callable[..., Any]:
    """Adapt an old function that gave a table or a chart. It took the parameters, and then the named `arguments`."""

    def old(p: Study, *values: Any, **named: Any) -> Any:
        return case_of(p, **dict(zip(arguments, values, strict=False)), **named).exhibit(name)

    return old


def explorer(p: Study) -> Explorer:
    return case_of(p).explorer()
