"""The sections of a slab's strips, each with the bars that lie in its part of the plan."""

import math
from dataclasses import dataclass

import shapely

from frames.generators.slab.description import Slab, SlabBars
from stiffness.inputs.errors import within
from stiffness.inputs.message_units import figure, message_units
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.reinforcement import FACES, Bar, Face, SmearedBar
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

_THINNEST = 2e-3
_FAR = 1e6


@dataclass(frozen=True)
class Strip:
    """A member's part of the slab. Lengths are in m."""

    along: str
    width: float
    length: float
    corners: tuple[tuple[float, float], ...]
    """Of that part, in plan. It is convex."""
    thickness: float | None = None
    """None is the slab's."""
    drop: float = 0.0
    """How much of the thickness is a drop panel's, through which the bottom bars run straight on."""
    scale: float = 1.0
    """Its true area, divided by that of `corners`, which on a curved deck are in deck coordinates."""


class Strips:
    """Makes each distinct strip once, and counts how much of each layer of bars the strips hold."""

    def __init__(self, slab: Slab) -> None:
        self._slab = slab
        self._made: dict[tuple[object, ...], Section] = {}
        self._names: set[str] = set()
        self._boxes = [layer_box(layer) if layer.x or layer.y else None for layer in slab.bars]
        self.held = [0.0] * len(slab.bars)
        """The area in plan of each layer that is in some strip."""

    def section(self, strip: Strip) -> Section:
        slab = self._slab
        width = _rounded(strip.width)
        thickness = slab.thickness
        if strip.thickness is not None and abs(strip.thickness - thickness) > 1e-9:
            thickness = _rounded(strip.thickness)
        drop = _rounded(strip.drop)
        covered = self._covered_widths(strip)
        key = (strip.along, width, thickness, drop, *covered.items())
        if key not in self._made:
            shape = Shape.slab(width, thickness)
            layers = [(slab.bars[i], part) for i, part in covered.items()]
            name = self._name(strip.along, width, thickness, covered)
            with within("slab"):
                bars = _row(shape, layers, FACES[0], drop) + _row(shape, layers, FACES[1], 0.0)
                self._made[key] = Section(shape, slab.concrete, bars, None, slab.steel, name)
        return self._made[key]

    def _covered_widths(self, strip: Strip) -> dict[int, float]:
        """The mean width of the strip that each layer covers, by the layer's index."""
        covered, plan = {}, None
        for i, (layer, box) in enumerate(zip(self._slab.bars, self._boxes, strict=True)):
            if layer.along != strip.along:
                continue
            width = strip.width
            if box is not None:
                # The hull, since round-off can cross the two corners at the point of a triangle.
                plan = plan or shapely.MultiPoint(strip.corners).convex_hull
                width = strip.scale * plan.intersection(box).area / strip.length
            self.held[i] += width * strip.length / strip.scale
            if _rounded(width):
                covered[i] = _rounded(width)
        return covered

    def _name(self, along: str, width: float, thickness: float, covered: dict[int, float]) -> str:
        stem = f"strip-{along}-{_size_in_name(width)}"
        if thickness != self._slab.thickness:
            stem += f"x{_size_in_name(thickness)}"
        for i, part in covered.items():
            if self._boxes[i] is not None:
                stem += f"+bars{i}" if part == width else f"+bars{i}({part / width:.0%})"
        name, count = stem, 1
        while name in self._names:
            count += 1
            name = f"{stem}-{count}"
        self._names.add(name)
        return name


def _size_in_name(size: float) -> str:
    """In the section unit. Sizes are rounded to 0.1 mm, which is no round number of inches."""
    return figure(size, ".4g" if message_units().section in ("in", "ft") else "g", section=1)


def layer_box(layer: SlabBars) -> shapely.Polygon:
    """Where a layer lies in plan."""
    (left, right), (bottom, top) = layer.x or (-_FAR, _FAR), layer.y or (-_FAR, _FAR)
    return shapely.box(left, bottom, right, top)


def _rounded(length: float) -> float:
    """To a tenth of a millimetre, off the round figures that would fall on a tie."""
    return round(length + 1.2345e-8, 4)


def _row(shape: Shape, layers: list[tuple[SlabBars, float]], face: Face, drop: float) -> tuple[Bar, ...]:
    """A whole number of bars, sized to keep the area and the centroid of the layers' covered widths."""
    layers = [(layer, width) for layer, width in layers if layer.face == face]
    if not layers:
        return ()
    area = sum(layer.area * width for layer, width in layers)
    offset = drop + sum(layer.area * width * layer.offset for layer, width in layers) / area
    real_count = sum(width / layer.spacing for layer, width in layers)
    count = max(round(real_count + 1e-6), 1)
    diameter = math.sqrt(4 * area / (math.pi * count))
    placed = bar_row(shape, face, count, max(diameter, _THINNEST), offset)

    # The rounding depends on the strip's width, so it must not reach the spacing of the cracks.
    perimeter = sum(math.pi * layer.diameter * width / layer.spacing for layer, width in layers)
    real_diameter = 4 * area / perimeter
    cover = drop + min(layer.offset - layer.diameter / 2 for layer, _ in layers)
    pitch = shape.area / shape.height / real_count
    return tuple(SmearedBar(bar.y, bar.z, diameter, real_diameter, cover, pitch) for bar in placed)
