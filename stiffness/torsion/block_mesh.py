"""The cross-section of a block between two cracks, and its division into cells."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from stiffness.elasticity.mesh import Geometries, cut_into_cells, mean_thickness
from stiffness.elasticity.mesh_grading import Feature, graded
from stiffness.inputs.arrays import Array, Mask
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Bar
from stiffness.sections.shapes import Shape

# Past these counts an axis gets evenly spread lines, not one for each corner or bar, which
# bounds time and memory.
_MOST_CORNER_LINES = 24
_MOST_BAR_LINES = 100

_LEAST_SHARP_BEND_RAD = np.radians(25)
"""A gentler bend of the outline is a facet of a curve."""


class _Corner(NamedTuple):
    """A corner of the outline at (y, z), m. `room` is the size of the concrete around it, m."""

    place: Array
    room: float
    reentrant: bool


@dataclass(frozen=True)
class Fineness:
    """Cell sizes, each as a share of the length that matters there, and the growth from cell to cell."""

    tip: float
    """The size across the crack's tip, as a share of `BlockGeometry.tip_zone_size`."""
    inner_corner: float
    """The size at re-entrant corners and where the tip meets the surface, as a share of the room there."""
    outer_corner: float
    """The size at other corners, as a share of the room there."""
    bar: float
    """The size at a bar, as a share of two bar diameters."""
    largest: float
    """The largest size, as a share of the section's greater dimension."""
    growth: float
    """The largest ratio of the sizes of neighbouring cells."""


@dataclass(frozen=True, eq=False)
class BlockGeometry:
    """The geometry of half a block, `length` long. Coordinates are in m from the outline's centroid."""

    outline: shapely.Polygon
    length: float
    tip: float
    """The z of the crack's tip."""
    upward: float
    """1 for a crack that runs up from the bottom face, -1 for one that runs down."""
    bars: Array
    """The y, z and diameter of each bar that the crack crosses, as (bar, 3)."""

    @classmethod
    def of(cls, shape: Shape, crack: Crack, bars: tuple[Bar, ...]) -> "BlockGeometry":
        """The half block beside a crack that crosses `bars`."""
        crack.check_fits(shape)
        centre = shape.polygon.centroid
        outline = translate(shape.polygon, -centre.x, -centre.y)
        upward, face = (1, shape.bottom) if crack.face == "bottom" else (-1, shape.top)
        tip = face + upward * crack.height - centre.y
        # A tip that misses a flange's face by a rounding error must not leave a film of concrete uncut.
        levels = shapely.get_coordinates(outline)[:, 1]
        nearest = float(levels[np.abs(levels - tip).argmin()])
        tip = nearest if abs(nearest - tip) < 1e-5 * shape.height else tip
        rows = np.array([(bar.y - centre.x, bar.z - centre.y, bar.diameter) for bar in bars]).reshape(-1, 3)
        return cls(outline, crack.spacing / 2, tip, upward, rows)

    @property
    def crowded(self) -> bool:
        """Whether some corners or bars get no grid line of their own."""
        corners = np.array([corner.place for corner in self._corners]).reshape(-1, 2)
        for axis in (0, 1):
            corner_lines = len(np.unique(corners[:, axis].round(12)))
            bar_lines = len(self._bar_edges(axis))
            if corner_lines > _MOST_CORNER_LINES or bar_lines > _MOST_BAR_LINES:
                return True
        return False

    def is_uncracked(self, points: Array) -> Mask:
        """Which of the points lie in the uncracked zone."""
        return (points[..., 1] - self.tip) * self.upward > 0

    @property
    def patches(self) -> list[shapely.Polygon]:
        """The square of two diameters that takes each bar's force; a point has no finite flexibility."""
        return [shapely.box(y - d, z - d, y + d, z + d) for y, z, d in self.bars]

    @cached_property
    def tip_zone_size(self) -> float:
        """How far the stresses of the tip extend: the least of the lengths that bound them."""
        _, bottom, _, top = self.outline.bounds
        if self.tip in (bottom, top):
            return top - bottom
        widths = np.maximum(np.diff(self._tip_chords).ravel(), mean_thickness(self.outline) / 4)
        least = min(self.tip - bottom, top - self.tip, self.length, *widths, *self._skins_ahead_of_tip())
        return float(max(least, 5e-4 * (top - bottom)))

    def _skins_ahead_of_tip(self) -> Array:
        """The distance from the tip to each face ahead of it that looks away from the crack, m.

        Just behind such a face, the crack leaves only a skin of concrete.
        """
        rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(self.outline)]
        sides = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        run, rise = (sides[:, 1] - sides[:, 0]).T
        looks_away = -run * self.upward > np.abs(rise)
        end_levels = sides[looks_away, :, 1]
        ahead = ((end_levels - self.tip) * self.upward).min(axis=1)
        return np.asarray(ahead[ahead > 0])

    def cells(self, fineness: Fineness) -> Geometries:
        """The outline cut by a grid that has a line along the tip."""
        left, bottom, right, top = self.outline.bounds
        # Along the tip, stresses vary only near its ends, and no faster than the walls there let them.
        room_at_ends = max(min(self.length, mean_thickness(self.outline)), self.tip_zone_size)
        end_size = fineness.inner_corner * room_at_ends
        tip_ends = [Feature(y, end_size, end_size / 2) for y in self._tip_chords.ravel()[:_MOST_CORNER_LINES]]
        tip = Feature(self.tip, fineness.tip * self.tip_zone_size, 0)
        y_features = [*self._corner_features(0, fineness), *tip_ends, *self._bar_features(0, fineness)]
        z_features = [tip, *self._corner_features(1, fineness), *self._bar_features(1, fineness)]
        largest = fineness.largest * max(right - left, top - bottom)
        ys = graded(left, right, y_features, fineness.growth, largest)
        zs = graded(bottom, top, z_features, fineness.growth, largest)
        vertical = [shapely.LineString([(y, bottom - 1), (y, top + 1)]) for y in ys]
        horizontal = [shapely.LineString([(left - 1, z), (right + 1, z)]) for z in zs]
        return cut_into_cells(self.outline, vertical + horizontal)

    def _extent(self, axis: int) -> float:
        """The outline's width for axis 0, or its depth for axis 1, m."""
        return float(self.outline.bounds[axis + 2] - self.outline.bounds[axis])

    def _corner_features(self, axis: int, fineness: Fineness) -> list[Feature]:
        """The grid lines and cell sizes that the corners need along y (axis 0) or z (axis 1)."""
        sizes: dict[float, float] = {}
        for corner in self._corners:
            at = round(corner.place[axis], 12)
            size = corner.room * (fineness.inner_corner if corner.reentrant else fineness.outer_corner)
            sizes[at] = min(size, sizes.get(at, size))
        even_gap = self._extent(axis) / _MOST_CORNER_LINES
        ranked = list(sizes.items())
        major = [Feature(at, size, 2e-3 * size) for at, size in ranked[:_MOST_CORNER_LINES]]
        minor = [Feature(at, max(size, even_gap), even_gap) for at, size in ranked[_MOST_CORNER_LINES:]]
        return major + minor

    def _bar_edges(self, axis: int) -> set[tuple[float, float]]:
        """The distinct edges of the bars' patches along one axis, each with its bar's diameter, m."""
        bars = zip(self.bars[:, axis], self.bars[:, 2], strict=True)
        return {(centre + side * diameter, diameter) for centre, diameter in bars for side in (-1, 1)}

    def _bar_features(self, axis: int, fineness: Fineness) -> list[Feature]:
        """The grid lines and cell sizes that the edges of the bars' patches need along one axis."""
        edges = sorted(self._bar_edges(axis))
        # From the middle outwards, so that a symmetric section gets a symmetric grid.
        edges.sort(key=lambda edge: abs(edge[0]))
        least_gap = self._extent(axis) / _MOST_BAR_LINES if len(edges) > _MOST_BAR_LINES else 0
        features = []
        for at, diameter in edges:
            size = max(2 * diameter * fineness.bar, 3 * least_gap)
            clearance = max(0.45 * diameter, least_gap)
            features.append(Feature(at, size, clearance))
        return features

    @cached_property
    def _tip_chords(self) -> Array:
        """The ranges of y along which the crack's face meets the uncracked zone, as (range, 2)."""
        left, bottom, right, top = self.outline.bounds
        offset = 1e-7 * (top - bottom)
        below, above = (
            translate(self.outline & shapely.LineString([(left, z), (right, z)]), 0, -z)
            for z in (self.tip - offset, self.tip + offset)
        )
        parts = shapely.get_parts(below & above)
        return np.asarray(shapely.bounds(parts[shapely.length(parts) > 0]).reshape(-1, 4)[:, ::2])

    @cached_property
    def _corners(self) -> list[_Corner]:
        """The corners that the grid should follow. Those between the longest sides come first."""
        rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(self.outline)]
        points = np.concatenate(rings)
        before = points - np.concatenate([np.roll(ring, 1, axis=0) for ring in rings])
        after = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - points
        # As complex numbers, the angle of one side divided by another is the turn between them.
        bend = np.angle((after @ [1, 1j]) / (before @ [1, 1j]))
        sides = np.asarray(shapely.linestrings(np.stack([points, points + after], axis=1)))
        gaps = shapely.distance(np.asarray(shapely.points(points))[:, None], sides)
        thickness = mean_thickness(self.outline)
        # The two nearest sides are the corner's own.
        room = np.clip(np.partition(gaps, 2, axis=1)[:, 2], thickness / 4, 2 * thickness)
        sharp = np.abs(bend) > _LEAST_SHARP_BEND_RAD
        # A curve counts where it is highest, lowest or widest: there the walls beside it are thinnest.
        extreme = (np.sign(before.round(11)) != np.sign(after.round(11))).any(axis=1)
        room = np.where(sharp, room, 2 * thickness)
        side_products = np.hypot(*before.T) * np.hypot(*after.T)
        order = np.argsort(-side_products, kind="stable")
        return [_Corner(points[i], room[i], bend[i] < 0) for i in order if sharp[i] or extreme[i]]
