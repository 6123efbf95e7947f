"""The colour scales of the plans: classes of value with their colours, and the key that explains them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frames.report.html.svg import WIDTH, text, text_width
from stiffness.inputs.arrays import Array, Indices

KEY_HEIGHT = 34
"""The room for a key under a plan, in sheet units."""
_POSITIVE_COLOURS = ("#fdf3e1", "#fbd9a0", "#f6a85f", "#e2703a", "#b23a26")
_NEGATIVE_COLOURS = ("#e9f1f8", "#bcd7ec", "#7fb2d9", "#4584bd", "#1f5394")
_CRACK_COLOURS = ("#e9a23b", "#d9541e", "#a11d33", "#3b0f3f")
_RATIO_COLOURS = ("#3b0f3f", "#b0223a", "#e8702e", "#f5c063", "#c9d1d9")
_ROUND_STEPS = (1, 2, 2.5, 5, 10)
_MOST_CLASSES = 9
_NEGLIGIBLE_SIDE_SHARE = 0.02
"""A sign whose peak is under this share of the other's gets no class of its own."""
_SMALL_SIDE_SHARE = 0.12
"""A sign whose peak is under this share of the other's uses the other's step."""


@dataclass(frozen=True, eq=False)
class Scale:
    """One colour for each class between two neighbouring `edges`."""

    edges: Array
    colours: Sequence[str]

    def classes(self, values: Array) -> Indices:
        """The number of each value's class. Values beyond the scale count in its outer classes."""
        lower_edge = np.searchsorted(self.edges, values, side="right") - 1
        return np.clip(lower_edge, 0, len(self.colours) - 1)

    def key(self, y: float, title: str) -> str:
        """A colour bar with its top at `y`."""
        cell = min(46.0, 440 / len(self.colours))
        left = (WIDTH - cell * len(self.colours) + text_width(title)) / 2
        parts = [text(left - 14, y + 8, title, "end")]
        for i, colour in enumerate(self.colours):
            box = f'x="{left + i * cell:.1f}" y="{y:.1f}" width="{cell:.1f}" height="9"'
            parts.append(f'<rect class="swatch" {box} fill="{colour}"/>')
        for i, edge in enumerate(self.edges):
            parts.append(text(left + i * cell, y + 21, f"{edge + 0.0:.6g}".replace("-", "−"), "middle quiet"))
        return "".join(parts)


def round_step(span: float, count: int) -> float:
    """The smallest round step such that `count` steps cover `span`."""
    power = 10.0 ** math.floor(math.log10(span / count))
    return power * next(step for step in _ROUND_STEPS if step * power * count >= span * (1 - 1e-9))


def signed_scale(values: Array, *, peaked: bool = False) -> Scale:
    """A scale that is warm above 0 and cool below. Each side has its own step, so a sharp peak hides nothing.

    A side that is much the smaller shares the step of the other, unless the values are known to be `peaked`.
    """
    positive, negative = max(float(values.max()), 0), max(-float(values.min()), 0)
    if positive + negative < 1e-9:
        return Scale(np.array([0.0, 1.0]), _POSITIVE_COLOURS[:1])
    larger = max(positive, negative)
    positive, negative = (
        side if side > _NEGLIGIBLE_SIDE_SHARE * larger else 0 for side in (positive, negative)
    )
    if min(positive, negative) <= (0 if peaked else _SMALL_SIDE_SHARE) * larger:
        step_above = step_below = round_step(positive + negative, _MOST_CLASSES)
    else:
        step_above, step_below = (round_step(side, _MOST_CLASSES // 2 + 1) for side in (positive, negative))
    classes_above = math.ceil(positive / step_above - 1e-6)
    classes_below = math.ceil(negative / step_below - 1e-6)
    edges_below = np.arange(-classes_below, 0) * step_below
    edges_above = np.arange(classes_above + 1) * step_above
    colours = _shades(_NEGATIVE_COLOURS, classes_below)[::-1] + _shades(_POSITIVE_COLOURS, classes_above)
    return Scale(np.concatenate([edges_below, edges_above]).astype(float), colours)


def width_scale(largest: float) -> Scale:
    """The scale of crack widths, from 0 up to the `largest`."""
    step = round_step(largest, 5)
    count = math.ceil(largest / step - 1e-9)
    return Scale(np.linspace(0, count * step, count + 1), _shades(_CRACK_COLOURS, count))


def ratio_scale() -> Scale:
    """The scale of cracked stiffness divided by uncracked."""
    edges = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 0.99, 1])
    return Scale(edges, _shades(_RATIO_COLOURS, len(edges) - 1))


def _shades(ramp: Sequence[str], count: int) -> list[str]:
    """`count` colours spread evenly along a ramp. One or two are simply its first colours."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp])
    places = np.linspace(0, len(ramp) - 1, count) if count > 2 else np.arange(count)
    channels = [np.interp(places, range(len(ramp)), channel) for channel in stops.T]
    return ["#" + bytes(round(level) for level in colour).hex() for colour in zip(*channels, strict=True)]
