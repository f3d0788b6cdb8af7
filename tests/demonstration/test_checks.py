"""Late entry, failures between inspections, and the checks on a decision."""

from dataclasses import replace

import numpy as np
import pytest

from relcore import demonstration as d
from relcore import logs
from relcore.logs import LifeData, StationLog

CONTRACT = {"minimum": 1000, "goal": 2000, "consumer_risk": 0.1, "producer_risk": 0.1}
WALD = d.wald_plan(**CONTRACT)
TABLE = d.TabulatedPlan(accept=[1720, 3100, 4500, None], reject=[None, None, 1000, 4500])


def check(decision, name):
    return next(x for x in decision.checks if x.name == name)


def station(*failures, end):
    return StationLog(
        station=["A"] * (len(failures) + 1), time=[*failures, end], failed=[1] * len(failures) + [0]
    )


def bayes(mean, sd):
    prior = d.InverseGamma.from_moments(mean=mean, sd=sd)
    return d.BayesPlan(prior=prior, minimum=1000, goal=2000, accept_risk=0.1, reject_risk=0.1)


@pytest.mark.parametrize(
    ("name", "failures", "total"),
    [("late_entry", 3, 1000), ("start_age", 2, 2750), ("start_stop", 2, 1430), ("dates", 2, 1068)],
)
def test_only_time_on_test_counts(cases, name, failures, total):
    """Each total is the sum of the file's spans. Counted from age 0, start_age's 15,250 would accept."""
    decision = WALD.decide(logs.read_demonstration_data(cases / f"{name}.csv"))
    assert (decision.action, decision.failures, decision.exposure) == (
        "continue",
        failures,
        pytest.approx(total),
    )


def test_late_entry_under_wear():
    """On paper: H is age², so units aged 3 and 0 have 6t + 2t² after t, until the first fails at t = 1."""
    plan = replace(TABLE, life=d.Rayleigh(), accept=[5, 20, None], reject=[None, None, 20])
    early = plan.decide(LifeData(time=[4, 2], failed=[1, 0], entry=[3, 0]))
    assert (early.action, 6 * early.time + 2 * early.time**2) == ("accept", pytest.approx(5))
    going = replace(plan, accept=[11, 20, None]).decide(LifeData(time=[4, 3], failed=[1, 0], entry=[3, 1]))
    assert (going.action, going.exposure) == ("continue", 16 - 9 + 9 - 1)
    assert (3 + going.remaining_time) ** 2 - 9 == pytest.approx(5)


def test_used_units_leave_the_risks_as_they_are():
    """Weibull lives drawn given survival to the entry age, within four standard errors of the exact risk."""
    plan = d.fixed_plan(minimum=1, goal=2, consumer_risk=0.3, producer_risk=0.1, life=d.Rayleigh())
    random, entry, runs = np.random.default_rng(3), np.linspace(0, 4, 8), 400
    ages = np.sqrt(entry**2 + random.exponential(size=(runs, 8)))
    actions = [plan.decide(LifeData(time=x, failed=x > 0, entry=entry)).action for x in ages]
    assert actions.count("accept") / runs == pytest.approx(0.3, abs=4 * (0.21 / runs) ** 0.5)


def test_clock_times_are_rejected(cases):
    plan = d.wald_plan(**CONTRACT | {"minimum": 80, "goal": 160})
    decision = plan.decide(logs.read_demonstration_data(cases / "clock_times.csv"))
    assert (decision.action, decision.failures, decision.exposure) == ("reject", 6, 300)


@pytest.mark.parametrize(("minimum", "action", "status"), [(700, "reject", "doubt"), (9000, "reject", "ok")])
def test_failures_between_inspections(cases, minimum, action, status):
    """At the earliest, the sixth failure comes at 4,250 hours in all. At the latest, it comes at 9,000."""
    plan = d.TabulatedPlan(accept=[*[10 * minimum] * 6, None], reject=[*[None] * 6, 10 * minimum])
    decision = plan.decide(logs.read_demonstration_data(cases / "inspection_interval.csv"))
    assert (decision.action, decision.exposure, check(decision, "design").status) == (action, 4250, status)


@pytest.mark.parametrize(
    ("stations", "data", "status"),
    [
        (None, LifeData(time=[100, 900, 900], failed=[1, 0, 0]), "ok"),
        (None, LifeData(time=[100, 200, 4400], failed=[1, 1, 0]), "ok"),
        (None, LifeData(time=[100, 200, 300, 4400], failed=[1, 1, 0, 0]), "doubt"),
        (1, LifeData(time=[100, 200, 4400], failed=[1, 1, 0]), "doubt"),
        (1, LifeData(time=[600, 700, 3300], failed=[1, 1, 0]), "ok"),
        (1, LifeData(time=[2000] * 4, failed=[1] * 4), "ok"),
        (1, LifeData(time=[500] * 5, failed=[1] * 5), "ok"),
        (1, LifeData(time=[300, 300, 1800, 1800], failed=[1] * 4), "doubt"),
        (2, StationLog(station=["A", "B"], time=[100, 900], failed=[1, 0]), "ok"),
        (2, StationLog(station=["A", "B"], time=[100, 1600], failed=[1, 0]), "doubt"),
        (2, StationLog(station=["A", "B", "B"], time=[50, 400, 600], failed=[0, 1, 1]), "doubt"),
        (2, StationLog(station=["A", "B"], time=[300, 600], failed=[1, 1]), "ok"),
        (2, StationLog(station=["A", "B", "B"], time=[300, 100, 600], failed=[1, 0, 1]), "doubt"),
    ],
)
def test_an_assumed_order_is_doubted_where_it_decides(stations, data, status):
    assert check(replace(TABLE, stations=stations).decide(data), "design").status == status


@pytest.mark.parametrize(
    ("log", "action", "status"),
    [
        (station(end=WALD.accept[0]), "accept", "not checked"),
        (station(5000, 7000, end=9000), "accept", "ok"),
        (station(*range(5000, 9000, 400), end=9000), "accept", "doubt"),
        (station(100, 200, 300, 400, 900, end=1500), "reject", "ok"),
        (station(100, 200, 300, 400, end=12_000), "reject", "doubt"),
    ],
)
def test_what_came_later(log, action, status):
    decision = WALD.decide(log)
    assert (decision.action, check(decision, "later").status) == (action, status)
    assert ("Doubt: later" in str(decision)) == (status == "doubt")


@pytest.mark.parametrize(
    ("plan", "log", "action", "status"),
    [
        (bayes(1400, 1400), station(end=2600), "accept", "ok"),
        (bayes(2400, 800), station(end=6000), "accept", "ok"),
        (bayes(2400, 800), station(end=100), "accept", "doubt"),
        (bayes(1400, 700), station(500, 900, 1100, 1500, 1600, end=1700), "reject", "ok"),
        (bayes(500, 100), station(end=3000), "reject", "doubt"),
    ],
)
def test_whether_the_prior_decides(plan, log, action, status):
    decision = plan.decide(log)
    assert (decision.action, check(decision, "prior").status) == (action, status)


@pytest.mark.parametrize(
    ("name", "action", "doubted"),
    [
        ("wear_out_after_stop", "accept", {"shape", "later"}),
        ("early_failures", "reject", {"shape"}),
        ("prior_decides", "accept", {"prior", "later"}),
        ("sound_mtbf", "continue", set()),
        ("example_goal", None, {"example"}),
    ],
)
def test_studies(notebook, cases, name, action, doubted):
    run = notebook(cases / f"{name}.yml")
    report = run["report"]
    assert report.results.get("decision") == action
    assert {x.name for x in report.checks if x.status == "doubt"} == doubted
    if name == "prior_decides":
        assert (report.results["failures"], report.results["exposure"]) == (10, 150_000)
    if name in ("prior_decides", "wear_out_after_stop"):
        assert run["study"].exhibit("what if").frame["Decision"].tolist()[:2] == ["accept", "reject"]
