"""Which station lies beside which across a slab's strips.

Two strips are neighbours if they are opposite sides of one cell of the grillage. That needs no axes, so it
holds in skew and curved slabs, and in each storey of a building.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from frames.elements.slab.joints import sine_between
from stiffness.inputs.arrays import Array, Indices, Mask

_CROSSING_SINE = 0.35
"""Members cross if the sine of the angle between them is above this: about 20 degrees."""
_LEAST_LENGTH_M = 1e-12
"""This stands in for the length in plan of a column."""


@dataclass(frozen=True, eq=False)
class StationGrid:
    """A grillage in plan, as segments between nodes, with stations along them."""

    coordinates: Array
    """(2, nodes): x and y, m."""
    supported: Mask
    """Whether each node has a support."""
    nodes: Indices
    """(2, segments): the first node and the second."""
    segment: Indices
    """The segment of each station."""
    position: Array
    """The place of each station, from 0 at its segment's first node to 1 at the second."""


class Neighbours(NamedTuple):
    """The stations on both sides of each station. Row 0 holds those on its left, and row 1 its right."""

    station: Indices
    """(2, stations): the nearest station on the opposite side of the cell; -1 where there is none."""
    gap: Array
    """(2, stations): the distance to it, square to the member, m; 0 where there is none."""
    is_reversed: Mask
    """(2, stations): whether that neighbour runs the other way, so that its left is this one's right."""
    on_wall: Mask
    """Whether each station lies between two supports with no joint between them, as along a wall."""


class Sides(NamedTuple):
    """The sides of the cells, each from joint to joint, and the stations' places on them."""

    ends: Indices
    """(2, sides): the first node and the second."""
    direction: Array
    """(2, sides): the unit vector from the first to the second."""
    length: Array
    """The length of each side, m."""
    of_station: Indices
    """The side of each station."""
    share: Array
    """The place of each station, from 0 at its side's first node to 1 at the second."""


def place_on_sides(grid: StationGrid) -> Sides:
    """Find the sides of the cells, and place every station on one."""
    side_of_segment, ends = _cell_sides(grid)
    side = side_of_segment[grid.segment]
    direction, length = _directions(grid.coordinates, ends)
    first, second = grid.coordinates[:, grid.nodes[:, grid.segment]].transpose(1, 0, 2)
    from_start = first + grid.position * (second - first) - grid.coordinates[:, ends[0, side]]
    share = np.clip(np.sum(from_start * direction[:, side], axis=0) / length[side], 0, 1)
    return Sides(ends, direction, length, side, share)


def station_neighbours(grid: StationGrid) -> Neighbours:
    """Find the neighbours of every station."""
    ends, direction, _, side, share = place_on_sides(grid)
    stations, gaps, reversals = [], [], []
    for corners in _far_corners(grid.coordinates, ends, direction):
        opposite = _side_between(ends, corners)
        is_reversed = (ends[0, opposite] != corners[0])[side]
        to_corners = grid.coordinates[:, corners] - grid.coordinates[:, ends]
        gap = np.abs(sine_between(direction, to_corners.mean(axis=1)))
        nearest = _nearest_stations(side, share, opposite[side], np.where(is_reversed, 1 - share, share))
        has_cell = side[nearest] == opposite[side]
        stations.append(np.where(has_cell, nearest, -1))
        gaps.append(gap[side] * has_cell)
        reversals.append(is_reversed)
    on_wall = (grid.supported[ends[0]] & grid.supported[ends[1]])[side]
    return Neighbours(np.array(stations), np.array(gaps), np.array(reversals), on_wall)


def _directions(coordinates: Array, nodes: Indices) -> tuple[Array, Array]:
    """The (2, n) unit vectors from the first of some (2, n) `nodes` to the second, and the distances, m."""
    chord = coordinates[:, nodes[1]] - coordinates[:, nodes[0]]
    length = np.maximum(np.hypot(*chord), _LEAST_LENGTH_M)
    return chord / length, length


def _cell_sides(grid: StationGrid) -> tuple[Indices, Indices]:
    """Join segments in line, from joint to joint. Gives each segment's side, and the (2, sides) end nodes."""
    node, count = grid.nodes.ravel(), grid.nodes.shape[1]
    direction, _ = _directions(grid.coordinates, grid.nodes)
    outwards = np.hstack([direction, -direction])
    # Two segments that meet alone are in line if their directions from the node nearly cancel.
    kink = np.hypot(*(np.bincount(node, row, len(grid.supported)) for row in outwards))
    meet_alone = np.bincount(node, minlength=len(grid.supported)) == 2
    is_inner = (meet_alone & (kink < _CROSSING_SINE) & ~grid.supported)[node]

    segment = np.tile(np.arange(count), 2)
    shape = count, len(grid.supported)
    incidence = csr_array((np.ones(is_inner.sum()), (segment[is_inner], node[is_inner])), shape=shape)
    side_count, side = connected_components(incidence @ incidence.T, directed=False)
    outer_side, outer_node = side[segment[~is_inner]], node[~is_inner]
    order = np.argsort(outer_side, kind="stable")
    ends = np.zeros((2, side_count), dtype=np.intp)  # A closed ring has no ends, and gets no neighbour.
    ends[:, outer_side[order][::2]] = outer_node[order].reshape(-1, 2).T
    return side.astype(np.intp), ends


def _far_corners(coordinates: Array, ends: Indices, direction: Array) -> Indices:
    """(2, 2, sides): to the left and the right, the node that the squarest member from each end leads to.

    It is -1 where no member leaves that way.
    """
    node, far_node = ends.ravel(), ends[::-1].ravel()
    shape = len(node), coordinates.shape[1]
    incidence = csr_array((np.ones(len(node)), (np.arange(len(node)), node)), shape=shape)
    pairs = (incidence @ incidence.T).tocoo()
    outwards = np.hstack([direction, -direction])
    sine = sine_between(np.tile(direction, 2)[:, pairs.row], outwards[:, pairs.col])
    corners = np.full((2, len(node)), -1, dtype=np.intp)
    for hand, sign in enumerate((1, -1)):
        crossing = np.flatnonzero(sign * sine > _CROSSING_SINE)
        squarest_first = crossing[np.argsort(-sign * sine[crossing], kind="stable")]
        end, first = np.unique(pairs.row[squarest_first], return_index=True)
        corners[hand, end] = far_node[pairs.col[squarest_first[first]]]
    return corners.reshape(2, 2, -1)


def _side_between(ends: Indices, corners: Indices) -> Indices:
    """The side that joins each pair of (2, n) `corners`, either way round; -1 if there is none."""
    base = int(ends.max()) + 1
    keys, wanted = (nodes.min(axis=0) * base + nodes.max(axis=0) for nodes in (ends, corners))
    order = np.argsort(keys)
    found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    return np.where((keys[found] == wanted) & (corners[0] != corners[1]), found, -1)


def _nearest_stations(side: Indices, share: Array, wanted_side: Indices, wanted_share: Array) -> Indices:
    """The station nearest to each wanted place, which is a side and a share of its length."""
    # Sides lie end to end on one scale, so far apart that the nearest station is on the same side.
    places, wanted = 3 * side + share, 3 * wanted_side + wanted_share
    order = np.argsort(places, kind="stable")
    halfway = (places[order][:-1] + places[order][1:]) / 2
    return order[np.searchsorted(halfway, wanted)]
