"""Sections part-way along a haunch, and the number of prisms that model it."""

from dataclasses import replace

import numpy as np

from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import AnySection, ElasticSection, Section
from stiffness.sections.shapes import Ring, Shape

_FEWEST_PRISMS, _MOST_PRISMS = 2, 64


def section_between(first: AnySection, last: AnySection, share: float) -> AnySection:
    """The section at a `share` of the way from `first` (0) to `last` (1).

    Corners and bars pass linearly from one to the other, and so do an elastic section's values.
    """
    if share in (0, 1):
        return last if share else first

    def between(at_first: float, at_last: float) -> float:
        value = at_first + share * (at_last - at_first)
        # Rounded, so that the mirror image of a haunch finds the same sections and shares their solves.
        return float(f"{value:.9g}") if abs(value) > 1e-12 else 0.0

    def ring_between(first_ring: Ring, last_ring: Ring) -> Ring:
        corners = zip(first_ring, last_ring, strict=True)
        return tuple((between(y0, y1), between(z0, z1)) for (y0, z0), (y1, z1) in corners)

    def bar_between(first_bar: Bar, last_bar: Bar) -> Bar:
        y, z = between(first_bar.y, last_bar.y), between(first_bar.z, last_bar.z)
        return Bar(y, z, between(first_bar.diameter, last_bar.diameter))

    if isinstance(first, ElasticSection) and isinstance(last, ElasticSection):
        EI, GJ = between(first.EI, last.EI), between(first.GJ, last.GJ)
        return replace(first, EI=EI, GJ=GJ, weight=between(first.weight, last.weight))
    assert isinstance(first, Section)
    assert isinstance(last, Section)
    outline = ring_between(first.shape.outline, last.shape.outline)
    holes = tuple(ring_between(*pair) for pair in zip(first.shape.holes, last.shape.holes, strict=True))
    size_pairs = zip(first.shape.sizes, last.shape.sizes, strict=True)
    sizes = tuple((name, between(at_first, at_last)) for (name, at_first), (_, at_last) in size_pairs)
    bars = tuple(bar_between(*pair) for pair in zip(first.bars, last.bars, strict=True))
    return replace(first, shape=Shape(first.shape.kind, outline, holes, sizes), bars=bars)


def haunch_steps(first: AnySection, last: AnySection) -> int:
    """The number of prisms with which stiffness changes by about a tenth from one to the next."""
    ratios = [last.EI_uncracked / first.EI_uncracked]
    if first.GJ_uncracked and last.GJ_uncracked:
        ratios.append(last.GJ_uncracked / first.GJ_uncracked)
    tenths = 10 * np.abs(np.log(ratios)).max()
    return int(np.clip(np.ceil(tenths), _FEWEST_PRISMS, _MOST_PRISMS))
