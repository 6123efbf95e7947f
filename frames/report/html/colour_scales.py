"""Classes of value with their colours, and the key that explains them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frames.report.html.svg import WIDTH, text, text_width
from stiffness.inputs.arrays import Array, Indices

KEY_HEIGHT = 34
WARM = ("#fdf3e1", "#fbd9a0", "#f6a85f", "#e2703a", "#b23a26")
COOL = ("#e9f1f8", "#bcd7ec", "#7fb2d9", "#4584bd", "#1f5394")
CRACKS = ("#e9a23b", "#d9541e", "#a11d33", "#3b0f3f")
SOFT = ("#3b0f3f", "#b0223a", "#e8702e", "#f5c063", "#c9d1d9")
_STEPS = (1, 2, 2.5, 5, 10)
_CLASSES = 9
_TRACE = 0.02
"""A side that is under this share of the other gets no class of its own."""


@dataclass(frozen=True, eq=False)
class Scale:
    """One colour for each class between two neighbouring `edges`."""

    edges: Array
    colours: Sequence[str]

    def classes(self, values: Array) -> Indices:
        return np.clip(np.searchsorted(self.edges, values, side="right") - 1, 0, len(self.colours) - 1)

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
    """The least round number of which `count` cover `span`."""
    power = 10.0 ** math.floor(math.log10(span / count))
    return power * next(step for step in _STEPS if step * power * count >= span * (1 - 1e-9))


def signed_scale(values: Array, *, peaked: bool = False) -> Scale:
    """Warm above 0 and cool below. Each side has its own step, so that a sharp peak hides nothing.

    A side that is much the smaller shares the step of the other, unless the values are known to be `peaked`.
    """
    high, low = max(float(values.max()), 0), max(-float(values.min()), 0)
    if high + low < 1e-9:
        return Scale(np.array([0.0, 1.0]), WARM[:1])
    high, low = (side if side > _TRACE * max(high, low) else 0 for side in (high, low))
    if min(high, low) <= (0 if peaked else 0.12) * max(high, low):
        steps = [round_step(high + low, _CLASSES)] * 2
    else:
        steps = [round_step(side, _CLASSES // 2 + 1) for side in (high, low)]
    above, below = (math.ceil(side / step - 1e-6) for side, step in zip((high, low), steps, strict=True))
    edges = np.concatenate([np.arange(-below, 0) * steps[1], np.arange(above + 1) * steps[0]])
    return Scale(edges.astype(float), [*_shades(COOL, below)[::-1], *_shades(WARM, above)])


def width_scale(largest: float) -> Scale:
    """For crack widths, from 0."""
    step = round_step(largest, 5)
    count = math.ceil(largest / step - 1e-9)
    return Scale(np.linspace(0, count * step, count + 1), _shades(CRACKS, count))


def ratio_scale() -> Scale:
    """For cracked stiffness divided by uncracked."""
    edges = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 0.99, 1])
    return Scale(edges, _shades(SOFT, len(edges) - 1))


def _shades(ramp: Sequence[str], count: int) -> list[str]:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp])
    places = np.linspace(0, len(ramp) - 1, count) if count > 2 else np.arange(count)
    channels = [np.interp(places, range(len(ramp)), channel) for channel in stops.T]
    return ["#" + bytes(round(one) for one in colour).hex() for colour in zip(*channels, strict=True)]
