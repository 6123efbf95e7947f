"""The outlines that the torsion methods work on: a section cut off at a crack, and a strip's rectangle."""

from dataclasses import replace

import numpy as np
import shapely

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

_THINNEST_PIECE_M = 1e-4


def as_beam(section: Section) -> Section:
    """A slab strip as the plain rectangle that it is cut from; any other section as it is."""
    if section.shape.kind != "slab":
        return section
    return replace(section, shape=replace(section.shape, kind="rectangle"))


def depth_from(shape: Shape, face: Face, z: Array) -> Array:
    """The distance of each level `z` from a face, m."""
    return z - shape.bottom if face == "bottom" else shape.top - z


def ledges(shape: Shape, face: Face) -> Array:
    """The distances from a face to the outline's horizontal edges, where the width jumps, m."""
    rings = (shape.outline, *shape.holes)
    levels = {z for ring in rings for i, (_, z) in enumerate(ring) if z == ring[i - 1][1]}
    return depth_from(shape, face, np.array(sorted(levels)))


def cut_off(shape: Shape, face: Face, depth: float) -> shapely.MultiPolygon:
    """The pieces that are left when `depth` is removed from a face."""
    level = shape.bottom + depth if face == "bottom" else shape.top - depth
    # A film of a flange cannot be meshed and carries nothing, so a cut that close goes right through.
    ahead = ledges(shape, face) - depth
    close = ahead[np.abs(ahead) < _THINNEST_PIECE_M]
    if len(close):
        level += close.max() if face == "bottom" else -close.max()
    level = round(float(level), 12)
    left, bottom, right, top = shape.polygon.bounds
    low, high = (level, top + 1) if face == "bottom" else (bottom - 1, level)
    kept = shapely.get_parts(shape.polygon.intersection(shapely.box(left - 1, low, right + 1, high)))
    return shapely.MultiPolygon([part for part in kept if part.area > _THINNEST_PIECE_M**2])


def lever_arms(shape: Shape, crack: Crack, centres: Array) -> Array:
    """The movements of points (y, z) in a unit turn about the uncracked zone's centroid, m.

    They come as (y0, z0, y1, ...), and are also the lever arms of forces in those directions.
    """
    centre = cut_off(shape, crack.face, crack.height).centroid
    return np.column_stack([centre.y - centres[:, 1], centres[:, 0] - centre.x]).ravel()
