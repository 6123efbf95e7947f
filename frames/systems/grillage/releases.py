"""Releases of moment and torque at the ends of elements."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import Elements
from frames.model.model import Model
from frames.systems.grillage.nodal_loads import Loading
from stiffness.inputs.arrays import Array, Mask


@dataclass(frozen=True, eq=False)
class Releases:
    moment: Mask
    """(elements, 2): at the first node and at the second."""
    torque: Mask

    @classmethod
    def of(cls, model: Model, elements: Elements) -> "Releases":
        moment, torque = np.zeros((2, *elements.nodes.shape), dtype=bool)
        first = np.searchsorted(elements.member, np.arange(len(model.members) + 1))
        for i, member in enumerate(model.members.values()):
            if release := member.release:
                at_ends = [first[i], first[i + 1] - 1], [0, 1]
                moment[at_ends] = "moment" in release.start, "moment" in release.end
                torque[at_ends] = "torque" in release.start, "torque" in release.end
        return cls(moment, torque)

    @cached_property
    def basic(self) -> Mask:
        """(3, elements): the basic forces that statics alone gives."""
        return np.array([*self.moment.T, self.torque.any(axis=1)])

    @cached_property
    def any(self) -> bool:
        return bool(self.basic.any())

    def cancelling(self, elements: Elements, loading: Loading) -> Array:
        """(3, elements): the basic forces that cancel the span loads' own at a released end."""
        first, last = elements.stations.ends
        torque = loading.torque[np.where(self.torque[:, 1], last, first)]
        return -np.array([loading.moment[first], loading.moment[last], torque])

    def condensed(self, stiffness: Array, held: Array, cancelling: Array) -> tuple[Array, Array]:
        """Static condensation: each released end turns until its basic force is the `cancelling` one.

        Args:
            stiffness: (3, 3, elements).
            held: (3, elements): the basic forces when the nodes do not move.
            cancelling: (3, elements).

        Returns:
            `stiffness` and `held`, as the nodes feel them.
        """
        stiffness, held = stiffness.copy(), held.copy()
        for row, released in enumerate(self.basic):
            block = stiffness[:, :, released]
            carry_over = block[:, row] / block[row, row]
            held[:, released] += carry_over * (cancelling - held)[row, released]
            stiffness[:, :, released] = block - carry_over[:, None] * block[row]
            stiffness[:, row, released] = 0
        return stiffness, held
