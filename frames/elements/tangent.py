"""The elements' laws made linear about a point on them."""

from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import TORQUE, Elements
from frames.elements.matrix_stacks import inverse, prism_flexibility, times
from frames.elements.slab.coupling import SlabCoupling
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from stiffness.inputs.arrays import Array

_STEP = 1e-6
"""The step of the finite differences, as a share of the force."""
_STIFFEST = 0.05
"""A tangent with less than this share of the uncracked flexibility belongs to a law that does not rise."""
_COUPLING_STEP = 1e-6


@dataclass(frozen=True, eq=False)
class Tangent:
    forces: Array
    """(3, elements): the basic forces of the point."""
    deformations: Array
    """(3, elements): what the laws give for them."""
    flexibility: Array
    """(3, 3, elements). It is not symmetric, since moment changes GJ."""
    slab_coupling: SlabCoupling | None = None

    @classmethod
    def at(cls, law: StateDetermination, forces: Array, deformations: Array) -> "Tangent":
        """By finite differences, away from zero."""
        sizes = np.abs(forces)
        sizes[:2] = sizes[:2].max(axis=0)
        steps = np.copysign(_STEP * sizes + 1e-2 * law.laws.negligible_basic_force, forces)
        flexibility = np.zeros((3, *forces.shape))
        for column, step in enumerate(steps):
            nudged = forces.copy()
            nudged[column] += step
            if column < 2 or law.laws.torque_affects_curvature:
                flexibility[:, column] = (law.deformations_under(nudged) - deformations) / step
            else:
                flexibility[2:, column] = (law.deformations_under(nudged, [TORQUE]) - deformations[2]) / step
        elastic = prism_flexibility(law.laws.uncracked_prisms, law.laws.elements.length)
        flexibility[2, 2] = np.maximum(flexibility[2, 2], _STIFFEST * elastic[2, 2])
        (a, b), (c, d) = flexibility[:2, :2]
        falling = (a <= 0) | (a * d - (b + c) ** 2 / 4 < _STIFFEST * elastic[0, 0] ** 2)
        if falling.any():
            secant = prism_flexibility(law.secant_stiffness(forces), law.laws.elements.length)
            flexibility[:2, :2, falling] = secant[:2, :2, falling]
        return cls(forces, deformations, flexibility, _slab_coupling(law, forces, deformations))

    def limited(self, most: float) -> "Tangent":
        """With the coupling of bending and torsion cut to `most`. Up to 1, blocks are positive definite."""
        if np.isinf(most):
            return self
        flexibility = self.flexibility.copy()
        (a, b), (c, d) = flexibility[:2, :2]
        mixed = (b + c) / 2
        first, second = (flexibility[2, :2] + flexibility[:2, 2]) / 2
        square = (d * first**2 - 2 * mixed * first * second + a * second**2) / (a * d - mixed**2)
        coupling = np.sqrt(np.abs(square) / flexibility[2, 2])
        kept = most / np.maximum(coupling, most + 1e-30)
        flexibility[2, :2] *= kept
        flexibility[:2, 2] *= kept
        return replace(self, flexibility=flexibility)

    def response(self, change: Array) -> Array:
        """The change of the deformations under a (..., 3, elements) change of the basic forces."""
        own = times(self.flexibility, change)
        return own if self.slab_coupling is None else own + self.slab_coupling.response(change)

    def residual(self, forces: Array, deformations: Array) -> Array:
        """(3, elements): `deformations`, less what the tangent gives for the basic `forces`."""
        residual = deformations - self.deformations - times(self.flexibility, forces - self.forces)
        if self.slab_coupling is not None:
            residual -= self.slab_coupling.response(forces - self.slab_coupling.forces)
        return residual

    def approximated(self, flexibility: Array, elements: Elements, near: Solution) -> LinearLaw:
        """A law with another `flexibility`. It meets the tangent where a falling line from `near` does."""
        forces = elements.basic_forces(near.forces)
        residual = self.residual(forces, near.deformations)
        move = times(inverse(self.flexibility + flexibility), residual)
        on_tangent = near.deformations - times(flexibility, move)
        return LinearLaw(flexibility, on_tangent - times(flexibility, forces + move))


def _slab_coupling(law: StateDetermination, forces: Array, deformations: Array) -> SlabCoupling | None:
    """By finite differences, where `law` gives `deformations` for the basic `forces`."""
    if law.laws.plate is None or law.crossing_forces is None:
        return None
    crossings, stations = law.laws.plate.crossings, law.laws.elements.stations
    size = _COUPLING_STEP * np.abs(forces).max(axis=0) + 1e-2 * law.laws.negligible_basic_force
    step = size / np.where(crossings.width > 0, crossings.width, 1)
    columns = []
    for shape in (1 - stations.position, stations.position):
        nudged = law.crossing_forces.copy()
        nudged[0] += stations.spread(step) * shape
        columns.append(
            (replace(law, crossing_forces=nudged).deformations_under(forces) - deformations) / step
        )
    return SlabCoupling(crossings, law.basic_forces, np.stack(columns, axis=1))
