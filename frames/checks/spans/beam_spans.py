"""Which beams carry which: from lines of members to spans and cantilevers.

This follows from the layout and the uncracked stiffness alone. `solved_beams` tests it against the forces.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.member_lines import MemberLine

_CARRIER_STIFFNESS_RATIO = 2.0
"""A beam carries one that it crosses if it is at least this many times as stiff."""


@dataclass(frozen=True, eq=False)
class BeamSpan:
    """A line that is supported at both ends or, if it is a cantilever, at its first node."""

    line: MemberLine
    is_cantilever: bool
    flexibility: float = math.inf
    """Roughly how far a unit force moves its middle or its tip, with the beams that carry it, m/N.

    Only the layout's spans have an estimate.
    """
    projection: float = 0.0
    """The reach of a line that is read as a cantilever from the chord between its two ends, m."""


@dataclass(frozen=True, eq=False)
class BeamLayout:
    """The beams of a framing as they lie, before any load."""

    lines: list[MemberLine]
    spans: list[BeamSpan]
    strips: set[str]
    """The members that stand for a slab, and are in none of the lines."""


def find_beam_spans(framing: Framing, lines: Sequence[MemberLine], in_slab: Container[str]) -> list[BeamSpan]:
    """The spans of the beams. A member that nothing but a slab can carry is in none.

    The search works up from the supports: each span that is found can carry others in the next round.

    Args:
        framing: The structure.
        lines: The lines of its beam members.
        in_slab: The nodes at which the end of a beam rests on the slab, and is no cantilever's tip.
    """
    # The nodes that are known to be carried, each with the flexibility of what carries it.
    carried = dict.fromkeys(framing.supported, 0.0)
    waiting = [piece for line in lines for piece in line.cut(line.numbers_of(carried))]
    spans: list[BeamSpan] = []
    while waiting:
        new_spans, remaining = _spans_between_supports(framing, waiting, carried)
        if not new_spans:
            new_spans, remaining = _cantilevers(framing, waiting, carried, in_slab)
        if not new_spans:
            break
        for span in _stiffest_first(new_spans):
            for node in span.line.nodes:
                carried.setdefault(node, span.flexibility)
        spans += new_spans
        waiting = remaining
    return _cut_at_carriers(framing, spans, carried)


def _stiffest_first(spans: Iterable[BeamSpan]) -> list[BeamSpan]:
    return sorted(spans, key=lambda span: span.flexibility)


def _length_cubed_over_EI(framing: Framing, line: MemberLine) -> float:
    """L^3/EI of a line, with the harmonic mean of its members' uncracked EI, m/N."""
    members = [framing.members[name] for name in line.members]
    length_over_EI = sum(member.length / member.section.EI_uncracked for member in members)
    return framing.length(line) ** 2 * length_over_EI


def _simple_span(framing: Framing, line: MemberLine, carried: Mapping[str, float]) -> BeamSpan:
    """The span of a line whose two ends are `carried`."""
    of_supports = (carried[line.nodes[0]] + carried[line.nodes[-1]]) / 2
    at_middle = _length_cubed_over_EI(framing, line) / 48 + of_supports
    return BeamSpan(line, is_cantilever=False, flexibility=at_middle)


def _spans_between_supports(
    framing: Framing, lines: Sequence[MemberLine], carried: Mapping[str, float]
) -> tuple[list[BeamSpan], list[MemberLine]]:
    """The span of each line between its outermost `carried` nodes, and the pieces that remain."""
    spans, remaining = [], []
    for line in lines:
        supports = line.numbers_of(carried)
        if len(supports) < 2:
            remaining.append(line)
            continue
        first, last = supports[0], supports[-1]
        spans.append(_simple_span(framing, line.part(first, last), carried))
        overhangs = line.part(0, first), line.part(last, len(line.members))
        remaining += [overhang for overhang in overhangs if overhang.members]
    return spans, remaining


def _cantilevers(
    framing: Framing, lines: Sequence[MemberLine], carried: Mapping[str, float], in_slab: Container[str]
) -> tuple[list[BeamSpan], list[MemberLine]]:
    """The cantilevers among lines that are `carried` at one node, and the lines that remain.

    A line that meets a much stiffer cantilever remains, since it will rest on that one in the next round.
    """
    candidates: dict[BeamSpan, MemberLine] = {}
    remaining = []
    for line in lines:
        supports = line.numbers_of(carried)
        for piece in line.cut(supports):
            from_root = piece if piece.nodes[0] in carried else piece.reversed()
            root, tip = from_root.nodes[0], from_root.nodes[-1]
            if supports and tip not in in_slab:
                at_tip = _length_cubed_over_EI(framing, piece) / 3 + carried[root]
                candidates[BeamSpan(from_root, is_cantilever=True, flexibility=at_tip)] = piece
            else:
                remaining.append(piece)
    least_flexibility: dict[str, float] = {}
    for span in _stiffest_first(candidates):
        for node in span.line.nodes[1:]:
            least_flexibility.setdefault(node, span.flexibility)
    cantilevers = []
    for span, piece in candidates.items():
        stiffest_met = min(least_flexibility[node] for node in span.line.nodes[1:])
        if _CARRIER_STIFFNESS_RATIO * stiffest_met <= span.flexibility:
            remaining.append(piece)
        else:
            cantilevers.append(span)
    return cantilevers, remaining


def _cut_at_carriers(framing: Framing, spans: list[BeamSpan], carried: Mapping[str, float]) -> list[BeamSpan]:
    """Divide each span where it passes over a much stiffer beam, the stiffest of them first."""
    carried = dict(carried)
    while True:
        passing = _flexibilities_at_nodes(spans)
        divided = []
        for span in spans:
            carriers = {} if span.is_cantilever else _carriers(span, passing)
            if not carriers:
                divided.append(span)
                continue
            carried |= {span.line.nodes[number]: flexibility for number, flexibility in carriers.items()}
            divided += [_simple_span(framing, piece, carried) for piece in span.line.cut(carriers)]
        if len(divided) == len(spans):
            return spans
        spans = divided


def _flexibilities_at_nodes(spans: Iterable[BeamSpan]) -> dict[str, list[float]]:
    """The flexibilities of the spans that pass through each node. A span's own supports do not count."""
    passing = defaultdict(list)
    for span in spans:
        free_nodes = span.line.nodes[1:] if span.is_cantilever else span.line.nodes[1:-1]
        for node in free_nodes:
            passing[node].append(span.flexibility)
    return passing


def _carriers(span: BeamSpan, passing: Mapping[str, list[float]]) -> dict[int, float]:
    """The flexibility of the stiffest beams that carry a span, by the number of the node where they do."""
    crossings = {number: min(passing[node]) for number, node in enumerate(span.line.nodes[1:-1], 1)}
    stiffest = min(crossings.values(), default=span.flexibility)
    most_flexible = min(_CARRIER_STIFFNESS_RATIO * stiffest, span.flexibility / _CARRIER_STIFFNESS_RATIO)
    return {number: flexibility for number, flexibility in crossings.items() if flexibility <= most_flexible}
