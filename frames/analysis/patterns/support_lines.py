"""The lines on which a floor's columns and walls stand, where those are not its grid lines."""

from collections.abc import Mapping

import numpy as np
import shapely

from frames.model.model import Model
from frames.model.surface import Surface
from stiffness.inputs.message_units import quoted

FloorLines = tuple[Mapping[str, float], Mapping[str, float]]
"""The x of some lines, and the y of others, each by its name, m."""

_SAME_LINE_M = 0.75
"""Supports that lie no further apart than this, across a line, stand on that one line."""
_ON_WALL_TOLERANCE_M = 1e-6


def support_lines(model: Model, surface: Surface) -> FloorLines | None:
    """The lines of a floor's supports; None if they are its grid lines."""
    grids = surface.lines_x, surface.lines_y
    walls = shapely.MultiLineString(surface.walls)
    points = [model.nodes[node] for node, support in model.supports.items() if support.holds_z]
    columns = [point for point in points if not walls.dwithin(shapely.Point(point), _ON_WALL_TOLERANCE_M)]
    columns += [column.at for column in surface.columns]
    found = []
    for axis, grid in enumerate(grids):
        along_walls = [start[axis] for start, end in surface.walls if np.isclose(start[axis], end[axis])]
        lines = _named_lines([*along_walls, *(point[axis] for point in columns)], grid, "xy"[axis])
        # With fewer than two lines nothing spans this way.
        found.append(lines if len(lines) > 1 else grid)
    return None if tuple(found) == grids else (found[0], found[1])


def _named_lines(coordinates: list[float], grid: Mapping[str, float], axis: str) -> dict[str, float]:
    """One line for each cluster of coordinates. A grid line that is near takes its place."""
    lines: dict[str, float] = {}
    last = -np.inf
    for coordinate in sorted(coordinates):
        nearest = min(grid, key=lambda name: abs(grid[name] - coordinate))
        if abs(grid[nearest] - coordinate) <= _SAME_LINE_M:
            lines[nearest] = last = grid[nearest]
        elif coordinate - last > _SAME_LINE_M:
            lines[f"({axis} = {quoted(coordinate, '.4g', length=1)})"] = last = coordinate
    return lines
