"""Finding and naming all the spans of a structure: beams, girders' spans, cantilevers and panels."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import networkx as nx
import shapely

from frames.checks.spans.beam_spans import BeamLayout, BeamSpan, find_beam_spans
from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.line_reach import reach_from_root
from frames.checks.spans.member_lines import MemberLine
from frames.checks.spans.slab_framing import SlabFraming
from frames.checks.spans.slab_spans import spans_of_slab
from frames.results.span import Span, SpanKind

_NODE_TOLERANCE_M = 1e-6


def find_spans(framing: Framing) -> dict[str, Span]:
    """The spans by name, from the layout alone. Only a column head or an unsupported member is in none."""
    layout = beam_layout(framing)
    return spans_of(framing, layout, layout.spans)


def beam_layout(framing: Framing) -> BeamLayout:
    """The lines of the beams, and their spans by the layout and the uncracked stiffness."""
    strips = _crossing_strips(framing)
    lines = framing.lines(name for name in framing.members if name not in strips)
    lines = [line for line in lines if not _only_heads(framing, line)]
    beams = find_beam_spans(framing, lines, _nodes_inside_slab(framing, strips))
    return BeamLayout(lines, beams, strips)


def spans_of(
    framing: Framing, layout: BeamLayout, beams: Sequence[BeamSpan], light: Collection[BeamSpan] = ()
) -> dict[str, Span]:
    """The spans of these `beams` by name, and those of the slab, which all but the `light` ones carry."""
    return _by_name([*line_spans(framing, beams), *slab_spans(framing, layout, beams, light)])


def line_spans(framing: Framing, beams: Sequence[BeamSpan], *, numbered: bool = True) -> list[Span]:
    """The named spans of beams. A girder's spans are `numbered` along it, or else named by their ends."""
    return _marked_on_supports(framing, _line_spans(framing, _in_model_order(framing, beams), numbered))


def slab_spans(
    framing: Framing, layout: BeamLayout, beams: Sequence[BeamSpan], light: Collection[BeamSpan] = ()
) -> list[Span]:
    """The spans of the slab on those `beams` that are not `light`. Any other member is part of the slab."""
    if not layout.strips:
        return []
    beams = _in_model_order(framing, beams)
    in_beams = {name for beam in beams for name in beam.line.members}
    in_slab = [name for name in framing.members if name not in in_beams]
    return _marked_on_supports(
        framing, _slab_spans(framing, in_slab, [beam for beam in beams if beam not in light])
    )


def _in_model_order(framing: Framing, beams: Iterable[BeamSpan]) -> list[BeamSpan]:
    """The spans in the order of their members, without those that lie within a column's head."""
    model_order = {name: number for number, name in enumerate(framing.members)}
    real_beams = [beam for beam in beams if not _only_heads(framing, beam.line)]
    return sorted(real_beams, key=lambda beam: min(model_order[name] for name in beam.line.members))


def _marked_on_supports(framing: Framing, spans: Iterable[Span]) -> list[Span]:
    return [replace(span, on_supports=framing.supported.issuperset(span.supports)) for span in spans]


def _only_heads(framing: Framing, line: MemberLine) -> bool:
    return all(framing.members[name].is_column_head for name in line.members)


def _crossing_strips(framing: Framing) -> set[str]:
    """The members that stand for a slab. A hand-written strip that meets no other spans as a beam does."""
    lines = framing.lines(name for name, member in framing.members.items() if member.is_strip)
    if framing.surface is None:
        lines_at_node = Counter(node for line in lines for node in set(line.nodes))
        lines = [line for line in lines if any(lines_at_node[node] > 1 for node in line.nodes)]
    return {name for line in lines for name in line.members}


def _nodes_inside_slab(framing: Framing, strips: Iterable[str]) -> set[str]:
    """The slab's nodes that lie between the supports."""
    members = [framing.members[name] for name in strips]
    nodes = list({node for member in members for node in (member.start, member.end)})
    if not nodes or not framing.supported:
        return set()
    hull = shapely.MultiPoint([framing.nodes[node] for node in framing.supported]).convex_hull
    points = shapely.points([framing.nodes[node] for node in nodes])
    inside = shapely.dwithin(points, hull, _NODE_TOLERANCE_M)
    return {node for node, is_inside in zip(nodes, inside, strict=True) if is_inside}


def _line_spans(framing: Framing, beams: Sequence[BeamSpan], numbered: bool) -> Iterator[Span]:
    """Name each beam's span, and give it its kind. The pieces of a beam that lies on one wall are joined."""
    surface = framing.surface
    girders = surface.girders if surface else {}
    girder_of = {name: girder for girder, members in girders.items() for name in members}
    walls = [shapely.LineString(ends).buffer(_NODE_TOLERANCE_M) for ends in surface.walls] if surface else []
    spans_so_far: Counter[str] = Counter()

    def wall_under(beam: BeamSpan) -> int | None:
        if not walls or not framing.supported.issuperset(beam.line.nodes):
            return None
        axis = shapely.LineString([framing.nodes[node] for node in beam.line.nodes])
        return next((number for number, wall in enumerate(walls) if wall.covers(axis)), None)

    for wall, group in groupby(beams, wall_under):
        if wall is not None:
            for line in framing.lines(name for beam in group for name in beam.line.members):
                name = f"beam {line.nodes[0]}-{line.nodes[-1]} on its wall"
                yield _line_span(framing, line, name, "wall", line.nodes)
            continue
        for beam in group:
            line = beam.line
            first, last = line.nodes[0], line.nodes[-1]
            if beam.is_cantilever:
                yield cantilever_span(framing, line)
            elif beam.projection:
                span = _line_span(framing, line, f"cantilever {first}-{last}", "cantilever", (first, last))
                yield replace(span, length=beam.projection)
            elif girder := girder_of.get(line.members[0]):
                spans_so_far[girder] += 1
                name = f"{girder} span {spans_so_far[girder]}" if numbered else f"girder {first}-{last}"
                yield _line_span(framing, line, name, "girder", (first, last))
            else:
                yield _line_span(framing, line, f"beam {first}-{last}", "beam", (first, last))


def cantilever_span(framing: Framing, line: MemberLine) -> Span:
    """The span of a line that is held at its first node only. Its length is its reach."""
    root, tip = line.nodes[0], line.nodes[-1]
    name, reach = f"cantilever {root}-{tip}", reach_from_root(framing, line)
    return Span(name, "cantilever", line.members, (root,), reach, line.nodes, (), root in framing.supported)


def _line_span(
    framing: Framing, line: MemberLine, name: str, kind: SpanKind, supports: tuple[str, ...]
) -> Span:
    return Span(name, kind, line.members, supports, framing.length(line), line.nodes)


def _slab_spans(framing: Framing, strips: Sequence[str], beams: Sequence[BeamSpan]) -> Iterator[Span]:
    """The slab's panels and cantilevers, storey by storey, since a live model's storeys overlap in plan."""
    graph = nx.Graph((member.start, member.end) for member in framing.members.values())
    for storey_nodes in nx.connected_components(graph):
        storey_strips = [name for name in strips if framing.members[name].start in storey_nodes]
        if any(framing.members[name].is_strip for name in storey_strips):
            beam_lines = [beam.line for beam in beams if beam.line.nodes[0] in storey_nodes]
            for span in spans_of_slab(SlabFraming(framing, storey_strips, beam_lines)):
                yield _with_outline_in_plan(framing, span)


def _with_outline_in_plan(framing: Framing, span: Span) -> Span:
    """The span with its outline taken from deck coordinates back to those of the plan."""
    if framing.surface is None or not span.outline:
        return span
    corners = framing.surface.alignment.to_plan(span.outline).tolist()
    return replace(span, outline=tuple((x, y) for x, y in corners))


def _by_name(spans: Iterable[Span]) -> dict[str, Span]:
    """The spans by their names. Two spans between the same nodes are told apart by a number."""
    named: dict[str, Span] = {}
    for span in spans:
        name, count = span.name, 1
        while name in named:
            count += 1
            name = f"{span.name} ({count})"
        named[name] = span if name == span.name else replace(span, name=name)
    return named
