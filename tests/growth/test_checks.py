"""What the trials support without the prior, and the checks built on that."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

from relcore import evidence, growth, logs
from relcore.growth import _no_growth, _support
from relcore.growth.internals import support

CASES = Path(__file__).parent / "cases"
PAPERS, FLAT = [(1, 1), (4, 2), (1, 2), (2, 2)], [(1, 1)]


def decide(prior, trials, successes, target=0.92, **extra):
    log = logs.StageData(stage=list(range(1, len(trials) + 1)), trials=trials, successes=successes, **extra)
    return growth.GrowthPlan(prior=prior, target=target, confidence=0.9).decide(log)


def doubted(decision):
    return {check.name: check.text for check in decision.checks if check.status == "doubt"}


@pytest.mark.parametrize(
    ("prior", "trials", "successes", "no_growth", "chance", "doubts"),
    [
        (PAPERS, [9, 10, 12, 10], [6, 9, 11, 10], "0.048", "0.916", set()),
        (FLAT * 8, [10] * 8, [9] * 8, "0.993", "0.204", {"growth", "prior"}),
        (FLAT * 4, [20] * 4, [10, 15, 19, 20], "0.00006", "0.972", set()),
    ],
)
def test_the_reference_values(prior, trials, successes, no_growth, chance, doubts):
    """From a separate prototype, to the digits given."""
    decision = decide(prior, trials, successes)
    found = support(decision.posterior, 0.92, 0.9)
    assert f"{found.no_growth:.{len(no_growth) - 2}f}" == no_growth
    assert f"{found.mixed_chance:.3f}" == chance
    assert (decision.action, set(doubted(decision))) == ("target met", doubts)
    assert [(x.name, x.holds) for x in decision.assumptions] == [("growth", "growth" not in doubts)]


def test_the_bounds_that_need_no_prior():
    found = support(decide(FLAT * 8, [10] * 8, [9] * 8).posterior, 0.92, 0.9)
    assert found.pooled_bound == pytest.approx(0.8426, abs=5e-5)
    assert stats.binom.sf(8, 10, found.last_bound) == pytest.approx(0.1)


@pytest.mark.parametrize("seed", range(5))
def test_against_second_methods(exact, seed, monkeypatch):
    """The marginal likelihood by a finite sum, and the weak prior by quadrature."""
    random = np.random.default_rng(seed)
    prior, trials = np.exp(random.uniform(-2, 3, (4, 2))), random.integers(1, 60, 4) * [1, seed % 2, 1, 1]
    s = random.binomial(trials, np.sort(random.uniform(0.7, 1, 4)))
    post = growth.posterior(prior=prior.tolist(), trials=trials, successes=s)
    found = support(post, 0.9, 0.9)
    odds = special.betaln(s.sum() + 1, (trials - s).sum() + 1) - exact.log_evidence(prior, s, trials - s)
    assert found.no_growth == pytest.approx(special.expit(odds), rel=1e-7)
    monkeypatch.setattr(_support, "MOST_SUMMED", -1)
    assert found.weak_chance == pytest.approx(support(post, 0.9, 0.9).weak_chance, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "target", "words"),
    [("no_growth", 0.92, "is 20.4%"), ("last_build_worse", 0.98, "(B8), 2 in 20 trials")],
)
def test_a_target_met_against_the_trials_is_doubted(name, target, words):
    plan = growth.GrowthPlan(prior=FLAT * 8, target=target, confidence=0.9)
    decision = plan.decide(logs.read_stage_data(CASES / f"{name}.csv"))
    assert decision.action == "target met"
    assert words in doubted(decision)["growth"]
    assert [x.holds for x in decision.assumptions] == [False]


@pytest.mark.parametrize(
    ("prior", "trials", "successes", "action", "name", "words"),
    [
        ([(500, 1)], [5], [5], "target met", "prior", "The prior decides"),
        ([(20, 20)], [60], [60], "continue", "prior", "The prior decides"),
        ([(97, 3)], [20], [12], "continue", "prior", "expected far fewer failures"),
        (FLAT * 4, [5] * 4, [5] * 4, "target met", "growth", "would be “continue”"),
        ([(97, 3), (1, 9), (1, 9)], [10, 10, 10], [10, 10, 9], "target met", "growth", "would be “continue”"),
        ([(18, 2), (2, 2), (2, 2)], [8, 8, 8], [8, 8, 8], "target met", "growth", "no growth"),
        ([(1, 1), (1, 50)], [1000, 4], [950, 2], "target met", "growth", "The last stage had 2 failures"),
        (FLAT * 3, [60, 60, 1], [50, 59, 0], "target met", "growth", "The last stage had 1 failure in 1"),
    ],
)
def test_each_doubt(prior, trials, successes, action, name, words):
    decision = decide(prior, trials, successes)
    assert decision.action == action
    assert words in doubted(decision)[name]


def test_a_product_with_no_growth_passes_as_seldom_as_is_said():
    """Every log of a small test with up to 5 failures, by its exact chance; the rest never meet the target."""
    prior, n, target = [(18, 2), (2, 2), (1, 3)], 14, 0.92
    met = passed = 0
    said = {}
    for failures in itertools.product(range(6), repeat=3):
        if sum(failures) <= 5:
            decision = decide(prior, [n] * 3, [n - f for f in failures])
            chance = stats.binom.pmf(failures, n, 1 - target).prod()
            met += chance * (decision.action == "target met")
            if decision.action == "target met" and "growth" not in doubted(decision):
                passed += chance
                said[failures] = _no_growth.matching_chance(decision.posterior, target, 0.9, False)
    assert met > 0.4
    assert 0.05 < passed <= 0.15
    # The least convincing log that passes is matched or beaten by just those that pass. Four standard errors.
    assert max(said.values()) == pytest.approx(passed, abs=0.022)


@pytest.mark.parametrize("seed", range(6))
def test_the_cells_agree_with_the_quadrature(seed):
    """To 0.1 in the log of the likelihood and 0.02 in a chance: the cells only rank logs."""
    random = np.random.default_rng(seed)
    prior, target = np.exp(random.uniform(-1, 2, (4, 2))), [0.7, 0.92, 0.999][seed % 3]
    trials = (random.uniform(0.5, 4, 4) / (1 - target)).astype(int) * [1, seed % 2, 1, 1]
    s = random.binomial(trials, target)
    post = growth.posterior(prior=prior.tolist(), trials=trials, successes=s)
    growing, chance = _no_growth._under_growth(prior, s[None], (trials - s)[None], target)
    flat = support(post, target, 0.9).no_growth
    exact = special.betaln(s.sum() + 1, (trials - s).sum() + 1) - special.logit(flat)
    assert growing[0] == pytest.approx(exact, abs=0.1)
    assert chance[0] == pytest.approx(post.confidence(target), abs=0.02)


def test_a_product_with_no_growth_is_tested_until_failure_too():
    post = growth.posterior(prior=FLAT * 3, trials=[4, 9, 20], successes=[3, 8, 20])
    successes, failures = (x[1:] for x in _no_growth._logs(post, 0.9, until_failure=True))
    assert (failures[:, :2] == 1).all()
    assert successes[:, 0].mean() == pytest.approx(9, abs=0.6)  # Four standard errors.
    assert (successes + failures)[:, 2].max() == 20
    assert failures[:, 2].mean() == pytest.approx(1 - 0.9**20, abs=0.021)


@pytest.mark.parametrize(
    ("prior", "trials", "successes", "target"),
    [
        (FLAT * 50, [3] * 50, [0, 1, 2] + [3] * 47, 0.99),
        (FLAT * 2, [10**9] * 2, [10**9 - 10**5, 10**9 - 990], 0.999999),
        ([(1e7, 1e7), (1e7, 1e6)], [30, 30], [15, 29], 0.95),
        ([(1e-3, 1e-3)] * 2, [30, 30], [3, 30], 0.95),
    ],
)
def test_clear_growth_is_seldom_matched_at_any_size(prior, trials, successes, target):
    post = growth.posterior(prior=prior, trials=trials, successes=successes)
    assert _no_growth.matching_chance(post, target, 0.9, False) < 0.15


def test_too_few_trials_for_the_target_are_matched_by_most_products_with_no_growth():
    post = growth.posterior(prior=FLAT * 12, trials=[5] * 12, successes=[5] * 12)
    # By those with no failure, and by some with an early one, which looks like growth. Never by a late one.
    assert 0.99**60 < _no_growth.matching_chance(post, 0.99, 0.9, False) < 0.99**30


def test_a_pass_that_borrows_from_earlier_stages_says_so():
    for last, borrows in (1, True), (60, False):
        decision = decide(FLAT * 3, [60, 60, last], [50, 59, last], target=0.9)
        [text] = [check.text for check in decision.checks if (check.name, check.status) == ("growth", "ok")]
        assert ("not that the last did harm" in text, "does not depend" in text) == (borrows, not borrows)


def test_a_product_that_was_always_good_is_not_doubted():
    assert decide(FLAT, [60], [60]).assumptions == ()
    assert not doubted(decide(FLAT * 3, [50] * 3, [49] * 3))


def test_too_few_stages_are_not_checked_and_a_logs_checks_carry_over():
    column = evidence.Check("columns", "doubt", "Rig")
    assert [x.status for x in decide(FLAT, [0], [0]).checks] == ["not checked"]
    assert [(x.name, x.status) for x in decide(FLAT, [60], [60], checks=(column,)).checks] == [
        ("columns", "doubt"),
        ("prior", "ok"),
        ("growth", "not checked"),
    ]
