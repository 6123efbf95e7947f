"""A solved state as the search for spans reads it: how far nodes move, and what members hand to them."""

from typing import Any

import numpy as np

from frames.checks.spans.framing_plan import Framing
from frames.results.state import State, arrays
from stiffness.inputs.arrays import Array

NO_MOVEMENT_M = 1e-9
"""A smaller movement is round-off."""


class JointForces:
    """The movement of the nodes, and the forces at the ends of the members, in one state."""

    def __init__(self, framing: Framing, state: State) -> None:
        data = arrays(state)
        self._members = framing.members
        self.drops: dict[str, float] = _by_name(data.node_names, -data.displacements[:, 0])
        """How far each node has moved downwards, m."""
        self.reactions: dict[str, float] = _by_name(data.support_names, data.reactions[:, 0])
        """The upward force of each support, N."""
        self.EI: dict[str, float] = _by_name(data.member_names, data.stiffness[:, 2])
        """The equivalent cracked EI of each member, N m2."""
        largest = np.maximum.reduceat(np.abs(data.stations.uz), data.offsets[:-1])
        self._movements = _by_name(data.member_names, largest)
        first, last = data.offsets[:-1], data.offsets[1:] - 1
        shear, moment = data.stations.shear, data.stations.moment
        self._upward_forces = _by_name(data.member_names, np.column_stack([shear[first], -shear[last]]))
        self._moments = _by_name(data.member_names, np.column_stack([moment[first], moment[last]]))

    def upward_force(self, member: str, node: str) -> float:
        """The upward force that a node puts on the end of a member, N."""
        return float(self._upward_forces[member][node != self._members[member].start])

    def moment(self, member: str, node: str) -> float:
        """The bending moment at one end of a member, sagging positive, N m."""
        return float(self._moments[member][node != self._members[member].start])

    def movements_beside_nodes(self) -> dict[str, float]:
        """The largest movement, up or down, of any member at each node, m."""
        movements = dict.fromkeys(self.drops, 0.0)
        for name, member in self._members.items():
            for node in (member.start, member.end):
                movements[node] = max(movements[node], self._movements[name])
        return movements

    def loads_on_nodes(self) -> dict[str, float]:
        """The downward force that all its members put on each node, N."""
        loads = dict.fromkeys(self.drops, 0.0)
        for name, member in self._members.items():
            at_start, at_end = self._upward_forces[name]
            loads[member.start] += at_start
            loads[member.end] += at_end
        return loads


def _by_name(names: tuple[str, ...], values: Array) -> dict[str, Any]:
    return dict(zip(names, values.tolist(), strict=True))
