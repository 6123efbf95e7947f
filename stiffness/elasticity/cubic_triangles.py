"""Cubic Lagrange triangles: their shape functions, and the integrals of a section built from them."""

from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array, csc_array, csr_array
from scipy.sparse.linalg import splu
from skfem import ElementTriP3
from skfem.assembly import Dofs
from skfem.quadrature import get_quadrature_tri

from stiffness.elasticity.mesh import Mesh, connected_labels, triangle_corners
from stiffness.inputs.arrays import Array, Indices

_ELEMENT = ElementTriP3()
_GAUSS_POINTS, _GAUSS_WEIGHTS = get_quadrature_tri(2 * _ELEMENT.maxdeg)


class CubicTriangles:
    """The continuous piecewise cubic functions on a mesh, each given by its values at `count` nodes.

    Shape functions come as arrays of (triangle, point, kind, node); the kinds are the value, d/dy and d/dz.

    Attributes:
        nodes: The numbers of each triangle's ten nodes, as (triangle, node).
        points: The y and z of the quadrature points, as (triangle, point, 2).
        weights: The area that each quadrature point stands for, as (triangle, point).
        shapes: The shape functions at the quadrature points.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._topology = mesh.to_skfem()
        self._numbering = Dofs(self._topology, _ELEMENT)
        self.nodes: Indices = self._numbering.element_dofs.T.astype(np.intp)
        self.count = int(self._numbering.N)
        corners = mesh.corners
        self._to_local = np.linalg.inv(corners[:, 1:] - corners[:, :1])
        self.points, self.weights = _quadrature(corners)
        self.shapes = self._shapes(np.arange(len(corners)), _GAUSS_POINTS.T[None])

    def shapes_at(self, triangles: Indices, points: Array) -> Array:
        """The shape functions of each of `triangles` at its own row of `points`."""
        origins = self.mesh.points[self.mesh.triangles[triangles, :1]]
        return self._shapes(triangles, (points - origins) @ self._to_local[triangles])

    def sample(self, values: Array) -> Array:
        """A function and its two derivatives at the quadrature points."""
        return np.asarray(np.einsum("tqkn,tn->tqk", self.shapes, values[self.nodes]))

    def load(self, density: Array, kind: int = 0) -> Array:
        """The integral of `density`, given at the quadrature points, times each shape function.

        A `kind` of 1 or 2 takes the shape functions' derivative along y or z instead.
        """
        parts = np.einsum("tq,tqn->tn", density * self.weights, self.shapes[:, :, kind])
        return np.bincount(self.nodes.ravel(), parts.ravel(), self.count).astype(np.float64)

    def products(self) -> Array:
        """Each triangle's integrals of one shape function times another, as (triangle, node, node, 3, 3)."""
        count, points, kinds, nodes = self.shapes.shape
        flat = self.shapes.reshape(count, points, -1)
        table = flat.transpose(0, 2, 1) @ (flat * self.weights[..., None])
        return np.asarray(table.reshape(count, kinds, nodes, kinds, nodes).transpose(0, 2, 4, 1, 3))

    def laplacian(self, conductance: Array) -> csr_array:
        """The matrix of the integral of grad u . grad v, weighted triangle by triangle."""
        count, _, _, nodes = self.shapes.shape
        scale = np.sqrt(self.weights * conductance[:, None])[..., None, None]
        slopes = (self.shapes[:, :, 1:] * scale).reshape(count, -1, nodes)
        rows, columns = np.repeat(self.nodes, nodes, axis=1), np.tile(self.nodes, nodes)
        entries = (slopes.transpose(0, 2, 1) @ slopes).ravel()
        return coo_array((entries, (rows.ravel(), columns.ravel())), shape=(self.count,) * 2).tocsr()

    def mean_over(self, patch: shapely.Polygon) -> Array:
        """The weights of the nodes in a function's mean over the part of a convex `patch` that is meshed."""
        near = self._tree.query(patch, predicate="intersects")
        pieces = shapely.convex_hull(shapely.intersection(self._tree.geometries[near], patch))
        has_area = shapely.area(pieces) > 1e-12 * patch.area
        corners, owners = triangle_corners(pieces[has_area])
        triangles = near[has_area][owners]
        points, weights = _quadrature(corners)
        parts = np.einsum("tq,tqn->tn", weights, self.shapes_at(triangles, points)[:, :, 0])
        integrals = np.bincount(self.nodes[triangles].ravel(), parts.ravel(), self.count)
        return np.asarray(integrals / weights.sum())

    def nearest(self, points: Array) -> tuple[Indices, Array]:
        """The triangle at or nearest to each point, and the distance to it."""
        pairs, gaps = self._tree.query_nearest(
            shapely.points(points), return_distance=True, all_matches=False
        )
        return pairs[1].astype(np.intp), gaps

    def boundary_labels(self) -> Indices:
        """A label for each node. The nodes on one closed boundary share a label; each other has its own."""
        sides = self._topology.boundary_facets()
        ends = self._numbering.nodal_dofs[0][self._topology.facets[:, sides]]
        nodes = np.vstack([ends, self._numbering.facet_dofs[:, sides]])
        return connected_labels(self.count, nodes[:-1], nodes[1:])

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.polygons(self.mesh.corners)))

    def _shapes(self, triangles: Indices, local: Array) -> Array:
        """The shape functions of `triangles` at points in each triangle's own coordinates."""
        pairs = [_ELEMENT.lbasis(np.moveaxis(local, -1, 0), i) for i in range(self.nodes.shape[1])]
        values = np.stack([value for value, _ in pairs], axis=-1)[:, :, None]
        slopes = np.moveaxis(np.stack([slope for _, slope in pairs], axis=-1), 0, 2)
        slopes = self._to_local[triangles, None] @ slopes
        return np.concatenate([np.broadcast_to(values, slopes[:, :, :1].shape), slopes], axis=2)


def solve_floating(matrix: csr_array, load: Array) -> Array:
    """Solve a Laplace problem that fixes its answer only up to a constant on each separate part."""
    rows, columns = matrix.tocoo().coords
    parts = connected_labels(len(load), rows.astype(np.intp), columns.astype(np.intp))
    # Holding the stiffest node of each part loses the fewest digits.
    stiffest_first = np.argsort(-matrix.diagonal())
    _, first_of_part = np.unique(parts[stiffest_first], return_index=True)
    free = np.delete(np.arange(len(load)), stiffest_first[first_of_part])
    answer = np.zeros(len(load))
    answer[free] = solve_definite(csc_array(matrix[free][:, free]), load[free])
    return answer


def solve_definite(matrix: csc_array, loads: Array) -> Array:
    """Solve a sparse symmetric positive definite system, without the pivoting that spoils its ordering."""
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(loads), dtype=np.float64)


def _quadrature(corners: Array) -> tuple[Array, Array]:
    """The Gauss points of triangles as (triangle, point, 2), and their weights as (triangle, point)."""
    sides = corners[:, 1:] - corners[:, :1]
    points = corners[:, :1] + _GAUSS_POINTS.T @ sides
    jacobian = np.abs(np.linalg.det(sides))
    return points, jacobian[:, None] * _GAUSS_WEIGHTS
