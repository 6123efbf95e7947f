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
_SERIES = 2.0


@dataclass(frozen=True)
class Springs:
    """Strains along the member: `on_value` times the movements plus `on_slope` times their slopes."""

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
        gaps = np.maximum(
            np.abs(np.sum((self.centres[second] - self.centres[first]) * normals[:, 1:], 1)), 1e-9
        )

        def opening(direction: Array) -> csr_array:
            ahead, behind = (self.movement(rods, middles, direction) for rods in (second, first))
            return csr_array(ahead - behind)

        axis = np.array([1.0, 0, 0])
        hinge = self._pick(second, ABOUT_X) - self._pick(first, ABOUT_X)
        links = [
            (opening(normals), E * widths / gaps),
            (opening(np.cross(axis, normals)), _SERIES * widths / gaps),
            (hinge, E * widths**3 / 12 / gaps),
        ]
        none = csr_array(hinge.shape)
        rest = [Springs(rows, none, stiffness) for rows, stiffness in links] + self._rod_springs(E)
        return Springs(opening(axis), none, _SERIES * widths / gaps), reduce(Springs.joined, rest)

    def _rod_springs(self, E: float) -> list[Springs]:
        """Timoshenko rods. Each twists as the rectangle of its area and proportions."""
        every = np.arange(len(self.areas))
        x, y, z, twist, about_y, about_z = (self._pick(every, which) for which in range(6))
        inertias, axes = np.linalg.eigh(self.moments)
        inertias = np.maximum(inertias, 1e-14 * inertias[:, 1:])
        long = np.sqrt(self.areas * np.sqrt(inertias[:, 1] / inertias[:, 0]))
        own = np.array([rectangle_constant(a, area / a) for a, area in zip(long, self.areas, strict=True)])
        none = csr_array(x.shape)
        bending = [
            diags_array(axes[:, 1, k]) @ about_y - diags_array(axes[:, 0, k]) @ about_z for k in (0, 1)
        ]
        return [
            Springs(none, x, E * self.areas),
            Springs(none, twist, own),
            Springs(none, csr_array(bending[0]), E * inertias[:, 0]),
            Springs(none, csr_array(bending[1]), E * inertias[:, 1]),
            Springs(-about_z, y, _SERIES * self.areas),
            Springs(about_y, z, _SERIES * self.areas),
        ]

    def _faces(self) -> tuple[Indices, Indices, Array, Array, Array]:
        """Each face between two rods: the two, its middle, its normal (x, y, z) and its width."""
        pairs = shapely.STRtree(self.cells).query(self.cells, predicate="intersects")
        pairs = pairs[:, pairs[0] < pairs[1]]
        faces = shapely.intersection(self.cells[pairs[0]], self.cells[pairs[1]])
        real = shapely.length(faces) > 0
        faces, (first, second) = faces[real], pairs[:, real]
        left, bottom, right, top = shapely.bounds(faces).T
        upright = top - bottom > right - left
        normals = np.column_stack([np.zeros(len(faces)), upright, ~upright])
        return first, second, shapely.get_coordinates(shapely.centroid(faces)), normals, shapely.length(faces)

    def _pick(self, rods: Indices, which: int) -> csr_array:
        return self._rows(rods, np.tile(np.eye(6)[which], (len(rods), 1)))

    def _rows(self, rods: Indices, entries: Array) -> csr_array:
        places = np.repeat(np.arange(len(rods)), 6), (6 * rods[:, None] + np.arange(6)).ravel()
        rows = csr_array((entries.ravel(), places), shape=(len(rods), 6 * len(self.areas)))
        rows.eliminate_zeros()
        return rows


def lattice_stiffness(springs: Springs, stations: Array) -> csr_array:
    """Of rods between `stations` and links at them; unknowns run by station, rod and movement."""
    steps = np.diff(stations)
    starts, ends = (eye_array(len(steps), len(stations), k=k) for k in (0, 1))
    rod = np.diff(springs.on_slope.indptr) > 0
    # A rod's strains are taken at mid-step, which keeps a long one from locking in shear.
    in_rods = kron((starts + ends) / 2, springs.on_value[rod])
    in_rods = in_rods + kron(diags_array(1 / steps) @ (ends - starts), springs.on_slope[rod])
    in_links = kron(eye_array(len(stations)), springs.on_value[~rod])
    shares = np.convolve(steps, [0.5, 0.5])
    strains = csr_array(vstack([in_rods, in_links]))
    weights = np.concatenate(
        [np.kron(steps, springs.stiffness[rod]), np.kron(shares, springs.stiffness[~rod])]
    )
    return csr_array(strains.T @ diags_array(weights) @ strains)
