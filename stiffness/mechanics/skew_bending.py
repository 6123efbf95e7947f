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
        section: With its bars, or a bare outline.
    """
    (yy, yz), (_, zz) = area_moments(section)[2].tolist()
    mean = (yy + zz) / 2
    # Rounding must not choose the axes of a symmetric section.
    cosine, sine = (value if abs(value) > 1e-12 * mean else 0.0 for value in ((zz - yy) / 2, -yz))
    radius = math.hypot(cosine, sine)
    return mean + radius, mean - radius, math.atan2(sine, cosine) / 2


def bending_stress(
    section: Section | Shape, points: ArrayLike, moment: float, *, lateral: float = 0.0, axial: float = 0.0
) -> Array:
    """The concrete's stress in Pa, positive in tension, with the section free to bend sideways.

    `moment` stretches the bottom and `lateral` the side towards -y; `axial` acts at the centroid of the
    transformed section. The extremes lie among the corners, `shape.outline`. A point outside the concrete
    gets the value of the same plane.

    Args:
        section: With its bars.
        points: (y, z) along the last axis, m.
        moment: Positive when it stretches the bottom, N m.
        lateral: Positive when it stretches the side towards -y, N m.
        axial: Tension positive, N.
    """
    for name, value in (("moment", moment), ("lateral", lateral), ("axial", axial)):
        require_finite(value, name)
    area, centroid, second = area_moments(section)
    return np.asarray(axial / area - (pairs(points) - centroid) @ np.linalg.solve(second, [lateral, moment]))
