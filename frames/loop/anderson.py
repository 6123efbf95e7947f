"""Anderson acceleration, which supplies the part of the tangent that the solver could not take.

Every solve is in equilibrium with the load and compatible, and so is a solve plus any differences between
solves. Among those, the nearest to the tangent is found by least squares.
"""

import numpy as np

from frames.elements.elements import Elements
from frames.elements.matrix_stacks import inverse, times
from frames.elements.state import FORCE_ROWS, Solution
from frames.elements.tangent import Tangent
from stiffness.inputs.arrays import Array

_MOST_DIFFERENCES = 40
_ROUND_OFF_SHARE = 1e-10
"""A difference whose deformations are below this share of the solution's is round-off, and is not kept."""
_REGULARISATION = 1e-10
"""Added to the diagonal of the scaled normal equations, since differences may repeat each other."""


class AndersonAcceleration:
    """The latest differences between solves. They carry no load, so they serve under a later load too."""

    def __init__(self, elements: Elements, basic_force_count: int = 3) -> None:
        self._elements, self._basic_force_count = elements, basic_force_count
        rows = FORCE_ROWS + basic_force_count
        self._differences = np.empty((_MOST_DIFFERENCES, rows, len(elements.length)))
        self._added_count = 0
        self._lifted: frozenset[int] = frozenset()

    def restart_for(self, lifted: frozenset[int]) -> bool:
        """Forget the differences if they were found with other supports `lifted`, and say whether so."""
        if lifted == self._lifted:
            return False
        self._lifted, self._added_count = lifted, 0
        return True

    def add(self, old: Solution, new: Solution) -> None:
        """Keep the difference between two solves under one load, in place of the oldest."""
        difference = new.since(old, self._elements)
        if np.abs(difference[FORCE_ROWS:]).max() > _ROUND_OFF_SHARE * np.abs(new.deformations).max():
            self._differences[self._added_count % _MOST_DIFFERENCES] = difference
            self._added_count += 1

    def nearest(self, tangent: Tangent, flexibility: Array, solution: Solution) -> Solution:
        """The `solution` plus the mix of the differences that brings it nearest to the tangent.

        The distance is the change of the forces that reaches the tangent along a line whose slope is minus
        the solver's `flexibility`. It is weighted so that its square is an energy.
        """
        differences = self._differences[: self._added_count]
        solver_takes_tangent = flexibility is tangent.flexibility and tangent.slab_coupling is None
        if solver_takes_tangent or not len(differences):
            return solution
        energy_scale = np.sqrt(np.diagonal(flexibility).T)[:, None]
        weight = inverse(tangent.flexibility + flexibility) * energy_scale
        residual = tangent.residual(solution.basic_forces(self._elements), solution.deformations)
        distance = times(weight, residual).ravel()

        force_changes = differences[:, : self._basic_force_count]
        distance_changes = times(weight, differences[:, FORCE_ROWS:] - tangent.response(force_changes))
        shares = _least_squares(distance_changes.reshape(len(differences), -1), -distance)
        return solution.shifted(self._elements, np.tensordot(shares, differences, 1))


def _least_squares(rows: Array, target: Array) -> Array:
    """The shares of the `rows` whose sum is nearest to `target`, by the normal equations."""
    products = rows @ rows.T
    norms = np.sqrt(np.diagonal(products)) + 1e-300
    normal_matrix = products / norms[:, None] / norms + _REGULARISATION * np.eye(len(rows))
    scaled_shares = np.linalg.solve(normal_matrix, rows @ target / norms)
    return np.asarray(scaled_shares / norms)
