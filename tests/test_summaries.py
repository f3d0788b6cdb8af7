"""What holds for the summary of every study, whatever its notebook."""

import json
import re

import pytest

from relcore.common.errors import InputError
from relcore.files import bundle
from relcore.logs import LifeData, StationLog
from relcore.parameters import model_of
from relcore.parameters._values import plain
from relcore.studies.case import Case, stored
from tests.studies import CASES, case_of, doubts

FILES = sorted([*CASES.glob("*.yml"), *bundle.PARAMS.glob("examples/*.yml")])
NUMBER = re.compile(r"(?<![\w.])\d[\d,]*(?:\.\d+)?")
SPOKEN = {0, 1, 2, 9, 10, 63, 90}
"""The numbers of set phrases, such as "9 times in 10"."""


@pytest.fixture(params=FILES, ids=lambda path: path.stem)
def case(request):
    try:
        return case_of(request.param)
    except InputError:
        assert request.param.stem == "outages", "only an ambiguous log is a question"
        return case_of("hinge")


def numbers_in(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(item)
    elif isinstance(value, int | float):
        yield abs(value)
    elif isinstance(value, str):
        yield from (float(x.replace(",", "")) for x in NUMBER.findall(value))


def test_every_number_is_a_fact_or_a_parameter(case):
    """Within its last digit: as it stands, as a percentage, as hours in days or years, or as a FIT rate."""
    known = [
        *numbers_in(json.loads(json.dumps(plain([stored(case.facts), case.p.stored()]), allow_nan=False)))
    ]
    known += [x * factor for x in known for factor in (100, 1 / 24, 1 / 24 / 365.25)]
    if getattr(case.p, "fit", None):
        known += [1e9 / x for x in known if x]
    strays = []
    for text in NUMBER.findall(" ".join([case.brief.headline, *case.brief.rows().values()])):
        digits = text.replace(",", "")
        step = 10.0 ** -len(digits.partition(".")[2])
        if "." not in digits:
            step = min(10.0 ** (len(digits) - len(digits.rstrip("0"))), max(float(digits) / 20, 1))
        if float(digits) not in SPOKEN and not any(abs(float(digits) - x) < step for x in known):
            strays.append(text)
    assert strays == []


def test_it_is_in_a_customers_words(case):
    page = re.sub(r"<[^>]*>", " ", case.brief.html(case.p, case.checks, sheet=True, live=False))
    page = f"{page} {case.brief.method}".replace(case.p.data or "\0", "")
    assert not re.search(r"[α-ωΑ-Ω]|\de[+-]\d|\w_\w|\bnan\b|\bNone\b(?!\.)|`", page)
    assert case.brief.method
    assert case.brief.opening(case.checks).startswith("In doubt") == bool(doubts(case))


@pytest.mark.parametrize(
    ("header", "reading", "is_doubted"),
    [
        ("Chamber Celsius", 70, True),
        ("Chamber Celsius", 84.2, False),
        ("Temp (°F)", 185, False),
        ("Temp (K)", 343.15, True),
        ("Voltage", 70, False),
        ("Test condition", "70 °C, 60% RH", True),
        ("Chamber", "Oven 70C", True),
        ("Chamber", "Oven 85C", False),
        ("Lot", "70C", False),
    ],
)
def test_a_stress_column_is_held_against_the_stated_acceleration(header, reading, is_doubted):
    log = LifeData(time=[200] * 60, failed=[False] * 60, columns={header: [reading] * 60})
    oven = {"use_celsius": 40, "test_celsius": 85, "activation_energy": 0.7}
    for notebook, keys in ("sun_berger", {"minimum": 5e4, "goal": 1e5}), ("requirement", {"mtbf": 5e4}):
        case = Case(model_of(notebook).checked({"notebook": notebook, "acceleration": oven, **keys}), log)
        assert ("columns" in doubts(case)) == is_doubted
        assert any("at 85 °C" in x.text and "reads 70 °C" in x.text for x in case.checks) == is_doubted


def test_a_checks_times_have_the_studys_unit_on_the_page_and_none_in_python():
    log = StationLog(station=["A", "B"], time=[500, 3000], failed=[True, False])
    keys = {"notebook": "sun_berger", "minimum": 5e4, "goal": 1e5, "time_unit": "cycles"}
    case = Case(model_of("sun_berger").checked(keys), log)
    assert "run on until 3,000 cycles, which" in case.brief.rows()["Assumed"]
    assert any("an age of 3,000 cycles, and" in check.text for check in case.checks)
    assert any("an age of 3,000, and" in check.text for check in case.decision.checks)
    assert "run on until 3,000, which" in case.decision.assumptions[0].text
