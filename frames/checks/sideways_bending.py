"""Warnings about bending about a section's vertical axis, which a live model has and no law takes."""

from functools import lru_cache

import numpy as np

from frames.elements.elements import AXIAL, MOMENT
from frames.elements.laws import ElementLaws
from frames.elements.state import StationState
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import notice_of
from stiffness.sections.shapes import Shape
from stiffness.sections.uncracked_section import gross_section

_NOTABLE_SHARE = 0.1
"""A sideways stress matters only if it is over this share of the main stress, and of fct."""
_NOTABLE_SHARE_UNCRACKED = 0.25
"""In a section that stays uncracked, it must be over this share of fct."""
_CRACKED_EI_SHARE = 0.99
"""A station with less than this share of its uncracked EI has cracked."""
_SIDEWAYS_BENDING = notice_of(
    "sideways-bending",
    "crack widths and stresses leave out the sideways moment, and may be far too low; check biaxial bending "
    "by other means, or model any slab that carries the sideways load. That moment's corner stress is too "
    "large to ignore",
)
_SIDEWAYS_CRACKING = notice_of(
    "sideways-cracking",
    "the sideways moment helps to crack the section, but EI leaves it out, so deflections may be too low; "
    "check them by other means. That moment's corner stress is too large to ignore",
)


def check_sideways_bending(log: NoticeLog, laws: ElementLaws, state: StationState, moments: Array) -> None:
    """Warn of the members in which a sideways moment matters.

    Args:
        log: The notices of the state, whose places are members.
        laws: The laws of the stations.
        state: The converged state.
        moments: The moment about the vertical axis at each station, N m.
    """
    has_cracked = state.stiffness[MOMENT] < _CRACKED_EI_SHARE * laws.uncracked[MOMENT]
    for group in laws.all_groups:
        index, section = group.index, group.laws.section
        shape, fct = section.shape, section.concrete.fct
        sideways_stress = np.abs(moments[index]) / _sideways_modulus(shape)
        bending_stress = _bending_tension(shape, state.forces[MOMENT, index])
        axial_stress = state.forces[AXIAL, index] / shape.area
        cracks = has_cracked[index] | (bending_stress + axial_stress + sideways_stress > fct)

        main_stress = bending_stress + np.maximum(axial_stress, 0)
        share_of_fct = np.where(cracks, _NOTABLE_SHARE, _NOTABLE_SHARE_UNCRACKED)
        ratios = sideways_stress / np.maximum(_NOTABLE_SHARE * main_stress, share_of_fct * fct)
        members = laws.elements.station_member[index]
        log.add_exceeded(_SIDEWAYS_BENDING, members, ratios)
        log.add_exceeded(_SIDEWAYS_CRACKING, members[cracks], ratios[cracks])


def _bending_tension(shape: Shape, moments: Array) -> Array:
    """The elastic stress in the face of the concrete outline that the main moments stretch, Pa."""
    gross = gross_section(shape)
    distance = np.where(moments > 0, gross.centroid - shape.bottom, shape.top - gross.centroid)
    return np.asarray(np.abs(moments) * distance / gross.inertia)


@lru_cache(maxsize=1024)
def _sideways_modulus(shape: Shape) -> float:
    """The least elastic section modulus of the concrete outline about its vertical axis, m3."""
    polygon = shape.polygon
    centre = polygon.centroid
    inertia = 0.0
    # Holes run clockwise, and so count as negative.
    for ring in (polygon.exterior, *polygon.interiors):
        y, z = (np.array(ring.coords) - [centre.x, centre.y]).T
        twice_areas = y[:-1] * z[1:] - y[1:] * z[:-1]
        inertia += float(twice_areas @ (y[:-1] ** 2 + y[:-1] * y[1:] + y[1:] ** 2)) / 12
    return inertia / max(abs(corner_y - float(centre.x)) for corner_y, _ in shape.outline)
