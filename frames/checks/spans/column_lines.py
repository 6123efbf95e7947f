"""The lines between columns that divide a flat slab into panels."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from frames.checks.spans.slab_geometry import ON_LINE_TOLERANCE_M, perpendicular_distances
from stiffness.inputs.arrays import Array


def neighbour_lines(columns: Array, carried: Array) -> Iterator[shapely.LineString]:
    """The lines between neighbouring columns, whether or not a strip runs that way.

    Two columns are neighbours if no support is nearer to both than they are to each other. On a regular
    grid, that gives the grid's lines.

    Args:
        columns: The (x, y) of the columns and of the free ends of walls, m.
        carried: The (x, y) of every node that a column, a wall or a beam carries, m.
    """
    tree = KDTree(carried)
    for first, second in _near_pairs(columns):
        start, end = columns[first], columns[second]
        radius = max(float(np.linalg.norm(end - start)) - ON_LINE_TOLERANCE_M, 0.0)
        near_start, near_end = tree.query_ball_point([start, end], radius)
        if radius and set(near_start).isdisjoint(near_end):
            yield shapely.LineString([start, end])


def _near_pairs(points: Array) -> list[tuple[int, int]]:
    """Pairs of points, by their numbers, among which are all the neighbours."""
    if len(points) < 4:
        return list(combinations(range(len(points)), 2))
    # Qhull's joggle lets it take points that lie in one line.
    triangles = Delaunay(points - points.mean(axis=0), qhull_options="QJ").simplices.tolist()
    return sorted({pair for triangle in triangles for pair in combinations(sorted(triangle), 2)})


def without_crossings(lines: Sequence[shapely.LineString]) -> list[shapely.LineString]:
    """The lines that no shorter or equally long one crosses.

    Lines cross where a column is left out. Nothing holds the slab there, so it spans along the shorter line.
    """
    if not lines:
        return []
    tree = shapely.STRtree(lines)
    crossed_by: list[list[int]] = [[] for _ in lines]
    for first, second in tree.query(lines, "crosses").T.tolist():
        if _lies_astride(lines[first], lines[second]) and _lies_astride(lines[second], lines[first]):
            crossed_by[first].append(second)
    lengths = shapely.length(lines)
    outdone: set[int] = set()
    kept = []
    for number in np.argsort(lengths).tolist():
        margins = [lengths[other] - lengths[number] for other in crossed_by[number] if other not in outdone]
        least_margin = min(margins, default=np.inf)
        if least_margin > ON_LINE_TOLERANCE_M:
            kept.append(number)
        elif least_margin < -ON_LINE_TOLERANCE_M:
            outdone.add(number)
    return [lines[number] for number in sorted(kept)]


def _lies_astride(line: shapely.LineString, other: shapely.LineString) -> bool:
    """Whether both ends of a line are clear of one that it crosses, so that round-off is not the cause."""
    ends = shapely.get_coordinates(line)[[0, -1]]
    return bool(perpendicular_distances(ends, other).min() > ON_LINE_TOLERANCE_M)
