"""What a lot's report says to its supplier and its buyer, and what its decision assumes."""

import re
from urllib.parse import unquote

import numpy as np
import pytest
import yaml
from click.testing import CliRunner
from scipy import stats

from relcore import logs
from relcore.acceptance import CensoredTest, Gamma, StepStressTest
from relcore.cli import main
from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.parameters import model_of
from relcore.studies.case import Case
from tests.studies import CASES, case_of, doubts, page_one

EXAMPLES = bundle.PARAMS / "examples"
COSTS = {
    "prior": Gamma(shape=2, rate=80_000),
    "loss": (0, 6e9),
    "unit_cost": 150,
    "time_cost": 4,
    "rejection_cost": 2e5,
}


def test_page_one_has_both_risks_and_each_limit_has_one_value():
    case = case_of("driver_lot")
    risks, page = case.facts.risks, page_one(case)
    assert (case.decision.action, doubts(case)) == ("accept", [])
    assert "rejects a good lot 3% of the time" in page
    assert "accepts a poor lot 10% of the time" in page
    assert "38,589" in page
    assert "38,589" in case.exhibit("accept rule").html()
    # Five failures always pass and seven never do, so two binomial sums bracket each chance.
    for life, accepted in (risks.poor_life, risks.buyer), (risks.good_life, 1 - risks.supplier):
        failures = stats.binom(40, -np.expm1(-1000 * case.p.acceleration_factor / life))
        assert failures.cdf(5) < accepted < failures.cdf(6)


def test_simulated_risks_are_those_of_the_same_test_at_one_stress():
    """4,000 runs leave a standard error of at most 0.008."""
    plan = {"units": 12, "end": 1000, "data": None}
    exact = case_of(EXAMPLES / "power_supplies.yml", **plan)
    keys = exact.p.model_dump(include={"loss", "prior_life", "prior_failures", "rejection_cost", "unit_cost"})
    step = case_of(EXAMPLES / "solar_lighting.yml", data=None).changed(
        **plan | keys, switch=1000, threshold=0
    )
    ours, theirs = step.facts.risks, exact.facts.risks
    assert (ours.simulated, theirs.simulated) == (True, False)
    assert (ours.buyer, ours.supplier) == pytest.approx((theirs.buyer, theirs.supplier), abs=0.024)


def test_the_pass_turns_where_the_page_says():
    for name, key in ("driver_lot", "acceleration"), (EXAMPLES / "solar_lighting.yml", "max_acceleration"):
        case = case_of(name)
        least = case.facts.margins["least_acceleration"]
        assert [case.changed(**{key: least * x}).decision.action for x in (0.999, 1.001)] == [
            "reject",
            "accept",
        ]


@pytest.mark.parametrize(
    ("changes", "doubted"), [({}, ["shape"]), ({"confirmed": ["shape"]}, []), ({"rejection_cost": 2e7}, [])]
)
def test_a_pass_on_young_units_rests_on_a_constant_rate(changes, doubted):
    """The units ran 1,000 of the warranty's 8,760 hours. A user may state the rate, or pass by a wide margin."""
    case = case_of("driver_lot").changed(**{"acceleration": None, "rejection_cost": 60_000} | changes)
    assert (case.decision.action, "shape" in doubts(case)) == ("accept", bool(doubted))
    assert ("nobody has stated" in page_one(case)) == ("confirmed" not in changes)
    assert ("with 90% confidence" in page_one(case)) == (not doubted)


@pytest.mark.parametrize(("first", "holds"), [(1100, True), (100, False)])
def test_a_test_that_covers_the_warranty_needs_no_shape_if_the_failures_within_it_agree(first, holds):
    """The loss is 6e9 × 4 / 198,000 or so. Within the warranty it is 6e9 × 2 / 140,000, or 6e9 × 4 / 139,000."""
    log = logs.LifeData(time=[first, first + 800, *[2000] * 58], failed=np.arange(60) < 2)
    plan = CensoredTest(**COSTS | {"rejection_cost": 150_000}).evaluate(units=60, end=2000)
    decision = plan.decide(log, warranty=1000)
    assert (decision.action, [x.holds for x in decision.assumptions]) == ("accept", [holds])


def test_a_plan_that_we_searched_for_is_not_called_the_users():
    asked = case_of(EXAMPLES / "solar_lighting.yml").p.changed(
        units=3, switch=None, end=None, threshold=None, stress="always"
    )
    plan = Case(asked).plan
    case = Case(
        asked, logs.LifeData(time=[plan.switch / 2, plan.switch + 0.1, plan.switch + 0.2], failed=[1, 1, 1])
    )
    assert "The plan was" not in page_one(case)
    assert (case.decision.action, "design" in doubts(case)) == ("accept", True)
    assert "If the stress was never raised, the decision is “reject”" in page_one(case)


@pytest.mark.parametrize(
    ("replaced", "total", "doubted"), [(None, 6000, True), (False, 4300, False), (True, 6000, False)]
)
def test_time_that_a_log_of_stations_does_not_show_is_doubted(replaced, total, doubted):
    """A plan of no units takes any log, so nothing else would catch it."""
    rows = {"Station": list("ABBC"), "Clock": [300, 900, 2000, 2000], "Status": list("FFSS")}
    log = logs.read_life_data(rows, columns={"station": "Station", "time": "Clock"}, replaced=replaced)
    decision = CensoredTest(**COSTS).evaluate(units=0, end=0).decide(log)
    assert decision.total_time == total
    assert any(x.status == "doubt" and "does not show" in x.text for x in decision.checks) == doubted


def test_what_the_user_says_of_the_test_is_held_against_the_plan():
    rows = {"time": [300, 2000, 2000], "failed": [1, 0, 0]}
    plan = CensoredTest(**COSTS).evaluate(units=3, end=2000)
    assert "the plan replaces none" in plan.decide(logs.LifeData(**rows, replaced=True)).checks[0].text
    with pytest.raises(InputError, match="runs on after"):
        plan.decide(logs.LifeData(**rows, ended_at_failure=True))
    step = StepStressTest(**COSTS, max_acceleration=5).evaluate(units=3, switch=500, end=2000, threshold=3)
    with pytest.raises(InputError, match="stations with replacement"):
        step.decide(logs.StationLog(station=list("AAB"), **rows))


@pytest.mark.parametrize("with_log", [True, False])
@pytest.mark.parametrize(
    ("path", "changes"),
    [
        (CASES / "driver_lot.yml", {"units": None, "end": None, "unit_cost": 1e6}),
        (EXAMPLES / "fan_lot.yml", {}),
        (EXAMPLES / "solar_lighting.yml", {}),
    ],
    ids=["no test", "stopping early", "step stress"],
)
def test_only_one_row_of_the_report_has_costs(path, changes, with_log):
    case = case_of(path).changed(**changes, currency="EUR")
    case = Case(case.p, case.log if with_log else None)
    texts = [case.brief.headline, *case.brief.rows(show_costs=False).values(), *(x.text for x in case.checks)]
    for piece in filter(None, map(case.exhibit, case.subject.printed(case))):
        texts += [piece.caption, piece.svg if hasattr(piece, "svg") else piece.html()]
    assert "EUR" in case.brief.costs
    assert re.findall("EUR|[Ee]xpected loss", " ".join(texts)) == []


def test_the_suppliers_page_has_no_cost_anywhere(tmp_path):
    costs = {"rejection_cost": 41_357, "failure_cost": 83.71, "unit_cost": 22.93, "time_cost": 1.573}
    values = yaml.safe_load((CASES / "driver_lot.yml").read_text()) | costs
    values |= {
        "data": str(CASES / "driver_lot.csv"),
        "show_costs": False,
        "reproduce": False,
        "search": False,
    }
    (tmp_path / "lot.yml").write_text(yaml.safe_dump(values))
    done = CliRunner().invoke(main, ["run", str(tmp_path / "lot.yml"), "--out", str(tmp_path / "out")])
    assert done.exit_code == 0, done.output
    page = unquote((tmp_path / "out/lot/index.html").read_text(encoding="utf-8"))
    # The coordinates of a drawing could spell any number.
    page = re.sub(r"""\b(d|x|y|transform)=["'][^"']*["']""", "", page).replace(",", "")
    results = case_of("driver_lot").changed(**costs).results
    secrets = [
        *map(str, costs.values()),
        *(f"{results[key]:.0f}" for key in ("accept_loss", "risk", "saving")),
    ]
    assert "rejects a good lot" in page
    assert [x for x in [*secrets, "EUR", "results.json", "study.yml"] if x in page] == []


LOT = {
    "lot_size": 5000,
    "warranty": 8000,
    "failure_cost": 150,
    "rejection_cost": 200_000,
    "prior_life": 40_000,
}
AGREED = {
    "prior_failures": 2,
    "unit_cost": 137,
    "time_cost": 4.3,
    "units": 60,
    "end": 2000,
    "confirmed": ["shape"],
}


def lot_case(failures, survivors, **changes):
    time = [*failures, *survivors]
    log = logs.LifeData(time=time, failed=np.arange(len(time)) < len(failures))
    return Case(model_of("huang_wu").checked({"notebook": "huang_wu", **LOT, **AGREED, **changes}), log)


def test_a_test_that_ran_on_is_refused_with_the_decision_at_its_end():
    failures = [700, 900, 1500, 1800, 1900]
    assert lot_case(failures, [2000] * 55).decision.action == "reject"
    with pytest.raises(
        InputError, match=r"with 5 failures, the decision is “reject”.*agreed before the test"
    ):
        page_one(lot_case([*failures, 2500], [3000] * 54))
    with pytest.raises(InputError, match=r"with 2 failures, the decision is “reject”.*cut the log at 900"):
        page_one(lot_case(failures, [3000] * 55, stop_at_failure=2, prior_life=10_000))


def test_a_pass_is_not_doubted_for_beating_its_prior():
    case = lot_case([], [2000] * 60, acceleration=10)
    assert (case.decision.action, doubts(case)) == ("accept", [])
    assert any("did better than the prior allows" in check.text for check in case.checks)


def test_missing_time_is_doubted_only_if_it_could_matter():
    assert doubts(lot_case([], [1990] * 60)) == []
    assert doubts(lot_case([], [1000] * 60)) == ["design"]
    case = lot_case([200, 500, 800, 1100], [1500] * 56)
    assert (case.decision.action, doubts(case)) == ("reject", ["design"])
    assert "In a full test: accept the lot with at most 4 failures" in case.brief.rule


def test_a_plan_that_stops_early_has_no_planned_time():
    page = page_one(lot_case([], [300] * 30 + [1500] * 30, stop_early=True, end=None))
    assert "before the log's end at 1,500" in page
