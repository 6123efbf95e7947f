"""Nodes and members that meet in plan without being joined: members join only at the nodes they name."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np
import shapely
from numpy.typing import NDArray

from frames.model.arcs import Arc
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, Problems, key_path
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import notice_of

TOUCHING = 1e-3
_NEAR = 1e-2
_MOST_WARNINGS = 5


@dataclass(frozen=True)
class Layout:
    nodes: list[str]
    xy: Array
    members: list[str]
    ends: Indices
    arcs: Mapping[int, Arc]
    """By the number of each curved member."""

    def straight(self, members: Indices) -> Mask:
        return ~np.isin(members, list(self.arcs))


def check_contacts(layout: Layout, problems: Problems) -> None:
    _repeated_members(layout, problems)
    lines = np.asarray(shapely.linestrings(layout.xy[layout.ends]))
    tree = shapely.STRtree(lines)
    # Only the bounding box of a query counts, and a diagonal is the cheapest thing that has one.
    around = shapely.linestrings(np.stack([layout.xy - _NEAR, layout.xy + _NEAR], axis=1))
    node_pairs, member_pairs = _candidates(tree, around), _candidates(tree, lines)
    if node_pairs is None or member_pairs is None:
        cause = "too many run across one another to check whether those that meet are joined"
        problems.warn(notice_of("joints-unchecked", cause), "members")
        return
    _nodes_on_members(layout, node_pairs, problems)
    _crossings(layout, member_pairs[:, layout.straight(member_pairs).all(axis=0)], problems)
    if layout.arcs:
        _along_arcs(layout, lines, problems)


def _candidates(tree: shapely.STRtree, shapes: object) -> Indices | None:
    """(2, pairs) whose boxes meet, or None if there are far more than any real plan has."""
    queries, size = np.asarray(shapes), len(tree.geometries)
    step, budget, found = max(10_000_000 // size, 1), 2_000_000 + 30 * size, []
    for first in range(0, len(queries), step):
        pairs = tree.query(queries[first : first + step])
        pairs[0] += first
        found.append(pairs)
        if (budget := budget - pairs.shape[1]) < 0:
            return None
    return np.concatenate(found, axis=1)


def _repeated_members(layout: Layout, problems: Problems) -> None:
    codes = layout.ends.min(axis=1) * len(layout.xy) + layout.ends.max(axis=1)
    if layout.arcs:
        # Two members between the same nodes are the same only if they bulge alike.
        bulges = np.zeros(len(codes), dtype=np.intp)
        for i, arc in layout.arcs.items():
            bulges[i] = round(1e3 * arc.sweep) * np.sign(layout.ends[i, 1] - layout.ends[i, 0])
        codes = np.unique(np.column_stack([codes, bulges]), axis=0, return_inverse=True)[1].ravel()
    _, first, group = np.unique(codes, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[group] != np.arange(len(codes)))
    lines = (
        (
            f"joins the same nodes as member {layout.members[first[group[i]]]}, so both carry load; "
            "remove one unless that is meant",
            key_path("members", layout.members[i]),
        )
        for i in repeats
    )
    _warn(lines, len(repeats), "repeated-member", problems)


def _nodes_on_members(layout: Layout, pairs: Indices, problems: Problems) -> None:
    node, member = pairs[:, (layout.ends[pairs[1]] != pairs[0, :, None]).all(axis=1)]
    start, end = layout.xy[layout.ends[member].T]
    length = np.hypot(*(end - start).T)
    offset, direction = layout.xy[node] - start, (end - start) / length[:, None]
    along, across = (offset * direction).sum(axis=1), np.abs(_cross(direction, offset))
    inside = (along > _NEAR) & (along < length - _NEAR)
    near = inside & layout.straight(member)
    _unjoined_nodes(layout, node[near], member[near], across[near], problems)

    at_end = ~inside & (across <= _NEAR) & (np.abs(along - length / 2) <= length / 2 + _NEAR)
    other = layout.ends[member, (along > length / 2).astype(np.intp)]
    twins = np.unique(np.sort(np.column_stack([node, other])[at_end], axis=1) @ [len(layout.xy), 1])
    twins = np.setdiff1d(twins, np.sort(layout.ends, axis=1) @ [len(layout.xy), 1]) if len(twins) else twins
    lines = (
        (
            f"is at the same place as node {layout.nodes[code // len(layout.xy)]} but not joined to it; "
            "make them one node unless this is a movement joint",
            key_path("nodes", layout.nodes[code % len(layout.xy)]),
        )
        for code in twins
    )
    _warn(lines, len(twins), "coincident-nodes", problems)


def _unjoined_nodes(
    layout: Layout, node: Indices, member: Indices, across: Array, problems: Problems
) -> None:
    """Each `node` lies `across` from its `member`, and clear of that one's ends."""
    used = np.bincount(layout.ends.ravel(), minlength=len(layout.xy)) > 0
    for i in np.flatnonzero(across <= TOUCHING):
        loose = "" if used[node[i]] else ", so it is free to move and to turn"
        cause = (
            f"lies on member {layout.members[member[i]]} without being joined to it{loose}; "
            "split that member in two at this node"
        )
        problems.add(InputError(cause, key_path("nodes", layout.nodes[node[i]])))

    beside = np.flatnonzero((across > TOUCHING) & (across <= _NEAR))
    lines = (
        (
            f"is {quoted(across[i], '.2g', section=1)} from member {layout.members[member[i]]} but not "
            "joined to it; to join them, split that member at this node",
            key_path("nodes", layout.nodes[node[i]]),
        )
        for i in beside
    )
    _warn(lines, len(beside), "node-beside-member", problems)


def _along_arcs(layout: Layout, chords: NDArray[np.object_], problems: Problems) -> None:
    """The nodes and the members that touch an arc anywhere but at its ends."""
    curved, lines = np.array(list(layout.arcs)), chords.copy()
    for i, arc in layout.arcs.items():
        # These chords stay within a tenth of `TOUCHING` of the arc.
        count = int(np.sqrt(abs(arc.sweep) * arc.length / (0.8 * TOUCHING))) + 1
        lines[i] = shapely.linestrings(arc.points(np.linspace(0, 1, count + 1)))
    points = np.asarray(shapely.points(layout.xy))
    ends = np.asarray(shapely.multipoints(layout.xy[layout.ends]))
    number, node = shapely.STRtree(points).query(lines[curved], "dwithin", _NEAR)
    inside = shapely.distance(points[node], ends[curved[number]]) > _NEAR
    node, member = node[inside], curved[number[inside]]
    across = np.asarray(shapely.distance(points[node], lines[member]))
    _unjoined_nodes(layout, node, member, across, problems)

    number, other = shapely.STRtree(lines).query(lines[curved], "crosses")
    pairs = np.unique(np.sort([curved[number], other], axis=0), axis=1)
    places, pair = shapely.get_coordinates(shapely.intersection(*lines[pairs]), return_index=True)
    clear = shapely.distance(shapely.points(places), ends[pairs[:, pair]]).min(axis=0) > _NEAR
    # Two copies of one arc weave across each other.
    clear &= np.bincount(pair)[pair] <= 2
    _warn_of_crossings(layout, pairs[:, np.unique(pair[clear])], problems)


def _crossings(layout: Layout, pairs: Indices, problems: Problems) -> None:
    pairs = pairs[:, pairs[0] < pairs[1]]
    (a, b), (c, d) = layout.ends[pairs[0]].T, layout.ends[pairs[1]].T
    pairs = pairs[:, (a != c) & (a != d) & (b != c) & (b != d)]
    one, other = layout.xy[layout.ends[pairs]]
    _warn_of_crossings(layout, pairs[:, _straddles(one, other) & _straddles(other, one)], problems)


def _warn_of_crossings(layout: Layout, crossing: Indices, problems: Problems) -> None:
    lines = (
        (
            f"crosses member {layout.members[i]} with no node there, so no force passes between them; "
            "to join them, split both at a common node",
            key_path("members", layout.members[j]),
        )
        for i, j in crossing.T
    )
    _warn(lines, crossing.shape[1], "unjoined-crossing", problems)


def _straddles(line: Array, other: Array) -> Mask:
    """Whether the ends of `other` lie clearly on opposite sides of `line`; both are (pairs, 2, 2)."""
    span = line[:, 1] - line[:, 0]
    length = np.hypot(*span.T)
    offsets = other - line[:, :1]
    sides = _cross(span[:, None], offsets) / length[:, None]
    return np.asarray((sides.min(axis=1) < -_NEAR) & (sides.max(axis=1) > _NEAR))


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _warn(lines: Iterable[tuple[str, str]], count: int, code: str, problems: Problems) -> None:
    for i, (cause, place) in enumerate(islice(lines, _MOST_WARNINGS), 1):
        more = f" ({count - i:,} more like this)" if i == _MOST_WARNINGS < count else ""
        problems.warn(notice_of(code, cause + more), place)
