"""The directions in plan of a generated slab's bars, at each element."""

import math

import numpy as np

from frames.model.surface import Surface
from stiffness.inputs.arrays import Array

_PARALLEL_SLOPE = 1e-9
"""A member runs along x if its dy/dx is less than this."""


def bar_directions(surface: Surface | None, member_ends: Array, element_ends: Array) -> Array | None:
    """The value of `Elements.bars`: unit vectors along each strip's own bars and along the other set.

    Strips along x have the slab's bars along x, and all other strips have its bars along y. On a curved deck
    those axes turn with the deck.

    Args:
        surface: The model's surface. Without one the result is None.
        member_ends: (elements, 2, 2): x and y of both ends of each element's member, m.
        element_ends: (elements, 2, 2): x and y of both ends of the element itself, m.
    """
    if surface is None:
        return None
    alignment = surface.alignment
    x_bars = np.array([1.0, 0.0])
    y_bars = np.array([surface.bar_lean, 1.0]) / math.hypot(surface.bar_lean, 1)
    x_bars_first = np.array([x_bars, y_bars])[:, :, None]

    member_start, member_end = alignment.to_deck(member_ends).swapaxes(0, 1)
    extent_x, extent_y = np.abs(member_end - member_start).T
    runs_along_x = extent_y < _PARALLEL_SLOPE * extent_x
    in_deck_axes = np.where(runs_along_x, x_bars_first, x_bars_first[::-1])
    if not alignment.curvature:
        return in_deck_axes

    dx, dy = (element_ends[:, 1] - element_ends[:, 0]).T
    deck_heading = np.where(runs_along_x, np.arctan2(dy, dx), alignment.curvature * member_start[:, 0])
    cos, sin = np.cos(deck_heading), np.sin(deck_heading)
    to_plan = np.array([[cos, -sin], [sin, cos]])
    return np.asarray(np.einsum("ije,bje->bie", to_plan, in_deck_axes))
