"""The notebook, from parameters to its summary and results."""

import json
import random
import re

import pytest

from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.logs import LifeData, StageData
from relcore.parameters.requirement import Parameters
from relcore.studies.case import Case
from relcore.views import Report
from tests.notebook_run import run_file, run_notebook

B10 = {"reliability": 0.9, "mission_time": 100}


@pytest.fixture
def run(monkeypatch):
    """The notebook without its widgets, which other tests cover."""
    monkeypatch.setattr(Report, "explore", lambda *_: None)
    return lambda **values: run_notebook({"notebook": "requirement", **values})


def checked(**values):
    return Parameters.checked({"notebook": "requirement", **values})


def outcome(asked, log=None):
    case = Case(asked, log)
    return case.brief, case.results


def doubts(checks):
    return [check.name for check in checks if check.status == "doubt"]


@pytest.mark.parametrize(
    ("values", "results", "doubted"),
    [
        ({}, {"units": 22}, ["example"]),
        ({"reliability": 0.95, "confidence": 0.95}, {"units": 59, "test_time": None}, []),
        ({"mtbf": 2500}, {"total_time": pytest.approx(5756.46)}, []),
        (
            {
                "reliability": 0.9,
                "goal": 0.95,
                "producer_risk": 0.1,
                "sequential": True,
                "tested": 9,
                "failed": 5,
            },
            {"decision": "reject"},
            [],
        ),
    ],
)
def test_the_notebook_runs(run, values, results, doubted):
    ran = run(**values)
    assert {key: ran["report"].results[key] for key in results} == results
    assert doubts(ran["report"].checks) == doubted


@pytest.mark.parametrize(("name", "action"), [("bearing_b10", "continue"), ("regulator_fit", "accept")])
def test_the_examples(name, action):
    ran = run_file(bundle.PARAMS / "examples" / f"{name}.yml")
    assert (ran["report"].results["decision"], doubts(ran["report"].checks)) == (action, [])
    brief = ran["study"].brief
    assert brief.headline in ran["shown"]
    assert not re.search(r"\w_\w|[α-ω]|\de[+-]\d", brief.text(()))


def test_the_stored_study_gives_its_numbers():
    stored = json.loads((bundle.ROOT / "tests/promises/format-1/requirement/results.json").read_bytes())
    results = outcome(Parameters.checked(stored["parameters"]))[1]
    for key, value in stored["results"].items():
        assert results[key] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-6)), key


def test_running_for_the_time_on_the_page_passes():
    keys = B10 | {"confidence": 0.95, "shape": 1.5, "units": 20}
    assert "20 units for 126.5 hours each" in outcome(checked(**keys))[0].answer
    assert outcome(checked(**keys, tested=20, failed=0, tested_for=126.5))[1]["decision"] == "accept"


def test_results_alone_say_what_they_show():
    asked = checked(tested=231, failed=0, tested_for=1000, acceleration=78, confidence=0.6)
    brief, results = outcome(asked)
    # -ln(0.4) / (231 x 1,000 x 78 hours) is 50.854 in a billion, and is rounded up.
    assert "50.86 FIT" in brief.answer
    assert "decision" not in results
    assert not asked.borrowed()
    assert "78 times as fast" in brief.text(())


def test_the_bound_of_a_sequential_test_says_that_it_ignores_the_stopping():
    """Summed over this plan's table, the 90% bound lies above a true reliability of 91% in 16% of tests."""
    keys = {"reliability": 0.9, "goal": 0.95, "producer_risk": 0.1, "tested": 85, "failed": 3}
    for sequential in True, False:
        brief = outcome(checked(**keys, sequential=sequential))[0]
        assert ("As if the test's size had been fixed" in brief.observed) == sequential


def test_counts_give_an_age_only_if_a_unit_did_not_fail():
    keys = {"mtbf": 1000, "failures": 4, "tested": 4, "tested_for": 2500, "replaced": True}
    assert "reaches to an age of 2,500 hours" in outcome(checked(**keys, failed=3))[0].observed
    brief = outcome(checked(**keys, failed=4))[0]
    assert "reaches" not in brief.observed
    assert brief.answer.endswith("That holds for a constant failure rate.")


def test_two_risks_on_an_mtbf_find_the_failures():
    results = outcome(checked(mtbf=1000, goal=2000, producer_risk=0.1))[1]
    assert (results["failures"], round(results["total_time"])) == (
        14,
        20128,
    )  # surpyval's mtbf_demonstration_plan


@pytest.mark.parametrize(
    ("values", "doubted"),
    [
        (B10 | {"test_time": 48}, ["shape"]),
        (B10 | {"test_time": 48, "shape": 1}, []),
        (B10 | {"test_time": 50, "acceleration": 2}, []),
        (B10 | {"units": 2}, ["shape"]),
        (B10 | {"prior_successes": 100, "prior_failures": 1}, ["prior"]),
        ({"mtbf": 500, "failures": 2, "prior_failures": 2, "prior_life": 700}, []),
    ],
)
def test_doubts_about_a_plan(values, doubted):
    assert doubts(outcome(checked(**values))[0].checks) == doubted


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"reliability": 0.9, "mtbf": 5}, "got reliability and mtbf"),
        (B10 | {"units": 5, "test_time": 5}, "units or test_time"),
        ({"mtbf": 5, "shape": 2}, "shape cannot be used with mtbf"),
        ({"reliability": 0.9, "units": 30}, "units cannot be used without mission_time"),
        ({"fit": 5, "time_unit": "days"}, "billion hours"),
        ({"fit": 5, "goal": 9}, "below fit"),
        (B10 | {"sequential": True}, "needs goal and producer_risk"),
        (B10 | {"prior_failures": 1, "prior_time": 9}, "whose prior is prior_failures and prior_successes"),
        (B10 | {"tested": 5, "failed": 0}, "also need tested_for"),
        (B10 | {"tested": 5, "data": "a.csv"}, "tested cannot be used with data"),
        (B10 | {"acceleration": {"model": "peck"}}, "peck also needs"),
    ],
)
def test_contradictory_keys_are_named(values, message):
    with pytest.raises(InputError, match=message):
        checked(**values)


def random_study(draw):
    """Parameters, many at the ends of their ranges, and perhaps a log."""

    def pick(*options):
        return draw.choice(options)

    def time():
        return pick(1e-9, 1e15, 1, 300, 2000, 50_000, 10 ** draw.uniform(-9, 15))

    key = pick("reliability", "reliability", "mtbf", "fit", None)
    v = {"confidence": pick(0.5, 0.9, 0.9, 0.999999), "failures": pick(None, None, 0, 2, 40, 100_000)}
    if key:
        v[key] = pick(0.001, 0.5, 0.9, 0.999, 1 - 1e-6, 1 - 1e-16) if key == "reliability" else time()
    if timed := key in ("mtbf", "fit") or draw.random() < 0.7:
        v |= pick({}, {"units": pick(1, 7, 60, 10**7)}, {"test_time": time()})
        v |= {"acceleration": pick(None, None, 0.001, 78, 1e9)}
        v |= pick({}, {"unit_cost": pick(1e-300, 50, 1e15), "time_cost": pick(0, 1e-300, 3, 1e15)})
        if key in ("reliability", None):
            v |= {"mission_time": time(), "shape": pick(None, 0.1, 1.5, 20)}
    if key and draw.random() < 0.3:
        other = {"prior_successes": pick(0.5, 20, 1e9)} if key == "reliability" else {"prior_time": time()}
        v |= {"prior_failures": pick(0.01, 2, 1e6), **other}
    elif key and draw.random() < 0.4:
        ratio = pick(1.0001, 2, 5, 1e6)
        goal = {"reliability": 1 - (1 - v[key]) / ratio, "mtbf": v[key] * ratio, "fit": v[key] / ratio}[key]
        v |= {"goal": goal, "producer_risk": pick(1e-6, 0.1, 0.49), "failures": None}
        v["sequential"] = key == "reliability" and "units" not in v and draw.random() < 0.6
    size, form = pick(1, 6, 60), pick(None, None, "counts", "log")
    if form == "counts":
        v |= {
            "tested": pick(size, 10**12),
            "failed": pick(0, 1, size),
            "tested_for": time() if timed else None,
        }
    if form != "log":
        return v, None
    if not timed:
        return v, StageData(stage=["a", "b"], trials=[size, 9], successes=[size - 1, pick(0, 9)])
    end, failing = pick(time(), time(), 1e-300, 1e300), pick(0, 0.1, 1)
    times = [end * pick(1, 1, 0, draw.random()) for _ in range(size)]
    return v, LifeData(time=times, failed=[draw.random() < failing for _ in times])


def everything(values, log):
    """All that the page says, without the drawing."""
    case = Case(checked(**values), log)
    names = "shown table", "what if", "risks", "boundaries", "failures allowed", "cheapest", "wrong shape"
    made = filter(None, map(case.exhibit, names))
    return " ".join(
        [case.brief.text(case.checks), str(case.results), str(case.plan), *(x.html() for x in made)]
    )


def test_any_allowed_study_gives_a_result_or_a_refusal():
    draw, answered = random.Random(6), 0
    for _ in range(80):
        values, log = random_study(draw)
        try:
            text = everything(values, log)
        except InputError:
            continue
        answered += 1
        assert not re.search(r"\bnan\b", text, re.IGNORECASE), values
    assert answered > 40


def test_the_explorer_follows_its_controls():
    start = checked(**B10, units=7, shape=2)
    explorer = Case(start).explorer()
    units = next(control for control in explorer.controls if control.key == "units")
    assert "10 units for 147.9 hours each" in explorer.html(start, [(units, 10)])
    with pytest.raises(InputError, match="time on test"):
        _ = Case(start, StageData(stage=["a"], trials=[9], successes=[9])).brief
