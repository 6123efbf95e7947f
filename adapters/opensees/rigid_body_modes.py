"""Finding parts of a model that can move as rigid bodies. Round-off often hides them from OpenSees."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.linalg import null_space

from adapters.opensees.openseespy_access import ops
from adapters.opensees.supports_and_ties import SupportsAndTies
from stiffness.inputs.arrays import Mask
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, notice_of

MOVEMENTS = [f"{verb} {axis}" for verb in ("move along", "turn about") for axis in "XYZ"]
"""The words for each of a node's six degrees of freedom."""


@dataclass(frozen=True)
class FreeMovements:
    """The rigid-body movements in plan that a model has, which are held during a solve."""

    holds: tuple[tuple[int, int], ...]
    """A node's row and a degree of freedom for each free movement in plan. No load may need them."""
    pieces: tuple[int, ...]
    """The tag of one node in each part that nothing joins to the others."""

    @property
    def pieces_remark(self) -> str:
        """A clause to end a message with if the model is in several pieces, and empty if it is not."""
        if len(self.pieces) < 2:
            return ""
        nodes = ", ".join(map(str, self.pieces[:6]))
        return f"; the model is in {len(self.pieces)} pieces that are not joined, at nodes {nodes}"

    def notices(self, supports: SupportsAndTies) -> list[Notice]:
        """A warning if the model is in several pieces, and one of them is free in plan."""
        if not (self.holds and self.pieces_remark):
            return []
        row, dof = self.holds[0]
        text = (
            f"node {supports.tags[row]}: its part of the model is free to {MOVEMENTS[dof]}, which does no "
            f"harm while no load acts that way{self.pieces_remark}. No moment passes between them"
        )
        return [notice_of("separate-pieces", text)]


def check_rigid_body_modes(supports: SupportsAndTies, out_of_plane: Mask) -> FreeMovements:
    """Refuse a part that is free in an `out_of_plane` degree of freedom, and hold one free in plan."""
    graph: nx.Graph[int] = nx.empty_graph(len(supports.tags))
    graph.add_edges_from(supports.ties[:, :2].tolist())
    for element in ops.getEleTags():
        nx.add_path(graph, [supports.rows[node] for node in ops.eleNodes(element)])
    # An equation may join any two parts.
    parts = [sorted(graph)] if supports.equations else sorted(map(sorted, nx.connected_components(graph)))
    pieces = tuple(supports.tags[part[0]] for part in parts if len(part) > 1)
    holds = []
    for part in parts:
        for row, dof in _holds_needed(supports, part, out_of_plane):
            if len(part) == 1 or out_of_plane[dof]:
                cause = "its part of the model is" if len(part) > 1 else "nothing joins it, and it is"
                raise InputError(
                    f"{cause} free to {MOVEMENTS[dof]}; fix degree of freedom {dof + 1} at a node"
                    + FreeMovements((), pieces).pieces_remark,
                    f"node {supports.tags[row]}",
                )
            holds.append((row, dof))
    return FreeMovements(tuple(holds), pieces)


def _holds_needed(supports: SupportsAndTies, part: list[int], out_of_plane: Mask) -> list[tuple[int, int]]:
    """The node rows and degrees of freedom that would together hold a part, those out of plane first."""
    arms = supports.coordinates[part] - supports.coordinates[part[0]]
    # (nodes, 6, 6): what each node's degrees of freedom do in each of the six rigid-body modes.
    modes = np.tile(np.eye(6), (len(part), 1, 1))
    modes[:, :3, 3:] = np.cross(arms[:, None] / (np.abs(arms).max() or 1), np.eye(3))
    fixed = supports.fixed[part]
    untied = ~np.isin(part, supports.ties[:, 0])[:, None]
    holds: list[tuple[int, int]] = []
    while True:
        at_supports = modes[fixed]
        free_modes = null_space(at_supports.T @ at_supports, rcond=1e-14)
        movement = np.linalg.norm(modes @ free_modes, axis=2) * supports.has_dof[part]
        if movement.max() <= 1e-6:
            return holds
        if (movement * out_of_plane).max() > 1e-6:
            movement *= out_of_plane
        # Hold what moves most, and prefer a node that is not tied to another.
        preference = movement * (1 + untied)
        node, dof = np.unravel_index(preference.argmax(), movement.shape)
        fixed[node, dof] = True
        holds.append((part[node], int(dof)))
