import pytest

from relcore.papers.sobel import tables as paper
from relcore.parameters.sobel import Parameters
from relcore.studies.case import Case


@pytest.mark.parametrize(
    "changes",
    [
        {"ratio": "inf"},
        {"true_ratio": "inf", "procedure": "replacement"},
        {"ratio": 1.01, "confidence": 0.99, "units": 1, "expected_life": 1e-7},
        {"processes": 7, "ratio": 4, "units": 30, "procedure": "no replacement"},
        {"guarantee": 100, "units": 1},
        {"processes": 3, "true_lives": [900, 2000, 1000]},
    ],
)
def test_an_engineers_study_at_the_edges(changes):
    case = Case(Parameters.checked({"notebook": "sobel", **changes}))
    table = case.exhibit("procedures")
    assert (table.frame["Chance of a correct selection"] > case.p.confidence - 0.03).all()
    assert "Sequential (R3)" in table.html()
    assert "select" in case.brief.rule
    if case.p.procedure == "sequential":
        assert "Select B" in case.exhibit("sample path").svg
    assert "<img" in case.explorer().html(case.p, [])


def test_swapped_weights_give_the_printed_row():
    swapped = paper.swapped_weights().frame.filter(like="Swapped", axis=0)
    assert list(swapped["Efficiency"].round(3)) == [0.615, 0.575, 0.419]
