"""The notebook as a whole: its summary, acceleration, what-if tables, findings, and any parameters at all."""

import math
import re

import numpy as np
import pytest

from relcore import logs
from relcore.common.errors import InputError
from relcore.demonstration.internals import longest_time
from relcore.files import bundle
from relcore.pages.comparison import Printed
from relcore.papers.sun_berger import findings
from relcore.parameters.sun_berger import Parameters
from relcore.studies.case import Case
from relcore.studies.explorer import value_of
from relcore.studies.sun_berger import rivals
from relcore.views import Report

CONTRACT = {"minimum": 1000, "goal": 2000, "consumer_risk": 0.1, "producer_risk": 0.1}
PLAN_C = {"accept_at": [1.72, 3.1, 4.5, None], "reject_at": [None, None, None, 4.5]}
KEYS = re.compile(
    "|".join(key for key in Parameters.model_fields if "_" in key) + r"|plan:|life: (weibull|exponential)"
)


def parameters(**values):
    return Parameters.checked({"notebook": "sun_berger", **values})


@pytest.mark.parametrize(
    "values",
    [
        {"minimum": 1000, "goal": 2000},
        CONTRACT | {"life": "weibull", "shape": 2, "stations": 3, "acceleration": 4},
        *(CONTRACT | {"plan": kind} for kind in ("wald", "exact wald", "fixed")),
        CONTRACT | {"plan": "shortest", "longest": 22_000, "favour": "goal", **PLAN_C},
    ],
    ids=lambda values: values.get("plan", "bayes"),
)
def test_the_page_is_a_customers(notebook, monkeypatch, values):
    monkeypatch.setattr(Report, "advise", lambda *_: None)
    run = notebook(**values)
    assert not KEYS.search(run["shown"])
    text = run["study"].brief.text(())
    assert not re.search("[α-ω]", text)
    assert len(text.split()) < 280


def test_what_the_shortest_plan_saves_on_a_table(notebook):
    """A separate prototype gives 2.396 and 2.1946 times the minimum."""
    run = notebook(minimum=1000, goal=2000, plan="tabulated", **PLAN_C)
    assert rivals.standings(run["study"])["tabulated"] == pytest.approx((4500, 2396, 2194.6), rel=3e-4)
    assert "takes 8.4% less" in run["shown"]


def test_the_explorer_names_the_least_limit():
    p = parameters(**CONTRACT, plan="shortest", longest=22_000)
    explorer = Case(p).explorer()
    assert "lower bound" in explorer.html(p, [(x, value_of(x, p)) for x in explorer.controls])
    (slider,) = [x for x in explorer.controls if x.key == "longest"]
    assert "longest must be at least 19,228" in explorer.html(p, [(slider, 15_000)])


@pytest.mark.parametrize("prior", [{"prior_mean": 4500, "prior_sd": 2500}, {"prior_ab": [3, 1.2e6]}])
def test_acceleration_only_changes_the_clock(prior):
    """Ten times as fast, a log with a tenth of the times is the same test."""
    p = parameters(minimum=3000, goal=5000, life="weibull", shape=1.6, stations=4, **prior)
    log = logs.read_demonstration_data(bundle.PARAMS / "examples" / "pump.csv")
    fast = logs.StationLog(station=log.station, time=log.time / 10, failed=log.failed)
    slow_plan, fast_plan = Case(p).plan, Case(p.changed(acceleration=10)).plan
    assert vars(fast_plan.risks()) == pytest.approx(vars(slow_plan.risks()))
    one, other = slow_plan.decide(log), fast_plan.decide(fast)
    assert (other.action, 10 * other.time, 10 * other.remaining_time) == (
        one.action,
        pytest.approx(one.time),
        pytest.approx(one.remaining_time),
    )
    plain, brief = Case(p, log).brief, Case(p.changed(acceleration=10), fast).brief
    assert "10 times as fast" in brief.stated[-1]
    assert brief.stated[0] == plain.stated[0], "the prior is told in use"
    assert "at least 2,611 hours" in brief.observed
    assert "at least 2,611 hours" in plain.observed


@pytest.mark.parametrize("shape", [0.5, 1, 2.5])
def test_the_longest_time_is_reached_and_never_passed(shape):
    """On two stations, with every failure that a fixed-length test allows: evenly spread, at the start, or anywhere."""
    plan = Case(parameters(**CONTRACT, plan="fixed", life="weibull", shape=shape, stations=2)).plan
    longest, allowed, random = longest_time(plan), plan.max_failures - 1, np.random.default_rng(1)
    counts = allowed // 2, allowed - allowed // 2

    def ends(shares):
        time = longest * np.concatenate([*shares, [1.01, 1.01]])
        names = np.append(np.repeat([0, 1], counts), [0, 1])
        return plan.decide(logs.StationLog(station=names, time=time, failed=time <= longest)).time

    slowest = [np.arange(1, n + 1) / (n + 1) * (shape >= 1) for n in counts]
    assert ends(slowest) == pytest.approx(longest, rel=1e-9)
    assert all(ends([random.random(n) for n in counts]) <= longest * (1 + 1e-9) for _ in range(5))


def test_real_risks_under_another_shape():
    """A test of one unit that allows no failure passes with the chance that the unit survives it."""
    p = parameters(minimum=1, goal=2, plan="tabulated", accept_at=[0.8, None], reject_at=[None, 0.8])
    frame = Case(p).exhibit("what if").frame
    shapes = np.array([0.7, 1, 1.5, 3])
    scales = 1 / np.array([math.gamma(1 + 1 / k) for k in shapes])
    # Four standard errors of 4,000 runs.
    assert frame["Accepted at the minimum"].tolist() == pytest.approx(
        np.exp(-((0.8 / scales) ** shapes)), abs=0.032
    )
    assert frame["Rejected at the goal"].tolist() == pytest.approx(
        -np.expm1(-((0.4 / scales) ** shapes)), abs=0.032
    )


def test_inputs_that_are_not_the_users():
    assert set(parameters(minimum=5000, prior_ab=[2.5, 304931]).borrowed()) == {"the goal", "the prior"}
    assert not parameters(minimum=5000, prior_ab=[2.5, 304931], confirmed=["goal", "prior_ab"]).borrowed()
    p = parameters(minimum=1000, goal=2000, prior_mean=2400, prior_sd=800)
    assert [(x.name, x.status) for x in Case(p).facts.checks] == [("prior", "doubt")]


@pytest.mark.parametrize(("printed", "ending"), [("8", "i0 = 8."), ("9", "i0 = 9."), ("35", None)])
def test_a_finding_follows_the_printed_file(printed, ending):
    report = Report(parameters(reproduce=False))
    report._ledger.printed = {("Section 2.3", "Figure 1, i0", "value"): Printed(printed, "")}
    report.compare_values("Section 2.3", {"Figure 1, i0": 35}, "")
    found = findings.last_failure(report)
    assert found.endswith(ending) if ending else found is None


def wild_study(random):
    """Mostly sensible keys at any scale, with an extreme here and there."""

    def pick(*options):
        return options[random.integers(len(options))]

    def size(usual):
        return pick(1e-300, 1e-30, 1e30, 1e300) if random.random() < 0.08 else usual * pick(0.3, 1, 3)

    minimum, life = (
        size(pick(1e-3, 1, 5e4)),
        pick("exponential", "weibull", "weibull", "pareto", "extreme value"),
    )
    values = {
        "minimum": minimum,
        "goal": minimum * (1 + size(3)),
        "life": life,
        "stations": pick(None, 1, 60, 1000),
    }
    values |= {"weibull": {"shape": pick(0.1, 0.7, 3, 20)}, "extreme value": {"wear_rate": size(1)}}.get(
        life, {}
    )
    values |= {
        "plan": (plan := pick("bayes", "bayes", "wald", "exact wald", "fixed", "shortest", "tabulated"))
    }
    risks = pick(1e-6, 0.1, 0.2, 0.45), pick(1e-6, 0.1, 0.2, 0.54)
    values |= {"accept_risk": risks[0], "reject_risk": risks[1]}
    if plan not in ("bayes", "tabulated") or random.random() < 0.3:
        values |= {"consumer_risk": risks[0], "producer_risk": risks[1]}
    if plan == "tabulated":
        values |= {"accept_at": [(first := size(1)), 2 * first, None], "reject_at": [None, 0, 2 * first]}
    if plan == "shortest":
        values |= {"longest": pick(None, size(30 * minimum)), "favour": pick("both", "worst", "goal")}
    if life in ("exponential", "weibull"):
        values["acceleration"] = pick(None, None, 1e-3, 1e9)
    pair = [size(minimum), size(minimum)]
    priors = (
        {"prior_mean": pair[0]},
        {"prior_q": pair},
        {"prior_ab": [size(2), pair[0]]},
        {"prior_quartiles": sorted(pair)},
    )
    return values | pick({}, *priors), [size(minimum) for _ in range(pick(0, 0, 1, 4))]


def check_wild_study(notebook, folder, seed):
    """Whether it ran. A RuntimeWarning is an error in these tests."""
    values, ages = wild_study(np.random.default_rng(seed))
    if ages:
        rows = "".join(f"{age!r},{'failed' if i else 'running'}\n" for i, age in enumerate(ages))
        (folder / "log.csv").write_text(f"time,status\n{rows}")
        values["data"] = str(folder / "log.csv")
    try:
        run = notebook(**values)
    except InputError:
        return False
    # A posterior risk is undefined if its decision is never made, and so is the time of a decision still to come.
    undefined = {key for key, value in run["report"].results.items() if value is None}
    assert undefined <= {"decided_at", "posterior_producer_risk", "posterior_consumer_risk"}
    assert not re.search(r"\bnan\b", run["shown"])
    return True


def test_any_parameters_give_a_result_or_a_refusal(notebook, tmp_path):
    ran = [check_wild_study(notebook, tmp_path, seed) for seed in range(12)]
    assert any(ran)
    assert not all(ran)
