"""The slab that reaches out beyond its supports, with its root and its reach."""

import math
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from frames.checks.spans.slab_framing import SlabFraming
from frames.checks.spans.slab_geometry import (
    ON_LINE_TOLERANCE_M,
    ROUND_OFF_M,
    perpendicular_distances,
)
from frames.checks.spans.slab_region import section_size
from frames.results.span import Span
from stiffness.inputs.arrays import Array


def find_overhangs(
    slab: SlabFraming, strips: list[int], sides: list[BaseGeometry]
) -> Iterator[tuple[BaseGeometry, list[int]]]:
    """The root and the strips of each connected piece of slab that reaches out from one of `sides`."""
    if not strips:
        return
    middles = slab.strip_middles[strips]
    distances = shapely.distance(middles[:, None], np.array(sides)[None, :])
    is_nearest = distances <= distances.min(axis=1, keepdims=True) + ROUND_OFF_M
    # Beyond a corner, a strip belongs to the side from which it stands out further.
    points = shapely.get_coordinates(middles)
    reaches = np.column_stack([perpendicular_distances(points, side) for side in sides])
    reaches = np.where(is_nearest, reaches, -1)
    is_root = reaches >= reaches.max(axis=1, keepdims=True) - ON_LINE_TOLERANCE_M
    strips_by_root = defaultdict(list)
    for strip, chosen in zip(strips, is_root, strict=True):
        generated = _generated_roots(slab, strip)
        for root in generated or [sides[side] for side in np.flatnonzero(chosen)]:
            strips_by_root[root].append(strip)
    for root, root_strips in strips_by_root.items():
        for piece in _connected_pieces(slab, root_strips):
            yield root, piece


def _generated_roots(slab: SlabFraming, strip: int) -> list[BaseGeometry]:
    """The roots of the generated floor's cantilevers in which a strip lies, where they are supported."""
    x, y = slab.strip_ends[strip].mean(axis=0)
    roots = []
    for balcony in slab.framing.surface.cantilevers if slab.framing.surface else ():
        if balcony.root and balcony.x[0] <= x <= balcony.x[1] and balcony.y[0] <= y <= balcony.y[1]:
            root = shapely.LineString(balcony.root)
            if slab.support_hull.dwithin(root.centroid, ON_LINE_TOLERANCE_M):
                roots.append(root)
    # A strip between two cantilevers is in the one that it stands further out of.
    reaches = [float(perpendicular_distances(np.array([[x, y]]), root)[0]) for root in roots]
    least = max(reaches, default=0.0) - ON_LINE_TOLERANCE_M
    return [root for root, reach in zip(roots, reaches, strict=True) if reach >= least]


def _connected_pieces(slab: SlabFraming, strips: list[int]) -> list[list[int]]:
    graph = nx.Graph((slab.strips[strip].start, slab.strips[strip].end) for strip in strips)
    # Strips that spring side by side from one beam are one slab, though no strip joins their tips.
    graph.add_edges_from([(a, b) for a, b in slab.carried_edges if a in graph and b in graph])
    components = enumerate(nx.connected_components(graph))
    piece_of = {node: piece for piece, nodes in components for node in nodes}
    pieces = defaultdict(list)
    for strip in strips:
        pieces[piece_of[slab.strips[strip].start]].append(strip)
    return list(pieces.values())


def ends_ledge(slab: SlabFraming, piece: list[int], ledge: list[int], roots: list[BaseGeometry]) -> bool:
    """Whether a piece outside the bays is the end of a ledge, as of a balcony in an L-shaped floor."""
    piece_ends = shapely.points(slab.strip_ends[piece].reshape(-1, 2))
    ledge_ends = shapely.points(slab.strip_ends[ledge].reshape(-1, 2))
    in_ledge = shapely.MultiPoint(slab.strip_ends[ledge].reshape(-1, 2))
    if not shapely.intersects(piece_ends, in_ledge).any():
        return False
    # Slab outside a root that is itself a side of the supports' hull reaches the other way.
    if any(slab.support_hull.boundary.dwithin(root.centroid, ON_LINE_TOLERANCE_M) for root in roots):
        return False
    all_roots = shapely.union_all(roots)
    reach = shapely.distance(ledge_ends, all_roots).max()
    return bool(shapely.dwithin(piece_ends, all_roots, reach + ON_LINE_TOLERANCE_M).all())


def cantilever_span(slab: SlabFraming, root: BaseGeometry, strips: list[int]) -> Span:
    """The span of an overhanging piece. Its length is its reach, at right angles to its root."""
    points = slab.strip_ends[strips].reshape(-1, 2)
    supports = _root_nodes(slab, root)
    reach = perpendicular_distances(points, root).max()
    if reach < ON_LINE_TOLERANCE_M:
        # The piece lies in line with its root, beyond the root's end.
        reach = shapely.distance(shapely.points(points), root).max()
    outline = shapely.get_coordinates(shapely.MultiPoint(points).convex_hull)
    return Span(
        name=f"cantilever slab {_root_name(slab, root, points)}",
        kind="cantilever",
        members=tuple(slab.strip_names[strip] for strip in strips),
        supports=tuple(supports),
        length=round(max(float(reach), ON_LINE_TOLERANCE_M), 5),
        outline=tuple(dict.fromkeys((x, y) for x, y in outline.tolist())),
    )


def _root_nodes(slab: SlabFraming, root: BaseGeometry) -> list[str]:
    """The supports on a root, and the members' nodes along it. Strips that only cross it do not count."""
    near = slab.nodes_near(root)
    on_root = set(near)
    along = [strip for strip in slab.strips if strip.start in on_root and strip.end in on_root]
    joined = {node for strip in along for node in (strip.start, strip.end)}
    nodes = [node for node in near if node in joined or node in slab.carried_nodes]
    return nodes or near or [slab.nearest_node(shapely.get_coordinates(root)[0])]


def _root_name(slab: SlabFraming, root: BaseGeometry, points: Array) -> str:
    """The nodes at both ends of the part of a root that lies beside `points`, as "B3-D3"."""
    ends = shapely.get_coordinates(root)
    start, end = sorted([ends[0].tolist(), ends[-1].tolist()])
    width = math.dist(start, end)
    if not width:
        return slab.nearest_node(start)
    direction = np.subtract(end, start) / width
    along = np.clip((points - start) @ direction, 0, width)
    return "-".join(slab.nearest_node(start + direction * at) for at in (along.min(), along.max()))


def support_half_width(slab: SlabFraming, overhang: Span, root: BaseGeometry) -> float:
    """How far the narrowest of the beams, or else of the columns, under a root reach out from it, m."""
    on_root = set(overhang.supports)
    beams = [beam for beam in slab.beams if beam.start in on_root and beam.end in on_root]
    widths = [section_size(beam, "width") for beam in beams if not beam.is_column_head]
    if not widths and root.length and slab.framing.surface:
        start, end = shapely.get_coordinates(root)[[0, -1]]
        across = np.abs(end - start)[::-1] / root.length
        columns = [column for column in slab.framing.surface.columns if column.node in on_root]
        widths = [float(across @ column.size) for column in columns]
    return min(widths, default=0.0) / 2 + ROUND_OFF_M
