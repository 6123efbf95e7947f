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
    """Between two `levels` the concrete's width is linear in the depth."""

    levels: Array
    widths: Array
    """(2, slices): at the near and the far edge of each slice."""
    bar_depths: Array
    bar_areas: Array

    def points(self, depth: Array, order: int = 2) -> tuple[Array, Array]:
        """Gauss points over the concrete down to each `depth`: their depths and areas, (depths, points)."""
        near, thickness = self.levels[:-1, None], np.diff(self.levels)[:, None]
        reach = np.clip(depth[:, None, None] - near, 0, thickness)
        nodes, weights = _gauss(order)
        inside = reach * (nodes + 1) / 2
        width = self.widths[0, :, None] + np.diff(self.widths, axis=0).T * inside / thickness
        shape = (len(depth), near.size * order)
        return (near + inside).reshape(shape), (width * reach * weights / 2).reshape(shape)

    def moments(self, depth: Array, ratio: float) -> Array:
        """(3, depths): area and its two moments about the face, of all bars and the concrete to `depth`.

        `ratio` is Es/Ec. A bar inside that concrete displaces its own area of it.
        """
        at, area = self.points(depth)
        bars = self.bar_areas * (ratio - (self.bar_depths < depth[:, None]))
        return np.array([(area * at**k).sum(axis=1) + bars @ self.bar_depths**k for k in range(3)])


@lru_cache(maxsize=1024)
def profile(shape: Shape, bars: tuple[Bar, ...], face: Face) -> Profile:
    """With `face` in tension."""

    def depth(z: Array) -> Array:
        return shape.top - z if face == "bottom" else z - shape.bottom

    rings = [np.array(ring.coords) for ring in (shape.polygon.exterior, *shape.polygon.interiors)]
    first, second = (np.vstack([ring[part] for ring in rings]) for part in (slice(-1), slice(1, None)))
    a, b = depth(first[:, 1]), depth(second[:, 1])
    levels = np.unique(a)
    widths = []
    for near, far in pairwise(levels):
        # Rising edges bound the concrete on its right, and falling ones on its left.
        crossing = (np.minimum(a, b) <= near) & (np.maximum(a, b) >= far)
        p, q = first[crossing], second[crossing]
        share = (np.array([[near], [far]]) - a[crossing]) / (b - a)[crossing]
        run, rise = (q - p).T
        edge_y = p[:, 0] + share * run
        widths.append(edge_y @ np.sign(rise))
    heights, areas = np.array([(bar.z, bar.area) for bar in bars]).reshape(-1, 2).T
    return Profile(levels, np.array(widths).T, depth(heights), areas)
