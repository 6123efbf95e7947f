"""Tributary distribution of a surface's loads to its members, with the force and both moments kept.

A force goes by the lever rule to the members behind it and ahead of it, and likewise to those on either side.
Either pair alone would keep its statics, so any blend does. The pair with the nearer member takes most, which
gives beams the triangles and trapezoids of the usual 45-degree rule.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import assert_never

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from frames.model.loads import DEFAULT_CASE, Load, NodeLoad, SelfWeight
from frames.model.members import Member
from frames.model.surface import Point, Range, Surface
from frames.model.surface_loads import AreaLoad, LineLoad, SpotLoad, SurfaceLoad
from frames.surface.curved import radial_lever, within_members
from frames.surface.equivalent_loads import EquivalentLoads, MemberForces
from frames.surface.rays import TOUCH_TOLERANCE, Rays
from frames.surface.sampling import Sampler, percentage
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import Notice, notice_of

_BLEND_POWER = 8
"""A pair's weight falls with this power of its nearer member's distance. A rolling wheel meets no jump."""
_NEGLIGIBLE_WEIGHT = 0.01
"""A pair with less than this share of the weight takes nothing, which keeps the number of loads down."""
_SWEEP_TOLERANCE_RAD = 1e-6
_LEAST_LOADED_SIZE = 1e-6
"""A load on less than this area in m2, or length in m, has missed the surface."""
_NEGLIGIBLE_LOSS_SHARE = 1e-6


class TributaryDistribution:
    """Turns loads on a surface into equivalent loads on its members."""

    def __init__(self, surface: Surface, nodes: Mapping[str, Point], members: Mapping[str, Member]) -> None:
        self._surface = surface
        try:
            end_nodes = [(members[name].start, members[name].end) for name in surface.members]
            ends = np.array([(nodes[start], nodes[end]) for start, end in end_nodes])
        except KeyError as error:
            raise InputError(f"it rests on {error}, which the model no longer has", "surface") from None
        self._first_node = end_nodes[0][0]
        x, y = surface.alignment.to_deck(ends).transpose(2, 0, 1)
        run_x, self._run_y = np.diff(x)[:, 0], np.diff(y)[:, 0]
        self.lengths = np.hypot(run_x * surface.alignment.scale(y[:, 0]), self._run_y)
        """The true length of each of the surface's members, m."""
        sweeps = surface.alignment.curvature * run_x
        _check_arcs(surface, sweeps, nodes, members)

        u = x - surface.lean * y
        self._rays_along, self._rays_across = Rays(u, y), Rays(y, u)
        self.sampler = Sampler(surface, (self._rays_across.levels, self._rays_along.levels))
        self._equivalent = EquivalentLoads(surface.members, end_nodes, self.lengths, sweeps, surface.step)

    def member_loads(self, load: SurfaceLoad | SelfWeight) -> tuple[list[Load], Notice | None]:
        """At least one load on the grillage, and a warning if part of it falls where there is no surface."""
        warning = None
        if isinstance(load, SelfWeight):
            loads = [load, *self._weight_correction(load.case)]
        elif isinstance(load, SpotLoad):
            loads = self._spot_loads(load)
        elif isinstance(load, AreaLoad):
            loads, warning = self._area_loads(load)
        elif isinstance(load, LineLoad):
            loads, warning = self._line_loads(load)
        else:
            assert_never(load)
        # A load of nothing still names its case.
        return loads or [NodeLoad(self._first_node, case=load.case)], warning

    def patch_loads(self, patch: BaseGeometry, pressure: float) -> Iterator[Load]:
        """The loads on the members from a `pressure` in Pa on the part of a patch that is on the surface."""
        return self._spread(*self.sampler.area(patch), pressure)

    def line_loads(self, ends: tuple[Point, Point], stretch: Range, uniform: float) -> Iterator[Load]:
        """The loads on the members from `uniform` in N/m on a `stretch` of a line, from 0 to 1 along it."""
        start, end = (ends[0] + np.outer(stretch, np.subtract(ends[1], ends[0]))).tolist()
        return self._spread(*self.sampler.line(start, end), uniform)

    def slab_weight_loads(self, patch: shapely.Polygon) -> Iterator[Load]:
        """The loads on the members from the weight of the slab within a patch."""
        points, areas = self.sampler.area(patch)
        return self._spread(points, self._slab_pressures(points) * areas, 1.0)

    def point_loads(self, points: Array, forces: Array, case: str) -> list[Load]:
        """Forces at points on the surface, as forces at points on its members."""
        return list(self._equivalent.concentrated(self._lever_rule(points, forces), case))

    def lumped_loads(self, points: Array, forces: Array) -> list[Load]:
        """Very many downward forces, as one on each short stretch of a member, at their centroid there."""
        return list(self._equivalent.lumped(self._lever_rule(points, forces), DEFAULT_CASE))

    @cached_property
    def slab_weights(self) -> Array:
        """The mean weight of slab that each member carries, in N/m."""
        if not self._surface.slab_weight and not self._surface.zones:
            return np.zeros(len(self.lengths))
        weights = self._tributary_weights
        return np.asarray(np.bincount(weights.member, weights.force, len(self.lengths)) / self.lengths)

    def unit_shares(self, points: Array) -> tuple[Indices, Indices, Array, Array]:
        """The parts of a unit force at each of the (points, 2), which lie on the surface.

        Each part has its point, its member among the surface's, its place on that from 0 to 1, and a size.
        """
        u, v = self.sampler.straightened(points).T
        along, across = self._rays_along.cast(u, v), self._rays_across.cast(v, u)
        # Arrays are (pair of members, member of the pair, point).
        member = np.array([along.member, across.member])
        position = np.array([along.position, across.position])
        distance = np.array([along.distance, across.distance])
        nearest = distance.min(axis=1, keepdims=True)
        # A point on a member needs none on its other side: the distances become 0 and 1.
        distance = np.where(nearest <= TOUCH_TOLERANCE, distance > nearest, distance)
        distance[:, 1] += distance.sum(axis=1) == 0
        pair_exists = np.asarray(np.isfinite(distance).all(axis=1, keepdims=True))
        _check_carried(points, pair_exists[0, 0] | pair_exists[1, 0])

        distance = np.where(pair_exists, distance, 1)
        share_of_pair = distance[:, ::-1] / distance.sum(axis=1, keepdims=True)
        alignment = self._surface.alignment
        if alignment.curvature:
            share_of_pair[0], shift_y = radial_lever(alignment, v, distance[0])
            between_radials = np.isfinite(along.distance).all(axis=0)
            position[0] += shift_y / np.where(between_radials, self._run_y[along.member], np.inf)
        size = _pair_weights(nearest, pair_exists) * share_of_pair
        if alignment.curvature:
            member, position, size = within_members(member, position, size)
        nonzero = size != 0
        point = np.nonzero(nonzero)[-1]
        return point, member[nonzero], position[nonzero], size[nonzero]

    def _lever_rule(self, points: Array, forces: Array) -> MemberForces:
        point, member, position, size = self.unit_shares(points)
        return MemberForces(member, position, size * forces[point])

    def _spread(self, points: Array, sizes: Array, intensity: float) -> Iterator[Load]:
        """The loads on the members from an `intensity` on small areas or lengths; none if there are none."""
        if len(points):
            yield from self._equivalent.spread(self._lever_rule(points, sizes).times(intensity), DEFAULT_CASE)

    def _spot_loads(self, load: SpotLoad) -> list[Load]:
        points = np.array([load.at])
        if not self.sampler.holds(points)[0]:
            raise InputError("the point lies outside the surface, or over an opening", "at")
        return self.point_loads(points, np.array([load.force]), load.case)

    def _area_loads(self, load: AreaLoad) -> tuple[list[Load], Notice | None]:
        if load.x is None and load.y is None:
            areas = self._tributary_areas
        else:
            areas = self._lever_rule(*self.sampler.area(self.sampler.patch(load.x, load.y)))
        warning = _off_surface_warning(areas.force.sum(), self.sampler.stated_area(load.x, load.y))
        return list(self._equivalent.spread(areas.times(load.pressure), load.case)), warning

    def _line_loads(self, load: LineLoad) -> tuple[list[Load], Notice | None]:
        ends = self.line_ends(load)
        lengths = self._lever_rule(*self.sampler.line(*ends))
        line = shapely.LineString(ends)
        stated_line = line if load.start else line.intersection(self.sampler.outline)
        warning = _off_surface_warning(lengths.force.sum(), self.sampler.stated_length(stated_line))
        return list(self._equivalent.spread(lengths.times(load.uniform), load.case)), warning

    def line_ends(self, load: LineLoad) -> tuple[Point, Point]:
        """The ends of a line load. One that is given by an x or a y runs from edge to edge."""
        left, bottom, right, top = self.sampler.outline.bounds
        if load.x is not None:
            return (load.x, bottom), (load.x, top)
        if load.y is not None:
            return (left, load.y), (right, load.y)
        assert load.start is not None
        assert load.end is not None
        return load.start, load.end

    def _weight_correction(self, case: str) -> list[Load]:
        """Loads with no net force, that turn `slab_weights` into the slab's weight where it truly lies."""
        if not self.slab_weights.any():
            return []
        return list(self._equivalent.spread(self._tributary_weights, case, less=self.slab_weights))

    @cached_property
    def _tiles(self) -> tuple[Array, Array]:
        """The centroids and areas of the tiles of the whole surface."""
        return self.sampler.area(self.sampler.patch(None, None))

    @cached_property
    def _tributary_areas(self) -> MemberForces:
        """The forces on the members under a unit pressure on the whole surface."""
        return self._lever_rule(*self._tiles)

    @cached_property
    def _tributary_weights(self) -> MemberForces:
        """The forces on the members under the slab's weight."""
        if not self._surface.zones:
            return self._tributary_areas.times(self._surface.slab_weight)
        points, areas = self._tiles
        return self._lever_rule(points, self._slab_pressures(points) * areas)

    def _slab_pressures(self, points: Array) -> Array:
        """The slab's weight at each of the (points, 2), Pa."""
        x, y = points.T
        pressures = np.full(len(points), self._surface.slab_weight)
        for zone in self._surface.zones:
            inside = (zone.x[0] < x) & (x < zone.x[1]) & (zone.y[0] < y) & (y < zone.y[1])
            pressures[inside] = zone.weight
        return pressures


def _pair_weights(nearest: Array, pair_exists: Mask) -> Array:
    """The share of a force that each pair of members takes, from the distance to its `nearest` member."""
    closeness = np.where(pair_exists, np.maximum(nearest, TOUCH_TOLERANCE) ** -_BLEND_POWER, 0)
    weight = closeness / closeness.sum(axis=0)
    return np.asarray(np.clip((weight - _NEGLIGIBLE_WEIGHT) / (1 - 2 * _NEGLIGIBLE_WEIGHT), 0, 1))


def _check_arcs(
    surface: Surface, sweeps: Array, nodes: Mapping[str, Point], members: Mapping[str, Member]
) -> None:
    """Refuse a member that does not turn through the angle that the surface's alignment gives it."""
    for name, sweep in zip(surface.members, sweeps.tolist(), strict=True):
        member = members[name]
        may_be_curved = sweep or member.through is not None
        if may_be_curved and abs(member.arc(nodes).sweep - sweep) > _SWEEP_TOLERANCE_RAD:
            raise InputError(f"it rests on member {name}, which no longer follows its line", "surface")


def _check_carried(points: Array, is_carried: Mask) -> None:
    if not is_carried.all():
        x, y = points[int(is_carried.argmin())]
        raise InputError(
            f"the slab at x = {quoted(x, '.3g', length=1)}, y = {quoted(y, '.3g', length=1)} has beams "
            "on no two opposite sides, so nothing carries it; "
            "add beams there, or give a slab and a mesh for slab strips"
        )


def _off_surface_warning(loaded_size: float, stated_size: float) -> Notice | None:
    """Warn if a load covers less of the surface than its stated area or length. Refuse it if none at all."""
    if loaded_size < _LEAST_LOADED_SIZE:
        raise InputError("the load lies wholly outside the surface, or over openings")
    if loaded_size >= (1 - _NEGLIGIBLE_LOSS_SHARE) * stated_size:
        return None
    lost = percentage(1 - loaded_size / stated_size)
    cause = (
        f"{lost} of the load lies outside the surface or over openings, and is left out; check its position"
    )
    return notice_of("load-off-surface", cause)
