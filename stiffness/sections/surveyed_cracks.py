"""Bending stiffness at cracks that are there before the load."""

import numpy as np

from stiffness.sections.cracked_section import cracked_state
from stiffness.sections.cracks import Crack
from stiffness.sections.section import Section
from stiffness.sections.width_profile import profile


def surveyed_EI(section: Section, crack: Crack) -> float:
    """Under a moment that opens the crack: the working depth recovers at 45 degrees from the crack's tip."""
    state = cracked_state(section, crack.face, np.ones(1), np.zeros(1))
    height = min(crack.height, float(state.crack_height[0]))
    distance = (np.arange(32) + 0.5) / 32 * min(height, crack.spacing / 2)
    E = section.concrete.modulus
    depth = section.shape.height - height + distance
    area, first, second = profile(section.shape, section.bars, crack.face).moments(depth, section.steel.E / E)
    near = min(2 * height / crack.spacing, 1)
    flexibility = near * np.mean(1 / (E * (second - first**2 / area))) + (1 - near) / section.EI_uncracked
    return float(np.clip(1 / flexibility, state.EI[0], section.EI_uncracked))
