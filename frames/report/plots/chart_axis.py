"""The distance axis of a chart along a line of members."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frames.checks.spans.member_lines import chainage, lines_in_plan
from frames.model.arcs import Arc
from frames.results.result import Plan, Result
from stiffness.inputs.arrays import Array, Indices

_ON_AXIS_SHARE = 1e-4
"""A member lies on an axis if it is this close to it, as a share of the plan's size."""
_STRAIGHT_SWEEP_RAD = 1e-6


class MemberOnAxis(NamedTuple):
    stations: Indices
    distance: Array
    """The distance of each station along the axis, in the result's length unit."""


def line_through(plan: Plan, member: str) -> tuple[str, ...]:
    """The members of the whole line that this member is a part of."""
    return next(line.members for line in lines_in_plan(plan, plan.members) if member in line.members)


def chart_axis(
    result: Result, offsets: Indices, x: Array, members: Sequence[str]
) -> list[MemberOnAxis] | None:
    """Place members along one axis. None unless they join into a line, or lie on a straight line or a circle.

    Args:
        result: Gives the plan and the length unit.
        offsets: The number of each member's first station, and then the count of all stations.
        x: The distance of every station from its member's first node, m.
        members: The names of the members to place.
    """
    plan = result.plan
    numbers = {name: number for number, name in enumerate(plan.members)}
    stations = {name: np.arange(offsets[numbers[name]], offsets[numbers[name] + 1]) for name in members}
    station_x = {name: x[own] for name, own in stations.items()}
    line, *other_lines = lines_in_plan(plan, members)
    if other_lines:
        distances = _distances_across_gaps(plan, station_x)
        if distances is None:
            return None
    else:
        first = plan.members[members[0]]
        runs_against = line.nodes[line.members.index(members[0])] != first.start
        # A curve has no direction in plan to be read in, so it runs as its first member does.
        if runs_against and _is_curved(_arc(plan, members[0])):
            line = line.reversed()
        along = chainage(line, plan, [station_x[name] for name in line.members])
        distances = dict(zip(line.members, along.at_stations, strict=True))
    unit = result.units.si(length=1)
    return [MemberOnAxis(stations[name], distance / unit) for name, distance in distances.items()]


def _arc(plan: Plan, name: str) -> Arc:
    member = plan.members[name]
    return Arc.of(plan.nodes[member.start], plan.nodes[member.end], member.through)


def _is_curved(arc: Arc) -> bool:
    return abs(arc.sweep) > _STRAIGHT_SWEEP_RAD


def _distances_across_gaps(plan: Plan, station_x: dict[str, Array]) -> dict[str, Array] | None:
    """The distances along the first member's straight line or circle, m; None if a member leaves it."""
    arcs = {name: _arc(plan, name) for name in station_x}
    axis = next(iter(arcs.values()))
    curvature = abs(axis.curvature) if _is_curved(axis) else 0.0
    tangent = axis.tangents(0)
    if not curvature:
        tangent = tangent * np.sign(tangent[np.abs(tangent).argmax()])
    to_centre = np.copysign(1, axis.sweep) * np.array([-tangent[1], tangent[0]])
    tolerance = _ON_AXIS_SHARE * np.ptp(list(plan.nodes.values()), axis=0).max()

    distances = {}
    for name, x in station_x.items():
        points = arcs[name].points(x / x[-1]) - axis.start
        ahead, inwards = points @ tangent, points @ to_centre
        off_axis = curvature * (ahead**2 + inwards**2) / 2 - inwards
        if np.abs(off_axis).max() >= tolerance:
            return None
        if curvature:
            angles = np.arctan2(curvature * ahead, 1 - curvature * inwards)
            distances[name] = np.unwrap(angles) / curvature
        else:
            distances[name] = ahead
    if curvature:
        return _opened_at_widest_gap(distances, 2 * np.pi / curvature, tolerance)
    origin = min(distance.min() for distance in distances.values())
    return {name: distance - origin for name, distance in distances.items()}


def _opened_at_widest_gap(
    distances: dict[str, Array], circumference: float, tolerance: float
) -> dict[str, Array]:
    """Distances round a circle, counted from the member that follows the widest gap, m."""
    starts = np.array([distance.min() for distance in distances.values()])
    ends = np.array([distance.max() for distance in distances.values()])
    gap_before = ((starts[:, None] - ends + tolerance) % circumference).min(axis=1)
    from_origin = (starts - starts[gap_before.argmax()]) % circumference
    shifts = dict(zip(distances, from_origin - starts, strict=True))
    return {name: distance + shifts[name] for name, distance in distances.items()}
