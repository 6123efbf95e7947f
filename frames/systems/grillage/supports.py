"""A model's supports: how a solver is told of them, and their reactions.

A solver knows restraints about x and y only. One about a turned axis reaches it as a stub: an element that
runs along that axis to the ground, and has torsional stiffness alone.
"""

from functools import cached_property

import numpy as np

from frames.elements.elements import Elements
from frames.model.members import DOFS
from frames.model.model import Model
from frames.solvers.contract import Grid
from stiffness.inputs.arrays import Array, Mask

_RIGID = 1e7
"""A stub that stands for a fixed rotation is this many times as stiff as the elements at its node."""
_WIDEST = 1e12
"""It is at most this many times as stiff as they are about the other axis, which keeps the solve precise."""


class Supports:
    """Arrays follow the order of `Elements.supported`. Degrees of freedom are in each support's own axes."""

    def __init__(self, model: Model, elements: Elements) -> None:
        self._elements = elements
        given = list(model.supports.values())
        self.names = tuple(model.supports)
        self.nodes = elements.supported
        self.fixed = np.array([[name in one.fixed for name in DOFS] for one in given], dtype=bool)
        self.springs = np.array([one.springs for one in given], dtype=float)
        self.lifts = np.array([one.lifts for one in given], dtype=bool)
        angle = np.array([one.angle for one in given], dtype=float)
        angle[self.fixed[:, 1:].all(axis=1)] = 0
        cos, sin = np.cos(angle), np.sin(angle)
        self.axes = np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)
        """(supports, 2, 2): the directions of its x and y in plan."""
        self.restrained = self.fixed | (self.springs > 0)
        self._turned = angle != 0
        self._stubs = np.nonzero(self._turned[:, None] & self.restrained[:, 1:])

    def grid(self, lifted: Mask, hinges: Mask | None) -> Grid:
        """The elements and then the stubs, without the vertical restraint of the `lifted` supports."""
        elements = self._elements
        support, axis = self._stubs
        grounds = elements.coordinates[self.nodes[support]] + self.axes[support, axis]
        coordinates = np.vstack([elements.coordinates, grounds])
        ground_nodes = np.arange(len(elements.coordinates), len(coordinates))
        stubs = np.column_stack([self.nodes[support], ground_nodes])

        direct = np.column_stack([~lifted, ~self._turned, ~self._turned])
        fixed = np.zeros((len(coordinates), 3), dtype=bool)
        fixed[self.nodes] = self.fixed & direct
        fixed[ground_nodes] = True
        springs = np.zeros(fixed.shape)
        springs[self.nodes] = self.springs * direct
        if hinges is not None:
            hinges = np.vstack([hinges, np.zeros(stubs.shape, dtype=bool)])
        return Grid(coordinates, np.vstack([elements.nodes, stubs]), fixed, springs, hinges)

    def stub_stiffness(self, stiffness: Array) -> Array:
        """GJ of the stubs, which are 1 m long, beside elements with (2, elements) values of EI and GJ."""
        support, axis = self._stubs
        if not len(support):
            return np.zeros(0)
        elements = self._elements
        along = elements.direction
        across = along[:, ::-1] * [-1, 1]
        bending, torsion = stiffness * [[4], [1]] / elements.length
        own = np.einsum("e,ei,ej->eij", bending, across, across)
        own += np.einsum("e,ei,ej->eij", torsion, along, along)
        at_nodes = np.zeros((len(elements.coordinates), 2, 2))
        np.add.at(at_nodes, elements.nodes.T, own)
        about = np.einsum("sai,sij,saj->sa", self.axes, at_nodes[self.nodes], self.axes)
        rigid = np.minimum(_RIGID * about[support, axis], _WIDEST * about[support, 1 - axis])
        return np.where(self.fixed[support, 1 + axis], rigid, self.springs[support, 1 + axis])

    def unload(self, loads: Array) -> None:
        """Take out of the grid's `loads` the moments that go straight into a rigid stub."""
        support, axis = self._stubs
        rigid = self.fixed[support, 1 + axis]
        nodes, axes = self.nodes[support[rigid]], self.axes[support[rigid], axis[rigid]]
        loads[nodes, 1:] -= axes * np.sum(axes * loads[nodes, 1:], axis=1, keepdims=True)

    def reactions(self, unbalanced: Array, movements: Array, lifted: Mask) -> Array:
        """(supports, 3), about x and y.

        Args:
            unbalanced: (supports, 3): what the elements need at each node, beyond its loads.
            movements: (supports, 3): of each node, from the ground under it.
            lifted: The supports that carry no vertical force.
        """
        if not self._turned.any():
            found = np.where(self.fixed, unbalanced, 0 - self.springs * movements)
        else:
            force, movement = (np.einsum("sij,sj->si", self._rotation, v) for v in (unbalanced, movements))
            own = np.where(self.fixed, force, 0 - self.springs * movement)
            found = np.einsum("sji,sj->si", self._rotation, own)
        found[lifted, 0] = 0
        return found

    @cached_property
    def _rotation(self) -> Array:
        """(supports, 3, 3): from the plan's axes to its own."""
        rotation = np.zeros((len(self.nodes), 3, 3))
        rotation[:, 0, 0] = 1
        rotation[:, 1:, 1:] = self.axes
        return rotation
