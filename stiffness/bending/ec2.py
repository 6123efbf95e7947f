"""The `ec2` bending provider: EN 1992-1-1, 7.4.3."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.bending.uncracked import UncrackedLaw
from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import require_plausible
from stiffness.providers.bending import BendingLaw, BendingProvider, stress_level
from stiffness.sections.cracked_section import CrackedTable, cracked_table
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import Section

LONG_TERM_BETA = 0.5
"""The beta of eq. 7.19 under a sustained load."""
_RAMP_WIDTH = 0.05
"""The jump at Mcr, where beta is below 1, is spread over this share of Mcr so that the loop can converge."""


def distribution(level: Array, beta: float) -> Array:
    """zeta (EN 1992-1-1, eq. 7.19); zero up to a `level` of 1.

    `level` is sigma_s/sigma_sr. With the forces growing in proportion, that is the uncracked face's stress
    divided by its strength.
    """
    level = np.maximum(level, 1)
    zeta = 1 - beta / level**2
    if beta < 1:
        return zeta * np.minimum((level - 1) / _RAMP_WIDTH, 1)
    return zeta


@dataclass(frozen=True)
class Ec2Law(UncrackedLaw):
    """The curvature lies between those of states I and II, by zeta (eq. 7.18)."""

    beta: float
    stated: bool = False
    """Whether the user gave `beta`, which otherwise follows the load's duration."""

    def EI(self, moment: Array, axial: Array) -> Array:
        EI = np.full(len(moment), self.section.EI_uncracked)
        for face in FACES:
            opening = SIGNS[face] * moment
            level = stress_level(self, face, opening, axial)
            index = np.flatnonzero((level > 1) & (opening > 0))
            if len(index):
                EI[index] = self.softened_EI(face, opening[index], axial[index], level[index])
        return EI

    def softened_EI(self, face: Face, opening: Array, axial: Array, level: Array) -> Array:
        zeta = self.distribution(face, level, axial)
        cracked_EI = self._tables[face].EI(opening, axial)
        return 1 / ((1 - zeta) / self.section.EI_uncracked + zeta / cracked_EI)

    def distribution(self, face: Face, level: Array, axial: Array) -> Array:
        """zeta, the share of state II in the curvature."""
        return distribution(level, self.beta)

    def cracked_share(self, face: Face, level: Array, axial: Array, cracked_EI: Array) -> Array:
        return distribution(level, self.beta)

    def remembered_level(self, level: Array) -> Array:
        index = np.flatnonzero((level > 1) & (level < 1 + _RAMP_WIDTH))
        if self.beta == 1 or not len(index):
            return level
        # An old crack does not move with the forces, so it needs no ramp and takes the code's own zeta.
        ramp = np.linspace(1, 1 + _RAMP_WIDTH, 201)
        raised = level.copy()
        code_zeta = 1 - self.beta / level[index] ** 2
        raised[index] = np.interp(code_zeta, distribution(ramp, self.beta), ramp)
        return raised

    def yielding_choice(self) -> str:
        return f'{{ name = "fibre", beta = {self.beta:g} }}' if self.stated else '"fibre"'

    @cached_property
    def _tables(self) -> dict[Face, CrackedTable]:
        return {face: cracked_table(self.section, face) for face in FACES}


@dataclass(frozen=True)
class Ec2(BendingProvider):
    """Curvature passes from state I to state II with zeta = 1 - beta (Mcr/M)^2 (eqs. 7.18 and 7.19)."""

    beta: float | None = None
    """The factor for the load's duration: by default 1, and 0.5 where there is creep or shrinkage."""

    def __post_init__(self) -> None:
        if self.beta is not None:
            require_plausible(self.beta, 0, 1, "", "beta")

    def law(self, section: Section) -> BendingLaw:
        return Ec2Law(section, 1.0) if self.beta is None else Ec2Law(section, self.beta, stated=True)

    def long_term(self) -> BendingProvider:
        return _LongTermEc2(LONG_TERM_BETA) if self.beta is None else self

    def multiplier_choice(self) -> str | None:
        return '"aci318"' if self.beta is None else None


class _LongTermEc2(Ec2):
    """`Ec2` with the beta that creep or shrinkage gives by default, which does not count as stated."""

    def law(self, section: Section) -> BendingLaw:
        return Ec2Law(section, LONG_TERM_BETA)
