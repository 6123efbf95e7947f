"""All the spans of a structure, with their names."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import networkx as nx
import shapely

from frames.checks.spans.beam_spans import Beam, find_beams
from frames.checks.spans.framing_plan import Framing, Line, straight_lines
from frames.checks.spans.slab_spans import Slab
from frames.results.span import Span

_NEAR = 1e-6


def find_spans(framing: Framing) -> dict[str, Span]:
    """By name. A member is in none only if it is a column's head, or if no support can be found for it."""
    strips = _crossing_strips(framing)
    heads = [name for name, link in framing.links.items() if link.head]
    others = [name for name in framing.links if name not in strips]
    lines = [line for line in straight_lines(framing, others) if not _only_heads(framing, line)]
    beams, loose = find_beams(framing, lines, _inside_slab(framing, strips))
    beams = [beam for beam in beams if not _only_heads(framing, beam.line)]
    order = {name: i for i, name in enumerate(framing.links)}
    beams.sort(key=lambda beam: min(order[name] for name in beam.line.members))
    in_beams = {name for beam in beams for name in beam.line.members}
    slab = sorted({*strips, *loose, *heads} - in_beams, key=order.__getitem__) if strips else []
    return _by_name([*_line_spans(framing, beams), *_slab_spans(framing, slab, beams)])


def _only_heads(framing: Framing, line: Line) -> bool:
    return all(framing.links[name].head for name in line.members)


def _crossing_strips(framing: Framing) -> set[str]:
    """The members that stand for a slab. A hand-written strip that meets no other spans as a beam does."""
    lines = straight_lines(framing, [name for name, link in framing.links.items() if link.slab])
    meeting = Counter(node for line in lines for node in set(line.nodes))
    generated = framing.surface is not None
    crossing = [line for line in lines if generated or any(meeting[node] > 1 for node in line.nodes)]
    return {name for line in crossing for name in line.members}


def _inside_slab(framing: Framing, strips: Iterable[str]) -> set[str]:
    """The slab's nodes that lie between the supports."""
    nodes = list({node for name in strips for node in (framing.links[name].start, framing.links[name].end)})
    if not nodes or not framing.held:
        return set()
    hull = shapely.MultiPoint([framing.nodes[node] for node in framing.held]).convex_hull
    inside = shapely.dwithin(shapely.points([framing.nodes[node] for node in nodes]), hull, _NEAR)
    return {node for node, is_inside in zip(nodes, inside, strict=True) if is_inside}


def _line_spans(framing: Framing, beams: Sequence[Beam]) -> Iterator[Span]:
    surface = framing.surface
    girders = {name: girder for girder, names in surface.girders.items() for name in names} if surface else {}
    walls = [shapely.LineString(ends).buffer(_NEAR) for ends in surface.walls] if surface else []
    counts: Counter[str] = Counter()

    def wall_under(beam: Beam) -> int | None:
        if not walls or not framing.held.issuperset(beam.line.nodes):
            return None
        line = shapely.LineString([framing.nodes[node] for node in beam.line.nodes])
        return next((i for i, wall in enumerate(walls) if wall.covers(line)), None)

    for wall, group in groupby(beams, wall_under):
        if wall is not None:
            on_wall = [name for beam in group for name in beam.line.members]
            for line in straight_lines(framing, on_wall):
                span = _line_span(framing, line)
                yield replace(span, name=f"{span.name} on its wall", kind="wall", supports=line.nodes)
            continue
        for beam in group:
            span = _line_span(framing, beam.line)
            if beam.cantilever:
                name = span.name.replace("beam", "cantilever", 1)
                yield replace(span, name=name, kind="cantilever", supports=span.nodes[:1])
            elif girder := girders.get(span.members[0]):
                counts[girder] += 1
                yield replace(span, name=f"{girder} span {counts[girder]}", kind="girder")
            else:
                yield span


def _line_span(framing: Framing, line: Line) -> Span:
    ends = line.nodes[0], line.nodes[-1]
    length = sum(framing.links[name].length for name in line.members)
    return Span(f"beam {ends[0]}-{ends[1]}", "beam", line.members, ends, length, line.nodes)


def _slab_spans(framing: Framing, strips: Sequence[str], beams: Sequence[Beam]) -> Iterator[Span]:
    """Storey by storey, since those of a live model lie over each other in plan."""
    if not strips:
        return
    graph = nx.Graph((link.start, link.end) for link in framing.links.values())
    for nodes in nx.connected_components(graph):
        own = [name for name in strips if framing.links[name].start in nodes]
        if any(framing.links[name].slab for name in own):
            lines = [beam.line for beam in beams if beam.line.nodes[0] in nodes]
            yield from (_in_plan(framing, span) for span in Slab(framing, own, lines).spans())


def _in_plan(framing: Framing, span: Span) -> Span:
    """With its outline's corners in the plan's coordinates."""
    if framing.surface is None or not span.outline:
        return span
    corners = framing.surface.alignment.to_plan(span.outline).tolist()
    return replace(span, outline=tuple((x, y) for x, y in corners))


def _by_name(spans: Iterable[Span]) -> dict[str, Span]:
    """Two spans between the same nodes are told apart by a number."""
    named: dict[str, Span] = {}
    for span in spans:
        name, count = span.name, 1
        while name in named:
            count += 1
            name = f"{span.name} ({count})"
        named[name] = replace(span, name=name)
    return named
