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
    """Curvatures are sagging positive, in 1/m."""

    section: Section
    """At its effective modulus."""
    strain: float
    """The free one, shortening positive."""
    uncracked_EI: float
    """As the bending law has it."""

    @cached_property
    def uncracked(self) -> float:
        """The curvature in state I."""
        return self._restraint(uncracked_section(self.section).centroid) / self.section.EI_uncracked

    def added_by_cracks(self, moment: Array, EI: Array) -> Array:
        """zeta times what state II adds. zeta is where 1/EI lies between the states, under any bending law.

        Args:
            moment: Sagging positive; it tells which face is open.
            EI: The secant stiffness at each station, N m2.
        """
        flexibility, curvature = self._gains[:, (moment < 0).astype(np.intp)]
        zeta = np.clip((1 / EI - 1 / self.uncracked_EI) / flexibility, 0, 1)
        return np.asarray(zeta * curvature)

    @cached_property
    def _gains(self) -> Array:
        """(2, faces): what state II adds to the flexibility, and to the curvature."""
        return np.array([self._gain(face) for face in FACES]).T

    def _gain(self, face: Face) -> tuple[float, float]:
        shape = self.section.shape
        height, _, EI, _ = cracked_table(self.section, face).pure
        axis = shape.bottom + height if face == "bottom" else shape.top - height
        flexibility = max(1 / EI - 1 / self.uncracked_EI, 1e-3 / self.uncracked_EI)
        curvature = self._restraint(axis) / EI - self.uncracked
        # Curvature must rise with the moment, so cracking never takes any away.
        return flexibility, SIGNS[face] * max(SIGNS[face] * curvature, 0)

    def _restraint(self, centroid: float) -> float:
        """The moment of the bars' restraining force about the height `centroid`."""
        first_moment = sum(bar.area * (centroid - bar.z) for bar in self.section.bars)
        return self.strain * self.section.steel.E * first_moment
