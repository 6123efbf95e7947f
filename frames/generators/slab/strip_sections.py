"""The sections of a slab's strips, each with the bars that lie in its part of the plan."""

import math
from dataclasses import dataclass

import shapely

from frames.generators.slab.description import Slab, SlabBars
from frames.generators.slab.strip_widths import TIE_BREAK_M
from stiffness.inputs.errors import within
from stiffness.inputs.units import Units
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.reinforcement import Bar, Face, SmearedBar
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

_THINNEST_BAR_M = 2e-3
_UNLIMITED_M = (-1e6, 1e6)
"""The range of a layer of bars that has no limits of its own."""


@dataclass(frozen=True)
class Strip:
    """The part of the slab that one member stands for."""

    along: str
    """The way that the member runs, "x" or "y"."""
    width: float
    """The width of its section, m."""
    length: float
    """The length of the member, m."""
    corners: tuple[tuple[float, float], ...]
    """The corners of the part in plan, m. The part is convex."""
    thickness: float | None = None
    """The overall thickness, m; None is the slab's."""
    drop: float = 0.0
    """The part of the thickness that is a drop panel's, m. The bottom bars run straight on above it."""
    scale: float = 1.0
    """The true area, divided by that of `corners`, which on a curved deck are in deck coordinates."""


class StripSections:
    """Makes each distinct strip's section once, and counts how much of each layer of bars the strips hold.

    Strips are told apart by their sizes in m and by their bars. A section's name is only a label.

    Args:
        slab: The slab that the strips are cut from.
        name_units: The units in which a section's name gives its sizes.
    """

    def __init__(self, slab: Slab, name_units: Units) -> None:
        self._slab = slab
        self._name_units = name_units
        self._sections: dict[tuple[object, ...], Section] = {}
        self._names: set[str] = set()
        self._layer_boxes = [layer_box(layer) if layer.x or layer.y else None for layer in slab.bars]
        self.held_areas = [0.0] * len(slab.bars)
        """The area in plan of each layer that is in some strip, m2."""

    def section(self, strip: Strip) -> Section:
        """The section of a strip. Call this once for each, since it adds to `held_areas`."""
        slab = self._slab
        width = _rounded(strip.width)
        thickness = slab.thickness
        if strip.thickness is not None and abs(strip.thickness - thickness) > 1e-9:
            thickness = _rounded(strip.thickness)
        drop = _rounded(strip.drop)
        covered = self._covered_widths(strip)
        key = (strip.along, width, thickness, drop, *covered.items())
        if key not in self._sections:
            shape = Shape.slab(width, thickness)
            layers = [(slab.bars[i], covered_width) for i, covered_width in covered.items()]
            name = self._new_name(strip.along, width, thickness, covered)
            with within("slab"):
                bars = _face_bars(shape, layers, "bottom", drop) + _face_bars(shape, layers, "top", 0.0)
                self._sections[key] = Section(shape, slab.concrete, bars, None, slab.steel, name)
        return self._sections[key]

    def _covered_widths(self, strip: Strip) -> dict[int, float]:
        """The mean width of the strip that each layer covers, in m, by the layer's index."""
        covered, plan = {}, None
        for i, (layer, box) in enumerate(zip(self._slab.bars, self._layer_boxes, strict=True)):
            if layer.along != strip.along:
                continue
            width = strip.width
            if box is not None:
                # The hull, since round-off can cross the two corners at the point of a triangle.
                plan = plan or shapely.MultiPoint(strip.corners).convex_hull
                width = strip.scale * plan.intersection(box).area / strip.length
            self.held_areas[i] += width * strip.length / strip.scale
            if _rounded(width):
                covered[i] = _rounded(width)
        return covered

    def _new_name(self, along: str, width: float, thickness: float, covered: dict[int, float]) -> str:
        """A name that no other strip's section has, such as "strip-x-750x300+bars2(50%)"."""
        stem = f"strip-{along}-{self._size_in_name(width)}"
        if thickness != self._slab.thickness:
            stem += f"x{self._size_in_name(thickness)}"
        for i, covered_width in covered.items():
            if self._layer_boxes[i] is None:
                continue
            stem += f"+bars{i}"
            if covered_width != width:
                stem += f"({covered_width / width:.0%})"
        name, count = stem, 1
        while name in self._names:
            count += 1
            name = f"{stem}-{count}"
        self._names.add(name)
        return name

    def _size_in_name(self, size: float) -> str:
        """A size in m as a figure in the unit of sections."""
        # Sizes are rounded to 0.1 mm, which is no round number of inches.
        form = ".4g" if self._name_units.section in ("in", "ft") else "g"
        return format(size / self._name_units.si(section=1), form)


def layer_box(layer: SlabBars) -> shapely.Polygon:
    """The rectangle in plan in which a layer of bars lies."""
    left, right = layer.x or _UNLIMITED_M
    bottom, top = layer.y or _UNLIMITED_M
    return shapely.box(left, bottom, right, top)


def _rounded(length: float) -> float:
    """A length in m, rounded to a tenth of a millimetre."""
    return round(length + TIE_BREAK_M, 4)


def _face_bars(
    shape: Shape, layers: list[tuple[SlabBars, float]], face: Face, drop: float
) -> tuple[Bar, ...]:
    """One row of a whole number of bars, with the area and the centroid of all the layers at a face.

    Args:
        shape: The strip's cross-section.
        layers: Each layer of bars, with the width of the strip that it covers in m.
        face: The face whose layers are taken.
        drop: The further concrete between that face and its bars, m.
    """
    layers = [(layer, width) for layer, width in layers if layer.face == face]
    if not layers:
        return ()
    area = sum(layer.area * width for layer, width in layers)
    offset = drop + sum(layer.area * width * layer.offset for layer, width in layers) / area
    real_count = sum(width / layer.spacing for layer, width in layers)
    count = max(round(real_count + 1e-6), 1)
    diameter = math.sqrt(4 * area / (math.pi * count))
    placed = bar_row(shape, face, count, max(diameter, _THINNEST_BAR_M), offset)

    # The rounding depends on the strip's width, so it must not reach the spacing of the cracks.
    perimeter = sum(math.pi * layer.diameter * width / layer.spacing for layer, width in layers)
    real_diameter = 4 * area / perimeter
    cover = drop + min(layer.offset - layer.diameter / 2 for layer, _ in layers)
    pitch = shape.area / shape.height / real_count
    return tuple(SmearedBar(bar.y, bar.z, diameter, real_diameter, cover, pitch) for bar in placed)
