"""The panel in a bay, and what is left of it beside a large opening."""

import math
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from frames.checks.spans.slab_framing import SlabFraming
from frames.checks.spans.slab_geometry import (
    ON_LINE_TOLERANCE_M,
    ROUND_OFF_M,
    areas_of,
    corners_of,
    enclosing_rectangle,
    perpendicular_distances,
    sides_of,
)
from frames.results.span import Span
from stiffness.inputs.arrays import Array

_SMALL_OPENING_SHARE = 0.25
"""A panel spans round an opening that takes less than this share of its bay."""
_LEDGE_RATIO = 3.0
"""Slab beside an opening is a cantilever if its root is at least this many times as long as its reach."""
_TRIAL_SHARES = np.array(list(product(np.linspace(0, 1, 17), repeat=2)))
"""Places in a rectangle, as shares of its sides, at which the distance to a support is measured."""


def pieces_of_slab(
    slab: SlabFraming, bay: shapely.Polygon, strips: list[int]
) -> list[tuple[shapely.Polygon, list[int]]]:
    """What a bay's large openings leave of it, with the strips of each piece; or else the bay itself."""
    least_area = _SMALL_OPENING_SHARE * bay.area - ON_LINE_TOLERANCE_M * bay.length
    voids = [void for void in areas_of(bay - slab.region) if void.area >= least_area]
    middles = slab.strip_middles[strips]
    # Strips that close no cells do not show where the slab ends.
    if not voids or not shapely.dwithin(middles, slab.region, ON_LINE_TOLERANCE_M).all():
        return [(bay, strips)]
    concrete = shapely.difference(bay, shapely.union_all(voids), grid_size=ROUND_OFF_M)
    # Shrinking it and growing it again removes the slivers that round-off leaves along the bay's sides.
    for distance in (-ON_LINE_TOLERANCE_M, ON_LINE_TOLERANCE_M):
        concrete = concrete.buffer(distance, join_style="mitre")
    pieces = []
    for piece in areas_of(concrete):
        is_inside = shapely.dwithin(middles, piece, ON_LINE_TOLERANCE_M)
        pieces.append((piece, np.array(strips)[is_inside].tolist()))
    return pieces


def ledge_roots(
    slab: SlabFraming, bay: shapely.Polygon, piece: shapely.Polygon, strips: list[int]
) -> list[BaseGeometry]:
    """The sides of a bay from which a piece reaches out into an opening; none if it spans as a panel."""
    held = [(side, _held_part(slab, side, piece)) for side in sides_of(bay)]
    held = [(side, part) for side, part in held if part.length > 4 * ON_LINE_TOLERANCE_M]
    if not held:
        return []
    if len(held) == 1:
        root = held[0][0]
        is_all_on_root = set(slab.supports_of(piece)) <= set(slab.supports_of(root))
        return [root] if is_all_on_root else []
    points = shapely.points(slab.strip_ends[strips].reshape(-1, 2))
    reach = shapely.distance(points, shapely.union_all([side for side, _ in held])).max()
    least_length = _LEDGE_RATIO * (reach - 4 * ON_LINE_TOLERANCE_M)
    roots = [(side, part) for side, part in held if part.length >= least_length]
    tip = slab.free_boundary.intersection(piece.buffer(ON_LINE_TOLERANCE_M))
    if not roots or 2 * tip.length < sum(part.length for _, part in roots):
        return []
    sides = [side for side, _ in roots]
    furthest = shapely.distance(points, shapely.union_all(sides)).max()
    return sides if furthest <= math.sqrt(2) * reach else []


def _held_part(slab: SlabFraming, line: BaseGeometry, piece: shapely.Polygon) -> BaseGeometry:
    """The part of a bay's boundary along which a piece of slab is carried, or runs on into the next."""
    beside = line.intersection(piece.buffer(ON_LINE_TOLERANCE_M))
    return beside - slab.free_boundary.buffer(2 * ON_LINE_TOLERANCE_M)


def panel_span(slab: SlabFraming, bay: shapely.Polygon, piece: shapely.Polygon, strips: list[int]) -> Span:
    """The span of a bay's slab, named for the nodes at its corners.

    A piece that stands on its own supports is measured without those across the opening.
    """
    extent = bay
    if piece is not bay:
        places = [slab.framing.nodes[node] for node in slab.supports_of(piece)]
        hull = shapely.MultiPoint(places).convex_hull
        held = _held_part(slab, bay.boundary, piece)
        if hull.area and (held - hull.buffer(2 * ON_LINE_TOLERANCE_M)).is_empty:
            extent = piece
    supports = slab.supports_of(extent)
    corners = corners_of(extent.exterior.simplify(ON_LINE_TOLERANCE_M))
    return Span(
        name="panel " + "-".join(slab.nearest_node(corner) for corner in _naming_corners(corners)),
        kind="panel",
        members=tuple(slab.strip_names[strip] for strip in strips),
        supports=tuple(supports),
        length=_panel_length(slab, extent, piece, strips),
        outline=tuple((x, y) for x, y in corners.tolist()),
    )


def _naming_corners(corners: Array) -> Array:
    """A panel's lower left and upper right corners, and a third if those two are the ends of one side."""
    along_diagonal = np.round(corners.sum(axis=1), 3)
    first, last = int(along_diagonal.argmin()), int(along_diagonal.argmax())
    if abs(first - last) not in (1, len(corners) - 1):
        return corners[[first, last]]
    off_side = perpendicular_distances(corners, shapely.LineString(corners[[first, last]]))
    return corners[[first, last, int(off_side.argmax())]]


def _panel_length(
    slab: SlabFraming, extent: shapely.Polygon, piece: shapely.Polygon, strips: list[int]
) -> float:
    """Twice the furthest that the slab is from a support, but no more than the panel's longer side, m.

    That is the shorter span between beams or walls, and the longer one between columns.
    """
    first, sides = enclosing_rectangle(extent)
    trials = shapely.points(first + _TRIAL_SHARES @ sides)
    concrete = shapely.MultiPoint(slab.strip_ends[strips].reshape(-1, 2)).convex_hull
    in_bay = shapely.dwithin(trials, piece, ON_LINE_TOLERANCE_M)
    on_slab = shapely.dwithin(trials, concrete, ON_LINE_TOLERANCE_M)
    trials = np.append(trials[in_bay & on_slab], slab.strip_middles[strips])
    _, to_support = slab.support_tree.query_nearest(trials, return_distance=True)
    length = max(2 * to_support.max(), ON_LINE_TOLERANCE_M)
    longer_side = np.linalg.norm(sides, axis=1).max()
    return round(float(min(length, longer_side)), 5)
