"""The stations at which the laws are read, and integration along the elements by Simpson's rule."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from stiffness.inputs.arrays import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class Quadrature:
    """The stations of all elements in one row, in order along each element.

    An element is one or more pieces with nothing abrupt inside them. A piece has an even number of equal
    intervals, for Simpson's rule, and stations at both its ends. So a jump has a station on either side.
    """

    element: Indices
    """The number of each station's element."""
    position: Array
    """The place of each station, from 0 at the element's first node to 1 at its second."""
    step: Indices
    """The number of intervals from the start of the station's piece."""
    weight: Array
    """The station's weight in Simpson's rule, m."""
    length: Array
    """The length of each element, m."""

    @classmethod
    def of_pieces(cls, element: Indices, bounds: Array, intervals: Indices, length: Array) -> "Quadrature":
        """Place equally spaced stations along each piece.

        Args:
            element: The number of each piece's element.
            bounds: (pieces, 2): where each piece starts and ends, from 0 to 1 along its element.
            intervals: The even number of intervals in each piece.
            length: The length of each element, m.
        """
        piece, step = ranges(intervals + 1)
        start, end = bounds.T
        spacing = ((end - start) / intervals)[piece]
        position = start[piece] + step * spacing
        simpson_factor = np.where(step % 2, 4.0, 2.0)
        simpson_factor[(step == 0) | (step == intervals[piece])] = 1
        weight = simpson_factor / 3 * spacing * length[element[piece]]
        return cls(element[piece], position, step, weight, length)

    def __len__(self) -> int:
        return len(self.element)

    @cached_property
    def offsets(self) -> Indices:
        """Element `i` owns the stations from `offsets[i]` up to `offsets[i + 1]`."""
        return np.searchsorted(self.element, np.arange(len(self.length) + 1))

    @cached_property
    def ends(self) -> Indices:
        """(2, elements): the first station and the last."""
        return np.array([self.offsets[:-1], self.offsets[1:] - 1])

    @cached_property
    def opens_piece(self) -> Mask:
        """Whether each station is the first of its piece."""
        return np.asarray(self.step == 0)

    def spread(self, values: Array) -> Array:
        """Repeat each element's value at all its stations: from (..., elements) to (..., stations)."""
        return values.take(self.element, axis=-1)

    def interpolate(self, ends: Array) -> Array:
        """Interpolate linearly to the stations, between (2, elements) values at the ends."""
        return self.spread(ends[0]) + self.spread(ends[1] - ends[0]) * self.position

    def integral(self, values: Array) -> Array:
        """The integral along each element of `values` at the stations."""
        return np.asarray(self.integrals @ values)

    def end_integrals(self, values: Array) -> Array:
        """(2, elements): the integrals of `values` times the diagram of a unit moment at either end.

        For curvature, these are the end rotations from the chord.
        """
        at_both_ends = self.integral(values)
        at_second_end = self.integral(values * self.position)
        return np.array([at_both_ends - at_second_end, at_second_end])

    def deflection(self, curvature: Array) -> Array:
        """The upward displacement of each station from its element's chord, m.

        Curvature is a parabola over each pair of intervals, as in Simpson's rule, and is integrated twice.
        """
        middle = np.flatnonzero(self.step % 2)
        start, end = middle - 1, middle + 1
        spacing = 0.75 * self.weight[middle]  # The weight of a pair's middle is 4/3 of the spacing.
        at_start, at_middle, at_end = curvature[start], curvature[middle], curvature[end]

        # Slope and rise are measured from the tangent at the element's first node.
        slope_change = np.zeros(len(self))
        slope_change[end] = spacing * (at_start + 4 * at_middle + at_end) / 3
        start_slope = self._running_sum(slope_change)[start]
        rise_change = np.zeros(len(self))
        rise_change[end] = 2 * spacing * start_slope + spacing**2 * (2 * at_start + 4 * at_middle) / 3
        rise = self._running_sum(rise_change)
        rise[middle] += spacing * start_slope + spacing**2 * (7 * at_start + 6 * at_middle - at_end) / 24

        chord = self.spread(rise[self.ends[1]]) * self.position
        return np.asarray(rise - chord)

    @cached_property
    def integrals(self) -> csr_array:
        """(elements, stations): the matrix of weights, which takes values to their integrals."""
        return csr_array((self.weight, np.arange(len(self)), self.offsets))

    def _running_sum(self, values: Array) -> Array:
        """The cumulative sum along each element, of values that are zero at its first station."""
        # Taking each element's total off at the start of the next keeps the sum small, and so precise.
        element_totals = np.add.reduceat(values, self.offsets[:-1])
        restarted = values.copy()
        restarted[self.offsets[1:-1]] = -element_totals[:-1]
        total = np.cumsum(restarted)
        return np.asarray(total - self.spread(total[self.ends[0]]))


def ranges(counts: Indices) -> tuple[Indices, Indices]:
    """Join `range(count)` for all `counts`, and give each item's index in `counts` and the item itself.

    So counts of [2, 3] give [0, 0, 1, 1, 1] and [0, 1, 0, 1, 2].
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    firsts = np.cumsum(counts) - counts
    return owner, np.arange(len(owner)) - firsts[owner]
