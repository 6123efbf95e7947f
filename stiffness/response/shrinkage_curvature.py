"""The curvature that bars give a section by restraining its shrinkage (EN 1992-1-1, eq. 7.21)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import Section, uncracked_section


@dataclass(frozen=True)
class Shrinkage:
    """The shrinkage curvatures of one section, sagging positive, in 1/m."""

    section: Section
    """The section at its effective modulus."""
    strain: float
    """The free shrinkage strain, shortening positive."""
    uncracked_EI: float
    """The bending law's EI in state I, N m2."""

    @cached_property
    def uncracked(self) -> float:
        """The curvature in state I."""
        return self._restraint_moment(uncracked_section(self.section).centroid) / self.section.EI_uncracked

    def added_by_cracks(self, moment: Array, EI: Array) -> Array:
        """zeta times what state II adds. zeta is where 1/EI lies between the states, under any bending law.

        Args:
            moment: The moment at each station, sagging positive, N m. It tells which face is open.
            EI: The secant stiffness at each station, N m2.
        """
        flexibility_gain, curvature_gain = self._gains[:, (moment < 0).astype(np.intp)]
        zeta = np.clip((1 / EI - 1 / self.uncracked_EI) / flexibility_gain, 0, 1)
        return np.asarray(zeta * curvature_gain)

    @cached_property
    def _gains(self) -> Array:
        """What state II adds to the flexibility, and to the shrinkage curvature: (2, faces)."""
        return np.array([self._gain(face) for face in FACES]).T

    def _gain(self, face: Face) -> tuple[float, float]:
        shape = self.section.shape
        cracked = cracked_table(self.section, face).pure
        height = cracked.crack_height
        neutral_axis = shape.bottom + height if face == "bottom" else shape.top - height
        flexibility_gain = max(1 / cracked.EI - 1 / self.uncracked_EI, 1e-3 / self.uncracked_EI)
        curvature_gain = self._restraint_moment(neutral_axis) / cracked.EI - self.uncracked
        # Curvature must rise with the moment, so cracking never takes any away.
        return flexibility_gain, SIGNS[face] * max(SIGNS[face] * curvature_gain, 0)

    def _restraint_moment(self, centroid: float) -> float:
        """The moment of the bars' restraining force about the height `centroid`."""
        first_moment = sum(bar.area * (centroid - bar.z) for bar in self.section.bars)
        return self.strain * self.section.steel.E * first_moment
