"""Whether one section can pass linearly into another, corner by corner and bar by bar."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.section import ElasticSection, Section


def haunch_mismatch(first: object, last: object) -> str | None:
    """Why the two cannot be the ends of a haunch; None if they can, or are not sections at all."""
    if not isinstance(first, Section | ElasticSection) or not isinstance(last, Section | ElasticSection):
        return None
    kinds = [end.shape.kind if isinstance(end, Section) else "elastic" for end in (first, last)]
    if kinds[0] != kinds[1]:
        return f"the ends of a haunch must have the same shape, not {kinds[0]} and {kinds[1]}"
    if isinstance(first, ElasticSection) or isinstance(last, ElasticSection):
        return None
    for key in ("concrete", "steel", "stirrups"):
        if getattr(first, key) != getattr(last, key):
            return f"the ends of a haunch must have the same {key}; where it changes, start another segment"
    return _corner_mismatch(first, last) or _bar_mismatch(first, last)


def _corner_mismatch(first: Section, last: Section) -> str | None:
    rings = [(end.shape.outline, *end.shape.holes) for end in (first, last)]
    counts = [" + ".join(str(len(ring)) for ring in end) for end in rings]
    if counts[0] != counts[1]:
        return f"the ends of a haunch must have as many corners, not {counts[0]} and {counts[1]}"
    for ring_pair in zip(*rings, strict=True):
        first_edges, last_edges = (np.roll(ring, -1, axis=0) - ring for ring in ring_pair)
        edge_turns_back = (first_edges * last_edges).sum(axis=1) <= 0
        if edge_turns_back.any():
            return "list the corners of both ends of a haunch in the same order, from the same corner"
    return None


def _bar_mismatch(first: Section, last: Section) -> str | None:
    if len(first.bars) != len(last.bars):
        return (
            f"the ends of a haunch must have as many bars, not {len(first.bars)} and {len(last.bars)}; "
            "where bars stop, start another segment"
        )
    first_levels, last_levels = _bar_levels(first), _bar_levels(last)
    changes_side = (first_levels - 0.5) * (last_levels - 0.5) < 0
    falls = changes_side & (first_levels > last_levels)
    rises = changes_side & (first_levels < last_levels)
    # One bar may change sides, as a straight one does in a deep haunch; two that trade places are a slip.
    if falls.any() and rises.any():
        return (
            "list the bars of both ends of a haunch in the same order: top and bottom bars would trade places"
        )
    return None


def _bar_levels(section: Section) -> Array:
    """The height of each bar above the soffit, as a share of the section's height."""
    shape = section.shape
    return np.array([(bar.z - shape.bottom) / shape.height for bar in section.bars])
