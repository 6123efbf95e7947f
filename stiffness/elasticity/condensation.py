"""The flexibility of a prism by nested substructures (George, "Nested dissection", 1973).

Every node of the section carries the same run of unknowns along x, so the stiffness is made of dense blocks.
Halving the section again and again and condensing each piece to its rim does the work in dense products, and
keeps no factors: only the work of the loads on each other is wanted.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from stiffness.elasticity.cubic_triangles import Elements
from stiffness.inputs.arrays import Array, Indices, Mask

_SMALLEST_PIECE = 4


@dataclass(frozen=True)
class _Piece:
    """A substructure seen from its rim: stiffness as (node, unknown, node, unknown), and its loads."""

    nodes: Indices
    stiffness: Array
    cases: Indices
    loads: Array


def flexibility_matrix(elements: Elements, terms: Array, held: Mask, loaded: Indices, loads: Array) -> Array:
    """P' inv(K) P, where K is the sum of the Kronecker products of `elements.products()` and `terms`.

    `held` marks the fixed unknowns as (node, unknown). `loads` is (node, `loaded` unknown, case).
    """
    products, centres, size = elements.products(), elements.mesh.centres, terms.shape[-1]
    uses = np.bincount(elements.nodes.ravel())
    flexibility = np.zeros((loads.shape[-1],) * 2)

    def condense(triangles: Indices) -> _Piece:
        nodes, counts = np.unique(elements.nodes[triangles], return_counts=True)
        inside = counts == uses[nodes]
        if len(triangles) <= _SMALLEST_PIECE:
            parts = [_assembled(elements.nodes[triangles], products[triangles], terms)]
        else:
            parts = [condense(half) for half in _halves(triangles, elements.mesh.triangles, centres)]
        left = np.concatenate([part.nodes for part in parts])
        inner, rim = np.intersect1d(nodes[inside], left), nodes[~inside]
        cases = np.flatnonzero(loads[inner].any(axis=(0, 1)))
        cases = np.unique(np.concatenate([cases, *(part.cases for part in parts)]))
        stiffness, force = _joined(parts, np.concatenate([inner, rim]), cases)
        force[: len(inner), loaded] += loads[inner][..., cases]
        total, start = len(force) * size, len(inner) * size
        stiffness, force = stiffness.reshape(total, total), force.reshape(total, len(cases))
        free = np.flatnonzero(~held[inner])
        rows = stiffness[free]
        factor = cholesky(rows[:, free], lower=True, check_finite=False)
        reduced = np.hstack([rows[:, start:], force[free]])
        reduced = solve_triangular(factor, reduced, lower=True, check_finite=False)
        coupling, work = reduced[:, : total - start], reduced[:, total - start :]
        flexibility[np.ix_(cases, cases)] += work.T @ work
        return _Piece(
            rim,
            (stiffness[start:, start:] - coupling.T @ coupling).reshape(len(rim), size, len(rim), size),
            cases,
            (force[start:] - coupling.T @ work).reshape(len(rim), size, len(cases)),
        )

    condense(np.arange(len(centres)))
    return flexibility


def _assembled(numbers: Indices, products: Array, terms: Array) -> _Piece:
    nodes, local = np.unique(numbers, return_inverse=True)
    local = local.reshape(numbers.shape)
    summed = np.zeros((len(nodes), len(nodes), 3, 3))
    np.add.at(summed, (local[:, :, None], local[:, None]), products)
    stiffness = np.tensordot(summed, terms).transpose(0, 2, 1, 3)
    return _Piece(nodes, stiffness, np.zeros(0, np.intp), np.zeros((len(nodes), terms.shape[-1], 0)))


def _joined(parts: list[_Piece], nodes: Indices, cases: Indices) -> tuple[Array, Array]:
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
    """The cut across y or z, near the middle, that passes through the fewest corners."""
    count = len(triangles)
    cuts = np.arange(count // 3, count - count // 3 + 1)
    options = []
    for axis in (0, 1):
        ordered = triangles[np.argsort(centres[triangles, axis], kind="stable")]
        numbers = corners[ordered].ravel()
        first = np.unique(numbers, return_index=True)[1] // 3
        last = count - 1 - np.unique(numbers[::-1], return_index=True)[1] // 3
        shared = np.cumsum(
            np.bincount(first + 1, minlength=count + 1) - np.bincount(last + 1, minlength=count + 1)
        )
        cost = shared[cuts] + np.abs(cuts / count - 0.5)
        options.append((cost.min(), ordered, cuts[cost.argmin()]))
    _, ordered, cut = min(options, key=lambda option: option[0])
    return ordered[:cut], ordered[cut:]
