"""The paper's closed forms stand here as our copy has them, to be checked. No result is computed from them."""

from fractions import Fraction
from math import comb, exp, factorial, prod


def _beta(x: int, y: Fraction) -> Fraction:
    return Fraction(factorial(x - 1)) / prod(y + i for i in range(x))


def probability_63(n: int, r: int, ratio: Fraction, *, inverted: bool) -> Fraction:
    """Evaluate (63). Our copy has the Beta function `inverted`."""
    terms = (
        Fraction((-1) ** (j - 1) * comb(r - 1, j - 1), n - r + j)
        * _beta(r, n - r + 1 + ratio * (n - r + j)) ** (-1 if inverted else 1)
        for j in range(1, r + 1)
    )
    return 1 - (r * comb(n, r)) ** 2 * sum(terms, Fraction())


def time_65(n: int, r: int, ratio: Fraction, *, power: int) -> Fraction:
    """Evaluate (65) plus its mirror image, with the leading r raised to `power`. Our copy has 1."""
    terms = (
        life * (-1) ** (i + j) * comb(r - 1, i - 1) * comb(r - 1, j - 1)
        / ((n - r + j) * (i + n - r + alpha * (j + n - r)) ** 2)
        for life, alpha in ((ratio, ratio), (Fraction(1), 1 / ratio))
        for i in range(1, r + 1)
        for j in range(1, r + 1)
    )  # fmt: skip
    return r**power * comb(n, r) ** 2 * sum(terms, Fraction())


def time_66(n: int, r: int) -> Fraction:
    terms = (Fraction(comb(r - 1, j - 1) * (-1) ** (r - j), (n - j + 1) ** 2) for j in range(1, r + 1))
    return r * comb(n, r) * sum(terms, Fraction())


def time_67(n: int, r: int) -> Fraction:
    return sum((Fraction(1, n - j) for j in range(r)), Fraction())


def gap_44(n: int, life: float, g: float) -> float:
    return life / (n - 1) * (1 - exp(-(n - 1) * g / life) / n)


def gap_48(n: int, life: float, g: float) -> float:
    x = exp(-g / life)
    terms = (n + 2) * (n - 1) / n**2 * x ** (n - 2), (n - 2) / (n - 1) * x ** (n - 1)
    return life / (n - 2) * (1 - terms[0] + terms[1] - (n - 2) / (n**2 * (n - 1)) * x ** (2 * (n - 1)))


def gap_49(life: float, g: float) -> float:
    return g - life / 4 * (1 - 4 * exp(-g / life) + exp(-2 * g / life))


def gap_52(units: tuple[int, int], lives: tuple[float, float], g: float) -> float:
    total = units[0] / lives[0] + units[1] / lives[1]
    return sum(
        n / life / total / (total - 1 / life) * (1 - exp(-g * (total - 1 / life)) / life / total)
        for n, life in zip(units, lives, strict=True)
    )
