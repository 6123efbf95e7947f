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
    """The base of a torsion provider that models normal cracks.

    Write `flexibility`. Dowels, interpolation over cracks, diagonal cracking and strength come with it.
    """

    dowels: str = "thesis"
    """The bars' law: "thesis" (Orlova's, nonlinear), "friberg" (linear) or "none" (the bars are cut)."""
    bedding: float = 0.5
    """The modulus of the concrete under a bar, divided by E: 0.5 near a face, 1 deep inside."""
    slip_rule: bool = False
    """Whether GJ comes from the slip at the bars (Orlova 2020, eq. 4.5), not from the block's twist."""
    diagonal: bool = True
    """Whether diagonal cracks lower GJ past the cracking torque."""
    cracking_torque: str = "elastic"
    """The cracking torque's rule: "elastic" (Saint-Venant), "ec2" (the thin-walled tube) or "aci318"."""

    spacing_step: ClassVar[float] = 2.0
    """The ratio of crack spacings over which the log of the flexibility is close to a parabola."""
    strength_error: ClassVar[float] = 1.0
    """The factor by which the strength at a crack can be too high, as it is with `rigid_turn`."""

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
        """The flexibility of one block between two cracks, with the bars cut (stage 1).

        Args:
            section: The section with its bars. A slab strip comes as a rectangle.
            crack: The crack at each end of the block. Its height is never zero.
        """

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        """Warnings if the method cannot be trusted on these cracks, of which there is at least one.

        Args:
            section: The section with its bars.
            height: The height of each crack, m.
            spacing: The spacing of each crack, m.
        """
        return []

    def law(self, section: Section) -> TorsionLaw:
        """The section's torsion law, which is built on `flexibility`.

        Args:
            section: The section with its bars.
        """
        method = Method(
            block=self.block,
            caveats=self.caveats,
            diagonal=self.diagonal,
            spacing_step=self.spacing_step,
            strength_error=self.strength_error,
            cracking_torque=self.cracking_torque,
        )
        return CrackedLaw(method, section)

    def block(self, section: Section, crack: Crack) -> BlockResponse:
        """One block's flexibility with the bars' law, which give its dowel forces, stiffness and strength.

        Args:
            section: The section with its bars.
            crack: The crack at each end of the block.
        """
        if crack.height == 0:
            return BlockResponse(section, crack, rigid_turn(section, crack, section.GJ_uncracked), None)
        flexibility = self.flexibility(section, crack)
        size = 2 * len(crossed_bars(section, crack))
        if not _is_valid(flexibility, size):
            raise InputError(
                f"{type(self).__name__}.flexibility must give a positive TT and finite TQ and QQ with "
                f"{size} components, two for each bar that the crack crosses",
                "torsion",
            )
        return BlockResponse(section, crack, flexibility, self._dowel_law(section, crack), self.slip_rule)

    def _dowel_law(self, section: Section, crack: Crack) -> Dowels | None:
        diameters = np.repeat([bar.diameter for bar in crossed_bars(section, crack)], 2)
        modulus = self.bedding * section.concrete.modulus
        if self.dowels == "friberg":
            return friberg_dowels(diameters, modulus, section.steel.E)
        return thesis_dowels(diameters, modulus) if self.dowels == "thesis" else None


def _is_valid(flexibility: Flexibility, size: int) -> bool:
    """Whether a flexibility has `size` force components, finite terms and a positive twist."""
    TT, TQ, QQ = flexibility.TT, flexibility.TQ, flexibility.QQ
    if np.shape(TQ) != (size,) or np.shape(QQ) != (size, size):
        return False
    return bool(TT > 0 and np.isfinite(TT + np.sum(TQ) + np.sum(QQ)))
