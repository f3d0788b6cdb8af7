"""On a page with no kernel, an explorer's sliders pick one of a grid of precomputed frames."""

import itertools
import json
import math
from html import escape

from relcore.common.words import show
from relcore.parameters import Study
from relcore.studies.explorer import Explorer, Slider, value_of

FIRST_STOPS, OTHER_STOPS = 3, 2
"""The sliders get so many stops on a page that does not reproduce a paper. Frames are half of such a run."""


def _stops(slider: Slider, value: float, most: int | None) -> list[float]:
    """List the slider's stops, with `value` among them. With `most`, keep only so many, next to it."""
    stops = sorted({value, *(x for x in slider.published if not math.isclose(x, value))})
    if most is None:
        return stops
    first = max(0, min(stops.index(value) - (most - 1) // 2, len(stops) - most))
    return stops[first : first + most]


def published(explorer: Explorer, start: Study) -> str:
    """Render the explorer as HTML. The sliders stay hidden until the page's script has wired them."""
    sliders = [control for control in explorer.controls if isinstance(control, Slider) and control.published]
    grids, controls, home = [], [], []
    for slider in sliders:
        value = value_of(slider, start)
        most = FIRST_STOPS if slider is sliders[0] else OTHER_STOPS
        stops = _stops(slider, value, None if start.reproduce else most)
        digits = next((n for n in range(4, 12) if len({show(x, n) for x in stops}) == len(stops)), 12)
        labels = [show(stop, digits + 1) for stop in stops]
        at = stops.index(value)
        grids.append(list(enumerate(stops)))
        home.append(at)
        controls.append(
            f"<label><span>{escape(slider.label)}</span>"
            f'<input type="range" min="0" max="{len(stops) - 1}" value="{at}" autocomplete="off" '
            f'data-labels="{escape(json.dumps(labels))}"><output>{labels[at]}</output></label>'
        )
    frames = {
        tuple(at for at, _ in point): explorer.html(
            start, [(slider, stop) for slider, (_, stop) in zip(sliders, point, strict=True)]
        )
        for point in itertools.product(*grids)
    }
    shown = frames.pop(tuple(home))
    templates = "".join(
        f'<template data-at="{"-".join(map(str, at))}">{html}</template>' for at, html in frames.items()
    )
    return (
        f'<div class="explorer"><div class="controls" hidden>{"".join(controls)}</div>'
        f'<div class="frame" aria-live="polite">{shown}</div>{templates}</div>'
    )
