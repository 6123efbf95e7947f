"""Which beams carry which: from lines of members to spans and cantilevers.

It follows from the layout and the uncracked stiffness alone, so a span is the same under every load.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

from frames.checks.spans.framing_plan import Framing, Line

_STIFFER = 2.0
"""A beam carries one that it crosses if it is at least this many times as stiff."""


@dataclass(frozen=True, eq=False)
class Beam:
    """A line that is held at both ends or, as a `cantilever`, at its first node."""

    line: Line
    cantilever: bool
    flexibility: float
    """Roughly what a unit force moves its middle or its tip, with the beams that carry it, m/N."""


def find_beams(
    framing: Framing, lines: Sequence[Line], in_slab: Container[str]
) -> tuple[list[Beam], list[str]]:
    """The beams, and the members that nothing but a slab can carry.

    Args:
        framing: The structure.
        lines: Its straight lines of beam members.
        in_slab: The nodes at which the end of a beam rests on the slab, and is no cantilever's tip.
    """
    flexibility = dict.fromkeys(framing.held, 0.0)
    waiting = [piece for line in lines for piece in line.cut(_held(line, flexibility))]
    beams: list[Beam] = []
    while waiting:
        found, rest = _between_supports(framing, waiting, flexibility)
        if not found:
            found, rest = _cantilevers(framing, waiting, flexibility, in_slab)
        if not found:
            break
        for beam in sorted(found, key=lambda beam: beam.flexibility):
            for node in beam.line.nodes:
                flexibility.setdefault(node, beam.flexibility)
        beams += found
        waiting = rest
    return _cut_at_carriers(framing, beams, flexibility), [name for line in waiting for name in line.members]


def _held(line: Line, nodes: Container[str]) -> list[int]:
    return [i for i, node in enumerate(line.nodes) if node in nodes]


def _bending(framing: Framing, line: Line) -> float:
    """L^3/EI, with the harmonic mean of EI."""
    links = [framing.links[name] for name in line.members]
    length = sum(link.length for link in links)
    return length**2 * sum(link.length / link.section.EI_uncracked for link in links)


def _span(framing: Framing, line: Line, ends: Iterable[float]) -> Beam:
    """`ends` are the flexibilities of what carries it."""
    return Beam(line, False, _bending(framing, line) / 48 + sum(ends) / 2)


def _between_supports(
    framing: Framing, lines: Sequence[Line], flexibility: dict[str, float]
) -> tuple[list[Beam], list[Line]]:
    """Each line's stretch between its outermost held nodes, and what is left."""
    found, rest = [], []
    for line in lines:
        held = _held(line, flexibility)
        if len(held) < 2:
            rest.append(line)
            continue
        first, last = held[0], held[-1]
        ends = flexibility[line.nodes[first]], flexibility[line.nodes[last]]
        found.append(_span(framing, line.part(first, last), ends))
        overhangs = line.part(0, first), line.part(last, len(line.members))
        rest += [overhang for overhang in overhangs if overhang.members]
    return found, rest


def _cantilevers(
    framing: Framing, lines: Sequence[Line], flexibility: dict[str, float], in_slab: Container[str]
) -> tuple[list[Beam], list[Line]]:
    """The lines that are held at one node, but for those that a much stiffer one may yet carry."""
    candidates: dict[Beam, Line] = {}
    rest = []
    for line in lines:
        held = _held(line, flexibility)
        for piece in line.cut(held):
            outwards = piece if piece.nodes[0] in flexibility else piece.reversed()
            if held and outwards.nodes[-1] not in in_slab:
                at_tip = _bending(framing, piece) / 3 + flexibility[outwards.nodes[0]]
                candidates[Beam(outwards, True, at_tip)] = piece
            else:
                rest.append(piece)
    stiffest: dict[str, float] = {}
    for beam in sorted(candidates, key=lambda beam: beam.flexibility):
        for node in beam.line.nodes[1:]:
            stiffest.setdefault(node, beam.flexibility)
    found = []
    for beam, piece in candidates.items():
        if any(_STIFFER * stiffest[node] <= beam.flexibility for node in beam.line.nodes[1:]):
            rest.append(piece)
        else:
            found.append(beam)
    return found, rest


def _cut_at_carriers(framing: Framing, beams: list[Beam], at_ends: dict[str, float]) -> list[Beam]:
    """Divide each span where it passes over a much stiffer beam, the stiffest of them first."""
    at_ends = dict(at_ends)
    while True:
        carriers = defaultdict(list)
        for beam in beams:
            for node in beam.line.nodes[1 : None if beam.cantilever else -1]:
                carriers[node].append(beam.flexibility)
        divided = []
        for beam in beams:
            line = beam.line
            under = {i: min(carriers[node]) for i, node in enumerate(line.nodes[1:-1], 1)}
            stiffest = min(under.values(), default=beam.flexibility)
            most = min(_STIFFER * stiffest, beam.flexibility / _STIFFER)
            places = [i for i, flexibility in under.items() if flexibility <= most]
            if beam.cantilever or not places:
                divided.append(beam)
                continue
            at_ends |= {line.nodes[i]: under[i] for i in places}
            for piece in line.cut(places):
                divided.append(_span(framing, piece, (at_ends[piece.nodes[0]], at_ends[piece.nodes[-1]])))
        if len(divided) == len(beams):
            return beams
        beams = divided
