"""The stepped beam: a cracked block as lengths of shallower section (Orlova 2020, section 2.3)."""

import math
from dataclasses import dataclass
from typing import ClassVar

from stiffness.elasticity.saint_venant import torsion_constant
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import as_text, notice_of
from stiffness.inputs.validation import require_between, require_switch
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape
from stiffness.torsion.crack_flexibility import Flexibility, rigid_turn
from stiffness.torsion.cracked_provider import CrackedTorsion
from stiffness.torsion.outlines import cut_off
from stiffness.torsion.stacked_rectangles import STACKED, Layer, Stack, summed_constant


@dataclass(frozen=True, kw_only=True)
class SteppedTorsion(CrackedTorsion):
    """A quick estimate for deep solid and thin-walled open sections."""

    angle: float = 45.0
    """The slope in degrees at which the working depth recovers from the crack's tip."""
    summed: bool = False
    """Sum rectangles as the thesis does, in place of the exact constant of each outline."""

    # The rule has kinks that move with the spacing.
    spacing_step: ClassVar[float] = 1.1
    strength_error: ClassVar[float] = 3.0

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_options(self.angle, self.summed)

    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        J = stepped_constant(section.shape, crack, angle=self.angle, summed=self.summed)
        return rigid_turn(section, crack, section.concrete.G * J)

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        shape = section.shape
        if shape.holes or shape.kind == "slab" or shape.area > 1.2 * shape.height**2:
            cause = (
                "the stepped method can be several times too soft on slab strips, wide sections and boxes; "
                'use torsion = "solid"'
            )
            return [as_text(notice_of("stepped-too-soft", cause))]
        return []


def stepped_constant(
    shape: Shape,
    crack: Crack,
    other_height: float | None = None,
    *,
    angle: float = 45.0,
    summed: bool = False,
) -> float:
    """The torsion constant of the block between two cracks, with the bars cut, m4.

    L/J = l1/J(he1) + l2/J(he2) + (L - l1 - l2)/J(h), where l = min(hc/tan(angle), L/2) and
    he = h - hc + l tan(angle)/2. The second crack is `other_height` high, or as high as the first.
    """
    _check_options(angle, summed)
    other = crack if other_height is None else Crack(crack.face, other_height, crack.spacing)
    slope = math.tan(math.radians(angle))
    constant = _summed_constant if summed else _exact_constant
    # Equal ends are solved once and counted twice.
    ends, count = ((crack,), 2) if crack == other else ((crack, other), 1)
    middle_length = crack.spacing
    end_flexibility = 0.0
    for end in ends:
        end.check_fits(shape)
        end_length = min(end.height / slope, crack.spacing / 2)
        mean_lost_depth = end.height - end_length * slope / 2
        end_flexibility += count * end_length / constant(shape, crack.face, mean_lost_depth)
        middle_length -= count * end_length
    middle_flexibility = middle_length / constant(shape, crack.face, 0.0)
    return crack.spacing / (end_flexibility + middle_flexibility)


def _check_options(angle: float, summed: bool) -> None:
    require_between(angle, 10, 80, "angle", "the slope in degrees at which the depth recovers")
    require_switch(summed, "summed")


def _exact_constant(shape: Shape, face: Face, lost_depth: float) -> float:
    """Saint-Venant's J of the shape less `lost_depth` at a face, m4."""
    return torsion_constant(cut_off(shape, face, lost_depth) if lost_depth else shape.polygon)


def _summed_constant(shape: Shape, face: Face, lost_depth: float) -> float:
    """J of the shape less `lost_depth` at a face, as a sum of rectangles, m4."""
    if shape.kind not in STACKED:
        raise InputError(
            f"a {shape.kind} is not a stack of rectangles; leave this option out", "torsion.summed"
        )
    stack = Stack.of(shape, face)
    if not lost_depth:
        return summed_constant(stack.near, stack.web, stack.far)
    # The thesis keeps nothing of the flange on the cracked face.
    working_depth = shape.height - lost_depth
    web = Layer(stack.web.width, working_depth - stack.far.thickness)
    flange = Layer(stack.far.width, min(stack.far.thickness, working_depth))
    return summed_constant(web, flange)
