"""The acceleration laws, and the key that carries them."""

import math

import pytest
from scipy import constants

from relcore.common.acceleration import arrhenius, coffin_manson, inverse_power, peck
from relcore.common.errors import InputError
from relcore.parameters import Study
from relcore.parameters._acceleration import Acceleration, acceleration_sentence, factor_of

HEAT = {"use_celsius": 55, "test_celsius": 125, "activation_energy": 0.7}


class Toy(Study):
    acceleration: Acceleration = None


def study(acceleration):
    return Toy.checked({"notebook": "toy", "acceleration": acceleration})


def test_each_law_is_a_ratio_of_two_lives():
    def life(celsius, humidity=1):
        return math.exp(0.7 * constants.eV / (constants.k * (celsius + constants.zero_Celsius))) / humidity**3

    # Boltzmann's constant is kept to ten figures.
    assert arrhenius(**HEAT) == pytest.approx(life(55) / life(125), rel=1e-9)
    damp = peck(**HEAT, use_humidity=40, test_humidity=85, exponent=3)
    assert damp == pytest.approx(life(55, 40) / life(125, 85), rel=1e-9)
    assert inverse_power(use_stress=5, test_stress=15, exponent=2) == pytest.approx(9)
    swings = {"use_swing": 40, "test_swing": 160, "exponent": 2.5}
    assert coffin_manson(**swings) == pytest.approx(32)
    assert coffin_manson(**swings, use_frequency=2, test_frequency=24) == pytest.approx(384)


@pytest.mark.parametrize(
    ("given", "factor", "words"),
    [
        ("1.2e1", 12, "12 times as fast on test as in use. "),
        ({key: str(x) for key, x in HEAT.items()}, arrhenius(**HEAT), "125 °C against 55 °C"),
        (
            {"model": "Inverse_Power", "use_stress": "5", "test_stress": "10", "exponent": "3"},
            8,
            "exponent 3",
        ),
        ({"model": "Coffin Manson", "use_swing": 50, "test_swing": 100, "exponent": 2}, 4, "cycle for cycle"),
    ],
)
def test_the_key_takes_text_and_survives_being_stored(given, factor, words):
    p = study(given)
    assert factor_of(p.acceleration) == pytest.approx(factor)
    assert Toy.checked(p.stored()) == p
    assert words in acceleration_sentence(p.acceleration)
    assert "does not measure" in acceleration_sentence(p.acceleration)


def test_no_acceleration_is_a_factor_of_one_and_no_sentence():
    assert (factor_of(study(None).acceleration), acceleration_sentence(None)) == (1, "")
    assert Toy.allowed("acceleration").startswith("a number at least 0.001")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"model": "arhenius"}, "Did you mean 'arrhenius'"),
        ({"use": 55, "test": 125}, "arrhenius, with use_celsius, test_celsius and activation_energy"),
        ({"model": "peck", **HEAT}, "peck also needs use_humidity, test_humidity and exponent"),
        ({"model": "arrhenius", **HEAT, "exponent": 2}, "no key 'exponent'"),
        (HEAT | {"test_celsius": "125 C"}, "test_celsius must be a number, with no unit"),
        (HEAT | {"test_celsius": "nan"}, "test_celsius must be a number above"),
        (HEAT | {"activation_energy": 67.5}, "in eV"),
        (HEAT | {"use_humidity": 0.5, "test_humidity": 85, "exponent": 3}, "in percent"),
        ({"use_stress": 1e-300, "test_stress": 1e300, "exponent": 100}, "check their units"),
        ({"use_swing": 1, "test_swing": 2, "exponent": 2, "use_frequency": 1}, "both"),
        (0, "at least 0.001"),
    ],
)
def test_wrong_conditions_are_named(given, message):
    with pytest.raises(ValueError, match=message):
        Toy(notebook="toy", acceleration=given) if given else study(given)
    with pytest.raises(InputError, match="acceleration"):
        study(given)
