"""The nodes of a live model that stand on a support, a column or a wall: spans are measured from them."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from stiffness.inputs.arrays import Array, Mask

_SAME_PLACE = 1e-6
"""Of the model's size."""
_STOREY = 1.5
"""m. Upright elements that reach less far down, and end on no support, are a stiff offset or a web."""


def carried_nodes(coordinates: Array, joined: Iterable[list[int]], held: Mask) -> Mask:
    """For each node: whether upright elements, springs or ties lead down from it to a support.

    A column that stands on a transfer beam carries its head too, but not its foot.

    Args:
        coordinates: (nodes, 3) of the whole model, with z up, m.
        joined: The nodes of each element, and of each tie that passes on vertical force, as rows.
        held: The nodes that have a vertical support.
    """
    heights, in_plan = coordinates[:, 2], coordinates[:, :2]
    tolerance = _SAME_PLACE * np.ptp(coordinates, axis=0).max()
    upwards: nx.DiGraph[int] = nx.empty_graph(len(held), nx.DiGraph)
    for nodes in joined:
        rises = heights[nodes] - heights[nodes][:, None]
        runs = np.linalg.norm(in_plan[nodes] - in_plan[nodes][:, None], axis=2)
        upwards.add_edges_from(
            (nodes[i], nodes[j]) for i, j in np.argwhere(rises >= runs - tolerance) if i != j
        )

    carried = np.zeros(len(held), dtype=bool)
    for layer in nx.bfs_layers(upwards, np.flatnonzero(held).tolist()):
        carried[layer] = True
    for stack in map(list, nx.weakly_connected_components(upwards)):
        carried[stack] |= heights[stack] - heights[stack].min() > _STOREY
    return carried
