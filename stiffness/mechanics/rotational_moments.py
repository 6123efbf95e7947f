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
        section: The section with its bars, or a bare outline.
        z: The height about which the moment is taken, in the shape's coordinates, m.
        moment: The bending moment, positive when it stretches the bottom, N m.
        axial: The axial force, positive in tension, N.
    """
    heights, moments, forces = together(z=z, moment=moment, axial=axial)
    _, centroid_z = area_moments(section).centroid
    return np.asarray(moments + forces * (heights - centroid_z))


def edge_stresses(section: Section | Shape, moment: ArrayLike, axial: ArrayLike = 0) -> tuple[Array, Array]:
    """The concrete's stresses at the bottom and at the top, Pa, with the section held from bending sideways.

    Each is the rotational moment about the opposite kern point over that face's section modulus. For a
    rectangle this is the paper's product of diagrams (eq. 10), which holds for no other shape.

    Args:
        section: The section with its bars, or a bare outline.
        moment: The bending moment, positive when it stretches the bottom, N m.
        axial: The axial force, positive in tension, N.
    """
    area, (_, centroid_z), second = area_moments(section)

    def stress_at(face_z: float) -> Array:
        section_modulus = second[1, 1] / (centroid_z - face_z)
        kern_z = centroid_z + section_modulus / area
        return np.asarray(rotational_moment(section, kern_z, moment, axial) / section_modulus)

    shape = outline_of(section)
    return stress_at(shape.bottom), stress_at(shape.top)
