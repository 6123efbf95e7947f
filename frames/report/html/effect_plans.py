"""Plans in colour of the deflection, the slab's moments, the members' forces and the loss of stiffness."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from markupsafe import Markup

from frames.report.html.colour_scales import Scale, ratio_scale, signed_scale
from frames.report.html.loadings import Loading
from frames.report.html.plan_sheet import PlanSheet
from frames.report.html.slab_contours import Contours
from frames.report.html.svg import Labels, path, segment_data
from stiffness.inputs.arrays import Array, Mask

_JOINED_WITHIN = 1e-3
"""Two segments meet if their ends are this close, in sheet units."""
_STRAIGHT_WITHIN_RAD = 1e-4


class EffectPlans:
    """Draws values at the stations: as contours over a slab, or as colours along the members."""

    def __init__(self, sheet: PlanSheet) -> None:
        self._sheet = sheet

    def deflection(self, loading: Loading) -> Markup:
        """The plan of the deflection, with the largest of each span written on it."""
        sheet, values = self._sheet, loading.extreme("uz")
        scale = signed_scale(values)
        everywhere = np.ones(len(values), dtype=bool)
        if sheet.has_slab:
            parts = self._contoured(self._contours_of_all, values, scale)
        else:
            parts = self._coloured_members(values, scale, everywhere)
        labels = sheet.peak_labels([np.abs(values)], values, sheet.drawing.on_beam | sheet.drawing.on_strip)
        return sheet.plan("Deflection", loading, parts, labels, sheet.colour_key(scale, "Deflection", "uz"))

    def slab_moment(self, column: str, loading: Loading) -> Markup:
        """The contours of "mx", "my" or "mxy", with the peaks of both signs."""
        sheet, values = self._sheet, loading.extreme(column)
        on_strip = sheet.drawing.on_strip
        scale = signed_scale(values[on_strip], peaked=True)
        parts = self._contoured(self._contours_of_strips, values, scale)
        labels = sheet.peak_labels([values, -values], values, on_strip, at_supports=True)
        return sheet.plan(column, loading, parts, labels, sheet.colour_key(scale, column, column))

    def force(self, column: str, where: Mask, loading: Loading) -> Markup:
        """The plan of "moment", "torque" or "shear" at the stations `where`."""
        sheet, values = self._sheet, loading.extreme(column)
        scale = signed_scale(values[where])
        # Sagging and hogging each need their own bars, so a moment has a peak of each sign.
        measures = [values, -values] if column == "moment" else [np.abs(values)]
        labels = sheet.peak_labels(measures, values, where, beside=True)
        key = sheet.colour_key(scale, column.capitalize(), column)
        return sheet.plan(column, loading, self._coloured_members(values, scale, where), labels, key)

    def stiffness_ratio(self, column: str, loading: Loading) -> Markup:
        """The plan of the cracked "EI" or "GJ" divided by the uncracked."""
        drawing, scale = self._sheet.drawing, ratio_scale()
        parts = self._coloured_members(loading.ratio(column), scale, drawing.on_beam | drawing.on_strip)
        key = scale.key(drawing.height + 4, f"{column} ratio")
        return self._sheet.plan(column, loading, parts, Labels(), key)

    @cached_property
    def _contours_of_all(self) -> Contours:
        drawing = self._sheet.drawing
        return Contours(drawing, drawing.samples)

    @cached_property
    def _contours_of_strips(self) -> Contours:
        drawing = self._sheet.drawing
        return Contours(drawing, drawing.samples[drawing.on_strip[drawing.samples]])

    def _contoured(self, contours: Contours, values: Array, scale: Scale) -> list[str]:
        backdrop = self._sheet.backdrop
        return [contours.bands(values, scale), backdrop.mask, backdrop.grid, backdrop.beams]

    def _coloured_members(self, values: Array, scale: Scale, where: Mask) -> list[str]:
        """The members in their classes' colours, with the beams wider and outlined."""
        drawing, backdrop = self._sheet.drawing, self._sheet.backdrop

        def paths(stations: Mask, width: float) -> Iterator[str]:
            steps = drawing.steps[stations[drawing.steps[:, 0]]]
            classes = scale.classes(values[steps].mean(axis=1))
            for number, colour in enumerate(scale.colours):
                segments = _straight_runs(drawing.points[steps[classes == number]])
                yield path(segment_data(segments), "member", stroke=colour, stroke_width=f"{width:.1f}")

        strips = paths(where & drawing.on_strip, backdrop.strip_width)
        beams = paths(where & drawing.on_beam, backdrop.beam_width)
        outlines = backdrop.beams_as("beam", backdrop.beam_width + 1.8)
        return [backdrop.slab, backdrop.mask, backdrop.grid, *strips, outlines, *beams]


def _straight_runs(segments: Array) -> Array:
    """Join (segments, 2, 2) that follow each other in a straight line, to keep the file small."""
    if not len(segments):
        return segments
    starts, ends = segments[:, 0], segments[:, 1]
    runs = ends - starts
    angles = np.arctan2(runs[:, 1], runs[:, 0])
    meets_next = np.abs(starts[1:] - ends[:-1]).max(axis=1) < _JOINED_WITHIN
    in_line_with_next = np.abs(np.diff(angles)) < _STRAIGHT_WITHIN_RAD
    breaks = ~(meets_next & in_line_with_next)
    return np.stack([starts[np.r_[True, breaks]], ends[np.r_[breaks, True]]], axis=1)
