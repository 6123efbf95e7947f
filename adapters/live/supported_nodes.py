"""The nodes of a live model that stand on a support, a column or a wall: spans are measured from them."""

from collections.abc import Iterable

import networkx as nx
import numpy as np

from stiffness.inputs.arrays import Array, Mask

_PLACE_TOLERANCE_SHARE = 1e-6
"""The tolerance on a node's place, as a share of the model's size."""
_MIN_COLUMN_HEIGHT_M = 1.5
"""Upright elements that reach less far down, and end on no support, are a stiff offset or a web."""


def carried_nodes(coordinates: Array, joined: Iterable[list[int]], held: Mask) -> Mask:
    """For each node: whether upright elements, springs or ties lead down from it to a support.

    A column that stands on a transfer beam carries its head too, but not its foot.

    Args:
        coordinates: (nodes, 3): the place of every node of the model, with z up, m.
        joined: The node rows of each element, and of each tie that passes on vertical force.
        held: The nodes that have a vertical support.
    """
    heights, in_plan = coordinates[:, 2], coordinates[:, :2]
    tolerance = _PLACE_TOLERANCE_SHARE * np.ptp(coordinates, axis=0).max()
    upwards: nx.DiGraph[int] = nx.empty_graph(len(held), nx.DiGraph)
    for nodes in joined:
        rises = heights[nodes] - heights[nodes][:, None]
        runs = np.linalg.norm(in_plan[nodes] - in_plan[nodes][:, None], axis=2)
        steep_pairs = np.argwhere(rises >= runs - tolerance)
        upwards.add_edges_from((nodes[lower], nodes[upper]) for lower, upper in steep_pairs if lower != upper)

    carried = np.zeros(len(held), dtype=bool)
    for layer in nx.bfs_layers(upwards, np.flatnonzero(held).tolist()):
        carried[layer] = True
    for stack in map(list, nx.weakly_connected_components(upwards)):
        carried[stack] |= heights[stack] - heights[stack].min() > _MIN_COLUMN_HEIGHT_M
    return carried
