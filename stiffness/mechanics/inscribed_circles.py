"""Torsion of any outline by inscribed circles. It is for comparison only: its error is tens of percent.

Kolchunov and Demyanov, "To determination of stress-strain state for a rod of arbitrary cross section under
torsion". Equation numbers are theirs.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from stiffness.elasticity.mesh import mean_thickness
from stiffness.elasticity.saint_venant import torsion_field
from stiffness.elasticity.shear_stress_field import TorsionField
from stiffness.elasticity.warping import turn
from stiffness.inputs.arrays import Array, Indices, pairs
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import require_plausible, require_positive, require_switch, wrong_type
from stiffness.mechanics.area_integrals import area_moments
from stiffness.sections.shapes import Shape

_MOST_SQUARES = 1_000_000
# A gentler bend is a facet of a curve.
_LEAST_CORNER_RAD = math.radians(40)


@dataclass(frozen=True, eq=False)
class CirclesField:
    """The shear stresses (tau_xy, tau_xz) per unit torque by inscribed circles, with their errors."""

    centres: Array
    """The y and z of each circle's centre, m, as (circle, 2)."""
    diameter: float
    """The diameter of every circle, m."""
    shares: Array
    """Each circle's share of the torque (eq. 12); none at an outer corner."""
    J: float
    """The sum of the circles' polar moments, m4 (eqs. 11 and 13)."""
    _shape: Shape
    _factors: Array
    """The factor on each circle's stress: 0 at an outer corner, 1/psi at a re-entrant one, and else 1."""
    _warping: Array
    """The (2, 2) matrix that gives the warping's stress from a point's movement in a unit turn."""
    _free: Array
    """For each circle, 1 on the stress components that take local warping."""

    def stress(self, points: ArrayLike) -> Array:
        """The stresses per unit torque, 1/m3, each by its nearest circle; zero outside the material.

        Args:
            points: The points, with (y, z) along the last axis, m.
        """
        wanted = pairs(points)
        flat = wanted.reshape(-1, 2)
        _, nearest_circles = KDTree(self.centres).query(flat)
        stresses = self._stress(np.asarray(nearest_circles), flat)
        inside = shapely.dwithin(self._shape.polygon, shapely.points(flat), 1e-6 * self.diameter)
        stresses[~inside] = 0
        return stresses.reshape(wanted.shape)

    @cached_property
    def section_modulus(self) -> float:
        """The torque divided by the largest stress on any circle's rim, m3."""
        angles = np.linspace(0, 2 * math.pi, 16, endpoint=False)
        rims = self.centres[:, None] + self.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])
        circles = np.repeat(np.arange(len(rims)), len(angles))
        stresses = self._stress(circles, rims.reshape(-1, 2))
        return float(1 / np.hypot(*stresses.T).max())

    @property
    def exact(self) -> TorsionField:
        """Saint-Venant's solution for the same outline."""
        return torsion_field(self._shape.polygon)

    @property
    def J_error(self) -> float:
        """The relative error of `J`."""
        return self.J / self.exact.J - 1

    @property
    def peak_error(self) -> float:
        """The relative error of the largest stress. It is negative where the method is unsafe."""
        return self.exact.section_modulus / self.section_modulus - 1

    @cached_property
    def stress_error(self) -> float:
        """The root mean square error at the circles' centres, divided by that of the exact stress."""
        exact = self.exact.stress(self.centres)
        return float(np.linalg.norm(self.stress(self.centres) - exact) / np.linalg.norm(exact))

    def _stress(self, circles: Indices, points: Array) -> Array:
        """The stress per unit torque at each of `points`, by the matching one of `circles`, 1/m3."""
        around = turn(points - self._shape.polygon.centroid.coords[0])
        radius = np.hypot(*around.T)[:, None]
        direction = around / np.maximum(radius, 1e-9 * self.diameter)
        # A circle's torque divided by its polar moment is T/J too, so eq. 10 adds the two radii.
        radius_in_circle = np.hypot(*(points - self.centres[circles]).T)[:, None]
        stress = (radius + radius_in_circle) * direction + around @ self._warping
        local_warping = np.abs((radius - radius_in_circle) * direction) * self._free[circles]
        stress -= np.sign(stress) * local_warping
        return np.asarray(stress * self._factors[circles, None] / self.J)


def circles_field(
    shape: Shape,
    diameter: float | None = None,
    *,
    psi: float = 1.0,
    position: float = 0.0,
    local_warping: bool = False,
) -> CirclesField:
    """The torsion stresses of an outline that is tiled with squares, from the circles inscribed in them.

    Args:
        shape: The outline of the section.
        diameter: The diameter of the circles, which is the side of the squares, m. None chooses one from
            the outline's mean thickness.
        psi: The factor, up to 1, by which the stress in a re-entrant corner's circle is divided. See
            `corner_factor`.
        position: The place x/l along the member, from 0 to 1. The warping fades from its whole value at 0
            to nothing at 1.
        local_warping: Whether to add the last term of eqs. 20 and 21 to the stress across a free face, in
            the circles on it. The paper leaves that term's sign open; here it opposes the stress.
    """
    if not isinstance(shape, Shape):
        raise wrong_type(shape, "a Shape, such as section.shape", "shape")
    require_plausible(psi, 0.01, 1, "", "psi")
    require_plausible(position, 0, 1, "", "position")
    require_switch(local_warping, "local_warping")
    centres, free, side = _tiles(shape.polygon, diameter)
    outer, reentrant = _corner_circles(shape.polygon, centres, side)
    factors = np.ones(len(centres))
    factors[reentrant], factors[outer] = 1 / psi, 0
    _, centroid, second = area_moments(shape)
    circle_inertia = math.pi * side**4 / 32
    circle_area = math.pi * side**2 / 4
    squared_radii = np.sum((centres - centroid) ** 2, axis=1)
    inertias = (circle_inertia + circle_area * squared_radii) * (factors > 0)
    if not inertias.any():
        raise InputError("every circle lies in a corner; use a smaller one", "diameter")
    # Eqs. 8 and 9 on the principal axes, with the sides of the rectangle that has the same radii of gyration.
    warping = (2 * second / np.trace(second) - np.eye(2)) * (1 - position)
    J = float(inertias.sum())
    return CirclesField(centres, side, inertias / J, J, shape, factors, warping, free * float(local_warping))


def corner_factor(concentration: float, fullness: float, plasticity: float = 0.0) -> float:
    """The factor psi: the mean divided by the peak shear strain at a re-entrant corner (eqs. 17 and 18).

    Args:
        concentration: The elastic stress concentration factor k, 1 or more.
        fullness: The fullness omega of the strain diagram, from 0 to 1.
        plasticity: How far the mean strain has gone from the elastic limit, 0, to the ultimate strain, 1.
    """
    require_plausible(concentration, 1, 100, "", "concentration")
    require_plausible(fullness, 0, 1, "", "fullness")
    require_plausible(plasticity, 0, 1, "", "plasticity")
    elastic = 1 - fullness * (concentration - 1) / concentration
    return elastic + (1 - elastic) * plasticity


def _tiles(polygon: shapely.Polygon, side: float | None) -> tuple[Array, Array, float]:
    """Tile an outline with the squares whose centres lie in it.

    Returns:
        The centres as (square, 2); a 1 for each square that has an empty neighbour along y and along z, in
        the same shape; and the side of the squares, m.
    """
    low, high = np.reshape(polygon.bounds, (2, 2))
    if side is None:
        least = float(min(high - low))
        side = least / math.ceil(6.5 * least / mean_thickness(polygon))
    require_positive(side, "diameter")
    if side > mean_thickness(polygon):
        limit = f"{1e3 * mean_thickness(polygon):.3g} mm"
        raise InputError(f"is too large to tile this outline; use at most {limit}", "diameter")
    if np.prod(high - low) > _MOST_SQUARES * side**2:
        raise InputError(f"gives more than {_MOST_SQUARES:,} squares; use a larger one", "diameter")
    # One empty square beyond each side, so that the outermost ones have neighbours.
    counts = np.round((high - low) / side) + 2
    ys, zs = (side * (np.arange(count) - (count - 1) / 2) for count in counts)
    grid = np.stack(np.meshgrid(ys, zs, indexing="ij"), axis=-1) + (low + high) / 2
    # A centre on a face is left out on either side of the section, whatever the rounding.
    inside = shapely.contains_xy(polygon.buffer(-1e-6 * side), grid[..., 0], grid[..., 1])
    if not inside.any():
        raise InputError("no circle falls in the outline; use a smaller one", "diameter")
    enclosed = np.stack([np.roll(inside, 1, axis) & np.roll(inside, -1, axis) for axis in (0, 1)], axis=-1)
    return grid[inside], 1.0 - enclosed[inside], side


def _corner_circles(polygon: shapely.Polygon, centres: Array, side: float) -> tuple[Indices, Indices]:
    """The circles in the outer corners and in the re-entrant ones. The material is on each ring's left."""
    inside_corners, bends = [], []
    for ring in shapely.get_rings(polygon):
        corners = shapely.get_coordinates(ring)
        after = np.diff(corners, axis=0)
        after /= np.hypot(*after.T)[:, None]
        before = np.roll(after, 1, axis=0)
        inward = turn(before + after)
        length = np.hypot(*inward.T)[:, None]
        inside_corners.append(corners[:-1] + side / math.sqrt(2) * inward / length)
        sine, cosine = np.sum(turn(before) * after, axis=1), np.sum(before * after, axis=1)
        bends.append(np.arctan2(sine, cosine))
    nearest = np.asarray(KDTree(centres).query(np.vstack(inside_corners))[1])
    bend = np.concatenate(bends)
    return nearest[bend > _LEAST_CORNER_RAD], nearest[bend < -_LEAST_CORNER_RAD]
