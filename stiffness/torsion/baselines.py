"""Providers that ignore cracks, to compare against."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import require_between
from stiffness.providers.torsion import TorsionLaw, TorsionProvider
from stiffness.sections.cracks import CrackField
from stiffness.sections.section import Section


@dataclass(frozen=True)
class UncrackedTorsion(TorsionProvider):
    """Saint-Venant's stiffness, whatever the load."""

    def law(self, section: Section) -> TorsionLaw:
        return ConstantLaw(section.GJ_uncracked)


@dataclass(frozen=True)
class FactorTorsion(TorsionProvider):
    """`ratio` times the uncracked stiffness along the whole member, as design offices assume."""

    ratio: float

    def __post_init__(self) -> None:
        require_between(self.ratio, 0, 1, "ratio", "the share of the uncracked GJ that is kept")

    def law(self, section: Section) -> TorsionLaw:
        return ConstantLaw(self.ratio * section.GJ_uncracked)


@dataclass(frozen=True)
class ConstantLaw(TorsionLaw):
    """A torsion law whose GJ is `value`, N m2, under any torque and with any cracks."""

    value: float

    def GJ(self, torque: Array, cracks: CrackField) -> Array:
        return np.full(np.shape(torque), self.value)

    @property
    def interacts(self) -> bool:
        return False
