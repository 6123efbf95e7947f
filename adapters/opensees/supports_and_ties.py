"""The supports of a live model, the ties between its nodes, and the reactions that they give."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import splu

from adapters.opensees.model_printout import Printout, Tie
from adapters.opensees.openseespy_access import ops
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError


@dataclass(frozen=True, eq=False)
class SupportsAndTies:
    """Every node of the model with what holds it, in the user's axes and units."""

    tags: tuple[int, ...]
    coordinates: Array
    has_dof: Mask
    """(nodes, 6): the degrees of freedom that each node has."""
    fixed: Mask
    """(nodes, 6): the degrees of freedom that have a support."""
    ties: Indices
    """(ties, 3): two nodes, as rows of these arrays, and the first one's degree of freedom that is tied."""
    constraints: csr_array
    """(ties, 6 x nodes): the ties' equations. This matrix times the displacements is zero."""
    equations: int
    """How many `equationConstraint`s there are. They cannot be read, so they are not in `ties`."""

    @cached_property
    def rows(self) -> dict[int, int]:
        """The row of each node, by its tag."""
        return {tag: row for row, tag in enumerate(self.tags)}

    @cached_property
    def dof_scales(self) -> Array:
        """(6,): 1 for a translation and the model's size for a rotation.

        They make rotations comparable with translations, and moments with forces.
        """
        return np.repeat([1, np.ptp(self.coordinates, axis=0).max()], 3)

    def displacements(self) -> Array:
        return node_values(ops.nodeDisp, self.tags)

    def reactions(self) -> tuple[Array, Array]:
        """(nodes, 6) reactions, and the (nodes, 6) forces that neither they nor the ties balance."""
        ops.reactions()
        forces = node_values(ops.nodeReaction, self.tags).ravel()
        # OpenSees leaves a tie's force at the tied node, so a bearing under a rigid link would show none.
        for _ in range(2 if len(self.ties) else 0):
            forces = forces - self._balancing_tie_forces(forces)
        by_node = forces.reshape(-1, 6)
        return np.where(self.fixed, by_node, 0.0), np.where(self.fixed, 0.0, by_node)

    def broken_tie(self) -> tuple[int, int] | None:
        """The tags of two nodes whose tie the displacements do not keep."""
        if not len(self.ties):
            return None
        displacements = self.displacements()
        gaps = np.abs(self.constraints @ displacements.ravel()) * self.dof_scales[self.ties[:, 2]]
        if gaps.max() <= 1e-4 * np.abs(displacements * self.dof_scales).max():
            return None
        node, retained, _ = self.ties[gaps.argmax()]
        return self.tags[node], self.tags[retained]

    @cached_property
    def _balancing_tie_forces(self) -> Callable[[Array], Array]:
        """A function that gives the tie forces which best balance nodal forces where nothing is fixed."""
        weights = np.where(self.fixed, 0, 1 / self.dof_scales).ravel()
        scaled = csr_array(self.constraints.multiply(self.dof_scales[self.ties[:, 2], None]))
        free = csr_array(scaled.multiply(weights[None, :]))
        # The small diagonal shares a force between ties that repeat each other.
        lu = splu((free @ free.T + 1e-11 * eye_array(len(self.ties))).tocsc())
        return lambda forces: np.asarray(scaled.T @ lu.solve(free @ (weights * forces)))


def node_values(read: Callable[[int], list[float]], tags: Iterable[int]) -> Array:
    """(nodes, 6): what `read` gives for each node, with zeros for the degrees of freedom that it lacks."""
    return np.array([[*read(tag), 0, 0, 0, 0, 0][:6] for tag in tags], dtype=float).reshape(-1, 6)


def read_supports(printout: Printout) -> SupportsAndTies:
    """Read the nodes, the supports and the ties of the model that OpenSees holds."""
    tags = tuple(sorted(ops.getNodeTags()))
    row = {tag: i for i, tag in enumerate(tags)}
    points = [ops.nodeCoord(tag) for tag in tags]
    for tag, point in zip(tags, points, strict=True):
        if len(point) != 3 or not np.isfinite(point).all():
            raise InputError("it needs three finite coordinates; build the model with -ndm 3", f"node {tag}")
    coordinates = np.array(points)
    has_dof = np.arange(6) < np.array([len(ops.nodeDisp(tag)) for tag in tags])[:, None]
    fixed = np.zeros(has_dof.shape, dtype=bool)
    for tag in row.keys() & ops.getFixedNodes():
        fixed[row[tag], [dof - 1 for dof in ops.getFixedDOFs(tag) if dof <= 6]] = True

    ties, constraints = _tie_equations(printout.ties, row, coordinates)
    return SupportsAndTies(tags, coordinates, has_dof, fixed, ties, constraints, printout.equations)


def _tie_equations(
    printed: Iterable[Tie], row: dict[int, int], coordinates: Array
) -> tuple[Indices, csr_array]:
    """The `ties` and the `constraints` of `SupportsAndTies`: one equation for each tied degree of freedom."""
    ties: list[tuple[int, int, int]] = []
    values: list[float] = []
    equations: list[int] = []
    columns: list[int] = []
    for tie in printed:
        if missing := {tie.node, tie.retained} - row.keys():
            raise InputError("a tie holds it, but it has been removed", f"node {min(missing)}")
        node, retained = row[tie.node], row[tie.retained]
        matrix = _exact_matrix(tie, coordinates[node] - coordinates[retained])
        retained_columns = [6 * retained + dof for dof in tie.retained_dofs]
        for dof, factors in zip(tie.dofs, matrix.tolist(), strict=True):
            values += [-1.0, *factors]
            columns += [6 * node + dof, *retained_columns]
            equations += [len(ties)] * (1 + len(factors))
            ties.append((node, retained, dof))
    places = np.array(equations, dtype=int), np.array(columns, dtype=int)
    constraints = csr_array((np.array(values), places), shape=(len(ties), 6 * len(coordinates)))
    return np.array(ties, dtype=np.intp).reshape(-1, 3), constraints


def _exact_matrix(tie: Tie, arm: Array) -> Array:
    """The printed matrix, with all the digits of its lever arms."""
    if max(*tie.dofs, *tie.retained_dofs) >= 6:
        raise InputError("it is tied in a degree of freedom beyond the sixth", f"node {tie.node}")
    rigid = np.eye(6)
    rigid[:3, 3:] = np.cross(arm, np.eye(3))
    exact = rigid[np.ix_(tie.dofs, tie.retained_dofs)]
    return np.where(np.isclose(tie.matrix, exact, rtol=2e-5, atol=0), exact, tie.matrix)


def topology() -> tuple[list[int], ...]:
    """Lists of tags that are cheap to read, and change when a node, element, support or tie comes or goes."""
    lists = (ops.getNodeTags(), ops.getEleTags(), ops.getFixedNodes(), ops.getConstrainedNodes())
    return tuple(map(sorted, lists))


def fixed_dofs() -> dict[int, list[int]]:
    """The fixed degrees of freedom of each node that has a support, by its tag."""
    return {tag: sorted(ops.getFixedDOFs(tag)) for tag in set(ops.getFixedNodes())}
