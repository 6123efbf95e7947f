"""What results show of a slab: moments per unit width, and the height, direction and width of cracks."""

import numpy as np

from frames.elements.laws import ElementLaws
from frames.elements.slab.plate import Plate
from stiffness.inputs.arrays import Array
from stiffness.response import tensors
from stiffness.response.crack_width import at_cracks
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import FACES

_SQUARE = np.cos(np.radians(15))
"""Cracks within 15 degrees of square to the bars count as square (EN 1992-1-1, 7.3.4)."""
_ACROSS = 0.5
"""A strip reports the major crack if that is within 60 degrees of square to its bars; else the minor one."""


def slab_moments(laws: ElementLaws, forces: Array) -> dict[str, Array]:
    """The columns mx, my and mxy of all stations, if there is a slab."""
    if laws.crossings is None:
        return {}
    stations = laws.crossings.stations
    values = np.zeros((3, forces.shape[1]))
    values[:, stations] = laws.crossings.in_plan(laws.crossings.strip_moments(forces, stations), stations)
    return dict(zip(("mx", "my", "mxy"), values, strict=True))


def plate_cracks(plate: Plate, forces: Array) -> dict[str, Array]:
    """The columns that describe cracks, at the plate's stations, under the `forces` at all."""
    columns = {}
    widest = np.zeros((2, len(plate.index)))
    for side, level in enumerate(plate.levels(*plate.take(forces))):
        name, face = FACES[side], plate.faces[side]
        peak = face.peak(level)
        cracked = tensors.largest(peak) > 1
        heights = [cracked_table(group.laws.section.with_creep(0), name).pure[0] for group in plate.groups]
        columns[f"crack_{name}"] = np.array(heights)[face.strips[0]] * cracked

        _, (cos, sin) = tensors.principal(plate.crossings.in_plan(peak, plate.index))
        normal = np.arctan2(sin, cos) / 2
        columns[f"crack_angle_{name}"] = np.round(normal + np.pi / 2, 9) % round(np.pi, 9) * cracked

        found = _widths(plate, side, level, peak)
        widest = np.where(found[0] > widest[0], found, widest)
    return columns | {"crack_width": widest[0], "steel_stress": widest[1]}


def _widths(plate: Plate, side: int, level: Array, peak: Array) -> Array:
    """(2, stations): the width of the crack that the strip's own bars hold, and their stress."""
    face = plate.faces[side]
    own_bars, _ = plate.crossings.bars(plate.index)
    peaks, axis = tensors.principal(peak)
    bars = np.array([own_bars[0] ** 2, own_bars[1] ** 2, own_bars[0] * own_bars[1]])
    cosines = np.sqrt(np.clip(tensors.normal_components(bars, axis), 0, 1))
    major = cosines[0] >= _ACROSS
    cosine = np.where(major, cosines[0], cosines[1])
    bar_level = face.bar_levels(level)[0]
    is_open = (np.where(major, peaks[0], peaks[1]) > 1) & (bar_level > 0)

    stress, strain = np.zeros((2, len(cosine)))
    spacings = np.empty(len(plate.groups))
    for number, (group, own) in enumerate(plate.parts()):
        laws, moment = group.laws, bar_level[own] * face.curves.cracking_moment[number]
        stress[own], strain[own], spacing = at_cracks(laws, FACES[side], moment, 0 * moment, laws.long_term)
        spacings[number] = spacing[0]
    own_spacing, other_spacing = spacings[face.strips]
    # Eq. 7.15. The bars feel only their own component of the strain across the crack.
    oblique = 1 / (cosine / own_spacing + np.sqrt(1 - cosine**2) / other_spacing)
    width = np.where(cosine >= _SQUARE, own_spacing, oblique) * strain / np.maximum(cosine**2, 0.5)
    return np.asarray(np.array([width, stress]) * is_open)
