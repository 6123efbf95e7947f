"""A section as longitudinal rods tied by transverse links (Orlova 2020, 2.2.2), for unit shear modulus.

Each cell of the section is a rod with six movements at a station: along x, y and z, and turns about them. A
link joins two rods at the middle of their common face. Any shear of the solid passes through two members in
series (a rod and a link, or two crossing links), so each has twice the shear modulus.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np
import shapely
from scipy.sparse import csr_array, diags_array, eye_array, kron, vstack

from stiffness.elasticity.mesh import Geometries, triangle_corners
from stiffness.elasticity.saint_venant import rectangle_constant
from stiffness.inputs.arrays import Array, Indices

ALONG_X, ALONG_Y, ALONG_Z, ABOUT_X, ABOUT_Y, ABOUT_Z = range(6)
_SHEAR_MODULUS = 2.0
"""The shear modulus of a rod or a link. Two in series give the solid's modulus of 1."""


@dataclass(frozen=True)
class Springs:
    """The elastic members of a lattice, per length along x, with a row for each strain.

    A strain is `on_value` times the rods' movements plus `on_slope` times their slopes along x.
    `stiffness` is the force that goes with a unit of each strain.
    """

    on_value: csr_array
    on_slope: csr_array
    stiffness: Array

    def joined(self, other: "Springs") -> "Springs":
        return Springs(
            csr_array(vstack([self.on_value, other.on_value])),
            csr_array(vstack([self.on_slope, other.on_slope])),
            np.concatenate([self.stiffness, other.stiffness]),
        )


@dataclass(frozen=True, eq=False)
class Rods:
    """The cells as rods. `moments` holds each one's integrals of (y, z) times (y, z) about its centre."""

    cells: Geometries
    centres: Array
    areas: Array
    moments: Array

    @classmethod
    def of(cls, cells: Geometries) -> "Rods":
        centres = shapely.get_coordinates(shapely.centroid(cells))
        corners, owners = triangle_corners(cells)
        # The middles of a triangle's sides integrate a quadratic exactly.
        middles = (corners + np.roll(corners, 1, axis=1)) / 2 - centres[owners, None]
        weights = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
        moments = np.zeros((len(cells), 2, 2))
        np.add.at(moments, owners, np.einsum("t,tqi,tqj->tij", weights, middles, middles))
        return cls(cells, centres, shapely.area(cells), moments)

    def movement(self, rods: Indices, points: Array, direction: Array) -> csr_array:
        """Rows that give the movement in a `direction` (x, y, z) of points fixed to `rods`."""
        arms = np.column_stack([np.zeros(len(rods)), points - self.centres[rods]])
        direction = np.broadcast_to(direction, arms.shape)
        return self._rows(rods, np.hstack([direction, np.cross(arms, direction)]))

    def springs(self, E: float) -> tuple[Springs, Springs]:
        """The lattice in two parts: the links' shear along x, which is calibrated, and all the rest."""
        first, second, middles, normals, widths = self._faces()
        centre_to_centre = self.centres[second] - self.centres[first]
        link_lengths = np.maximum(np.abs(np.sum(centre_to_centre * normals[:, 1:], 1)), 1e-9)

        def opening(direction: Array) -> csr_array:
            """Rows that give the movement of one rod relative to the other, at the middle of each face."""
            ahead, behind = (self.movement(rods, middles, direction) for rods in (second, first))
            return csr_array(ahead - behind)

        axis = np.array([1.0, 0, 0])
        hinge = self._pick(second, ABOUT_X) - self._pick(first, ABOUT_X)
        links = [
            (opening(normals), E * widths / link_lengths),
            (opening(np.cross(axis, normals)), _SHEAR_MODULUS * widths / link_lengths),
            (hinge, E * widths**3 / 12 / link_lengths),
        ]
        zero = csr_array(hinge.shape)
        rest = [Springs(rows, zero, stiffness) for rows, stiffness in links] + self._rod_springs(E)
        shear_along_x = Springs(opening(axis), zero, _SHEAR_MODULUS * widths / link_lengths)
        return shear_along_x, reduce(Springs.joined, rest)

    def _rod_springs(self, E: float) -> list[Springs]:
        """The springs of Timoshenko rods. Each twists as the rectangle of its area and proportions."""
        every = np.arange(len(self.areas))
        x, y, z, twist, about_y, about_z = (self._pick(every, which) for which in range(6))
        inertias, axes = np.linalg.eigh(self.moments)
        inertias = np.maximum(inertias, 1e-14 * inertias[:, 1:])
        long_sides = np.sqrt(self.areas * np.sqrt(inertias[:, 1] / inertias[:, 0]))
        short_sides = self.areas / long_sides
        J = np.array([rectangle_constant(a, b) for a, b in zip(long_sides, short_sides, strict=True)])
        zero = csr_array(x.shape)
        bending = [
            diags_array(axes[:, 1, k]) @ about_y - diags_array(axes[:, 0, k]) @ about_z for k in (0, 1)
        ]
        return [
            Springs(zero, x, E * self.areas),
            Springs(zero, twist, J),
            Springs(zero, csr_array(bending[0]), E * inertias[:, 0]),
            Springs(zero, csr_array(bending[1]), E * inertias[:, 1]),
            Springs(-about_z, y, _SHEAR_MODULUS * self.areas),
            Springs(about_y, z, _SHEAR_MODULUS * self.areas),
        ]

    def _faces(self) -> tuple[Indices, Indices, Array, Array, Array]:
        """The faces between rods: the first rod, the second, the middle, the normal (x, y, z), the width."""
        pairs = shapely.STRtree(self.cells).query(self.cells, predicate="intersects")
        pairs = pairs[:, pairs[0] < pairs[1]]
        faces = shapely.intersection(self.cells[pairs[0]], self.cells[pairs[1]])
        has_width = shapely.length(faces) > 0
        faces, (first, second) = faces[has_width], pairs[:, has_width]
        left, bottom, right, top = shapely.bounds(faces).T
        upright = top - bottom > right - left
        normals = np.column_stack([np.zeros(len(faces)), upright, ~upright])
        return first, second, shapely.get_coordinates(shapely.centroid(faces)), normals, shapely.length(faces)

    def _pick(self, rods: Indices, which: int) -> csr_array:
        """Rows that select one of the six movements of each of `rods`."""
        return self._rows(rods, np.tile(np.eye(6)[which], (len(rods), 1)))

    def _rows(self, rods: Indices, entries: Array) -> csr_array:
        """A sparse row for each of `rods`, with its six `entries` in the columns of that rod's movements."""
        places = np.repeat(np.arange(len(rods)), 6), (6 * rods[:, None] + np.arange(6)).ravel()
        rows = csr_array((entries.ravel(), places), shape=(len(rods), 6 * len(self.areas)))
        rows.eliminate_zeros()
        return rows


def lattice_stiffness(springs: Springs, stations: Array) -> csr_array:
    """The stiffness matrix of rods between `stations` and links at them.

    The unknowns are in the order of station, then rod, then movement.
    """
    steps = np.diff(stations)
    starts, ends = (eye_array(len(steps), len(stations), k=k) for k in (0, 1))
    is_rod = np.diff(springs.on_slope.indptr) > 0
    # A rod's strains are taken at mid-step, which keeps a long one from locking in shear.
    mean_over_step = (starts + ends) / 2
    slope_over_step = diags_array(1 / steps) @ (ends - starts)
    rod_strains = kron(mean_over_step, springs.on_value[is_rod])
    rod_strains = rod_strains + kron(slope_over_step, springs.on_slope[is_rod])
    link_strains = kron(eye_array(len(stations)), springs.on_value[~is_rod])
    strains = csr_array(vstack([rod_strains, link_strains]))

    tributary_lengths = np.convolve(steps, [0.5, 0.5])
    rod_weights = np.kron(steps, springs.stiffness[is_rod])
    link_weights = np.kron(tributary_lengths, springs.stiffness[~is_rod])
    weights = np.concatenate([rod_weights, link_weights])
    return csr_array(strains.T @ diags_array(weights) @ strains)
