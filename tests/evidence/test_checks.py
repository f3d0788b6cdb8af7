import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from relcore.evidence.assumptions import qualify
from relcore.evidence.checks import doubt, gathered, ok, plain_text, unchecked
from relcore.evidence.priors import PRIOR_LEVEL, prior_count_check
from relcore.evidence.shape import LEVEL, NORMAL_FROM, shape_check, shape_p_value, uniform_sum_below
from relcore.logs import LifeData


def censored(life, end):
    return LifeData(time=np.minimum(life, end), failed=life <= end)


@pytest.mark.parametrize(("x", "n"), [(0.3, 1), (0.2, 4), (2.5, 12), (31.25, 80), (90, 199), (90, 200)])
def test_the_sum_of_uniforms_against_exact_fractions(x, n):
    terms = ((-1) ** k * math.comb(n, k) * (Fraction(x) - k) ** n for k in range(int(x) + 1))
    exact = float(sum(terms) / math.factorial(n))
    tolerance = {"rel": 1e-12} if n < NORMAL_FROM else {"abs": 1e-4}
    assert uniform_sum_below(x, n) == pytest.approx(exact, **tolerance)


@pytest.mark.parametrize("stop", ["at a time", "at a failure"])
@pytest.mark.parametrize("shape", [1, 2.5])
def test_the_shape_test_holds_its_level(shape, stop):
    random, alarms = np.random.default_rng(1), 0
    for _ in range(1000):
        life = 50_000 * random.weibull(shape, 60)
        end = np.sort(life)[7] if stop == "at a failure" else 50_000 * 0.2 ** (1 / shape)
        alarms += shape_p_value(censored(life, end), shape)[0] < 0.05
    # Three standard errors of 1,000 runs are 21.
    assert alarms == pytest.approx(50, abs=21)


def test_it_catches_wear_out_from_a_dozen_failures():
    random = np.random.default_rng(2)
    logs = [censored(random.weibull(3, 60), 0.223 ** (1 / 3)) for _ in range(300)]
    assert np.mean([shape_p_value(log)[0] < LEVEL for log in logs]) > 0.85


def test_the_text_gives_the_figure_the_remedy_and_the_reach():
    late = shape_check(censored(np.array([1850, 1900, 1950, 1990] + [9e9] * 56), 2000), advice="Set shape.")
    assert late.status == "doubt"
    assert all(words in late.text for words in ("too late", "wear-out", "age of 2,000", "Set shape."))
    assert "Set shape" not in plain_text(late)
    assert "burn-in" in shape_check(censored(np.array([1, 2, 5, 9] + [9e9] * 56), 2000)).text


@pytest.mark.parametrize("lives", [[], [1999], [500, 1500]])
def test_too_few_failures_are_not_checked(lives):
    assert shape_check(censored(np.array([*lives, 9e9, 9e9]), 2000)).status == "not checked"


def test_failures_found_at_the_only_inspection_contradict_nothing():
    found = LifeData(time=[0] * 6 + [2000] * 54, failed=[1] * 6 + [0] * 54, latest=[2000] * 60)
    assert shape_check(found).status == "not checked"


@pytest.mark.parametrize("failures", range(12))
def test_the_count_against_the_prior_is_negative_binomial(failures):
    law = stats.nbinom(40, 2e6 / (2e6 + 240_000))
    tail = min(law.cdf(failures), law.sf(failures - 1))
    check = prior_count_check(failures, 240_000, 40, 2e6)
    assert check.status == ("doubt" if 2 * tail < PRIOR_LEVEL else "ok")


def test_a_far_tail_is_a_conflict():
    assert "less than 1 in a million" in prior_count_check(34, 80_000, 40, 2e6).text


def test_parts_of_one_check_merge_to_the_worst():
    parts = [ok("prior", "A."), doubt("prior", "B.", "Set b."), doubt("prior", "C."), None]
    merged = gathered([*parts, ok("design", "D."), unchecked("design", "E.")])
    assert [(x.name, x.status, x.text) for x in merged] == [
        ("design", "not checked", "E."),
        ("prior", "doubt", "B. C. Set b."),
    ]


def test_the_other_end_of_an_interval_is_judged_too():
    data = LifeData(time=[100, 500], failed=[1, 0], latest=[400, 500])
    for needed, status in (800, "doubt"), (2000, "ok"):

        def decide(log, needed=needed):
            return "accept" if log.time.sum() > needed else "reject"

        (design,) = qualify(data, decide(data), decide)["checks"]
        assert (design.name, design.status) == ("design", status)


def test_failures_on_arrival_are_not_set_beside_a_fit_that_cannot_see_them():
    check = shape_check(censored(np.array([0, 0, 0, 1500] + [9000] * 56), 2000))
    assert "early defects" in check.text
    assert "fitted" not in check.text
