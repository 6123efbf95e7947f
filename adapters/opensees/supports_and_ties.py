"""What holds a live model: its fixed degrees of freedom and its ties."""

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
class Supports:
    """Every node of the model, in the user's axes and units."""

    tags: tuple[int, ...]
    coordinates: Array
    present: Mask
    """(nodes, 6): the degrees of freedom that each node has."""
    fixed: Mask
    ties: Indices
    """(ties, 3): two nodes, as rows of these arrays, and the first one's degree of freedom that is tied."""
    constraints: csr_array
    """(ties, 6 nodes): times the displacements, it is zero."""
    equations: int
    """Ties that cannot be read."""

    @cached_property
    def rows(self) -> dict[int, int]:
        return {tag: row for row, tag in enumerate(self.tags)}

    @cached_property
    def levers(self) -> Array:
        """(6,): they make rotations comparable with movements, and moments with forces."""
        return np.repeat([1, np.ptp(self.coordinates, axis=0).max()], 3)

    def displacements(self) -> Array:
        return node_values(ops.nodeDisp, self.tags)

    def reactions(self) -> tuple[Array, Array]:
        """(nodes, 6) reactions, and the (nodes, 6) forces that neither they nor the ties balance."""
        ops.reactions()
        forces = node_values(ops.nodeReaction, self.tags).ravel()
        # OpenSees leaves a tie's force at the tied node, so a bearing under a rigid link would show none.
        for _ in range(2 if len(self.ties) else 0):
            forces = forces - self._tie_forces(forces)
        by_node = forces.reshape(-1, 6)
        return np.where(self.fixed, by_node, 0.0), np.where(self.fixed, 0.0, by_node)

    def broken_tie(self) -> tuple[int, int] | None:
        """The tags of two nodes whose tie the displacements do not keep."""
        if not len(self.ties):
            return None
        moved = self.displacements()
        gaps = np.abs(self.constraints @ moved.ravel()) * self.levers[self.ties[:, 2]]
        if gaps.max() <= 1e-4 * np.abs(moved * self.levers).max():
            return None
        node, retained, _ = self.ties[gaps.argmax()]
        return self.tags[node], self.tags[retained]

    @cached_property
    def _tie_forces(self) -> Callable[[Array], Array]:
        """Gives the ties' forces on the nodes that best balance some forces where nothing is fixed."""
        weights = np.where(self.fixed, 0, 1 / self.levers).ravel()
        scaled = csr_array(self.constraints.multiply(self.levers[self.ties[:, 2], None]))
        free = csr_array(scaled.multiply(weights[None, :]))
        # The small diagonal shares a force between ties that repeat each other.
        factors = splu((free @ free.T + 1e-11 * eye_array(len(self.ties))).tocsc())
        return lambda forces: np.asarray(scaled.T @ factors.solve(free @ (weights * forces)))


def node_values(read: Callable[[int], list[float]], tags: Iterable[int]) -> Array:
    """(nodes, 6), with zeros for the degrees of freedom that a node lacks."""
    return np.array([[*read(tag), 0, 0, 0, 0, 0][:6] for tag in tags], dtype=float).reshape(-1, 6)


def read_supports(printout: Printout) -> Supports:
    tags = tuple(sorted(ops.getNodeTags()))
    row = {tag: i for i, tag in enumerate(tags)}
    points = [ops.nodeCoord(tag) for tag in tags]
    for tag, point in zip(tags, points, strict=True):
        if len(point) != 3 or not np.isfinite(point).all():
            raise InputError("it needs three finite coordinates; build the model with -ndm 3", f"node {tag}")
    coordinates = np.array(points)
    present = np.arange(6) < np.array([len(ops.nodeDisp(tag)) for tag in tags])[:, None]
    fixed = np.zeros(present.shape, dtype=bool)
    for tag in row.keys() & ops.getFixedNodes():
        fixed[row[tag], [dof - 1 for dof in ops.getFixedDOFs(tag) if dof <= 6]] = True

    ties: list[tuple[int, int, int]] = []
    entries: list[tuple[float, int, int]] = []
    for tie in printout.ties:
        if missing := {tie.node, tie.retained} - row.keys():
            raise InputError("a tie holds it, but it has been removed", f"node {min(missing)}")
        node, retained = row[tie.node], row[tie.retained]
        matrix = _exact_matrix(tie, coordinates[node] - coordinates[retained])
        for dof, factors in zip(tie.dofs, matrix.tolist(), strict=True):
            columns = [6 * node + dof, *(6 * retained + other for other in tie.retained_dofs)]
            entries += zip([-1.0, *factors], [len(ties)] * len(columns), columns, strict=True)
            ties.append((node, retained, dof))
    values, at, columns_at = np.reshape(entries, (-1, 3)).T
    constraints = csr_array((values, (at.astype(int), columns_at.astype(int))), shape=(len(ties), fixed.size))
    listed = np.array(ties, dtype=np.intp).reshape(-1, 3)
    return Supports(tags, coordinates, present, fixed, listed, constraints, printout.equations)


def _exact_matrix(tie: Tie, arm: Array) -> Array:
    """The printed matrix, with all the digits of its lever arms."""
    if max(*tie.dofs, *tie.retained_dofs) >= 6:
        raise InputError("it is tied in a degree of freedom beyond the sixth", f"node {tie.node}")
    rigid = np.eye(6)
    rigid[:3, 3:] = np.cross(arm, np.eye(3))
    exact = rigid[np.ix_(tie.dofs, tie.retained_dofs)]
    return np.where(np.isclose(tie.matrix, exact, rtol=2e-5, atol=0), exact, tie.matrix)


def outline() -> tuple[list[int], ...]:
    """Cheap to read, and different whenever a node, an element, a support or a tie comes or goes."""
    lists = (ops.getNodeTags(), ops.getEleTags(), ops.getFixedNodes(), ops.getConstrainedNodes())
    return tuple(map(sorted, lists))
