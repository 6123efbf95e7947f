"""The shear stresses of a section in Saint-Venant torsion."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from stiffness.elasticity.mesh import Outline, mean_thickness
from stiffness.elasticity.warping import TorsionSolution, turn
from stiffness.inputs.arrays import Array, Indices, finite
from stiffness.inputs.errors import InputError


class _PlotMesh(NamedTuple):
    points: Array
    triangles: Indices
    stresses: Array


@dataclass(frozen=True, eq=False)
class TorsionField:
    """Saint-Venant's shear stresses per unit torque, as (tau_xy, tau_xz). The torque turns y towards z.

    To plot: `axes.tripcolor(*field.points.T, field.triangles, np.hypot(*field.stresses.T))`.
    """

    _outline: Outline
    _origin: Array
    _solution: TorsionSolution

    @property
    def J(self) -> float:
        """The torsion constant, m4. With inclusions, GJ is this times the G of the material around them."""
        return (self._solution.lower + self._solution.upper) / 2

    def stress(self, points: ArrayLike) -> Array:
        """The stresses per unit torque, 1/m3, in an array like `points`; zero outside the material.

        Args:
            points: The points, with (y, z) along the last axis, m.
        """
        wanted = finite(points, "points")
        if wanted.shape[-1:] != (2,):
            raise InputError("a point is a pair (y, z)", "points")
        local = wanted.reshape(-1, 2) - self._origin
        triangles, gaps = self._solution.elements.nearest(local)
        stresses = self._stress(triangles, local[:, None])[:, 0]
        stresses[gaps > 1e-5 * mean_thickness(self._outline)] = 0
        return stresses.reshape(wanted.shape)

    @property
    def points(self) -> Array:
        """The corners (y, z) of a triangulation for plots, m. They repeat where the stress may jump."""
        return self._plot_mesh.points

    @property
    def triangles(self) -> Indices:
        """The triangles for plots, each as a row of three indices into `points`, anticlockwise."""
        return self._plot_mesh.triangles

    @property
    def stresses(self) -> Array:
        """The stresses per unit torque at `points`, 1/m3."""
        return self._plot_mesh.stresses

    @cached_property
    def section_modulus(self) -> float:
        """The torque divided by the peak shear stress on the surface, m3.

        Elastic stress is infinite at a re-entrant corner, where concrete sheds it and design rules ignore
        it. With D the diameter of the largest circle that fits in the section, the stress within D/2 of such
        a corner, along the surface, counts as the median over D to either side. Elsewhere it counts as it is.
        """
        tolerance = 1e-3 * max(mean_thickness(self._outline), 1e-3 * self._outline.length)
        circle_diameter = 2 * shapely.maximum_inscribed_circle(self._outline, tolerance).length
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(self._outline)))
        return 1 / max(self._peak_stress(ring, circle_diameter) for ring in rings)

    def _peak_stress(self, ring: shapely.LinearRing, circle_diameter: float) -> float:
        """The largest stress per unit torque on one boundary, 1/m3, smoothed at re-entrant corners."""
        pitch = max(min(circle_diameter / 50, ring.length / 50), ring.length / 10_000)
        path = shapely.get_coordinates(ring.segmentize(pitch))
        steps = np.diff(path, axis=0)
        lengths = np.hypot(*steps.T)
        along = np.concatenate([[0], np.cumsum(lengths)])
        middles = (along[1:] + along[:-1]) / 2
        stress = np.abs(self._integrated_stress(path[:-1], steps)) / lengths

        previous_steps, previous_lengths = np.roll(steps, 1, axis=0), np.roll(lengths, 1)
        bend_sines = np.sum(turn(previous_steps) * steps, axis=1) / (lengths * previous_lengths)
        reentrant = along[:-1][bend_sines < -1e-3]
        # The boundary is closed, so a corner near its end is near its start too.
        perimeter = along[-1]
        reentrant = np.concatenate([reentrant - perimeter, reentrant, reentrant + perimeter])
        radius = circle_diameter / 2
        near = np.searchsorted(reentrant, middles + radius) > np.searchsorted(reentrant, middles - radius)
        windows = middles[near, None] + np.linspace(-circle_diameter, circle_diameter, 200)
        stress[near] = np.median(np.interp(windows, middles, stress, period=perimeter), axis=1)
        return float(stress.max())

    def _integrated_stress(self, starts: Array, steps: Array) -> Array:
        """The integral of the stress along short steps, from the warping, which is finite at any corner."""
        solution = self._solution
        # Just short of the ends, since the warping has two values where the outline touches itself.
        share = 1 - 2e-4
        middles = starts + steps / 2
        ends = middles[:, None] + np.array([[-share / 2], [share / 2]]) * steps[:, None]
        triangles = solution.elements.nearest(ends.reshape(-1, 2))[0]
        shapes = solution.elements.shapes_at(triangles, ends.reshape(-1, 1, 2))[:, 0, 0]
        warping = np.sum(shapes * solution.warping[solution.elements.nodes[triangles]], axis=1)
        from_warping = (warping[1::2] - warping[::2]) / share
        from_twist = np.sum(turn(starts) * steps, axis=1)
        strain = from_warping + from_twist
        return np.asarray(strain * solution.ratios[triangles[::2]] / self.J)

    def _stress(self, triangles: Indices, points: Array) -> Array:
        """The mean of the warping's stress and Prandtl's, whose error is half their difference."""
        solution = self._solution
        slopes = solution.elements.shapes_at(triangles, points)[:, :, 1:]
        nodes = solution.elements.nodes[triangles]
        strain = np.einsum("tqkn,tn->tqk", slopes, solution.warping[nodes]) + turn(points)
        compatible = strain * solution.ratios[triangles, None, None]
        balanced = -turn(np.einsum("tqkn,tn->tqk", slopes, solution.stress_function[nodes]))
        return np.asarray((compatible + balanced) / (2 * self.J))

    @cached_property
    def _plot_mesh(self) -> _PlotMesh:
        """The mesh with each cubic triangle divided into 16, over which a plot may be linear."""
        corners = self._solution.elements.mesh.corners
        sides = corners[:, 1:] - corners[:, :1]
        sides = np.where(np.linalg.det(sides)[:, None, None] > 0, sides, sides[:, ::-1])
        grid = [(i, j) for i in range(5) for j in range(5 - i)]
        tiles = [[(i, j), (i + 1, j), (i, j + 1)] for i, j in grid if i + j < 4]
        tiles += [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i, j in grid if i + j < 3]
        pattern = np.array([[grid.index(corner) for corner in tile] for tile in tiles])
        points = corners[:, :1] + np.array(grid) / 4 @ sides
        every = np.arange(len(corners))
        triangles = (len(grid) * every[:, None, None] + pattern).reshape(-1, 3)
        stresses = self._stress(every, points)
        return _PlotMesh(points.reshape(-1, 2) + self._origin, triangles, stresses.reshape(-1, 2))
