"""Skew bending of an uncracked section of any outline, holes and bars included (Kulagin 2024, problem 3)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from stiffness.inputs.arrays import Array, pairs
from stiffness.inputs.validation import require_finite
from stiffness.mechanics.area_integrals import area_moments
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape


def principal_inertias(section: Section | Shape) -> tuple[float, float, float]:
    """The greatest and least second moments, m4, and the angle from y towards z of the first's axis, rad.

    Args:
        section: The section with its bars, or a bare outline.
    """
    (yy, yz), (_, zz) = area_moments(section).second.tolist()
    mean = (yy + zz) / 2
    # Mohr's circle. Rounding must not choose the axes of a symmetric section.
    cosine, sine = (value if abs(value) > 1e-12 * mean else 0.0 for value in ((zz - yy) / 2, -yz))
    radius = math.hypot(cosine, sine)
    return mean + radius, mean - radius, math.atan2(sine, cosine) / 2


def bending_stress(
    section: Section | Shape, points: ArrayLike, moment: float, *, lateral: float = 0.0, axial: float = 0.0
) -> Array:
    """The concrete's stress in Pa, positive in tension, with the section free to bend sideways.

    The extremes lie among the corners, `shape.outline`. A point outside the concrete gets the value of the
    same plane.

    Args:
        section: The section with its bars, or a bare outline.
        points: The points, with (y, z) along the last axis, m.
        moment: The bending moment, positive when it stretches the bottom, N m.
        lateral: The lateral bending moment, positive when it stretches the side towards -y, N m.
        axial: The axial force at the centroid of the transformed section, positive in tension, N.
    """
    for name, value in (("moment", moment), ("lateral", lateral), ("axial", axial)):
        require_finite(value, name)
    area, centroid, second = area_moments(section)
    offsets = pairs(points) - centroid
    compression_gradient = np.linalg.solve(second, [lateral, moment])
    return np.asarray(axial / area - offsets @ compression_gradient)
