"""The laws of a section with tendons. The method is in docs/prestress.md."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from stiffness.bending.tendon_curves import Materials, TendonCurves
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.providers.bending import BendingLimits
from stiffness.response.crack_history import History
from stiffness.response.interaction import Interaction
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.crack_spacing import crack_spacing
from stiffness.sections.cracked_section import SOFTEST, CrackedState, cracked_table
from stiffness.sections.cracks import DEEPEST
from stiffness.sections.prestressed_section import PrestressedSection, StrainPlane
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.tendons import yielded_stress
from stiffness.sections.width_profile import profile

_REOPENING = 0.3
"""An old crack opens fully once its face has this share of the precompression, or of fct, in tension."""


@dataclass(frozen=True, kw_only=True)
class PrestressedLaws(SectionLaws):
    """Make them with `on`. Arguments have one value for each of the stations `index`.

    Their forces are the concrete's in state I, from `PrestressedSection.on_concrete`. So cracking, with
    torque and shear, is judged as in any section with an axial force. What differs is the state at a crack.
    """

    plain: SectionLaws
    prestressed: PrestressedSection
    index: Indices
    materials: Materials | None
    curves: dict[Face, TendonCurves]
    """Empty, as `materials` is None, under a law whose steel stays linear."""

    @classmethod
    def on(cls, plain: SectionLaws, prestressed: PrestressedSection) -> "PrestressedLaws":
        """For all the stations of `prestressed`, whose section without tendons has the laws `plain`."""
        fc, steel_strain = plain.section.concrete.fc, plain.bending.breaking_strain()
        materials = Materials(plain.section, fc, steel_strain) if fc and steel_strain else None
        curves = {face: TendonCurves(prestressed, materials, face) for face in FACES} if materials else {}
        shared = {field.name: getattr(plain, field.name) for field in fields(plain)}
        shared["torsion"] = plain.moving_torsion
        return cls(
            **shared,
            plain=plain,
            prestressed=prestressed,
            index=np.arange(len(prestressed.axial)),
            materials=materials,
            curves=curves,
        )

    def part(self, index: Indices | slice) -> "PrestressedLaws":
        return replace(self, index=self.index[index])

    @cached_property
    def cracking_moments(self) -> dict[Face, float]:
        return self.plain.cracking_moments

    @cached_property
    def bending_line(self) -> Array:
        """(2, stations): the moment that bends state I under no load, and its share of a load's moment."""
        moment, axial, _ = self.prestressed.concrete_lines[:, :, self.index].swapaxes(0, 1)
        from_tendons = axial - np.array([[1], [0]]) * self.prestressed.axial[self.index]
        return np.asarray(moment + from_tendons * self._creep_shift)

    def curvature(
        self,
        moment: Array,
        axial: Array,
        history: History | None = None,
        *,
        torque: Array | None = None,
        shear: Array | None = None,
    ) -> Array:
        by_cracks, by_shrinkage = self._added(moment, axial, history, torque)
        loaded = (self._uncracked_curvature(moment, axial) + by_cracks) * self.plain.growth(moment)
        return np.asarray(loaded + self.plain.uncracked_curvature + by_shrinkage)

    def cracked_state(self, face: Face, opening: Array, axial: Array) -> CrackedState:
        return self._state(self.section, face, opening)

    def limits(self, face: Face, axial: Array) -> BendingLimits | None:
        if not self.curves:
            return None
        # A section that is weaker cracked than uncracked fails as it cracks.
        first, last = np.maximum(self.curves[face].landmarks(self.index), self.cracking_moment(face, axial))
        at_yield, at_failure = (one / self.virgin_EI(SIGNS[face] * one, axial) for one in (first, last))
        return BendingLimits(first, at_yield, last, at_failure)

    def virgin_EI(self, moment: Array, axial: Array) -> Array:
        return self._cracked_EI(moment, axial, None, None)

    def has_tension_steel(self, face: Face) -> Mask:
        shape = self.section.shape
        depths = self.prestressed.depth_of(face, self.prestressed.heights[:, self.index])
        holds = (depths >= 0.499 * shape.height) & (self.prestressed.stiffness[:, self.index] > 0)
        return np.asarray(super().has_tension_steel(face) | holds.any(axis=0))

    def uncracked_stresses(self, moment: Array, axial: Array) -> tuple[Array, Array]:
        """As `stresses`, in state I."""
        prestressed = self.prestressed
        forces = prestressed.tendon_forces(prestressed.whole_moment(moment, self.index), self.index)
        return prestressed.face_stresses(moment, axial), forces / prestressed.tendons.area[:, self.index]

    def stresses(
        self, moment: Array, axial: Array, history: History | None = None, *, torque: Array | None = None
    ) -> tuple[Array, Array]:
        """At the bottom and the top face, and in each tendon, Pa: at the crack, where one is open."""
        prestressed, tendons = self.prestressed, self.prestressed.tendons.part(self.index)
        faces, in_tendons = self.uncracked_stresses(moment, axial)
        cracked = np.zeros(faces.shape, dtype=bool)
        for index, cracks in self.cracks(moment, axial, history, torque=torque):
            cracked[FACES.index(cracks.face), index] = True
        is_open = cracked & (faces > 0) & np.array([moment >= 0, moment < 0])
        for side, face in enumerate(FACES):
            index = np.flatnonzero(is_open[side])
            at, plane = self.index[index], self.part(index)._plane(face, np.abs(moment[index]))
            strain = plane.at(prestressed.depth_of(face, prestressed.heights[:, at]))
            force = prestressed.decompression_force[:, at] + prestressed.stiffness[:, at] * strain
            in_tendons[:, index] = force / tendons.area[:, index]
            faces[side, index] = self._concrete_stress(plane.at(self.section.shape.height))
            faces[1 - side, index] = self._concrete_stress(plane.face_strain)
        if self.materials:
            yielded = yielded_stress(in_tendons, tendons.E, tendons.fy, tendons.strength)
            in_tendons = np.where(tendons.stiffness > 0, yielded, in_tendons)
        return faces, in_tendons

    def _concrete_stress(self, strain: Array) -> Array:
        if self.materials:
            return self.materials.concrete(strain)
        return np.asarray(self.section.concrete.modulus * np.minimum(strain, 0))

    def _cracked_EI(
        self, moment: Array, axial: Array, history: History | None, torque: Array | None
    ) -> Array:
        added = np.abs(self._added(moment, axial, history, torque)[0])
        return np.asarray(1 / (1 / self.bending.uncracked_EI() + added / np.maximum(np.abs(moment), 1e-9)))

    def _uncracked_curvature(self, moment: Array, axial: Array) -> Array:
        """The prestress keeps its line, so it bends a section whose centroid is not the short-term one."""
        shift = self._creep_shift + self.bending.centroid_shift()
        from_tendons = axial - self.prestressed.axial[self.index]
        return np.asarray((moment + from_tendons * shift) / self.bending.uncracked_EI())

    def _added(self, moment: Array, axial: Array, history: History | None, torque: Array | None) -> Array:
        """(2, stations): the curvature that cracks add under load, and to that of shrinkage."""
        added = np.zeros((2, len(moment)))
        for side, face in enumerate(FACES):
            tension = self.stress_level(face, moment, axial)
            index = np.flatnonzero((tension > 0) & (SIGNS[face] * moment > 0))
            if not len(index):
                continue
            twist = None if torque is None else torque[index]
            level = self.stress_level(face, moment[index], axial[index], twist)
            if history is not None:
                level = np.maximum(level, self.bending.remembered_level(history.level[side, index]))
            if any(crack.face == face and crack.height for crack in self.surveyed):
                level = np.maximum(level, 1e3)
            found = self.part(index)._opening(face, moment[index], axial[index], level)
            if history is not None and history.moment[side, index].any():
                found[0] = np.maximum(found[0], self._from_yield(face, tension, history)[index])
            precompression = -self.stress_level(face, 0 * level, axial[index])
            width = _REOPENING * np.clip(precompression, 1e-3, 1)
            added[:, index] = SIGNS[face] * found * np.minimum(tension[index] / width, 1)
        return added

    def _opening(self, face: Face, moment: Array, axial: Array, level: Array) -> Array:
        """`_added` as magnitudes, where the moment opens `face`, which has been cracked to `level`."""
        added = np.zeros((2, len(moment)))
        uncracked_EI = np.full(len(moment), self.bending.uncracked_EI())
        index = np.flatnonzero(self._share(face, np.abs(moment), axial, level, uncracked_EI))
        if not len(index):
            return added
        laws, opening, axial = self.part(index), np.abs(moment[index]), axial[index]
        plane = laws._plane(face, opening)
        uncracked = SIGNS[face] * laws._uncracked_curvature(moment[index], axial)
        gain = np.clip(plane.curvature - uncracked, 0, 1e6 * opening / uncracked_EI[index])
        cracked_EI = 1 / (1 / uncracked_EI[index] + gain / opening)
        share = self._share(face, opening, axial, level[index], cracked_EI)
        added[0, index] = share * gain
        if self.shrinkage:
            unit = self.prestressed.shrinkage_curvature(self.section, face, plane, laws.index)
            more = self.shrinkage * unit - SIGNS[face] * self.plain.uncracked_curvature
            added[1, index] = share * np.maximum(more, 0)
        return added

    def _share(self, face: Face, opening: Array, axial: Array, level: Array, cracked_EI: Array) -> Array:
        """Of state II in the curvature. A law that does not say shows it in its EI without the tendons."""
        share = self.bending.cracked_share(face, level, axial, cracked_EI)
        if share is not None:
            return share
        uncracked = 1 / self.bending.uncracked_EI()
        own = 1 / self.bending.softened_EI(face, opening, axial, level) - uncracked
        whole = 1 / cracked_table(self.section, face).EI(opening, axial) - uncracked
        return np.asarray(np.maximum(own - 1e-12 * uncracked, 0) / np.maximum(whole, 1e-6 * uncracked))

    def _from_yield(self, face: Face, tension: Array, history: History) -> Array:
        """What cracks add where the steel has yielded: a line from decompression to that earlier state."""
        side = FACES.index(face)
        index = np.flatnonzero(history.moment[side])
        moment, axial, level = (one[side, index] for one in (history.moment, history.axial, history.level))
        share = np.minimum(tension[index] / self.stress_level(face, moment, axial), 1)
        added = np.zeros(len(tension))
        added[index] = share * self.part(index)._opening(face, moment, axial, level)[0]
        return added

    def _plane(self, face: Face, opening: Array) -> StrainPlane:
        """At a crack, with the bending law's own materials."""
        if self.curves:
            return self.curves[face].plane(opening, self.index)
        return self._linear_plane(self.section, face, opening)

    def _linear_plane(self, section: Section, face: Face, opening: Array) -> StrainPlane:
        whole = self.prestressed.whole_moment(SIGNS[face] * opening, self.index)
        return self.prestressed.cracked(section, face, whole, self.index)

    def _first_crack(self, face: Face, opening: Array, axial: Array) -> CrackedState:
        return self._state(self.prestressed.section, face, opening)

    def _state(self, section: Section, face: Face, opening: Array) -> CrackedState:
        plane, depth = self._linear_plane(section, face, opening), section.shape.height
        compressed = plane.compression_depth(depth)
        height = np.minimum(depth - compressed, DEEPEST * depth)
        outermost = profile(section.shape, section.bars, face).bar_depths.max(initial=0)
        stress = section.steel.E * np.maximum(plane.at(outermost), 0) * bool(section.bars)
        EI = np.maximum(opening / np.maximum(plane.curvature, 1e-30), SOFTEST * section.EI_uncracked)
        return CrackedState(height, crack_spacing(section, face, height), stress, EI, compressed <= 0)

    @property
    def _creep_shift(self) -> float:
        """How far creep raises the centroid."""
        return uncracked_section(self.section).centroid - uncracked_section(self.prestressed.section).centroid

    @cached_property
    def _interaction(self) -> Interaction | None:
        return self.plain._interaction
