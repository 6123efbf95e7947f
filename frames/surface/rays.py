"""Ray casting: the nearest member on either side of each of many points, along one direction."""

from dataclasses import dataclass

import numpy as np

from frames.elements.stations import ranges
from stiffness.inputs.arrays import Array, Indices

TOUCH_TOLERANCE = 1e-9
"""Points this close together, in m or as a share of a member's length, are one point."""


@dataclass(frozen=True, eq=False)
class Hits:
    """Where rays meet members. Arrays are (2, points): behind each point, and ahead of it."""

    member: Indices
    position: Array
    """How far along the member the ray meets it, from 0 to 1."""
    distance: Array
    """The distance from the point, m. It is infinite where the ray meets no member."""

    def span(self) -> Array:
        """The distance between the two members of each point, m; zero for a point that lies on one."""
        return np.where(self.distance.min(axis=0) <= TOUCH_TOLERANCE, 0, self.distance.sum(axis=0))


class Rays:
    """Casts rays in one direction. Points have a coordinate `along` the rays and one `across` them.

    Rays through the members' ends cut the plan into bands. No two members may cross between their ends, so
    in each band they have one order, which is searched by bisection.
    """

    def __init__(self, along: Array, across: Array) -> None:
        """Sort the members into bands, from the (members, 2) coordinates of their ends."""
        self._along, self._across = along, across
        values = np.unique(across)
        self.levels = values[np.diff(values, prepend=-np.inf) > TOUCH_TOLERANCE]
        """The `across` coordinates of the lines between the bands."""

        # An entry is one member in one of the bands that it passes through.
        end_levels = np.searchsorted(self.levels, across, side="right") - 1
        low_level, high_level = np.sort(end_levels, axis=1).T
        member, bands_passed = ranges(high_level - low_level)
        band = low_level[member] + bands_passed
        band_middle = (self.levels[band] + self.levels[band + 1]) / 2
        _, along_at_middle = self._intersection(member, band_middle)
        order = np.lexsort((along_at_middle, band))
        self._member = member[order]
        self._band_offsets = np.searchsorted(band[order], np.arange(len(self.levels) + 1))
        # In its band, each member is the line: along = intercept + slope x across.
        self._slope = np.diff(along[self._member])[:, 0] / np.diff(across[self._member])[:, 0]
        self._intercept = along[self._member, 0] - self._slope * across[self._member, 0]

    def cast(self, along: Array, across: Array) -> Hits:
        """Find each point's members. A point on the line between two bands gets the closer pair."""
        hits = self._cast_in_band(along, across, -TOUCH_TOLERANCE)
        band_below = np.searchsorted(self.levels, across - TOUCH_TOLERANCE)
        band_above = np.searchsorted(self.levels, across + TOUCH_TOLERANCE)
        on_line = np.flatnonzero(band_below != band_above)
        if len(on_line):
            above = self._cast_in_band(along[on_line], across[on_line], TOUCH_TOLERANCE)
            closer = above.span() < hits.span()[on_line]
            hits.member[:, on_line[closer]] = above.member[:, closer]
            hits.position[:, on_line[closer]] = above.position[:, closer]
            hits.distance[:, on_line[closer]] = above.distance[:, closer]
        return hits

    def _cast_in_band(self, along: Array, across: Array, shift: float) -> Hits:
        """Search the band that holds `across + shift`."""
        if not len(self._member):
            zeros = np.zeros((2, len(along)))
            return Hits(zeros.astype(np.intp), zeros, zeros + np.inf)
        band = np.searchsorted(self.levels, across + shift) - 1
        band_start, band_end = self._band_offsets[np.maximum(band, 0)], self._band_offsets[band + 1]
        # The bisection ends with `low` at the first entry that is not behind the point.
        low, high = band_start, band_end
        while (low < high).any():
            middle = (low + high) // 2
            slope = self._slope.take(middle, mode="clip")
            intercept = self._intercept.take(middle, mode="clip")
            is_behind = intercept + slope * across < along
            low = np.where(is_behind & (low < high), middle + 1, low)
            high = np.where(is_behind, high, middle)
        member = self._member.take([low - 1, low], mode="clip")
        position, along_at_member = self._intersection(member, across)
        is_hit = [low > band_start, low < band_end]
        return Hits(member, position, np.where(is_hit, np.abs(along_at_member - along), np.inf))

    def _intersection(self, member: Indices, across: Array) -> tuple[Array, Array]:
        """Where rays at `across` meet members: the position on each from 0 to 1, and its `along`."""
        start_across, end_across = self._across.T.take(member, axis=1)
        start_along, end_along = self._along.T.take(member, axis=1)
        position = np.clip((across - start_across) / (end_across - start_across), 0, 1)
        return position, start_along + position * (end_along - start_along)
