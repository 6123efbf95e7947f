"""A section as a stack of rectangles, as the thesis's closed-form methods see it."""

from dataclasses import dataclass
from typing import NamedTuple

from stiffness.elasticity.saint_venant import rectangle_constant
from stiffness.sections.reinforcement import Face
from stiffness.sections.shapes import Shape

STACKED = ("rectangle", "slab", "tee", "ell", "i")
"""The kinds of shape that are such a stack."""


class Layer(NamedTuple):
    """One rectangle of a stack. Its width is along y and its thickness along z, both in m."""

    width: float
    thickness: float


@dataclass(frozen=True)
class Stack:
    """A web between the flange on the cracked face and the far one; a missing flange has no thickness."""

    near: Layer
    web: Layer
    far: Layer

    @classmethod
    def of(cls, shape: Shape, face: Face) -> "Stack":
        """The stack of a shape that is cracked from `face`."""
        sizes = dict(shape.sizes)
        top, bottom = (
            Layer(sizes.get(f"{name}_width", 0.0), sizes.get(f"{name}_thickness", 0.0))
            for name in ("flange", "bottom_flange")
        )
        web = Layer(sizes["width"], shape.height - top.thickness - bottom.thickness)
        return cls(bottom, web, top) if face == "bottom" else cls(top, web, bottom)


def summed_constant(*layers: Layer) -> float:
    """The sum of the rectangles' own torsion constants, m4."""
    return sum(rectangle_constant(width, thickness) for width, thickness in layers if thickness > 1e-9)
