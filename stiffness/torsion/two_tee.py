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

_ODD_HARMONICS = np.arange(1, 2000, 2)
_CURE = 'use torsion = "solid"'


@dataclass(frozen=True, kw_only=True)
class TwoTeeTorsion(CrackedTorsion):
    """The two-tee method, for a thin-webbed I or tee whose crack ends in the web."""

    strength_error: ClassVar[float] = 3.0

    def law(self, section: Section) -> TorsionLaw:
        _check_shape(section)
        return super().law(section)

    def flexibility(self, section: Section, crack: Crack) -> Flexibility:
        return rigid_turn(section, crack, crack.spacing / (2 * half_twist(section, crack)))

    def caveats(self, section: Section, height: Array, spacing: Array) -> list[str]:
        web_width, web_height = Stack.of(section.shape, "bottom").web
        caveats: list[str] = []
        if web_width > web_height / 4:
            cause = f"the two-tee method takes the web as a thin plate, and this one is thick; {_CURE}"
            caveats.append(as_text(notice_of("two-tee-thick-web", cause)))
        # The tees cannot bend sideways in this method, which locks a long block.
        if spacing.max() > 1.5 * section.shape.height:
            cause = f"the two-tee method is too stiff for cracks over 1.5 depths apart; {_CURE}"
            caveats.append(as_text(notice_of("two-tee-long-block", cause)))
        return caveats


@dataclass(frozen=True)
class Tee:
    """The part of the section on one side of a cut along the crack's tip.

    Attributes:
        GJ: The torsional stiffness of the tee, as a sum of rectangles, N m2.
        arm: The distance from the tee's centroid to the cut, m.
        stem: The clear height of web from the tee's flange to the cut, m.
    """

    GJ: float
    arm: float
    stem: float


def tees(section: Section, crack: Crack) -> tuple[Tee, Tee]:
    """The uncracked tee and the cracked one."""
    _check_shape(section)
    stack = Stack.of(section.shape, crack.face)
    web_width, web_height = stack.web
    cracked_stem = crack.height - stack.near.thickness
    if not -1e-7 <= cracked_stem <= web_height + 1e-7:
        heights = quoted_range(stack.near.thickness, stack.near.thickness + web_height, section=1)
        raise InputError(
            f"two-tee needs a crack that ends in the web, {heights} from the {crack.face} face, "
            f"but this one ends in a flange; {_CURE}",
            "torsion",
        )

    def tee(stem: float, flange: Layer) -> Tee:
        stem_area = web_width * stem
        flange_area = flange.width * flange.thickness
        first_moment = stem_area * stem / 2 + flange_area * (stem + flange.thickness / 2)
        J = summed_constant(Layer(web_width, stem), flange)
        return Tee(GJ=section.concrete.G * J, arm=first_moment / (stem_area + flange_area), stem=stem)

    uncracked_stem = web_height - cracked_stem
    return tee(max(uncracked_stem, 0), stack.far), tee(max(cracked_stem, 0), stack.near)


def half_twist(section: Section, crack: Crack, ku: float = 1.0) -> float:
    """The twist of half a block under a unit torque, with the bars cut, rad/(N m).

    The shear flow and the moment between the tees are sine series. `ku` multiplies the web's plate
    stiffness; the thesis's own program uses 1, and its table 2.1 much more.
    """
    uncracked, cracked = tees(section, crack)
    web_width = dict(section.shape.sizes)["width"]
    plate_stiffness = ku * section.concrete.modulus * web_width**3 / 12
    wavenumber = _ODD_HARMONICS * np.pi / crack.spacing
    torque_amplitude = 4 / (_ODD_HARMONICS * np.pi)
    A, B, C = _flexibilities_at_cut(uncracked, cracked, wavenumber, plate_stiffness)
    # Cramer's rule for [[A, B], [B, C]] (flow, moment) = (arm, 1) torque_amplitude/GJ of the uncracked tee.
    divisor = uncracked.GJ * (A * C - B**2)
    flow = (C * uncracked.arm - B) * torque_amplitude / divisor
    moment = (A - B * uncracked.arm) * torque_amplitude / divisor
    passed_to_cracked_tee = np.sum((moment + uncracked.arm * flow) / wavenumber)
    return float(crack.spacing / 2 - passed_to_cracked_tee) / uncracked.GJ


def _flexibilities_at_cut(
    uncracked: Tee, cracked: Tee, wavenumber: Array, plate_stiffness: float
) -> tuple[Array, Array, Array]:
    """For each harmonic, the flexibility A to the shear flow, C to the moment, and B that couples them.

    Each is the twist of the two tees, plus the bending of their stems as plates.
    """
    twist_A = uncracked.arm**2 / uncracked.GJ + cracked.arm**2 / cracked.GJ
    twist_B = uncracked.arm / uncracked.GJ - cracked.arm / cracked.GJ
    twist_C = 1 / uncracked.GJ + 1 / cracked.GJ
    bending_A = wavenumber**2 * (uncracked.stem**3 + cracked.stem**3) / (3 * plate_stiffness)
    bending_B = wavenumber**2 * (uncracked.stem**2 - cracked.stem**2) / (2 * plate_stiffness)
    bending_C = wavenumber**2 * (uncracked.stem + cracked.stem) / plate_stiffness
    return twist_A + bending_A, twist_B + bending_B, twist_C + bending_C


def _check_shape(section: Section) -> None:
    if section.shape.kind not in ("tee", "i"):
        named = f" such as {section.name!r}" if section.name else ""
        raise InputError(
            f"two-tee is for an I or a tee, not a {section.shape.kind}{named}; {_CURE}", "torsion"
        )
