"""The contract of a solver plugin: linear solves of a grillage that crackgrid has built from a `Model`.

Everything is SI, on whole arrays. A node has three degrees of freedom: uz (up), rx and ry (right-hand rule
about the global axes). Along an element, from its first node, moment is sagging positive, shear is the slope
of the moment, torque is positive when the twist grows along the element, and axial force is tension positive.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Grid:
    """A plane grillage of straight, prismatic elements without shear deformation.

    Nodes and elements are numbered from 0, by their rows in these arrays. A node has three degrees of
    freedom: uz (upwards), and rx and ry (by the right-hand rule about the global axes). The grid may have
    separate parts, and more nodes and elements than the model has.
    """

    coordinates: Array
    """(nodes, 2): x and y of each node, m."""
    elements: Indices
    """(elements, 2): the numbers of each element's first node and second node."""
    fixed: Mask
    """(nodes, 3): whether uz, rx and ry of each node are held at zero."""
    springs: Array
    """(nodes, 3): springs to the ground: on uz in N/m, and on rx and ry in N m/rad. 0 is no spring."""
    hinges: Mask | None = None
    """(elements, 2): whether each element's first end and second end carry no moment.

    It is None if there is no hinge. Only a solver that sets `takes_hinges` is ever given any.
    """


class GridSession(ABC):
    """One grid, built inside a solver and solved many times.

    Before each `solve`, crackgrid sets the stiffness and the loads. After it, crackgrid reads `end_forces`
    and `displacements`. All loads are at the nodes: span loads arrive as their equivalent nodal loads.
    """

    takes_blocks: bool = False
    """Whether the session implements `set_blocks`. The iteration then needs fewer solves."""

    @abstractmethod
    def set_loads(self, loads: Array) -> None:
        """Replace all the loads. A load on a fixed degree of freedom must have no effect.

        Args:
            loads: (nodes, 3): the upward force on each node in N, and the moments about x and y in N m.
        """

    @abstractmethod
    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        """Replace the stiffness of every element. An EI or a GJ may be zero.

        Args:
            EI: The bending stiffness of each element, N m2.
            GJ: The torsional stiffness of each element, N m2.
        """

    def set_blocks(self, blocks: Array) -> None:
        """Replace the stiffness of every element by a general matrix. Optional: see `takes_blocks`.

        The matrices hold until the next call of this method or of `set_stiffness`. Each multiplies an
        element's three deformations to give its three `end_forces`. The deformations are the sagging
        rotations of its first end and its second end from its chord, and its twist. A prism's matrix is
        `[[4 EI, -2 EI, 0], [-2 EI, 4 EI, 0], [0, 0, GJ]]`, divided by its length.

        Args:
            blocks: (elements, 3, 3): the matrices, N m/rad. They need not be symmetric. Hinges are already
                condensed into them, so `Grid.hinges` must not be applied again.
        """
        raise NotImplementedError("a session that sets takes_blocks must have its own set_blocks")

    @abstractmethod
    def solve(self) -> None:
        """Make one linear solve from the unloaded state, with the stiffness and the loads last set.

        Raises:
            SolverError: If the equations are singular, or cannot be solved for another reason.
        """

    @abstractmethod
    def end_forces(self) -> Array:
        """Read the forces in the elements after the last solve.

        Returns:
            (elements, 3): the moment at the first node, the moment at the second node, and the torque, N m.
                Moments are sagging positive. Torque is positive if the twist grows towards the second node.
        """

    @abstractmethod
    def displacements(self) -> Array:
        """Read the displacements of the nodes after the last solve.

        Returns:
            (nodes, 3): uz in m, upwards, and rx and ry in rad. Fixed degrees of freedom are zero.
        """

    def solve_many(self, loads: Array) -> tuple[Array, Array]:
        """Solve for many load cases with one stiffness. Optional: by default they are solved one by one.

        Afterwards the session may be under any load.

        Args:
            loads: (cases, nodes, 3): the loads of each case, in N and N m as for `set_loads`.

        Returns:
            The (cases, elements, 3) `end_forces` in N m, and the (cases, nodes, 3) `displacements` in m and
                rad.
        """
        forces, displacements = [], []
        for case in loads:
            self.set_loads(case)
            self.solve()
            forces.append(self.end_forces().copy())
            displacements.append(self.displacements().copy())
        return np.array(forces), np.array(displacements)

    def close(self) -> None:  # noqa: B027
        """Free whatever the session holds. Optional: by default it does nothing."""


class Solver(ABC):
    """A linear solver for grids. A plugin offers it through the hook `crackgrid_solvers`.

    A subclass must set `name` and implement `open`. `frames.testing.check_solver` tests it.
    """

    name: str
    """The solver's name, as results and messages show it."""
    priority: int = 0
    """Where the user names no solver, the available one with the highest priority runs."""
    takes_hinges: bool = False
    """Whether `set_stiffness` heeds `Grid.hinges`. Without it, a model that releases a moment is refused."""

    def unavailable(self) -> str | None:
        """Say in one line why the solver cannot run on this machine, or return None if it can."""
        return None

    @abstractmethod
    def open(self, grid: Grid) -> GridSession:
        """Build a grid in the solver, once for any number of solves.

        A run may open several grids in turn, as it does when a support lifts.

        Args:
            grid: The nodes, elements and supports to build.

        Returns:
            A session for that grid. The caller closes it.
        """
