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
    """At each station, for the face with the wider crack; all zero where no crack is open."""

    steel_stress: Array
    """In the outermost bars at the crack, with linear materials, Pa."""
    strain: Array
    """The mean strain of the steel less that of the concrete (eq. 7.9)."""
    spacing: Array
    """The maximum one (eq. 7.11 or 7.14), m."""

    @property
    def width(self) -> Array:
        """The characteristic one (eq. 7.8), m."""
        return self.spacing * self.strain


def crack_widths(
    laws: SectionLaws,
    moment: Array,
    axial: Array,
    history: History | None = None,
    *,
    torque: Array | None = None,
    long_term: bool | None = None,
) -> CrackWidths:
    """Of the cracks that these forces make, and of earlier and surveyed ones that they open.

    Args:
        laws: Of the section.
        moment: At each station, sagging positive, N m.
        axial: At each station, tension positive, N.
        history: The cracks that earlier loads have left.
        torque: At each station, N m. It helps to crack a face, but adds nothing to the width.
        long_term: Whether kt is 0.4, and not 0.6; by default, whether the laws are long-term.
    """
    long_term = laws.long_term if long_term is None else long_term
    cracked = np.zeros((2, len(moment)), dtype=bool)
    for index, cracks in laws.cracks(moment, axial, history, torque=torque):
        cracked[FACES.index(cracks.face), index] = True
    values = np.zeros((3, len(moment)))
    for side, face in enumerate(FACES):
        opening = SIGNS[face] * moment
        pulled = laws.stress_level(face, moment, axial) > 0
        index = np.flatnonzero(cracked[side] & pulled)
        if len(index):
            found = at_cracks(laws.part(index), face, np.maximum(opening[index], 0), axial[index], long_term)
            wider = found[1] * found[2] >= values[1, index] * values[2, index]
            values[:, index[wider]] = found[:, wider]
    return CrackWidths(*values)


def at_cracks(laws: SectionLaws, face: Face, opening: Array, axial: Array, long_term: bool) -> Array:
    """(3, stations): the fields of `CrackWidths` at open cracks in `face`. `opening` is the moment, N m."""
    duration_factor = 0.4 if long_term else 0.6
    section = laws.section
    state = laws.cracked_state(face, opening, axial)
    heights, which = np.unique(state.crack_height, return_inverse=True)
    spacing, concrete_per_steel = tension_zone(section, face, heights)
    stress = state.steel_stress
    if concrete_per_steel is None:
        # No bars control the crack, so it takes the whole strain of the face.
        strain = opening / state.EI * state.crack_height
    else:
        modular_ratio = section.steel.E / section.concrete.E
        tension = duration_factor * section.concrete.direct_tension
        stiffening = tension * (concrete_per_steel[which] + modular_ratio)
        strain = np.maximum(stress - stiffening, 0.6 * stress) / section.steel.E
    return np.array([stress, strain, spacing[which]])
