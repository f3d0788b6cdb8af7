"""These word lives, reliabilities and stresses. Estimates have three figures, and each bound is rounded outward."""

import math
from collections.abc import Callable

from relcore.common.acceleration import EFFECTS
from relcore.common.words import isolate, percent, show
from relcore.parameters.life import Parameters
from relcore.studies.life.populations import Bounded, Population
from relcore.studies.words import down, sentences, up

Rounding = Callable[[float], int]
TINY, HUGE = 1e-4, 1e15
"""A bound beyond these is as good as none."""
SURE = 0.999999
LAWS = {"arrhenius": "Arrhenius", "inverse power": "inverse power", "exponential": "exponential"}


def number(x: float, way: Rounding = round) -> str:
    if x >= HUGE:
        return "over a million billion"
    if abs(x) < 1e-12:
        return "0"
    power = math.floor(math.log10(abs(x))) - 2
    text = f"{way(x / 10.0**power) * 10.0**power:,.{max(-power, 0)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text).replace("-", "−")


def share(reliability: float, way: Rounding = round) -> str:
    """Show a reliability with two figures of the share that fails. No fit supports more nines than those of `SURE`."""
    if reliability > SURE:
        return f"{'' if way is down else 'over '}{percent(SURE, 4)}"
    decimals = max(-math.floor(math.log10(1 - reliability)) - 1, 1)
    return percent(way(reliability * 10 ** (decimals + 2)) / 10 ** (decimals + 2), decimals)


def least_share(p: Parameters, found: Bounded) -> str:
    """Rounding never takes a reliability that meets the requirement below it."""
    if p.required and p.surviving <= found.lower < 1 - 0.98 * (1 - p.surviving):
        return percent(p.surviving, 10)
    return share(found.lower, down) if p.surviving <= SURE else percent(down(found.lower * 1e10) / 1e10, 8)


def time(p: Parameters, value: float, way: Rounding = round) -> str:
    return f"{number(value, way)} {isolate(p.time_unit)}"


def exact(p: Parameters, value: float | None) -> str:
    """Show a time that the user gave, or that stands in the log."""
    return f"{show(value, 7)} {isolate(p.time_unit)}"


def life_name(p: Parameters) -> str:
    return f"B{percent(1 - p.surviving, 7)[:-1]} life"


def in_use(p: Parameters) -> str:
    return " in use" if p.stress else ""


def confidence(p: Parameters) -> str:
    return f"{percent(p.confidence, 4)} confidence"


def distribution(p: Parameters) -> str:
    return "lognormal" if p.distribution == "lognormal" else "Weibull"


def spread_name(p: Parameters) -> str:
    return "sigma" if p.distribution == "lognormal" else "shape"


def scale_name(p: Parameters) -> str:
    return "median life" if p.distribution == "lognormal" else "characteristic life"


def basis(p: Parameters) -> str:
    """Say what the bounds of a log with no fit rest on."""
    return f"at the stated shape of {p.known_shape:g}" if p.known_shape else "with no distribution"


def least_life(p: Parameters, life: Bounded) -> str:
    """Rounding never takes a life that meets the mission below it."""
    if p.mission_time and p.mission_time <= life.lower < 1.01 * p.mission_time:
        return show(p.mission_time, 7)
    return number(life.lower, down)


def span(found: Bounded, lower: str = "") -> str:
    """Show the bounds that there are. `lower` is that bound in words, if it is not to be rounded here."""
    lower, upper = lower or number(found.lower, down), number(found.upper, up)
    has_lower = found.lower > -HUGE and not 0 <= found.lower < TINY * min(found.upper, 1)
    if found.upper >= HUGE:
        return f"at least {lower}" if has_lower else "no bound"
    return f"{lower} to {upper}" if has_lower else f"at most {upper}"


def estimate(found: Bounded, unit: str = "", lower: str = "") -> str:
    """Show an estimate, as in "4,310 hours (2,980 to 4,990)"."""
    bounds, unit = span(found, lower), f" {isolate(unit)}" if unit else ""
    if math.isnan(found.value):
        return bounds if bounds == "no bound" else f"{bounds}{unit}"
    return f"{number(found.value)}{unit} ({bounds})"


def life(p: Parameters, found: Population, unit: str = "") -> str:
    return estimate(found.life, unit, least_life(p, found.life))


def reliability(p: Parameters, found: Bounded) -> str:
    bounds = f"at least {least_share(p, found)}" if found.lower else "no bound"
    if found.upper <= SURE:
        bounds = f"{least_share(p, found)} to {share(found.upper, up)}"
    return bounds if math.isnan(found.value) else f"{share(found.value)} ({bounds})"


def level(name: str, value: float, unit: str) -> str:
    """Show a level of stress, as in "85 °C" or "Volts 40"."""
    return f"{show(value)} {unit}" if unit else f"{isolate(name)} {show(value)}"


def effect_name(model: str) -> str:
    return EFFECTS[model].replace("_", " ")


def terms(p: Parameters) -> list[str]:
    """Give the glossary's terms for the parameters of the study's distribution."""
    return ["Sigma"] if p.distribution == "lognormal" else ["Weibull shape", "Characteristic life"]


def claim(p: Parameters, found: Population) -> str:
    """Say what is shown of the life; or of a reliability, if nothing is."""
    if found.life.lower > 0:
        least = f"{least_life(p, found.life)} {isolate(p.time_unit)}"
        return f"the {life_name(p)}{in_use(p)} is at least {least}, with {confidence(p)}"
    text = f"the log sets no lower bound on the {life_name(p)}"
    if found.reliability and found.reliability.lower:
        shown = f"{least_share(p, found.reliability)} reliability at {exact(p, found.age)}"
        text += f", but shows {shown}, with {confidence(p)}"
    return text


def figures(p: Parameters, found: Population) -> str:
    """Give the life and the reliability, each with its bounds."""
    of_life = f"{life_name(p)}{in_use(p)}: {life(p, found, p.time_unit)}"
    if found.life.value > found.reach:
        of_life += ", which is beyond the ages seen"
    at = ""
    if found.reliability:
        at = f"reliability at {exact(p, found.age)}: {reliability(p, found.reliability)}"
    return sentences(of_life, at)


def fit(p: Parameters, found: Population) -> str:
    """Give the fitted distribution, if there is one."""
    if found.spread is None or found.scale is None:
        return ""
    return sentences(
        f"{distribution(p)}, with a {spread_name(p)} of {estimate(found.spread)} and a "
        f"{scale_name(p)} of {time(p, found.scale)}{in_use(p)}"
    )
