"""Steel stress and crack width (EN 1992-1-1, 7.3.4)."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.crack_spacing import tension_zone
from stiffness.sections.reinforcement import FACES, SIGNS, Face


@dataclass(frozen=True, eq=False)
class CrackWidths:
    """The cracks in the bottom face and in the top one, as (2, stations); all zero where none is open."""

    face_stresses: Array
    """The stress in each face's outermost bars at the crack, with linear materials, Pa."""
    face_strains: Array
    """The mean strain of the steel less that of the concrete (eq. 7.9)."""
    face_spacings: Array
    """The maximum crack spacing (eq. 7.11 or 7.14), m."""

    @property
    def face_widths(self) -> Array:
        """The characteristic crack width in each face (eq. 7.8), m."""
        return self.face_spacings * self.face_strains

    @property
    def width(self) -> Array:
        """The larger width of the two faces at each station, m."""
        return np.asarray(self.face_widths.max(axis=0))

    @property
    def steel_stress(self) -> Array:
        """The larger stress of the two faces at each station, Pa."""
        return np.asarray(self.face_stresses.max(axis=0))


def crack_widths(
    laws: SectionLaws,
    moment: Array,
    axial: Array,
    history: History | None = None,
    *,
    torque: Array | None = None,
    long_term: bool | None = None,
) -> CrackWidths:
    """The widths of the cracks that these forces make, and of earlier and surveyed ones that they open.

    Args:
        laws: The section's laws.
        moment: The moment at each station, sagging positive, N m.
        axial: The axial force at each station, tension positive, N.
        history: The cracks that earlier loads have left.
        torque: The torque at each station, N m. It helps to crack a face, but adds nothing to the width.
        long_term: Whether kt is 0.4, and not 0.6; by default, whether the laws are long-term.
    """
    long_term = laws.long_term if long_term is None else long_term
    cracked = laws.cracked_faces(moment, axial, history, torque=torque)
    values = np.zeros((3, len(FACES), len(moment)))
    for side, face in enumerate(FACES):
        in_tension = laws.stress_level(face, moment, axial) > 0
        index = np.flatnonzero(cracked[side] & in_tension)
        if len(index):
            opening = np.maximum(SIGNS[face] * moment[index], 0)
            values[:, side, index] = at_cracks(laws.part(index), face, opening, axial[index], long_term)
    return CrackWidths(*values)


def at_cracks(laws: SectionLaws, face: Face, opening: Array, axial: Array, long_term: bool) -> Array:
    """The steel stress, the strain of eq. 7.9 and the maximum spacing at cracks in `face`: (3, stations).

    `opening` is the magnitude of the moment that puts that face in tension, N m.
    """
    k_t = 0.4 if long_term else 0.6
    section = laws.section
    state = laws.cracked_state(face, opening, axial)
    heights, height_of_station = np.unique(state.crack_height, return_inverse=True)
    spacing, concrete_per_steel = tension_zone(section, face, heights)
    stress = state.steel_stress
    if concrete_per_steel is None:
        # No bars control the crack, so it takes the whole strain of the face.
        strain = opening / state.EI * state.crack_height
    else:
        modular_ratio = section.steel.E / section.concrete.E
        mean_concrete_tension = k_t * section.concrete.direct_tension
        stiffening = mean_concrete_tension * (concrete_per_steel[height_of_station] + modular_ratio)
        strain = np.maximum(stress - stiffening, 0.6 * stress) / section.steel.E
    return np.array([stress, strain, spacing[height_of_station]])
