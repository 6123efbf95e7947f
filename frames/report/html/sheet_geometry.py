"""Where a result's members, stations and slab lie on the sheet."""

from collections.abc import Iterable
from functools import cached_property

import networkx as nx
import numpy as np
import shapely
from numpy.typing import ArrayLike

from frames.model.model import Model
from frames.report.html.svg import WIDTH
from frames.report.plan_geometry import PlanGeometry
from frames.results.result import Result
from frames.results.span import Span
from frames.results.state import StateArrays
from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.section import Section

_SIDE_MARGIN, _TOP_MARGIN, _BOTTOM_MARGIN = 56, 40, 28
"""The margins of a plan, in sheet units."""
_GREATEST_DEPTH = 336
"""The most that a structure takes up between the top and the bottom margin, in sheet units."""
_SAMPLE_SPACING = 14
"""The greatest distance between the stations that are drawn, in sheet units."""
_MOST_SAMPLES = 60_000
_CURVE_STEPS = 60
"""The number of straight pieces in which the length of a curved deck is drawn."""


class Drawing:
    """The geometry of a result on the sheet of a plan.

    Positions are in sheet units, with y downwards. Storeys that overlap are set side by side.

    Attributes:
        names: The members' names. `numbers` gives the place of each in this order.
        supports: The names of the supported nodes.
        offsets: (members + 1,): the first station of each member, and then the number of stations.
        owner: (stations,): the number of each station's member.
        x: (stations,): the distance from the member's first node, m.
        points: (stations, 2): the positions of the stations on the sheet.
        headings: (stations,): on a curved deck, the angle from the plan's x to the deck's, rad; else None.
        is_beam: (members,): which members are beams. `on_beam` says the same for each station.
        is_strip: (members,): which members are strips of a slab. `on_strip` says the same for each station.
            The head of a column is neither a beam nor a strip.
        scale: The number of sheet units in a metre.
        left: The structure's left edge on the sheet. `right`, `top` and `bottom` are its other edges.
        height: The height of the plan, with its margins.
        side_by_side: Whether storeys were moved apart.
    """

    def __init__(self, result: Result, model: Model | None, data: StateArrays) -> None:
        self.result, self.model = result, model
        self.surface = model.surface if model else None
        self.offsets, self.x, self.supports = data.offsets, data.stations.x, data.support_names
        geometry = PlanGeometry.of(result, data.offsets, data.stations.x)
        self.names, self.owner = geometry.names, geometry.owner
        self.numbers = {name: i for i, name in enumerate(self.names)}
        self._shifts = _storey_shifts(result)
        self.side_by_side = any(self._shifts.values())
        shifts = np.array([self._shifts[member.start] for member in result.plan.members.values()])
        places = geometry.points * result.units.si(length=1) + np.outer(shifts[self.owner], [1, 0])
        self._fit(np.concatenate([places, shapely.get_coordinates(self._slab_in_plan())]))
        self.points = self.on_sheet(places)
        self.headings = self._headings(places)
        self._sort_members()

    def _headings(self, places: Array) -> Array | None:
        if self.surface is None or not self.surface.alignment.curvature:
            return None
        alignment = self.surface.alignment
        return alignment.curvature * alignment.to_deck(places)[:, 0]

    def _fit(self, places: Array) -> None:
        """Choose the scale and the origin at which (places, 2) in plan, in m, fill the sheet."""
        low, high = places.min(axis=0), places.max(axis=0)
        wide, deep = np.maximum(high - low, 1e-9)
        self.scale = float(min((WIDTH - 2 * _SIDE_MARGIN) / wide, _GREATEST_DEPTH / deep))
        self.left, self.right = (WIDTH - wide * self.scale) / 2, (WIDTH + wide * self.scale) / 2
        self.top, self.bottom = _TOP_MARGIN, _TOP_MARGIN + deep * self.scale
        self.height = self.bottom + _BOTTOM_MARGIN
        self._origin = np.array([low[0], high[1]])

    def _sort_members(self) -> None:
        """Sort the members into beams, the slab's strips, and the heads of columns."""
        spans, members = self.result.spans.values(), self.result.plan.members.values()
        in_slab = {name for span in spans if span.outline for name in span.members}
        in_lines = {name for span in spans if span.nodes for name in span.members}
        head = np.array([member.column_head for member in members])
        strip = np.array([name in in_slab and name not in in_lines for name in self.names])
        self.is_strip, self.is_beam = strip & ~head, ~strip & ~head
        self.on_strip, self.on_beam = self.is_strip[self.owner], self.is_beam[self.owner]

    def on_sheet(self, places: ArrayLike) -> Array:
        """The positions on the sheet of points (x, y) in plan, in m."""
        scaled = (np.asarray(places, dtype=float) - self._origin) * [self.scale, -self.scale]
        return np.asarray(scaled + np.array([self.left, self.top]))

    def node(self, name: str) -> Array:
        """The position of a node on the sheet."""
        x, y = self.result.plan.nodes[name]
        return self.on_sheet((x + self._shifts.get(name, 0.0), y))

    def stations(self, members: Iterable[str]) -> Indices:
        """The numbers of the stations of some members, end to end."""
        numbers = (self.numbers[name] for name in members)
        return np.concatenate([np.arange(*self.offsets[i : i + 2]) for i in numbers])

    @cached_property
    def span_stations(self) -> dict[str, Indices]:
        """The stations of each span, without those in the head of a column, which stand for no concrete."""
        on_concrete = self.on_beam | self.on_strip
        by_span = {}
        for name, span in self.result.spans.items():
            stations = self.stations(span.members)
            kept = stations[on_concrete[stations]]
            by_span[name] = kept if len(kept) else stations
        return by_span

    @cached_property
    def span_names(self) -> list[str]:
        """The name of each member's span, or "" if it is in none."""
        span_of = {member: name for name, span in self.result.spans.items() for member in span.members}
        return [span_of.get(name, "") for name in self.names]

    @cached_property
    def strip_widths(self) -> Array | None:
        """The strip's width at each station, in display units; infinite on beams. None without a model."""
        if self.model is None or not self.is_strip.any():
            return None
        widths = np.full(len(self.names), np.inf)
        for i in np.flatnonzero(self.is_strip):
            section = self.model.members[self.names[i]].section
            if isinstance(section, Section):
                widths[i] = section.shape.area / section.shape.height
        return np.asarray(widths[self.owner] / self.result.units.si(length=1))

    def place(self, station: int) -> str:
        """The engineer's name for where a station is."""
        member = self.owner[station]
        return self.span_names[member] or f"member {self.names[member]}"

    @cached_property
    def samples(self) -> Indices:
        """The stations that are drawn: both ends of each member, its middle, and more along a long one."""
        first, last = self.offsets[:-1], self.offsets[1:] - 1
        lengths = self.x[last]
        steps = 2 * np.ceil(lengths * self.scale / _SAMPLE_SPACING / 2).astype(np.intp)
        if steps.sum() + len(steps) > _MOST_SAMPLES:
            steps = np.where(self.is_beam, steps, 1)
        member = np.repeat(np.arange(len(steps)), steps + 1)
        first_sample = np.cumsum(steps + 1) - steps - 1
        step = np.arange(len(member)) - first_sample[member]
        # Lay all members end to end, 1 m apart, so that one search finds every station.
        starts = np.cumsum(lengths + 1) - lengths - 1
        wanted = starts[member] + lengths[member] * step / steps[member]
        fractional_station = np.interp(wanted, starts[self.owner] + self.x, np.arange(len(self.x)))
        nearest = np.rint(fractional_station).astype(np.intp)
        return np.unique(np.concatenate([nearest, first, last]))

    @cached_property
    def steps(self) -> Indices:
        """(steps, 2): neighbouring samples of one member."""
        pairs = np.column_stack([self.samples[:-1], self.samples[1:]])
        return np.asarray(pairs[self.owner[pairs[:, 0]] == self.owner[pairs[:, 1]]])

    def lines(self, members: Indices) -> list[Array]:
        """Some members, given by their numbers, merged into a few polylines on the sheet."""
        steps = self.steps[np.isin(self.owner[self.steps[:, 0]], members)]
        if not len(steps):
            return []
        pieces = shapely.multilinestrings(np.round(self.points[steps], 2))
        merged = shapely.simplify(shapely.line_merge(pieces), 0.1)
        return [shapely.get_coordinates(line) for line in shapely.get_parts(merged)]

    @cached_property
    def slab(self) -> shapely.Geometry:
        """The slab's outline less its openings, on the sheet; empty if there is no slab."""
        return shapely.transform(self._slab_in_plan(), self.on_sheet)

    def outline(self, span: Span) -> shapely.Geometry:
        """The outline of a panel on the sheet; empty for a line of beams."""
        return shapely.transform(self._outline_in_plan(span), self.on_sheet)

    def from_surface(self, shape: shapely.Geometry) -> shapely.Geometry:
        """A shape on the sheet, from the coordinates of the floor or the deck."""
        return shapely.transform(self._surface_in_plan(shape), self.on_sheet)

    def _surface_in_plan(self, shape: shapely.Geometry) -> shapely.Geometry:
        if self.surface is None or not self.surface.alignment.curvature:
            return shape
        alignment = self.surface.alignment
        return shapely.transform(
            shapely.segmentize(shape, alignment.length / _CURVE_STEPS), alignment.to_plan
        )

    def _outline_in_plan(self, span: Span) -> shapely.Geometry:
        shift = self._shifts[self.result.plan.members[span.members[0]].start]
        corners = np.reshape(span.outline, (-1, 2)) + np.array([shift, 0])
        return shapely.make_valid(shapely.Polygon(corners)) if len(corners) > 2 else shapely.Polygon()

    def _slab_in_plan(self) -> shapely.Geometry:
        if self.surface is None:
            spans = self.result.spans.values()
            return shapely.union_all([self._outline_in_plan(span) for span in spans if span.outline])
        holes = [shapely.box(x[0], y[0], x[1], y[1]) for x, y in self.surface.openings]
        return self._surface_in_plan(shapely.Polygon(self.surface.outline) - shapely.union_all(holes))


def rings(shape: shapely.Geometry) -> list[Array]:
    """The corners of every outline and hole."""
    polygons = [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon"]
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)] if polygons else []


def _storey_shifts(result: Result) -> dict[str, float]:
    """How far each node is moved along x, m. Parts that are not joined move only if two of them overlap."""
    graph = nx.Graph((member.start, member.end) for member in result.plan.members.values())
    parts = list(nx.connected_components(graph))
    hulls = [shapely.MultiPoint([result.plan.nodes[node] for node in part]).convex_hull for part in parts]
    intersecting_pairs = shapely.STRtree(hulls).query(hulls, "intersects").shape[1]
    # Every part intersects itself.
    if intersecting_pairs == len(parts):
        return dict.fromkeys(graph, 0.0)
    left, low, right, high = shapely.total_bounds(hulls)
    pitch = right - left + 0.15 * max(right - left, high - low)
    return {node: float(i * pitch) for i, part in enumerate(parts) for node in part}
