"""The flexibility of a cracked block, by a lattice of rods and links (Orlova 2020, 2.2.2)."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.optimize import brentq
from scipy.sparse import csc_array, csr_array, diags_array, eye_array, hstack

from stiffness.elasticity.cubic_triangles import solve_definite
from stiffness.elasticity.mesh_grading import Feature, graded
from stiffness.elasticity.rod_lattice import (
    ABOUT_X,
    ALONG_X,
    ALONG_Y,
    ALONG_Z,
    Rods,
    Springs,
    lattice_stiffness,
)
from stiffness.elasticity.saint_venant import torsion_constant
from stiffness.elasticity.warping import turn
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.torsion.block_mesh import BlockGeometry, Fineness
from stiffness.torsion.crack_flexibility import Flexibility, crossed_bars

VERSION = 2
"""Raise it with any change that moves the results, here or in `stiffness.elasticity`: it keys the cache."""

_FINENESS = Fineness(tip=0.1, inner_corner=0.45, outer_corner=0.45, bar=2.0, largest=0.2, growth=2.3)


def lattice_flexibility(section: Section, crack: Crack) -> Flexibility:
    """The flexibility of a block between two cracks, with the bars cut. A slab strip is its rectangle."""
    block = BlockGeometry.of(section.shape, crack, crossed_bars(section, crack))
    matrix = _block_flexibility(block, section) / section.concrete.G
    return Flexibility(float(matrix[0, 0]), matrix[0, 1:], matrix[1:, 1:])


def lattice_constant(section: Section) -> float:
    """J of the uncracked lattice, m4, from the twist of a block as long as it is deep."""
    length = section.shape.height
    twist = lattice_flexibility(section, Crack("bottom", height=0, spacing=length)).TT
    return length / (section.concrete.G * twist)


def _block_flexibility(block: BlockGeometry, section: Section) -> Array:
    """Twice the work of the torque and the dowel forces on half a block of unit shear modulus.

    The middle of the block is held. At the crack the rods of the uncracked zone turn as one and take the
    torque, the others are free, and a dowel force acts between its rods and that turn.
    """
    rods = Rods.of(block.cells(_FINENESS))
    E_over_G = 2 * (1 + section.concrete.nu)
    springs = _calibrated_springs(rods, E_over_G, torsion_constant(section.shape.polygon))
    stations = _stations(block)
    stiffness = lattice_stiffness(springs, stations)

    # The fixed movements, as (station, rod, movement). The first station is at the crack.
    held = np.zeros((len(stations), len(rods.areas), 6), dtype=bool)
    held[-1, :, ALONG_Y : ABOUT_X + 1] = True
    held[0, block.is_uncracked(rods.centres), ALONG_Y : ABOUT_X + 1] = True
    held[-1, rods.areas.argmax(), ALONG_X] = True
    free = np.flatnonzero(~held)
    turning = np.zeros(held.shape)
    turning[0] = -_unit_turn(rods)
    # The unknowns are the turn of the whole end, and the movements on top of it, which there are the slips.
    basis = hstack([csc_array(turning.reshape(-1, 1)), csc_array(eye_array(held.size))[:, free]])

    dowels = np.zeros((held.size, 2 * len(block.bars)))
    for i, patch in enumerate(block.patches):
        dowels[: held[0].size, 2 * i : 2 * i + 2] = _patch_loads(rods, patch)
    loads = np.zeros((1 + len(free), 1 + dowels.shape[1]))
    loads[0, 0], loads[1:, 1:] = 1, dowels[free]
    work = loads.T @ solve_definite(csc_array(basis.T @ stiffness @ basis), loads)
    return np.asarray(work + work.T)


def _stations(block: BlockGeometry) -> Array:
    """The x of the links, m. They are closest together at the crack."""
    first_step = min(_FINENESS.tip * block.tip_zone_size, block.length / 4)
    at_crack = Feature(at=0, size=first_step, clearance=0)
    between = graded(0, block.length, [at_crack], _FINENESS.growth, block.length)
    return np.array([0, *between, block.length])


def _patch_loads(rods: Rods, patch: shapely.Polygon) -> Array:
    """The loads on the rods of a unit force in y and one in z, shared by area over the patch."""
    pieces = shapely.intersection(rods.cells, patch)
    areas = shapely.area(pieces)
    under = np.flatnonzero(areas > 0)
    points = shapely.get_coordinates(shapely.centroid(pieces[under]))
    shares = areas[under] / areas.sum()
    return np.column_stack(
        [rods.movement(under, points, np.eye(3)[k]).T @ shares for k in (ALONG_Y, ALONG_Z)]
    )


def _unit_turn(rods: Rods) -> Array:
    """The movements of the rods when the section makes a unit turn about x, as (rod, movement)."""
    movements = np.zeros((len(rods.areas), 6))
    movements[:, ALONG_Y : ALONG_Z + 1] = turn(rods.centres)
    movements[:, ABOUT_X] = 1
    return movements


def _calibrated_springs(rods: Rods, E: float, J: float) -> Springs:
    """The springs, with the links' shear along x scaled so that uniform twist gives Saint-Venant's `J`."""
    shear, rest = rods.springs(E)
    free = np.ones((len(rods.areas), 6), dtype=bool)
    free[:, ALONG_Y : ABOUT_X + 1] = False
    free[rods.areas.argmax(), ALONG_X] = False

    def scaled(factor: float) -> Springs:
        return rest.joined(replace(shear, stiffness=factor * shear.stiffness))

    def J_error(factor: float) -> float:
        """The relative error of the lattice's J: its energy in uniform twist, with free warping."""
        springs = scaled(factor)
        root_stiffness = np.sqrt(springs.stiffness)
        warping = csr_array(diags_array(root_stiffness) @ springs.on_value[:, np.flatnonzero(free)])
        strain = root_stiffness * (springs.on_slope @ _unit_turn(rods).ravel())
        strain -= warping @ solve_definite(csc_array(warping.T @ warping), warping.T @ strain)
        return float(strain @ strain / J - 1)

    if not J_error(0.1) < 0 < J_error(10):
        raise InputError(
            "the lattice's rods are too coarse for this outline; use the method `solid`", "shape"
        )
    return scaled(brentq(J_error, 0.1, 10, rtol=1e-5))
