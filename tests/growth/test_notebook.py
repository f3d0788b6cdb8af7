"""The notebook on users' studies, its findings, and its parameters at their extremes."""

import contextlib
import random
import re
from pathlib import Path

import pytest
from relcore.views.li_wu_zhao import paper

from relcore import logs
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.papers.li_wu_zhao import findings
from relcore.parameters.li_wu_zhao import Parameters
from relcore.studies.case import Case
from relcore.views import Report
from tests.notebook_run import run_file
from tests.studies import case_of, page_one

CASES = Path(__file__).parent / "cases"


def parameters(**values):
    return Parameters.checked({"notebook": "li_wu_zhao", **values})


def brief_of(p, log=None):
    """The study's own summary, with no word on inputs that are still the paper's."""
    return Case(p.changed(confirmed=["target", "prior", "trials", "successes"]), log).brief


def doubts(checks):
    return [check.name for check in checks if check.status == "doubt"]


@pytest.mark.parametrize(
    ("path", "doubted", "words"),
    [
        (bundle.PARAMS / "examples" / "parachute_release.yml", [], "45 new trials with no failure"),
        (CASES / "example_trials.yml", ["example"], "the number of trials"),
        (CASES / "last_build_worse.yml", ["growth"], "depends on what is assumed"),
    ],
)
def test_a_users_study(path, doubted, words, monkeypatch):
    monkeypatch.setattr(Report, "explore", lambda *_: None)
    monkeypatch.setattr(Report, "figure", lambda *_: None)
    run = run_file(path)
    assert doubts(run["report"].checks) == doubted
    assert words in run["shown"]
    assert not re.search(r"[_α-ω]", run["study"].brief.text(()))


def test_the_trials_that_are_advised_give_the_pass_and_the_doubt_that_the_page_says():
    for first, doubted in (19, True), (10, False):
        case = Case(parameters(target=0.95, prior=[[1, 1], [4, 1]], trials=[20, 0], successes=[first, 0]))
        needed = case.facts.next_step.options[0].trials
        short, enough = (case.changed(trials=[20, n], successes=[first, n]) for n in (needed - 1, needed))
        assert (short.decision.action, enough.decision.action) == ("continue", "target met")
        assert bool(doubts(enough.checks)) == ("would be doubted" in page_one(case)) == doubted


def test_a_doubted_model_gives_no_estimate_and_is_not_listed_as_holding():
    sound, doubted = map(
        page_one, [case_of(bundle.PARAMS / "li_wu_zhao.yml"), case_of(CASES / "no_growth.yml")]
    )
    assert "best estimate" in sound
    assert "best estimate" not in doubted
    assert sound.count("taken to have worked") == doubted.count("taken to have worked") == 1


def test_a_log_replaces_the_papers_trials_but_not_its_target_or_prior():
    p = parameters(data="log.csv", trials=[9, 10, 12, 10], successes=[6, 9, 11, 10])
    assert list(p.borrowed()) == ["the target", "the prior"]


def test_an_error_says_that_the_prior_was_not_given():
    with pytest.raises(InputError, match="prior has its default"):
        parameters(trials=[5] * 6, successes=[5] * 6)


def test_the_checks_that_need_the_parameters():
    assert doubts(brief_of(parameters(prior=[[0.7, 0.17]], trials=[9], successes=[5])).checks) == ["prior"]
    assert doubts(brief_of(parameters(prior=[[500, 1]])).checks) == ["prior"]
    assert "The prior would decide" in page_one(Case(parameters(target=0.95, prior=[[97, 3]])))
    p = parameters(prior=[[1, 1]], trials=[20], data="log.csv")
    for trials, expected in (20, []), (12, ["design"]):
        assert (
            doubts(brief_of(p, logs.StageData(stage=["A"], trials=[trials], successes=[10])).checks)
            == expected
        )


def test_the_explorer_follows_the_log_with_its_doubts():
    log = logs.read_stage_data(CASES / "no_growth.csv")
    p = parameters(prior=[[1, 1]] * 8, data="no_growth.csv")
    explorer, brief = Case(p, log).explorer(), Case(p, log).brief
    assert "0.6632, and all trials together 0.8426" in brief.observed
    assert explorer.draw(p).rule.startswith(brief.opening(brief.checks))


def test_labels_that_run_right_to_left_are_isolated():
    p, name = parameters(prior=[[1, 1]] * 2, data="log.csv"), "אלון"
    log = logs.StageData(stage=["A", name], trials=[200, 10], successes=[199, 4])
    case = Case(p, log)
    for text in page_one(case), str(case.decision), case.exhibit("growth").svg:
        assert text.count(name) == text.count(f"\u2068{name}\u2069") > 0


@pytest.mark.parametrize(
    ("corrections", "start"),
    [
        ({}, "Two lower bounds are one too high"),
        (
            {"0.934": "0.933"},
            "One lower bound is one too high in the last digit: 0.938 in Example 2 is 0.937.",
        ),
        ({"0.934": "0.930"}, "Two lower bounds are wrong"),
        ({"0.934": "0.933", "0.938": "0.937", "0.030": "0.064"}, None),
    ],
)
def test_findings_follow_the_printed_file(corrections, start, tmp_path, monkeypatch):
    text = bundle.printed_file("li_wu_zhao", bundle.PARAMS).read_text(encoding="utf-8")
    for old, new in corrections.items():
        text = text.replace(f",{old},", f",{new},")
    (tmp_path / "printed.csv").write_text(text, encoding="utf-8")
    monkeypatch.setattr(bundle, "printed_file", lambda *_: tmp_path / "printed.csv")
    report = Report(parameters())
    cells = report.compare("Table 2", paper.table_2()) + report.compare("Example 2", paper.example_2())
    if start:
        assert findings.bounds(cells).startswith(start)
        assert findings.spreads(cells).endswith("0.030. It is 0.064.")
    else:
        assert findings.bounds(cells) == findings.spreads(cells) == ""


def test_any_allowed_parameters_give_a_result_or_a_refusal():
    choose, answered = random.Random(0).choice, 0
    for _ in range(16):
        trials = [choose([0, 1, 1000, 10**9]) for _ in range(choose([1, 2]))]
        with contextlib.suppress(InputError):
            p = parameters(
                target=choose([0.01, 0.9, 0.9999999]),
                confidence=choose([0.5, 0.999999]),
                prior=[[choose([1e-3, 1, 1e7] * 8 + [1e-300, 1e300]) for _ in "ab"] for _ in trials],
                trials=trials,
                successes=[choose([0, n // 2, n]) for n in trials],
            )
            brief = brief_of(p)
            assert not re.search(r"\b(nan|inf)\b", brief.text(brief.checks))
            answered += 1
    assert answered >= 8
