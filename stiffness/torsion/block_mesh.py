"""The cross-section of a block between two cracks, and its division into cells."""

from dataclasses import dataclass
from functools import cached_property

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


@dataclass(frozen=True)
class Fineness:
    """Cell sizes, each as a share of the length that matters there, and the growth from cell to cell."""

    tip: float
    """Across the crack's tip."""
    inner_corner: float
    """At re-entrant corners, and where the tip meets the surface."""
    outer_corner: float
    bar: float
    largest: float
    growth: float


@dataclass(frozen=True, eq=False)
class BlockGeometry:
    """Half a block, `length` long. Coordinates are from the outline's centroid."""

    outline: shapely.Polygon
    length: float
    tip: float
    """The z of the crack's tip."""
    upward: float
    """1 for a crack that runs up from the bottom face, -1 for one that runs down."""
    bars: Array
    """Rows of y, z and diameter."""

    @classmethod
    def of(cls, shape: Shape, crack: Crack, bars: tuple[Bar, ...]) -> "BlockGeometry":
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
        return any(
            len(np.unique(self._corners[:, axis].round(12))) > _MOST_CORNER_LINES
            or 2 * len(np.unique(self.bars[:, axis].round(12))) > _MOST_BAR_LINES
            for axis in (0, 1)
        )

    def is_uncracked(self, points: Array) -> Mask:
        """Which of the points lie in the uncracked zone."""
        return (points[..., 1] - self.tip) * self.upward > 0

    @property
    def patches(self) -> list[shapely.Polygon]:
        """The square of two diameters that takes each bar's force; a point has no finite flexibility."""
        return [shapely.box(y - d, z - d, y + d, z + d) for y, z, d in self.bars]

    @cached_property
    def reach(self) -> float:
        """How far the stresses of the tip extend: the least of the lengths that bound them."""
        _, bottom, _, top = self.outline.bounds
        if self.tip in (bottom, top):
            return top - bottom
        # A face that looks away from the crack, just ahead of the tip, leaves only a skin uncracked.
        rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(self.outline)]
        sides = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
        run, rise = (sides[:, 1] - sides[:, 0]).T
        ahead = ((sides[-run * self.upward > np.abs(rise), :, 1] - self.tip) * self.upward).min(axis=1)
        widths = np.maximum(np.diff(self._chords).ravel(), mean_thickness(self.outline) / 4)
        least = min(self.tip - bottom, top - self.tip, self.length, *widths, *ahead[ahead > 0])
        return float(max(least, 5e-4 * (top - bottom)))

    def cells(self, fineness: Fineness) -> Geometries:
        """The outline cut by a grid that has a line along the tip."""
        left, bottom, right, top = self.outline.bounds
        # Along the tip, stresses vary only near its ends, and no faster than the walls there let them.
        across = fineness.inner_corner * max(min(self.length, mean_thickness(self.outline)), self.reach)
        ends = [Feature(y, across, across / 2) for y in self._chords.ravel()[:_MOST_CORNER_LINES]]
        tip = Feature(self.tip, fineness.tip * self.reach, 0)
        ys = [*self._corner_features(0, fineness), *ends, *self._bar_features(0, fineness)]
        zs = [tip, *self._corner_features(1, fineness), *self._bar_features(1, fineness)]
        largest = fineness.largest * max(right - left, top - bottom)
        lines = [[(y, bottom - 1), (y, top + 1)] for y in graded(left, right, ys, fineness.growth, largest)]
        lines += [[(left - 1, z), (right + 1, z)] for z in graded(bottom, top, zs, fineness.growth, largest)]
        return cut_into_cells(self.outline, [shapely.LineString(line) for line in lines])

    def _corner_features(self, axis: int, fineness: Fineness) -> list[Feature]:
        sizes: dict[float, float] = {}
        for *place, room, inner in self._corners:
            at, size = (
                round(place[axis], 12),
                room * (fineness.inner_corner if inner else fineness.outer_corner),
            )
            sizes[at] = min(size, sizes.get(at, size))
        least = (self.outline.bounds[axis + 2] - self.outline.bounds[axis]) / _MOST_CORNER_LINES
        return [
            Feature(at, size, 2e-3 * size)
            if rank < _MOST_CORNER_LINES
            else Feature(at, max(size, least), least)
            for rank, (at, size) in enumerate(sizes.items())
        ]

    def _bar_features(self, axis: int, fineness: Fineness) -> list[Feature]:
        least = (self.outline.bounds[axis + 2] - self.outline.bounds[axis]) / _MOST_BAR_LINES
        edges = sorted({(bar[axis] + side * bar[2], bar[2]) for bar in self.bars for side in (-1, 1)})
        # From the middle outwards, so that a symmetric section gets a symmetric grid.
        edges.sort(key=lambda edge: abs(edge[0]))
        crowded = least if len(edges) > _MOST_BAR_LINES else 0
        return [
            Feature(at, max(2 * d * fineness.bar, 3 * crowded), max(0.45 * d, crowded)) for at, d in edges
        ]

    @cached_property
    def _chords(self) -> Array:
        """The stretches of y along which the crack's face meets the uncracked zone."""
        left, bottom, right, top = self.outline.bounds
        hair = 1e-7 * (top - bottom)
        below, above = (
            translate(self.outline & shapely.LineString([(left, z), (right, z)]), 0, -z)
            for z in (self.tip - hair, self.tip + hair)
        )
        parts = shapely.get_parts(below & above)
        return np.asarray(shapely.bounds(parts[shapely.length(parts) > 0]).reshape(-1, 4)[:, ::2])

    @cached_property
    def _corners(self) -> Array:
        """Corners, largest first: y, z, the room around each, and 1 where it is re-entrant."""
        rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(self.outline)]
        points = np.concatenate(rings)
        before = points - np.concatenate([np.roll(ring, 1, axis=0) for ring in rings])
        after = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]) - points
        bend = np.angle((after @ [1, 1j]) / (before @ [1, 1j]))
        sides = np.asarray(shapely.linestrings(np.stack([points, points + after], axis=1)))
        gaps = shapely.distance(np.asarray(shapely.points(points))[:, None], sides)
        thickness = mean_thickness(self.outline)
        # The two nearest sides are the corner's own.
        room = np.clip(np.partition(gaps, 2, axis=1)[:, 2], thickness / 4, 2 * thickness)
        sharp = np.abs(bend) > np.radians(25)
        # A curve counts where it is highest, lowest or widest: there the walls beside it are thinnest.
        extreme = (np.sign(before.round(11)) != np.sign(after.round(11))).any(axis=1)
        room = np.where(sharp, room, 2 * thickness)
        order = np.argsort(-np.hypot(*before.T) * np.hypot(*after.T), kind="stable")
        return np.asarray(np.column_stack([points, room, bend < 0])[order[(sharp | extreme)[order]]])
