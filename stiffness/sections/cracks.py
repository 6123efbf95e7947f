"""Normal (bending) cracks, as torsion sees them."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import require_plausible
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.shapes import Shape

DEEPEST = 0.97
"""The deepest crack that the torsion methods take, as a share of the section's height."""


@dataclass(frozen=True)
class Crack:
    """Evenly spaced normal cracks in one face.

    Args:
        face: The cracked face, "bottom" or "top".
        height: How far the cracks run in from that face, m.
        spacing: The distance between the cracks along the member, m.
    """

    face: Face
    height: float
    spacing: float

    def __post_init__(self) -> None:
        if self.face not in FACES:
            raise unknown("face", self.face, FACES, "face")
        if self.height != 0:
            require_plausible(self.height, 1, 15e3, "mm", "height")
        require_plausible(self.spacing, 10, 30e3, "mm", "spacing")

    def check_fits(self, shape: Shape) -> None:
        """Raise `InputError` if the cracks are too deep for a section.

        Args:
            shape: The section's outline.
        """
        self.check_depth(shape.height)

    def check_depth(self, depth: float) -> None:
        """Raise `InputError` if the cracks are too deep for a section of which only the depth is known.

        Args:
            depth: The overall depth of the section, m.
        """
        if self.height > DEEPEST * depth * (1 + 1e-9):
            raise InputError(
                f"a crack {quoted(self.height, section=1)} high leaves no uncracked zone in the "
                f"{quoted(depth, section=1)} deep section; "
                f"the methods hold up to {DEEPEST:.0%} of the depth",
                "height",
            )


@dataclass(frozen=True)
class CrackField:
    """The cracks of one face at many stations, as one-dimensional arrays of one length.

    Args:
        face: The cracked face, "bottom" or "top".
        height: How far the cracks run in from that face, m.
        spacing: The distance between the cracks along the member, m.
        formed: The share of the pattern that has formed. At 0 there is no crack, whatever the others hold.
    """

    face: Face
    height: Array
    spacing: Array
    formed: Array


def no_cracks(count: int) -> CrackField:
    """The field of `count` stations that have no crack."""
    return CrackField("bottom", height=np.zeros(count), spacing=np.ones(count), formed=np.zeros(count))
