"""Triangles on any polygon: cut it into cells along given lines, then triangulate each cell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from skfem import MeshTri

from stiffness.inputs.arrays import Array, Indices

Outline = shapely.Polygon | shapely.MultiPolygon
"""One or more shapely polygons of (y, z), m."""
Geometries = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Mesh:
    """A mesh of triangles on a section.

    Attributes:
        points: The y and z of each vertex, m, as (point, 2).
        triangles: The numbers of each triangle's vertices, in rising order, as (triangle, 3).
    """

    points: Array
    triangles: Indices

    @property
    def corners(self) -> Array:
        """The y and z of each triangle's corners, m, as (triangle, 3, 2)."""
        return self.points[self.triangles]

    @property
    def centres(self) -> Array:
        return np.asarray(self.corners.mean(axis=1))

    def split(self, marked: Indices) -> "Mesh":
        """The mesh with the `marked` triangles quartered, and their neighbours divided to match."""
        finer = self.to_skfem().refined(marked)
        return Mesh(finer.p.T, np.sort(finer.t.T, axis=1).astype(np.intp))

    def to_skfem(self) -> MeshTri:
        return MeshTri(np.ascontiguousarray(self.points.T), np.ascontiguousarray(self.triangles.T))


def mean_thickness(outline: Outline) -> float:
    """Twice the area divided by the perimeter: the wall of a thin section, the radius of a round one."""
    return float(2 * outline.area / outline.length)


def precision(outline: Outline) -> float:
    """The grid that corners are rounded to. It closes hairline gaps, on which triangulation fails."""
    wanted = max(1e-6 * mean_thickness(outline), 1e-13 * outline.length)
    # A power of two has multiples that are exact in floating point.
    return 2.0 ** math.floor(math.log2(wanted))


def cut_into_cells(outline: Outline, lines: Sequence[shapely.Geometry] | Geometries = ()) -> Geometries:
    """The polygons into which `lines` divide the outline. Neighbours share every corner of a common side."""
    edges = [outline.boundary, shapely.GeometryCollection(list(lines))]
    network = shapely.union_all(edges, grid_size=precision(outline))
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
    inside = shapely.area(shapely.intersection(cells, outline)) > 0.5 * shapely.area(cells)
    return np.asarray(cells[inside])


def triangulate(cells: Geometries) -> Mesh:
    """The constrained Delaunay triangles of cells from `cut_into_cells`, joined into one mesh."""
    corners = triangle_corners(cells)[0].reshape(-1, 2)
    points, numbers = np.unique(corners, axis=0, return_inverse=True)
    return _separate_point_contacts(points, np.sort(numbers.reshape(-1, 3), axis=1))


def triangle_corners(polygons: Geometries) -> tuple[Array, Indices]:
    """Triangles that tile each polygon, as (triangle, corner, coordinate), and the polygon of each."""
    triangles, owners = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons), return_index=True)
    return shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3], owners.astype(np.intp)


def connected_labels(count: int, first: Indices, second: Indices) -> Indices:
    """A label for each of `count` items, shared by all that the pairs (first, second) connect."""
    graph = coo_array((np.ones(first.size), (first.ravel(), second.ravel())), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def _separate_point_contacts(points: Array, triangles: Indices) -> Mesh:
    """The mesh with a vertex doubled where triangles touch at a point only, which carries no force."""
    first_corner = 3 * np.arange(len(triangles))
    sides = np.array([[0, 1], [1, 2], [0, 2]])
    ends = (first_corner[:, None, None] + sides).reshape(-1, 2)
    side_keys = triangles.ravel()[ends] @ np.array([len(points), 1])
    order = np.argsort(side_keys)
    shared = np.flatnonzero(np.diff(side_keys[order]) == 0)
    # Corners of triangles are one vertex only if a chain of shared sides joins them.
    labels = connected_labels(triangles.size, ends[order[shared]], ends[order[shared + 1]])
    vertices = np.empty((labels.max() + 1, 2))
    vertices[labels] = points[triangles.ravel()]
    return Mesh(vertices, np.sort(labels.reshape(-1, 3), axis=1))
