"""The elasticity of a prism along its axis: the one-dimensional half of each term of its stiffness.

The prism is half a block, from the crack at x = 0 to the middle at x = l, where torsion is antisymmetric. Its
exact field is a sum of modes that die away from the crack, so uy and uz are built from l - x and from
sinh(k (l - x)) for a few rates k in geometric steps. That needs half the unknowns of graded elements. ux is
built from their derivatives, which lets thin walls bend without locking in shear.
"""

import math

import numpy as np

from stiffness.inputs.arrays import Array

# The indices of a section function and its derivatives, of the strains, and of the displacements.
_ITSELF, _D_DY, _D_DZ = range(3)
_XX, _YY, _ZZ, _XY, _XZ, _YZ = range(6)
_UX, _UY, _UZ = range(3)


def axial_terms(length: float, finest: float, step: float, nu: float) -> Array:
    """Integrals along x for unit shear modulus, as (3, 3, unknown, unknown).

    The first two axes match `Elements.products`. A node's unknowns are the amplitudes of ux, of uy and of uz,
    in three equal runs. The first of each run is a constant ux, and the uy and uz at x = 0; the other uy and
    uz vanish at both ends. Rates run up to 1/`finest`, each at most `step` times the last.
    """
    weights, value, slope, curvature = _axial_functions(length, finest, step)
    # The axes are the kind of section function, x, the strain, the displacement and the axial function.
    strains = np.zeros((3, len(weights), 6, 3, value.shape[1]))
    strains[_ITSELF, :, _XX, _UX] = curvature * length
    strains[_D_DY, :, _XY, _UX] = strains[_D_DZ, :, _XZ, _UX] = slope * length
    strains[_ITSELF, :, _XY, _UY] = strains[_ITSELF, :, _XZ, _UZ] = slope
    strains[_D_DY, :, _YY, _UY] = strains[_D_DZ, :, _YZ, _UY] = value
    strains[_D_DZ, :, _ZZ, _UZ] = strains[_D_DY, :, _YZ, _UZ] = value
    flat = strains.reshape(3, len(weights), 6, -1)
    lame_over_G = 2 * nu / (1 - 2 * nu)
    hooke = np.diag([2.0, 2, 2, 1, 1, 1])
    hooke[:3, :3] += lame_over_G
    return np.asarray(np.einsum("x,axsi,bxsj->abij", weights, flat, hooke @ flat, optimize=True))


def _axial_functions(length: float, finest: float, step: float) -> tuple[Array, Array, Array, Array]:
    """Quadrature weights, and the functions with their two derivatives as (point, function)."""
    lowest = 2 / length
    highest = max(1 / finest, step * lowest)
    steps = math.ceil(math.log(highest / lowest, step) - 1e-9)
    rates = np.geomspace(lowest, highest, 1 + steps)
    x, weights = _graded_quadrature(0.25 / highest, length, 3 * len(rates))
    # sinh and cosh over sinh(k l), in a form that cannot overflow.
    near, far = (
        np.exp(-rates * distance) / -np.expm1(-2 * rates * length) for distance in (x, 2 * length - x)
    )
    line = 1 - x / length
    value = near - far - line
    slope = 1 / length - rates * (near + far)
    curvature = rates**2 * (near - far)
    # Neighbouring rates give nearly the same function; orthogonal slopes keep the matrix well conditioned.
    orthogonalise = np.linalg.inv(np.linalg.qr(slope * np.sqrt(weights * length)[:, None], mode="r"))
    return (
        weights,
        np.hstack([line, value @ orthogonalise]),
        np.hstack([np.full_like(x, -1 / length), slope @ orthogonalise]),
        np.hstack([np.zeros_like(x), curvature @ orthogonalise]),
    )


def _graded_quadrature(first: float, length: float, count: int) -> tuple[Array, Array]:
    """Gauss points as (point, 1), and their weights, on `count` intervals that grow from one `first` long."""
    breaks = np.concatenate([[0], np.geomspace(first, length, count)])
    gauss_points, gauss_weights = np.polynomial.legendre.leggauss(8)
    widths = np.diff(breaks)[:, None]
    x = breaks[:-1, None] + widths * (gauss_points + 1) / 2
    weights = widths * gauss_weights / 2
    return x.reshape(-1, 1), weights.ravel()
