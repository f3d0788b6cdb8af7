"""Engineers' studies, from parameter file and log to the brief and its doubts."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml

from relcore.acceptance import CensoredTest, StepStressTest
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.parameters import model_of
from relcore.studies.case import Case
from relcore.views import Report, outputs
from tests.notebook_run import run_file, run_notebook

CASES, EXAMPLES = Path(__file__).parent / "cases", bundle.PARAMS / "examples"


@pytest.fixture(autouse=True)
def shown(monkeypatch):
    """The page's text. Its charts are made but not drawn, which would take most of the time."""
    texts = []
    monkeypatch.setattr(outputs, "display", lambda content, **_: texts.append(content["text/html"]))
    monkeypatch.setattr(Report, "figure", lambda _, name, chart: chart and texts.append(chart.caption))
    for method in "explore", "advise":
        monkeypatch.setattr(Report, method, lambda *_: None)
    return texts


def doubts(run):
    return {check.name for check in run["report"].checks if check.status == "doubt"}


@pytest.mark.parametrize(
    ("name", "decision", "doubted"),
    [
        ("lot_wears_out", "accept", {"shape"}),
        ("lot_against_prior", "reject", {"prior"}),
        ("example_loss", "accept", {"example", "design"}),
        ("example_prior", "reject", {"example", "prior"}),
        ("sixty_units_step_stress", "accept", {"example"}),
    ],
)
def test_a_stated_plans_log_is_doubted_with_no_search(monkeypatch, name, decision, doubted):
    for test in CensoredTest, StepStressTest:
        monkeypatch.delattr(test, "optimize")
    # Where no test pays, the search is over at once, so a report would make it.
    run = run_file(CASES / f"{name}.yml", search=None if "wears" in name or "sixty" in name else False)
    assert (run["report"].results["decision"], run["report"].results["units"], doubts(run)) == (
        decision,
        60,
        doubted,
    )


def test_late_entry_reverses_a_decision():
    """On test, 3 failures came in 1,000 hours: a loss of 1e8 × 5 / 3,000. By age it would be 69,930."""
    costs = {"prior_time": 2000, "loss": [0, 1e8], "rejection_cost": 100_000, "units": 5, "end": 450}
    results = run_file(CASES / "lot_wears_out.yml", data="late_entry.csv", **costs)["report"].results
    assert (results["decision"], results["accept_loss"]) == ("reject", pytest.approx(1e8 * 5 / 3000))


@pytest.mark.parametrize(("switch", "doubted"), [(50, set()), (100, {"design"})])
def test_a_stress_column_that_is_used_raises_no_other_doubt(switch, doubted):
    plan = {"units": 6, "switch": switch, "end": 120, "threshold": 6}
    run = run_file(CASES / "sixty_units_step_stress.yml", data="step_column.csv", **plan)
    assert doubts(run) & {"design", "columns"} == doubted


@pytest.mark.parametrize(
    "changes",
    [
        {"shape": 2},
        {"shape": 2, "units": None, "end": None, "max_units": 8},
        {"shape": 2, "units": None, "end": None, "prior_time": 2, "prior_life": 40_000},
        {"shape": 0.5},
    ],
)
def test_the_old_keys_under_a_shape_are_called_out(changes):
    values = yaml.safe_load((CASES / "lot_wears_out.yml").read_text()) | changes | {"data": None}
    p = model_of("huang_wu").checked(values)
    checks = Case(p).checks
    assert any(check.status == "doubt" and "time to the power" in check.text for check in checks)


def test_a_large_plan_stays_the_subject(shown):
    results = run_file(CASES / "lot_wears_out.yml", data=None, units=200, search=False)["report"].results
    assert (results["units"], "Test 200 units" in shown[0], "simulated" in shown[0]) == (200, True, True)
    assert results["risk_error"] < 1e-3 * results["risk"]


@pytest.mark.parametrize("shape", [1, 2])
def test_an_engineers_words_are_the_old_keys(shape):
    plan = {
        "notebook": "huang_wu",
        "reproduce": False,
        "units": 5,
        "end": 9000,
        "shape": shape,
        "search": False,
    }
    plan |= {"prior_failures": 2, "rejection_cost": 2e5}
    new = run_notebook(plan | {"prior_life": 4e4, "lot_size": 5000, "warranty": 8000, "failure_cost": 150})[
        "study"
    ].plan.test
    assert (new.prior.rate, new.loss) == (2 * 4e4**shape, (0, 5000 * 150 * 8000**shape))


@pytest.mark.parametrize("name", ["bearing_lot", "fan_lot", "power_supplies"])
def test_an_example_reads_plainly_and_raises_no_doubt(shown, name):
    assert doubts(run_file(EXAMPLES / f"{name}.yml")) == set()
    text = re.sub(r"<style>.*?</style>|<[^>]*>|\w+\.csv", " ", "".join(shown), flags=re.DOTALL)
    assert re.findall(r"\w+_\w+|\de[+-]\d+|[α-ω]", text) == []


def test_a_released_notebook_refuses_a_key_that_it_would_ignore():
    with pytest.raises(InputError, match="older than the key prior_life"):
        run_file(EXAMPLES / "fan_lot.yml", CASES.parents[1] / "promises" / "release-bf247f5" / "notebooks")


def wild_study(random):
    """A sensible study at any scale of time and money, with one or two values made extreme."""
    life, money = (10.0 ** random.uniform(-6, 9, 2)).tolist()
    values = {
        "prior_failures": 2,
        "prior_life": life,
        "lot_size": 100,
        "warranty": life,
        "failure_cost": money,
    }
    values |= {
        "rejection_cost": 110 * money,
        "unit_cost": 2 * money,
        "time_cost": money / life,
        "max_units": 4,
    }
    kinds = [
        {"notebook": "huang_wu", "stop_early": True},
        {"notebook": "huang_wu", "units": 3, "end": life, "shape": 2, "acceleration": 3},
        {"notebook": "huang_wu", "units": 3, "end": life, "spread": life / 2},
        {"notebook": "huang_wu", "stop_at_failure": 2, "shape": 0.5},
        {
            "notebook": "das_pradhan",
            "salvage": 0,
            "units": 3,
            "switch": life / 2,
            "end": life,
            "threshold": 2,
        },
        {"notebook": "das_pradhan", "salvage": 0, "stress_cost": money / 9, "max_acceleration": 5},
    ]
    values |= kinds[random.integers(len(kinds))]
    if random.random() < 0.3:
        values = {
            key: x
            for key, x in values.items()
            if key not in ("prior_life", "lot_size", "warranty", "failure_cost")
        }
        values |= {"prior_time": 2 * life ** values.get("shape", 1)}
    numeric = [key for key, x in values.items() if isinstance(x, float) or key in ("prior_failures", "shape")]
    extremes = [0, 1e-300, 1e-15, 0.01, 0.2, 10, 1e4, 1e15, 1e300]
    values |= {
        str(key): float(random.choice(extremes)) for key in random.choice(numeric, random.integers(1, 3))
    }
    return values | {"reproduce": False, "search": False}


def outcome(values):
    """The results, or None for a refusal."""
    try:
        model_of(values["notebook"]).checked(values)
        return run_notebook(values)["report"].results
    except InputError:
        return None


def test_any_allowed_values_give_a_result_or_a_refusal(shown):
    random = np.random.default_rng(1)
    results = [found for _ in range(18) if (found := outcome(wild_study(random)))]
    assert len(results) >= 6
    assert all(np.isfinite([found[key] for key in ("risk", "acceptance", "end")]).all() for found in results)
    assert not re.search(r"\bnan\b", "".join(shown))
