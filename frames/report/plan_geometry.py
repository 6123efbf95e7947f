"""Where a result's members and stations lie in plan."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from frames.model.arcs import Arc
from frames.results.combination import CombinationResult
from frames.results.result import Result
from frames.results.state import column_unit, member_numbers, station_owners
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import unknown
from stiffness.inputs.units import Units

_EFFECT_NAMES = {"moment": "Moment", "torque": "Torque", "shear": "Shear", "uz": "Displacement"}
IN_LINE = 1e-4
"""Points this close, as a share of the plan's size, count as touching."""
_VISIBLE_SWEEP = 1e-6


def states(result: Result) -> Iterator[tuple[str, CombinationResult]]:
    """Every combination, and each series of traffic at its worst position."""
    yield from result.combinations.items()
    for name, traffic in result.traffic.items():
        yield name, traffic.worst


def state_named(result: Result, name: str | None) -> CombinationResult:
    """The state of a combination or a traffic; the first if `name` is None."""
    known = dict(states(result))
    if name is None and known:
        return next(iter(known.values()))
    if name not in known:
        raise unknown("combination", name, known, "combination")
    return known[name]


def effect_unit(effect: str, units: Units) -> tuple[str, float]:
    """The label of a quantity with its unit, and that unit's size."""
    if effect not in _EFFECT_NAMES:
        raise unknown("effect", effect, _EFFECT_NAMES, "effect")
    unit = column_unit(effect, units)
    return unit.heading(_EFFECT_NAMES[effect]), unit.size


@dataclass(frozen=True, eq=False)
class Layout:
    """In the result's length unit."""

    names: tuple[str, ...]
    ends: Array
    """(members, 2, 2)."""
    owner: Indices
    """Each station's member."""
    points: Array
    """(stations, 2)."""
    arcs: dict[int, Arc]
    """By the number of each curved member."""

    @classmethod
    def of(cls, result: Result, offsets: Indices, x: Array) -> "Layout":
        plan = result.plan
        ends = np.array([(plan.nodes[m.start], plan.nodes[m.end]) for m in plan.members.values()])
        ends = ends / result.units.si(length=1)
        owner = station_owners(offsets)
        lengths = x[offsets[1:] - 1]
        share = (x / lengths[owner])[:, None]
        points = ends[owner, 0] * (1 - share) + ends[owner, 1] * share
        arcs = {}
        for i, member in enumerate(plan.members.values()):
            sweep = Arc.of(plan.nodes[member.start], plan.nodes[member.end], member.through).sweep
            if abs(sweep) > _VISIBLE_SWEEP:
                arcs[i] = Arc(tuple(ends[i, 0]), tuple(ends[i, 1]), sweep)
                own = slice(*offsets[i : i + 2])
                points[own] = arcs[i].points(share[own, 0])
        return cls(tuple(plan.members), ends, owner, points, arcs)

    @property
    def size(self) -> float:
        return float(np.ptp(self.points, axis=0).max())

    @property
    def steps(self) -> Indices:
        """(steps, 2): pairs of neighbouring stations."""
        first = np.flatnonzero(self.owner[1:] == self.owner[:-1])
        return np.column_stack([first, first + 1])

    def numbers(self, members: Iterable[str] | None) -> Indices:
        return member_numbers(members, self.names)

    def line_through(self, member: int) -> Indices:
        """The members on one straight line or one circle with this one, in order."""
        if member in self.arcs:
            return self._circle_through(member)
        along = self._direction(member)
        relative = self.ends - self.ends[member, 0]
        across = np.abs(relative @ [-along[1], along[0]])
        in_line = np.flatnonzero(across.max(axis=1) < IN_LINE * self.size)
        in_line = np.setdiff1d(in_line, list(self.arcs)).astype(np.intp)
        middles = relative[in_line].mean(axis=1)
        return in_line[np.argsort(middles @ along)]

    def chainage(self, members: Indices) -> list[tuple[Indices, Array]] | None:
        """For members in one line, each one's stations and their distances along it; otherwise None."""
        if not np.isin(members, self.line_through(int(members[0]))).all():
            return None
        starts, stops = np.searchsorted(self.owner, [members, members + 1])
        if members[0] in self.arcs:
            stations = [np.arange(a, b) for a, b in zip(starts, stops, strict=True)]
            return list(zip(stations, self._round_circle(members, stations), strict=True))
        along = self._direction(int(members[0]))
        distance = self.points @ along - (self.ends[members] @ along).min()
        return [(np.arange(a, b), distance[a:b]) for a, b in zip(starts, stops, strict=True)]

    def _circle_through(self, member: int) -> Indices:
        arc, near = self.arcs[member], IN_LINE * self.size
        on_circle = [
            i for i, other in self.arcs.items() if _off_circle(arc, other.points([0, 0.5, 1])) < near
        ]
        starts = self._starts_on_circle(np.array(on_circle), arc)
        return np.array(on_circle)[np.argsort(starts)]

    def _round_circle(self, members: Indices, stations: list[Indices]) -> list[Array]:
        """The distances of each member's `stations`, along the circle on which all `members` lie."""
        arc = self.arcs[int(members[0])]
        starts = self._starts_on_circle(members, arc)
        distances = []
        for member, own, start in zip(members.tolist(), stations, starts, strict=True):
            steps = np.hypot(*np.diff(self.points[own], axis=0).T)
            along = np.append(0, np.cumsum(steps)) / steps.sum()
            forwards = self.arcs[member].sweep * arc.sweep > 0
            distances.append(start + self.arcs[member].length * (along if forwards else 1 - along))
        return distances

    def _starts_on_circle(self, members: Indices, arc: Arc) -> Array:
        """Where each begins, in the sense of `arc`. The chart opens at the widest gap, or else at `arc`."""
        own = [self.arcs[member] for member in members.tolist()]
        firsts = np.array([one.start if one.sweep * arc.sweep > 0 else one.end for one in own])
        curvature, lengths = abs(arc.curvature), np.array([one.length for one in own])
        ahead, inwards = _from_start(arc, firsts)
        starts = np.arctan2(curvature * ahead, 1 - curvature * inwards) / curvature
        circle, near = 2 * np.pi / curvature, IN_LINE * self.size
        gaps = ((starts[:, None] - starts - lengths + near) % circle).min(axis=1)
        origin = starts[gaps.argmax()] if gaps.max() > 2 * near else 0.0
        return np.asarray((starts - origin + near) % circle - near)

    def _direction(self, member: int) -> Array:
        run = self.ends[member, 1] - self.ends[member, 0]
        sense = np.sign(run[np.abs(run).argmax()])
        return np.asarray(sense * run / np.hypot(*run))


def _from_start(arc: Arc, points: Array) -> tuple[Array, Array]:
    """How far `points` lie ahead of an arc's start, and from there towards its centre."""
    tangent = arc.tangents(0)
    inwards = np.sign(arc.sweep) * np.array([-tangent[1], tangent[0]])
    return (points - arc.start) @ tangent, (points - arc.start) @ inwards


def _off_circle(arc: Arc, points: Array) -> float:
    """About how far the furthest of `points` is from an arc's whole circle."""
    ahead, inwards = _from_start(arc, points)
    return float(np.abs(abs(arc.curvature) * (ahead**2 + inwards**2) / 2 - inwards).max())
