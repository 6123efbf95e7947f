"""The beams that may be too flexible to carry the slab beside them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from frames.checks.spans.beam_spans import BeamSpan
from frames.checks.spans.framing_plan import Framing
from frames.results.span import Span
from stiffness.sections.section import Section


def flexible_beams(framing: Framing, beams: Sequence[BeamSpan], spans: Iterable[Span]) -> list[BeamSpan]:
    """The beams with less uncracked EI than a width of slab as large as the span of a panel beside them.

    The slab then carries more of the load than the beam does. A deck always spans between its girders.
    """
    if framing.surface and framing.surface.girders:
        return []
    slab_EI: dict[str, float] = {}
    panels_at_node = defaultdict(set)
    for span in spans:
        if span.kind == "panel" and span.outline:
            slab_EI[span.name] = _EI_per_width(framing, span.members) * span.length
            for node in span.supports:
                panels_at_node[node].add(span.name)
    flexible = []
    for beam in beams:
        line = beam.line
        beside = {name for a, b in pairwise(line.nodes) for name in panels_at_node[a] & panels_at_node[b]}
        if beside and not framing.supported.issuperset(line.nodes):
            members = [framing.members[name] for name in line.members]
            EI = framing.length(line) / sum(member.length / member.section.EI_uncracked for member in members)
            if EI < max(slab_EI[name] for name in beside):
                flexible.append(beam)
    return flexible


def _EI_per_width(framing: Framing, members: Iterable[str]) -> float:
    """The median over the strips among `members` of the uncracked EI for each m of width, N m."""
    strips = [framing.members[name].section for name in members if framing.members[name].is_strip]
    sections = {id(section): section for section in strips if isinstance(section, Section)}
    per_width = {
        key: section.EI_uncracked / np.ptp(np.array(section.shape.outline)[:, 0])
        for key, section in sections.items()
    }
    return float(np.median([per_width[id(section)] for section in strips])) if strips else 0.0
