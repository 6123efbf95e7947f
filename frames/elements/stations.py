"""The stations at which the laws are read, and integrals over them."""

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
    position: Array
    """From 0 at the element's first node to 1 at its second."""
    step: Indices
    """The number of intervals from the start of the station's piece."""
    weight: Array
    """The length that the station stands for."""
    length: Array
    """Of each element."""

    @classmethod
    def of_pieces(cls, element: Indices, bounds: Array, intervals: Indices, length: Array) -> "Quadrature":
        """Each piece has its `element`, its (start, end) `bounds` as positions, and its `intervals`."""
        piece, step = ranges(intervals + 1)
        spacing = ((bounds[:, 1] - bounds[:, 0]) / intervals)[piece]
        simpson = np.where(step % 2, 4.0, 2.0)
        simpson[(step == 0) | (step == intervals[piece])] = 1
        position = bounds[piece, 0] + step * spacing
        weight = simpson / 3 * spacing * length[element[piece]]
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
        return np.asarray(self.step == 0)

    def spread(self, values: Array) -> Array:
        """Each element's value at all its stations."""
        return values.take(self.element, axis=-1)

    def interpolate(self, ends: Array) -> Array:
        """The straight line between (2, elements) values at the ends."""
        return self.spread(ends[0]) + self.spread(ends[1] - ends[0]) * self.position

    def integral(self, values: Array) -> Array:
        """(elements,)."""
        return np.asarray(self.integrals @ values)

    def end_integrals(self, values: Array) -> Array:
        """(2, elements): weighted by the moment diagram of a unit moment at either end."""
        whole, second = self.integral(values), self.integral(values * self.position)
        return np.array([whole - second, second])

    def deflection(self, curvature: Array) -> Array:
        """The displacement from each element's chord.

        Curvature is a parabola over each pair of intervals, as in Simpson's rule, and is integrated twice.
        """
        middle = np.flatnonzero(self.step % 2)
        spacing = 0.75 * self.weight[middle]
        a, b, c = curvature[middle - 1], curvature[middle], curvature[middle + 1]
        turn = np.zeros(len(self))
        turn[middle + 1] = spacing * (a + 4 * b + c) / 3
        slope = self._running_sum(turn)[middle - 1]
        gain = np.zeros(len(self))
        gain[middle + 1] = 2 * spacing * slope + spacing**2 * (2 * a + 4 * b) / 3
        rise = self._running_sum(gain)
        rise[middle] += spacing * slope + spacing**2 * (7 * a + 6 * b - c) / 24
        return np.asarray(rise - self.spread(rise[self.ends[1]]) * self.position)

    @cached_property
    def integrals(self) -> csr_array:
        """(elements, stations): takes values to their integrals."""
        return csr_array((self.weight, np.arange(len(self)), self.offsets))

    def _running_sum(self, values: Array) -> Array:
        """Along each element, for values that are zero at its first station."""
        restarted = values.copy()
        restarted[self.offsets[1:-1]] = -np.add.reduceat(values, self.offsets[:-1])[:-1]
        total = np.cumsum(restarted)
        return np.asarray(total - self.spread(total[self.ends[0]]))


def ranges(counts: Indices) -> tuple[Indices, Indices]:
    """`range(count)` for each of `counts`, end to end: the count that each item is of, and the item."""
    owner = np.repeat(np.arange(len(counts)), counts)
    firsts = np.cumsum(counts) - counts
    return owner, np.arange(len(owner)) - firsts[owner]
