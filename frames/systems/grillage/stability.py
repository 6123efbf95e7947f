"""Loose nodes and parts with too few supports, found before a solver can turn them into large numbers."""

import math

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from frames.model.members import DOFS
from frames.model.model import Model
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

MECHANISM_TOLERANCE = 3e-4
"""A unit movement that the restraints resist by less than this is a mechanism.

So supports that are this close to one line, relative to the part's size, are taken to be on it.
"""


def check_stable(model: Model) -> None:
    """Refuse a model with a connected part that can move as a whole. `Kinematics` looks at releases."""
    for part in _connected_parts(model):
        if len(part) == 1:
            raise InputError(
                "no member reaches this node, so it is free to move and to turn; join it or remove it",
                f"nodes.{min(part)}",
            )
        names = sorted(part)
        points = np.array([model.nodes[name] for name in names], dtype=float)
        centre = points.mean(axis=0)
        size = float(np.linalg.norm(points - centre, axis=1).max())
        points = (points - centre) / size
        restraints = _restraints(model, names, points)
        if not len(restraints):
            raise InputError(
                f"mechanism: the part that holds node {names[0]} has no support, so it is free to move in z; "
                "support it or join it to the rest",
                f"nodes.{names[0]}",
            )
        at_least_three_rows = np.vstack([restraints, np.zeros((2, 3))])
        _, resistances, modes = np.linalg.svd(at_least_three_rows, full_matrices=False)
        is_free = resistances < MECHANISM_TOLERANCE
        if is_free.any():
            raise _mechanism_error(model, names, points, modes[is_free])


def _connected_parts(model: Model) -> list[list[str]]:
    """The nodes of each connected part."""
    number = {name: i for i, name in enumerate(model.nodes)}
    starts = [number[member.start] for member in model.members.values()]
    ends = [number[member.end] for member in model.members.values()]
    links = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(number), len(number)))
    count, labels = connected_components(links, directed=False)
    parts: list[list[str]] = [[] for _ in range(count)]
    for name, label in zip(model.nodes, labels.tolist(), strict=True):
        parts[label].append(name)
    return parts


def _restraints(model: Model, names: list[str], points: Array) -> Array:
    """A row for each held degree of freedom: its movement as the part rises and turns about x and y."""
    rows = []
    for i, name in enumerate(names):
        if support := model.supports.get(name):
            x, y = points[i]
            cos, sin = math.cos(support.angle), math.sin(support.angle)
            movements = ((1, y, -x), (0, cos, sin), (0, -sin, cos))
            for dof, spring, row in zip(DOFS, support.springs, movements, strict=True):
                if spring or dof in support.fixed:
                    rows.append(row)
    return np.array(rows, dtype=float)


def _mechanism_error(model: Model, names: list[str], points: Array, modes: Array) -> InputError:
    """Name the node that moves most in a part's free `modes`, which are rows of rise, rx and ry."""
    x, y = points.T
    node_rises = np.abs(modes @ np.array([np.ones(len(points)), y, -x]))
    mode = int(node_rises.max(axis=1).argmax())
    rises = node_rises[mode]
    _, rx, ry = modes[mode]
    support = next(name for name in names if name in model.supports)
    moving = names[int(rises.argmax())]
    can_rise_level = np.linalg.norm(modes[:, 0]) > 1 - MECHANISM_TOLERANCE
    if can_rise_level and rises.min() > 0.5:
        movement, cure = f"node {moving} is free to move in z, with its whole part", 'fix "z" at a support'
    else:
        angle = round(math.degrees(math.atan2(ry, rx))) % 180
        axis = {0: "x (rx)", 90: "y (ry)"}.get(angle, f"a line at {angle} degrees to x (rx and ry)")
        cure = f'fix "{"rx" if abs(rx) >= abs(ry) else "ry"}" at a support, or add a support off that line'
        if rises.max() < 10 * MECHANISM_TOLERANCE:
            moving, movement = support, f"node {support} is free to spin about {axis}, with its whole part"
        else:
            movement = f"node {moving} is free to move in z, as its whole part turns about {axis}"
    return InputError(f"mechanism: {movement}; {cure}", f"nodes.{moving}")
