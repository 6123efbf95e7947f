"""Where a result's members and stations lie in plan."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from frames.model.arcs import Arc
from frames.results.result import Result
from frames.results.state import member_numbers, station_owners
from stiffness.inputs.arrays import Array, Indices

_LEAST_VISIBLE_SWEEP_RAD = 1e-6


@dataclass(frozen=True, eq=False)
class PlanGeometry:
    """The positions of members and stations in plan, in the result's length unit."""

    names: tuple[str, ...]
    ends: Array
    """(members, 2, 2): the (x, y) of each member's first and last node."""
    owner: Indices
    """(stations,): the number of each station's member."""
    points: Array
    """(stations, 2): the (x, y) of each station, on its arc if the member is curved."""

    @classmethod
    def of(cls, result: Result, offsets: Indices, x: Array) -> "PlanGeometry":
        """The geometry of the stations of a state or an envelope, from its `offsets` and its `x` in m."""
        plan = result.plan
        ends = np.array(
            [(plan.nodes[member.start], plan.nodes[member.end]) for member in plan.members.values()]
        )
        ends = ends / result.units.si(length=1)
        owner = station_owners(offsets)
        lengths = x[offsets[1:] - 1]
        share = (x / lengths[owner])[:, None]
        points = ends[owner, 0] * (1 - share) + ends[owner, 1] * share
        for i, member in enumerate(plan.members.values()):
            sweep = Arc.of(plan.nodes[member.start], plan.nodes[member.end], member.through).sweep
            if abs(sweep) > _LEAST_VISIBLE_SWEEP_RAD:
                arc = Arc(tuple(ends[i, 0]), tuple(ends[i, 1]), sweep)
                stations = slice(*offsets[i : i + 2])
                points[stations] = arc.points(share[stations, 0])
        return cls(tuple(plan.members), ends, owner, points)

    @property
    def size(self) -> float:
        """The longer side of the box round the plan."""
        return float(np.ptp(self.points, axis=0).max())

    @property
    def steps(self) -> Indices:
        """(steps, 2): pairs of neighbouring stations."""
        first = np.flatnonzero(self.owner[1:] == self.owner[:-1])
        return np.column_stack([first, first + 1])

    def numbers(self, members: Iterable[str] | None) -> Indices:
        """The numbers of the members that a user names; of all members for None."""
        return member_numbers(members, self.names)
