"""The notebook's pieces, called directly on awkward studies, and the paper's verdicts."""

import pytest

from relcore import logs
from relcore.files import bundle
from relcore.pages.comparison import DIFFERS, judge, read_printed
from relcore.papers.sun_berger import claims, figures
from relcore.parameters.sun_berger import Parameters
from relcore.studies.case import Case
from relcore.studies.explorer import value_of
from relcore.studies.sun_berger import rivals
from tests.studies import case_of

CONTRACT = {"consumer_risk": 0.1, "producer_risk": 0.2}
SMALL = {"minimum": 0.3, "goal": 0.6, "prior_mean": 0.5, "prior_sd": 0.4}
STUDIES = {
    "default": {},
    "tiny lives": {
        "minimum": 1e-7,
        "goal": 2e-7,
        "prior_mean": 2e-7,
        "prior_sd": 2e-7,
        "time_unit": "$ & <s>",
    },
    "one failure": {"minimum": 5000, "goal": 18_000, "prior_ab": [1, 4000]},
    "no prior mean": {"life": "weibull", "shape": 0.6, "prior_ab": [0.5, 100]},
    "quartiles": {"life": "rayleigh", "prior_quartiles": [6000, 9500], "stations": 2},
    "pareto": {"life": "pareto", **SMALL},
    "competing": {"life": "competing weibull", "shape": 1, "second_shape": 3, "power": 2, **SMALL},
    "extreme value": {
        "life": "extreme value",
        "wear_rate": 2,
        "minimum": 0.3,
        "goal": 0.6,
        "prior_q": [0.5, 0.4],
    },
    "wald": {"plan": "wald", **CONTRACT},
    "fixed": {"plan": "fixed", **CONTRACT},
    "tabulated": {
        "plan": "tabulated",
        "accept_at": [1.72, 3.1, 4.5, None],
        "reject_at": [None, None, None, 4.5],
    },
}


def parameters(**values):
    return Parameters.checked({"notebook": "sun_berger", **values})


@pytest.mark.parametrize("name", STUDIES)
def test_every_piece_of_a_study(name):
    p = parameters(**STUDIES[name])
    case = Case(p, logs.LifeData(time=[p.minimum / 9, p.minimum / 5], failed=[True, False]))
    plan, plans = case.plan, rivals.plans(case)
    assert set(plans) == {p.plan, "exact wald", "fixed"}
    for rival in plans.values():
        assert rival.risks().consumer == pytest.approx(plan.risks().consumer, rel=1e-6)
        assert rival.risks().producer <= plan.risks().producer + 1e-9
    assert case.brief.answer.lower().startswith(case.decision.action)
    texts = [case.exhibit(name).html() for name in ("risks", "cost", "rivals")]
    texts += [case.brief.text(()), case.exhibit("prior")]
    assert not [text for text in texts if "nan" in text or "—" in text]
    assert case.exhibit("boundaries").csv().count(b"\n") == plan.max_failures + 2
    assert all(case.exhibit(name).svg.startswith("<svg") for name in ("log chart", "acceptance", "length"))
    explorer = Case(p).explorer()
    assert "ends by failure" in explorer.html(p, [(x, value_of(x, p)) for x in explorer.controls])


@pytest.mark.parametrize(("mean", "action"), [(30_000, "Accept"), (2000, "Reject")])
def test_a_study_that_needs_no_test(mean, action):
    p = parameters(prior_mean=mean, prior_sd=mean / 5, life="rayleigh")
    case = Case(p)
    assert case.brief.answer.startswith(f"{action} without a test")
    assert case.results["expected_time_at_goal"] == 0
    assert case.exhibit("cost").frame.loc["Expected units used"].tolist() == [0, 0, 0]
    assert f"{action} without a test" in Case(p).explorer().html(p, [])


def test_a_missed_contract_is_in_the_headline():
    for kind in "bayes", "wald", "exact wald", "fixed":
        answer = Case(parameters(plan=kind, **CONTRACT)).brief.answer
        assert ("misses the contract's risks of 10% and 20%" in answer) == (kind == "wald")
    assert "classical risks" in Case(parameters()).facts.advice[0]


def test_an_impossible_setting_is_a_sentence():
    p = parameters()
    explorer = Case(p).explorer()
    assert "minimum must be below goal" in explorer.html(p, [(explorer.controls[0], 9000)])
    assert "limit of 10,000 failures" in explorer.html(p, [(explorer.controls[0], 8640)])


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"shape": 2}, "shape is for life: weibull or competing weibull"),
        ({"life": "weibull"}, "needs shape"),
        ({"power": 2}, "power is fixed"),
        ({"accept_risk": 0.5, "reject_risk": 0.5}, "boundaries cross"),
        ({"consumer_risk": 0.1}, "both consumer_risk and producer_risk"),
        ({"plan": "wald"}, "needs consumer_risk"),
        ({"prior_q": [1, 1], "prior_ab": [1, 1]}, "one way only"),
        ({"prior_sd": 1}, "prior_sd must be within"),
        ({"prior_quartiles": [5, 9]}, "prior_quartiles: the upper quartile must be above 10"),
        ({"accept_at": [1, None]}, "for plan: tabulated"),
        ({"plan": "tabulated", "accept_at": [1, 2], "reject_at": [None, 3]}, "boundaries cross at 1"),
        ({"life": "pareto"}, "could last beyond"),
    ],
)
def test_refused_studies(values, reason):
    with pytest.raises(ValueError, match=reason):
        _ = Case(parameters(**values)).facts


def test_the_pump_example():
    """The exposure is the sum of age ** 1.6 over the eight pumps in pump.csv."""
    case = case_of(bundle.PARAMS / "examples" / "pump.yml", stations=None)
    decision = case.decision
    ages = 1412, 3078, 210, 2630, 2070, 3875, 825, 4700
    assert (decision.action, decision.exposure) == ("continue", pytest.approx(sum(t**1.6 for t in ages)))
    assert "1,701 hours more on each of 4 stations" in case.brief.answer
    assert 1700.2 < decision.remaining_time < 1700.25, "the sentence must round up"
    assert case.p.stations == 4


def test_the_papers_verdicts():
    """Every printed row is compared, and exactly those with a known fault differ."""
    printed = read_printed(bundle.printed_file("sun_berger", bundle.PARAMS))
    sections = {
        "Section 2.2": claims.priors(),
        "Section 2.3": claims.boundaries(),
        "Sections 2.1 and 3": claims.theory(1),
        "Section 3.6": claims.numerical_example(figures.curves()),
    }
    computed = {
        (name, row, "value"): x for name, (values, _) in sections.items() for row, x in values.items()
    }
    assert set(computed) == set(printed)
    differing = {key[1] for key, x in computed.items() if judge(printed[key].text, x) == DIFFERS}
    assert differing == {
        *("Option 2, starting value (within 10%)", "Option 2, b", "Option 3, b", "b"),
        *("Figure 1, i0", "θ1 < θ2, second statement", "Example 2.2", "Example 2.3"),
        *("Lower bound on E(T), shape 0.5", "Remark 3.1, E(t11)", "Counterexample to (52)"),
        *("Where the curves bend", "Larger k: classical consumer's risk"),
        *("Posterior producer's risk, i = 2", "Posterior producer's risk, i = 3"),
    }
