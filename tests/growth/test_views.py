"""The notebook's parameters and views, on studies at the edges."""

import re

import pytest

from relcore import logs
from relcore.common.words import bound_text
from relcore.pages.charts import Chart
from relcore.pages.tables import Table
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.case import Case
from relcore.studies.explorer import value_of

STUDIES = {
    "the paper's": ({}, "target met"),
    "no trials yet": ({"prior": [[2, 1], [2, 2]]}, "continue"),
    "one stage": ({"prior": [[1, 1]], "trials": [60], "successes": [60]}, "target met"),
    "no successes": ({"prior": [[0.5, 0.5]] * 2, "trials": [20, 20], "successes": [0, 0]}, "continue"),
    "a gap": ({"trials": [9, 0, 12, 0], "successes": [6, 0, 11, 0]}, "continue"),
    "until failure": ({"trials": [3, 8, 100, 0], "until_failure": True}, "target met"),
    "seven nines": (
        {
            "target": 0.9999999,
            "prior": [[50, 0.5], [1, 0.1]],
            "trials": [10**6] * 2,
            "successes": [10**6 - 2, 10**6],
        },
        "continue",
    ),
    "the lowest target": ({"target": 0.01, "confidence": 0.999999}, "target met"),
}


def parameters(**values):
    return Parameters.checked({"notebook": "li_wu_zhao", **values})


@pytest.mark.parametrize(("values", "action"), STUDIES.values(), ids=STUDIES)
def test_every_exhibit_draws(values, action):
    case = Case(parameters(**values))
    assert case.results["decision"] == action
    assert case.brief.answer.startswith("The target is met") == (action == "target met")
    pieces = [case.exhibit(name) for name in case.subject.exhibits]
    texts = [x.html() for x in pieces if isinstance(x, Table)]
    texts += [x.svg + x.caption + x.alt for x in pieces if isinstance(x, Chart)]
    assert len(texts) == (8 if case.facts.stage else 6)
    assert not re.search(r"\b(nan|inf)\b", " ".join([*texts, case.brief.text(case.checks)]))
    explorer = case.explorer()
    slider = next(control for control in explorer.controls if control.published)
    assert "<img" in explorer.html(case.p, [(slider, slider.published[0])])


def test_the_explorer_follows_the_trials_and_explains_impossible_ones():
    p = parameters()
    explorer = Case(p).explorer()
    successes = explorer.controls[-1]
    assert value_of(successes, p) == 10
    assert "Continue testing" in explorer.html(p, [(successes, 8)])
    assert "stage 4 has more successes (11) than trials (10)" in explorer.html(p, [(successes, 11)])


def test_a_logs_labels_stay_text():
    p = parameters(data="log.csv")
    log = logs.StageData(stage=["$a_$", "<b>"], trials=[200, 10], successes=[199, 4])
    case = Case(p, log)
    assert "$a_$" in case.exhibit("growth").svg
    assert "<b>" not in case.exhibit("stages").html() + case.explorer().html(p, [])
    assert "stage 2 (<b>), 6 in 10 trials" in case.checks[-1].text


def test_a_bound_short_of_the_target_is_not_shown_as_the_target():
    assert bound_text(0.919996, 0.92) == "0.919996"


def test_the_default_trials_stay_out_of_a_users_study():
    assert parameters(prior=[[1, 1]] * 4).trials is None
    assert parameters(data="log.csv").trials is None


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"trials": [9, 10, 12], "successes": [6, 9, 11]}, "stage 4 has no entry in trials and successes"),
        ({"trials": [9, 10, 12, 10]}, "stage 1 has no entry in successes"),
        ({"successes": [6, 11, 11, 10]}, r"stage 2 has more successes \(11\) than trials \(10\)"),
        ({"until_failure": True}, "stage 1 3 failures"),
        ({"prior": [[1, 1], [0.01, 1]], "prior_weight": 0.01}, "stage 2 a = 0.0001"),
    ],
)
def test_bad_parameters_name_the_stage(values, message):
    with pytest.raises(ValueError, match=message):
        parameters(**values)
