"""The `aci318` bending provider: ACI 318-19's effective inertia, or Branson's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import require_switch
from stiffness.providers.bending import BendingLaw, BendingProvider, moment_at_level
from stiffness.sections.cracked_section import CrackedTable, cracked_table
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import Section, bending_strength, uncracked_section
from stiffness.sections.uncracked_section import Transformed, fibre_distance, gross_section


@dataclass(frozen=True)
class Aci318Law(BendingLaw):
    """The effective EI, between that of the gross section and that of state II."""

    section: Section
    branson: bool

    def EI(self, moment: Array, axial: Array) -> Array:
        gross_EI = self.uncracked_EI()
        EI = np.full(len(moment), gross_EI)
        for face, opening in zip(FACES, (moment, -moment), strict=True):
            onset = self._softening_moment(face, axial)
            index = np.flatnonzero(opening > onset)
            ratio = onset[index] / opening[index]
            cracked_EI = np.minimum(self._tables[face].EI(opening[index], axial[index]), gross_EI)
            if self.branson:
                EI[index] = ratio**3 * gross_EI + (1 - ratio**3) * cracked_EI
            else:
                EI[index] = cracked_EI / (1 - ratio**2 * (1 - cracked_EI / gross_EI))
        return EI

    def cracking_moment(self, face: Face, axial: Array) -> Array:
        return self._moment_at_rupture_share(face, axial, 1)

    def softened_EI(self, face: Face, opening: Array, axial: Array, level: Array) -> Array:
        if not axial.any():
            return super().softened_EI(face, opening, axial, level)
        # State II is that of today's forces, so that compression can close an old crack.
        gross_EI = self.uncracked_EI()
        cracked_EI = np.minimum(self._tables[face].EI(opening, axial), gross_EI)
        zeta = self._distribution(face, level, axial, cracked_EI)
        return np.asarray(1 / ((1 - zeta) / gross_EI + zeta / cracked_EI))

    def distribution(self, face: Face, level: Array, axial: Array) -> Array:
        """zeta, the share of state II in the curvature, with the state II of pure bending."""
        cracked_EI = min(self._tables[face].pure.EI, self.uncracked_EI())
        return self._distribution(face, level, axial, cracked_EI)

    def cracked_share(self, face: Face, level: Array, axial: Array, cracked_EI: Array) -> Array:
        return self._distribution(face, level, axial, cracked_EI)

    def centroid_shift(self) -> float:
        return self._gross.centroid - uncracked_section(self.section).centroid

    def uncracked_EI(self) -> float:
        return self.section.concrete.modulus * self._gross.inertia

    def yielding_choice(self) -> str:
        stiffening = "branson" if self.branson else "aci318"
        return f'{{ name = "fibre", stiffening = "{stiffening}" }}'

    def _distribution(self, face: Face, level: Array, axial: Array, cracked_EI: Array | float) -> Array:
        """The zeta for which 1/EI = (1 - zeta)/EI_gross + zeta/EI_cracked gives the effective EI."""
        onset = self._softening_moment(face, axial)
        ratio = onset / np.maximum(moment_at_level(self, face, level, axial), onset)
        if not self.branson:
            return np.asarray(1 - ratio**2)
        cracked_part = (1 - ratio**3) * cracked_EI
        gross_part = ratio**3 * self.uncracked_EI()
        return np.asarray(cracked_part / (cracked_part + gross_part))

    @cached_property
    def _tables(self) -> dict[Face, CrackedTable]:
        return {face: cracked_table(self.section, face) for face in FACES}

    @cached_property
    def _gross(self) -> Transformed:
        return gross_section(self.section.shape)

    def _softening_moment(self, face: Face, axial: Array) -> Array:
        """The moment from which EI falls: at two thirds of the modulus of rupture, or all for Branson."""
        share = 1 if self.branson else 2 / 3
        return np.maximum(self._moment_at_rupture_share(face, axial, share), 1e-9)

    def _moment_at_rupture_share(self, face: Face, axial: Array, share: float) -> Array:
        """The moment that takes the gross section to `share` of its modulus of rupture."""
        section, gross = self.section, self._gross
        distance = fibre_distance(section.shape, gross.centroid, face)
        # The axial force acts at the transformed centroid, so it bends the gross section a little.
        eccentricity = distance - fibre_distance(section.shape, uncracked_section(section).centroid, face)
        bending_stress = share * bending_strength(section) - axial / gross.area
        return bending_stress * gross.inertia / distance - axial * eccentricity


@dataclass(frozen=True)
class Aci318(BendingProvider):
    """ACI 318-19's effective inertia, on the gross section, with `fct` as the modulus of rupture."""

    branson: bool = False
    """Whether to use Branson's cubic rule, of the earlier editions."""

    def __post_init__(self) -> None:
        require_switch(self.branson, "branson")

    def law(self, section: Section) -> BendingLaw:
        return Aci318Law(section, self.branson)
