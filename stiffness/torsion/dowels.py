"""Dowel action: the transverse forces in the bars that cross a crack (stage 2)."""

import math
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.torsion.crack_flexibility import Flexibility

_CRUSHING_COEFFICIENT = 1000.0
_TORQUES_PER_BATCH = 14
_MOST_NEWTON_STEPS = 100


@dataclass(frozen=True)
class Dowels:
    """The law of bars as dowels, with a value for each force component.

    On each side of the crack a bar moves by Q (linear + quadratic |Q|), separately in y and in z.
    `linear` is in m/N and `quadratic` in m/N2.
    """

    linear: Array
    quadratic: Array

    def movement(self, force: Array) -> Array:
        """The movement on one side of the crack, m, under a transverse force, N."""
        return force * (self.linear + self.quadratic * np.abs(force))


def thesis_dowels(diameter: Array, bedding: float) -> Dowels:
    """Bars that move by d q (1 + 1000 q), where q = Q/(d^2 Eb) (Orlova 2020, eq. 4.2).

    Args:
        diameter: The diameter d of the bar, for each force component, m.
        bedding: The modulus Eb of the concrete under a bar, Pa.
    """
    linear = 1 / (diameter * bedding)
    quadratic = _CRUSHING_COEFFICIENT / (diameter**3 * bedding**2)
    return Dowels(linear, quadratic)


def friberg_dowels(diameter: Array, bedding: float, steel: float, gap: float = 0.0) -> Dowels:
    """Bars as long beams on an elastic foundation, which move by Q (2 + beta gap)/(4 beta^3 EI).

    That is the movement at the crack's face (Friberg 1940).

    Args:
        diameter: The diameter d of the bar, for each force component, m.
        bedding: The foundation's stiffness per length, Pa. It is K d for a modulus of dowel support K.
        steel: The modulus of the bars, Pa.
        gap: The width of the crack or joint, m.
    """
    EI = steel * math.pi * diameter**4 / 64
    beta = (bedding / (4 * EI)) ** 0.25
    linear = (2 + beta * gap) / (4 * beta**3 * EI)
    return Dowels(linear, quadratic=np.zeros_like(diameter))


def dowel_forces(flexibility: Flexibility, dowels: Dowels, torques: Array) -> Array:
    """The forces per unit torque at which the slip is twice each bar's movement, as (torque, component).

    The equations are the gradient of a convex energy, so they have one root. Newton's method takes a
    batch of torques at a time, starting from the last one's root, which suits rising torques.
    """
    linear_flexibility = flexibility.QQ + np.diag(2 * dowels.linear)
    start = np.asarray(np.linalg.solve(linear_flexibility, flexibility.TQ), dtype=np.float64)
    forces = np.tile(start, (len(torques), 1))
    if not dowels.quadratic.any():
        return forces
    for first in range(0, len(torques), _TORQUES_PER_BATCH):
        batch = slice(first, first + _TORQUES_PER_BATCH)
        forces[batch] = _newton(linear_flexibility, dowels.quadratic, flexibility.TQ, torques[batch], start)
        start = forces[batch][-1]
    return forces


def _newton(linear_flexibility: Array, quadratic: Array, TQ: Array, torques: Array, start: Array) -> Array:
    """The dowel forces per unit torque at each of `torques`, by Newton's method from the forces `start`."""
    forces = np.tile(start, (len(torques), 1))
    torque = np.abs(torques[:, None])
    for _ in range(_MOST_NEWTON_STEPS):
        crushing_flexibility = 2 * quadratic * torque * np.abs(forces)
        tangent = linear_flexibility + 2 * crushing_flexibility[:, None] * np.eye(len(TQ))
        residual = TQ - forces @ linear_flexibility.T - crushing_flexibility * forces
        step = np.linalg.solve(tangent, residual[..., None])[..., 0]
        forces = forces + step
        # The error after a step is about its square.
        if (np.abs(step).max(axis=1) <= 1e-6 * np.abs(forces).max(axis=1)).all():
            return forces
    raise ArithmeticError("the dowel forces did not converge: the flexibility QQ is not positive")
