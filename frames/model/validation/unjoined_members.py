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

TOUCHING_M = 1e-3
"""Points that are this near are the same point."""
_NEAR_MISS_M = 1e-2
"""A gap of up to this size gets a warning, since a joint was likely meant."""
_MOST_WARNINGS = 5
"""The most warnings of each kind. The last one counts the rest."""


@dataclass(frozen=True)
class MemberLines:
    """The members as lines in plan. Nodes and members are numbered by their place in these lists.

    Attributes:
        nodes: The names of the nodes.
        xy: (nodes, 2): their coordinates, m.
        members: The names of the members.
        ends: (members, 2): the numbers of each member's first and last node.
        arcs: The arc of each curved member, by its number.
    """

    nodes: list[str]
    xy: Array
    members: list[str]
    ends: Indices
    arcs: Mapping[int, Arc]

    def straight(self, members: Indices) -> Mask:
        """Whether each of these members is straight."""
        return ~np.isin(members, list(self.arcs))

    def pair_codes(self, node_pairs: Indices) -> Indices:
        """One number for each of the (pairs, 2) of nodes, which is the same in either order."""
        return np.asarray(node_pairs.min(axis=1) * len(self.xy) + node_pairs.max(axis=1))


def check_contacts(plan: MemberLines, problems: Problems) -> None:
    """Refuse a node that lies on a member, and warn of near misses, crossings and repeated members."""
    _repeated_members(plan, problems)
    lines = np.asarray(shapely.linestrings(plan.xy[plan.ends]))
    tree = shapely.STRtree(lines)
    # Only the bounding box of a query counts, and a diagonal is the cheapest thing that has one.
    around = shapely.linestrings(np.stack([plan.xy - _NEAR_MISS_M, plan.xy + _NEAR_MISS_M], axis=1))
    node_pairs, member_pairs = _candidates(tree, around), _candidates(tree, lines)
    if node_pairs is None or member_pairs is None:
        cause = "too many run across one another to check whether those that meet are joined"
        problems.warn(notice_of("joints-unchecked", cause), "members")
        return
    _nodes_on_members(plan, node_pairs, problems)
    _crossings(plan, member_pairs[:, plan.straight(member_pairs).all(axis=0)], problems)
    if plan.arcs:
        _along_arcs(plan, lines, problems)


def _candidates(tree: shapely.STRtree, shapes: object) -> Indices | None:
    """(2, pairs) of a shape and a member whose boxes meet; None if no real plan has so many."""
    queries = np.asarray(shapes)
    member_count = len(tree.geometries)
    # Queries go in batches, so that a plan in which everything overlaps cannot take all the memory.
    batch = max(10_000_000 // member_count, 1)
    pairs_allowed = 2_000_000 + 30 * member_count
    batches = []
    for first in range(0, len(queries), batch):
        pairs = tree.query(queries[first : first + batch])
        pairs[0] += first
        batches.append(pairs)
        pairs_allowed -= pairs.shape[1]
        if pairs_allowed < 0:
            return None
    return np.concatenate(batches, axis=1)


def _repeated_members(plan: MemberLines, problems: Problems) -> None:
    codes = plan.pair_codes(plan.ends)
    if plan.arcs:
        # Two members between the same nodes are the same only if they bulge alike.
        bulges = np.zeros(len(codes), dtype=np.intp)
        for i, arc in plan.arcs.items():
            bulges[i] = round(1e3 * arc.sweep) * np.sign(plan.ends[i, 1] - plan.ends[i, 0])
        codes = np.unique(np.column_stack([codes, bulges]), axis=0, return_inverse=True)[1].ravel()
    _, first, group = np.unique(codes, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[group] != np.arange(len(codes)))
    warnings = (
        (
            f"joins the same nodes as member {plan.members[first[group[i]]]}, so both carry load; "
            "remove one unless that is meant",
            key_path("members", plan.members[i]),
        )
        for i in repeats
    )
    _warn(warnings, len(repeats), "repeated-member", problems)


def _nodes_on_members(plan: MemberLines, pairs: Indices, problems: Problems) -> None:
    """Check the (2, pairs) of a node and a member that lie near each other."""
    is_own_end = (plan.ends[pairs[1]] == pairs[0, :, None]).any(axis=1)
    node, member = pairs[:, ~is_own_end]
    start, end = plan.xy[plan.ends[member].T]
    length = np.hypot(*(end - start).T)
    direction = (end - start) / length[:, None]
    offset = plan.xy[node] - start
    along = (offset * direction).sum(axis=1)
    across = np.abs(_cross(direction, offset))

    between_ends = (along > _NEAR_MISS_M) & (along < length - _NEAR_MISS_M)
    beside = between_ends & plan.straight(member)
    _unjoined_nodes(plan, node[beside], member[beside], across[beside], problems)

    within_reach = np.abs(along - length / 2) <= length / 2 + _NEAR_MISS_M
    at_end = ~between_ends & within_reach & (across <= _NEAR_MISS_M)
    nearer_end = plan.ends[member, (along > length / 2).astype(np.intp)]
    _coincident_nodes(plan, np.column_stack([node, nearer_end])[at_end], problems)


def _coincident_nodes(plan: MemberLines, node_pairs: Indices, problems: Problems) -> None:
    """Warn of each of the (pairs, 2) of nodes at one place, unless a member joins the two."""
    if not len(node_pairs):
        return
    codes = np.setdiff1d(plan.pair_codes(node_pairs), plan.pair_codes(plan.ends))
    warnings = (
        (
            f"is at the same place as node {plan.nodes[first]} but not joined to it; "
            "make them one node unless this is a movement joint",
            key_path("nodes", plan.nodes[second]),
        )
        for first, second in zip(*np.divmod(codes, len(plan.xy)), strict=True)
    )
    _warn(warnings, len(codes), "coincident-nodes", problems)


def _unjoined_nodes(
    plan: MemberLines, node: Indices, member: Indices, across: Array, problems: Problems
) -> None:
    """Report each `node` that lies on or beside its `member`, clear of the ends. `across` is the gap, m."""
    used = np.bincount(plan.ends.ravel(), minlength=len(plan.xy)) > 0
    for i in np.flatnonzero(across <= TOUCHING_M):
        loose = "" if used[node[i]] else ", so it is free to move and to turn"
        cause = (
            f"lies on member {plan.members[member[i]]} without being joined to it{loose}; "
            "split that member in two at this node"
        )
        problems.add(InputError(cause, key_path("nodes", plan.nodes[node[i]])))

    beside = np.flatnonzero((across > TOUCHING_M) & (across <= _NEAR_MISS_M))
    warnings = (
        (
            f"is {quoted(across[i], '.2g', section=1)} from member {plan.members[member[i]]} but not "
            "joined to it; to join them, split that member at this node",
            key_path("nodes", plan.nodes[node[i]]),
        )
        for i in beside
    )
    _warn(warnings, len(beside), "node-beside-member", problems)


def _along_arcs(plan: MemberLines, chords: NDArray[np.object_], problems: Problems) -> None:
    """Report the nodes and the members that touch an arc anywhere but at its ends."""
    curved, lines = np.array(list(plan.arcs)), chords.copy()
    for i, arc in plan.arcs.items():
        # These chords stay within a tenth of `TOUCHING_M` of the arc.
        count = int(np.sqrt(abs(arc.sweep) * arc.length / (0.8 * TOUCHING_M))) + 1
        lines[i] = shapely.linestrings(arc.points(np.linspace(0, 1, count + 1)))
    points = np.asarray(shapely.points(plan.xy))
    ends = np.asarray(shapely.multipoints(plan.xy[plan.ends]))
    number, node = shapely.STRtree(points).query(lines[curved], "dwithin", _NEAR_MISS_M)
    inside = shapely.distance(points[node], ends[curved[number]]) > _NEAR_MISS_M
    node, member = node[inside], curved[number[inside]]
    across = np.asarray(shapely.distance(points[node], lines[member]))
    _unjoined_nodes(plan, node, member, across, problems)

    number, other = shapely.STRtree(lines).query(lines[curved], "crosses")
    pairs = np.unique(np.sort([curved[number], other], axis=0), axis=1)
    places, pair = shapely.get_coordinates(shapely.intersection(*lines[pairs]), return_index=True)
    clear = shapely.distance(shapely.points(places), ends[pairs[:, pair]]).min(axis=0) > _NEAR_MISS_M
    # Two copies of one arc weave across each other.
    clear &= np.bincount(pair)[pair] <= 2
    _warn_of_crossings(plan, pairs[:, np.unique(pair[clear])], problems)


def _crossings(plan: MemberLines, pairs: Indices, problems: Problems) -> None:
    """Warn of those of the (2, pairs) of straight members that cross."""
    pairs = pairs[:, pairs[0] < pairs[1]]
    first_ends, second_ends = plan.ends[pairs]
    share_a_node = (first_ends[:, :, None] == second_ends[:, None, :]).any(axis=(1, 2))
    pairs = pairs[:, ~share_a_node]
    first, second = plan.xy[plan.ends[pairs]]
    cross = _straddles(first, second) & _straddles(second, first)
    _warn_of_crossings(plan, pairs[:, cross], problems)


def _warn_of_crossings(plan: MemberLines, crossing: Indices, problems: Problems) -> None:
    warnings = (
        (
            f"crosses member {plan.members[i]} with no node there, so no force passes between them; "
            "to join them, split both at a common node",
            key_path("members", plan.members[j]),
        )
        for i, j in crossing.T
    )
    _warn(warnings, crossing.shape[1], "unjoined-crossing", problems)


def _straddles(line: Array, other: Array) -> Mask:
    """Whether the ends of `other` lie clearly on opposite sides of `line`; both are (pairs, 2, 2)."""
    span = line[:, 1] - line[:, 0]
    length = np.hypot(*span.T)
    offsets = other - line[:, :1]
    sides = _cross(span[:, None], offsets) / length[:, None]
    return np.asarray((sides.min(axis=1) < -_NEAR_MISS_M) & (sides.max(axis=1) > _NEAR_MISS_M))


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _warn(warnings: Iterable[tuple[str, str]], count: int, code: str, problems: Problems) -> None:
    """Give the first few of `count` warnings, each of which is a cause and a place."""
    for i, (cause, place) in enumerate(islice(warnings, _MOST_WARNINGS), 1):
        more = f" ({count - i:,} more like this)" if i == _MOST_WARNINGS < count else ""
        problems.warn(notice_of(code, cause + more), place)
