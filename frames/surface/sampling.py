"""Loaded areas and lines as sets of points, with the same total size and the same centroid."""

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from frames.model.surface import Point, Range, Surface
from frames.surface.curved import curved_pieces, curved_tiles
from stiffness.inputs.arrays import Array, Indices, Mask

STEPS = 8
"""The most stretches into which a beam's load is cut."""
_EDGE_TOLERANCE_M = 1e-9
_MOST_TILES = 400_000
_TILES_PER_BATCH = 50_000
_CURVED_LINE_PIECES = 64


class Sampler:
    """Cuts a surface into tiles that follow its members.

    The straightened coordinates u = x - lean y and v = y make the tiles rectangles, even on a skew deck.
    """

    def __init__(self, surface: Surface, levels: tuple[Array, Array]) -> None:
        """Lay out the tiles, given the nodes' distinct values of u and of v as `levels`."""
        self._lean, self._alignment = surface.lean, surface.alignment
        self.outline = shapely.Polygon(surface.outline)
        holes = [shapely.box(x[0], y[0], x[1], y[1]) for x, y in surface.openings]
        self.region = self.outline.difference(shapely.union_all(holes)) if holes else self.outline
        """The outline without its openings."""
        self._region_with_margin = self.region.buffer(1e3 * _EDGE_TOLERANCE_M, join_style="mitre")
        shapely.prepare([self.region, self._region_with_margin])

        zones = [shapely.box(zone.x[0], zone.y[0], zone.x[1], zone.y[1]) for zone in surface.zones]
        corners = self.straightened(shapely.get_coordinates([self.region, *zones]))
        main_lines = [_distinct(np.append(levels[axis], corners[:, axis])) for axis in range(2)]
        self._tile_lines = _tile_lines(main_lines, surface.step)

    def straightened(self, points: Array) -> Array:
        """Take (points, 2) from x and y to u and v."""
        return np.asarray(points - np.outer(points[:, 1], [self._lean, 0]))

    def holds(self, points: Array) -> Mask:
        """Whether each of the (points, 2) lies on the surface, edges included."""
        on_surface = np.asarray(shapely.intersects_xy(self.region, *points.T))
        # Distances are slow, and only a point just outside needs one.
        outside = np.flatnonzero(~on_surface)
        near = outside[shapely.intersects_xy(self._region_with_margin, *points[outside].T)]
        on_surface[near] = shapely.dwithin(self.region, shapely.points(points[near]), _EDGE_TOLERANCE_M)
        return on_surface

    def patch(self, x: Range | None, y: Range | None) -> shapely.Polygon:
        """The rectangle of two ranges. A missing range runs past both edges of the surface."""
        left, bottom, right, top = self.outline.bounds
        left, right = x or (left - 1, right + 1)
        bottom, top = y or (bottom - 1, top + 1)
        return shapely.box(left, bottom, right, top)

    def stated_area(self, x: Range | None, y: Range | None) -> float:
        """The area of two ranges in m2, on the surface or off it. A missing range runs from edge to edge."""
        patch = self.patch(x, y)
        if x and y:
            return self._true_area(patch)
        if not (given := x or y):
            return float(self.region.area)
        left, bottom, right, top = self.outline.bounds
        low, high = (left, right) if x else (bottom, top)
        given_length = given[1] - given[0]
        length_inside = min(given[1], high) - max(given[0], low)
        if length_inside <= 0:
            return float(given_length * self.outline.area / (high - low))
        return self._true_area(self.outline.intersection(patch)) * float(given_length / length_inside)

    def stated_length(self, line: BaseGeometry) -> float:
        """The true length in m of a `line` that is straight in deck coordinates, on the surface or off it."""
        if not (self._alignment.curvature and line.length):
            return float(line.length)
        start, end = shapely.get_coordinates(line)[[0, -1]]
        count = _CURVED_LINE_PIECES
        middles = start + np.outer((np.arange(count) + 0.5) / count, end - start)
        runs = np.tile((end - start) / count, (count, 1))
        _, lengths = curved_pieces(self._alignment, middles, runs)
        return float(lengths.sum())

    def area(self, patch: BaseGeometry) -> tuple[Array, Array]:
        """The (tiles, 2) centroid and the area of each tile's part of the patch, in m and m2."""
        loaded = shapely.transform(self.region.intersection(patch), self.straightened)
        if loaded.area <= 0:
            return np.zeros((0, 2)), np.zeros(0)
        shapely.prepare(loaded)
        extents = np.reshape(loaded.bounds, (2, 2)).T
        u, v = (
            _distinct(np.clip(np.append(lines, extent), *extent))
            for lines, extent in zip(self._tile_lines, extents, strict=True)
        )
        batch_count = len(u) * len(v) // _TILES_PER_BATCH + 1
        centroids, areas = [], []
        for rows in np.array_split(np.arange(len(u) - 1), batch_count):
            tiles = shapely.box(u[rows, None], v[:-1], u[rows + 1, None], v[1:]).ravel()
            batch_centroids, batch_areas = self._loaded_parts(tiles, loaded)
            centroids.append(batch_centroids)
            areas.append(batch_areas)
        straightened = np.concatenate(centroids)
        return straightened + np.outer(straightened[:, 1], [self._lean, 0]), np.concatenate(areas)

    def line(self, start: Point, end: Point) -> tuple[Array, Array]:
        """The (pieces, 2) middle and the length of each piece of a line that lies on the surface, m."""
        first, run = np.array(start), np.subtract(end, start)
        cuts = self._line_cuts(first, run)
        middles = first + np.outer((cuts[:-1] + cuts[1:]) / 2, run)
        on_surface = self.holds(middles)
        middles, shares = middles[on_surface], np.diff(cuts)[on_surface]
        if not self._alignment.curvature:
            return middles, shares * np.hypot(*run)
        centroids, lengths = curved_pieces(self._alignment, middles, np.outer(shares, run))
        return self._kept_on_deck(centroids), lengths

    def _loaded_parts(self, tiles: NDArray[np.object_], loaded: BaseGeometry) -> tuple[Array, Array]:
        """The centroids and true areas of those parts of an array of rectangles that lie in `loaded`."""
        partly_loaded = ~shapely.covers(loaded, tiles)
        tiles[partly_loaded] = shapely.intersection(tiles[partly_loaded], loaded)
        tiles = tiles[shapely.area(tiles) > 1e-14 * loaded.area]
        if not self._alignment.curvature:
            return shapely.get_coordinates(shapely.centroid(tiles)), shapely.area(tiles)
        centroids, areas = curved_tiles(self._alignment, shapely.bounds(tiles), shapely.area(tiles))
        return self._kept_on_deck(centroids), areas

    def _line_cuts(self, first: Array, run: Array) -> Array:
        """Where a line crosses the sides of the tiles and of the outline, from 0 to 1 along it."""
        straight_first, straight_run = self.straightened(np.array([first, run]))
        corners = np.array(self.outline.exterior.coords)
        edge_normals = np.diff(corners, axis=0)[:, ::-1] * [1, -1]
        # A side that is parallel to the line gives a cut that is not finite, and is moved to an end.
        with np.errstate(divide="ignore", invalid="ignore"):
            at_tiles = [(self._tile_lines[k] - straight_first[k]) / straight_run[k] for k in range(2)]
            at_edges = np.sum((corners[:-1] - first) * edge_normals, axis=1) / (edge_normals @ run)
        cuts = np.nan_to_num(np.concatenate([[0, 1], *at_tiles, at_edges]))
        return np.unique(np.clip(cuts, 0, 1))

    def _true_area(self, patch: BaseGeometry) -> float:
        return float(patch.area * self._alignment.scale(patch.centroid.y)) if patch.area else 0.0

    def _kept_on_deck(self, centroids: Array) -> Array:
        """Move onto the deck the centroids of pieces along its inner edge, which lie just off it."""
        left, bottom, right, top = self.outline.bounds
        return np.clip(centroids, [left, bottom], [right, top])


def percentage(share: float) -> str:
    """A share for a message, never rounded to nothing."""
    return f"{share:.1%}" if share >= 1e-3 else f"{share:.4%}"


def stretch_counts(lengths: Array, step: float | None) -> Indices:
    """The number of stretches, each up to `step` long, into which each length is cut. None gives one."""
    needed = np.ceil(lengths / (step or np.inf) - 1e-6)
    return np.clip(needed, 1, STEPS).astype(np.intp)


def _tile_lines(main_lines: list[Array], step: float | None) -> list[Array]:
    """The u and the v of the tiles' sides: the `main_lines`, with each gap between them cut evenly."""
    counts = [2 * stretch_counts(np.diff(lines), step) for lines in main_lines]
    tile_count = counts[0].sum() * counts[1].sum()
    if step and 4 * tile_count <= _MOST_TILES:
        counts = [2 * count for count in counts]
    elif tile_count > _MOST_TILES:
        counts = [count // 2 for count in counts]
    return [
        np.interp(np.arange(count.sum() + 1), np.append(0, np.cumsum(count)), lines)
        for lines, count in zip(main_lines, counts, strict=True)
    ]


def _distinct(values: Array) -> Array:
    """The values in rising order, without those that differ by round-off alone."""
    values = np.unique(values)
    return values[np.diff(values, prepend=-np.inf) > 1e-11]
