"""How far a line of members reaches in plan: from its root, or from the chord between its ends."""

import math

import numpy as np
import shapely

from frames.checks.spans.framing_plan import Framing
from frames.checks.spans.member_lines import MemberLine
from frames.checks.spans.slab_geometry import ON_LINE_TOLERANCE_M, perpendicular_distances
from stiffness.inputs.arrays import Array

_PROJECTING_SHARE = math.tan(math.radians(25)) / 2
"""A line projects if it leaves its chord by this share of the chord, as a central kink of 50 degrees does."""
_POINTS_ON_AN_ARC = 64


def reach_from_root(framing: Framing, line: MemberLine) -> float:
    """The greatest distance of a line from its first node, m. A straight line's is its length."""
    points = _points(framing, line)
    in_plan = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
    reach = np.linalg.norm(points - points[0], axis=1).max()
    if in_plan - reach <= ON_LINE_TOLERANCE_M:
        return framing.length(line)
    return float(reach)


def projection(framing: Framing, line: MemberLine) -> float:
    """The greatest distance of a line from its chord, m; 0 if that is small beside the chord."""
    points = _points(framing, line)
    offset = perpendicular_distances(points, shapely.LineString(points[[0, -1]])).max()
    return float(offset) if offset > _PROJECTING_SHARE * math.dist(points[0], points[-1]) else 0.0


def _points(framing: Framing, line: MemberLine) -> Array:
    """The (x, y) of a line's nodes and of points along its arcs, in order, m."""
    points = [complex(*framing.nodes[line.nodes[0]])]
    for name, node in zip(line.members, line.nodes[1:], strict=True):
        member, start, end = framing.members[name], points[-1], complex(*framing.nodes[node])
        if member.sweep:
            sweep = member.sweep if member.end == node else -member.sweep
            turns = np.expm1(1j * np.linspace(0, sweep, _POINTS_ON_AN_ARC + 1))
            points.extend(start + (end - start) * turns[1:-1] / turns[-1])
        points.append(end)
    return np.column_stack([np.real(points), np.imag(points)])
