"""Each notebook has a module here, named after it, whose class ``Parameters`` says what it takes.

These modules load before any kernel starts and on every unchanged run, so they import pydantic and
nothing heavier.
"""

import pkgutil
from importlib import import_module

from relcore.common.errors import InputError
from relcore.parameters._study import Study
from relcore.parameters._values import nearest, quoted


def notebooks() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))


def model_of(notebook: object) -> type[Study]:
    names = notebooks()
    if notebook not in names:
        hint = nearest(str(notebook), names)
        raise InputError(f"notebook must be one of {', '.join(names)}; got {quoted(notebook)}.{hint}")
    return import_module(f"{__name__}.{notebook}").Parameters
