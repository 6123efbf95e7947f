"""Tributary distribution of a surface's loads to its members, with the force and both moments kept.

A force goes by the lever rule to the members behind it and ahead of it, and likewise to those on either side.
Either pair alone would keep its statics, so any blend does. The pair with the nearer member takes most, which
gives beams the triangles and trapezoids of the usual 45-degree rule.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

import numpy as np
import shapely

from frames.model.loads import DEFAULT_CASE, Load, NodeLoad, PointLoad, SelfWeight, TorqueLoad, UniformLoad
from frames.model.members import Member
from frames.model.surface import Point, Surface
from frames.model.surface_loads import AreaLoad, LineLoad, SpotLoad, SurfaceLoad
from frames.surface.curved import radial_lever, within_members
from frames.surface.rays import TOUCH, Rays
from frames.surface.sampling import Sampler, percentage, stretches
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import Notice, notice_of

_SHARPNESS = 8
"""The power of the distances that weighs the two pairs. The blend spares a rolling wheel any jump."""
_ROUND_OFF = 1e-11
_LUMPS = 8

_MemberForces = tuple[Indices, Array, Array]
"""The member, how far along it from 0 to 1, and the force."""


class TributaryDistribution:
    """Turns loads on a surface into equivalent loads on its members."""

    def __init__(self, surface: Surface, nodes: Mapping[str, Point], members: Mapping[str, Member]) -> None:
        self._surface = surface
        try:
            self._ends = [(members[name].start, members[name].end) for name in surface.members]
            ends = np.array([(nodes[start], nodes[end]) for start, end in self._ends])
        except KeyError as error:
            raise InputError(f"it rests on {error}, which the model no longer has", "surface") from None
        x, y = surface.alignment.to_deck(ends).transpose(2, 0, 1)
        self.lengths = np.hypot(np.diff(x)[:, 0] * surface.alignment.scale(y[:, 0]), np.diff(y)[:, 0])
        self._sweeps = surface.alignment.curvature * np.diff(x)[:, 0]
        self._runs_across = np.diff(y)[:, 0]
        self._check_arcs(nodes, members)
        self._rays = Rays(x - surface.lean * y, y), Rays(y, x - surface.lean * y)
        self.sampler = Sampler(surface, (self._rays[1].levels, self._rays[0].levels))
        self._counts = stretches(self.lengths, surface.step)

    def _check_arcs(self, nodes: Mapping[str, Point], members: Mapping[str, Member]) -> None:
        for name, sweep in zip(self._surface.members, self._sweeps.tolist(), strict=True):
            member = members[name]
            if (sweep or member.through is not None) and abs(member.arc(nodes).sweep - sweep) > 1e-6:
                raise InputError(f"it rests on member {name}, which no longer follows its line", "surface")

    def member_loads(self, load: SurfaceLoad | SelfWeight) -> tuple[list[Load], Notice | None]:
        """At least one load on the grillage, and a warning if part of it falls where there is no surface."""
        if isinstance(load, SelfWeight):
            return [load, *self._weight_correction(load.case)], None
        loads, warning = self._surface_loads(load)
        # A load of nothing still names its case.
        return loads or [NodeLoad(self._ends[0][0], case=load.case)], warning

    def patch_loads(self, patch: shapely.Polygon, pressure: float) -> Iterator[Load]:
        member, share, area = self._lever_rule(*self.sampler.area(patch))
        return self._equivalent_loads((member, share, pressure * area), DEFAULT_CASE)

    def _surface_loads(self, load: SurfaceLoad) -> tuple[list[Load], Notice | None]:
        if isinstance(load, SpotLoad):
            if not self.sampler.holds(np.array([load.at]))[0]:
                raise InputError("the point lies outside the surface, or over an opening", "at")
            return self.point_loads(np.array([load.at]), np.array([load.force]), load.case), None
        if isinstance(load, AreaLoad):
            patch = self.sampler.patch(load.x, load.y)
            if load.x is load.y is None:
                shares = self._tributary_areas
            else:
                shares = self._lever_rule(*self.sampler.area(patch))
            intensity = load.pressure
            asked = self.sampler.stated_area(load.x, load.y)
        else:
            ends = self._line_ends(load)
            shares = self._lever_rule(*self.sampler.line(*ends))
            intensity = load.uniform
            line = shapely.LineString(ends)
            asked = self.sampler.stated_length(
                line if load.start else line.intersection(self.sampler.outline)
            )
        member, share, size = shares
        if size.sum() < 1e-6:
            raise InputError("the load lies wholly outside the surface, or over openings")
        warning = None
        if size.sum() < (1 - 1e-6) * asked:
            lost = percentage(1 - size.sum() / asked)
            cause = (
                f"{lost} of the load lies outside the surface or over openings, and is left out; "
                "check its position"
            )
            warning = notice_of("load-off-surface", cause)
        return list(self._equivalent_loads((member, share, intensity * size), load.case)), warning

    def point_loads(self, points: Array, forces: Array, case: str) -> list[Load]:
        """Forces at points on the surface, as forces at points on its members."""
        return list(self._concentrated_loads(self._lever_rule(points, forces), case))

    def lumped_loads(self, points: Array, forces: Array) -> list[Load]:
        """Very many downward forces, as one on each short stretch of a member, at their centroid there."""
        member, share, force = self._lever_rule(points, forces)
        stretch = member * (_LUMPS + 1) + (share * _LUMPS).astype(np.intp)
        total, moment = np.bincount(stretch, force), np.bincount(stretch, force * share)
        loaded = np.flatnonzero(total)
        lumps = (
            loaded // (_LUMPS + 1),
            np.clip(moment[loaded] / total[loaded], 0, 1),
            total[loaded].astype(float),
        )
        return list(self._concentrated_loads(lumps, DEFAULT_CASE))

    @cached_property
    def slab_weights(self) -> Array:
        """The mean weight of slab that each member carries, in N/m."""
        if not self._surface.slab_weight and not self._surface.zones:
            return np.zeros(len(self.lengths))
        member, _, force = self._tributary_weights
        return np.asarray(np.bincount(member, force, len(self.lengths)) / self.lengths)

    def _weight_correction(self, case: str) -> list[Load]:
        """Loads with no net force, that turn `slab_weights` into the slab's weight where it truly lies."""
        if not self.slab_weights.any():
            return []
        return list(self._equivalent_loads(self._tributary_weights, case, self.slab_weights))

    @cached_property
    def _tiles(self) -> tuple[Array, Array]:
        return self.sampler.area(self.sampler.patch(None, None))

    @cached_property
    def _tributary_areas(self) -> _MemberForces:
        return self._lever_rule(*self._tiles)

    @cached_property
    def _tributary_weights(self) -> _MemberForces:
        if not self._surface.zones:
            member, share, area = self._tributary_areas
            return member, share, self._surface.slab_weight * area
        points, areas = self._tiles
        x, y = points.T
        pressures = np.full(len(areas), self._surface.slab_weight)
        for zone in self._surface.zones:
            inside = (zone.x[0] < x) & (x < zone.x[1]) & (zone.y[0] < y) & (y < zone.y[1])
            pressures[inside] = zone.weight
        return self._lever_rule(points, pressures * areas)

    def _line_ends(self, load: LineLoad) -> tuple[Point, Point]:
        left, bottom, right, top = self.sampler.outline.bounds
        if load.x is not None:
            return (load.x, bottom), (load.x, top)
        if load.y is not None:
            return (left, load.y), (right, load.y)
        assert load.start is not None
        assert load.end is not None
        return load.start, load.end

    def _lever_rule(self, points: Array, forces: Array) -> _MemberForces:
        point, member, share, part = self.unit_shares(points)
        return member, share, part * forces[point]

    def unit_shares(self, points: Array) -> tuple[Indices, Indices, Array, Array]:
        """The parts of a unit force at each of `points`, which lie on the surface.

        Each part has its point, its member among the surface's, its place on that from 0 to 1, and a size.
        """
        u, v = self.sampler.straightened(points).T
        hits = self._rays[0].cast(u, v), self._rays[1].cast(v, u)
        distance = np.array([one.distance for one in hits])
        nearest = distance.min(axis=1, keepdims=True)
        # A point on a member needs none on its other side.
        distance = np.where(nearest <= TOUCH, distance > nearest, distance)
        distance[:, 1] += distance.sum(axis=1) == 0
        spanned = np.isfinite(distance).all(axis=1, keepdims=True)
        if not spanned.any(axis=0).all():
            x, y = points[int(spanned.any(axis=0).argmin())]
            raise InputError(
                f"the slab at x = {quoted(x, '.3g', length=1)}, y = {quoted(y, '.3g', length=1)} has beams "
                "on no two opposite sides, so nothing carries it; "
                "add beams there, or give a slab and a mesh for slab strips"
            )
        distance = np.where(spanned, distance, 1)
        lever = distance[:, ::-1] / distance.sum(axis=1, keepdims=True)
        share = np.array([one.share for one in hits])
        if self._surface.alignment.curvature:
            lever[0], moved = radial_lever(self._surface.alignment, v, distance[0])
            runs = np.where(
                np.isfinite(hits[0].distance).all(axis=0), self._runs_across[hits[0].member], np.inf
            )
            share[0] += moved / runs
        weight = np.where(spanned, np.maximum(nearest, TOUCH) ** -_SHARPNESS, 0)
        weight = np.clip((weight / weight.sum(axis=0) - 0.01) / 0.98, 0, 1)
        parts = weight * lever
        member = np.array([one.member for one in hits])
        if self._surface.alignment.curvature:
            member, share, parts = within_members(member, share, parts)
        some = parts != 0
        return np.nonzero(some)[-1], member[some], share[some], parts[some]

    def _equivalent_loads(
        self, shares: _MemberForces, case: str, less: Array | None = None
    ) -> Iterator[Load]:
        """Each stretch gets a uniform load and, to keep the moment, a force at its heavier end."""
        member, share, force = shares
        counts = self._counts
        first = np.cumsum(counts) - counts
        owner = np.repeat(np.arange(len(counts)), counts)
        step = np.arange(len(owner)) - first[owner]
        place = share * counts[member]
        on_end = np.abs(place - np.rint(place)) < TOUCH
        inside = ~on_end
        stretch = first[member[inside]] + place[inside].astype(np.intp)
        eccentricity = place[inside] % 1 - 0.5
        total = np.bincount(stretch, force[inside], len(owner))
        tilt = np.bincount(stretch, 2 * eccentricity * force[inside], len(owner))
        tilt = np.where(np.abs(tilt) > _ROUND_OFF * np.abs(total), tilt, 0)
        spot = np.sign(total) * np.abs(tilt)
        size = (self.lengths / counts)[owner]
        uniform = (total - spot) / size - (0 if less is None else less[owner])
        significant = np.abs(uniform) * size > _ROUND_OFF * np.abs(total)
        for k in np.flatnonzero(significant).tolist():
            i, at, length = int(owner[k]), int(step[k]), float(size[k])
            end = None if at + 1 == counts[i] else (at + 1) * length
            yield UniformLoad(self._surface.members[i], float(uniform[k]), at * length, end, case)
        if self._surface.alignment.curvature:
            # Along an arc, the further that a force is from the middle, the nearer it is to the centre.
            spread = np.bincount(stretch, eccentricity**2 * force[inside], len(owner))
            missing = spread - (total - spot) / 12 - spot / 4
            torque = -missing * (self._sweeps / counts)[owner] / 2
            for k in np.flatnonzero(np.abs(torque) > _ROUND_OFF * np.abs(total)).tolist():
                i, at, length = int(owner[k]), int(step[k]), float(size[k])
                end = None if at + 1 == counts[i] else (at + 1) * length
                yield TorqueLoad(self._surface.members[i], float(torque[k]), at * length, end, case)
        heavier_end = (step + (tilt * total > 0)) / counts[owner]
        nearest_end = np.rint(place) / counts[member]
        members = np.append(owner, member[on_end])
        ends = np.append(heavier_end, nearest_end[on_end])
        forces = np.append(spot, force[on_end])
        yield from self._concentrated_loads((members, ends, forces), case)

    def _concentrated_loads(self, shares: _MemberForces, case: str) -> Iterable[Load]:
        at_nodes: dict[str, float] = {}
        inside: dict[tuple[int, float], float] = {}
        for i, share, force in zip(*(column[shares[2] != 0].tolist() for column in shares), strict=True):
            if min(share, 1 - share) < TOUCH:
                node = self._ends[i][round(share)]
                at_nodes[node] = at_nodes.get(node, 0) + force
            else:
                inside[i, share] = inside.get((i, share), 0) + force
        yield from (NodeLoad(node, force, case=case) for node, force in at_nodes.items())
        for (i, share), force in inside.items():
            yield PointLoad(self._surface.members[i], force, float(share * self.lengths[i]), case)
