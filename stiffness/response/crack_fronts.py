"""The ends of cracked lengths, for a bending law that jumps at the cracking moment.

A station stands for a short length of its member. At the end of a cracked length only a share of that length
has cracked, and the station takes that share of the jump. A "level" is a face's tension, uncracked, divided
by its strength.
"""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.providers.bending import BendingLaw

_JUST_CRACKED_LEVEL = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class CrackFronts:
    """How the cracked share of each station's length grows with its level. Stations are the last axis."""

    onset: Array
    """The station's level when the first point of its length cracks."""
    width: Array
    """The further rise of the level that cracks the whole length."""

    def part(self, index: Indices | slice) -> "CrackFronts":
        """The fronts at some of the stations."""
        return CrackFronts(self.onset[..., index], self.width[..., index])

    def row(self, number: int) -> "CrackFronts":
        """The fronts of one face, or of one principal direction."""
        return CrackFronts(self.onset[number], self.width[number])

    def softening_level(self, level: Array, rise: Array) -> Array:
        """The level at which the law's ramp gives the cracked share of its jump. `rise` is `jump_rise`."""
        cracked_share = np.clip((level - self.onset) / self.width, 0, 1)
        wholly_cracked = np.maximum(level, 1) + rise
        return np.where(cracked_share > 0, 1 + cracked_share * (wholly_cracked - 1), np.minimum(level, 1))


def jump_rise(law: BendingLaw, level: Array) -> Array:
    """What must be added to a level, taken as at least 1, for the law to give its whole jump."""
    cracked_level = np.maximum(level, _JUST_CRACKED_LEVEL)
    return np.asarray(law.remembered_level(cracked_level) - cracked_level)


def jumps(law: BendingLaw) -> bool:
    """Whether the law smooths a jump at the cracking moment."""
    return bool(jump_rise(law, np.ones(1))[0] > 0)
