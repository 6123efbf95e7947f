"""The area integrals of an outline, or of a section with its bars as so much concrete."""

import numpy as np
import shapely

from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import wrong_type
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape


def outline_of(section: Section | Shape) -> Shape:
    if not isinstance(section, Section | Shape):
        raise wrong_type(section, "a Section or a Shape", "section")
    return section.shape if isinstance(section, Section) else section


def area_moments(section: Section | Shape) -> tuple[float, Array, Array]:
    """The area, the centroid (y, z), and about it the integrals [[yy, yz], [yz, zz]].

    By Green's theorem. It shares nothing with the bending laws, so that it can check them.
    """
    polygon = outline_of(section).polygon
    origin = np.array(polygon.centroid.coords[0])
    rings = [shapely.get_coordinates(ring) - origin for ring in shapely.get_rings(polygon)]
    start, end = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    doubled = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    terms = np.stack([start, end, start + end])
    area, first = polygon.area, np.zeros(2)
    second = np.einsum("s,ksi,ksj->ij", doubled, terms, terms) / 24
    if isinstance(section, Section) and section.bars:
        places = np.array([(bar.y, bar.z) for bar in section.bars]) - origin
        added = (section.steel.E / section.concrete.modulus - 1) * np.array(
            [bar.area for bar in section.bars]
        )
        area, first, second = area + added.sum(), added @ places, second + (places.T * added) @ places
    return float(area), origin + first / area, second - np.outer(first, first) / area
