"""Whether one section can pass linearly into another, corner by corner and bar by bar."""

import numpy as np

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
    for pair in zip(*rings, strict=True):
        a, b = (np.roll(ring, -1, axis=0) - ring for ring in pair)
        if ((a * b).sum(axis=1) <= 0).any():
            return "list the corners of both ends of a haunch in the same order, from the same corner"
    return None


def _bar_mismatch(first: Section, last: Section) -> str | None:
    if len(first.bars) != len(last.bars):
        return (
            f"the ends of a haunch must have as many bars, not {len(first.bars)} and {len(last.bars)}; "
            "where bars stop, start another segment"
        )
    a, b = (
        np.array([(bar.z - end.shape.bottom) / end.shape.height for bar in end.bars]) for end in (first, last)
    )
    swapped = (a - 0.5) * (b - 0.5) < 0
    # One bar may change sides, as a straight one does in a deep haunch; two that trade places are a slip.
    if (swapped & (a > b)).any() and (swapped & (a < b)).any():
        return (
            "list the bars of both ends of a haunch in the same order: top and bottom bars would trade places"
        )
    return None
