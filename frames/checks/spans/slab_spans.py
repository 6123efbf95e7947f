"""Finding the panels, the cantilevers and the free edges of a slab of crossing strips."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import networkx as nx
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from frames.checks.spans.column_lines import neighbour_lines, without_crossings
from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.member_lines import MemberLine
from frames.checks.spans.plan_geometry import (
    ON_LINE_TOLERANCE_M,
    ROUND_OFF_M,
    areas_of,
    corners_of,
    enclosing_rectangle,
    perpendicular_distances,
    sides_of,
)
from frames.checks.spans.slab_edges import FreeEdges
from frames.checks.spans.slab_region import section_size, slab_region
from frames.model.surface import Point
from frames.results.span import Span
from stiffness.inputs.arrays import Array

_STUB_THICKNESSES = 2.0
"""A reach of under this many thicknesses does not bend, and is no cantilever."""
_SMALL_OPENING_SHARE = 0.25
"""A panel spans round an opening that takes less than this share of its bay."""
_LEDGE_RATIO = 3.0
"""Slab beside an opening is a cantilever if its root is at least this many times as long as its reach."""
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
        self._walls = [pair for pair in strip_nodes if framing.supported.issuperset(pair)]
        self._carried_edges = [*along_beams, *self._walls]
        """The pairs of neighbouring nodes between which a beam or a wall carries the slab."""

        self._nodes = list(dict.fromkeys(node for pair in (*strip_nodes, *along_beams) for node in pair))
        self._node_tree = shapely.STRtree(shapely.points([framing.nodes[node] for node in self._nodes]))
        on_beams = {node for pair in along_beams for node in pair}
        self._carried_nodes = framing.supported.intersection(self._nodes) | on_beams
        carried = [shapely.Point(framing.nodes[node]) for node in self._nodes if node in self._carried_nodes]
        self._support_hull = shapely.MultiPoint(carried).convex_hull
        self._support_tree = shapely.STRtree([*map(self._polyline, self._carried_edges), *carried])
        self._beams = [framing.members[name] for line in beams for name in line.members]
        self._is_girder_deck = bool(framing.surface and framing.surface.girders)

        self._region = slab_region(framing, [*self._strips, *self._beams])
        carrying = shapely.MultiLineString([self._polyline(pair) for pair in self._carried_edges])
        outline = shapely.MultiPolygon(areas_of(self._region)).boundary
        self._free_boundary = outline - shapely.line_merge(carrying).buffer(ON_LINE_TOLERANCE_M)
        """The slab's outline and the edges of its openings, where no beam or wall is under them."""

    def spans(self) -> list[Span]:
        """The slab's panels, then its cantilevers, then its free edges; none if nothing supports it."""
        if not self._carried_nodes:
            return []
        panels, overhangs = self._panels_and_overhangs()
        free_edges = FreeEdges(self._framing, self._free_strips(), self._carried_nodes, self._walls)
        edges = [edge for panel in panels for edge in free_edges.of_panel(panel, self._stub_reach(panel))]
        in_panels = {node for panel in panels for node in self._nodes_of(panel)}
        cantilevers, stubs = [], []
        for root, strips in overhangs:
            overhang = self._cantilever(root, strips)
            stub_reach = max(self._stub_reach(overhang), self._half_width(overhang, root))
            edges += free_edges.of_overhang(overhang, root, stub_reach)
            if overhang.length <= stub_reach and not in_panels.isdisjoint(self._nodes_of(overhang)):
                stubs += strips
            else:
                cantilevers.append(overhang)
        return [*self._with_stubs(panels, stubs), *cantilevers, *edges]

    def _panels_and_overhangs(self) -> tuple[list[Span], list[tuple[BaseGeometry, list[int]]]]:
        """The panels, and the root and the strips of each overhang, beside an opening or outside the bays."""
        unplaced = np.array([not strip.is_column_head for strip in self._strips])
        panels, ledges = [], []
        for bay, bay_strips in self._bays_with_slab():
            if not self._supports_of(bay):
                continue
            for piece, strips in self._pieces_of_slab(bay, bay_strips):
                if all(self._strips[strip].is_column_head for strip in strips):
                    continue
                if piece is not bay and (roots := self._ledge_roots(bay, piece, strips)):
                    ledges.append((roots, strips))
                else:
                    panels.append(self._panel(bay, piece, strips))
                    unplaced[strips] = False
        in_ledges = [[strip for strip in strips if unplaced[strip]] for _, strips in ledges]
        unplaced[[strip for strips in in_ledges for strip in strips]] = False
        outside = list(self._overhangs(np.flatnonzero(unplaced).tolist(), sides_of(self._support_hull)))
        overhangs: list[tuple[BaseGeometry, list[int]]] = []
        for (roots, _), strips in zip(ledges, in_ledges, strict=True):
            ends = [(root, piece) for root, piece in outside if self._ends_ledge(piece, strips, roots)]
            outside = [overhang for overhang in outside if overhang not in ends]
            overhangs += self._overhangs([*strips, *(strip for _, piece in ends for strip in piece)], roots)
        return panels, [*overhangs, *outside]

    def _ends_ledge(self, piece: list[int], ledge: list[int], roots: list[BaseGeometry]) -> bool:
        """Whether a piece outside the bays is the end of a ledge, as of a balcony in an L-shaped floor."""
        piece_ends = shapely.points(self._strip_ends[piece].reshape(-1, 2))
        ledge_ends = shapely.points(self._strip_ends[ledge].reshape(-1, 2))
        in_ledge = shapely.MultiPoint(self._strip_ends[ledge].reshape(-1, 2))
        if not shapely.intersects(piece_ends, in_ledge).any():
            return False
        # Slab outside a root that is itself a side of the supports' hull reaches the other way.
        if any(self._support_hull.boundary.dwithin(root.centroid, ON_LINE_TOLERANCE_M) for root in roots):
            return False
        all_roots = shapely.union_all(roots)
        reach = shapely.distance(ledge_ends, all_roots).max()
        return bool(shapely.dwithin(piece_ends, all_roots, reach + ON_LINE_TOLERANCE_M).all())

    def _nodes_of(self, span: Span) -> set[str]:
        members = [self._framing.members[name] for name in span.members]
        return {node for member in members for node in (member.start, member.end)}

    def _supports_of(self, shape: BaseGeometry) -> list[str]:
        return [node for node in self._nodes_near(shape) if node in self._carried_nodes]

    def _free_strips(self) -> set[str]:
        """The strips along free edges. A deck's girders stand for its edges, so it has none."""
        if self._is_girder_deck:
            return set()
        is_free = shapely.dwithin(self._strip_middles, self._free_boundary, ON_LINE_TOLERANCE_M)
        return {self._strip_names[strip] for strip in np.flatnonzero(is_free)}

    def _stub_reach(self, span: Span) -> float:
        """The reach up to which a span's slab is too thick to be a cantilever, m."""
        members = [self._framing.members[name] for name in span.members]
        thicknesses = [section_size(member, "height") for member in members if member.is_strip]
        return _STUB_THICKNESSES * min(thicknesses, default=0.0) - ROUND_OFF_M

    def _half_width(self, overhang: Span, root: BaseGeometry) -> float:
        """How far the narrowest of the beams, or else of the columns, under a root reach out from it, m."""
        on_root = set(overhang.supports)
        beams = [beam for beam in self._beams if beam.start in on_root and beam.end in on_root]
        widths = [section_size(beam, "width") for beam in beams if not beam.is_column_head]
        if not widths and root.length and self._framing.surface:
            start, end = shapely.get_coordinates(root)[[0, -1]]
            across = np.abs(end - start)[::-1] / root.length
            columns = [column for column in self._framing.surface.columns if column.node in on_root]
            widths = [float(across @ column.size) for column in columns]
        return min(widths, default=0.0) / 2 + ROUND_OFF_M

    def _with_stubs(self, panels: list[Span], stubs: list[int]) -> list[Span]:
        """The panels, with each strip of `stubs` added to the nearest."""
        if not stubs:
            return panels
        outlines = np.array([shapely.Polygon(panel.outline) for panel in panels])
        distances = shapely.distance(self._strip_middles[stubs][:, None], outlines[None, :])
        is_nearest = distances <= distances.min(axis=1, keepdims=True) + ON_LINE_TOLERANCE_M
        widened = []
        for panel, takes in zip(panels, is_nearest.T, strict=True):
            added = [self._strip_names[stubs[number]] for number in np.flatnonzero(takes)]
            widened.append(replace(panel, members=(*panel.members, *added)))
        return widened

    def _polyline(self, nodes: Sequence[str]) -> shapely.LineString:
        return shapely.LineString([self._framing.nodes[node] for node in nodes])

    def _nodes_near(self, shape: BaseGeometry) -> list[str]:
        numbers = self._node_tree.query(shape, "dwithin", ON_LINE_TOLERANCE_M)
        return [self._nodes[number] for number in np.sort(numbers)]

    def _nearest_node(self, point: Point | Array) -> str:
        return self._nodes[int(self._node_tree.nearest(shapely.Point(point)))]

    def _bays_with_slab(self) -> list[tuple[shapely.Polygon, list[int]]]:
        """Each bay with its strips. A bay with only its neighbours' strips, on its edges, is an opening."""
        tree = shapely.STRtree(self._strip_middles)
        candidates = []
        in_filled_bays: set[int] = set()
        for bay in self._bays():
            strips = sorted(tree.query(bay, "dwithin", ON_LINE_TOLERANCE_M).tolist())
            on_edge = shapely.dwithin(self._strip_middles[strips], bay.boundary, ON_LINE_TOLERANCE_M)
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
        between_supports = [*self._column_lines(), *self._generated_bay_sides(), *self._neighbour_lines()]
        lines = [
            *map(self._polyline, self._carried_edges),
            *without_crossings(between_supports),
            *self._bearing_lines(),
            self._support_hull.exterior,
        ]
        network = shapely.union_all(lines, grid_size=ROUND_OFF_M)
        bays = areas_of(shapely.polygonize(list(shapely.get_parts(network))))
        return sorted(bays, key=lambda bay: (round(bay.centroid.x, 3), round(bay.centroid.y, 3)))

    def _column_lines(self) -> Iterator[shapely.LineString]:
        """The strips from each column, or each free end of a wall, to the next support. A deck has none."""
        framing = self._framing
        if self._is_girder_deck:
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

    def _neighbour_lines(self) -> Iterator[shapely.LineString]:
        """The lines between neighbouring columns or ends of walls, on a grid or off it. A deck has none."""
        framing = self._framing
        if framing.surface and framing.surface.stations:
            return
        edges_at_node = Counter(node for pair in self._carried_edges for node in pair)
        carried = [node for node in self._nodes if node in self._carried_nodes]
        columns = [node for node in carried if node in framing.supported and edges_at_node[node] < 2]
        column_places = np.array([framing.nodes[node] for node in columns])
        yield from neighbour_lines(column_places, np.array([framing.nodes[node] for node in carried]))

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

    def _pieces_of_slab(
        self, bay: shapely.Polygon, strips: list[int]
    ) -> list[tuple[shapely.Polygon, list[int]]]:
        """What a bay's large openings leave of it, with the strips of each piece; or else the bay itself."""
        least_area = _SMALL_OPENING_SHARE * bay.area - ON_LINE_TOLERANCE_M * bay.length
        voids = [void for void in areas_of(bay - self._region) if void.area >= least_area]
        middles = self._strip_middles[strips]
        # Strips that close no cells do not show where the slab ends.
        if not voids or not shapely.dwithin(middles, self._region, ON_LINE_TOLERANCE_M).all():
            return [(bay, strips)]
        slab = shapely.difference(bay, shapely.union_all(voids), grid_size=ROUND_OFF_M)
        # Shrinking it and growing it again removes the slivers that round-off leaves along the bay's sides.
        for distance in (-ON_LINE_TOLERANCE_M, ON_LINE_TOLERANCE_M):
            slab = slab.buffer(distance, join_style="mitre")
        pieces = []
        for piece in areas_of(slab):
            is_inside = shapely.dwithin(middles, piece, ON_LINE_TOLERANCE_M)
            pieces.append((piece, np.array(strips)[is_inside].tolist()))
        return pieces

    def _held_part(self, line: BaseGeometry, piece: shapely.Polygon) -> BaseGeometry:
        """The part of a bay's boundary along which a piece of slab is carried, or runs on into the next."""
        beside = line.intersection(piece.buffer(ON_LINE_TOLERANCE_M))
        return beside - self._free_boundary.buffer(2 * ON_LINE_TOLERANCE_M)

    def _ledge_roots(
        self, bay: shapely.Polygon, piece: shapely.Polygon, strips: list[int]
    ) -> list[BaseGeometry]:
        """The sides of a bay from which a piece reaches out into an opening; none if it spans as a panel."""
        held = [(side, self._held_part(side, piece)) for side in sides_of(bay)]
        held = [(side, part) for side, part in held if part.length > 4 * ON_LINE_TOLERANCE_M]
        if not held:
            return []
        if len(held) == 1:
            root = held[0][0]
            is_all_on_root = set(self._supports_of(piece)) <= set(self._supports_of(root))
            return [root] if is_all_on_root else []
        points = shapely.points(self._strip_ends[strips].reshape(-1, 2))
        reach = shapely.distance(points, shapely.union_all([side for side, _ in held])).max()
        least_length = _LEDGE_RATIO * (reach - 4 * ON_LINE_TOLERANCE_M)
        roots = [(side, part) for side, part in held if part.length >= least_length]
        tip = self._free_boundary.intersection(piece.buffer(ON_LINE_TOLERANCE_M))
        if not roots or 2 * tip.length < sum(part.length for _, part in roots):
            return []
        sides = [side for side, _ in roots]
        furthest = shapely.distance(points, shapely.union_all(sides)).max()
        return sides if furthest <= math.sqrt(2) * reach else []

    def _panel(self, bay: shapely.Polygon, piece: shapely.Polygon, strips: list[int]) -> Span:
        """The span of a bay's slab, named for the nodes at its lower left and upper right corners.

        A piece that stands on its own supports is measured without those across the opening.
        """
        extent = bay
        if piece is not bay:
            places = [self._framing.nodes[node] for node in self._supports_of(piece)]
            hull = shapely.MultiPoint(places).convex_hull
            held = self._held_part(bay.boundary, piece)
            if hull.area and (held - hull.buffer(2 * ON_LINE_TOLERANCE_M)).is_empty:
                extent = piece
        supports = self._supports_of(extent)
        corners = corners_of(extent.exterior.simplify(ON_LINE_TOLERANCE_M))
        along_diagonal = np.round(corners.sum(axis=1), 3)
        lower_left = self._nearest_node(corners[along_diagonal.argmin()])
        upper_right = self._nearest_node(corners[along_diagonal.argmax()])
        return Span(
            name=f"panel {lower_left}-{upper_right}",
            kind="panel",
            members=tuple(self._strip_names[strip] for strip in strips),
            supports=tuple(supports),
            length=self._panel_length(extent, piece, strips),
            outline=tuple((x, y) for x, y in corners.tolist()),
        )

    def _panel_length(self, extent: shapely.Polygon, piece: shapely.Polygon, strips: list[int]) -> float:
        """Twice the furthest that the slab is from a support, but no more than the panel's longer side, m.

        That is the shorter span between beams or walls, and the longer one between columns.
        """
        first, sides = enclosing_rectangle(extent)
        trials = shapely.points(first + _TRIAL_SHARES @ sides)
        slab = shapely.MultiPoint(self._strip_ends[strips].reshape(-1, 2)).convex_hull
        in_bay = shapely.dwithin(trials, piece, ON_LINE_TOLERANCE_M)
        on_slab = shapely.dwithin(trials, slab, ON_LINE_TOLERANCE_M)
        trials = np.append(trials[in_bay & on_slab], self._strip_middles[strips])
        _, to_support = self._support_tree.query_nearest(trials, return_distance=True)
        length = max(2 * to_support.max(), ON_LINE_TOLERANCE_M)
        longer_side = np.linalg.norm(sides, axis=1).max()
        return round(float(min(length, longer_side)), 5)

    def _overhangs(
        self, strips: list[int], sides: list[BaseGeometry]
    ) -> Iterator[tuple[BaseGeometry, list[int]]]:
        """The root and the strips of each connected piece of slab that reaches out from one of `sides`."""
        if not strips:
            return
        middles = self._strip_middles[strips]
        distances = shapely.distance(middles[:, None], np.array(sides)[None, :])
        is_nearest = distances <= distances.min(axis=1, keepdims=True) + ROUND_OFF_M
        # Beyond a corner, a strip belongs to the side from which it stands out further.
        points = shapely.get_coordinates(middles)
        reaches = np.column_stack([perpendicular_distances(points, side) for side in sides])
        reaches = np.where(is_nearest, reaches, -1)
        is_root = reaches >= reaches.max(axis=1, keepdims=True) - ON_LINE_TOLERANCE_M
        strips_by_root = defaultdict(list)
        for strip, chosen in zip(strips, is_root, strict=True):
            generated = self._generated_roots(strip)
            for root in generated or [sides[side] for side in np.flatnonzero(chosen)]:
                strips_by_root[root].append(strip)
        for root, root_strips in strips_by_root.items():
            for piece in self._connected_pieces(root_strips):
                yield root, piece

    def _generated_roots(self, strip: int) -> list[BaseGeometry]:
        """The roots of the generated floor's cantilevers in which a strip lies, where they are supported."""
        x, y = self._strip_ends[strip].mean(axis=0)
        roots = []
        for slab in self._framing.surface.cantilevers if self._framing.surface else ():
            if slab.root and slab.x[0] <= x <= slab.x[1] and slab.y[0] <= y <= slab.y[1]:
                root = shapely.LineString(slab.root)
                if self._support_hull.dwithin(root.centroid, ON_LINE_TOLERANCE_M):
                    roots.append(root)
        # A strip between two cantilevers is in the one that it stands further out of.
        reaches = [float(perpendicular_distances(np.array([[x, y]]), root)[0]) for root in roots]
        least = max(reaches, default=0.0) - ON_LINE_TOLERANCE_M
        return [root for root, reach in zip(roots, reaches, strict=True) if reach >= least]

    def _root_nodes(self, root: BaseGeometry) -> list[str]:
        """The supports on a root, and the members' nodes along it. Strips that only cross it do not count."""
        near = self._nodes_near(root)
        on_root = set(near)
        along = [strip for strip in self._strips if strip.start in on_root and strip.end in on_root]
        joined = {node for strip in along for node in (strip.start, strip.end)}
        nodes = [node for node in near if node in joined or node in self._carried_nodes]
        return nodes or near or [self._nearest_node(shapely.get_coordinates(root)[0])]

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

    def _cantilever(self, root: BaseGeometry, strips: list[int]) -> Span:
        """The span of an overhanging piece. Its length is its reach, at right angles to its root."""
        points = self._strip_ends[strips].reshape(-1, 2)
        supports = self._root_nodes(root)
        reach = perpendicular_distances(points, root).max()
        if reach < ON_LINE_TOLERANCE_M:
            # The piece lies in line with its root, beyond the root's end.
            reach = shapely.distance(shapely.points(points), root).max()
        outline = shapely.get_coordinates(shapely.MultiPoint(points).convex_hull)
        return Span(
            name=f"cantilever slab {self._root_name(root, points)}",
            kind="cantilever",
            members=tuple(self._strip_names[strip] for strip in strips),
            supports=tuple(supports),
            length=round(max(float(reach), ON_LINE_TOLERANCE_M), 5),
            outline=tuple(dict.fromkeys((x, y) for x, y in outline.tolist())),
        )

    def _root_name(self, root: BaseGeometry, points: Array) -> str:
        """The nodes at both ends of the part of a root that lies beside `points`, as "B3-D3"."""
        ends = shapely.get_coordinates(root)
        start, end = sorted([ends[0].tolist(), ends[-1].tolist()])
        width = math.dist(start, end)
        if not width:
            return self._nearest_node(start)
        direction = np.subtract(end, start) / width
        along = np.clip((points - start) @ direction, 0, width)
        return "-".join(self._nearest_node(start + direction * at) for at in (along.min(), along.max()))
