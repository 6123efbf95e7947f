"""A 3 x 3 matrix for each element, held as (3, 3, elements)."""

import numpy as np

from stiffness.inputs.arrays import Array


def times(blocks: Array, vectors: Array) -> Array:
    """Each block times its vector, for (..., 3, elements) vectors."""
    return np.asarray(np.einsum("ije,...je->...ie", blocks, vectors))


def inverse(blocks: Array) -> Array:
    """By cofactors."""
    cofactors = np.empty_like(blocks)
    for i, j in np.ndindex(3, 3):
        a, b, c, d = (i + 1) % 3, (i + 2) % 3, (j + 1) % 3, (j + 2) % 3
        cofactors[j, i] = blocks[a, c] * blocks[b, d] - blocks[a, d] * blocks[b, c]
    determinant = np.sum(blocks[0] * cofactors[:, 0], axis=0)
    return np.asarray(cofactors / determinant)


def prism_flexibility(stiffness: Array, length: Array) -> Array:
    """Of uniform elements with (2, elements) values of EI and GJ."""
    bending, torsion = length / stiffness
    blocks = np.zeros((3, 3, len(length)))
    blocks[0, 0] = blocks[1, 1] = bending / 3
    blocks[0, 1] = blocks[1, 0] = bending / 6
    blocks[2, 2] = torsion
    return blocks


def prism_stiffness(flexibility: Array, length: Array) -> Array:
    """(2, elements): EI and GJ of the nearest uniform elements. In bending, the determinant is kept."""
    determinant = flexibility[0, 0] * flexibility[1, 1] - flexibility[0, 1] * flexibility[1, 0]
    return np.asarray(length / np.array([np.sqrt(12 * determinant), flexibility[2, 2]]))
