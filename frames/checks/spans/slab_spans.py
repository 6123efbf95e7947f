"""Finding the panels and the cantilevers of a slab of crossing strips."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import networkx as nx
import numpy as np
import shapely

from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.member_lines import MemberLine
from frames.model.surface import Point
from frames.results.span import Span
from stiffness.inputs.arrays import Array

_ON_LINE_TOLERANCE_M = 0.005
"""Typed coordinates of a skew line are straight only to about a millimetre."""
_ROUND_OFF_M = 1e-6
_LEAST_CORNER_SINE = 0.005
_TRIAL_SHARES = np.array(list(product(np.linspace(0, 1, 17), repeat=2)))
"""Places in a rectangle, as shares of its sides, at which the distance to a support is measured."""


class SlabFraming:
    """One connected slab, with the beams, walls and columns under it.

    The methods know a strip by its number in `strips`. A bay is an area in plan that lines of support
    enclose; it is a panel unless it is an opening or a column head.
    """

    def __init__(self, framing: Framing, strips: Sequence[str], beams: Sequence[MemberLine]) -> None:
        self._framing, self._strip_names = framing, list(strips)
        self._strips = [framing.members[name] for name in strips]
        strip_nodes = [(strip.start, strip.end) for strip in self._strips]
        self._strip_ends = np.array([[framing.nodes[node] for node in pair] for pair in strip_nodes])
        """(strips, 2 ends, 2), m."""
        self._strip_middles = shapely.points(self._strip_ends.mean(axis=1))

        along_beams = [pair for line in beams for pair in pairwise(line.nodes)]
        along_walls = [pair for pair in strip_nodes if framing.supported.issuperset(pair)]
        self._carried_edges = [*along_beams, *along_walls]
        """The pairs of neighbouring nodes between which a beam or a wall carries the slab."""

        self._nodes = list(dict.fromkeys(node for pair in (*strip_nodes, *along_beams) for node in pair))
        self._node_tree = shapely.STRtree(shapely.points([framing.nodes[node] for node in self._nodes]))
        on_beams = {node for pair in along_beams for node in pair}
        self._carried_nodes = framing.supported.intersection(self._nodes) | on_beams
        carried = [shapely.Point(framing.nodes[node]) for node in self._nodes if node in self._carried_nodes]
        self._support_hull = shapely.MultiPoint(carried).convex_hull
        self._support_tree = shapely.STRtree([*map(self._polyline, self._carried_edges), *carried])

    def spans(self) -> list[Span]:
        """The slab's panels and then its cantilevers; none if nothing supports it."""
        if not self._carried_nodes:
            return []
        overhanging = np.array([not strip.is_column_head for strip in self._strips])
        panels = []
        for bay, strips in self._bays_with_slab():
            supports = [node for node in self._nodes_near(bay) if node in self._carried_nodes]
            only_heads = all(self._strips[strip].is_column_head for strip in strips)
            if supports and not only_heads:
                panels.append(self._panel(bay, strips, supports))
                overhanging[strips] = False
        return [*panels, *self._cantilevers(np.flatnonzero(overhanging).tolist())]

    def _polyline(self, nodes: Sequence[str]) -> shapely.LineString:
        return shapely.LineString([self._framing.nodes[node] for node in nodes])

    def _nodes_near(self, shape: shapely.Geometry) -> list[str]:
        numbers = self._node_tree.query(shape, "dwithin", _ON_LINE_TOLERANCE_M)
        return [self._nodes[number] for number in np.sort(numbers)]

    def _nearest_node(self, point: Point | Array) -> str:
        return self._nodes[int(self._node_tree.nearest(shapely.Point(point)))]

    def _bays_with_slab(self) -> list[tuple[shapely.Polygon, list[int]]]:
        """Each bay with its strips. A bay with only its neighbours' strips, on its edges, is an opening."""
        tree = shapely.STRtree(self._strip_middles)
        candidates = []
        in_filled_bays: set[int] = set()
        for bay in self._bays():
            strips = sorted(tree.query(bay, "dwithin", _ON_LINE_TOLERANCE_M).tolist())
            on_edge = shapely.dwithin(self._strip_middles[strips], bay.boundary, _ON_LINE_TOLERANCE_M)
            is_filled = not on_edge.all()
            if is_filled:
                in_filled_bays.update(strips)
            candidates.append((bay, strips, is_filled))
        return [
            (bay, strips)
            for bay, strips, is_filled in candidates
            if is_filled or not in_filled_bays.issuperset(strips)
        ]

    def _bays(self) -> list[shapely.Polygon]:
        """The areas that the beams, the walls and the lines between columns enclose."""
        if not isinstance(self._support_hull, shapely.Polygon):
            return []
        lines = [
            *map(self._polyline, self._carried_edges),
            *self._column_lines(),
            *self._generated_bay_sides(),
            *self._bearing_lines(),
            self._support_hull.exterior,
        ]
        network = shapely.union_all(lines, grid_size=_ROUND_OFF_M)
        areas = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
        # Round-off leaves slivers between a beam and the hull.
        bays = [area for area in areas if area.area > _ON_LINE_TOLERANCE_M * area.length]
        return sorted(bays, key=lambda bay: (round(bay.centroid.x, 3), round(bay.centroid.y, 3)))

    def _column_lines(self) -> Iterator[shapely.LineString]:
        """The strips from each column, or each free end of a wall, to the next support. A deck has none."""
        framing = self._framing
        if framing.surface and framing.surface.girders:
            return
        edges_at_node = Counter(node for pair in self._carried_edges for node in pair)
        walls = [pair for pair in self._carried_edges if framing.supported.issuperset(pair)]
        columns = framing.supported - {node for pair in walls for node in pair}
        for line in framing.lines(self._strip_names):
            for first, last in pairwise(line.numbers_of(self._carried_nodes)):
                ends = line.nodes[first], line.nodes[last]
                from_column_or_wall_end = min(edges_at_node[node] for node in ends) < 2
                if from_column_or_wall_end or columns.issuperset(ends):
                    yield self._polyline(line.nodes[first : last + 1])

    def _generated_bay_sides(self) -> Iterator[shapely.LineString]:
        """The sides of a generated floor's bays that are carried at both ends, even across an opening."""
        carried = {self._framing.nodes[node] for node in self._carried_nodes}
        for bay in self._framing.surface.panels if self._framing.surface else ():
            (left, right), (bottom, top) = bay.x, bay.y
            corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
            yield from (shapely.LineString(side) for side in pairwise(corners) if carried.issuperset(side))

    def _bearing_lines(self) -> Iterator[shapely.LineString]:
        """The lines across a generated deck, through each row of bearings."""
        framing, surface = self._framing, self._framing.surface
        if surface is None or not surface.girders:
            return
        rows = defaultdict(list)
        for girder in surface.girders.values():
            members = [framing.members[name] for name in girder]
            nodes = [members[0].start, *(member.end for member in members)]
            bearings = [node for node in nodes if node in framing.supported]
            if len(bearings) == len(surface.stations):
                for row, node in enumerate(bearings):
                    rows[row].append(node)
        yield from (self._polyline(row) for row in rows.values() if len(row) > 1)

    def _panel(self, bay: shapely.Polygon, strips: list[int], supports: list[str]) -> Span:
        """The span of a bay, named for the nodes at its lower left and upper right corners."""
        ring = shapely.get_coordinates(bay.exterior.simplify(_ON_LINE_TOLERANCE_M))[:-1]
        corners = _corners(ring)
        along_diagonal = np.round(corners.sum(axis=1), 3)
        lower_left = self._nearest_node(corners[along_diagonal.argmin()])
        upper_right = self._nearest_node(corners[along_diagonal.argmax()])
        return Span(
            name=f"panel {lower_left}-{upper_right}",
            kind="panel",
            members=tuple(self._strip_names[strip] for strip in strips),
            supports=tuple(supports),
            length=self._panel_length(bay, strips),
            outline=tuple((x, y) for x, y in corners.tolist()),
        )

    def _panel_length(self, bay: shapely.Polygon, strips: list[int]) -> float:
        """Twice the furthest that the slab is from a support, but no more than the panel's longer side, m.

        That is the shorter span between beams or walls, and the longer one between columns.
        """
        first, second, _, fourth = shapely.get_coordinates(bay.minimum_rotated_rectangle)[:4]
        sides = np.array([second - first, fourth - first])
        trials = shapely.points(first + _TRIAL_SHARES @ sides)
        slab = shapely.MultiPoint(self._strip_ends[strips].reshape(-1, 2)).convex_hull
        in_bay = shapely.dwithin(trials, bay, _ON_LINE_TOLERANCE_M)
        on_slab = shapely.dwithin(trials, slab, _ON_LINE_TOLERANCE_M)
        trials = np.append(trials[in_bay & on_slab], self._strip_middles[strips])
        _, to_support = self._support_tree.query_nearest(trials, return_distance=True)
        length = max(2 * to_support.max(), _ON_LINE_TOLERANCE_M)
        longer_side = np.linalg.norm(sides, axis=1).max()
        return round(float(min(length, longer_side)), 5)

    def _cantilevers(self, strips: list[int]) -> Iterator[Span]:
        """A span for each connected piece of slab beyond the supports, on each side of the slab."""
        if not strips:
            return
        sides = self._hull_sides()
        middles = self._strip_middles[strips]
        distances = shapely.distance(middles[:, None], np.array(sides)[None, :])
        is_nearest = distances <= distances.min(axis=1, keepdims=True) + _ROUND_OFF_M
        # Beyond a corner, a strip belongs to the side from which it stands out further.
        points = shapely.get_coordinates(middles)
        reaches = np.column_stack([_perpendicular_distances(points, side) for side in sides])
        side_numbers = np.where(is_nearest, reaches.round(4), -1).argmax(axis=1)
        strips_by_root = defaultdict(list)
        for strip, side in zip(strips, side_numbers.tolist(), strict=True):
            strips_by_root[self._generated_root(strip) or sides[side]].append(strip)
        for root, root_strips in strips_by_root.items():
            for piece in self._connected_pieces(root_strips):
                yield self._cantilever(root, piece)

    def _hull_sides(self) -> list[shapely.Geometry]:
        """The sides of the supports' convex hull, or the hull itself if it is a line or a point."""
        if not isinstance(self._support_hull, shapely.Polygon):
            return [self._support_hull]
        corners = _corners(shapely.get_coordinates(self._support_hull.exterior)[:-1]).tolist()
        return [shapely.LineString(side) for side in pairwise([*corners, corners[0]])]

    def _generated_root(self, strip: int) -> shapely.LineString | None:
        """The root of the generated floor's cantilever in which a strip lies, if that edge is supported."""
        x, y = self._strip_ends[strip].mean(axis=0)
        for slab in self._framing.surface.cantilevers if self._framing.surface else ():
            if slab.root and slab.x[0] <= x <= slab.x[1] and slab.y[0] <= y <= slab.y[1]:
                root = shapely.LineString(slab.root)
                if self._support_hull.dwithin(root.centroid, _ON_LINE_TOLERANCE_M):
                    return root
        return None

    def _connected_pieces(self, strips: list[int]) -> list[list[int]]:
        graph = nx.Graph((self._strips[strip].start, self._strips[strip].end) for strip in strips)
        # Strips that spring side by side from one beam are one slab, though no strip joins their tips.
        graph.add_edges_from([(a, b) for a, b in self._carried_edges if a in graph and b in graph])
        components = enumerate(nx.connected_components(graph))
        piece_of = {node: piece for piece, nodes in components for node in nodes}
        pieces = defaultdict(list)
        for strip in strips:
            pieces[piece_of[self._strips[strip].start]].append(strip)
        return list(pieces.values())

    def _cantilever(self, root: shapely.Geometry, strips: list[int]) -> Span:
        """The span of an overhanging piece. Its length is its reach, at right angles to its root."""
        points = self._strip_ends[strips].reshape(-1, 2)
        supports = self._nodes_near(root) or [self._nearest_node(shapely.get_coordinates(root)[0])]
        reach = _perpendicular_distances(points, root).max()
        if reach < _ON_LINE_TOLERANCE_M:
            # The piece lies in line with its root, beyond the root's end.
            reach = shapely.distance(shapely.points(points), root).max()
        outline = shapely.get_coordinates(shapely.MultiPoint(points).convex_hull)
        return Span(
            name=f"cantilever slab {self._root_name(root, points)}",
            kind="cantilever",
            members=tuple(self._strip_names[strip] for strip in strips),
            supports=tuple(supports),
            length=round(max(float(reach), _ON_LINE_TOLERANCE_M), 5),
            outline=tuple(dict.fromkeys((x, y) for x, y in outline.tolist())),
        )

    def _root_name(self, root: shapely.Geometry, points: Array) -> str:
        """The nodes at both ends of the part of a root that lies beside `points`, as "B3-D3"."""
        ends = shapely.get_coordinates(root)
        start, end = sorted([ends[0].tolist(), ends[-1].tolist()])
        width = math.dist(start, end)
        if not width:
            return self._nearest_node(start)
        direction = np.subtract(end, start) / width
        along = np.clip((points - start) @ direction, 0, width)
        return "-".join(self._nearest_node(start + direction * at) for at in (along.min(), along.max()))


def _perpendicular_distances(points: Array, root: shapely.Geometry) -> Array:
    """The distances of `points` from the endless line through `root`, or from `root` if it is a point."""
    ends = shapely.get_coordinates(root)
    offsets = points - ends[0]
    dx, dy = ends[-1] - ends[0]
    width = math.hypot(dx, dy)
    if not width:
        return np.asarray(np.linalg.norm(offsets, axis=1))
    return np.asarray(np.abs(offsets @ [-dy, dx]) / width)


def _corners(ring: Array) -> Array:
    """The points of a ring at which it turns."""
    incoming = ring - np.roll(ring, 1, axis=0)
    outgoing = np.roll(ring, -1, axis=0) - ring
    cross = incoming[:, 0] * outgoing[:, 1] - incoming[:, 1] * outgoing[:, 0]
    sines = cross / np.linalg.norm(incoming, axis=1) / np.linalg.norm(outgoing, axis=1)
    turns = np.abs(sines) > _LEAST_CORNER_SINE
    return np.asarray(ring[turns] if turns.sum() >= 3 else ring)
