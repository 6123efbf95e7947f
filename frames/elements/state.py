"""The input and the output of one linear solve, and the final state at the stations.

An element has three basic forces: its two end moments and its torque. Their deformations are its end
rotations and its twist. Where axial stiffness cracks it has four: the last, in row `AXIAL`, is its mean axial
force, whose deformation is its elongation. In the shapes of arrays, `n` is this number of basic forces.
"""

from dataclasses import dataclass

import numpy as np

from frames.elements.elements import AXIAL, Elements
from stiffness.inputs.arrays import Array

FORCE_ROWS = 4
"""A difference between two solutions has rows for all four basic forces, and then `n` for deformations."""


@dataclass(frozen=True, eq=False)
class LinearLaw:
    """The law of every element in one solve: deformations = `initial` + `flexibility` times basic forces."""

    flexibility: Array
    """(n, n, elements)."""
    initial: Array
    """(n, elements): the deformations under no basic force, including those from span loads."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Forces that are in equilibrium with the load, and deformations that are compatible."""

    forces: Array
    """(4, stations): moment and torque in N m, and shear and axial force in N."""
    deformations: Array
    """(n, elements): the end rotations and the twist in rad, and any elongation in m."""

    def basic_forces(self, elements: Elements) -> Array:
        """(n, elements): the forces that do work on the `deformations`."""
        moments_and_torque = elements.basic_forces(self.forces)
        if len(self.deformations) == len(moments_and_torque):
            return moments_and_torque
        return np.vstack([moments_and_torque, mean_axial_force(elements, self.forces)])

    def towards(self, other: "Solution", share: float) -> "Solution":
        """The solution that lies a `share` of the way to another one under the same load."""
        forces = self.forces + share * (other.forces - self.forces)
        deformations = self.deformations + share * (other.deformations - self.deformations)
        return Solution(forces, deformations)

    def since(self, earlier: "Solution", elements: Elements) -> Array:
        """(4 + n, elements): the difference from an `earlier` solution under the same load.

        A difference carries no load, so the basic forces describe all of its forces.
        """
        forces = self.forces - earlier.forces
        deformations = self.deformations - earlier.deformations
        return np.vstack([elements.basic_forces(forces), forces[AXIAL, elements.middle], deformations])

    def shifted(self, elements: Elements, difference: Array) -> "Solution":
        """This solution plus a (4 + n, elements) `difference` between solutions, as `since` gives it."""
        forces = self.forces.copy()
        forces[:AXIAL] += elements.station_forces(difference[:AXIAL])
        forces[AXIAL] += elements.stations.spread(difference[AXIAL])
        return Solution(forces, self.deformations + difference[FORCE_ROWS:])


@dataclass(frozen=True, eq=False)
class StationState:
    """The forces, stiffness, strains and deflection at every station, at the end of an analysis."""

    forces: Array
    """(4, stations): moment and torque in N m, and shear and axial force in N."""
    stiffness: Array
    """(2, stations): the secant EI and GJ, N m2."""
    strains: Array
    """(2, stations): curvature and rate of twist, 1/m."""
    uz: Array
    """The displacement of each station, upwards, m."""


def mean_axial_force(elements: Elements, forces: Array) -> Array:
    """The mean axial force in each element, from the (4, stations) `forces`, N."""
    return np.asarray(elements.stations.integral(forces[AXIAL]) / elements.length)
