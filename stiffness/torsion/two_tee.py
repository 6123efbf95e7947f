"""A cracked block as two tees joined along the crack's tip (Orlova 2020, section 2.2.1)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted_range
from stiffness.inputs.notices import as_text, notice_of
from stiffness.providers.torsion import TorsionLaw
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.torsion.crack_flexibility import Flexibility, rigid_turn
from stiffness.torsion.cracked_provider import CrackedTorsion
from stiffness.torsion.stacked_rectangles import Layer, Stack, summed_constant

_HARMONICS = np.arange(1, 2000, 2)
_CURE = 'use torsion = "solid"'


@dataclass(frozen=True, kw_only=True)
class TwoTeeTorsion(CrackedTorsion):
    """For a thin-webbed I or tee whose crack ends in the web."""

    strength_error: ClassVar[float] = 3.0

    def law(self, section: Section) -> TorsionLaw:
        _check_shape(section)
        return super().law(section)

    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        return rigid_turn(section, crack, crack.spacing / (2 * half_twist(section, crack)))

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        width, web = Stack.of(section.shape, "bottom").web
        found: list[str] = []
        if width > web / 4:
            cause = f"the two-tee method takes the web as a thin plate, and this one is thick; {_CURE}"
            found.append(as_text(notice_of("two-tee-thick-web", cause)))
        # The tees cannot bend sideways in this method, which locks a long block.
        if spacing.max() > 1.5 * section.shape.height:
            cause = f"the two-tee method is too stiff for cracks over 1.5 depths apart; {_CURE}"
            found.append(as_text(notice_of("two-tee-long-block", cause)))
        return found


@dataclass(frozen=True)
class Tee:
    """One side of the cut: its stiffness, the distance from its centroid to the cut, and its clear web."""

    GJ: float
    arm: float
    stem: float


def tees(section: Section, crack: Crack) -> tuple[Tee, Tee]:
    """The uncracked tee and the cracked one."""
    _check_shape(section)
    stack = Stack.of(section.shape, crack.face)
    width, web = stack.web
    cracked = crack.height - stack.near[1]
    if not -1e-7 <= cracked <= web + 1e-7:
        heights = quoted_range(stack.near[1], stack.near[1] + web, section=1)
        raise InputError(
            f"two-tee needs a crack that ends in the web, {heights} from the {crack.face} face, "
            f"but this one ends in a flange; {_CURE}",
            "torsion",
        )

    def tee(stem: float, flange: Layer) -> Tee:
        areas = width * stem, flange[0] * flange[1]
        arm = (areas[0] * stem / 2 + areas[1] * (stem + flange[1] / 2)) / sum(areas)
        return Tee(section.concrete.G * summed_constant((width, stem), flange), arm, stem)

    return tee(max(web - cracked, 0), stack.far), tee(max(cracked, 0), stack.near)


def half_twist(section: Section, crack: Crack, ku: float = 1.0) -> float:
    """The twist of half a block under a unit torque, with the bars cut.

    The shear flow and the moment between the tees are sine series. `ku` multiplies the web's plate
    stiffness; the thesis's own program uses 1, and its table 2.1 much more.
    """
    one, two = tees(section, crack)
    plate = ku * section.concrete.modulus * dict(section.shape.sizes)["width"] ** 3 / 12
    a = _HARMONICS * np.pi / crack.spacing
    m = 4 / (_HARMONICS * np.pi)
    # Each flexibility is the twist of the two tees, plus the bending of their stems as plates.
    twist_A = one.arm**2 / one.GJ + two.arm**2 / two.GJ
    bending_A = a**2 * (one.stem**3 + two.stem**3) / (3 * plate)
    A = twist_A + bending_A
    twist_B = one.arm / one.GJ - two.arm / two.GJ
    bending_B = a**2 * (one.stem**2 - two.stem**2) / (2 * plate)
    B = twist_B + bending_B
    twist_C = 1 / one.GJ + 1 / two.GJ
    bending_C = a**2 * (one.stem + two.stem) / plate
    C = twist_C + bending_C
    divisor = one.GJ * (A * C - B**2)
    flow = (C * one.arm - B) * m / divisor
    moment = (A - B * one.arm) * m / divisor
    return float(crack.spacing / 2 - np.sum((moment + one.arm * flow) / a)) / one.GJ


def _check_shape(section: Section) -> None:
    if section.shape.kind not in ("tee", "i"):
        named = f" such as {section.name!r}" if section.name else ""
        raise InputError(
            f"two-tee is for an I or a tee, not a {section.shape.kind}{named}; {_CURE}", "torsion"
        )
