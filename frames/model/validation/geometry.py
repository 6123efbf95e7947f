"""Checking nodes, and the lines that members draw between them."""

import math
from typing import Any

import numpy as np

from frames.model.arcs import Arc
from frames.model.members import Member
from frames.model.model import Model
from frames.model.validation.unjoined_members import TOUCHING_M, MemberLines, check_contacts
from frames.model.validation.values import Lengths, check_name, distance
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError, Problems, key_path, refused, shown
from stiffness.inputs.rules import Plausible
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type

_COORDINATE = Plausible(-1e8, 1e8, "m")
_LONGEST_MEMBER_M = 300.0
_SMALLEST_MODEL_M = 0.1
_WIDEST_SWEEP_RAD = math.radians(359)


def check_geometry(model: Model, problems: Problems) -> Lengths:
    """Check nodes and members in plan. Returns the lengths of the sound members, for the checks of loads."""
    points = _sound_nodes(model, problems)
    names, ends = _members_with_sound_ends(model, list(points), problems)
    if not names:
        return {}
    xy = np.array(list(points.values()), dtype=float)
    chords = xy[ends[:, 1]] - xy[ends[:, 0]]
    lengths = np.hypot(*chords.T)
    if error := _scale_error(model, names, lengths, xy[ends.ravel()]):
        problems.add(error)
        return {}

    has_length = lengths >= TOUCHING_M * (1 - 1e-6)
    for i in np.flatnonzero(~has_length).tolist():
        problems.add(_zero_length(model, names[i], lengths[i]), key_path("members", names[i]))
    if not has_length.all():
        names = [names[i] for i in np.flatnonzero(has_length)]
        ends, lengths = ends[has_length], lengths[has_length]

    arcs = _arcs(model, names, problems)
    if None in arcs.values():
        return {name: float(lengths[i]) for i, name in enumerate(names) if i not in arcs}
    curved = {i: arc for i, arc in arcs.items() if arc and arc.sweep}
    for i, arc in curved.items():
        lengths[i] = arc.length
    # A member that could not be placed may be the very one that joins the others.
    if len(names) == len(model.members):
        check_contacts(MemberLines(list(points), xy, names, ends, curved), problems)
    return dict(zip(names, lengths.tolist(), strict=True))


def _members_with_sound_ends(model: Model, nodes: list[str], problems: Problems) -> tuple[list[str], Indices]:
    """The names of the members between two of the `nodes`, and the (members, 2) numbers of their ends."""
    node_numbers = {name: i for i, name in enumerate(nodes)}
    names, ends = [], []
    for name, member in model.members.items():
        if not isinstance(member, Member):
            problems.add(wrong_type(member, "a Member"), key_path("members", name))
            continue
        try:
            ends.append((node_numbers[member.start], node_numbers[member.end]))
            names.append(name)
        except (KeyError, TypeError):
            for key, node in (("from", member.start), ("to", member.end)):
                problems.extend(check_name(node, model.nodes, "node", key), key_path("members", name))
    return names, np.array(ends)


def _arcs(model: Model, names: list[str], problems: Problems) -> dict[int, Arc | None]:
    """The arc of each member that has `through`, by its place in `names`; None where that is faulty."""
    arcs = {}
    for i, name in enumerate(names):
        member = model.members[name]
        if member.through is not None:
            errors = _arc_errors(model, member)
            problems.extend(errors, key_path("members", name, "through"))
            arcs[i] = None if errors else member.arc(model.nodes)
    return arcs


def _sound_nodes(model: Model, problems: Problems) -> dict[str, tuple[float, float]]:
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
        if math.dist(member.through, model.nodes[node]) < TOUCHING_M / 2:
            return (InputError(f"is at node {node}, so it fixes no arc; give a point between the ends"),)
    arc = member.arc(model.nodes)
    if abs(arc.sweep) > _WIDEST_SWEEP_RAD:
        return (
            InputError("lies in line with the ends but beyond them; give a point on the arc between them"),
        )
    if arc.length > _LONGEST_MEMBER_M:
        length = model.units.implausible(arc.length, TOUCHING_M, _LONGEST_MEMBER_M, length=1)
        return (InputError(f"the arc's length of {length}"),)
    return ()


def _scale_error(model: Model, names: list[str], lengths: Array, points: Array) -> InputError | None:
    """One error for coordinates in the wrong unit, however many members it spoils."""
    units, longest = model.units, int(lengths.argmax())
    if lengths[longest] > _LONGEST_MEMBER_M:
        cause = units.implausible(lengths[longest], TOUCHING_M, _LONGEST_MEMBER_M, length=1)
        others = int((lengths > _LONGEST_MEMBER_M).sum()) - 1
        more = f" ({others:,} more are too long as well)" if others else ""
        return InputError(f"its length of {cause}{more}", key_path("members", names[longest]))
    size = float(np.hypot(*np.ptp(points, axis=0)))
    if len(names) == len(model.members) and TOUCHING_M <= size < _SMALLEST_MODEL_M:
        return InputError(
            f"the model's size of {units.implausible(size, _SMALLEST_MODEL_M, 1e4, length=1)}", "nodes"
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
