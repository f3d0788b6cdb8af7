"""Lists with an entry for each stage are checked here. Every refusal names the stage."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from relcore.common.arguments import Floats, count, refuse
from relcore.common.errors import InputError
from relcore.common.words import plural

MAX_TRIALS = 10**9


def entries(name: str, value: Any) -> list[Any]:
    if isinstance(value, str | bytes | Mapping) or not np.iterable(value):
        refuse(name, value, "a list with one entry for each stage")
    return list(value)


def same_length(**lists: Sequence[Any]) -> None:
    short, long = (pick(lists, key=lambda name: len(lists[name])) for pick in (min, max))
    if (size := len(lists[short])) < len(lists[long]):
        raise InputError(
            f"stage {size + 1} has an entry in {long} but none in {short}: "
            f"{long} lists {plural(len(lists[long]), 'stage')} and {short} lists {size}"
        )


def outcomes(
    prior: Sequence[Any], trials: Any, successes: Any, until_failure: bool, labels: Sequence[str] = ()
) -> tuple[Floats, Floats]:
    """Check and return the successes and the failures of each stage of `prior`."""
    trials = entries("trials", trials)
    names = [f"stage {label}" for label in labels or range(1, len(trials) + 1)]
    if successes is None and not until_failure:
        raise InputError(
            "successes must be given, unless each stage ran until its first failure (until_failure)"
        )
    successes = None if successes is None else entries("successes", successes)
    same_length(prior=prior, trials=trials, successes=trials if successes is None else successes)
    n = [count(f"trials of {name}", x, at_most=MAX_TRIALS) for name, x in zip(names, trials, strict=True)]
    if successes is None:
        successes = [max(x - 1, 0) for x in n]
    s = [count(f"successes of {name}", x) for name, x in zip(names, successes, strict=True)]
    for k, name in enumerate(names):
        if s[k] > n[k]:
            raise InputError(f"{name} has more successes ({s[k]:,}) than trials ({n[k]:,})")
        # Only the latest stage can still be waiting for its failure.
        if until_failure and n[k] and n[k] - s[k] not in ((1,) if any(n[k + 1 :]) else (0, 1)):
            raise InputError(
                f"{name} has {plural(n[k] - s[k], 'failure')}, but until_failure says that "
                "each stage ends at its first"
            )
    return np.array(s, dtype=float), np.subtract(n, s, dtype=float)
