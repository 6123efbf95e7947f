"""The strains at an open crack, with linear materials and no concrete in tension."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracked_section import CrackedTable, cracked_table
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section
from stiffness.sections.width_profile import profile


def face_strains(
    laws: SectionLaws, face: Face, opening: Array, axial: Array, section: Section | None = None
) -> Array:
    """The strain at the cracked `face` and at the opposite one, lengthening positive: (2, stations).

    Args:
        laws: The section's laws.
        face: The face whose crack is open.
        opening: The moment that stretches that face, N m. It may be negative under axial tension.
        axial: The axial force, tension positive, N.
        section: A section with other bars, in place of the laws' own.
    """
    section = section or laws.section
    depth = section.shape.height
    if isinstance(laws, PrestressedLaws):
        plane = laws.linear_plane(section, face, opening)
        return np.array([plane.at(depth), plane.face_strain])
    table = cracked_table(section, face)
    strains = _from_table(table, opening, axial)
    # A table ends at uniform strain. Beyond that the opposite face is stretched more, and its table holds.
    is_beyond = np.arctan2(axial * depth, opening) > table.angle[-1]
    if is_beyond.any():
        opposite = cracked_table(section, "top" if face == "bottom" else "bottom")
        strains[:, is_beyond] = _from_table(opposite, -opening[is_beyond], axial[is_beyond])[::-1]
    return strains


def outer_bar_stress(section: Section, face: Face, strains: Array) -> Array:
    """The tension in the bars nearest to `face`, Pa, from its `face_strains`; 0 if there are no bars."""
    at_face, opposite = strains
    if not section.bars:
        return np.zeros(len(at_face))
    depth_share = profile(section.shape, section.bars, face).bar_depths.max() / section.shape.height
    return np.asarray(section.steel.E * np.maximum(opposite + depth_share * (at_face - opposite), 0))


def _from_table(table: CrackedTable, opening: Array, axial: Array) -> Array:
    """The strain at the table's own face and at the opposite one: (2, stations)."""
    depth = table.section.shape.height
    angle = np.arctan2(axial * depth, opening)
    size = np.hypot(axial * depth, opening)
    levers = table.height, table.height - depth
    return np.array([size * np.interp(angle, table.angle, table.curvature * lever) for lever in levers])
