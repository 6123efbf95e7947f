"""The polygon of tangents that stands for an arc."""

import math
from dataclasses import dataclass

import numpy as np

from frames.model.arcs import Arc
from stiffness.inputs.arrays import Array

_LARGEST_TURN = math.radians(1)
"""At a corner. The polygon misses about turn^2/12 x EI/GJ of the arc's flexibility."""
_SHORTEST_SIDE = 0.15
_ENOUGH_CORNERS = 24
"""For a shallow arc that is a whole span. Its torque is out by about 1/corners^2."""


@dataclass(frozen=True)
class TangentPolygon:
    """It touches the arc at both ends, and at even steps between. Distances run along the arc, in m."""

    arc: Arc
    count: int
    """Of its corners."""

    @classmethod
    def about(cls, arc: Arc, *, in_deck: bool) -> "TangentPolygon":
        """A member `in_deck` is a small part of its span, and so needs fewer corners."""
        fewest = 2 if in_deck else min(arc.length / _SHORTEST_SIDE, _ENOUGH_CORNERS)
        count = max(abs(arc.sweep) / _LARGEST_TURN, fewest, 2)
        return cls(arc, 2 * math.ceil(count / 2 - 1e-6))

    @property
    def corners(self) -> list[float]:
        step = self.arc.length / self.count
        return [(k + 0.5) * step for k in range(self.count)]

    @property
    def stretch(self) -> float:
        """Its length, divided by the arc's."""
        half_turn = self.arc.sweep / self.count / 2
        return math.tan(half_turn) / half_turn

    def touch(self, x: Array) -> Array:
        """Where the sides that hold some distances touch the arc."""
        step = self.arc.length / self.count
        return np.asarray(np.rint(x / step) * step)

    def points(self, x: Array) -> Array:
        """(distances, 2): on the polygon."""
        touch = self.touch(x)
        shares, beyond = touch / self.arc.length, (x - touch) * self.stretch
        return np.asarray(self.arc.points(shares) + beyond[:, None] * self.arc.tangents(shares))
