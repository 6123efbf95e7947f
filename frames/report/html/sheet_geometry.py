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

_SIDE, _ABOVE, _BELOW, _DEEPEST = 56, 40, 28, 336
"""The margins of a plan, and the most that lies between them from top to bottom."""
_SAMPLE_SPACING = 14
_MOST_SAMPLES = 60_000
_CURVE_STEPS = 60


class Drawing:
    """Positions are in the sheet's units, with y downwards. Storeys that overlap are set side by side."""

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
        """Of the stations."""
        self.headings = self._headings(places)
        """On a curved deck, the angle from the plan's x to the deck's at each station, rad."""
        self._sort_members()

    def _headings(self, places: Array) -> Array | None:
        if self.surface is None or not self.surface.alignment.curvature:
            return None
        alignment = self.surface.alignment
        return alignment.curvature * alignment.to_deck(places)[:, 0]

    def _fit(self, places: Array) -> None:
        low, high = places.min(axis=0), places.max(axis=0)
        wide, deep = np.maximum(high - low, 1e-9)
        self.scale = float(min((WIDTH - 2 * _SIDE) / wide, _DEEPEST / deep))
        """Units of the sheet for each metre."""
        self.box = ((WIDTH - wide * self.scale) / 2, _ABOVE, (WIDTH + wide * self.scale) / 2)
        self.bottom = _ABOVE + deep * self.scale
        self.height = self.bottom + _BELOW
        self._origin = np.array([low[0], high[1]])

    def _sort_members(self) -> None:
        """Into beams, the slab's strips, and the heads of columns."""
        spans, members = self.result.spans.values(), self.result.plan.members.values()
        in_slab = {name for span in spans if span.outline for name in span.members}
        in_lines = {name for span in spans if span.nodes for name in span.members}
        head = np.array([member.column_head for member in members])
        strip = np.array([name in in_slab and name not in in_lines for name in self.names])
        self.is_strip, self.is_beam = strip & ~head, ~strip & ~head
        self.on_strip, self.on_beam = self.is_strip[self.owner], self.is_beam[self.owner]

    def on_sheet(self, places: ArrayLike) -> Array:
        """From (x, y) in plan, m."""
        scaled = (np.asarray(places, dtype=float) - self._origin) * [self.scale, -self.scale]
        return np.asarray(scaled + self.box[:2])

    def node(self, name: str) -> Array:
        x, y = self.result.plan.nodes[name]
        return self.on_sheet((x + self._shifts.get(name, 0.0), y))

    def stations(self, members: Iterable[str]) -> Indices:
        """Those of some members, end to end."""
        numbers = (self.numbers[name] for name in members)
        return np.concatenate([np.arange(*self.offsets[i : i + 2]) for i in numbers])

    @cached_property
    def span_stations(self) -> dict[str, Indices]:
        """By span. Those in the head of a column are left out, as they stand for no concrete."""
        found = {name: self.stations(span.members) for name, span in self.result.spans.items()}
        real = self.on_beam | self.on_strip
        return {name: own[real[own]] if real[own].any() else own for name, own in found.items()}

    @cached_property
    def span_names(self) -> list[str]:
        """Each member's span, or "" if it is in none."""
        found = {member: name for name, span in self.result.spans.items() for member in span.members}
        return [found.get(name, "") for name in self.names]

    @cached_property
    def strip_widths(self) -> Array | None:
        """At each station of a slab strip, in display units; infinite elsewhere. None if they are unknown."""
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
        step = np.arange(len(member)) - np.repeat(np.cumsum(steps + 1) - steps - 1, steps + 1)
        # All members end to end, so that one search finds every station.
        starts = np.cumsum(lengths + 1) - lengths - 1
        wanted = starts[member] + lengths[member] * step / steps[member]
        found = np.interp(wanted, starts[self.owner] + self.x, np.arange(len(self.x)))
        return np.unique(np.concatenate([np.rint(found).astype(np.intp), first, last]))

    @cached_property
    def steps(self) -> Indices:
        """(steps, 2): neighbouring samples of one member."""
        pairs = np.column_stack([self.samples[:-1], self.samples[1:]])
        return np.asarray(pairs[self.owner[pairs[:, 0]] == self.owner[pairs[:, 1]]])

    def lines(self, members: Indices) -> list[Array]:
        """Some members as few polylines."""
        steps = self.steps[np.isin(self.owner[self.steps[:, 0]], members)]
        if not len(steps):
            return []
        pieces = shapely.multilinestrings(np.round(self.points[steps], 2))
        merged = shapely.simplify(shapely.line_merge(pieces), 0.1)
        return [shapely.get_coordinates(line) for line in shapely.get_parts(merged)]

    @cached_property
    def slab(self) -> shapely.Geometry:
        """Its outline less its openings; empty if there is none."""
        return shapely.transform(self._slab_in_plan(), self.on_sheet)

    def outline(self, span: Span) -> shapely.Geometry:
        return shapely.transform(self._outline_in_plan(span), self.on_sheet)

    def from_surface(self, shape: shapely.Geometry) -> shapely.Geometry:
        """From the surface's own coordinates to the sheet."""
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
    """By node, how far it is moved along x, m. Parts that are not joined move only if two overlap."""
    graph = nx.Graph((member.start, member.end) for member in result.plan.members.values())
    parts = list(nx.connected_components(graph))
    hulls = [shapely.MultiPoint([result.plan.nodes[node] for node in part]).convex_hull for part in parts]
    if shapely.STRtree(hulls).query(hulls, "intersects").shape[1] == len(parts):
        return dict.fromkeys(graph, 0.0)
    left, low, right, high = shapely.total_bounds(hulls)
    pitch = right - left + 0.15 * max(right - left, high - low)
    return {node: float(i * pitch) for i, part in enumerate(parts) for node in part}
