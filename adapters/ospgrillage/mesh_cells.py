"""The cells of a deck's mesh in plan, and the sharing of point loads between their corner nodes."""

from typing import Any

import numpy as np
import shapely

from stiffness.inputs.arrays import Array

TAG, VERTICAL_FORCE = 0, 2
"""Columns in a table of nodal loads. Each row has a node's tag and its six forces, and y is up."""


class MeshCells:
    """The cells of a deck's mesh, as convex polygons in its plan of x and z."""

    def __init__(self, deck: Any) -> None:
        mesh = deck.Mesh_obj
        self._places = {tag: np.array(node["coordinate"])[[0, 2]] for tag, node in mesh.node_spec.items()}
        cells = [
            self._in_order_round_cell(list(dict.fromkeys(tags))) for tags in mesh.grid_number_dict.values()
        ]
        self._corners = [tags for tags in cells if len(tags) > 2]
        self.polygons = np.array(
            [shapely.MultiPoint(self._places_of(tags)).convex_hull for tags in self._corners]
        )
        self._tree = shapely.STRtree(self.polygons)
        low, high = np.reshape(shapely.total_bounds(self.polygons), (2, 2))
        self._centre, self._size = (low + high) / 2, high - low

    def at_nodes(self, points: Array) -> Array:
        """(nodes, 7): a tag and six forces for each loaded node. Loads that are off the deck are left out.

        `points` is (points, 3): the x, the z and the vertical force of each point load.
        """
        reach = 1e-6 * self._size.max()
        places, forces = points[:, :2], points[:, 2]
        on_deck, cells = self._tree.query_nearest(shapely.points(places), reach, all_matches=False)
        totals: dict[int, float] = {}
        for point, cell in zip(on_deck, cells, strict=True):
            tags = self._corners[cell]
            shares = _corner_shares(self._places_of(tags), places[point])
            for tag, share in zip(tags, shares, strict=True):
                totals[tag] = totals.get(tag, 0.0) + share * forces[point]
        loads = np.zeros((len(totals), 7))
        loads[:, TAG], loads[:, VERTICAL_FORCE] = list(totals), list(totals.values())
        return loads

    def resultant(self, loads: Array) -> Array:
        """The vertical force of (loads, 7) nodal loads, and its two moments divided by the deck's sizes."""
        places = [self._places.get(tag, self._centre) for tag in loads[:, TAG].astype(int).tolist()]
        arms = (np.reshape(places, (-1, 2)) - self._centre) / self._size
        return np.array([loads[:, VERTICAL_FORCE].sum(), *(loads[:, VERTICAL_FORCE] @ arms)])

    def _places_of(self, tags: list[int]) -> Array:
        return np.array([self._places[tag] for tag in tags])

    def _in_order_round_cell(self, tags: list[int]) -> list[int]:
        if not tags:
            return tags
        x, z = (self._places_of(tags) - self._places_of(tags).mean(axis=0)).T
        return [tags[i] for i in np.argsort(np.arctan2(z, x))]


def _corner_shares(corners: Array, point: Array) -> Array:
    """Each corner's share of a load at a point in a convex polygon, by Wachspress's coordinates.

    The shares keep the load's moments, and are bilinear in a rectangle.
    """
    following, previous = np.roll(corners, -1, axis=0), np.roll(corners, 1, axis=0)
    areas_to_sides = _twice_signed_area(point, corners, following)
    far_side_products = [np.roll(areas_to_sides, -i)[1:-1].prod() for i in range(len(corners))]
    weights = _twice_signed_area(previous, corners, following) * far_side_products
    return np.asarray(weights / weights.sum())


def _twice_signed_area(a: Array, b: Array, c: Array) -> Array:
    (ux, uz), (vx, vz) = (b - a).T, (c - a).T
    return np.asarray(ux * vz - uz * vx)
