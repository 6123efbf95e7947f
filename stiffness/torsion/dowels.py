"""Stage 2: the forces in the bars that cross a crack."""

import math
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.torsion.crack_flexibility import Flexibility

_CRUSHING = 1000.0
_BATCH = 14


@dataclass(frozen=True)
class Dowels:
    """On each side of the crack a bar moves by Q (linear + quadratic |Q|), in y and in z apart."""

    linear: Array
    quadratic: Array

    def movement(self, force: Array) -> Array:
        return force * (self.linear + self.quadratic * np.abs(force))


def thesis_dowels(diameter: Array, bedding: float) -> Dowels:
    """d q (1 + 1000 q), q = Q/(d^2 Eb), with Eb the `bedding` modulus (Orlova 2020, eq. 4.2)."""
    return Dowels(1 / (diameter * bedding), _CRUSHING / (diameter**3 * bedding**2))


def friberg_dowels(diameter: Array, bedding: float, steel: float, gap: float = 0.0) -> Dowels:
    """A long beam on an elastic foundation: Q (2 + beta gap)/(4 beta^3 EI) at the face (Friberg 1940).

    `bedding` is the foundation's stiffness per length, K d for a modulus of dowel support K.
    """
    EI = steel * math.pi * diameter**4 / 64
    beta = (bedding / (4 * EI)) ** 0.25
    return Dowels((2 + beta * gap) / (4 * beta**3 * EI), np.zeros_like(diameter))


def dowel_forces(flexibility: Flexibility, dowels: Dowels, torques: Array) -> Array:
    """(torques, components): the forces per unit torque at which slip is twice each bar's movement.

    The equations are the gradient of a convex energy, so they have one root. Newton's method takes a
    batch of torques at a time, starting from the last one's root, which suits rising torques.
    """
    TQ, matrix = flexibility.TQ, flexibility.QQ + np.diag(2 * dowels.linear)
    unit = np.linalg.solve(matrix, TQ)
    forces = np.tile(unit, (len(torques), 1))
    if not dowels.quadratic.any():
        return forces
    for first in range(0, len(torques), _BATCH):
        batch = slice(first, first + _BATCH)
        units, torque = np.tile(unit, (len(forces[batch]), 1)), np.abs(torques[batch, None])
        for _ in range(100):
            crushing = 2 * dowels.quadratic * torque * np.abs(units)
            slopes = matrix + 2 * crushing[:, None] * np.eye(len(TQ))
            step = np.linalg.solve(slopes, (TQ - units @ matrix.T - crushing * units)[..., None])[..., 0]
            units = units + step
            # The error after a step is about its square.
            if (np.abs(step).max(axis=1) <= 1e-6 * np.abs(units).max(axis=1)).all():
                break
        else:
            raise ArithmeticError("the dowel forces did not converge: the flexibility QQ is not positive")
        forces[batch], unit = units, units[-1]
    return forces
