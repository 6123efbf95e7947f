"""Loads at very many places of a surface, each as the forces that it puts on the grillage's nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from frames.elements.elements import Elements
from frames.model.surface import Surface
from frames.surface.tributary import TributaryDistribution
from stiffness.inputs.arrays import Array, Indices

_ON_NODE_SHARE = 1e-9
"""A load within this share of an element's length from its end stands on the node."""


@dataclass(frozen=True, eq=False)
class UnitLoads:
    """Downward unit loads. Each reaches the elements in a few parts, which are listed by element."""

    count: int
    freedoms: int
    """The number of the grillage's degrees of freedom."""
    load: Indices
    """The load that each part belongs to."""
    element: Indices
    position: Array
    """Where each part stands along its element, from 0 to 1."""
    size: Array
    """Each part's share of its load."""
    dofs: Indices
    """(parts, 6): the degrees of freedom at both ends of the element."""
    actions: Array
    """(parts, 6): the equivalent nodal loads on them."""

    @cached_property
    def nodal(self) -> csr_array:
        """(loads, degrees of freedom): the equivalent nodal loads, in single precision."""
        places = np.repeat(self.load, 6), self.dofs.ravel()
        values = self.actions.astype(np.float32).ravel()
        return csr_array((values, places), shape=(self.count, self.freedoms))

    @cached_property
    def inside(self) -> Array:
        """`size`, but nothing for a part that stands on a node and so passes the element by."""
        return np.where(np.minimum(self.position, 1 - self.position) > _ON_NODE_SHARE, self.size, 0)

    def on(self, element: int) -> slice:
        """The parts that an element takes."""
        return slice(*np.searchsorted(self.element, [element, element + 1]))


class UnitLoader:
    """Takes points of a surface to its elements, by the surface's own distribution."""

    def __init__(self, surface: Surface, distribution: TributaryDistribution, elements: Elements) -> None:
        self._distribution, self._elements = distribution, elements
        numbers = {name: i for i, name in enumerate(elements.member_names)}
        self._members = np.array([numbers[name] for name in surface.members])
        self._lengths = np.bincount(elements.member, elements.run)
        # Each member takes up 2 of one scale, so that one search finds the element under any load.
        self._starts = 2 * elements.member + elements.start / self._lengths[elements.member]

    def points(self, points: Array) -> UnitLoads:
        """One load at each of the (points, 2). One that is off the surface loads nothing."""
        return self._distributed(points, np.arange(len(points)), 1.0, len(points))

    def axles(self, centres: Array, track: float) -> UnitLoads:
        """One load about each of the (axles, 2) `centres`, on two wheels `track` apart."""
        wheels = np.concatenate([centres + np.array([0, side * track / 2]) for side in (-1, 1)])
        return self._distributed(wheels, np.tile(np.arange(len(centres)), 2), 0.5, len(centres))

    def _distributed(self, points: Array, owner: Indices, force: float, count: int) -> UnitLoads:
        """`count` loads, made of a `force` at each of the `points`. Each point belongs to its `owner`."""
        elements = self._elements
        on_deck = np.flatnonzero(self._distribution.sampler.holds(points))
        point, surface_member, share, size = self._distribution.unit_shares(points[on_deck])
        member = self._members[surface_member]
        order = np.argsort(2 * member + share)
        point, member, share, size = point[order], member[order], share[order], force * size[order]
        element = np.searchsorted(self._starts, 2 * member + share, side="right") - 1
        x = share * self._lengths[member]
        position = np.clip((x - elements.start[element]) / elements.run[element], 0, 1)

        start_moment, end_moment, shear = fixed_end_forces(position, elements.length[element])
        cos, sin = elements.direction[element].T
        at_start = -shear, sin * start_moment, -cos * start_moment
        at_end = shear - 1, -sin * end_moment, cos * end_moment
        actions = np.column_stack([*at_start, *at_end])
        del at_start, at_end  # A search grid has very many parts.
        if elements.curves is not None:
            # A load on an arc stands beside the element, and twists it.
            twist = -elements.curves.offset(element, x)[:, None] * elements.direction[element]
            actions[:, 1:3] += twist * (1 - position[:, None])
            actions[:, 4:] += twist * position[:, None]
        dofs = (3 * elements.nodes[element, :, None] + np.arange(3)).reshape(-1, 6)
        freedoms = 3 * len(elements.coordinates)
        load = owner[on_deck[point]]
        return UnitLoads(count, freedoms, load, element, position, size, dofs, actions * size[:, None])


def fixed_end_forces(position: Array, length: Array) -> tuple[Array, Array, Array]:
    """The end moments of a fixed-ended prism, and its first shear, under a unit load at `position`."""
    far = 1 - position
    return -length * position * far**2, -length * position**2 * far, far**2 * (1 + 2 * position)
