"""How far a solve is from the laws."""

import numpy as np

from frames.elements.state_determination import StateDetermination
from stiffness.inputs.arrays import Array

_TRACE = 1e-8
"""A curvature, in 1/m, too small to matter that is still clear of round-off."""
_NEGLIGIBLE = 1e-3
"""An element's strain counts as at least this share of the structure's median."""


def residual(law: StateDetermination, deformations: Array) -> Array:
    """(2, elements): in bending and in torsion, the error of the solve's strain, divided by the laws' strain.

    Both are root mean squares along the element. When small, it is the error in the logarithm of EI or GJ.
    """
    length = law.laws.elements.length
    first, second, twist = (law.deformations - deformations) / length
    # The least curvature that makes up the difference in the end rotations is linear.
    error = np.array([4 * (first**2 - first * second + second**2), twist**2])
    size = np.array([law.selection.integral(strain**2) for strain in law.strains]) / length + _TRACE**2
    size += _NEGLIGIBLE**2 * np.median(size, axis=1, keepdims=True)
    return np.asarray(np.sqrt(error / size))
