"""Assembling and solving a grillage with SciPy. The sparsity and the ordering are worked out once."""

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array
from scipy.sparse.linalg import SuperLU, splu

from frames.solvers.contract import Grid, GridSession
from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array, Indices

_BENDING_BY_HINGES = np.array([[[4, -2], [-2, 4]], [[0, 0], [0, 3]], [[3, 0], [0, 0]], [[0, 0], [0, 0]]])
"""A prism's stiffness, divided by EI/L: with no hinge, with one at either end, and with both."""
_MAX_REFINEMENTS = 20
_REFINEMENT_TOLERANCE = 1e-7
"""Iterative refinement ends at a correction that is this share of the largest displacement."""
_SYMMETRIC = {"SymmetricMode": True}


class ScipySession(GridSession):
    """One grillage, whose stiffness matrix is equilibrium times element stiffness times compatibility."""

    takes_blocks = True

    def __init__(self, grid: Grid) -> None:
        span = np.diff(grid.coordinates[grid.elements], axis=1)[:, 0]
        self._length = np.hypot(*span.T)
        hinge_codes = 0 if grid.hinges is None else grid.hinges @ [1, 2]
        self._bending = _BENDING_BY_HINGES[hinge_codes]
        self._shape = grid.fixed.shape
        ordered_dofs = (3 * _node_order(grid)[:, None] + np.arange(3)).ravel()
        self._free_dofs = ordered_dofs[~grid.fixed.ravel()[ordered_dofs]]
        compatibility = _compatibility(grid, span / self._length[:, None], self._length)
        self._compatibility = compatibility[:, self._free_dofs]
        self._equilibrium = csr_array(self._compatibility.T)
        self._springs = grid.springs.ravel()[self._free_dofs]
        self._loads = self._solution = np.zeros(len(self._free_dofs))
        self._blocks = np.zeros(0)
        self._lu: SuperLU[np.float64] | None = None

    def set_loads(self, loads: Array) -> None:
        self._loads = loads.ravel()[self._free_dofs]

    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        blocks = np.zeros((len(EI), 3, 3))
        blocks[:, :2, :2] = (EI / self._length)[:, None, None] * self._bending
        blocks[:, 2, 2] = GJ / self._length
        self.set_blocks(blocks)

    def set_blocks(self, blocks: Array) -> None:
        if np.array_equal(blocks, self._blocks):
            return
        self._blocks, self._lu = np.array(blocks, order="C"), None
        count = len(blocks)
        columns = np.arange(3 * count, dtype=np.int32).reshape(count, 1, 3).repeat(3, axis=1)
        row_starts = np.arange(0, 9 * count + 1, 3, dtype=np.int32)
        self._stiffness = csr_array((self._blocks.ravel(), columns.ravel(), row_starts))

    def solve(self) -> None:
        self._solution = self._displacements_under(self._loads[:, None])[:, 0]

    def solve_many(self, loads: Array) -> tuple[Array, Array]:
        count = len(loads)
        solutions = self._displacements_under(loads.reshape(count, -1)[:, self._free_dofs].T)
        displacements = np.zeros((count, loads[0].size))
        displacements[:, self._free_dofs] = solutions.T
        end_forces = self._basic_forces(solutions).T.reshape(count, -1, 3)
        return end_forces, displacements.reshape(loads.shape)

    def _displacements_under(self, loads: Array) -> Array:
        """The displacements under some loads. Both have the shape (free degrees of freedom, cases)."""
        if not len(self._free_dofs):
            return loads
        self._lu = lu = self._lu or self._factorised()
        # Summing short elements' stiffness loses digits that the factored form keeps: refine against that.
        solution = lu.solve(loads)
        for _ in range(_MAX_REFINEMENTS):
            resisting = self._equilibrium @ self._basic_forces(solution) + self._springs[:, None] * solution
            correction = lu.solve(loads - resisting)
            solution = solution + correction
            tolerance = _REFINEMENT_TOLERANCE * np.abs(solution).max(axis=0)
            if (np.abs(correction).max(axis=0) <= tolerance).all():
                return np.asarray(solution)
        raise SolverError(
            "the equations are too ill-conditioned to solve; look for very short members, or stiffnesses "
            "that differ by many orders of magnitude"
        )

    def _factorised(self) -> "SuperLU[np.float64]":
        matrix = self._equilibrium @ (self._stiffness @ self._compatibility)
        if self._springs.any():
            matrix = matrix + diags_array(self._springs)
        try:
            return splu(
                csc_array(matrix),
                permc_spec="NATURAL",
                diag_pivot_thresh=0,
                panel_size=4,
                relax=4,
                options=_SYMMETRIC,
            )
        except RuntimeError as error:
            raise SolverError(f"the stiffness matrix is singular: {error}") from None

    def _basic_forces(self, solution: Array) -> Array:
        return np.asarray(self._stiffness @ (self._compatibility @ solution))

    def end_forces(self) -> Array:
        return self._basic_forces(self._solution).reshape(-1, 3)

    def displacements(self) -> Array:
        values = np.zeros(self._shape)
        values.flat[self._free_dofs] = self._solution
        return values


def _compatibility(grid: Grid, direction: Array, length: Array) -> csr_array:
    """The matrix from the nodes' displacements to each element's two end rotations and its twist."""
    cos, sin = direction.T
    zero, chord = np.zeros(len(length)), 1 / length
    rows = np.array(
        [
            [-chord, -sin, cos, chord, zero, zero],
            [chord, zero, zero, -chord, sin, -cos],
            [zero, -cos, -sin, zero, cos, sin],
        ]
    ).transpose(2, 0, 1)
    element_dofs = (3 * grid.elements[:, :, None] + np.arange(3)).reshape(-1, 1, 6)
    columns = np.repeat(element_dofs, 3, axis=1)
    row_starts = np.arange(0, rows.size + 1, 6, dtype=np.int32)
    matrix = csr_array(
        (rows.ravel(), columns.ravel().astype(np.int32), row_starts), shape=(3 * len(length), grid.fixed.size)
    )
    matrix.eliminate_zeros()
    return matrix


def _node_order(grid: Grid) -> Indices:
    """A minimum-degree order of the nodes, from factorising their graph's Laplacian."""
    count = len(grid.coordinates)
    first, second = grid.elements.T
    links = csc_array((-np.ones(len(first)), (first, second)), shape=(count, count))
    graph = csc_array(links + links.T)
    graph.setdiag(1 - graph.sum(axis=0))
    lu = splu(graph, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=_SYMMETRIC)
    return np.argsort(lu.perm_c)
