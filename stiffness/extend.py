"""What the author of a bending or torsion provider imports."""

from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.providers.bending import BendingLaw, BendingLimits, BendingProvider
from stiffness.providers.hooks import hookimpl
from stiffness.providers.torsion import CrackTorsion, TorsionCheck, TorsionLaw, TorsionProvider
from stiffness.sections.cracks import CrackField
from stiffness.sections.reinforcement import Face
from stiffness.torsion.crack_flexibility import Flexibility, crossed_bars, rigid_turn
from stiffness.torsion.cracked_provider import CrackedTorsion

__all__ = [
    "Array",
    "BendingLaw",
    "BendingLimits",
    "BendingProvider",
    "CrackField",
    "CrackTorsion",
    "CrackedTorsion",
    "Face",
    "Flexibility",
    "Indices",
    "Mask",
    "TorsionCheck",
    "TorsionLaw",
    "TorsionProvider",
    "crossed_bars",
    "hookimpl",
    "rigid_turn",
]
