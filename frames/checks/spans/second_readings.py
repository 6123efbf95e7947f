"""Further readings of beams: the parts between hinges, lines that project, and cantilevers round a corner."""

from collections import Counter
from collections.abc import Iterator, Sequence

from frames.checks.spans.beam_spans import BeamSpan
from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.joint_forces import NO_MOMENT_SHARE, JointForces
from frames.checks.spans.line_reach import projection
from frames.checks.spans.member_lines import MemberLine

_PROPPED_FORCE_RATIO = 0.6
"""A tip's force over root moment/length, where a prop under an even load gives half a rigid prop's force."""


def second_readings(framing: Framing, beams: Sequence[BeamSpan], forces: JointForces) -> list[BeamSpan]:
    """The other spans as which these `beams` can reasonably be read."""
    parts = [part for beam in beams for part in _parts_between_hinges(beam, forces)]
    projecting = [
        BeamSpan(beam.line, is_cantilever=False, projection=reach)
        for beam in (*beams, *parts)
        if not beam.is_cantilever and (reach := projection(framing, beam.line))
    ]
    return [*parts, *projecting, *_round_corners(framing, [*beams, *parts])]


def _parts_between_hinges(beam: BeamSpan, forces: JointForces) -> Iterator[BeamSpan]:
    """Each part of a span with hinges spans between its own ends, or is a cantilever that ends at a hinge."""
    line = beam.line
    hinges = [
        number
        for number in range(1, len(line.members))
        if forces.is_hinge(line.members[number - 1], line.nodes[number], line.members[number])
    ]
    if not hinges:
        return
    first, *inner, last = line.cut(hinges)
    no_moment = NO_MOMENT_SHARE * max(forces.largest_moment(name) for name in line.members)
    yield from (BeamSpan(part, is_cantilever=False) for part in inner)
    yield BeamSpan(first, _is_bracket(first, forces, no_moment))
    if not beam.is_cantilever and _is_bracket(last.reversed(), forces, no_moment):
        yield BeamSpan(last.reversed(), is_cantilever=True)
    else:
        yield BeamSpan(last, is_cantilever=False)


def _is_bracket(part: MemberLine, forces: JointForces, no_moment: float) -> bool:
    """Whether the part from a support to a hinge is held by a moment at its root, more than by the hinge."""
    root_moment = forces.moment(part.members[0], part.nodes[0])
    if abs(root_moment) <= no_moment:
        return False
    at_hinge = forces.upward_force(part.members[-1], part.nodes[-1])
    return -at_hinge * forces.length(part.members) / root_moment < _PROPPED_FORCE_RATIO


def _round_corners(framing: Framing, beams: Sequence[BeamSpan]) -> Iterator[BeamSpan]:
    """Cantilevers that follow each other round corners where nothing else meets them, as one cantilever."""
    members_at = Counter(node for member in framing.members.values() for node in (member.start, member.end))
    cantilevers = [beam.line for beam in beams if beam.is_cantilever]
    ending_at = {line.nodes[-1]: line for line in cantilevers}
    for line in cantilevers:
        while (root := line.nodes[0]) in ending_at and members_at[root] == 2:
            before = ending_at[root]
            if root in framing.supported or before.members[-1] in line.members:
                break
            line = MemberLine(before.nodes + line.nodes[1:], before.members + line.members)
            yield BeamSpan(line, is_cantilever=True)
