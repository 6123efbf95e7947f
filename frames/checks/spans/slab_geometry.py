"""Measuring lines and polygons in plan, for the spans of slabs."""

import math
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stiffness.inputs.arrays import Array

ON_LINE_TOLERANCE_M = 0.005
"""Typed coordinates of a skew line are straight only to about a millimetre."""
ROUND_OFF_M = 1e-6
_LEAST_CORNER_SINE = 0.005
_EQUAL_AREA_RATIO = 1.001


def perpendicular_distances(points: Array, root: BaseGeometry) -> Array:
    """The distances of `points` from the endless line through `root`, or from `root` if it is a point."""
    ends = shapely.get_coordinates(root)
    offsets = points - ends[0]
    dx, dy = ends[-1] - ends[0]
    width = math.hypot(dx, dy)
    if not width:
        return np.asarray(np.linalg.norm(offsets, axis=1))
    return np.asarray(np.abs(offsets @ [-dy, dx]) / width)


def corners_of(ring: BaseGeometry) -> Array:
    """The points at which a closed ring turns."""
    points = shapely.get_coordinates(ring)[:-1]
    incoming = points - np.roll(points, 1, axis=0)
    outgoing = np.roll(points, -1, axis=0) - points
    cross = incoming[:, 0] * outgoing[:, 1] - incoming[:, 1] * outgoing[:, 0]
    sines = cross / np.linalg.norm(incoming, axis=1) / np.linalg.norm(outgoing, axis=1)
    turns = np.abs(sines) > _LEAST_CORNER_SINE
    return np.asarray(points[turns] if turns.sum() >= 3 else points)


def sides_of(shape: BaseGeometry) -> list[BaseGeometry]:
    """The straight sides of a polygon and of its holes, or the shape itself if it is a line or a point."""
    if not isinstance(shape, shapely.Polygon):
        return [shape]
    rings = [corners_of(ring).tolist() for ring in shapely.get_rings(shape)]
    return [shapely.LineString(side) for ring in rings for side in pairwise([*ring, ring[0]])]


def areas_of(shape: BaseGeometry) -> list[shapely.Polygon]:
    """The polygons of a shape, without the slivers that round-off leaves."""
    return [part for part in shapely.get_parts(shape) if part.area > ON_LINE_TOLERANCE_M * part.length]


def enclosing_rectangle(shape: BaseGeometry) -> tuple[Array, Array]:
    """A corner of the smallest rectangle round a polygon, and the two sides that leave it, as vectors.

    Of equally small ones, as a triangle has, it is the longest, so turning the plan does not change it.
    """
    points = shapely.get_coordinates(shape.convex_hull)
    along = np.diff(points, axis=0)
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = along @ [[0, 1], [-1, 0]]
    axes = np.stack([along, across], axis=1)
    coordinates = axes @ points.T
    sizes = np.ptp(coordinates, axis=2)
    areas = sizes.prod(axis=1)
    is_smallest = areas <= _EQUAL_AREA_RATIO * areas.min()
    best = np.where(is_smallest, sizes.max(axis=1), 0).argmax()
    return coordinates[best].min(axis=1) @ axes[best], sizes[best][:, None] * axes[best]
