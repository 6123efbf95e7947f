"""Arithmetic on stacks of small matrices, one for each element, held as (rows, columns, elements)."""

import numpy as np

from stiffness.inputs.arrays import Array


def times(blocks: Array, vectors: Array) -> Array:
    """Multiply each element's matrix by its vector. The vectors are (..., columns, elements)."""
    return np.asarray(np.einsum("ije,...je->...ie", blocks, vectors))


def inverse(blocks: Array) -> Array:
    """Invert each element's matrix. For 3 x 3 matrices, cofactors are faster than LAPACK."""
    if len(blocks) != 3:
        by_element = np.asarray(np.linalg.inv(np.moveaxis(blocks, 2, 0)), dtype=float)
        return np.moveaxis(by_element, 0, 2)
    adjugate = np.empty_like(blocks)
    for i, j in np.ndindex(3, 3):
        top, bottom = (i + 1) % 3, (i + 2) % 3
        left, right = (j + 1) % 3, (j + 2) % 3
        adjugate[j, i] = blocks[top, left] * blocks[bottom, right] - blocks[top, right] * blocks[bottom, left]
    determinant = np.sum(blocks[0] * adjugate[:, 0], axis=0)
    return np.asarray(adjugate / determinant)


def prism_flexibility(stiffness: Array, length: Array) -> Array:
    """The (3, 3, elements) flexibility of prismatic elements with (2, elements) values of EI and GJ."""
    bending, torsion = length / stiffness
    blocks = np.zeros((3, 3, len(length)))
    blocks[0, 0] = blocks[1, 1] = bending / 3
    blocks[0, 1] = blocks[1, 0] = bending / 6
    blocks[2, 2] = torsion
    return blocks


def prism_stiffness(flexibility: Array, length: Array) -> Array:
    """The (2, elements) EI and GJ of the prismatic elements that are nearest to a `flexibility`.

    In bending, the prism keeps the determinant of the 2 x 2 flexibility.
    """
    determinant = flexibility[0, 0] * flexibility[1, 1] - flexibility[0, 1] * flexibility[1, 0]
    bending, torsion = np.sqrt(12 * determinant), flexibility[2, 2]
    return np.asarray(length / np.array([bending, torsion]))
