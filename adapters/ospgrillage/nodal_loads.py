"""A deck's load cases at its nodes. Where ospgrillage has lost some of a load, it is distributed anew."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from adapters.ospgrillage.mesh_cells import Cells
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

_SAME_TOTAL, _SAME_PLACE = 0.005, 0.02
"""As shares of the load, and of the deck's size."""
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_IN_TRIANGLE = (1 + 3 * np.eye(3)) / 6
"""The corners' shares in the three points that integrate a quadratic."""


@dataclass(frozen=True, eq=False)
class Case:
    """Vertical totals are along y, in the deck's units, without the case's own factor."""

    loads: Array
    """(loads, 7): a node's tag and its six forces, with the case's factor."""
    described: float
    on_deck: float
    found: float
    """What ospgrillage has put on the nodes."""
    mended: bool


def read_case(deck: Any, case: dict[str, Any], cells: Cells) -> Case:
    """`case` is an entry of the deck's list of load cases, or one position of a moving load."""
    theirs = _rows(case["load_command"])
    parts, described = [np.zeros((0, 7))], 0.0
    for factor, load in _loads(case["loadcase"]):
        if (points := _as_points(load, cells)) is None:
            parts.append(_by_ospgrillage(deck, case["loadcase"], load) * [1, *[factor] * 6])
            described += parts[-1][:, 2].sum()
        else:
            parts.append(cells.at_nodes(points * [1, 1, factor]))
            described += factor * points[:, 2].sum()
    ours = np.vstack(parts)
    if not np.isfinite(ours).all():
        raise InputError(f"{case['name']!r} has a load that is not finite", "load_case")
    size = np.abs(ours[:, 2]).sum()
    gap = np.abs(cells.resultant(theirs) - cells.resultant(ours))
    mended = not (gap <= size * np.array([_SAME_TOTAL, _SAME_PLACE, _SAME_PLACE])).all()
    loads = (ours if mended else theirs) * [1, *[case["load_factor"]] * 6]
    return Case(loads, float(described), float(ours[:, 2].sum()), float(theirs[:, 2].sum()), mended)


def _rows(commands: list[Any]) -> Array:
    return np.array([arguments for _, arguments, _ in commands], dtype=float).reshape(-1, 7)


def _loads(case: Any) -> Iterator[tuple[float, Any]]:
    for group in case.load_groups:
        for load in getattr(group["load"], "compound_load_obj_list", [group["load"]]):
            yield group.get("factor", 1), load


def _by_ospgrillage(deck: Any, case: Any, load: Any) -> Array:
    alone = copy(case)
    alone.load_groups = [{"load": load}]
    return _rows(deck._distribute_load_types_to_model(load_case_obj=alone))


def _as_points(load: Any, cells: Cells) -> Array | None:
    """(points, 3): x, z and force. None for a load on a node, on whole members, or along an arc."""
    vertices = [getattr(load, f"load_point_{number}", None) for number in range(1, 9)]
    corners = np.array([(v.x, v.z, v.p) for v in vertices if v is not None], dtype=float).reshape(-1, 3)
    on_members = any(getattr(load, f"{way}_beam_ele_load_flag", False) for way in ("long", "trans"))
    if len(corners) == 1:
        return corners
    if len(corners) == 2 and not on_members:
        return _along_line(corners, cells)
    return _over_patch(corners, load.patch_mag_interpolate, cells) if len(corners) == 4 else None


def _along_line(ends: Array, cells: Cells) -> Array:
    line = shapely.LineString(ends[:, :2])
    crossings = shapely.points(
        shapely.get_coordinates(shapely.intersection(shapely.boundary(cells.polygons), line))
    )
    cuts = np.unique(np.append([0, 1], shapely.line_locate_point(line, crossings, normalized=True)))
    along = (cuts[:-1, None] + np.outer(np.diff(cuts), _GAUSS)).ravel()
    points = ends[0] + np.outer(along, ends[1] - ends[0])
    points[:, 2] *= np.repeat(np.diff(cuts), 2) * line.length / 2
    return np.asarray(points)


def _over_patch(corners: Array, pressure: Any, cells: Cells) -> Array:
    patch = shapely.Polygon(corners[:, :2])
    pieces = [
        *shapely.intersection(cells.polygons, patch),
        patch.difference(shapely.union_all(cells.polygons)),
    ]
    solid = [part for part in shapely.get_parts(pieces) if part.area > 1e-12 * patch.area]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(solid))
    vertices = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    x, z = (_IN_TRIANGLE @ vertices).reshape(-1, 2).T
    return np.column_stack([x, z, pressure(x, z) * np.repeat(shapely.area(triangles), 3) / 3])
