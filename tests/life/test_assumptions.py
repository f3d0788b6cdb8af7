"""What a fit takes for granted of ages and stresses, and when that is doubted."""

import numpy as np
import pytest

from relcore import life
from relcore.common.acceleration import arrhenius
from relcore.life.internals import bound_assumptions
from tests.life.test_notebook import study
from tests.life.test_studies import VOLTS, doubts, even, stopped, stressed


def judged(found, mission_time):
    decision = found.decide(reliability=0.9, mission_time=mission_time)
    return decision.action, " ".join(doubts(decision).values())


def heated(celsius, name="Celsius", convert=float):
    """The log and its stress, for a B10 of 97,000 hours at 40 °C."""
    factors = [arrhenius(use_celsius=40, test_celsius=x, activation_energy=0.7) for x in celsius]
    lives = np.concatenate([300_000 * even(60) / factor for factor in factors])
    log = stopped(lives, **{name: np.repeat([convert(x) for x in celsius], 60)})
    return log, {name: {"model": "arrhenius", "use": convert(40)}}


@pytest.mark.parametrize(("mission", "unwatched"), [(20_000, "20,000"), (31_000, "15,500")])
def test_a_pass_over_ages_before_any_unit_entered_is_doubted(mission, unwatched):
    log = stopped(np.linspace(46_000, 65_000, 30), 60_000)
    late = log | {"entry": np.full(30, 30_000)}
    action, doubt = judged(life.fit(late), mission)
    assert action == "accept"
    assert f"No unit ran on test at an age of {unwatched}" in doubt
    assert "from new" in doubt
    assert judged(life.fit(log), mission) == ("accept", "")
    assert not all(x.holds for x in bound_assumptions(life.fit(late, "weibull")))
    assert "30 of them had run before" in study(late).brief.test


def test_one_old_unit_does_not_vouch_for_its_age():
    log = {"time": [20, 150, 900, 1400, 51_000] + [3000] * 1995, "failed": [1] * 4 + [0] * 1996}
    action, doubt = judged(life.fit(log), 50_000)
    assert action == "accept"
    assert "Only 1 of 2,000 units" in doubt
    assert "too thin" not in doubt


def test_failures_that_share_their_ages_may_be_readouts():
    time = np.repeat([10_000, 20_000, 30_000, 30_000], [5, 14, 20, 21])
    log = {"time": time, "failed": np.arange(60) < 39}
    fit = life.fit(log)
    assert judged(fit, 10_000)[0] == "accept"
    assert "timed exactly" in judged(fit, 10_000)[1]
    assert judged(fit, 3000) == ("accept", "")
    assert [x.holds for x in bound_assumptions(fit) if "timed exactly" in x.text] == [False]
    assert "timed exactly" not in judged(life.fit(log | {"latest": time}), 10_000)[1]


@pytest.mark.parametrize(
    ("scale", "convert", "mission"),
    [("°F", lambda c: 1.8 * c + 32, 90_000), ("K", lambda c: c + 273.15, 65_000)],
)
def test_a_scale_of_temperature_that_decides_is_doubted(scale, convert, mission):
    log, stress = heated([85, 105, 125], "Temperature", convert)
    case = study(log, stress=stress, reliability=0.9, mission_time=mission)
    assert any(f"If it is in {scale}," in check.text for check in case.checks if check.status == "doubt")
    assert "°C" not in " ".join([case.brief.test, *case.brief.stated])
    log, stress = heated([85, 105, 125], f"Temperature ({scale})", convert)
    assert "taken to be in" not in judged(life.fit(log, stress=stress), mission)[1]


def test_a_use_that_looks_like_kelvin_is_doubted_even_if_both_readings_pass():
    for name, is_doubted in ("Temperature", True), ("Temperature (K)", False), ("Temperature (°C)", False):
        log, stress = heated([85, 105, 125], name, lambda c: c + 273.15)
        action, doubt = judged(life.fit(log, stress=stress), 1000)
        assert (action, "If it is in K" in doubt) == ("accept", is_doubted)
        stress[name] |= {"highest": 398, "activation_energy": 0.7}
        plan = life.plan(scale=1e5, shape=2, test_time=10, units=10, stress=stress)
        assert ("columns" in doubts(plan)) == is_doubted


def test_a_pass_that_rests_on_a_law_far_from_its_levels_is_doubted():
    (near, stress), (far, _) = heated([85, 105, 125]), heated([130, 150])
    assert judged(life.fit(near, stress=stress), 20_000) == ("accept", "")
    action, doubt = judged(life.fit(far, stress=stress), 20_000)
    assert action == "accept"
    assert "half the effect" in doubt
    assert judged(life.fit(far, stress=stress), 500) == ("accept", "")


def test_the_highest_stress_is_to_be_left_out_only_if_a_fit_remains():
    three = stressed(shapes=(6, 1.5, 1))
    two = {name: column[:30] for name, column in three.items()}
    advice = [doubts(life.fit(log, stress=VOLTS))["model"] for log in (three, two)]
    assert ["Leave out" in text for text in advice] == [True, False]


def test_a_rejection_that_no_unit_bears_out_rests_on_the_distribution():
    failures = [5300, 5900, 6800, 8000, 9900, 12_500, 16_000, 21_000, 30_000]
    log = stopped([*failures, *[50_000] * 21], 40_000)
    asked = {"reliability": 0.99, "mission_time": 5000}
    decision = life.fit(log).decide(**asked)
    assert decision.action == "reject"
    assert "0 of 30 failed within the mission" in doubts(decision)["model"]
    assert not doubts(life.fit(log, "weibull").decide(**asked))
    assert not doubts(life.fit(log).decide(**asked | {"mission_time": 6000}))


def test_a_use_in_celsius_for_a_column_in_kelvin_is_doubted():
    log, stress = heated([85, 105, 125], "Kelvin", lambda celsius: celsius + 273.15)
    assert not doubts(life.fit(log, stress=stress))
    stress["Kelvin"]["use"] = 40
    assert "unit of the log's column" in doubts(life.fit(log, stress=stress))["columns"]


@pytest.mark.parametrize(("reach", "is_doubted"), [(1500, True), (12_000, False)])
def test_a_winner_must_have_been_tested_for_about_as_long(reach, is_doubted):
    first, second = stopped(15_000 * even(40, 0.7), 12_000), stopped(np.full(40, 1e6), reach)
    log = {key: np.append(first[key], second[key]) for key in first} | {"Maker": np.repeat(["A", "B"], 40)}
    case = study(log, groups="Maker")
    assert "Group B has the longer life" in case.brief.answer
    assert ("No unit of B was seen beyond" in doubts(case).get("design", "")) == is_doubted
