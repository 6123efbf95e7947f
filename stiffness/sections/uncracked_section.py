"""State I: the uncracked section, with its bars as so much concrete."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stiffness.sections.reinforcement import Bar, Face
from stiffness.sections.shapes import Shape
from stiffness.sections.width_profile import profile


@dataclass(frozen=True)
class Transformed:
    area: float
    centroid: float
    """Its z."""
    inertia: float


@lru_cache(maxsize=1024)
def transformed_section(shape: Shape, bars: tuple[Bar, ...], modular_ratio: float) -> Transformed:
    """Bars count (n - 1) As, where n is the modular ratio Es/Ec."""
    moments = profile(shape, bars, "bottom").moments(np.array([np.inf]), modular_ratio)
    area, first, second = moments[:, 0].tolist()
    return Transformed(area, shape.top - first / area, second - first**2 / area)


def gross_section(shape: Shape) -> Transformed:
    """The concrete outline alone."""
    return transformed_section(shape, (), 1.0)


def fibre_distance(shape: Shape, centroid: float, face: Face) -> float:
    """From the height `centroid` to a face."""
    return centroid - shape.bottom if face == "bottom" else shape.top - centroid
