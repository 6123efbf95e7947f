"""The axial strain of a section that cracks under axial force and moment (EN 1992-1-1, eq. 7.18)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.section_laws import History, SectionLaws
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import uncracked_section
from stiffness.sections.uncracked_section import fibre_distance


@dataclass(frozen=True)
class AxialLaw:
    """Strain is at the uncracked centroid, and lengthening is positive. The bars stay elastic."""

    laws: SectionLaws

    def added_strain(self, moment: Array, axial: Array, history: History | None = None) -> Array:
        """What cracks and creep add to the strain of the uncracked section under a short-term load.

        Args:
            moment: Sagging positive, N m.
            axial: Tension positive, N.
            history: The cracks of earlier stages.
        """
        section = self.laws.section
        uncracked = axial / self._EA
        zeta = np.max([self._distribution(face, moment, axial, history) for face in FACES], axis=0)
        cracked = uncracked
        for face in FACES:
            angles, strains = self._state_two[face]
            opening, pull = SIGNS[face] * moment, axial * section.shape.height
            angle = np.arctan2(pull, opening)
            opens_face = (angles[0] <= angle) & (angle <= angles[-1])
            if face == FACES[0]:
                # Between the two faces' tables lies a sliver of uniform tension, where their ends meet.
                opens_face |= (angle > angles[-1]) & (pull > 0)
            strain = np.interp(angle, angles, strains) * np.hypot(pull, opening)
            cracked = np.where(opens_face, strain, cracked)
        # ACI 318's multiplier acts on every deformation alike.
        growth = section.EI_uncracked / self.laws.uncracked[0]
        strain = growth * (uncracked + zeta * (cracked - uncracked))
        return np.asarray(strain - axial / self._short_term_EA)

    def _distribution(self, face: Face, moment: Array, axial: Array, history: History | None) -> Array:
        """zeta: where the bending law puts 1/EI between the states, in pure bending that cracks as far."""
        bending = self.laws.bending
        level = self.laws.stress_level(face, moment, axial)
        if history is not None:
            level = np.maximum(level, bending.remembered_level(history.level[FACES.index(face)]))
        zeta, index = np.zeros(len(level)), np.flatnonzero(level > 1)
        if len(index):
            none, uncracked = np.zeros(len(index)), 1 / bending.uncracked_EI()
            gained = 1 / bending.softened_EI(face, none, none, level[index]) - uncracked
            most = 1 / cracked_table(self.laws.section, face).pure[2] - uncracked
            zeta[index] = np.clip(gained / max(most, 1e-3 * uncracked), 0, 1)
        return zeta

    @cached_property
    def _state_two(self) -> dict[Face, tuple[Array, Array]]:
        """By the direction of (M, N h): the strain under forces of unit size."""
        section, found = self.laws.section, {}
        for face in FACES:
            table = cracked_table(section, face)
            centroid = fibre_distance(section.shape, uncracked_section(section).centroid, face)
            found[face] = table.angle, table.curvature * (table.height - centroid)
        return found

    @cached_property
    def _EA(self) -> float:
        return self.laws.section.concrete.modulus * uncracked_section(self.laws.section).area

    @cached_property
    def _short_term_EA(self) -> float:
        fresh = self.laws.section.with_creep(0)
        return fresh.concrete.modulus * uncracked_section(fresh).area
