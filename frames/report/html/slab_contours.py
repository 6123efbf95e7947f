"""Filled contours over a slab, of a value that is known along the members."""

import numpy as np
import shapely
from contourpy import contour_generator
from scipy.spatial import KDTree

from frames.checks.spans.deflection_datum import triangle_weights
from frames.report.html.colour_scales import Scale
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.svg import path, path_data
from stiffness.inputs.arrays import Array, Indices

_FINEST_CELL, _COARSEST_CELL = 1.5, 3.0
"""The range of sizes of the raster's cells, in sheet units."""
_OUTLINE_TOLERANCE = 0.35
"""How far a simplified contour may lie from the true one, in sheet units."""
_SLIGHT_SKEW = np.array([[1, 1e-6], [0, 1]])
"""A shear that makes the triangles of a square grid all lean one way."""


class Contours:
    """Contours from the values at some stations.

    Values vary linearly between the stations, and stay level beyond them. Stations in one place count by
    their mean.
    """

    def __init__(self, drawing: Drawing, stations: Indices) -> None:
        self._stations = stations
        places, self._place = np.unique(np.round(drawing.points[stations], 1), axis=0, return_inverse=True)
        self._counts = np.bincount(self._place)
        left, top, right, bottom = shapely.bounds(drawing.slab)
        mean_spacing = np.sqrt((right - left) * (bottom - top) / len(places))
        cell = np.clip(mean_spacing / 2, _FINEST_CELL, _COARSEST_CELL)
        self._x = np.linspace(left, right, 2 + int((right - left) / cell))
        self._y = np.linspace(top, bottom, 2 + int((bottom - top) / cell))
        raster = np.stack(np.meshgrid(self._x, self._y), axis=-1).reshape(-1, 2)
        self._corners, self._weights = _interpolation(places, raster)

    def bands(self, values: Array, scale: Scale) -> str:
        """The SVG of the `values` at all stations. Each class is painted over the classes below it."""
        means = np.bincount(self._place, values[self._stations]) / self._counts
        raster = (means[self._corners] * self._weights).sum(axis=1).reshape(len(self._y), len(self._x))
        generator = contour_generator(self._x, self._y, raster, fill_type="OuterOffset")
        parts = []
        for edge, colour in zip([-np.inf, *scale.edges[1:-1]], scale.colours, strict=True):
            points, offsets = generator.filled(edge, np.inf)[:2]
            outlines = [
                shapely.LineString(ring)
                for polygon, ends in zip(points, offsets, strict=True)
                for ring in np.split(np.asarray(polygon), np.asarray(ends)[1:-1])
            ]
            simple = shapely.simplify(outlines, _OUTLINE_TOLERANCE, preserve_topology=False)
            corners = [ring for ring in map(shapely.get_coordinates, simple) if len(ring) > 3]
            parts.append(path(path_data(corners, closed=True), "band", fill=colour))
        return "".join(parts)


def _interpolation(places: Array, points: Array) -> tuple[Indices, Array]:
    """The three places round each point and their weights, both (points, 3); or else the nearest place."""
    _, nearest = KDTree(places).query(points)
    corners = np.repeat(nearest, 3).reshape(-1, 3)
    weights = np.full(corners.shape, 1 / 3)
    # Places that lie on one line make no triangles.
    if shapely.area(shapely.convex_hull(shapely.multipoints(places))) > 1:
        within, shares = triangle_weights(places @ _SLIGHT_SKEW, points @ _SLIGHT_SKEW)
        inside = np.isfinite(shares).all(axis=1)
        corners[inside], weights[inside] = within[inside], shares[inside]
    return corners, weights
