"""Dividing a slab's width among flanges and strips, so that each part of it is stiff once."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from frames.model.surface import Range
from stiffness.sections.section import AnySection, ElasticSection
from stiffness.sections.shapes import Shape


@dataclass(frozen=True)
class Profile:
    """A beam's section as the slab meets it. An elastic section has no size."""

    top: float = 0.0
    """The overall width at the top of the slab."""
    web: float = 0.0
    """The least overall width."""
    drop: float = 0.0
    """The depth below the slab."""
    area: float = 0.0
    """Below the slab."""
    layer: float = 0.0
    """The area within the slab's thickness."""
    rise: float = 0.0
    """The height above the slab."""
    above: float = 0.0
    """The area above the slab."""
    flange_bars: float = 0.0
    """The area of the bars in the flange, those over the web included; 0 if none lies beside the web."""

    @classmethod
    def of(cls, section: AnySection, thickness: float, rise: float = 0.0) -> "Profile":
        if isinstance(section, ElasticSection):
            return cls()
        shape = section.shape
        level = shape.top - rise
        left, _, right, _ = shape.polygon.bounds
        layer = shape.polygon.intersection(shapely.box(left, level - thickness, right, level)).area
        above = shape.polygon.intersection(shapely.box(left, level, right, shape.top + 1)).area
        extents = [extent for _, extent in _bands(shape)]
        start, end = min(extents, key=lambda extent: extent[1] - extent[0])
        top_start, top_end = _extent(shape, level - 1e-4)
        top, web = top_end - top_start, end - start
        if shape.kind == "circle" and thickness:
            top = web = layer / thickness
        web = min(web, top)
        beside = top - web > 1e-6 and any(not start <= bar.y <= end for bar in section.bars)
        in_flange = [
            bar for bar in section.bars if level - thickness <= bar.z <= level or not start <= bar.y <= end
        ]
        flange_bars = sum(bar.area for bar in in_flange) if beside else 0.0
        drop = max(shape.height - rise - thickness, 0)
        return cls(top, web, drop, shape.area - layer - above, layer, rise, above, flange_bars)

    @property
    def flanged(self) -> bool:
        return self.top - self.web > 1e-6


def lone_bottom_flange(shape: Shape) -> float:
    """The thickness of a flange at the soffit, if the shape has none at its top; otherwise 0."""
    bands = [(level, end - start) for level, (start, end) in _bands(shape)]
    web = min(width for _, width in bands)
    soffit = bands[0][1]
    if bands[-1][1] > web + 1e-6 or soffit < 1.5 * web:
        return 0.0
    return max(level for level, width in bands if width > soffit - 1e-6) - shape.bottom


def _bands(shape: Shape) -> list[tuple[float, Range]]:
    """Between each two levels of corners, from the soffit up: the upper level and the extent in y."""
    levels = sorted({z for _, z in shape.outline})
    return [(high, _extent(shape, (low + high) / 2)) for low, high in pairwise(levels)]


def _extent(shape: Shape, z: float) -> Range:
    chords = shape.chords(z)
    return chords[0][0], chords[-1][1]


def divisions(length: float, largest: float) -> int:
    return max(math.ceil(length / largest - 1e-6), 1)


def filled(keys: Sequence[float], largest: float, beams: Collection[float] = ()) -> list[float]:
    """`keys` with evenly spaced lines between them, and at least one between two `beams`."""
    lines = [keys[0]]
    for a, b in pairwise(keys):
        count = max(divisions(b - a, largest), 2 if a in beams and b in beams else 1)
        lines += [*np.linspace(a, b, count + 1)[1:-1].tolist(), b]
    return lines


def strip_limits(
    at: Sequence[float], beams: Sequence[Profile | None], thickness: float
) -> tuple[list[Range | None], list[int]]:
    """For parallel lines from edge to edge of a slab: each strip's limits, and the beams that are too wide.

    Flanges take their own width, and strips share the rest, each up to half-way to the next. There is no
    strip at a beam, on a line under a flange, or in a sliver beside one, narrower than the slab is thick.
    """
    solid = {i: beam for i, beam in enumerate(beams) if beam is not None}
    order, bands, too_wide = list(solid), {}, []
    for k, (i, beam) in enumerate(solid.items()):
        rooms = []
        for other, edge in ((k - 1, at[0]), (k + 1, at[-1])):
            if 0 <= other < len(order):
                gap = abs(at[order[other]] - at[i])
                rooms.append(max(gap / 2, gap - solid[order[other]].top / 2))
            else:
                rooms.append(max(abs(edge - at[i]), beam.web / 2))
        if beam.top > 1.02 * sum(rooms) and beam.top > beam.web:
            too_wide.append(i)
        # A flange slides to where there is room, so an ell or an outer tee needs no word on its side.
        before, after = (min(max(beam.top / 2, beam.top - b), a) for a, b in (rooms, rooms[::-1]))
        bands[i] = (at[i] - before, at[i] + after)

    strips: list[Range | None] = [None] * len(at)
    for first, last in pairwise([-1, *order, len(at)]):
        low = bands[first][1] if first in bands else at[0]
        high = bands[last][0] if last in bands else at[-1]
        free = [i for i in range(first + 1, last) if low - 1e-9 <= at[i] <= high + 1e-9]
        if high - low < (thickness if solid else 0) or first + 1 == last:
            continue
        if not free:
            misses = {i: abs(at[i] - (low + high) / 2) for i in range(first + 1, last)}
            free = [i for i, miss in misses.items() if miss < min(misses.values()) + 1e-9]
        limits = [low, *((at[i] + at[j]) / 2 for i, j in pairwise(free)), high]
        for i, (a, b) in zip(free, pairwise(limits), strict=True):
            strips[i] = (a, b) if b > a else None
    return strips, too_wide


def evened(widths: Sequence[float], lengths: Sequence[float], ratio: float) -> list[float]:
    """Strips' widths, with those within `ratio` of each other made one. Their whole area is kept."""
    distinct, which = np.unique(np.round(np.add(widths, 1.2345e-8), 6), return_inverse=True)
    firsts: list[float] = []
    for width in distinct.tolist():
        if not firsts or width > ratio * firsts[-1]:
            firsts.append(width)
    kind = np.searchsorted(firsts, distinct, side="right")[which] - 1
    means = np.bincount(kind, np.multiply(widths, lengths)) / np.bincount(kind, lengths)
    return [float(width) for width in means[kind]]
