"""Bending stiffness at cracks that are there before the load."""

import numpy as np

from stiffness.sections.cracked_section import cracked_state
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.sections.width_profile import profile

_SLICES = 32
"""The sections beside a crack over which the flexibility is averaged."""


def surveyed_EI(section: Section, crack: Crack) -> float:
    """The mean EI under a moment that opens the cracks, N m2.

    At a crack the concrete is cut away to the tip, but no deeper than the neutral axis of state II. On either
    side the working depth recovers at 45 degrees.
    """
    state = cracked_state(section, crack.face, np.ones(1), np.zeros(1))
    height = min(crack.height, float(state.crack_height[0]))
    recovery_length = min(height, crack.spacing / 2)
    distance = (np.arange(_SLICES) + 0.5) / _SLICES * recovery_length
    working_depth = section.shape.height - height + distance

    E = section.concrete.modulus
    side = profile(section.shape, section.bars, crack.face)
    area, first_moment, second_moment = side.moments(working_depth, section.steel.E / E)
    inertia = second_moment - first_moment**2 / area
    flexibility_near_crack = np.mean(1 / (E * inertia))

    share_near_crack = min(2 * height / crack.spacing, 1)
    flexibility = share_near_crack * flexibility_near_crack + (1 - share_near_crack) / section.EI_uncracked
    return float(np.clip(1 / flexibility, state.EI[0], section.EI_uncracked))
