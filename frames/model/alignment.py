"""Converting between a curved deck's own coordinates and those of the plan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stiffness.inputs.arrays import Array


@dataclass(frozen=True)
class Alignment:
    """The centre line of a deck in plan: straight, or a circular arc.

    In deck coordinates x is the distance along the centre line, and y runs across it, along a radius.
    They are the plan's own at x = 0, and everywhere if the deck is straight. Points are (..., 2), in m.
    """

    curvature: float = 0.0
    """1/radius of the centre line, in 1/m: positive if its centre lies towards +y."""
    centre_line: float = 0.0
    """The y of the centre line, m."""
    length: float = 0.0
    """The length of the deck along its centre line, m."""

    def scale(self, y: ArrayLike) -> Array:
        """The true length of a unit of x, at some y."""
        return np.asarray(1 - self.curvature * (np.asarray(y) - self.centre_line))

    def to_plan(self, points: ArrayLike) -> Array:
        """The plan coordinates of points that are given in deck coordinates."""
        given = np.asarray(points, dtype=float)
        if not self.curvature:
            return given
        x, y = np.moveaxis(given, -1, 0)
        angle = self.curvature * x
        radius = self.scale(y) / self.curvature
        offset_from_tangent = 2 * radius * np.sin(angle / 2) ** 2
        return np.stack([radius * np.sin(angle), y + offset_from_tangent], axis=-1)

    def to_deck(self, points: ArrayLike) -> Array:
        """The deck coordinates of points that are given in plan coordinates."""
        given = np.asarray(points, dtype=float)
        if not self.curvature:
            return given
        x, y = np.moveaxis(given, -1, 0)
        sine, cosine = self.curvature * x, self.scale(y)
        angle = np.arctan2(sine, cosine)
        # A deck may turn through more than half a circle.
        angle_at_middle = self.curvature * self.length / 2
        angle += 2 * np.pi * np.rint((angle_at_middle - angle) / (2 * np.pi))
        radius = np.hypot(sine, cosine) / self.curvature
        offset_from_tangent = 2 * radius * np.sin(angle / 2) ** 2
        return np.stack([angle / self.curvature, y - offset_from_tangent], axis=-1)
