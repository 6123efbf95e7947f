"""Filled contours of a value that is known along the members."""

import numpy as np
import shapely
from contourpy import contour_generator
from scipy.spatial import KDTree

from frames.checks.spans.deflection_datum import triangle_weights
from frames.report.html.colour_scales import Scale
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.svg import path, path_data
from stiffness.inputs.arrays import Array, Indices

_FINEST, _COARSEST = 1.5, 3.0
"""Of the raster's cells, in the sheet's units."""
_SIMPLIFIED = 0.35
_SKEW = np.array([[1, 1e-6], [0, 1]])
"""Makes the triangles of a square grid all lean one way."""


class Contours:
    """Linear between some stations, and level beyond them. Those in one place count by their mean."""

    def __init__(self, drawing: Drawing, stations: Indices) -> None:
        self._stations = stations
        places, self._place = np.unique(np.round(drawing.points[stations], 1), axis=0, return_inverse=True)
        self._counts = np.bincount(self._place)
        left, top, right, bottom = shapely.bounds(drawing.slab)
        cell = np.clip(np.sqrt((right - left) * (bottom - top) / len(places)) / 2, _FINEST, _COARSEST)
        self._x = np.linspace(left, right, 2 + int((right - left) / cell))
        self._y = np.linspace(top, bottom, 2 + int((bottom - top) / cell))
        raster = np.stack(np.meshgrid(self._x, self._y), axis=-1).reshape(-1, 2)
        self._corners, self._weights = _interpolation(places, raster)

    def bands(self, values: Array, scale: Scale) -> str:
        """`values` are those at all stations. Each class is painted over those below it."""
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
            simple = shapely.simplify(outlines, _SIMPLIFIED, preserve_topology=False)
            corners = [one for one in map(shapely.get_coordinates, simple) if len(one) > 3]
            parts.append(path(path_data(corners, closed=True), "band", fill=colour))
        return "".join(parts)


def _interpolation(places: Array, points: Array) -> tuple[Indices, Array]:
    """For each point, three places and their weights."""
    corners = np.repeat(KDTree(places).query(points)[1], 3).reshape(-1, 3)
    weights = np.full(corners.shape, 1 / 3)
    if shapely.area(shapely.convex_hull(shapely.multipoints(places))) > 1:
        within, shares = triangle_weights(places @ _SKEW, points @ _SKEW)
        inside = np.isfinite(shares).all(axis=1)
        corners[inside], weights[inside] = within[inside], shares[inside]
    return corners, weights
