"""The area, centroid and second moments of an outline, or of a transformed section with its bars."""

from typing import NamedTuple

import numpy as np
import shapely

from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import wrong_type
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape


class AreaMoments(NamedTuple):
    """The area integrals of a section, in which a bar adds (n - 1) times its area."""

    area: float
    """The area, m2."""
    centroid: Array
    """The centroid (y, z), m."""
    second: Array
    """The second moments [[yy, yz], [yz, zz]] about the centroid, m4."""


def outline_of(section: Section | Shape) -> Shape:
    """The shape of a section, or a bare shape as it is."""
    if not isinstance(section, Section | Shape):
        raise wrong_type(section, "a Section or a Shape", "section")
    return section.shape if isinstance(section, Section) else section


def area_moments(section: Section | Shape) -> AreaMoments:
    """The area integrals by Green's theorem.

    This shares nothing with the bending laws, so that it can check them.
    """
    polygon = outline_of(section).polygon
    origin = np.array(polygon.centroid.coords[0])
    rings = [shapely.get_coordinates(ring) - origin for ring in shapely.get_rings(polygon)]
    start = np.vstack([ring[:-1] for ring in rings])
    end = np.vstack([ring[1:] for ring in rings])
    # Each side makes a triangle with the origin.
    doubled_areas = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    terms = np.stack([start, end, start + end])
    area, first = polygon.area, np.zeros(2)
    second = np.einsum("s,ksi,ksj->ij", doubled_areas, terms, terms) / 24
    if isinstance(section, Section) and section.bars:
        places = np.array([(bar.y, bar.z) for bar in section.bars]) - origin
        modular_ratio = section.steel.E / section.concrete.modulus
        added_areas = (modular_ratio - 1) * np.array([bar.area for bar in section.bars])
        area = area + added_areas.sum()
        first = added_areas @ places
        second = second + (places.T * added_areas) @ places
    centroid = origin + first / area
    return AreaMoments(float(area), centroid, second - np.outer(first, first) / area)
