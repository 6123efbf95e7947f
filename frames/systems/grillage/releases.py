"""Releases of moment and torque at the ends of elements, and their static condensation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import Elements
from frames.model.model import Model
from frames.systems.grillage.nodal_loads import FactoredLoads
from stiffness.inputs.arrays import Array, Mask


@dataclass(frozen=True, eq=False)
class Releases:
    """The ends of elements that pass no moment, or no torque, to their nodes.

    No element has its torque released at both ends: only an arc may, and it has three elements or more.
    """

    moment: Mask
    """(elements, 2): whether the moment is released at the first node, and at the second."""
    torque: Mask
    """(elements, 2): whether the torque is."""

    @classmethod
    def of(cls, model: Model, elements: Elements) -> "Releases":
        """Give each member's releases to its first element and its last."""
        moment, torque = np.zeros((2, *elements.nodes.shape), dtype=bool)
        offsets = elements.member_offsets
        for number, member in enumerate(model.members.values()):
            if release := member.release:
                first, last = offsets[number], offsets[number + 1] - 1
                moment[first, 0], moment[last, 1] = "moment" in release.start, "moment" in release.end
                torque[first, 0], torque[last, 1] = "torque" in release.start, "torque" in release.end
        return cls(moment, torque)

    @cached_property
    def twists_freely(self) -> Mask:
        """The elements whose torque is released at either end. The solver is given no GJ for them."""
        return np.asarray(self.torque.any(axis=1))

    @cached_property
    def any(self) -> bool:
        """Whether anything is released."""
        return bool(self.moment.any() or self.torque.any())

    def cancelling_forces(self, elements: Elements, loading: FactoredLoads) -> Array:
        """(3, elements): the basic forces that cancel the span loads' fixed-end forces at a released end."""
        first, last = elements.stations.ends
        torque_released_at = np.where(self.torque[:, 1], last, first)
        return -np.array([loading.moment[first], loading.moment[last], loading.torque[torque_released_at]])

    def condensed(self, stiffness: Array, held: Array, cancelling: Array) -> tuple[Array, Array]:
        """Static condensation: each released end turns until its basic force is the `cancelling` one.

        Args:
            stiffness: (3, 3, elements): the basic stiffness without releases, N m/rad.
            held: (3, elements): the basic forces while neither the nodes nor the ends move, N m.
            cancelling: (3, elements): the result of `cancelling_forces`, N m.

        Returns:
            `stiffness` and `held`, as the nodes feel them.
        """
        stiffness, held = stiffness.copy(), held.copy()
        for row, released in enumerate([*self.moment.T, self.twists_freely]):
            block = stiffness[:, :, released]
            carry_over = block[:, row] / block[row, row]
            unbalanced = cancelling[row, released] - held[row, released]
            held[:, released] += carry_over * unbalanced
            stiffness[:, :, released] = block - carry_over[:, None] * block[row]
            stiffness[:, row, released] = 0
        return stiffness, held
