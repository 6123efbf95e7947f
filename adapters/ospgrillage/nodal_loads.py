"""A deck's load cases at its nodes. Where ospgrillage has lost some of a load, it is distributed anew."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from adapters.ospgrillage.mesh_cells import VERTICAL_FORCE, MeshCells
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

_TOTAL_TOLERANCE = 0.005
"""How far ospgrillage's total may be out, as a share of the load."""
_PLACE_TOLERANCE = 0.02
"""How far ospgrillage's resultant may be from its place, as a share of the deck's size."""
_LINE_GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_TRIANGLE_GAUSS_POINTS = (1 + 3 * np.eye(3)) / 6
"""The corners' shares in the three points that integrate a quadratic."""


@dataclass(frozen=True, eq=False)
class NodalLoadCase:
    """A load case at the deck's nodes. Its totals are along y, in the deck's units, without its factor."""

    loads: Array
    """(loads, 7): a node's tag and its six forces, with the case's factor."""
    described_total: float
    """The whole load that the user described, on the deck or off it."""
    on_deck_total: float
    """The part of the described load that lies on the deck."""
    ospgrillage_total: float
    """The load that ospgrillage has put on the nodes."""
    distributed_anew: bool
    """Whether `loads` are crackgrid's, since ospgrillage's had the wrong total or the wrong place."""

    @property
    def is_loaded(self) -> bool:
        return bool(self.loads[:, 1:].any())


def read_case(deck: Any, case: dict[str, Any], cells: MeshCells) -> NodalLoadCase:
    """The nodal loads of an entry in the deck's list of load cases, or of one position of a moving load."""
    theirs = _load_table(case["load_command"])
    ours, described_total = _distribute(deck, case["loadcase"], cells)
    if not np.isfinite(ours).all():
        raise InputError(f"{case['name']!r} has a load that is not finite", "load_case")
    size = np.abs(ours[:, VERTICAL_FORCE]).sum()
    tolerances = size * np.array([_TOTAL_TOLERANCE, _PLACE_TOLERANCE, _PLACE_TOLERANCE])
    gaps = np.abs(cells.resultant(theirs) - cells.resultant(ours))
    agree = (gaps <= tolerances).all()
    return NodalLoadCase(
        loads=_factored(theirs if agree else ours, case["load_factor"]),
        described_total=described_total,
        on_deck_total=float(ours[:, VERTICAL_FORCE].sum()),
        ospgrillage_total=float(theirs[:, VERTICAL_FORCE].sum()),
        distributed_anew=not agree,
    )


def _distribute(deck: Any, case: Any, cells: MeshCells) -> tuple[Array, float]:
    """A case's (loads, 7) nodal loads as crackgrid distributes them, and its total on and off the deck."""
    tables, total = [np.zeros((0, 7))], 0.0
    for factor, load in _single_loads(case):
        points = _as_point_loads(load, cells)
        if points is None:
            table = _factored(_distributed_by_ospgrillage(deck, case, load), factor)
            total += table[:, VERTICAL_FORCE].sum()
        else:
            table = cells.at_nodes(points * [1, 1, factor])
            total += factor * points[:, 2].sum()
        tables.append(table)
    return np.vstack(tables), float(total)


def _factored(loads: Array, factor: float) -> Array:
    """(loads, 7) nodal loads with their forces multiplied, and their tags as they were."""
    return np.asarray(loads * [1, *[factor] * 6])


def _load_table(commands: list[Any]) -> Array:
    """(loads, 7): the arguments of the `load` commands that ospgrillage has stored."""
    return np.array([arguments for _, arguments, _ in commands], dtype=float).reshape(-1, 7)


def _single_loads(case: Any) -> Iterator[tuple[float, Any]]:
    """Each load of a case with its factor. A compound load is taken apart."""
    for group in case.load_groups:
        for load in getattr(group["load"], "compound_load_obj_list", [group["load"]]):
            yield group.get("factor", 1), load


def _distributed_by_ospgrillage(deck: Any, case: Any, load: Any) -> Array:
    alone = copy(case)
    alone.load_groups = [{"load": load}]
    return _load_table(deck._distribute_load_types_to_model(load_case_obj=alone))


def _as_point_loads(load: Any, cells: MeshCells) -> Array | None:
    """(points, 3): the x, z and force of point loads that are equivalent to a load.

    It is None for a load on a node, on whole members, or along an arc.
    """
    vertices = [getattr(load, f"load_point_{number}", None) for number in range(1, 9)]
    corners = np.array([(v.x, v.z, v.p) for v in vertices if v is not None], dtype=float).reshape(-1, 3)
    on_members = any(getattr(load, f"{way}_beam_ele_load_flag", False) for way in ("long", "trans"))
    if len(corners) == 1:
        return corners
    if len(corners) == 2 and not on_members:
        return _along_line(corners, cells)
    return _over_patch(corners, load.patch_mag_interpolate, cells) if len(corners) == 4 else None


def _along_line(ends: Array, cells: MeshCells) -> Array:
    """Point loads for a line load whose `ends` are rows of x, z and intensity: two in each cell."""
    line = shapely.LineString(ends[:, :2])
    on_cell_edges = shapely.intersection(shapely.boundary(cells.polygons), line)
    crossings = shapely.points(shapely.get_coordinates(on_cell_edges))
    crossing_shares = shapely.line_locate_point(line, crossings, normalized=True)
    cuts = np.unique(np.append([0, 1], crossing_shares))
    along = (cuts[:-1, None] + np.outer(np.diff(cuts), _LINE_GAUSS_POINTS)).ravel()
    points = ends[0] + np.outer(along, ends[1] - ends[0])
    points[:, 2] *= np.repeat(np.diff(cuts), 2) * line.length / 2
    return np.asarray(points)


def _over_patch(corners: Array, pressure: Any, cells: MeshCells) -> Array:
    """Point loads for a patch whose `pressure` is a function of x and z: three in each triangle of it."""
    patch = shapely.Polygon(corners[:, :2])
    in_cells = shapely.intersection(cells.polygons, patch)
    off_deck = patch.difference(shapely.union_all(cells.polygons))
    pieces = [piece for piece in shapely.get_parts([*in_cells, off_deck]) if piece.area > 1e-12 * patch.area]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(pieces))
    # Each triangle's outline repeats its first vertex.
    vertices = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    x, z = (_TRIANGLE_GAUSS_POINTS @ vertices).reshape(-1, 2).T
    forces = pressure(x, z) * np.repeat(shapely.area(triangles), 3) / 3
    return np.column_stack([x, z, forces])
