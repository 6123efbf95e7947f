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
class PlanGeometry:
    """In the result's length unit."""

    names: tuple[str, ...]
    ends: Array
    """(members, 2, 2)."""
    owner: Indices
    """Each station's member."""
    points: Array
    """(stations, 2)."""

    @classmethod
    def of(cls, result: Result, offsets: Indices, x: Array) -> "PlanGeometry":
        plan = result.plan
        ends = np.array([(plan.nodes[m.start], plan.nodes[m.end]) for m in plan.members.values()])
        ends = ends / result.units.si(length=1)
        owner = station_owners(offsets)
        lengths = x[offsets[1:] - 1]
        share = (x / lengths[owner])[:, None]
        points = ends[owner, 0] * (1 - share) + ends[owner, 1] * share
        for i, member in enumerate(plan.members.values()):
            sweep = Arc.of(plan.nodes[member.start], plan.nodes[member.end], member.through).sweep
            if abs(sweep) > _VISIBLE_SWEEP:
                arc = Arc(tuple(ends[i, 0]), tuple(ends[i, 1]), sweep)
                own = slice(*offsets[i : i + 2])
                points[own] = arc.points(share[own, 0])
        return cls(tuple(plan.members), ends, owner, points)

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
