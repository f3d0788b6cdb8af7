"""Decisions, limits, groups, stresses and the checks, as a user meets them."""

import math

import numpy as np
import pytest
from scipy import special, stats

from relcore import demonstration, life, logs
from relcore.common.errors import InputError
from relcore.life.plots import life_against

EIGHT = [3900, 4700, 5400, 5900, 6400, 7000, 7600, 8300]
VOLTS = {"Volts": {"model": "inverse power", "use": 10}}


def even(units, shape=2.0):
    """Weibull lives at evenly spaced shares, so that a log has no luck in it."""
    return (-np.log1p(-(np.arange(units) + 0.5) / units)) ** (1 / shape)


def stopped(lives, end=math.inf, **columns):
    return {"time": np.minimum(lives, end), "failed": np.asarray(lives) <= end, **columns}


def stressed(scales=(2500, 625, 156.25), shapes=(2, 2, 2), end=math.inf):
    lives = np.concatenate([scale * even(15, shape) for scale, shape in zip(scales, shapes, strict=True)])
    return stopped(lives, end, Volts=np.repeat([20, 40, 80], 15))


def doubts(result):
    return {check.name: check.text for check in result.checks if check.status == "doubt"}


@pytest.mark.parametrize(("mission", "action"), [(1000, "accept"), (4000, "continue"), (6000, "reject")])
def test_a_requirement_is_judged_by_its_bounds(mission, action):
    decision = life.fit(EIGHT).decide(reliability=0.9, mission_time=mission)
    assert (decision.action, doubts(decision)) == (action, {})
    assert decision.estimate.lower() < decision.estimate.value < decision.estimate.upper()


def test_a_pass_that_the_other_distribution_withholds_is_doubted():
    median = {"reliability": 0.5, "mission_time": 5400}
    decision = life.fit(EIGHT).decide(**median)
    assert decision.action == "accept"
    assert "With a lognormal life" in doubts(decision)["model"]
    assert str(decision).startswith("In doubt")
    assert not doubts(life.fit(EIGHT, "weibull").decide(**median))


def test_a_pass_that_the_count_of_early_failures_contradicts_is_doubted():
    fit = life.fit([900, *(3000 * even(8, 12))])
    assert fit.decide(reliability=0.9, mission_time=1000).action == "accept"
    assert "1 of 9 failed within" in doubts(fit.decide(reliability=0.9, mission_time=1000))["model"]
    assert not doubts(fit.decide(reliability=0.9, mission_time=800))


@pytest.mark.parametrize(
    ("failures", "units", "end", "shape", "is_doubted"),
    [
        ([400], 40, 1000, None, True),
        ([400], 71, 1000, None, True),
        ([400], 72, 1000, None, False),
        ([400, 700], 101, 1000, None, True),
        ([400, 700], 102, 1000, None, False),
        ([400], 12, 2000, 2, True),
        ([400], 20, 2000, 2, False),
        ([1100], 12, 2000, 2, True),
        ([1900], 12, 2000, 2, False),
        ([300, 600, 900], 70, 1000, None, True),
        ([300, 600, 900], 200, 1000, None, False),
    ],
)
def test_a_pass_is_no_way_round_the_standard_tests_doubt(failures, units, end, shape, is_doubted):
    log = logs.LifeData(**stopped([*failures, *[1e9] * (units - len(failures))], end))
    found = life.fit(log) if len(failures) > 2 else life.limits(log, shape=shape)
    asked = {"reliability": 0.9, "mission_time": 1000}
    for decision in found.decide(**asked), demonstration.success_run(**asked, shape=shape).decide(log):
        assert (decision.action, "design" in doubts(decision)) == ("accept", is_doubted)


def test_a_pass_beyond_the_ages_seen_is_doubted():
    fit = life.fit(stopped(50_000 * even(2000), 8000))
    assert "beyond an age of 8,000" in doubts(fit.decide(reliability=0.9, mission_time=10_000))["design"]
    assert not doubts(fit.decide(reliability=0.9, mission_time=7000))


@pytest.mark.parametrize(
    ("log", "stress", "words"),
    [
        (stopped([]), None, "no failure"),
        (stopped([100, 200, 900, 900], 500), None, "2 failures, and this fit needs 3"),
        ([500, 500, 500], None, "one age"),
        ({"time": [500] * 3 + [900] * 9, "failed": [1] * 3 + [0] * 9}, None, "one age"),
        (
            {"time": [0] * 4 + [9] * 4, "failed": [1] * 4 + [0] * 4, "latest": [9] * 8},
            None,
            "no finite maximum",
        ),
        (stopped(EIGHT, Volts=[20] * 8), VOLTS, "ran at one level"),
        (stressed((1e6, 1e6, 100), end=500), VOLTS, "failed at only one level"),
        (stressed((100, 200, 400)), VOLTS, "wrong sign"),
        (
            stressed() | {"Amps": np.repeat([1, 2, 4], 15)},
            VOLTS | {"Amps": {"model": "inverse power", "use": 0.5}},
            "cannot be told apart",
        ),
    ],
)
def test_a_log_that_fixes_no_life_says_why(log, stress, words):
    with pytest.raises(life.NoFit, match=words):
        life.fit(log, stress=stress)


@pytest.mark.parametrize(
    ("stress", "words"),
    [
        ({"Amps": VOLTS["Volts"]}, "no column 'Amps'"),
        ({"Volts": {"model": "power", "use": 10}}, "one of 'arrhenius'"),
        ({"Volts": {"model": "inverse power"}}, "must be model, use"),
        ({"Volts": {"model": "inverse power", "use": 0}}, "above 0"),
    ],
)
def test_a_bad_stress_is_refused(stress, words):
    with pytest.raises(InputError, match=words):
        life.fit(stressed(), stress=stress)


def test_an_accelerated_test_recovers_its_law_from_a_file():
    log = stressed()
    data = logs.read_life_data({"Hours": log["time"], "Failed": log["failed"], "Volts": log["Volts"]})
    fit = life.fit(data, stress=VOLTS)
    assert "columns" in doubts(data)
    assert not doubts(fit)
    assert (fit.effects["Volts"].value, fit.extrapolation) == pytest.approx((2, 4))
    assert life_against(fit, 0, 20, 0.9).value == pytest.approx(fit.life().value / 4)
    assert fit.reach == pytest.approx(10_000 * even(15)[-1])


@pytest.mark.parametrize(
    ("name", "convert"), [("Temp (K)", lambda c: c + 273.15), ("Temp °F", lambda c: 1.8 * c + 32)]
)
def test_two_stresses_and_other_scales_of_temperature(name, convert):
    celsius, load = np.repeat([[85, 125, 85, 125], [3, 3, 5, 5]], 6, axis=1)
    lives = np.tile(even(6), 4) * np.exp(0.7 * 11604.518 / (celsius + 273.15) - 0.4 * load)
    stress = {name: {"model": "arrhenius", "use": convert(55)}, "Load": {"model": "exponential", "use": 1}}
    fit = life.fit(stopped(lives, Load=load, **{name: convert(celsius)}), stress=stress)
    assert [effect.value for effect in fit.effects.values()] == pytest.approx([0.7, 0.4])


@pytest.mark.parametrize(
    ("log", "stress", "words"),
    [
        (np.append(10 * even(20, 1), 450 * even(30, 8)), None, "Two populations fit far better"),
        (stopped(np.append(10 * even(20), 1e9 * even(2000)), 1000), None, "one beyond the test"),
        (np.exp(special.ndtri((np.arange(80) + 0.5) / 80)), None, "contradicts a Weibull life"),
        (stressed((2500, 1200, 100)), VOLTS, "do not follow the stress law"),
        (stressed(shapes=(4, 2, 1)), VOLTS, "shape differs"),
        ([0, *EIGHT], None, "1 failure with no time on test"),
    ],
)
def test_a_log_that_breaks_the_model_is_doubted(log, stress, words):
    assert words in " ".join(doubts(life.fit(log, stress=stress)).values())


def test_the_model_is_not_called_sound_on_too_little():
    two_levels = {name: column[:30] for name, column in stressed().items()}
    fits = life.fit(EIGHT), life.fit(two_levels, stress=VOLTS), life.fit(even(10_000))
    assert [fit.checks[-1].status for fit in fits] == ["not checked", "not checked", "ok"]


def test_pooled_modes_are_said():
    log = logs.LifeData(time=EIGHT, failed=[1] * 8, columns={"Failure mode": ["seal", "shaft"] * 4})
    assert "(seal, shaft) are pooled" in str(life.fit(log))


def clock(times, end, **more):
    size = len(times) + 1
    return logs.StationLog(
        station=["a"] * size, time=[*times, end], failed=np.arange(size) < size - 1, **more
    )


def test_a_clock_gives_lives_only_if_repairs_are_as_good_as_new():
    gaps = np.random.default_rng(1).permutation(100 * even(20))
    fit = life.fit(clock(np.cumsum(gaps), gaps.sum() + 30))
    assert fit.shape == pytest.approx(life.fit(stopped(np.append(gaps, 1e9), np.append(gaps, 30))).shape)
    assert "as good as new" in str(fit)
    assert not doubts(fit)
    assert "as good as new" in str(fit.decide(reliability=0.9, mission_time=5).assumptions)
    assert "not as good as new" in doubts(life.fit(clock(1000 * np.arange(1, 31) ** 0.3, 2800)))["trend"]
    with pytest.raises(InputError, match="no lives to fit"):
        life.fit(clock([100, 100, 200], 300, earliest=[0, 0, 100, 300]))


def test_stations_keep_their_stresses():
    log = stressed()
    time = log["time"].reshape(3, 15).cumsum(axis=1).ravel()
    rows = logs.StationLog(
        station=log["Volts"], time=time, failed=log["failed"], columns={"Volts": log["Volts"]}, replaced=False
    )
    assert life.fit(rows, stress=VOLTS).scale == pytest.approx(life.fit(log, stress=VOLTS).scale)
    assert life.compare(rows, "station").ratio("20", "40").value == pytest.approx(4)


def test_a_group_of_stations_is_judged_again_as_if_they_stood_idle():
    station, maker = [*"aabbcd"], [*"AAAAAB"]
    rows = {"station": station, "time": [50, 110, 70, 150, 90, 5000], "failed": [1, 1, 1, 1, 1, 0]}

    def decision(**conduct):
        log = logs.StationLog(**rows, columns={"Maker": maker}, **conduct)
        return life.compare(log, "Maker").fits["A"].decide(reliability=0.2, mission_time=150)

    assert [decision(replaced=x).action for x in (None, True, False)] == ["accept", "accept", "reject"]
    assert "stood idle" in doubts(decision())["design"]
    assert "stood idle" not in str(decision(replaced=True))


def test_with_no_distribution_the_bounds_are_binomial():
    found = life.limits(stopped([400, *[2000] * 39], 1000))
    exact = stats.binomtest(39, 40).proportion_ci(0.8)
    assert (found.reliability(1000).lower(), found.reliability(1000).upper()) == pytest.approx(exact)
    assert math.isnan(found.life().value)
    assert (found.life().lower(), found.life(0.92).lower(), found.life().upper()) == (1000, 400, math.inf)
    actions = [found.decide(reliability=0.9, mission_time=age).action for age in (1000, 1001)]
    assert actions == ["accept", "continue"]


def test_units_not_seen_from_new_to_the_age_show_nothing_without_a_shape():
    log = {"time": [1000] * 30 + [999] * 30, "failed": [0] * 60, "entry": [1] * 30 + [0] * 30}
    assert life.limits(log).reliability(1000).lower() == 0


def test_with_a_shape_the_bounds_are_chi_squared():
    found = life.limits(stopped([400, *[2000] * 9], 1000), shape=2)
    hazard = stats.chi2.ppf(0.9, 4) / (2 * (400**2 + 9 * 1000**2))
    assert found.reliability(500).lower() == pytest.approx(math.exp(-hazard * 500**2))
    assert found.life().lower() == pytest.approx(math.sqrt(-math.log(0.9) / hazard))
    assert "shape" in doubts(life.limits(EIGHT, shape=1))


def makers(*lives, end=math.inf):
    return stopped(
        np.concatenate(lives), end, Maker=np.repeat(list("ABC")[: len(lives)], list(map(len, lives)))
    )


def test_lognormal_groups_are_compared_as_by_students_t_and_fishers_f():
    groups = np.random.default_rng(3).normal([[10], [10.8], [10.2]], 0.5, (3, 6))
    two = life.compare(makers(*np.exp(groups[:2])), "Maker", "lognormal")
    exact, ratio = stats.ttest_ind(groups[1], groups[0]), two.ratio("B", "A")
    assert np.log([ratio.lower(), ratio.upper()]) == pytest.approx(exact.confidence_interval(0.8), abs=0.005)
    assert two.p_value == pytest.approx(exact.pvalue, rel=0.1)
    assert two.ratio("A", "B").lower() == pytest.approx(1 / ratio.upper())
    three = life.compare(makers(*np.exp(groups)), "Maker", "lognormal")
    assert three.p_value == pytest.approx(stats.f_oneway(*groups).pvalue)


def test_a_group_with_no_failure_has_a_bound_only_in_its_favour():
    found = life.compare(makers(1000 * even(20), 1e6 * even(20), end=1000), "Maker")
    ratio = found.ratio("B", "A")
    assert (math.isnan(ratio.value), ratio.upper(), found.p_value < 0.05) == (True, math.inf, True)
    # Near what B's chi-squared bound gives, were A's shape and scale known.
    assert ratio.lower() == pytest.approx(math.sqrt(20 / math.log(10)), rel=0.25)
    assert isinstance(found.fits["B"], life.Limits)
    assert "no failure" in found.fits["B"].reason
    young = stopped(
        np.append(1000 * even(20), [9e9] * 20), np.repeat([1000, 5], 20), Maker=np.repeat([1, 2], 20)
    )
    assert life.compare(young, "Maker").p_value > 0.05


def test_groups_of_unlike_shapes_are_doubted_and_compared_at_one_life():
    found = life.compare(makers(even(25, 1), even(25, 4)), "Maker")
    ratio, truth = found.ratio("B", "A", reliability=0.9), (-math.log(0.9)) ** -0.75
    assert "shape differs" in doubts(found)["model"]
    assert found.ratio("B", "A").upper() < 2 < ratio.lower() < truth < ratio.upper()
