"""Saint-Venant torsion solved twice on one mesh, which brackets the constant and shows where to refine.

The warping function gives an upper bound and Prandtl's stress function a lower one. The gap between them is
the integral of the squared difference of their stresses (Prager and Synge, "Approximations in elasticity
based on the concept of function space", 1947). Stresses here are per unit twist and unit shear modulus.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csr_array

from stiffness.elasticity.cubic_triangles import CubicTriangles, solve_floating
from stiffness.elasticity.mesh import Outline, cut_into_cells, mean_thickness, triangulate
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

Inclusion = tuple[shapely.Polygon, float]
"""A region in m, and its shear modulus divided by that of the rest."""

_MOST_TRIANGLES = 60_000
_REFINED_ERROR_SHARE = 0.9
"""Each refinement splits the worst triangles, which together hold this share of the gap between bounds."""


@dataclass(frozen=True, eq=False)
class TorsionSolution:
    """The two solutions of Saint-Venant's problem on one mesh.

    Attributes:
        ratios: Each triangle's shear modulus, divided by that of the main material.
        warping: The warping function at the nodes, m2.
        stress_function: Prandtl's stress function at the nodes, m2.
        lower: The lower bound on the torsion constant, m4.
        upper: The upper bound on the torsion constant, m4.
    """

    elements: CubicTriangles
    ratios: Array
    warping: Array
    stress_function: Array
    lower: float
    upper: float


def turn(points: Array) -> Array:
    """The movement (-z, y) of points under a unit turn about the origin."""
    return np.stack([-points[..., 1], points[..., 0]], axis=-1)


def solve_warping(elements: CubicTriangles, ratios: Array) -> tuple[Array, Array]:
    """The warping function at the nodes and its stresses at the quadrature points."""
    twist_stress = turn(elements.points) * ratios[:, None, None]
    load = elements.load(twist_stress[..., 0], 1) + elements.load(twist_stress[..., 1], 2)
    warping = solve_floating(elements.laplacian(ratios), -load)
    return warping, twist_stress + elements.sample(warping)[..., 1:] * ratios[:, None, None]


def solve_stress_function(elements: CubicTriangles, ratios: Array) -> tuple[Array, Array]:
    """Prandtl's function, constant along the outline and along each hole, and its stresses."""
    labels = elements.boundary_labels()
    tie = csr_array((np.ones(elements.count), (np.arange(elements.count), labels)))
    load = elements.load(elements.points[..., 0], 1) + elements.load(elements.points[..., 1], 2)
    matrix = csr_array(tie.T @ elements.laplacian(1 / ratios) @ tie)
    function = solve_floating(matrix, -np.bincount(labels, load).astype(np.float64))[labels]
    return function, -turn(elements.sample(function)[..., 1:])


def solve_to_tolerance(
    tolerance: float, outline: Outline, inclusions: Sequence[Inclusion] = ()
) -> TorsionSolution:
    """Refine until the bounds are within `tolerance` of their mean. The outline lies about the origin."""
    longest_side = max(2 * mean_thickness(outline), outline.length / 100)
    interfaces = [part.boundary for part, _ in inclusions]
    mesh = triangulate(cut_into_cells(outline.segmentize(longest_side), interfaces))
    while len(mesh.triangles) <= _MOST_TRIANGLES:
        elements, ratios = CubicTriangles(mesh), np.ones(len(mesh.triangles))
        for part, ratio in inclusions:
            ratios[shapely.contains_xy(part, *mesh.centres.T)] = ratio
        warping, compatible = solve_warping(elements, ratios)
        function, balanced = solve_stress_function(elements, ratios)
        weights = elements.weights / ratios[:, None]
        upper = float(np.einsum("tq,tqk->", weights, compatible**2))
        gaps = np.einsum("tq,tqk->t", weights, (compatible - balanced) ** 2)
        lower = upper - float(gaps.sum())
        if upper - lower <= tolerance * (upper + lower):
            return TorsionSolution(elements, ratios, warping, function, lower, upper)
        worst_first = np.argsort(-gaps)
        count = np.searchsorted(np.cumsum(gaps[worst_first]), _REFINED_ERROR_SHARE * gaps.sum()) + 1
        mesh = mesh.split(worst_first[:count])
    raise InputError(
        "the outline is too intricate to solve in torsion; leave out its finest details", "outline"
    )
