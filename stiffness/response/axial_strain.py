"""The axial strain of a section that cracks under axial force and moment (EN 1992-1-1, eq. 7.18)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import uncracked_section
from stiffness.sections.uncracked_section import fibre_distance


@dataclass(frozen=True)
class AxialLaw:
    """A section's axial strain at its uncracked centroid, lengthening positive. The bars stay elastic."""

    laws: SectionLaws

    def added_strain(self, moment: Array, axial: Array, history: History | None = None) -> Array:
        """What cracks and creep add to the strain of the uncracked section under a short-term load.

        Args:
            moment: The moment at each station, sagging positive, N m.
            axial: The axial force at each station, tension positive, N.
            history: The cracks of earlier stages.
        """
        uncracked = axial / self._EA
        cracked = self._cracked_strain(moment, axial, uncracked)
        zeta = np.max([self._distribution(face, moment, axial, history) for face in FACES], axis=0)
        # ACI 318's multiplier acts on every deformation alike.
        long_term_EI, _ = self.laws.uncracked
        growth = self.laws.section.EI_uncracked / long_term_EI
        strain = growth * (uncracked + zeta * (cracked - uncracked))
        return np.asarray(strain - axial / self._short_term_EA)

    def _cracked_strain(self, moment: Array, axial: Array, uncracked: Array) -> Array:
        """The strain in state II; the `uncracked` one where the forces open neither face."""
        strain = uncracked
        axial_as_moment = axial * self.laws.section.shape.height
        for face in FACES:
            angles, unit_strains = self._state_two[face]
            opening = SIGNS[face] * moment
            angle = np.arctan2(axial_as_moment, opening)
            opens_face = (angles[0] <= angle) & (angle <= angles[-1])
            if face == FACES[0]:
                # Between the two faces' tables lies a sliver of uniform tension, where their ends meet.
                opens_face |= (angle > angles[-1]) & (axial_as_moment > 0)
            with_face_open = np.interp(angle, angles, unit_strains) * np.hypot(axial_as_moment, opening)
            strain = np.where(opens_face, with_face_open, strain)
        return strain

    def _distribution(self, face: Face, moment: Array, axial: Array, history: History | None) -> Array:
        """zeta: where the bending law puts 1/EI between the states, in pure bending that cracks as far.

        It is zero until the face cracks, even under a law whose EI falls before that.
        """
        bending = self.laws.bending
        level = self.laws.stress_level(face, moment, axial)
        if history is not None:
            level = history.softening_level(bending, face, slice(None), level)
        zeta, index = np.zeros(len(level)), np.flatnonzero(level > 1)
        if len(index):
            no_force = np.zeros(len(index))
            uncracked_flexibility = 1 / bending.uncracked_EI()
            gain = 1 / bending.softened_EI(face, no_force, no_force, level[index]) - uncracked_flexibility
            full_gain = 1 / cracked_table(self.laws.section, face).pure.EI - uncracked_flexibility
            zeta[index] = np.clip(gain / max(full_gain, 1e-3 * uncracked_flexibility), 0, 1)
        return zeta

    @cached_property
    def _state_two(self) -> dict[Face, tuple[Array, Array]]:
        """Each face's directions of (M, N h), and the strains in state II under forces of unit size."""
        section, tables = self.laws.section, {}
        for face in FACES:
            table = cracked_table(section, face)
            centroid = fibre_distance(section.shape, uncracked_section(section).centroid, face)
            tables[face] = table.angle, table.curvature * (table.height - centroid)
        return tables

    @cached_property
    def _EA(self) -> float:
        return self.laws.section.concrete.modulus * uncracked_section(self.laws.section).area

    @cached_property
    def _short_term_EA(self) -> float:
        short_term = self.laws.section.with_creep(0)
        return short_term.concrete.modulus * uncracked_section(short_term).area
