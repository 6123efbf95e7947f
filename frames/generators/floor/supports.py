"""A floor's columns and walls, as supports at its nodes."""

import math
from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from frames.generators.floor.description import Columns, Floor
from frames.generators.floor.grid_lines import FloorLines, Index
from frames.model.members import DOFS, Support
from stiffness.inputs.errors import InputError, within


def floor_columns(floor: Floor, lines: FloorLines, reached: Container[Index]) -> dict[Index, Columns]:
    """`reached` holds the crossings that lie on a member."""
    columns: dict[Index, Columns] = {}
    for i, row in enumerate(floor.columns):
        if isinstance(row.at, str):
            columns |= {(x, y): row for x, y in product(*lines.bay_numbers) if (x, y) in reached}
            continue
        for k, place in enumerate(row.at):
            if lines.index(place) not in reached:
                raise InputError("no beam or slab strip passes over this column", f"columns[{i}].at[{k}]")
            columns[lines.index(place)] = row
    return columns


def floor_supports(
    floor: Floor, lines: FloorLines, columns: Mapping[Index, Columns], reached: Container[Index]
) -> dict[Index, Support]:
    """Where supports meet, their springs add."""
    found = defaultdict(list, {index: [_column_support(floor, row)] for index, row in columns.items()})
    for i, wall in enumerate(floor.walls):
        with within(f"walls[{i}]"):
            axis, line, first, last = lines.run(wall)
            points = [(line, k) if axis else (k, line) for k in range(first, last + 1)]
            if not (points := [index for index in points if index in reached]):
                raise InputError("no beam or slab strip rests on this wall")
        at = np.array([lines.at[axis][index[axis]] for index in points])
        start, end = lines.at[axis][first], lines.at[axis][last]
        midpoints = (at[:-1] + at[1:]) / 2
        lengths = np.diff([start, *midpoints, end])
        held = DOFS if wall.clamped else ("z", DOFS[2 - axis])
        if wall.lifts:
            # A floor that leaves the wall slopes along it.
            for index in points:
                found[index].append(Support(lifts=True))
            continue
        for index, spring in zip(points, (wall.spring * lengths).tolist(), strict=True):
            found[index].append(Support(held, kry=spring) if axis else Support(held, krx=spring))
    return {index: _together(supports) for index, supports in found.items()}


def _column_support(floor: Floor, columns: Columns) -> Support:
    """Each storey resists turning with 4 EI/h, or 3 EI/h if it stands on a pin."""
    below = (3 if columns.far_end == "pinned" else 4) / columns.height if columns.height else 0.0
    above = 4 / columns.height_above if columns.height_above else 0.0
    if not below + above:
        return columns.support
    concrete = columns.concrete or (floor.slab.concrete if floor.slab else None)
    assert concrete is not None
    if columns.size:
        along_x, along_y = columns.size
        about_x, about_y = along_x * along_y**3 / 12, along_y * along_x**3 / 12
    else:
        assert columns.diameter is not None
        about_x = about_y = math.pi * columns.diameter**4 / 64
    per_inertia = (below + above) * concrete.modulus
    return replace(columns.support, krx=per_inertia * about_x, kry=per_inertia * about_y)


def _together(supports: list[Support]) -> Support:
    """It lifts only if all do."""
    turning = [one for one in supports if {"rx", "ry"} & set(one.fixed) or one.krx or one.kry]
    angles = {one.angle for one in turning} or {0.0}
    if len(angles) > 1:
        raise InputError("a column whose support has an angle stands in a wall; remove one", "columns")
    fixed = tuple(name for name in DOFS if any(name in support.fixed for support in supports))
    springs = np.sum([support.springs for support in supports], axis=0).tolist()
    kz, krx, kry = (0.0 if name in fixed else k for name, k in zip(DOFS, springs, strict=True))
    vertical = [one for one in supports if one.holds_z]
    lifts = bool(vertical) and all(one.lifts for one in vertical)
    return Support(fixed, kz, krx, kry, angles.pop(), lifts, any(one.anchored for one in supports))
