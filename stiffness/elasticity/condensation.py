"""The flexibility of a prism by nested substructures (George, "Nested dissection", 1973).

Every node of the section carries the same run of unknowns along x, so the stiffness is made of dense blocks.
Halving the section again and again and condensing each piece to its boundary does the work in dense products,
and keeps no factors: only the work of the loads on each other is wanted.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from stiffness.elasticity.cubic_triangles import CubicTriangles
from stiffness.inputs.arrays import Array, Indices, Mask

_MOST_TRIANGLES_UNSPLIT = 4


@dataclass(frozen=True)
class _Substructure:
    """A part of the prism, reduced to some of its nodes.

    Attributes:
        nodes: The numbers of the nodes that are left.
        stiffness: The stiffness between those nodes, as (node, unknown, node, unknown).
        cases: The numbers of the load cases that act on the nodes that were eliminated.
        loads: The equivalent loads of those cases, as (node, unknown, case).
    """

    nodes: Indices
    stiffness: Array
    cases: Indices
    loads: Array


def flexibility_matrix(
    elements: CubicTriangles, terms: Array, held: Mask, loaded: Indices, loads: Array
) -> Array:
    """The work of each load case on the displacements of each other one, P' inv(K) P, as (case, case).

    Args:
        elements: The mesh of the section.
        terms: The integrals along x. K is the sum of their Kronecker products with `elements.products()`.
        held: Which unknowns are fixed, as (node, unknown).
        loaded: The unknowns of a node on which loads can act.
        loads: The loads P, as (node, `loaded` unknown, case).
    """
    products, centres = elements.products(), elements.mesh.centres
    triangles_at_node = np.bincount(elements.nodes.ravel())
    flexibility = np.zeros((loads.shape[-1],) * 2)

    def condense(triangles: Indices) -> _Substructure:
        """Reduce some triangles to their boundary, adding the work of their inner loads to `flexibility`."""
        if len(triangles) <= _MOST_TRIANGLES_UNSPLIT:
            parts = [_assembled(elements.nodes[triangles], products[triangles], terms)]
        else:
            parts = [condense(half) for half in _halves(triangles, elements.mesh.triangles, centres)]
        nodes, counts = np.unique(elements.nodes[triangles], return_counts=True)
        is_inner = counts == triangles_at_node[nodes]
        not_yet_eliminated = np.concatenate([part.nodes for part in parts])
        inner = np.intersect1d(nodes[is_inner], not_yet_eliminated)
        boundary = nodes[~is_inner]

        new_cases = np.flatnonzero(loads[inner].any(axis=(0, 1)))
        cases = np.unique(np.concatenate([new_cases, *(part.cases for part in parts)]))
        stiffness, force = _joined(parts, np.concatenate([inner, boundary]), cases)
        force[: len(inner), loaded] += loads[inner][..., cases]
        stiffness, force, work = _eliminate_inner(stiffness, force, held[inner])
        flexibility[np.ix_(cases, cases)] += work
        return _Substructure(boundary, stiffness, cases, force)

    condense(np.arange(len(centres)))
    return flexibility


def _eliminate_inner(stiffness: Array, force: Array, held: Mask) -> tuple[Array, Array, Array]:
    """Static condensation of the leading nodes, whose fixed unknowns `held` marks as (node, unknown).

    Returns:
        The stiffness and the loads of the other nodes, and the work of the load cases while those nodes
        are fixed, as (case, case).
    """
    nodes, unknowns, cases = force.shape
    kept_nodes = nodes - len(held)
    total, first_kept = nodes * unknowns, len(held) * unknowns
    stiffness, force = stiffness.reshape(total, total), force.reshape(total, cases)

    free = np.flatnonzero(~held)
    inner_rows = stiffness[free]
    factor = cholesky(inner_rows[:, free], lower=True, check_finite=False)
    reduced = np.hstack([inner_rows[:, first_kept:], force[free]])
    reduced = solve_triangular(factor, reduced, lower=True, check_finite=False)
    coupling, inner_force = reduced[:, : total - first_kept], reduced[:, total - first_kept :]

    kept_stiffness = stiffness[first_kept:, first_kept:] - coupling.T @ coupling
    kept_force = force[first_kept:] - coupling.T @ inner_force
    return (
        kept_stiffness.reshape(kept_nodes, unknowns, kept_nodes, unknowns),
        kept_force.reshape(kept_nodes, unknowns, cases),
        inner_force.T @ inner_force,
    )


def _assembled(numbers: Indices, products: Array, terms: Array) -> _Substructure:
    """A few triangles with all their nodes and no loads. `numbers` holds the nodes of each triangle."""
    nodes, local = np.unique(numbers, return_inverse=True)
    local = local.reshape(numbers.shape)
    summed = np.zeros((len(nodes), len(nodes), 3, 3))
    np.add.at(summed, (local[:, :, None], local[:, None]), products)
    stiffness = np.tensordot(summed, terms).transpose(0, 2, 1, 3)
    return _Substructure(nodes, stiffness, np.zeros(0, np.intp), np.zeros((len(nodes), terms.shape[-1], 0)))


def _joined(parts: list[_Substructure], nodes: Indices, cases: Indices) -> tuple[Array, Array]:
    """The summed stiffness and loads of some substructures, in the order of `nodes` and `cases`."""
    size = parts[0].stiffness.shape[1]
    stiffness = np.zeros((len(nodes), size, len(nodes), size))
    force = np.zeros((len(nodes), size, len(cases)))
    order = np.argsort(nodes)
    for part in parts:
        places = order[np.searchsorted(nodes, part.nodes, sorter=order)]
        stiffness[places[:, None], :, places] += part.stiffness.transpose(0, 2, 1, 3)
        force[places[:, None], :, np.searchsorted(cases, part.cases)] += part.loads.transpose(0, 2, 1)
    return stiffness, force


def _halves(triangles: Indices, corners: Indices, centres: Array) -> tuple[Indices, Indices]:
    """Divide triangles in two, by the cut across y or z near the middle that meets the fewest corners."""
    count = len(triangles)
    cuts = np.arange(count // 3, count - count // 3 + 1)
    options = []
    for axis in (0, 1):
        ordered = triangles[np.argsort(centres[triangles, axis], kind="stable")]
        # The imbalance is less than one corner, so it only breaks ties.
        imbalance = np.abs(cuts / count - 0.5)
        cost = _corners_on_cuts(corners[ordered])[cuts] + imbalance
        options.append((cost.min(), ordered, cuts[cost.argmin()]))
    _, ordered, cut = min(options, key=lambda option: option[0])
    return ordered[:cut], ordered[cut:]


def _corners_on_cuts(corners: Indices) -> Indices:
    """For each k, how many corners the first k triangles share with the rest. `corners` is (triangle, 3)."""
    count, numbers = len(corners), corners.ravel()
    first_triangle = np.unique(numbers, return_index=True)[1] // 3
    last_triangle = count - 1 - np.unique(numbers[::-1], return_index=True)[1] // 3
    opened = np.bincount(first_triangle + 1, minlength=count + 1)
    closed = np.bincount(last_triangle + 1, minlength=count + 1)
    return np.cumsum(opened - closed)
