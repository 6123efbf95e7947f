"""Nodes, and the lines that members draw between them."""

import math
from typing import Any

import numpy as np

from frames.model.members import Member
from frames.model.model import Model
from frames.model.validation.unjoined_members import TOUCHING, Layout, check_contacts
from frames.model.validation.values import Lengths, check_name, distance
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, Problems, key_path, refused, shown
from stiffness.inputs.rules import Plausible
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type

_COORDINATE = Plausible(-1e8, 1e8, "m")
_LONGEST_MEMBER = 300.0
_SMALLEST_MODEL = 0.1
_WIDEST_SWEEP = math.radians(359)


def check_geometry(model: Model, problems: Problems) -> Lengths:
    """Returns the lengths of the sound members, against which their loads and segments can be checked."""
    points = _points(model, problems)
    number = {name: i for i, name in enumerate(points)}
    names, pairs = [], []
    for name, member in model.members.items():
        if isinstance(member, Member):
            try:
                pairs.append((number[member.start], number[member.end]))
                names.append(name)
            except (KeyError, TypeError):
                for key, node in (("from", member.start), ("to", member.end)):
                    problems.extend(check_name(node, model.nodes, "node", key), key_path("members", name))
        else:
            problems.add(wrong_type(member, "a Member"), key_path("members", name))
    if not names:
        return {}
    xy, ends = np.array(list(points.values()), dtype=float), np.array(pairs)
    lengths = np.hypot(*(xy[ends[:, 1]] - xy[ends[:, 0]]).T)
    if error := _scale_error(model, names, lengths, xy[ends.ravel()]):
        problems.add(error)
        return {}
    sound = lengths >= TOUCHING * (1 - 1e-6)
    for i in np.flatnonzero(~sound).tolist():
        problems.add(_zero_length(model, names[i], lengths[i]), key_path("members", names[i]))
    if not sound.all():
        names, ends, lengths = [names[i] for i in np.flatnonzero(sound)], ends[sound], lengths[sound]
    arcs = {}
    for i, name in enumerate(names):
        if model.members[name].through is not None:
            errors = _arc_errors(model, model.members[name])
            problems.extend(errors, key_path("members", name, "through"))
            arcs[i] = None if errors else model.members[name].arc(model.nodes)
    if None in arcs.values():
        return {name: float(lengths[i]) for i, name in enumerate(names) if i not in arcs}
    curved = {i: arc for i, arc in arcs.items() if arc and arc.sweep}
    for i, arc in curved.items():
        lengths[i] = arc.length
    # A member that could not be placed may be the very one that joins the others.
    if len(names) == len(model.members):
        check_contacts(Layout(list(points), xy, names, ends, curved), problems)
    return dict(zip(names, lengths.tolist(), strict=True))


def _points(model: Model, problems: Problems) -> dict[str, tuple[float, float]]:
    points = {}
    for name, point in model.nodes.items():
        if errors := _point_errors(point, model.units):
            problems.extend(errors, key_path("nodes", name))
        else:
            points[name] = point
    return points


def _point_errors(point: Any, units: Units) -> tuple[InputError, ...]:
    if isinstance(point, np.ndarray):
        is_pair = point.shape == (2,)
    else:
        is_pair = isinstance(point, tuple | list) and len(point) == 2
    if not is_pair:
        return (refused(point, f"expected (x, y), not {shown(point)}"),)
    return _COORDINATE.errors(point[0], "[0]", units) + _COORDINATE.errors(point[1], "[1]", units)


def _arc_errors(model: Model, member: Member) -> tuple[InputError, ...]:
    if errors := _point_errors(member.through, model.units):
        return errors
    assert member.through is not None
    for node in (member.start, member.end):
        if math.dist(member.through, model.nodes[node]) < TOUCHING / 2:
            return (InputError(f"is at node {node}, so it fixes no arc; give a point between the ends"),)
    arc = member.arc(model.nodes)
    if abs(arc.sweep) > _WIDEST_SWEEP:
        return (
            InputError("lies in line with the ends but beyond them; give a point on the arc between them"),
        )
    if arc.length > _LONGEST_MEMBER:
        length = model.units.implausible(arc.length, TOUCHING, _LONGEST_MEMBER, length=1)
        return (InputError(f"the arc's length of {length}"),)
    return ()


def _scale_error(model: Model, names: list[str], lengths: Array, points: Array) -> InputError | None:
    """One line for coordinates in the wrong unit, however many members it spoils."""
    units, longest = model.units, int(lengths.argmax())
    if lengths[longest] > _LONGEST_MEMBER:
        cause = units.implausible(lengths[longest], TOUCHING, _LONGEST_MEMBER, length=1)
        others = int((lengths > _LONGEST_MEMBER).sum()) - 1
        more = f" ({others:,} more are too long as well)" if others else ""
        return InputError(f"its length of {cause}{more}", key_path("members", names[longest]))
    size = float(np.hypot(*np.ptp(points, axis=0)))
    if len(names) == len(model.members) and TOUCHING <= size < _SMALLEST_MODEL:
        return InputError(
            f"the model's size of {units.implausible(size, _SMALLEST_MODEL, 1e4, length=1)}", "nodes"
        )
    return None


def _zero_length(model: Model, name: str, length: float) -> InputError:
    member = model.members[name]
    if member.start == member.end:
        return InputError(f"has zero length: it runs from node {member.start} to itself")
    apart = f"only {distance(length, model.units)} apart" if length else "at the same place"
    return InputError(
        f"has zero length: nodes {member.start} and {member.end} are {apart}; make them one node, or move one"
    )
