"""Edge stresses of an uncracked section with no neutral axis to find.

Chekanovych, "Alternative calculation of building structures based on rotational moment", 2023. Moments sag
and are taken about the centroid of the transformed section; forces and stresses are positive in tension.
"""

import numpy as np
from numpy.typing import ArrayLike

from stiffness.inputs.arrays import Array, together
from stiffness.mechanics.area_integrals import area_moments, outline_of
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape


def rotational_moment(
    section: Section | Shape, z: ArrayLike, moment: ArrayLike, axial: ArrayLike = 0
) -> Array:
    """The moment of the section's forces about a height, N m: a line whose slope is `axial` (eqs. 2, 6).

    Args:
        section: With its bars.
        z: In the shape's coordinates, m.
        moment: Positive when it stretches the bottom, N m.
        axial: Tension positive, N.
    """
    heights, moments, forces = together(z=z, moment=moment, axial=axial)
    return np.asarray(moments + forces * (heights - area_moments(section)[1][1]))


def edge_stresses(section: Section | Shape, moment: ArrayLike, axial: ArrayLike = 0) -> tuple[Array, Array]:
    """The concrete's stresses at the bottom and at the top, Pa, with the section held from bending sideways.

    Each is the rotational moment about the opposite kern point over that face's section modulus. For a
    rectangle this is the paper's product of diagrams (eq. 10), which holds for no other shape.

    Args:
        section: With its bars.
        moment: Positive when it stretches the bottom, N m.
        axial: Tension positive, N.
    """
    area, (_, centroid), second = area_moments(section)

    def at(face: float) -> Array:
        modulus = second[1, 1] / (centroid - face)
        return np.asarray(rotational_moment(section, centroid + modulus / area, moment, axial) / modulus)

    return at(outline_of(section).bottom), at(outline_of(section).top)
