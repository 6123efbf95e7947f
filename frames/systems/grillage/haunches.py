"""Sections part-way along a haunch."""

from dataclasses import replace

import numpy as np

from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import AnySection, ElasticSection, Section
from stiffness.sections.shapes import Ring, Shape


def section_between(first: AnySection, last: AnySection, share: float) -> AnySection:
    """Corners and bars pass linearly from `first` (share 0) to `last`; so do an elastic section's values."""
    if share in (0, 1):
        return last if share else first

    def mix(a: float, b: float) -> float:
        # Rounded, so that the mirror image of a haunch finds the same sections and shares their solves.
        return float(f"{a + share * (b - a):.9g}") if abs(a + share * (b - a)) > 1e-12 else 0.0

    def ring(a: Ring, b: Ring) -> Ring:
        return tuple((mix(p[0], q[0]), mix(p[1], q[1])) for p, q in zip(a, b, strict=True))

    if isinstance(first, ElasticSection) and isinstance(last, ElasticSection):
        return replace(
            first, EI=mix(first.EI, last.EI), GJ=mix(first.GJ, last.GJ), weight=mix(first.weight, last.weight)
        )
    assert isinstance(first, Section)
    assert isinstance(last, Section)
    a, b = first.shape, last.shape
    shape = Shape(
        a.kind,
        ring(a.outline, b.outline),
        tuple(ring(p, q) for p, q in zip(a.holes, b.holes, strict=True)),
        tuple((name, mix(p, q)) for (name, p), (_, q) in zip(a.sizes, b.sizes, strict=True)),
    )
    bars = tuple(
        Bar(mix(p.y, q.y), mix(p.z, q.z), mix(p.diameter, q.diameter))
        for p, q in zip(first.bars, last.bars, strict=True)
    )
    return replace(first, shape=shape, bars=bars)


def haunch_steps(first: AnySection, last: AnySection) -> int:
    """Enough prisms for stiffness to change by about a tenth from one to the next."""
    ratios = [last.EI_uncracked / first.EI_uncracked]
    if first.GJ_uncracked and last.GJ_uncracked:
        ratios.append(last.GJ_uncracked / first.GJ_uncracked)
    return int(np.clip(np.ceil(10 * np.abs(np.log(ratios)).max()), 2, 64))
