"""Finding where the cracked lengths end between the stations, and how much that changes the deflection."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from frames.elements.elements import Elements
from frames.elements.stations import Quadrature
from stiffness.inputs.arrays import Array, Indices
from stiffness.response.crack_fronts import CrackFronts

_LEAST_WIDTH = 0.004
"""Under a constant moment a station still takes this rise of its level to crack, so that the law is
continuous."""
_STEPS = 24
"""The level is followed in this many straight steps over each pair of Simpson's intervals."""
_STEPS_OF_STATION = ((0, 4), (4, 20), (20, 24))
"""The steps that a pair's first, middle and last station stand for: their weights are as 1 to 4 to 1."""
_LEAST_SHARE_OF_NEIGHBOUR = 0.2
"""A short half wave moves with the next, so its work counts as at least this share of that one's."""
_IN_LINE_COSINE = np.cos(np.radians(20))
"""Elements that meet within this angle run on in one line."""


def crack_fronts(elements: Elements, level: Array) -> CrackFronts:
    """The fronts that give each station its true cracked share under these (rows, stations) levels."""
    is_generated_slab = elements.bars is not None
    true_level = _with_load_spread(elements, level) if is_generated_slab else level
    by_row = [_over_own_lengths(elements.stations, row) for row in true_level]
    lowest, highest, cracked_share = np.stack(by_row, axis=1)
    width = np.maximum(highest - lowest, _LEAST_WIDTH)
    onset = np.select(
        [highest <= 1, lowest >= 1],
        [1 - (highest - level), 1 + (level - lowest) - width],
        level - cracked_share * width,
    )
    return CrackFronts(onset, width)


def deflection_changes(elements: Elements, shape: Array, curvature: Array, change: Array) -> Array:
    """At each station, the share by which a `change` of the `curvature` moves the deflection around it.

    It is found by virtual work, over each length of a line in which the curvature `shape` keeps its sign.
    That is a simple span, a cantilever, or the part between two points of contraflexure.
    """
    neighbours = _neighbours_in_line(elements)
    half_wave = _half_waves(neighbours, np.sign(shape))
    virtual_moment = elements.stations.weight * np.abs(shape)
    changed_work = np.bincount(half_wave, virtual_moment * change)
    whole_work = np.bincount(half_wave, virtual_moment * np.abs(curvature))
    one_wave, next_wave = half_wave[neighbours]
    np.maximum.at(whole_work, one_wave, _LEAST_SHARE_OF_NEIGHBOUR * whole_work[next_wave])
    shares = np.divide(np.abs(changed_work), whole_work, out=np.zeros(len(whole_work)), where=whole_work > 0)
    return np.asarray(shares[half_wave])


def _with_load_spread(elements: Elements, level: Array) -> Array:
    """The (rows, stations) levels if the load that crossing strips hand over at the nodes were spread out.

    Such load makes a polygon of the moment, whose chords cut a cracked length short. So each member gets the
    parabola of the smaller of the kinks at its two ends. A lone kink is a real force, and adds nothing.
    """
    x, member = elements.station_x, elements.station_member
    first = elements.stations.offsets[elements.member_offsets[:-1]]
    last = elements.stations.offsets[elements.member_offsets[1:]] - 1
    length = x[last][member]
    outward_slope = np.zeros_like(level)
    for end, inwards in ((first, 1), (last, -1)):
        difference = 3 * level[:, end] - 4 * level[:, end + inwards] + level[:, end + 2 * inwards]
        outward_slope[:, end] = difference / np.abs(x[end + 2 * inwards] - x[end])

    neighbours = _neighbours_in_line(elements)
    one, other = neighbours[:, member[neighbours[0]] != member[neighbours[1]]]
    bend = np.zeros_like(level)
    bend[:, one] = (outward_slope[:, one] + outward_slope[:, other]) / ((length[one] + length[other]) / 2)
    member_bend = np.maximum(np.minimum(bend[:, first], bend[:, last]), 0)
    return np.asarray(level + member_bend[:, member] * x * (length - x) / 2)


def _over_own_lengths(stations: Quadrature, level: Array) -> Array:
    """(3, stations): the lowest and the highest level in each station's length, and its cracked share.

    The level is a parabola over each pair of intervals, as in Simpson's rule.
    """
    middle = np.flatnonzero(stations.step % 2)
    at_start, at_middle, at_end = level[middle - 1], level[middle], level[middle + 1]
    place = np.linspace(-1, 1, _STEPS + 1)[:, None]
    slope, bend = (at_end - at_start) / 2, (at_end + at_start) / 2 - at_middle
    along = at_middle + place * slope + place**2 * bend
    low, high = np.minimum(along[:-1], along[1:]), np.maximum(along[:-1], along[1:])
    step_is_cracked = np.clip((high - 1) / np.maximum(high - low, 1e-12), 0, 1)

    lowest, highest = level.copy(), level.copy()
    cracked_steps, all_steps = np.zeros((2, len(level)))
    for station, (first, last) in zip((middle - 1, middle, middle + 1), _STEPS_OF_STATION, strict=True):
        lowest[station] = np.minimum(lowest[station], low[first:last].min(axis=0))
        highest[station] = np.maximum(highest[station], high[first:last].max(axis=0))
        cracked_steps[station] += step_is_cracked[first:last].sum(axis=0)
        all_steps[station] += last - first
    return np.array([lowest, highest, cracked_steps / all_steps])


def _neighbours_in_line(elements: Elements) -> Indices:
    """(2, pairs): the stations that follow each other along a line, in both orders."""
    stations, count = elements.stations, len(elements.length)
    in_element = np.flatnonzero(np.diff(stations.element) == 0)

    ends = np.arange(2 * count)
    at_node = csr_array((np.ones(2 * count), (ends, elements.nodes.T.ravel())))
    meeting_ends = np.array((at_node @ at_node.T).nonzero())
    one_direction, other_direction = elements.direction[meeting_ends % count]
    in_line = np.abs((one_direction * other_direction).sum(axis=1)) > _IN_LINE_COSINE
    across_nodes = stations.ends.ravel()[meeting_ends[:, in_line]]

    return np.hstack([[in_element, in_element + 1], [in_element + 1, in_element], across_nodes])


def _half_waves(neighbours: Indices, sign: Array) -> Indices:
    """A number for each station, which it shares with its `neighbours` that have the same `sign`."""
    first, second = neighbours
    alike = sign[first] == sign[second]
    links = csr_array((np.ones(alike.sum()), (first[alike], second[alike])), shape=(len(sign), len(sign)))
    return np.asarray(connected_components(links, directed=False)[1])
