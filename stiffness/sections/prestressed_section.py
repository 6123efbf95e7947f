"""States I and II of a section whose tendons differ from station to station, with linear materials.

The "concrete" here is the section with its bars but without its tendons. Its forces refer to its short-term
centroid. Every method takes the `index` of the stations that its other arguments belong to.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.cracked_section import SOFTEST
from stiffness.sections.reinforcement import SIGNS, Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.tendons import TendonLayout
from stiffness.sections.uncracked_section import gross_section
from stiffness.sections.width_profile import profile

_DEPTHS = 2048
_MOST_STEPS = 60
_PRECISION = 1e-6
"""Of the neutral axis, as a share of the depth. The strains' error is about its square."""


@dataclass(frozen=True, eq=False)
class StrainPlane:
    """At a crack. Depths run from the compression face, and lengthening is positive."""

    face_strain: Array
    curvature: Array

    def at(self, depth: Array | float) -> Array:
        return np.asarray(self.face_strain + self.curvature * depth)

    def compression_depth(self, height: float) -> Array:
        """Down to the neutral axis, within a section of this `height`."""
        return np.asarray(np.clip(-self.face_strain / np.maximum(self.curvature, 1e-30), 0, height))


@dataclass(frozen=True, eq=False)
class PrestressedSection:
    """
    Args:
        section: The short-term one.
        tendons: At each station.
        secondary: The moment under prestress alone, at which the tendons have their given force, N m.
        axial: A given force on the whole section, tension positive, N.
    """

    section: Section
    tendons: TendonLayout
    secondary: Array
    axial: Array

    def on_concrete(self, moment: Array, index: Indices) -> Array:
        """(3, stations): the concrete's moment and axial force in state I, and the shear in the tendons."""
        at_zero, per_moment = self.concrete_lines
        return np.asarray(at_zero.take(index, axis=1) + per_moment.take(index, axis=1) * moment)

    def whole_moment(self, on_concrete: Array, index: Indices) -> Array:
        """The moment on the whole section that leaves the concrete this one in state I."""
        at_zero, per_moment = self.concrete_lines[:, 0, index]
        return np.asarray((on_concrete - at_zero) / per_moment)

    def tendon_forces(self, moment: Array, index: Indices) -> Array:
        """(tendons, stations), in state I. Creep leaves them as they are: losses are in the given force."""
        at_zero, per_moment = self._tendon_lines[:, :, index]
        return np.asarray(at_zero + per_moment * moment)

    def face_stresses(self, moment: Array, axial: Array) -> Array:
        """(2, stations): at the bottom and the top in state I, from the concrete's forces, Pa."""
        state, shape = uncracked_section(self.section), self.section.shape
        below = state.centroid - np.array([[shape.bottom], [shape.top]])
        return np.asarray(axial / state.area + moment * below / state.inertia)

    @cached_property
    def concrete_lines(self) -> Array:
        """(2, 3, stations): `on_concrete` under no moment, and what a unit moment adds."""
        weights = np.array([-self._lever, -np.ones_like(self._lever), self.tendons.slope])
        lines = np.einsum("ltn,wtn->lwn", self._tendon_lines, weights)
        lines[0, 1] += self.axial
        lines[1, 0] += 1
        return np.asarray(lines)

    @cached_property
    def decompression_force(self) -> Array:
        """(tendons, stations): the force in each when the concrete beside it has no strain, N."""
        EA, EI = self._rigidities
        force = self.tendons.force
        moment = self.secondary - np.sum(force * self._lever, axis=0)
        strain = -force.sum(axis=0) / EA + moment * self._lever / EI
        return np.asarray(force - self.stiffness * strain)

    @cached_property
    def stiffness(self) -> Array:
        return self.tendons.stiffness

    @cached_property
    def heights(self) -> Array:
        """(tendons, stations): z."""
        return gross_section(self.section.shape).centroid - self.tendons.eccentricity

    def depth_of(self, face: Face, z: Array | float) -> Array:
        """From the face opposite `face`."""
        shape = self.section.shape
        return np.asarray(shape.top - z if face == "bottom" else z - shape.bottom)

    def cracked(self, aged: Section, face: Face, moment: Array, index: Indices) -> StrainPlane:
        """State II of the section at some age, under the `moment` on the whole of it, with `face` open."""
        depths = self.depth_of(face, self.heights[:, index])
        force, axial = self.decompression_force[:, index], self.axial[index]
        centroid = self.depth_of(face, uncracked_section(aged).centroid)
        pull = axial - force.sum(axis=0)
        about_face = SIGNS[face] * moment + axial * centroid - np.sum(force * depths, axis=0)

        # Each step solves the section that the last one left in compression. That is Newton's method.
        height, steel = aged.shape.height, self._steel_moments(face, index)
        axis = np.full(len(index), height)
        for _ in range(_MOST_STEPS):
            area, first, second = _rigidities_to(aged, face, axis) + steel
            curvature = (area * about_face - first * pull) / (area * second - first**2)
            plane = StrainPlane((pull - first * curvature) / area, curvature)
            last, axis = axis, plane.compression_depth(height)
            if np.abs(axis - last).max(initial=0) < _PRECISION * height:
                break
        return plane

    def shrinkage_curvature(self, aged: Section, face: Face, plane: StrainPlane, index: Indices) -> Array:
        """In state II for a unit of free strain, positive where it opens `face` (EN 1992-1-1, eq. 7.21)."""
        axis = plane.compression_depth(aged.shape.height)
        area, first, second = _rigidities_to(aged, face, axis) + self._steel_moments(face, index)
        side = profile(aged.shape, aged.bars, face)
        restraint = side.bar_areas @ side.bar_depths - side.bar_areas.sum() * first / area
        return np.asarray(aged.steel.E * restraint / (second - first**2 / area))

    def _steel_moments(self, face: Face, index: Indices) -> Array:
        stiffness, depths = self.stiffness[:, index], self.depth_of(face, self.heights[:, index])
        return np.array([np.sum(stiffness * depths**power, axis=0) for power in range(3)])

    @cached_property
    def _lever(self) -> Array:
        return np.asarray(uncracked_section(self.section).centroid - self.heights)

    @property
    def _rigidities(self) -> tuple[float, float]:
        section = self.section
        return section.concrete.modulus * uncracked_section(section).area, section.EI_uncracked

    @cached_property
    def _tendon_lines(self) -> Array:
        """(2, tendons, stations): `tendon_forces` under no moment, and what a unit moment adds."""
        EA, EI = self._rigidities
        stiffness, lever = self.stiffness, self._lever
        area = EA + stiffness.sum(axis=0)
        centroid = np.sum(stiffness * lever, axis=0) / area
        inertia = EI + np.sum(stiffness * lever**2, axis=0) - area * centroid**2
        per_moment = stiffness * (lever - centroid) / inertia
        from_axial = self.axial * (stiffness / area - centroid * per_moment)
        return np.array([self.tendons.force + from_axial - per_moment * self.secondary, per_moment])


def _rigidities_to(section: Section, face: Face, axis: Array) -> Array:
    """(3, stations): EA and its two moments about the compression face, with the concrete down to `axis`."""
    table = _rigidity_table(section, face)
    position = axis * (_DEPTHS / section.shape.height)
    row = np.minimum(position.astype(np.intp), _DEPTHS - 1)
    near, far = table.take(row, axis=1), table.take(row + 1, axis=1)
    return np.asarray(near + (position - row) * (far - near))


@lru_cache(maxsize=256)
def _rigidity_table(section: Section, face: Face) -> Array:
    side, E = profile(section.shape, section.bars, face), section.concrete.modulus
    table = side.moments(np.linspace(0, section.shape.height, _DEPTHS + 1), section.steel.E / E)
    # A trace of the whole section acts, so that one with no steel to hold its crack still has a state.
    trace = SOFTEST * (1e-2 if section.bars else 1)
    return np.asarray(E * (table + trace * table[:, -1:]))
