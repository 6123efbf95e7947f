"""Corrections that keep a load's force and both its moments on a curved deck.

Loads are shared out in deck coordinates, as on a straight deck. But a curved piece has another size than it
has there, and its centroid lies inside its arc. The corrections vanish as the radius grows.
"""

import numpy as np

from frames.model.alignment import Alignment
from stiffness.inputs.arrays import Array, Indices

_GAUSS_POINTS = np.array([-0.5, 0.5]) / np.sqrt(3)
"""The two points of Gauss's rule, from the middle of a unit length."""


def curved_tiles(alignment: Alignment, bounds: Array, areas: Array) -> tuple[Array, Array]:
    """The true centroids and areas of tiles that are rectangles in deck coordinates.

    Args:
        alignment: The deck's alignment.
        bounds: (tiles, 4): the least x and y of each tile, and then the greatest, m.
        areas: The area of each tile in deck coordinates, m2.
    """
    low, high = bounds[:, :2], bounds[:, 2:]
    from_middle = np.array([(x, y) for x in _GAUSS_POINTS for y in _GAUSS_POINTS])
    points = (low + high) / 2 + from_middle[:, None] * (high - low)
    true_areas = areas / 4 * alignment.scale(points[..., 1])
    return _centroids_and_totals(alignment, points, true_areas)


def curved_pieces(alignment: Alignment, middles: Array, runs: Array) -> tuple[Array, Array]:
    """The true centroids and lengths of pieces of a line that is straight in deck coordinates.

    Args:
        alignment: The deck's alignment.
        middles: (pieces, 2): the middle of each piece, m.
        runs: (pieces, 2): the change of x and y along each piece, m.
    """
    points = middles + _GAUSS_POINTS[:, None, None] * runs
    true_run_x = runs[:, 0] * alignment.scale(points[..., 1])
    lengths = np.hypot(true_run_x, runs[:, 1])
    return _centroids_and_totals(alignment, points, lengths / 2)


def radial_lever(alignment: Alignment, y: Array, distances: Array) -> tuple[Array, Array]:
    """The lever rule between two radial members: along the chord through a point, and not along its arc.

    Args:
        alignment: The deck's alignment.
        y: The y of each point, m.
        distances: (2, points): the distance in x to the member behind, and to the one ahead, m.

    Returns:
        The (2, points) share that each member takes, and the change of y from the point to the chord's ends.
    """
    angles = alignment.curvature * distances
    sines = np.sin(angles)
    shares = sines[::-1] / sines.sum(axis=0)
    behind, ahead = angles
    radius_growth = 2 * np.sin(behind / 2) * np.sin(ahead / 2) / np.cos((behind + ahead) / 2)
    return shares, -radius_growth * alignment.scale(y) / alignment.curvature


def within_members(member: Indices, position: Array, force: Array) -> tuple[Indices, Array, Array]:
    """Replace a force just past its member's end, as at a deck's outer edge, by forces at both its ends.

    A `position` runs from 0 to 1 along the member. The three arrays come back twice as long on their first
    axis, with the forces at the far ends last.
    """
    inside = np.clip(position, 0, 1)
    couple = force * np.abs(position - inside)
    members = np.concatenate([member, member])
    positions = np.concatenate([inside, 1 - inside])
    return members, positions, np.concatenate([force + couple, -couple])


def _centroids_and_totals(alignment: Alignment, points: Array, sizes: Array) -> tuple[Array, Array]:
    """Add up sizes at (Gauss points, pieces, 2) points. Centroids are found in plan, and turned back."""
    total = sizes.sum(axis=0)
    weights = sizes / total
    centroids = np.sum(alignment.to_plan(points) * weights[..., None], axis=0)
    return alignment.to_deck(centroids), total
