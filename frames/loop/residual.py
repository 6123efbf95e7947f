"""The residual that decides convergence: the relative error of a solve's deformations against the laws."""

import numpy as np

from frames.elements.axial_laws import AxialLaws
from frames.elements.elements import AXIAL, MOMENT
from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination
from stiffness.inputs.arrays import Array

_NEGLIGIBLE_CURVATURE_PER_M = 1e-8
"""A curvature too small to matter that is still clear of round-off."""
_NEGLIGIBLE_AXIAL_STRAIN = 1e-7
_LEAST_SHARE_OF_MEDIAN = 1e-3
"""An element's strain counts as at least this share of the structure's median."""


def element_residuals(determination: StateDetermination, solution: Solution) -> Array:
    """(2, elements): in bending and in torsion, the error of the solve's strain, divided by the laws' strain.

    Both are root mean squares along the element. When small, it is the error in the logarithm of EI or GJ.
    With four basic forces, bending takes the axial residual where that is larger.

    Args:
        determination: The state determination about the solution's forces.
        solution: One solve.
    """
    length = determination.laws.elements.length
    start_error, end_error, twist_error = (
        determination.deformations - solution.deformations[:AXIAL]
    ) / length
    # The least curvature that makes up the difference in the end rotations is linear.
    squared_curvature_error = 4 * (start_error**2 - start_error * end_error + end_error**2)
    squared_error = np.array([squared_curvature_error, twist_error**2])

    integrals = np.array([determination.selection.integral(strain**2) for strain in determination.strains])
    squared_strain = integrals / length + _NEGLIGIBLE_CURVATURE_PER_M**2
    squared_strain += _LEAST_SHARE_OF_MEDIAN**2 * np.median(squared_strain, axis=1, keepdims=True)
    residuals: Array = np.sqrt(squared_error / squared_strain)
    if determination.axial is not None:
        residuals[MOMENT] = np.maximum(residuals[MOMENT], axial_residuals(determination.axial, solution))
    return residuals


def axial_residuals(axial: AxialLaws, solution: Solution) -> Array:
    """The error of each element's elongation in a solution on four basic forces, divided by its law's."""
    by_law = axial.elongations(solution.forces)
    error = np.abs(by_law - solution.deformations[AXIAL])
    size = np.abs(by_law) + _NEGLIGIBLE_AXIAL_STRAIN * axial.laws.elements.length
    return np.where(axial.share > 0, error / size, 0)
