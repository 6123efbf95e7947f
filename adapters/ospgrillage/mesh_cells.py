"""The cells of a deck's mesh, in its plan of x and z."""

from typing import Any

import numpy as np
import shapely

from stiffness.inputs.arrays import Array


class Cells:
    def __init__(self, deck: Any) -> None:
        mesh = deck.Mesh_obj
        self._places = {tag: np.array(node["coordinate"])[[0, 2]] for tag, node in mesh.node_spec.items()}
        cells = [self._in_order(list(dict.fromkeys(tags))) for tags in mesh.grid_number_dict.values()]
        self._corners = [tags for tags in cells if len(tags) > 2]
        self.polygons = np.array([shapely.MultiPoint(self._at(tags)).convex_hull for tags in self._corners])
        self._tree = shapely.STRtree(self.polygons)
        low, high = np.reshape(shapely.total_bounds(self.polygons), (2, 2))
        self._centre, self._size = (low + high) / 2, high - low

    def at_nodes(self, points: Array) -> Array:
        """(loads, 7): a node's tag and its forces, for the rows of x, z and force that are on the deck."""
        reach = 1e-6 * self._size.max()
        found = self._tree.query_nearest(shapely.points(points[:, :2]), reach, all_matches=False)
        totals: dict[int, float] = {}
        for point, cell in zip(*found, strict=True):
            tags = self._corners[cell]
            for tag, share in zip(tags, _shares(self._at(tags), points[point, :2]), strict=True):
                totals[tag] = totals.get(tag, 0.0) + share * points[point, 2]
        loads = np.zeros((len(totals), 7))
        loads[:, 0], loads[:, 2] = list(totals), list(totals.values())
        return loads

    def resultant(self, loads: Array) -> Array:
        """Of (loads, 7) rows: the vertical force, and its two moments divided by the deck's sizes."""
        places = [self._places.get(tag, self._centre) for tag in loads[:, 0].astype(int).tolist()]
        arms = (np.reshape(places, (-1, 2)) - self._centre) / self._size
        return np.array([loads[:, 2].sum(), *(loads[:, 2] @ arms)])

    def _at(self, tags: list[int]) -> Array:
        return np.array([self._places[tag] for tag in tags])

    def _in_order(self, tags: list[int]) -> list[int]:
        if not tags:
            return tags
        x, z = (self._at(tags) - self._at(tags).mean(axis=0)).T
        return [tags[i] for i in np.argsort(np.arctan2(z, x))]


def _shares(corners: Array, point: Array) -> Array:
    """Wachspress's coordinates in a convex polygon. They keep moments, and are bilinear in a rectangle."""
    following, previous = np.roll(corners, -1, axis=0), np.roll(corners, 1, axis=0)
    to_sides = _area(point, corners, following)
    others = [np.roll(to_sides, -i)[1:-1].prod() for i in range(len(corners))]
    weights = _area(previous, corners, following) * others
    return np.asarray(weights / weights.sum())


def _area(a: Array, b: Array, c: Array) -> Array:
    (ux, uz), (vx, vz) = (b - a).T, (c - a).T
    return np.asarray(ux * vz - uz * vx)
