"""An acceleration factor says how many units of time in use one unit on test is worth.

The parameter models need these before any kernel starts, so this module uses no numpy.
"""

import math
from numbers import Real

from relcore.common.errors import InputError
from relcore.common.words import describe_range

BOLTZMANN = 8.617333262e-5
"""Boltzmann's constant is in electronvolts per kelvin."""
EFFECTS = {"arrhenius": "activation_energy", "inverse power": "exponent", "exponential": "coefficient"}
"""Each law that can be fitted to a log has one parameter, of this name."""
FREEZING = 273.15
LEAST, MOST = 1e-3, 1e9
"""A factor beyond these means that a unit or a condition has been mistyped."""


def _within(name: str, value: object, above: float, at_most: float | None, unit: str = "") -> float:
    top = 1e300 if at_most is None else at_most
    if isinstance(value, bool) or not isinstance(value, Real) or not (value <= top and not value <= above):
        raise InputError(
            f"{name} must be {describe_range('a number', above, None, None, at_most)}{unit}; got {value!r}"
        )
    return float(value)


def _factor(logarithm: float) -> float:
    if not math.log(LEAST) <= logarithm <= math.log(MOST):
        raise InputError(
            f"these conditions give a factor of about 1e{logarithm / math.log(10):.0f}, and it must be "
            f"from {LEAST:g} to {MOST:,.0f}; check their units"
        )
    return math.exp(logarithm)


def _heat(use_celsius: float, test_celsius: float, activation_energy: float) -> float:
    use = _within("use_celsius", use_celsius, -FREEZING, 2000) + FREEZING
    test = _within("test_celsius", test_celsius, -FREEZING, 2000) + FREEZING
    energy = _within("activation_energy", activation_energy, 0, 5, ", in eV")
    return energy / BOLTZMANN * (1 / use - 1 / test)


def _power(
    name: str, use: float, test: float, exponent: float, above: float = 0, at_most: float | None = None
) -> float:
    unit = ", in percent" if name == "humidity" else ""
    use = _within(f"use_{name}", use, above, at_most, unit)
    test = _within(f"test_{name}", test, above, at_most, unit)
    return _within("exponent", exponent, 0, 100) * (math.log(test) - math.log(use))


def arrhenius(*, use_celsius: float, test_celsius: float, activation_energy: float) -> float:
    """Compute the factor for heat: exp(Ea / k × (1 / T_use − 1 / T_test)), with the activation energy Ea in eV.

    >>> round(arrhenius(use_celsius=55, test_celsius=125, activation_energy=0.7), 1)
    77.6
    """
    return _factor(_heat(use_celsius, test_celsius, activation_energy))


def inverse_power(*, use_stress: float, test_stress: float, exponent: float) -> float:
    """Compute the factor for a voltage, load or pressure, in any one unit: (test / use)^exponent.

    >>> round(inverse_power(use_stress=4, test_stress=8, exponent=3), 6)
    8.0
    """
    return _factor(_power("stress", use_stress, test_stress, exponent))


def peck(
    *,
    use_celsius: float,
    test_celsius: float,
    use_humidity: float,
    test_humidity: float,
    activation_energy: float,
    exponent: float,
) -> float:
    """Compute the factor for damp heat: `arrhenius` times (test / use)^exponent of the humidities, in percent."""
    # A humidity of 1 or less is a fraction typed for a percentage.
    damp = _power("humidity", use_humidity, test_humidity, exponent, 1, 100)
    return _factor(damp + _heat(use_celsius, test_celsius, activation_energy))


def coffin_manson(
    *,
    use_swing: float,
    test_swing: float,
    exponent: float,
    use_frequency: float | None = None,
    test_frequency: float | None = None,
) -> float:
    """Compute the factor for thermal cycling: (test / use)^exponent of the temperature swings, cycle for cycle.

    If time is not counted in cycles, give both frequencies, in any one unit, and their ratio multiplies it.
    """
    logarithm = _power("swing", use_swing, test_swing, exponent)
    if use_frequency is None and test_frequency is None:
        return _factor(logarithm)
    if use_frequency is None or test_frequency is None:
        raise InputError("give both use_frequency and test_frequency, or neither")
    return _factor(logarithm + _power("frequency", use_frequency, test_frequency, 1))
