"""The strains at an open crack, with linear materials and no concrete in tension."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracked_section import CrackedTable, cracked_table
from stiffness.sections.reinforcement import Face


def face_strains(laws: SectionLaws, face: Face, opening: Array, axial: Array) -> Array:
    """The strain at the cracked `face` and at the opposite one, lengthening positive: (2, stations).

    Args:
        laws: The section's laws.
        face: The face whose crack is open.
        opening: The moment that stretches that face, N m. It may be negative under axial tension.
        axial: The axial force, tension positive, N.
    """
    depth = laws.section.shape.height
    if isinstance(laws, PrestressedLaws):
        plane = laws.linear_crack_plane(face, opening)
        return np.array([plane.at(depth), plane.face_strain])
    table = cracked_table(laws.section, face)
    strains = _from_table(table, opening, axial)
    # A table ends at uniform strain. Beyond that the opposite face is stretched more, and its table holds.
    is_beyond = np.arctan2(axial * depth, opening) > table.angle[-1]
    if is_beyond.any():
        opposite = cracked_table(laws.section, "top" if face == "bottom" else "bottom")
        strains[:, is_beyond] = _from_table(opposite, -opening[is_beyond], axial[is_beyond])[::-1]
    return strains


def _from_table(table: CrackedTable, opening: Array, axial: Array) -> Array:
    """The strain at the table's own face and at the opposite one: (2, stations)."""
    depth = table.section.shape.height
    angle = np.arctan2(axial * depth, opening)
    size = np.hypot(axial * depth, opening)
    levers = table.height, table.height - depth
    return np.array([size * np.interp(angle, table.angle, table.curvature * lever) for lever in levers])
