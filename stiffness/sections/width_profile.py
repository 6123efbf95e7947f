"""A section seen from its compression face: width and bars against depth."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.reinforcement import Bar, Face
from stiffness.sections.shapes import Shape

_gauss = cache(np.polynomial.legendre.leggauss)


@dataclass(frozen=True, eq=False)
class Profile:
    """The concrete as slices, in each of which the width is linear in the depth, and the bars.

    Depths run from the compression face, in m.
    """

    levels: Array
    """The depths of the slices' edges, rising."""
    widths: Array
    """The width at the near and the far edge of each slice: (2, slices)."""
    bar_depths: Array
    bar_areas: Array

    def points(self, depth: Array, order: int = 2) -> tuple[Array, Array]:
        """Gauss points over the concrete down to each `depth`: their depths and areas, (depths, points)."""
        near_edge, thickness = self.levels[:-1, None], np.diff(self.levels)[:, None]
        covered = np.clip(depth[:, None, None] - near_edge, 0, thickness)
        nodes, weights = _gauss(order)
        below_edge = covered * (nodes + 1) / 2
        widening = np.diff(self.widths, axis=0).T
        width = self.widths[0, :, None] + widening * below_edge / thickness
        areas = width * covered * weights / 2
        shape = (len(depth), near_edge.size * order)
        return (near_edge + below_edge).reshape(shape), areas.reshape(shape)

    def moments(self, depth: Array, modular_ratio: float) -> Array:
        """The area, and its first and second moments about the compression face: (3, depths).

        They count the concrete down to each `depth`, and all the bars at `modular_ratio`, Es/Ec. A bar inside
        that concrete displaces its own area of it.
        """
        point_depths, point_areas = self.points(depth)
        in_concrete = self.bar_depths < depth[:, None]
        bar_areas = self.bar_areas * (modular_ratio - in_concrete)
        of_concrete = np.array([(point_areas * point_depths**power).sum(axis=1) for power in range(3)])
        of_bars = np.array([bar_areas @ self.bar_depths**power for power in range(3)])
        return np.asarray(of_concrete + of_bars)


@lru_cache(maxsize=1024)
def profile(shape: Shape, bars: tuple[Bar, ...], face: Face) -> Profile:
    """The profile of a section that has `face` in tension."""

    def depth(z: Array) -> Array:
        return shape.top - z if face == "bottom" else z - shape.bottom

    rings = [np.array(ring.coords) for ring in (shape.polygon.exterior, *shape.polygon.interiors)]
    starts = np.vstack([ring[:-1] for ring in rings])
    ends = np.vstack([ring[1:] for ring in rings])
    start_depth, end_depth = depth(starts[:, 1]), depth(ends[:, 1])
    shallower, deeper = np.minimum(start_depth, end_depth), np.maximum(start_depth, end_depth)
    levels = np.unique(start_depth)
    widths = []
    for near, far in pairwise(levels):
        crossing = (shallower <= near) & (deeper >= far)
        along_edge = (np.array([[near], [far]]) - start_depth[crossing]) / (end_depth - start_depth)[crossing]
        run, rise = (ends[crossing] - starts[crossing]).T
        edge_y = starts[crossing, 0] + along_edge * run
        # Rising edges bound the concrete on its right, and falling ones on its left.
        widths.append(edge_y @ np.sign(rise))
    bar_z, bar_areas = np.array([(bar.z, bar.area) for bar in bars]).reshape(-1, 2).T
    return Profile(levels, np.array(widths).T, depth(bar_z), bar_areas)
