"""State II: linear materials, and no concrete in tension."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from stiffness.inputs.arrays import Array, Mask
from stiffness.sections.crack_spacing import crack_spacing
from stiffness.sections.cracks import DEEPEST
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.uncracked_section import fibre_distance
from stiffness.sections.width_profile import profile

SOFTEST = 1e-4
"""No cracked EI is below this share of the uncracked one, not even without bars."""


@dataclass(frozen=True, eq=False)
class CrackedState:
    crack_height: Array
    crack_spacing: Array
    steel_stress: Array
    EI: Array
    through: Mask
    """Where the whole depth is in tension."""


def cracked_state(section: Section, face: Face, moment: Array, axial: Array) -> CrackedState:
    """`moment` is a magnitude that puts `face` in tension, about the uncracked transformed centroid."""
    return cracked_table(section, face).state(moment, axial)


@dataclass(frozen=True, eq=False)
class CrackedTable:
    """The state depends on the direction of (M, N h) alone, which turns one way as the neutral axis moves."""

    section: Section
    angle: Array
    height: Array
    spacing: Array
    curvature: Array
    """For forces of unit size in that direction."""
    stress: Array
    pure: tuple[float, float, float, float]
    """Without axial force: crack height, spacing, EI, and steel stress per unit moment."""

    def EI(self, moment: Array, axial: Array) -> Array | float:
        """`state(...).EI`, at no cost without axial force."""
        return self.state(moment, axial).EI if axial.any() else self.pure[2]

    def state(self, moment: Array, axial: Array) -> CrackedState:
        if not axial.any():
            ones = np.ones(len(moment))
            pure_height, pure_spacing, pure_EI, unit_stress = self.pure
            return CrackedState(
                pure_height * ones, pure_spacing * ones, unit_stress * moment, pure_EI * ones, ones < 0
            )
        uncracked, depth = self.section.EI_uncracked, self.section.shape.height
        angle = np.arctan2(axial * depth, moment)
        size = np.hypot(axial * depth, moment)
        height, spacing, curvature, stress = (
            np.interp(angle, self.angle, values)
            for values in (self.height, self.spacing, self.curvature, self.stress)
        )
        EI = np.where(height > 0, np.cos(angle) / np.maximum(curvature, 1e-30), uncracked)
        EI = np.clip(EI, SOFTEST * uncracked, uncracked)
        return CrackedState(np.minimum(height, DEEPEST * depth), spacing, stress * size, EI, height >= depth)


@lru_cache(maxsize=1024)
def cracked_table(section: Section, face: Face) -> CrackedTable:
    side = profile(section.shape, section.bars, face)
    depth = section.shape.height
    E = section.concrete.modulus
    uncracked = uncracked_section(section)
    reference = depth - fibre_distance(section.shape, uncracked.centroid, face)

    def forces(axis: Array) -> tuple[Array, Array]:
        """N and M for a unit curvature about the depth `axis`. With no bars, a trace of concrete acts."""
        area, first, second = side.moments(axis, section.steel.E / E)
        if not section.bars:
            area, first, second = np.array([area, first, second]) + SOFTEST * side.moments(axis + np.inf, 0)
        axial = first - axis * area
        return E * axial, E * (second - axis * first - reference * axial)

    pure = brentq(lambda axis: forces(np.array([axis]))[0][0], 0, depth, xtol=1e-14)
    beyond = -depth * np.geomspace(1e-4, 1e3, 150)
    axis = np.concatenate([np.linspace(depth, pure, 400, endpoint=False), np.linspace(pure, 0, 200), beyond])
    axial, moment = forces(axis)
    axial[400] = 0
    size = np.hypot(axial * depth, moment)
    height = depth - axis
    spacing = crack_spacing(section, face, np.minimum(height, DEEPEST * depth))
    stress = section.steel.E * np.maximum(side.bar_depths.max(initial=-np.inf) - axis, 0) / size
    angle = np.maximum.accumulate(np.arctan2(axial * depth, moment))
    EI = float(np.clip(moment[400], SOFTEST * E * uncracked.inertia, E * uncracked.inertia))
    plain = (float(min(height[400], DEEPEST * depth)), float(spacing[400]), EI, float(stress[400]))
    return CrackedTable(section, angle, height, spacing, 1 / size, stress, plain)
