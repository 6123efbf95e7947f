"""Subspace (Anderson) acceleration: it supplies the part of the tangent that the solver could not take.

Every solve is in equilibrium with the load and compatible, and so is a solve plus any differences between
solves. Among those, the nearest to the tangent is found by least squares.
"""

import numpy as np

from frames.elements.elements import Elements
from frames.elements.matrix_stacks import inverse, times
from frames.elements.state import Solution
from frames.elements.tangent import Tangent
from stiffness.inputs.arrays import Array

MEMORY = 40


class AndersonAcceleration:
    """The latest differences between solves. They carry no load, so they serve under a later load too."""

    def __init__(self, elements: Elements) -> None:
        self._elements = elements
        self._differences = np.empty((MEMORY, 7, len(elements.length)))
        self._added = 0
        self._lifted: frozenset[int] = frozenset()

    def restart_for(self, lifted: frozenset[int]) -> bool:
        """Forget the differences if they were found with other supports lifted, and say so."""
        if lifted == self._lifted:
            return False
        self._lifted, self._added = lifted, 0
        return True

    def add(self, old: Solution, new: Solution) -> None:
        """Keep the difference between two solves under one load, in place of the oldest."""
        difference = new.since(old, self._elements)
        if np.abs(difference[3:6]).max() > 1e-10 * np.abs(new.deformations).max():
            self._differences[self._added % MEMORY] = difference
            self._added += 1

    def nearest(self, tangent: Tangent, flexibility: Array, solution: Solution) -> Solution:
        """The mix of `solution` and the differences whose distance from the tangent is least.

        The distance is in energy, along falling lines with `flexibility`.
        """
        differences = self._differences[: self._added]
        solver_took_all = flexibility is tangent.flexibility and tangent.slab_coupling is None
        if solver_took_all or not len(differences):
            return solution
        weight = inverse(tangent.flexibility + flexibility) * np.sqrt(np.diagonal(flexibility).T)[:, None]
        forces = self._elements.basic_forces(solution.forces)
        residual = times(weight, tangent.residual(forces, solution.deformations)).ravel()
        effects = differences[:, 3:6] - tangent.response(differences[:, :3])
        effects = times(weight, effects).reshape(len(differences), -1)
        shares = least_squares(effects, -residual)
        return solution.shifted(self._elements, np.tensordot(shares, differences, 1))


def least_squares(rows: Array, target: Array) -> Array:
    """The shares of `rows` whose sum is nearest to `target`, leaving out what they repeat of each other."""
    products = rows @ rows.T
    sizes = np.sqrt(np.diagonal(products)) + 1e-300
    scaled = products / sizes[:, None] / sizes + 1e-10 * np.eye(len(rows))
    return np.asarray(np.linalg.solve(scaled, rows @ target / sizes) / sizes)
