"""The polygon of tangents by which straight elements model a member that is an arc in plan."""

import math
from dataclasses import dataclass

import numpy as np

from frames.elements.arcs import Curves
from frames.model.arcs import Arc
from frames.model.model import Model
from stiffness.inputs.arrays import Array, Indices

_LARGEST_TURN_RAD = math.radians(1)
"""The largest angle at a corner. The polygon misses about turn^2/12 x EI/GJ of the arc's flexibility."""
_CORNERS_OF_A_SPAN = 24
"""The corners of a shallow arc that is a whole span. Its torque is out by about 1/corners^2."""
_SHORTEST_SIDE_M = 0.15
"""A short arc has fewer corners than that, so that its sides are about this long."""


@dataclass(frozen=True)
class TangentPolygon:
    """A polygon that touches an arc at both ends, and at equal steps between.

    Distances `x` run along the arc, in m.
    """

    arc: Arc
    corner_count: int

    @classmethod
    def about(cls, arc: Arc, *, in_deck: bool) -> "TangentPolygon":
        """Choose an even number of corners. A member `in_deck` is a small part of a span, and needs fewer."""
        for_torque = 2 if in_deck else min(arc.length / _SHORTEST_SIDE_M, _CORNERS_OF_A_SPAN)
        for_flexibility = abs(arc.sweep) / _LARGEST_TURN_RAD
        needed = max(for_flexibility, for_torque, 2)
        return cls(arc, 2 * math.ceil(needed / 2 - 1e-6))

    @property
    def corners(self) -> list[float]:
        """The distance `x` of each corner."""
        step = self.arc.length / self.corner_count
        return [(corner + 0.5) * step for corner in range(self.corner_count)]

    @property
    def stretch(self) -> float:
        """The polygon's length, divided by the arc's."""
        half_turn = self.arc.sweep / self.corner_count / 2
        return math.tan(half_turn) / half_turn

    def touch(self, x: Array) -> Array:
        """For each `x`, the distance at which its side of the polygon touches the arc."""
        step = self.arc.length / self.corner_count
        return np.asarray(np.rint(x / step) * step)

    def points(self, x: Array) -> Array:
        """The (distances, 2) coordinates of the polygon at each `x`, m."""
        touch = self.touch(x)
        share_of_arc = touch / self.arc.length
        along_tangent = (x - touch) * self.stretch
        touching_points = self.arc.points(share_of_arc)
        return np.asarray(touching_points + along_tangent[:, None] * self.arc.tangents(share_of_arc))


def tangent_polygons(model: Model) -> dict[int, TangentPolygon]:
    """The polygon of each curved member, by the member's number."""
    deck_members = set(model.surface.members) if model.surface else set()
    polygons = {}
    for number, (name, member) in enumerate(model.members.items()):
        if member.through is not None and (arc := member.arc(model.nodes)).sweep:
            polygons[number] = TangentPolygon.about(arc, in_deck=name in deck_members)
    return polygons


def element_curves(polygons: dict[int, TangentPolygon], member: Indices, middle: Array) -> Curves | None:
    """How each element lies against its member's arc; None if all members are straight.

    Args:
        polygons: The polygon of each curved member, by the member's number.
        member: The number of each element's member.
        middle: The distance of each element's middle along its member, m.
    """
    if not polygons:
        return None
    curves = Curves(curvature=np.zeros(len(member)), touch=middle.copy(), stretch=np.ones(len(member)))
    for number, polygon in polygons.items():
        on_arc = slice(*np.searchsorted(member, [number, number + 1]))
        curves.curvature[on_arc] = polygon.arc.curvature
        curves.touch[on_arc] = polygon.touch(middle[on_arc])
        curves.stretch[on_arc] = polygon.stretch
    return curves
