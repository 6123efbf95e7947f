"""The level from which a span's deflection is measured: the line or the surface through its supports."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from scipy.spatial import Delaunay

from frames.model.arcs import Arc
from frames.results.result import Plan
from frames.results.span import Span
from frames.results.state import State, arrays
from stiffness.inputs.arrays import Array, Indices

_NARROW = 0.01
"""Supports lie on one line if their width is under this share of their length."""
_INWARDS = 1e-7
_SQUARE = 1.01
_FLATTENING, _SHEAR = 0.02, 1e-4


class SpanStations:
    """Where the spans are among a result's stations, which are the same under every load."""

    def __init__(self, plan: Plan, spans: Mapping[str, Span], state: State) -> None:
        data = arrays(state)
        self._plan = plan
        self.x = data.stations.x
        """Of every station, from its member's first node, m."""
        members = zip(data.member_names, data.offsets[:-1], data.offsets[1:], strict=True)
        self._index = {name: np.arange(first, last) for name, first, last in members}
        self._in_lines = {name for span in spans.values() if span.nodes for name in span.members}
        self._at_node: dict[str, int] = {}
        self._leaving = defaultdict(list)
        self._slabs: dict[str, tuple[Indices, Array]] = {}
        for name, member in plan.members.items():
            self._at_node[member.start], self._at_node[member.end] = self._index[name][[0, -1]]
            self._leaving[member.start].append(name)

    def of(self, members: Sequence[str]) -> Indices:
        """The stations of `members`, end to end."""
        return np.concatenate([self._index[name] for name in members])

    def owner(self, members: Sequence[str], station: int) -> str:
        """Which of `members` has this station."""
        return next(name for name in members if self._index[name][0] <= station <= self._index[name][-1])

    def datums(self, span: Span, uz: Array) -> Array:
        """(choices, stations): the datum at the stations of a span's members, m.

        A slab has several choices, since a square panel can be measured across either way.

        Args:
            span: What is measured.
            uz: How far every station of the structure has moved upwards, m.
        """
        levels = uz[[self._at_node[node] for node in span.supports]]
        if span.nodes:
            return self._along_line(span, levels)[None, :]
        if span.name not in self._slabs:
            self._slabs[span.name] = self._slab_datums(span)
        stations, weights = self._slabs[span.name]
        return np.asarray((uz[stations] * weights).sum(axis=-1))

    def _slab_datums(self, span: Span) -> tuple[Indices, Array]:
        """(choices, stations, 3): the stations that each datum is a mean of, and their weights."""
        supports = [np.array([self._plan.nodes[node] for node in span.supports])]
        stations = [np.array([self._at_node[node] for node in span.supports])]
        # What carries the slab sags between its nodes too.
        for name in self._carriers(span):
            supports.append(self._positions(name)[1:-1])
            stations.append(self._index[name][1:-1])
        points = np.concatenate([self._positions(name) for name in span.members])
        centre = np.concatenate(supports).mean(axis=0)
        corners, weights = _over_slab(np.concatenate(supports) - centre, points - centre)
        return np.concatenate(stations)[corners], weights

    def _carriers(self, span: Span) -> Iterator[str]:
        """The beams under a panel, or the members along the root of a cantilever."""
        supports = set(span.supports)
        for node in span.supports:
            for name in self._leaving[node]:
                carries = name in self._in_lines or span.kind == "cantilever"
                if carries and self._plan.members[name].end in supports:
                    yield name

    def _along_line(self, span: Span, levels: Array) -> Array:
        """Straight between supports, and level beyond the root of a cantilever."""
        along = [self.x[self._index[name]] for name in span.members]
        at_nodes = np.cumsum([0, *(x[-1] for x in along)])
        distances = []
        for i, (name, x) in enumerate(zip(span.members, along, strict=True)):
            forwards = self._plan.members[name].start == span.nodes[i]
            distances.append(at_nodes[i] + x if forwards else at_nodes[i + 1] - x)
        held = np.isin(span.nodes, span.supports)
        return np.asarray(np.interp(np.concatenate(distances), at_nodes[held], levels))

    def _positions(self, name: str) -> Array:
        member, x = self._plan.members[name], self.x[self._index[name]]
        first, last = self._plan.nodes[member.start], self._plan.nodes[member.end]
        if member.through is not None:
            return Arc.of(first, last, member.through).points(x / x[-1])
        start, end = np.array(first), np.array(last)
        return np.asarray(start + np.outer(x / x[-1], end - start))


def _over_slab(supports: Array, points: Array) -> tuple[Indices, Array]:
    """Linear between the supports; beyond them, level with the nearest point between them."""
    main_axis = np.linalg.eigh(supports.T @ supports)[1][:, 1]
    along, across = supports @ main_axis, supports @ [-main_axis[1], main_axis[0]]
    if np.ptp(across) <= _NARROW * np.ptp(along):
        order = along.argsort()
        place = np.interp(points @ main_axis, along[order], np.arange(len(order)))
        ends = np.column_stack([np.floor(place), np.ceil(place)]).astype(np.intp)
        return order[ends][None], np.column_stack([1 - place % 1, place % 1])[None]
    hull = shapely.MultiPoint(supports).convex_hull
    nearest = shapely.get_coordinates(shapely.shortest_line(shapely.points(points), hull))[1::2]
    inside = nearest * (1 - _INWARDS)
    found = [triangle_weights(supports @ scale, inside @ scale) for scale in _scales(hull)]
    return np.array([corners for corners, _ in found]), np.array([weights for _, weights in found])


def triangle_weights(places: Array, points: Array) -> tuple[Indices, Array]:
    """For each point, the corners of its Delaunay triangle among `places`, and their weights; NaN outside."""
    triangles = Delaunay(places)
    found = triangles.find_simplex(points)
    maps = triangles.transform[found]
    two = np.einsum("nij,nj->ni", maps[:, :2], points - maps[:, 2])
    weights = np.column_stack([two, 1 - two.sum(axis=1)])
    return triangles.simplices[found].astype(np.intp), np.where(found[:, None] < 0, np.nan, weights)


def _scales(hull: shapely.Geometry) -> Iterator[Array]:
    """Maps that flatten a panel across its shorter side, so that Delaunay's triangles run that way.

    A slight shear to each side gives both diagonals of a panel on four columns.
    """
    first, second, _, fourth = shapely.get_coordinates(shapely.oriented_envelope(hull))[:4]
    sides = np.array([second - first, fourth - first])
    lengths = np.linalg.norm(sides, axis=1)
    for short in np.flatnonzero(lengths <= _SQUARE * lengths.min()):
        axes = (sides / lengths[:, None])[[short, 1 - short]].T
        for shear in (-_SHEAR, _SHEAR):
            yield axes @ [[_FLATTENING, shear], [0, 1]]
