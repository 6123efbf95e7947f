"""The flexibility of a cracked block by three-dimensional finite elements, after Orlova (2020)."""

import numpy as np

from stiffness.elasticity.condensation import flexibility_matrix
from stiffness.elasticity.cubic_triangles import CubicTriangles
from stiffness.elasticity.mesh import triangulate
from stiffness.elasticity.prism import axial_terms
from stiffness.elasticity.saint_venant import torsion_constant
from stiffness.elasticity.warping import solve_warping
from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import require_between
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.torsion.block_mesh import BlockGeometry, Fineness
from stiffness.torsion.crack_flexibility import Flexibility, crossed_bars

VERSION = 3
"""Raise it with any change that moves the results, here or in `stiffness.elasticity`: it keys the cache."""


def solid_flexibility(section: Section, crack: Crack, refinement: float = 1.0) -> Flexibility:
    """The flexibility of a block between two cracks, with the bars cut. A slab strip counts as its rectangle.

    `refinement`, from 0.5 to 3, makes the mesh coarser or finer; 2 takes about ten times as long as 1.
    """
    require_between(refinement, 0.5, 3, "refinement")
    G = section.concrete.G
    uncracked = crack.spacing / (G * torsion_constant(section.shape.polygon))
    if crack.height == 0:
        return Flexibility(uncracked, np.zeros(0), np.zeros((0, 0)))
    block = BlockGeometry.of(section.shape, crack, crossed_bars(section, crack))
    extra = 2 * _added_flexibility(block, section.concrete.nu, refinement) / G
    return Flexibility(uncracked + float(extra[0, 0]), extra[0, 1:], extra[1:, 1:])


def _added_flexibility(block: BlockGeometry, nu: float, refinement: float) -> Array:
    """What the crack adds to half a block of unit shear modulus, for the torque and then each dowel force.

    The field is Saint-Venant's plus that of the crack's face under the shear stress which it can no longer
    carry. Solving for the second alone leaves the error of the uncracked constant out of the result.
    """
    fineness = _fineness(refinement)
    elements = CubicTriangles(triangulate(block.cells(fineness)))
    diameters = block.bars[:, 2]
    shortest_decay = np.min(diameters / (3 * refinement), initial=fineness.tip * block.tip_zone_size / 2)
    terms = axial_terms(block.length, shortest_decay, 1 + 3 / refinement, nu)
    # Among the unknowns of a node, these two are its uy and uz in the plane of the crack.
    on_face = np.array([1, 2]) * terms.shape[-1] // 3

    held = np.zeros((elements.count, terms.shape[-1]), dtype=bool)
    uncracked_nodes = elements.nodes[block.is_uncracked(elements.mesh.centres)]
    held[uncracked_nodes.reshape(-1, 1), on_face] = True
    # ux is free on both end planes, as holding it would restrain warping; one node stops the block sliding.
    largest_triangle = elements.weights.sum(axis=1).argmax()
    held[elements.nodes[largest_triangle, 0], 0] = True

    _, stress = solve_warping(elements, np.ones(len(elements.nodes)))
    J = float(np.einsum("tq,tqk->", elements.weights, stress**2))
    loads = _face_loads(elements, block, stress / J)

    clamped = flexibility_matrix(elements, terms, held, on_face, loads)
    # That held the middle of the block against turning. Let it turn until it takes no further torque.
    coupling = clamped[0]
    release = np.outer(coupling, coupling) / (block.length / J - coupling[0])
    return np.asarray(clamped + release)


def _fineness(refinement: float) -> Fineness:
    return Fineness(
        tip=0.06 / refinement**2,
        inner_corner=0.4 / refinement**2,
        outer_corner=1.5 / refinement,
        bar=2.5 / refinement**2,
        largest=0.5 / refinement,
        growth=1 + 4 / refinement,
    )


def _face_loads(elements: CubicTriangles, block: BlockGeometry, stress: Array) -> Array:
    """The nodal loads in the plane of the crack, as (node, y or z, case).

    The first case is `stress`, Saint-Venant's shear stress under a unit torque. Then come a unit force in y
    and one in z for each bar.
    """
    loads = np.zeros((elements.count, 2, 1 + 2 * len(block.bars)))
    for axis in (0, 1):
        loads[:, axis, 0] = elements.load(stress[..., axis])
    for i, patch in enumerate(block.patches):
        loads[:, 0, 1 + 2 * i] = loads[:, 1, 2 + 2 * i] = elements.mean_over(patch)
    return loads
