import pytest

from relcore.parameters.sobel import Parameters
from relcore.views.sobel import figures, paper, study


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
    p = Parameters.checked({"notebook": "sobel", **changes})
    plans = study.plans(p)
    outcomes = study.outcomes(p, plans)
    assert all(result.correct_selection > p.confidence - 0.03 for result in outcomes.values())
    assert plans[p.procedure].rule in study.answer(p, plans, outcomes)
    assert "Sequential (R3)" in study.side_by_side(p, plans, outcomes).html()
    assert "Select B" in figures.path_chart(p, plans["sequential"]).svg
    assert "<img" in figures.explorer(p).html(p, [])


def test_swapped_weights_give_the_printed_row():
    swapped = paper.swapped_weights().frame.filter(like="Swapped", axis=0)
    assert list(swapped["Efficiency"].round(3)) == [0.615, 0.575, 0.419]
