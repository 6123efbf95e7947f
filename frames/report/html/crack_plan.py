"""The plan of the cracks in one face: strokes that show their direction, coloured by their width."""

from collections.abc import Iterator

import numpy as np
from markupsafe import Markup

from frames.report.html.colour_scales import Scale, width_scale
from frames.report.html.loadings import Loading
from frames.report.html.plan_sheet import PlanSheet
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.svg import WIDTH, Labels, path, segment_data
from stiffness.inputs.arrays import Array, Indices

_LEAST_STROKE_SPACING = 4.0
"""The least distance between strokes, in sheet units. Beams have this one."""


def crack_plan(sheet: PlanSheet, face: str, loading: Loading) -> Markup:
    """The plan of the cracks in the "bottom" or the "top" face."""
    drawing, backdrop = sheet.drawing, sheet.backdrop
    widths = face_widths(face, loading)
    # A crack that runs through from the opposite face has a width here, but no height of its own.
    cracked = (loading.extreme(f"crack_{face}") > 0) | (widths > 0)
    parts = [backdrop.slab, backdrop.mask, backdrop.grid, backdrop.beams_as("pale", backdrop.beam_width + 2)]
    if not cracked.any():
        return sheet.plan("Cracks", loading, parts, Labels(), sheet.caption("None"))

    scale = width_scale(float(widths.max()) or 1.0)
    strip_spacing = max(5 * backdrop.strip_width, _LEAST_STROKE_SPACING)
    for where, spacing, length in (
        (drawing.on_strip, strip_spacing, strip_spacing * 0.9),
        (drawing.on_beam, _LEAST_STROKE_SPACING, backdrop.beam_width + 4),
    ):
        stations = _widest_in_each_cell(np.flatnonzero(cracked & where), drawing.points, widths, spacing)
        centres = drawing.points[stations]
        reach = _crack_directions(drawing, face, loading, stations) * length / 2
        strokes = np.stack([centres - reach, centres + reach], axis=1)
        parts += _coloured_strokes(strokes, widths[stations], scale)
    key = sheet.colour_key(scale, "Crack width", "crack_width") if widths.any() else ""
    labels = sheet.peak_labels([widths], widths, cracked, beside=True, at_supports=True)
    return sheet.plan("Cracks", loading, parts, labels, key)


def face_widths(face: str, loading: Loading) -> Array:
    """(stations,): the crack width in this face. A result of release 0.2.0 has only the wider crack's."""
    if loading.knows(f"crack_width_{face}"):
        return loading.at_worst(f"crack_width_{face}")
    return np.where(loading.extreme(f"crack_{face}") > 0, loading.at_worst("crack_width"), 0.0)


def _coloured_strokes(strokes: Array, widths: Array, scale: Scale) -> Iterator[str]:
    """A path for each class of width. Wider cracks have thicker strokes."""
    classes = scale.classes(widths)
    for number, colour in enumerate(scale.colours):
        thickness = 0.8 + (number + 1) / len(scale.colours)
        data = segment_data(strokes[classes == number])
        yield path(data, "member", stroke=colour, stroke_width=f"{thickness:.1f}")


def _crack_directions(drawing: Drawing, face: str, loading: Loading, stations: Indices) -> Array:
    """(stations, 2): unit vectors on the sheet, along a plate's own cracks or else square to the member."""
    member = drawing.owner[stations]
    # Two stations away, since the next one may be the other side of a jump, in the same place.
    before = np.maximum(stations - 2, drawing.offsets[member])
    after = np.minimum(stations + 2, drawing.offsets[member + 1] - 1)
    run = drawing.points[after] - drawing.points[before]
    angles = np.arctan2(-run[:, 1], run[:, 0]) + np.pi / 2
    if loading.has(f"crack_angle_{face}"):
        plate_angles = loading.extreme(f"crack_angle_{face}")[stations]
        angles = np.where(drawing.on_strip[stations], plate_angles, angles)
    return np.column_stack([np.cos(angles), -np.sin(angles)])


def _widest_in_each_cell(stations: Indices, points: Array, widths: Array, cell_size: float) -> Indices:
    """The station with the widest crack in each square of the sheet."""
    widest_first = stations[np.argsort(-widths[stations], kind="stable")]
    cell_numbers = (points[widest_first] // cell_size) @ [1, 10 * WIDTH]
    _, first_in_cell = np.unique(cell_numbers, return_index=True)
    return np.asarray(widest_first[first_in_cell])
