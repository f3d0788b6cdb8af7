"""Compute Sobel's Tables I to VIII and the numbers in his text, from the paper's settings."""

import itertools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from relcore import selection
from relcore.papers.sobel import formulas
from relcore.selection import AdjustedPlan, FixedPlan, SequentialPlan
from relcore.studies.tables import by_row
from relcore.views import Table

RATIO, CONFIDENCE = 2, 0.8
UNITS = {str(n): n for n in (1, 2, 3, 4, 10, 20)} | {"∞": None}
ENOUGH_UNITS = dict(list(UNITS.items())[3:])
"""Only these sizes can give the four failures which that ratio and confidence need."""
RATIOS = {"α = 1": 1, "α = 2": 2, "α = ∞": math.inf}
ILLUSTRATION: dict[str, Any] = {"ratio": 19**0.25, "confidence": 0.95}


def _fixed(n: int | None, r: int) -> FixedPlan:
    """Make R1, which for unlimited units is R2; its times are then to be divided by n."""
    return FixedPlan(units=n or 1, failures=r, replace=n is None)


def _sequential(n: int | None) -> SequentialPlan:
    return SequentialPlan(ratio=RATIO, confidence=CONFIDENCE, units=n or 1)


def _adjusted(n: int | None) -> AdjustedPlan:
    return AdjustedPlan(ratio=RATIO, confidence=CONFIDENCE, units=n or 1, replace=n is None)


def _by_ratio(curve: Callable[[Any], Any], prefix: str = "") -> dict[str, float]:
    return {prefix + name: value for name, value in zip(RATIOS, curve(list(RATIOS.values())), strict=True)}


def table_1() -> Table:
    rows = {
        name: {f"r = {r}": _fixed(n, r).correct_selection(RATIO) for r in range(1, min(n or 4, 4) + 1)}
        for name, n in UNITS.items()
    }
    return Table(by_row(rows, "n"), "Probability of a correct selection for R1, at α = 2.")


def table_2() -> Table:
    rows: dict[str, dict[str, float]] = {name: {} for name in UNITS}
    for name, n in UNITS.items():
        for r in range(1, min(n or 4, 4) + 1):
            rows[name] |= _by_ratio(_fixed(n, r).expected_time, f"r = {r}, ")
    frame = by_row(rows, "n").T.rename(columns=lambda n: f"n = {n}").rename_axis("r, α", columns=None)
    return Table(frame, "Expected time of R1, in multiples of θ₂. Divide the last column by n.")


def table_3() -> Table:
    ratios = [*np.arange(105, 151, 5) / 100, 2, 2.5, 3]
    rows = {
        f"{ratio:.2f}": {
            f"{level:.2f}": selection.required_failures(ratio=ratio, confidence=level)
            for level in [*np.arange(50, 96, 5) / 100, 0.99]
        }
        for ratio in ratios
    }
    return Table(by_row(rows, "α*"), "The smallest r for R2, with a column for each P*.")


def table_3_evidence(ratio: str, confidence: str) -> str:
    r = selection.required_failures(ratio=float(ratio), confidence=float(confidence))
    chance = FixedPlan(units=1, failures=r, replace=True).correct_selection(float(ratio))
    return f"At α* = {ratio}, r = {r} already gives {chance:.6f}."


def table_4() -> Table:
    rows = {name: _by_ratio(_sequential(n).expected_time) for name, n in UNITS.items()}
    rows["Probability"] = _by_ratio(_sequential(1).correct_selection)
    return Table(
        by_row(rows, "n"),
        "Expected time of R3 in multiples of θ₂ (divide the row ∞ by n), and its probability.",
    )


def _efficiencies(plan: Any, other: Any) -> dict[str, float]:
    return _by_ratio(lambda ratio: selection.efficiency(plan, relative_to=other, ratio=ratio))


def table_5() -> Table:
    rows = {
        name: _efficiencies(_fixed(n, 4), FixedPlan(units=n or 1, failures=4, replace=True))
        for name, n in ENOUGH_UNITS.items()
    }
    return Table(by_row(rows, "n"), "Efficiency of R1 relative to R2, at r = 4.")


def table_6() -> Table:
    rows = {name: _efficiencies(_adjusted(n), _sequential(n)) for name, n in ENOUGH_UNITS.items()}
    return Table(by_row(rows, "n"), "Efficiency of the adjusted R1 relative to R3.")


def _reductions(both: float, sequential: float) -> dict[str, float]:
    shares = {"Replacement": both / sequential, "Sequential": sequential, "Both": both}
    return {name: 100 * (1 - share) for name, share in shares.items()}


def table_7() -> Table:
    six = table_6().frame
    rows = {
        f"{ratio}, n = {n}": _reductions(six[ratio][n], six[ratio]["∞"])
        for ratio in RATIOS
        for n in six.index
    }
    return Table(by_row(rows, "α, n"), "Per cent reduction in expected time due to each technique.")


def slip_evidence(row: str, column: str) -> str | None:
    """Give the times behind a cell of Tables V to VII at n = 10 or 20, by the paper's own formula."""
    ratio, _, units = (
        f"{column}, n = {row}".partition(", n = ") if column in RATIOS else row.partition(", n = ")
    )
    if units not in ("10", "20"):
        return None
    n, alpha = int(units), RATIOS[ratio]
    times = [
        formulas.time_66(n, r) if math.isinf(alpha) else formulas.time_65(n, r, Fraction(alpha), power=2)
        for r in (3, 4)
    ]
    return (
        f"At n = {n} and {ratio}, the paper's sums in exact fractions give E(T) = {float(times[0]):.5f} for r = 3 "
        f"and {float(times[1]):.5f} for r = 4, as our walk does; the computed value follows from these."
    )


def swapped_weights() -> Table:
    """Compute the row n = 4 of Tables VI and VII, with the adjusted plan's weights right and swapped."""
    plan, rows = _adjusted(4), {}
    short, long = plan.short, plan.long
    sequential = _efficiencies(_adjusted(None), _sequential(None))
    for name, weight in ("Right", plan.weight), ("Swapped", 1 - plan.weight):
        for label, ratio in RATIOS.items():
            time = weight * short.expected_time(ratio) + (1 - weight) * long.expected_time(ratio)
            chance = weight * short.correct_selection(RATIO) + (1 - weight) * long.correct_selection(RATIO)
            efficiency = _sequential(4).expected_time(ratio) / time
            rows[f"{name}, {label}"] = {
                "Weight on r = 3": weight,
                "Probability at α = 2": chance,
                "Efficiency": efficiency,
                "Saved by replacement (%)": _reductions(efficiency, sequential[label])["Replacement"],
            }
    return Table(
        by_row(rows, "Weights"),
        "The adjusted plan at n = 4. With its two weights swapped, it misses P* = 0.8.",
    )


def table_8() -> Table:
    rows: dict[str, dict[str, Any]] = {}
    for k in 4, 5:
        plan = SequentialPlan(**ILLUSTRATION, processes=k)
        for place, row in enumerate(plan.stopping_table(minimal=False), 1):
            leads = {f"r{i} − r1": lead for i, lead in enumerate(row, 2)}
            rows[f"k = {k}, row {place}"] = {
                "Needed": "yes" if row in plan.stopping_table() else "no",
                **leads,
            }
    frame = pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name="Row"), dtype=object)
    return Table(
        frame,
        "Stopping rows for P* = 0.95 and α* the fourth root of 19. The paper stars the rows not needed.",
    )


def illustration() -> dict[str, Any]:
    plan = SequentialPlan(**ILLUSTRATION)
    values = {"α*": plan.ratio, "Lead to stop, k = 2": plan.lead}
    values["Lead to stop, k = 3"] = max(SequentialPlan(**ILLUSTRATION, processes=3).stopping_table())[0]
    for name, curve in (
        ("P", plan.correct_selection),
        ("E(F)", plan.expected_failures),
        ("n E(T) / θ₂", plan.expected_time),
    ):
        values |= {
            f"{name} at {at}": curve(ratio) for at, ratio in (("1", 1), ("α*", plan.ratio), ("∞", math.inf))
        }
    return values


def statements() -> dict[str, Any]:
    """Compute the numbers and claims in the text around Tables I to VII."""
    needed = {
        selection.required_failures(ratio=RATIO, confidence=CONFIDENCE, units=n)
        for n in [*range(4, 60), None]
    }
    halved = (
        FixedPlan(units=2 * n, failures=r).expected_time(ratio)
        <= FixedPlan(units=n, failures=r).expected_time(ratio) / 2 + 1e-12
        for n, r, ratio in itertools.product((4, 10, 20), range(1, 5), RATIOS.values())
    )
    return {
        "P at r = 0": _fixed(4, 0).correct_selection(RATIO),
        "E(T) of R2 at n = 2, r = 1, α = 1": FixedPlan(units=2, failures=1, replace=True).expected_time(1),
        "E(T) of R2 at n = 3, r = 4, α = ∞": FixedPlan(units=3, failures=4, replace=True).expected_time(
            math.inf
        ),
        "r for P* = 0.8 at any n from 4": needed == {4},
        "P* = 0.8 with n below 4": all(
            _fixed(n, r).correct_selection(RATIO) < CONFIDENCE for n in (1, 2, 3) for r in range(1, n + 1)
        ),
        "Doubling n": all(halved),
    }


def addendum_2() -> tuple[dict[str, bool], dict[str, str]]:
    """Tell whether each closed form, in exact fractions, equals the walk; and the evidence where not."""
    cases = [(n, r) for n in range(1, 8) for r in range(1, n + 1)]
    two = Fraction(RATIO)

    def holds(formula: Callable[[int, int], Fraction], curve: str, ratio: float = RATIO) -> bool:
        return all(
            math.isclose(formula(n, r), getattr(_fixed(n, r), curve)(ratio), rel_tol=1e-12) for n, r in cases
        )

    values = {
        "(63)": holds(lambda n, r: formulas.probability_63(n, r, two, inverted=True), "correct_selection"),
        "(65)": holds(lambda n, r: formulas.time_65(n, r, two, power=1), "expected_time"),
        "(66)": holds(formulas.time_66, "expected_time", math.inf),
        "(67)": holds(formulas.time_67, "expected_time", math.inf),
    }
    at = "At n = r = 4 and α = 2 our copy's formula gives"
    notes = {
        "(63)": f"{at} {float(formulas.probability_63(4, 4, two, inverted=True)):.4g}. Without the exponent −1 on the "
        f"Beta function it gives {float(formulas.probability_63(4, 4, two, inverted=False)):.6f}, as the walk does.",
        "(65)": f"{at} {float(formulas.time_65(4, 4, two, power=1)):.6f}. With r² for the leading r it gives "
        f"{float(formulas.time_65(4, 4, two, power=2)):.6f}, as the walk does.",
    }
    return values, notes


def many_processes() -> Table:
    rows = {}
    for k in range(2, 6):
        plan = SequentialPlan(**ILLUSTRATION, processes=k)
        rows[str(k)] = {
            "Correct selection at α*": plan.correct_selection(plan.ratio),
            "Expected failures at α*": plan.expected_failures(plan.ratio),
            "Expected failures, all equal": plan.expected_failures(1),
        }
    return Table(
        by_row(rows, "k"),
        "Exact results for the paper's illustration, with one best process among equals.",
        ".4f",
    )
