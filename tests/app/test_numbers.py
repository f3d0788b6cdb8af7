import pytest

from relcore.common.errors import InputError
from relcore.parameters import model_of
from relcore.runner.paramfile import ParameterFile


def read(tmp_path, lines, notebook="requirement"):
    (path := tmp_path / "study.yml").write_text(f"notebook: {notebook}\n{lines}\n", encoding="utf-8")
    return ParameterFile.read(path).study()


@pytest.mark.parametrize(
    ("key", "spellings", "value"),
    [
        (
            "mtbf",
            ["50,000", "5e4", "5,0E+04", "50 000", "50\u202f000", "50'000", "50,000.0", "50.000,0"],
            50_000,
        ),
        ("mtbf", ["1,234,567", "1.234.567"], 1_234_567),
        ("mtbf", ["1.234", "1,2340"], 1.234),
        ("confidence", ["99.9%", "99,9 %", "0,999"], 0.999),
        ("units", ["1,234", "1234"], 1234),
    ],
)
def test_a_file_takes_numbers_as_people_type_them(tmp_path, key, spellings, value):
    assert {getattr(read(tmp_path, f"{key}: {text}"), key) for text in spellings} == {value}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("mtbf: 1,234", "meant as 1234 or as 1.234"),
        ("confidence: 90", "write 90%"),
        ("mtbf: 90%", "must be a number"),
        ("mtbf: 1,23,4", "must be a number"),
        ("acceleration: {use_stress: 5, test_stress: 12,000, exponent: 2}", "is 12,000 one number"),
        ("acceleration: {use_celsius: 25, test_celsius: 85%, activation_energy: 0.7}", "with no unit"),
    ],
)
def test_an_unclear_number_is_asked_about(tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, line)


def test_a_comma_in_a_list_never_splits_a_number_in_silence(tmp_path):
    assert read(tmp_path, "true_lives: [100,200]", "sobel").true_lives == [100, 200]
    for text in "[1,500, 900]", "[50,000]":
        with pytest.raises(InputError, match="one number"):
            read(tmp_path, f"true_lives: {text}", "sobel")


def test_a_good_products_reliability_may_be_a_percentage():
    assert model_of("requirement").checked({"notebook": "", "reliability": "90%", "goal": "97%"}).goal == 0.97
