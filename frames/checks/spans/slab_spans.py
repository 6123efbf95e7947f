"""The panels and the cantilevers of a slab of crossing strips."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

import networkx as nx
import numpy as np
import shapely

from frames.checks.spans.framing_plan import Framing, Line, straight_lines
from frames.model.surface import Point
from frames.results.span import Span
from stiffness.inputs.arrays import Array

_NEAR = 0.005
"""m. Typed coordinates of a skew line are straight to about a millimetre."""
_PRECISION = 1e-6
_TRIALS = np.array(list(product(np.linspace(0, 1, 17), repeat=2)))
"""Places in a rectangle, as shares of its sides, at which the distance to a support is tried."""


class Slab:
    """One connected slab, with the beams, walls and columns under it."""

    def __init__(self, framing: Framing, strips: Sequence[str], beams: Sequence[Line]) -> None:
        self._framing, self._strips = framing, list(strips)
        ends = [(framing.links[name].start, framing.links[name].end) for name in strips]
        on_beams = [pair for line in beams for pair in pairwise(line.nodes)]
        own = dict.fromkeys(node for pair in (*ends, *on_beams) for node in pair)
        self._nodes = list(own)
        self._points = shapely.points([framing.nodes[node] for node in own])
        self._tree = shapely.STRtree(self._points)
        self._held = (framing.held & own.keys()) | {node for pair in on_beams for node in pair}
        on_walls = [pair for pair in ends if pair[0] in framing.held and pair[1] in framing.held]
        self._edges = [*on_beams, *on_walls]
        held_points = [shapely.Point(framing.nodes[node]) for node in own if node in self._held]
        self._hull = shapely.MultiPoint(held_points).convex_hull
        self._supports = shapely.STRtree([*map(self._line, self._edges), *held_points])
        self._ends = np.array([[framing.nodes[node] for node in pair] for pair in ends])
        self._middles = shapely.points(self._ends.mean(axis=1))

    def spans(self) -> list[Span]:
        """Nothing, if nothing holds the slab."""
        if not self._held:
            return []
        outside = np.array([not self._framing.links[name].head for name in self._strips])
        panels = []
        for face, within in self._occupied_faces():
            supports = [node for node in self._nodes_near(face) if node in self._held]
            if supports and (panel := self._panel(face, within, supports)):
                panels.append(panel)
                outside[within] = False
        return [*panels, *self._cantilevers(np.flatnonzero(outside).tolist())]

    def _occupied_faces(self) -> list[tuple[shapely.Polygon, list[int]]]:
        """Each face with its strips. One that has only its neighbours' on its edges is an opening."""
        tree, faces = shapely.STRtree(self._middles), self._faces()
        strips = [sorted(tree.query(face, "dwithin", _NEAR).tolist()) for face in faces]
        taken: set[int] = set()
        hollow = []
        for face, own in zip(faces, strips, strict=True):
            hollow.append(shapely.dwithin(self._middles[own], face.boundary, _NEAR).all())
            if not hollow[-1]:
                taken.update(own)
        found = zip(faces, strips, hollow, strict=True)
        return [(face, own) for face, own, is_hollow in found if not (is_hollow and taken.issuperset(own))]

    def _line(self, nodes: Sequence[str]) -> shapely.LineString:
        return shapely.LineString([self._framing.nodes[node] for node in nodes])

    def _nodes_near(self, shape: shapely.Geometry) -> list[str]:
        return [self._nodes[i] for i in np.sort(self._tree.query(shape, "dwithin", _NEAR))]

    def _node_at(self, point: Point | Array) -> str:
        return self._nodes[int(self._tree.nearest(shapely.Point(point)))]

    def _faces(self) -> list[shapely.Polygon]:
        """What the beams, the walls and the lines between columns enclose."""
        if not isinstance(self._hull, shapely.Polygon):
            return []
        lines = [
            *map(self._line, self._edges),
            *self._column_lines(),
            *self._bay_lines(),
            *self._bearing_lines(),
            self._hull.exterior,
        ]
        network = shapely.union_all(lines, grid_size=_PRECISION)
        faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
        # Round-off leaves slivers between a beam and the hull.
        wide = [face for face in faces if face.area > _NEAR * face.length]
        return sorted(wide, key=lambda face: (round(face.centroid.x, 3), round(face.centroid.y, 3)))

    def _column_lines(self) -> Iterator[shapely.LineString]:
        """The strips from each column, or each free end of a wall, to the next support. Not in a deck."""
        if self._framing.surface and self._framing.surface.girders:
            return
        meeting = Counter(node for pair in self._edges for node in pair)
        on_walls = {node for pair in self._edges if self._framing.held.issuperset(pair) for node in pair}
        columns = self._framing.held - on_walls
        for line in straight_lines(self._framing, self._strips):
            held = [i for i, node in enumerate(line.nodes) if node in self._held]
            for first, last in pairwise(held):
                ends = line.nodes[first], line.nodes[last]
                if min(meeting[node] for node in ends) < 2 or columns.issuperset(ends):
                    yield self._line(line.nodes[first : last + 1])

    def _bay_lines(self) -> Iterator[shapely.LineString]:
        """The sides of generated bays that are held at both ends, though an opening may cut them."""
        held = {self._framing.nodes[node] for node in self._held}
        for bay in self._framing.surface.panels if self._framing.surface else ():
            (left, right), (bottom, top) = bay.x, bay.y
            corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
            yield from (shapely.LineString(side) for side in pairwise(corners) if held.issuperset(side))

    def _bearing_lines(self) -> Iterator[shapely.LineString]:
        """Across a generated deck, through each row of bearings."""
        surface, nodes = self._framing.surface, self._framing.nodes
        if surface is None or not surface.girders:
            return
        rows = defaultdict(list)
        for girder in surface.girders.values():
            links = [self._framing.links[name] for name in girder]
            along = [links[0].start, *(link.end for link in links)]
            bearings = [node for node in along if node in self._framing.held]
            for row, node in enumerate(bearings if len(bearings) == len(surface.stations) else ()):
                rows[row].append(nodes[node])
        yield from (shapely.LineString(row) for row in rows.values() if len(row) > 1)

    def _panel(self, face: shapely.Polygon, strips: list[int], supports: list[str]) -> Span | None:
        if all(self._framing.links[self._strips[i]].head for i in strips):
            return None
        corners = _corners(shapely.get_coordinates(face.exterior.simplify(_NEAR))[:-1])
        diagonal = np.round(corners.sum(axis=1), 3)
        name = (
            f"panel {self._node_at(corners[diagonal.argmin()])}-{self._node_at(corners[diagonal.argmax()])}"
        )
        members = tuple(self._strips[i] for i in strips)
        outline = tuple((x, y) for x, y in corners.tolist())
        return Span(name, "panel", members, tuple(supports), self._length(face, strips), outline=outline)

    def _length(self, face: shapely.Polygon, strips: list[int]) -> float:
        """Twice the furthest that the slab is from a support, but no more than the panel's longer side.

        That is the shorter span between beams or walls, and the longer one between columns.
        """
        first, second, _, fourth = shapely.get_coordinates(face.minimum_rotated_rectangle)[:4]
        sides = np.array([second - first, fourth - first])
        trials = shapely.points(first + _TRIALS @ sides)
        reached = shapely.MultiPoint(self._ends[strips].reshape(-1, 2)).convex_hull
        on_slab = shapely.dwithin(trials, face, _NEAR) & shapely.dwithin(trials, reached, _NEAR)
        trials = np.append(trials[on_slab], self._middles[strips])
        _, distances = self._supports.query_nearest(trials, return_distance=True)
        longer_side = np.linalg.norm(sides, axis=1).max()
        return round(float(min(max(2 * distances.max(), _NEAR), longer_side)), 5)

    def _cantilevers(self, strips: list[int]) -> Iterator[Span]:
        """Each connected piece beyond the supports, side by side of the slab."""
        if not strips:
            return
        roots = self._roots()
        middles = self._middles[strips]
        distances = shapely.distance(middles[:, None], np.array(roots)[None, :])
        nearest_sides = distances <= distances.min(axis=1, keepdims=True) + _PRECISION
        # Beyond a corner, a strip belongs to the side from which it stands out further.
        reaches = np.column_stack(
            [_square_distances(shapely.get_coordinates(middles), root) for root in roots]
        )
        sides = np.where(nearest_sides, reaches.round(4), -1).argmax(axis=1)
        by_root = defaultdict(list)
        for strip, nearest in zip(strips, sides.tolist(), strict=True):
            by_root[self._stated_root(strip) or roots[nearest]].append(strip)
        for root, own in by_root.items():
            for piece in self._connected(own):
                yield self._cantilever(root, piece)

    def _roots(self) -> list[shapely.Geometry]:
        if not isinstance(self._hull, shapely.Polygon):
            return [self._hull]
        corners = _corners(shapely.get_coordinates(self._hull.exterior)[:-1]).tolist()
        return [shapely.LineString(side) for side in pairwise([*corners, corners[0]])]

    def _stated_root(self, strip: int) -> shapely.LineString | None:
        """That of the generated floor's cantilever in which a strip lies, if supports hold that edge."""
        x, y = self._ends[strip].mean(axis=0)
        for slab in self._framing.surface.cantilevers if self._framing.surface else ():
            if slab.root and slab.x[0] <= x <= slab.x[1] and slab.y[0] <= y <= slab.y[1]:
                root = shapely.LineString(slab.root)
                if self._hull.dwithin(root.centroid, _NEAR):
                    return root
        return None

    def _connected(self, strips: list[int]) -> list[list[int]]:
        links = [self._framing.links[self._strips[i]] for i in strips]
        graph = nx.Graph((link.start, link.end) for link in links)
        # Strips that spring side by side from one beam are one slab, though no strip joins their tips.
        graph.add_edges_from([(a, b) for a, b in self._edges if a in graph and b in graph])
        part = {node: k for k, nodes in enumerate(nx.connected_components(graph)) for node in nodes}
        pieces = defaultdict(list)
        for strip, link in zip(strips, links, strict=True):
            pieces[part[link.start]].append(strip)
        return list(pieces.values())

    def _cantilever(self, root: shapely.Geometry, strips: list[int]) -> Span:
        """Its length is its reach, square to its root."""
        points = self._ends[strips].reshape(-1, 2)
        ends = shapely.get_coordinates(root)
        start, end = sorted([ends[0].tolist(), ends[-1].tolist()])
        supports = self._nodes_near(root) or [self._node_at(ends[0])]
        reach = _square_distances(points, root).max()
        if reach < _NEAR:
            reach = shapely.distance(shapely.points(points), root).max()
        name = self._node_at(start)
        if width := math.dist(start, end):
            along = np.subtract(end, start) / width
            covered = np.clip((points - start) @ along, 0, width)
            name = "-".join(self._node_at(start + along * at) for at in (covered.min(), covered.max()))
        outline = shapely.get_coordinates(shapely.MultiPoint(points).convex_hull)
        corners = tuple(dict.fromkeys((x, y) for x, y in outline.tolist()))
        members = tuple(self._strips[i] for i in strips)
        length = round(max(float(reach), _NEAR), 5)
        return Span(
            f"cantilever slab {name}", "cantilever", members, tuple(supports), length, outline=corners
        )


def _square_distances(points: Array, root: shapely.Geometry) -> Array:
    """From the endless line through `root`, or from `root` if it is a point."""
    ends = shapely.get_coordinates(root)
    offsets, (dx, dy) = points - ends[0], ends[-1] - ends[0]
    if not (width := math.hypot(dx, dy)):
        return np.asarray(np.linalg.norm(offsets, axis=1))
    return np.asarray(np.abs(offsets @ [-dy, dx]) / width)


def _corners(ring: Array) -> Array:
    """The points of a ring at which it turns."""
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    cross = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    sines = cross / np.linalg.norm(before, axis=1) / np.linalg.norm(after, axis=1)
    turning = np.abs(sines) > 0.005
    return np.asarray(ring[turning] if turning.sum() >= 3 else ring)
