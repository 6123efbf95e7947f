"""How slab strips meet at the nodes. The ends of all elements are numbered first ends, then second ends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array

from frames.elements.elements import Elements
from stiffness.inputs.arrays import Array, Indices, Mask

_CROSSING = 0.35
"""Elements cross if the sine of the angle between them is above this: about 20 degrees."""
_ONE_FAMILY = 0.03
"""Of the strips that cross one at a node, those count whose sine is within this of the squarest."""
_NEARLY_SQUARE = 0.9


@dataclass(frozen=True, eq=False)
class Meetings:
    """Every pair of a strip's end and another element's end at the same node."""

    length: Array
    """Of each element."""
    width: Array
    """At each end; zero where the element is no strip."""
    held: Mask
    """The ends at which a support may take a moment."""
    end: Indices
    other: Indices
    sine: Array
    """From the strip's direction to that in which the other element leaves the node."""

    @classmethod
    def of(cls, elements: Elements, width: Array, direction: Array) -> "Meetings":
        """Each element has its `width`, and its `direction` in plan."""
        node, width = elements.nodes.T.ravel(), np.tile(width, 2)
        incidence = csr_array((np.ones(len(node)), (np.arange(len(node)), node)))
        pairs = (incidence @ incidence.T).tocoo()
        wanted = (width[pairs.row] > 0) & (pairs.row != pairs.col)
        end, other = pairs.row[wanted].astype(np.intp), pairs.col[wanted].astype(np.intp)
        sine = sine_between(np.tile(direction, 2)[:, end], np.hstack([direction, -direction])[:, other])
        holding = elements.supported if elements.pinned is None else elements.supported[~elements.pinned]
        return cls(elements.length, width, np.isin(node, holding), end, other, sine)

    def mean(self) -> csr_array:
        """(ends, ends): takes a force to its mean, per unit width, in the strips that cross at each end."""
        end, other = self.end[self._crosses], self.other[self._crosses]
        total = self._sum(self.width[self.other] * self._crosses)
        direct = csr_array((1 / total[end], (end, other)), shape=(len(self.width),) * 2)
        return csr_array(self._between_crossings @ direct)

    def sawtooth(self) -> Array:
        """At each end: what to add to the strip's moment for a unit of its torque, to leave the slab's.

        Along an edge, each crossing strip ends with a torque, which makes a step in the edge strip's moment.
        The steps stand for Kirchhoff's edge shear, and are as high as the twisting moment on any mesh. Where
        a beam or a wall takes that torque, there is no step.
        """
        square = self._crosses & (np.abs(self.sine) > _NEARLY_SQUARE)
        plain = (self._sum(~(square | self._runs_on)) == 0) & ~self.held
        step = self._sum(np.sign(self.sine) * self.width[self.other] * square)
        sharing = 1 + self._sum(self._runs_on)
        side = np.repeat([1, -1], len(self.length))
        at_crossings = plain * side * step / (sharing * np.where(self.width > 0, self.width, 1))
        return np.asarray(self._between_crossings @ at_crossings)

    @cached_property
    def _crosses(self) -> Mask:
        sine = np.abs(self.sine) * (self.width[self.other] > 0)
        squarest = np.zeros(len(self.width))
        np.maximum.at(squarest, self.end, sine)
        return np.asarray((sine > _CROSSING) & (sine >= squarest[self.end] - _ONE_FAMILY))

    @cached_property
    def _runs_on(self) -> Mask:
        return np.asarray((self.width[self.other] > 0) & (np.abs(self.sine) <= _CROSSING))

    @cached_property
    def _between_crossings(self) -> csr_array:
        """(ends, ends): at a node that only divides a strip, values lie between those at its ends."""
        count = len(self.length)
        divides = self._runs_on & (self._sum(np.ones(len(self.end)))[self.end] == 1)
        following = np.full(2 * count, -1)
        following[self.end[divides]] = self.other[divides]

        inner = np.flatnonzero(following >= 0)
        reached, distance = np.array([inner, following[inner]]), np.zeros((2, len(inner)))
        walking = np.ones(reached.shape, dtype=bool)
        for _ in range(count):
            distance[walking] += self.length[reached[walking] % count]
            reached[walking] = (reached[walking] + count) % (2 * count)
            walking &= following[reached] >= 0
            if not walking.any():
                break
            reached[walking] = following[reached[walking]]
        shares = distance[::-1] / distance.sum(axis=0)
        spread = csr_array((shares.ravel(), (np.tile(inner, 2), reached.ravel())), shape=(2 * count,) * 2)
        return csr_array(spread + diags_array((following < 0).astype(float)))

    def _sum(self, values: Array | Mask) -> Array:
        """At each end, over its pairs."""
        return np.bincount(self.end, values.astype(float), len(self.width)).astype(float)


def sine_between(first: Array, second: Array) -> Array:
    """Of the angle from one (2, n) unit vector to another."""
    return np.asarray(first[0] * second[1] - first[1] * second[0])
