"""Dividing a slab's width among flanges and strips, so that the stiffness of each part is counted once."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from frames.generators.slab.beam_profile import BeamProfile
from frames.model.surface import Range

NARROWEST_STRIP_M = 0.01
FLANGE_ALLOWANCE = 1.02
"""A flange may be this multiple of its permitted width before it gets a warning."""
TIE_BREAK_M = 1.2345e-8
"""A length added before rounding, so that round-off cannot send equal round figures different ways."""


def strip_limits(
    lines: Sequence[float], beams: Sequence[BeamProfile | None], thickness: float
) -> tuple[list[Range | None], list[int]]:
    """Share a slab's width among parallel lines that run from one of its edges to the other.

    Flanges take their own width, and strips share the rest, each up to half-way to the next. There is no
    strip at a beam, on a line under a flange, or in a sliver beside one, narrower than the slab is thick.

    Args:
        lines: The rising coordinates of the lines, m.
        beams: The profile of the beam on each line, or None.
        thickness: The slab's thickness, m.

    Returns:
        The two sides of each line's strip in m, or None; and the indices of the beams that are too wide.
    """
    beam_on = {i: beam for i, beam in enumerate(beams) if beam is not None}
    flanges, too_wide = _flange_limits(lines, beam_on)
    narrowest_gap = thickness if beam_on else 0

    strips: list[Range | None] = [None] * len(lines)
    for before, after in pairwise([-1, *beam_on, len(lines)]):
        low = flanges[before][1] if before in flanges else lines[0]
        high = flanges[after][0] if after in flanges else lines[-1]
        between = range(before + 1, after)
        if high - low < narrowest_gap or not between:
            continue
        with_strips = _lines_in_gap(lines, between, low, high)
        halfway = [(lines[i] + lines[j]) / 2 for i, j in pairwise(with_strips)]
        for i, (start, end) in zip(with_strips, pairwise([low, *halfway, high]), strict=True):
            strips[i] = (start, end) if end > start else None
    return strips, too_wide


def _flange_limits(
    lines: Sequence[float], beam_on: Mapping[int, BeamProfile]
) -> tuple[dict[int, Range], list[int]]:
    """The two sides of each beam's flange in m, by its line; and the lines whose flanges do not fit."""

    def room(line: int, neighbour: int | None, edge: float) -> float:
        """The width that a flange may take on one side of its line, m."""
        if neighbour is None:
            return max(abs(edge - lines[line]), beam_on[line].web_width / 2)
        gap = abs(lines[neighbour] - lines[line])
        return max(gap / 2, gap - beam_on[neighbour].top_width / 2)

    flanges, too_wide = {}, []
    neighbours = [None, *beam_on, None]
    for k, (line, beam) in enumerate(beam_on.items()):
        room_before = room(line, neighbours[k], lines[0])
        room_after = room(line, neighbours[k + 2], lines[-1])
        width = beam.top_width
        if width > FLANGE_ALLOWANCE * (room_before + room_after) and width > beam.web_width:
            too_wide.append(line)
        # A flange slides to where there is room, so the user need not say on which side an ell's lies.
        before = min(max(width / 2, width - room_after), room_before)
        after = min(max(width / 2, width - room_before), room_after)
        flanges[line] = (lines[line] - before, lines[line] + after)
    return flanges, too_wide


def _lines_in_gap(lines: Sequence[float], candidates: range, low: float, high: float) -> list[int]:
    """The `candidates` that lie from `low` to `high`; if none does, those nearest to the middle."""
    inside = [i for i in candidates if low - 1e-9 <= lines[i] <= high + 1e-9]
    if inside:
        return inside
    distances = {i: abs(lines[i] - (low + high) / 2) for i in candidates}
    least = min(distances.values())
    return [i for i, distance in distances.items() if distance < least + 1e-9]


def merged_widths(widths: Sequence[float], lengths: Sequence[float], ratio: float) -> list[float]:
    """Strips' widths in m, with those within `ratio` of each other made equal. Their whole area is kept."""
    rounded = np.round(np.add(widths, TIE_BREAK_M), 6)
    distinct, index_in_distinct = np.unique(rounded, return_inverse=True)
    narrowest_of_class: list[float] = []
    for width in distinct.tolist():
        if not narrowest_of_class or width > ratio * narrowest_of_class[-1]:
            narrowest_of_class.append(width)
    class_of_strip = np.searchsorted(narrowest_of_class, distinct, side="right")[index_in_distinct] - 1
    class_areas = np.bincount(class_of_strip, np.multiply(widths, lengths))
    class_widths = class_areas / np.bincount(class_of_strip, lengths)
    return [float(width) for width in class_widths[class_of_strip]]
