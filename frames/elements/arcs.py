"""The forces in a member that is an arc in plan, from those in the straight elements that model it.

The elements lie along tangents of the arc. So each carries the arc's own forces where it touches it, and the
first and the last do so at the member's ends.
"""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class Curves:
    """How each element lies against its member's arc.

    Arrays have a value for every element, curved or not. Distances `x` run along the member's arc, in m.
    """

    curvature: Array
    """1/radius in plan, in 1/m: positive where the member turns left, and 0 where it is straight."""
    touch: Array
    """The `x` at which the element's line touches the arc."""
    stretch: Array
    """The element's length, divided by that of its part of the arc: 1, or just over."""

    def offset(self, element: Indices, x: Array) -> Array:
        """How far the arc lies to the left of each `element` at its `x`, m."""
        return np.asarray(self.curvature[element] * (x - self.touch[element]) ** 2 / 2)

    def on_arc(self, element: Indices, x: Array, moment: Array, torque: Array, shear: Array) -> Array:
        """(2, ...): the moment and the torque in the arc's own section, from an element's forces at `x`."""
        angle = self.curvature[element] * (x - self.touch[element])
        cos, sin = np.cos(angle), np.sin(angle)
        offset_torque = torque + shear * self.offset(element, x)
        about_radius = moment * cos + offset_torque * sin
        about_tangent = offset_torque * cos - moment * sin
        return np.array([about_radius, about_tangent])
