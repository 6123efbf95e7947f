"""State I: the uncracked section, with its bars as so much concrete."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stiffness.sections.reinforcement import Bar, Face
from stiffness.sections.shapes import Shape
from stiffness.sections.width_profile import profile


@dataclass(frozen=True)
class Transformed:
    """The properties of an uncracked section, with any bars counted as concrete."""

    area: float
    """The area, m2."""
    centroid: float
    """The z of the centroid, m."""
    inertia: float
    """The second moment of area about the centroid, m4."""


@lru_cache(maxsize=1024)
def transformed_section(shape: Shape, bars: tuple[Bar, ...], modular_ratio: float) -> Transformed:
    """The section in which each bar adds (n - 1) As, where n is the modular ratio Es/Ec."""
    moments = profile(shape, bars, "bottom").moments(np.array([np.inf]), modular_ratio)
    area, first_moment, second_moment = moments[:, 0].tolist()
    centroid_depth = first_moment / area
    inertia = second_moment - first_moment**2 / area
    return Transformed(area, shape.top - centroid_depth, inertia)


def gross_section(shape: Shape) -> Transformed:
    """The concrete outline alone."""
    return transformed_section(shape, (), 1.0)


def fibre_distance(shape: Shape, centroid: float, face: Face) -> float:
    """The distance from the height `centroid` to a face, m."""
    return centroid - shape.bottom if face == "bottom" else shape.top - centroid
