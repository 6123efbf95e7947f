"""Joining members that run on into each other into lines. Spans, the report and the plots all use these."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from frames.model.arcs import Arc
from frames.model.surface import Point
from frames.results.result import Plan
from stiffness.inputs.arrays import Array

_COSINE_AT_A_JOINT = math.cos(math.radians(20))
"""A line may turn by 20 degrees at a node where three or more members meet."""
_COSINE_AT_A_KINK = math.cos(math.radians(50))
"""Where only two members meet, a line may turn further: it is a curve drawn as a polygon."""


@dataclass(frozen=True)
class MemberAxis:
    """The axis of a member in plan."""

    start: str
    end: str
    sweep: float
    """The angle that the axis turns through, rad: positive to the left, and 0 if it is straight."""


@dataclass(frozen=True)
class MemberLine:
    """Members end to end, with their nodes in the same order. There is one node more than members."""

    nodes: tuple[str, ...]
    members: tuple[str, ...]

    def part(self, first: int, last: int) -> "MemberLine":
        """The piece from the node with the number `first` to the later one with the number `last`."""
        return MemberLine(self.nodes[first : last + 1], self.members[first:last])

    def cut(self, places: Iterable[int]) -> list["MemberLine"]:
        """The pieces between the nodes with these numbers."""
        ends = sorted({0, *places, len(self.members)})
        return [self.part(first, last) for first, last in pairwise(ends)]

    def reversed(self) -> "MemberLine":
        return MemberLine(self.nodes[::-1], self.members[::-1])

    def numbers_of(self, nodes: Container[str]) -> list[int]:
        """The numbers, along the line, of its nodes that are among `nodes`."""
        return [number for number, node in enumerate(self.nodes) if node in nodes]


class Chainage(NamedTuple):
    """Distances from the start of a line, m."""

    at_nodes: Array
    at_stations: list[Array]
    """An array for each member, in the order of that member's own stations."""
    senses: list[int]
    """1 for each member that runs along the line, and -1 for each that runs against it."""


class _MemberEnd(NamedTuple):
    """A member at one of its nodes, with the unit vector along which it leaves the node."""

    member: str
    dx: float
    dy: float


def join_members(
    axes: Mapping[str, MemberAxis], nodes: Mapping[str, Point], supports: Container[str] = ()
) -> list[MemberLine]:
    """Join members wherever one runs on into another. Each line runs as the first of its members in `axes`.

    Args:
        axes: The members to join, by name.
        nodes: (x, y) by name, m.
        supports: The nodes at which a closed ring should start, if it has one of them.
    """
    continuations = _continuations(axes, nodes)
    lines, joined = [], set()
    for name, axis in axes.items():
        if name in joined:
            continue
        joined.add(name)
        line_nodes, members = [axis.start, axis.end], [name]
        # Extend the line at its end, turn it round, and do the same again.
        for _ in range(2):
            while (following := continuations.get((members[-1], line_nodes[-1]))) and following not in joined:
                joined.add(following)
                members.append(following)
                line_nodes.append(_far_node(axes[following], line_nodes[-1]))
            line_nodes.reverse()
            members.reverse()
        lines.append(_start_ring_at_support(MemberLine(tuple(line_nodes), tuple(members)), supports))
    return lines


def lines_in_plan(plan: Plan, members: Iterable[str], supports: Container[str] = ()) -> list[MemberLine]:
    """Join some members of a result's plan, as `join_members` does. Each line runs towards +x or +y."""
    axes = {}
    for name in members:
        member = plan.members[name]
        arc = Arc.of(plan.nodes[member.start], plan.nodes[member.end], member.through)
        axes[name] = MemberAxis(member.start, member.end, arc.sweep)
    lines = []
    for line in join_members(axes, plan.nodes, supports):
        chord = np.subtract(plan.nodes[line.nodes[-1]], plan.nodes[line.nodes[0]])
        main_component = chord[np.abs(chord).argmax()]
        lines.append(line if main_component >= 0 else line.reversed())
    return lines


def chainage(line: MemberLine, plan: Plan, station_x: Sequence[Array]) -> Chainage:
    """Measure along a line. `station_x` has each member's distances from its own first node, m."""
    at_nodes = np.cumsum([0, *(x[-1] for x in station_x)])
    at_stations, senses = [], []
    for number, (name, x) in enumerate(zip(line.members, station_x, strict=True)):
        runs_along = plan.members[name].start == line.nodes[number]
        at_stations.append(at_nodes[number] + x if runs_along else at_nodes[number + 1] - x)
        senses.append(1 if runs_along else -1)
    return Chainage(at_nodes, at_stations, senses)


def _start_ring_at_support(line: MemberLine, supports: Container[str]) -> MemberLine:
    if line.nodes[0] != line.nodes[-1]:
        return line
    first = next(iter(line.numbers_of(supports)), 0)
    nodes = line.nodes[first:] + line.nodes[1 : first + 1]
    return MemberLine(nodes, line.members[first:] + line.members[:first])


def _far_node(axis: MemberAxis, node: str) -> str:
    return axis.end if axis.start == node else axis.start


def _continuations(axes: Mapping[str, MemberAxis], nodes: Mapping[str, Point]) -> dict[tuple[str, str], str]:
    """The member that continues each (member, node). At a node, the straightest pair is joined first."""
    continuations: dict[tuple[str, str], str] = {}
    for node, ends in _member_ends(axes, nodes).items():
        least_cosine = _COSINE_AT_A_KINK if len(ends) == 2 else _COSINE_AT_A_JOINT
        pairs = sorted((a.dx * b.dx + a.dy * b.dy, a.member, b.member) for a, b in combinations(ends, 2))
        for cosine, first, second in pairs:
            # Two members in line leave their node in opposite directions.
            runs_on = -cosine >= least_cosine
            if runs_on and (first, node) not in continuations and (second, node) not in continuations:
                continuations[first, node], continuations[second, node] = second, first
    return continuations


def _member_ends(axes: Mapping[str, MemberAxis], nodes: Mapping[str, Point]) -> dict[str, list[_MemberEnd]]:
    """The members that meet at each node. A live model's column has no direction in plan, and is left out."""
    ends = defaultdict(list)
    for name, axis in axes.items():
        (x0, y0), (x1, y1) = nodes[axis.start], nodes[axis.end]
        if (x0, y0) == (x1, y1):
            continue
        chord_angle = math.atan2(y1 - y0, x1 - x0)
        start_angle, end_angle = chord_angle - axis.sweep / 2, chord_angle + axis.sweep / 2
        ends[axis.start].append(_MemberEnd(name, math.cos(start_angle), math.sin(start_angle)))
        ends[axis.end].append(_MemberEnd(name, -math.cos(end_angle), -math.sin(end_angle)))
    return ends
