"""The line of a member in plan: a circular arc, or a straight line."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from frames.model.surface import Point
from stiffness.inputs.arrays import Array

_LEAST_SWEEP_RAD = 1e-9
"""An arc that turns through less than this is a straight line."""


@dataclass(frozen=True)
class Arc:
    """A circular arc or a straight line. A place on it is a share of its length, from 0 at `start` to 1."""

    start: Point
    end: Point
    sweep: float = 0.0
    """The angle that the arc turns through, rad: positive to the left, and 0 if it is straight."""

    @classmethod
    def of(cls, start: Point, end: Point, through: Point | None) -> "Arc":
        """The arc that passes `through` a point, or without one the straight line."""
        if through is None:
            return cls(start, end)
        ax, ay = through[0] - start[0], through[1] - start[1]
        bx, by = end[0] - through[0], end[1] - through[1]
        # Two chords meet at half the angle that their whole arc turns through.
        sweep = 2 * math.atan2(ax * by - ay * bx, ax * bx + ay * by)
        return cls(start, end, sweep if abs(sweep) > _LEAST_SWEEP_RAD else 0.0)

    @property
    def length(self) -> float:
        """The length along the arc, m."""
        chord, half = math.dist(self.start, self.end), self.sweep / 2
        return chord * half / math.sin(half) if half else chord

    @property
    def curvature(self) -> float:
        """1/radius, in 1/m, positive to the left."""
        return self.sweep / self.length

    def tangents(self, shares: ArrayLike) -> Array:
        """(..., 2): the unit tangents at these places, pointing towards the end."""
        return self._heading(self.sweep * (np.asarray(shares) - 0.5))

    def points(self, shares: ArrayLike) -> Array:
        """(..., 2): the coordinates of these places, m."""
        along = np.asarray(shares, dtype=float)
        chords = self.length * along * np.sinc(self.sweep * along / (2 * np.pi))
        chord_directions = self._heading(self.sweep * (along - 1) / 2)
        return np.asarray(self.start + chords[..., None] * chord_directions)

    def _heading(self, from_chord: Array) -> Array:
        """(..., 2): unit vectors that are turned from the arc's chord by these angles, rad."""
        angle = math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0]) + from_chord
        return np.stack([np.cos(angle), np.sin(angle)], axis=-1)
