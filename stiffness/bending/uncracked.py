"""The `uncracked` bending provider: EI stays that of state I."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.providers.bending import BendingLaw, BendingProvider
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section, cracking_moment


@dataclass(frozen=True)
class UncrackedLaw(BendingLaw):
    """The transformed section's EI and cracking moment."""

    section: Section

    def EI(self, moment: Array, axial: Array) -> Array:
        return np.full(len(moment), self.section.EI_uncracked)

    def uncracked_EI(self) -> float:
        return self.section.EI_uncracked

    def cracking_moment(self, face: Face, axial: Array) -> Array:
        return cracking_moment(self.section, face, axial)


@dataclass(frozen=True)
class Uncracked(BendingProvider):
    """EI stays that of the transformed section. Torsion still sees the cracks."""

    def law(self, section: Section) -> BendingLaw:
        return UncrackedLaw(section)

    def softens_when_cracked(self) -> bool:
        return False
