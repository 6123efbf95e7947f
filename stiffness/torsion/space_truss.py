"""The space truss that carries torque once spiral cracks have formed."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from stiffness.sections.section import Section
from stiffness.sections.web import single_web, stirrup_body
from stiffness.torsion.crack_flexibility import bar_centres


@dataclass(frozen=True)
class Truss:
    """The stiffness and strength of a section's space truss."""

    GJ: float
    """The torsional stiffness with elastic steel, N m2."""
    yield_torque: float
    """The torque at which the stirrups or the bars yield, N m."""
    one_sided: bool
    """Whether the bars all lie in the upper or the lower half, so that two chords are assumed."""
    outline_guessed: bool
    """Whether the stirrups are taken round an outline that has re-entrant corners, for want of their own."""


def space_truss(section: Section) -> Truss | None:
    """The 45-degree truss inside the corner bars, or None without closed stirrups and bars in them.

    1/GJ = (p0^2/Al + p0 s/At)/(4 Es A0^2) (Lampert 1973). It yields at 2 A0 fy min(At/s, Al/p0).
    """
    stirrups = section.stirrups
    body = stirrup_body(section)
    bars = tuple(bar for bar in section.bars if body.covers(shapely.Point(bar.y, bar.z)))
    if stirrups is None or not bars:
        return None
    inset = stirrups.cover + stirrups.diameter + max(bar.diameter for bar in bars) / 2
    cage = _chord_outline(body, inset, bar_centres(bars).tolist())
    A0, p0 = cage.area, cage.length
    # Both kinds of steel are areas per length: Al/p0 round the perimeter, and At/s along the member.
    bar_steel = sum(bar.area for bar in bars) / p0
    leg_area = math.pi * stirrups.diameter**2 / 4
    stirrup_steel = leg_area / stirrups.spacing
    return Truss(
        GJ=4 * section.steel.E * A0**2 / (p0 * (1 / bar_steel + 1 / stirrup_steel)),
        yield_torque=2 * A0 * section.steel.fy * min(bar_steel, stirrup_steel),
        one_sided=len({bar.z > cage.centroid.y for bar in bars}) == 1,
        outline_guessed=stirrups.outline is None and single_web(section.shape) is None,
    )


def _chord_outline(body: shapely.Polygon, inset: float, bars: list[list[float]]) -> shapely.Polygon:
    """The line through the corner bars. A missing one is taken where the stirrup would hold it."""
    # In a thin web the two legs nearly meet, but they still enclose something.
    inset = min(inset, 0.9 * shapely.maximum_inscribed_circle(body).length)
    inner_parts = shapely.get_parts(body.buffer(-inset, join_style="mitre"))
    cage: shapely.Polygon = max(inner_parts, key=shapely.area)
    corners = shapely.get_coordinates(cage.exterior)
    centres = np.array(bars)
    distances = np.linalg.norm(corners[:, None] - centres, axis=2)
    has_bar = distances.min(axis=1) <= 1.5 * inset
    nearest_bar = distances.argmin(axis=1)
    corners[has_bar] = centres[nearest_bar[has_bar]]
    through_bars = shapely.Polygon(corners)
    return through_bars if through_bars.is_valid and through_bars.area > cage.area / 2 else cage
