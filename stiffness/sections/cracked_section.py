"""State II: linear materials, and no concrete in tension."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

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
_PURE_BENDING_ROW = 400
"""The row of a `CrackedTable` that has no axial force. The rows before it are in compression."""


@dataclass(frozen=True, eq=False)
class CrackedState:
    """State II at each station."""

    crack_height: Array
    """The distance from the tension face to the neutral axis, at most `DEEPEST` of the depth, m."""
    crack_spacing: Array
    """The mean crack spacing, m."""
    steel_stress: Array
    """The tension in the outermost bars, Pa."""
    EI: Array
    """The moment divided by the curvature at the crack, N m2."""
    through: Mask
    """Where the whole depth is in tension."""


class PureBending(NamedTuple):
    """State II without axial force, in which only the stress depends on the moment."""

    crack_height: float
    crack_spacing: float
    EI: float
    stress_per_moment: float
    """The stress in the outermost bars under a unit moment, Pa/(N m)."""


def cracked_state(section: Section, face: Face, moment: Array, axial: Array) -> CrackedState:
    """State II under a `moment` that puts `face` in tension: a magnitude, about the uncracked centroid."""
    return cracked_table(section, face).state(moment, axial)


@dataclass(frozen=True, eq=False)
class CrackedTable:
    """State II of one face, with a row for each position of the neutral axis.

    The state depends on the direction of (M, N h) alone, which turns one way as the neutral axis moves.
    """

    section: Section
    angle: Array
    """The direction of (M, N h), rising, rad. It is zero in pure bending."""
    height: Array
    """The distance from the tension face to the neutral axis, which may lie outside the section, m."""
    spacing: Array
    """The mean crack spacing, m."""
    curvature: Array
    """The curvature under forces (M, N h) of unit size."""
    stress: Array
    """The tension in the outermost bars under forces of unit size."""
    pure: PureBending
    """The state without axial force."""

    def EI(self, moment: Array, axial: Array) -> Array | float:
        """The EI of `state`, N m2. It is one number, at no cost, where there is no axial force."""
        return self.state(moment, axial).EI if axial.any() else self.pure.EI

    def state(self, moment: Array, axial: Array) -> CrackedState:
        """State II under a `moment`, a magnitude that puts this table's face in tension."""
        if not axial.any():
            ones, pure = np.ones(len(moment)), self.pure
            return CrackedState(
                crack_height=pure.crack_height * ones,
                crack_spacing=pure.crack_spacing * ones,
                steel_stress=pure.stress_per_moment * moment,
                EI=pure.EI * ones,
                through=np.zeros(len(moment), dtype=bool),
            )
        uncracked_EI, depth = self.section.EI_uncracked, self.section.shape.height
        angle = np.arctan2(axial * depth, moment)
        size = np.hypot(axial * depth, moment)
        height, spacing, unit_curvature, unit_stress = (
            np.interp(angle, self.angle, column)
            for column in (self.height, self.spacing, self.curvature, self.stress)
        )
        unit_moment = np.cos(angle)
        EI = np.where(height > 0, unit_moment / np.maximum(unit_curvature, 1e-30), uncracked_EI)
        return CrackedState(
            crack_height=np.minimum(height, DEEPEST * depth),
            crack_spacing=spacing,
            steel_stress=unit_stress * size,
            EI=np.clip(EI, SOFTEST * uncracked_EI, uncracked_EI),
            through=height >= depth,
        )


@lru_cache(maxsize=1024)
def cracked_table(section: Section, face: Face) -> CrackedTable:
    """Tabulate state II with `face` in tension. Depths run from the compression face."""
    side = profile(section.shape, section.bars, face)
    depth = section.shape.height
    E = section.concrete.modulus
    uncracked = uncracked_section(section)
    centroid_depth = depth - fibre_distance(section.shape, uncracked.centroid, face)

    def forces(axis: Array) -> tuple[Array, Array]:
        """N and M for a unit curvature about a neutral axis at the depth `axis`."""
        moments = side.moments(axis, section.steel.E / E)
        if not section.bars:
            # A small share of the whole concrete acts, so that the section still has a state.
            moments = moments + SOFTEST * side.moments(axis + np.inf, 0)
        area, first_moment, second_moment = moments
        about_axis = first_moment - axis * area
        return E * about_axis, E * (second_moment - axis * first_moment - centroid_depth * about_axis)

    def axial_force(axis: float) -> float:
        axial, _ = forces(np.array([axis]))
        return float(axial[0])

    pure_axis = brentq(axial_force, 0, depth, xtol=1e-14)
    in_compression = np.linspace(depth, pure_axis, _PURE_BENDING_ROW, endpoint=False)
    in_tension = np.linspace(pure_axis, 0, 200)
    cracked_through = -depth * np.geomspace(1e-4, 1e3, 150)
    axis = np.concatenate([in_compression, in_tension, cracked_through])

    axial, moment = forces(axis)
    axial[_PURE_BENDING_ROW] = 0
    size = np.hypot(axial * depth, moment)
    angle = np.maximum.accumulate(np.arctan2(axial * depth, moment))
    height = depth - axis
    crack_height = np.minimum(height, DEEPEST * depth)
    spacing = crack_spacing(section, face, crack_height)
    outer_bar_lever = np.maximum(side.bar_depths.max(initial=-np.inf) - axis, 0)
    stress = section.steel.E * outer_bar_lever / size
    pure = PureBending(
        crack_height=float(crack_height[_PURE_BENDING_ROW]),
        crack_spacing=float(spacing[_PURE_BENDING_ROW]),
        EI=float(np.clip(moment[_PURE_BENDING_ROW], SOFTEST * E * uncracked.inertia, E * uncracked.inertia)),
        stress_per_moment=float(stress[_PURE_BENDING_ROW]),
    )
    return CrackedTable(section, angle, height, spacing, 1 / size, stress, pure)
