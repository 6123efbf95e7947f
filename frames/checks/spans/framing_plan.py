"""What is needed to find spans, from a model or from a live one."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from frames.model.alignment import Alignment
from frames.model.arcs import Arc
from frames.model.members import ColumnHead
from frames.model.model import Model
from frames.model.surface import Point, Surface
from frames.solvers.live import LiveLayout
from stiffness.sections.section import AnySection, Section

_STRAIGHT_AT_A_JOINT = math.cos(math.radians(20))
_STRAIGHT_ALONE = math.cos(math.radians(50))
"""Where only two members meet, a line may turn further: it is a curve drawn as a polygon."""


@dataclass(frozen=True)
class Link:
    """A member, as far as spans go."""

    start: str
    end: str
    length: float
    section: AnySection
    head: bool = False
    sweep: float = 0.0
    """The angle that it turns through among the framing's nodes, rad."""

    @property
    def slab(self) -> bool:
        return isinstance(self.section, Section) and self.section.shape.kind == "slab"


@dataclass(frozen=True)
class Framing:
    """The members that lie in plan, and the nodes that are `held` from below.

    A curved deck's nodes are in deck coordinates, so its spans are found as if it were straight.
    """

    nodes: Mapping[str, Point]
    links: Mapping[str, Link]
    held: frozenset[str]
    surface: Surface | None = None


@dataclass(frozen=True)
class Line:
    """Members end to end. It has one node more than it has members."""

    nodes: tuple[str, ...]
    members: tuple[str, ...]

    def part(self, first: int, last: int) -> "Line":
        """From one of its nodes to a later one."""
        return Line(self.nodes[first : last + 1], self.members[first:last])

    def cut(self, places: Iterable[int]) -> list["Line"]:
        """The pieces between the nodes with these numbers."""
        ends = sorted({0, *places, len(self.members)})
        return [self.part(first, last) for first, last in pairwise(ends)]

    def reversed(self) -> "Line":
        return Line(self.nodes[::-1], self.members[::-1])


def model_framing(model: Model) -> Framing:
    alignment = model.surface.alignment if model.surface else Alignment()
    places = alignment.to_deck(list(model.nodes.values())).tolist()
    nodes = {name: (x, y) for name, (x, y) in zip(model.nodes, places, strict=True)}
    links = {}
    for name, member in model.members.items():
        arc = straightened = member.arc(model.nodes)
        if alignment.curvature and member.through is not None:
            straightened = Arc.of(
                nodes[member.start], nodes[member.end], tuple(alignment.to_deck(member.through))
            )
        head = isinstance(member, ColumnHead)
        links[name] = Link(member.start, member.end, arc.length, member.section, head, straightened.sweep)
    held = frozenset(name for name, support in model.supports.items() if support.holds_z)
    return Framing(nodes, links, held, model.surface)


def live_framing(layout: LiveLayout) -> Framing:
    """A mapped element that is steeper than 45 degrees is a column, which holds its upper node."""
    names = layout.node_names
    carried = layout.supported if layout.carried is None else layout.carried
    held = {names[i] for i in np.flatnonzero(carried)}
    links = {}
    for name, (i, j), section in zip(layout.element_names, layout.elements, layout.sections, strict=True):
        dx, dy, rise = (layout.coordinates[j] - layout.coordinates[i]).tolist()
        if abs(rise) > math.hypot(dx, dy):
            held.add(names[j if rise > 0 else i])
        else:
            links[name] = Link(names[i], names[j], math.hypot(dx, dy, rise), section)
    nodes = {name: (x, y) for name, (x, y, _) in zip(names, layout.coordinates.tolist(), strict=True)}
    return Framing(nodes, links, frozenset(held))


def straight_lines(framing: Framing, members: Sequence[str]) -> list[Line]:
    """`members`, joined wherever one runs straight on into another. A line runs as its first member."""
    onward = _continuations(framing, members)
    lines, taken = [], set()
    for name in members:
        if name in taken:
            continue
        taken.add(name)
        link = framing.links[name]
        nodes, chain = [link.start, link.end], [name]
        for _ in range(2):
            while (following := onward.get((chain[-1], nodes[-1]))) and following not in taken:
                taken.add(following)
                chain.append(following)
                nodes.append(_far_end(framing.links[following], nodes[-1]))
            nodes.reverse()
            chain.reverse()
        lines.append(_opened(Line(tuple(nodes), tuple(chain)), framing.held))
    return lines


def _opened(line: Line, held: frozenset[str]) -> Line:
    """A ring starts and ends at one of its supports."""
    if line.nodes[0] != line.nodes[-1]:
        return line
    first = next((i for i, node in enumerate(line.nodes) if node in held), 0)
    return Line(line.nodes[first:] + line.nodes[1 : first + 1], line.members[first:] + line.members[:first])


def _far_end(link: Link, node: str) -> str:
    return link.end if link.start == node else link.start


def _continuations(framing: Framing, members: Sequence[str]) -> dict[tuple[str, str], str]:
    """By a member and one of its nodes, the one that continues it there. The straightest pair is first."""
    leaving = defaultdict(list)
    for name in members:
        link = framing.links[name]
        (x0, y0), (x1, y1) = framing.nodes[link.start], framing.nodes[link.end]
        chord = math.atan2(y1 - y0, x1 - x0)
        at_start, at_end = chord - link.sweep / 2, chord + link.sweep / 2
        leaving[link.start].append((name, math.cos(at_start), math.sin(at_start)))
        leaving[link.end].append((name, -math.cos(at_end), -math.sin(at_end)))
    onward: dict[tuple[str, str], str] = {}
    for node, rays in leaving.items():
        least = _STRAIGHT_ALONE if len(rays) == 2 else _STRAIGHT_AT_A_JOINT
        pairs = sorted((a[1] * b[1] + a[2] * b[2], a[0], b[0]) for a, b in combinations(rays, 2))
        for cosine, first, second in pairs:
            if -cosine >= least and (first, node) not in onward and (second, node) not in onward:
                onward[first, node], onward[second, node] = second, first
    return onward
