"""What results show of prestress: primary and secondary moments, and stresses in concrete and tendons."""

import numpy as np

from frames.checks.face_stresses import FaceStresses
from frames.elements.elements import MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.elements.section_groups import PrestressedGroup
from stiffness.inputs.arrays import Array
from stiffness.sections.section import uncracked_section


def prestress_columns(laws: ElementLaws, forces: Array, *, cracked: bool) -> dict[str, Array]:
    """The columns of all stations, if the model has tendons."""
    prestress, elements = laws.prestress, laws.elements
    if prestress is None:
        return {}
    layout = prestress.layout
    given = layout.force / layout.area
    faces, tendons = np.zeros((2, forces.shape[1])), given.copy()
    for group in laws.groups:
        if not isinstance(group, PrestressedGroup):
            continue
        moment, torque, axial = group.take(forces)
        if cracked:
            found = group.laws.stresses(moment, axial, group.history, torque=torque)
        else:
            found = group.laws.uncracked_stresses(moment, axial)
        faces[:, group.index], tendons[:, group.index] = found
    rise = np.where(given > 0, tendons - given, -np.inf).max(axis=0)
    return {
        "prestress": prestress.force,
        "primary_moment": layout.primary_moment + 0.0,
        "secondary_moment": elements.on_arcs(prestress.secondary)[MOMENT],
        "secondary_torque": elements.on_arcs(prestress.secondary)[TORQUE],
        "total_moment": elements.on_arcs(forces)[MOMENT] + layout.primary_moment,
        "stress_bottom": faces[0],
        "stress_top": faces[1],
        "tendon_stress": tendons.max(axis=0),
        "tendon_stress_rise": np.where(prestress.force > 0, rise, 0),
    }


def face_stresses(laws: ElementLaws) -> FaceStresses | None:
    """For a check of decompression, at the stations that results list."""
    if laws.prestress is None:
        return None
    count = len(laws.elements.stations)
    lines, precompression = np.zeros((2, 2, count)), np.zeros(count)
    for group in laws.groups:
        if isinstance(group, PrestressedGroup):
            prestressed = group.laws.prestressed
            lines[..., group.index] = [
                prestressed.face_stresses(*one[:2]) for one in prestressed.concrete_lines
            ]
            area = uncracked_section(prestressed.section).area
            precompression[group.index] = laws.prestress.force[group.index] / area
    shown = laws.elements.shown
    return FaceStresses(lines[0][:, shown], lines[1][:, shown], precompression[shown])
