"""Parts of a live model that can move as rigid bodies. Round-off often hides them from OpenSees."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy.linalg import null_space

from adapters.opensees.openseespy_access import ops
from adapters.opensees.supports_and_ties import Supports
from stiffness.inputs.arrays import Mask
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, notice_of

MOVEMENTS = [f"{verb} {axis}" for verb in ("move along", "turn about") for axis in "XYZ"]


@dataclass(frozen=True)
class Stability:
    holds: tuple[tuple[int, int], ...]
    """A node's row and a degree of freedom for each free movement in plan. No load may need them."""
    pieces: tuple[int, ...]
    """A node of each part that nothing joins to the others, by its tag."""

    @property
    def apart(self) -> str:
        """To end a sentence with."""
        if len(self.pieces) < 2:
            return ""
        nodes = ", ".join(map(str, self.pieces[:6]))
        return f"; the model is in {len(self.pieces)} pieces that are not joined, at nodes {nodes}"

    def notices(self, supports: Supports) -> list[Notice]:
        if not (self.holds and self.apart):
            return []
        row, dof = self.holds[0]
        text = (
            f"node {supports.tags[row]}: its part of the model is free to {MOVEMENTS[dof]}, which does no "
            f"harm while no load acts that way{self.apart}. No moment passes between them"
        )
        return [notice_of("separate-pieces", text)]


def check_stability(supports: Supports, out_of_plane: Mask) -> Stability:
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
        for row, dof in _free_movements(supports, part, out_of_plane):
            if len(part) == 1 or out_of_plane[dof]:
                cause = "its part of the model is" if len(part) > 1 else "nothing joins it, and it is"
                raise InputError(
                    f"{cause} free to {MOVEMENTS[dof]}; fix degree of freedom {dof + 1} at a node"
                    + Stability((), pieces).apart,
                    f"node {supports.tags[row]}",
                )
            holds.append((row, dof))
    return Stability(tuple(holds), pieces)


def _free_movements(supports: Supports, part: list[int], out_of_plane: Mask) -> list[tuple[int, int]]:
    """Nodes and degrees of freedom that would together hold the part. Those out of plane come first."""
    arms = supports.coordinates[part] - supports.coordinates[part[0]]
    modes = np.tile(np.eye(6), (len(part), 1, 1))
    modes[:, :3, 3:] = np.cross(arms[:, None] / (np.abs(arms).max() or 1), np.eye(3))
    fixed = supports.fixed[part]
    found: list[tuple[int, int]] = []
    untied = ~np.isin(part, supports.ties[:, 0])[:, None]
    while True:
        held = modes[fixed]
        free = null_space(held.T @ held, rcond=1e-14)
        movement = np.linalg.norm(modes @ free, axis=2) * supports.present[part]
        if movement.max() <= 1e-6:
            return found
        if (movement * out_of_plane).max() > 1e-6:
            movement *= out_of_plane
        node, dof = np.unravel_index((movement * (1 + untied)).argmax(), movement.shape)
        fixed[node, dof] = True
        found.append((part[node], int(dof)))
