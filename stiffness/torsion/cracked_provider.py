"""The base of every provider that models a normal crack."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.validation import require_between, require_switch
from stiffness.providers.torsion import TorsionLaw, TorsionProvider
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.torsion.block_response import BlockResponse
from stiffness.torsion.crack_flexibility import Flexibility, crossed_bars, rigid_turn
from stiffness.torsion.cracked_law import CrackedLaw, Method
from stiffness.torsion.dowels import Dowels, friberg_dowels, thesis_dowels
from stiffness.torsion.strength import CRACKING_RULES

_DOWEL_LAWS = ("thesis", "friberg", "none")


@dataclass(frozen=True, kw_only=True)
class CrackedTorsion(TorsionProvider):
    """Write `flexibility`; dowels, interpolation over cracks, diagonal cracking and strength come with it."""

    dowels: str = "thesis"
    """The bars' law: "thesis" (Orlova's, nonlinear), "friberg" (linear) or "none" (the bars are cut)."""
    bedding: float = 0.5
    """The modulus of the concrete under a bar, divided by E: 0.5 near a face, 1 deep inside."""
    slip_rule: bool = False
    """Take GJ from the slip at the bars (Orlova 2020, eq. 4.5), not from the block's twist."""
    diagonal: bool = True
    """Soften past the cracking torque."""
    cracking_torque: str = "elastic"
    """Its rule: "elastic" (Saint-Venant's peak stress), "ec2" (the thin-walled tube) or "aci318"."""

    spacing_step: ClassVar[float] = 2.0
    """The ratio of crack spacings over which the log of the flexibility is close to a parabola."""
    strength_error: ClassVar[float] = 1.0
    """The factor by which the strength at a crack can be too high. A rigid turn flatters the dowels."""

    def __post_init__(self) -> None:
        name = str(self.dowels).strip().lower()
        if not isinstance(self.dowels, str) or name not in _DOWEL_LAWS:
            raise unknown("dowel law", self.dowels, _DOWEL_LAWS, "dowels")
        object.__setattr__(self, "dowels", name)
        require_between(self.bedding, 0.01, 10, "bedding", "the modulus under a bar as a share of E")
        require_switch(self.slip_rule, "slip_rule")
        require_switch(self.diagonal, "diagonal")
        rule = str(self.cracking_torque).strip().lower()
        if rule not in CRACKING_RULES:
            raise unknown("rule", self.cracking_torque, CRACKING_RULES, "cracking_torque")
        object.__setattr__(self, "cracking_torque", rule)

    @abstractmethod
    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        """Stage 1: one block with the bars cut.

        Args:
            section: A slab strip comes as a rectangle.
            crack: It is never 0 high.
        """

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        """Warnings if the method cannot be trusted on these cracks, of which there is at least one.

        Args:
            section: With its bars.
            height: Of each crack, m.
            spacing: Of each, m.
        """
        return []

    def law(self, section: Section) -> TorsionLaw:
        """The law that is built on `flexibility`.

        Args:
            section: With its bars.
        """
        method = Method(
            self.block,
            self.caveats,
            self.diagonal,
            self.spacing_step,
            self.strength_error,
            self.cracking_torque,
        )
        return CrackedLaw(method, section)

    def block(self, section: Section, crack: Crack) -> BlockResponse:
        """Stage 1 with the bars' law, ready for stages 2 and 3.

        Args:
            section: With its bars.
            crack: Its face, height and spacing.
        """
        if crack.height == 0:
            return BlockResponse(section, crack, rigid_turn(section, crack, section.GJ_uncracked), None)
        found = self.flexibility(section, crack)
        size = 2 * len(crossed_bars(section, crack))
        fits = np.shape(found.TQ) == (size,) and np.shape(found.QQ) == (size, size)
        if not (fits and found.TT > 0 and np.isfinite(found.TT + np.sum(found.TQ) + np.sum(found.QQ))):
            raise InputError(
                f"{type(self).__name__}.flexibility must give a positive TT and finite TQ and QQ with "
                f"{size} components, two for each bar that the crack crosses",
                "torsion",
            )
        return BlockResponse(section, crack, found, self._dowel_law(section, crack), self.slip_rule)

    def _dowel_law(self, section: Section, crack: Crack) -> Dowels | None:
        diameters = np.repeat([bar.diameter for bar in crossed_bars(section, crack)], 2)
        modulus = self.bedding * section.concrete.modulus
        if self.dowels == "friberg":
            return friberg_dowels(diameters, modulus, section.steel.E)
        return thesis_dowels(diameters, modulus) if self.dowels == "thesis" else None
