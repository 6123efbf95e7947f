"""The moment, torque and shear that loads inside elements cause while both ends of each element are fixed."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from frames.elements.stations import Quadrature, ranges
from stiffness.inputs.arrays import Array, Indices

POSITION_TOLERANCE_M = 1e-9
"""A point load this close to a node or a station is on it."""
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


class SpanLoads(NamedTuple):
    """Linearly varying loads, each inside one element. A point load has `start` equal to `end`."""

    element: Indices
    start: Array
    """The distance from the element's first node, m."""
    end: Array
    force: Array
    """The whole force, downwards, N."""
    rise: Array
    """The intensity at `end` less that at `start`, times the loaded length, N."""
    torque: Array
    """The whole torque, spread evenly, by the right-hand rule about the element, N m."""

    @classmethod
    def joined(cls, parts: Iterable["SpanLoads"]) -> "SpanLoads":
        return cls._make(np.concatenate(column) for column in zip(*parts, strict=True))

    def at_gauss_points(self) -> tuple[Array, Array]:
        """The (3, loads) places and sizes of point forces that do the same work as the loads on any cubic."""
        middle, half_length = (self.start + self.end) / 2, (self.end - self.start) / 2
        places = middle + half_length * _GAUSS_POINTS[:, None]
        intensity_times_length = self.force + self.rise / 2 * _GAUSS_POINTS[:, None]
        return places, intensity_times_length * _GAUSS_WEIGHTS[:, None] / 2


def fixed_ended_forces(stations: Quadrature, loads: SpanLoads) -> tuple[Array, Array, Array]:
    """Moment, torque and shear at the stations: those at the first node, less the loads passed since then."""
    first_moment, torque, shear = _first_node_forces(stations, loads)
    x = stations.position * stations.spread(stations.length)
    moment = first_moment + shear * x

    # From here on, arrays have a value for each pair of a load and a station of its element.
    load, place_in_element = ranges(np.diff(stations.offsets)[loads.element])
    station = stations.offsets[loads.element[load]] + place_in_element
    beyond_start = x[station] - loads.start[load]
    loaded_length = (loads.end - loads.start)[load]
    is_spread = loaded_length > 0
    # Under a point load, only the first station of a piece shows the shear after it.
    margin = np.where(stations.opens_piece[station], -POSITION_TOLERANCE_M, POSITION_TOLERANCE_M)
    passed_length = np.clip(beyond_start, 0, loaded_length)
    passed_share = np.where(
        is_spread, passed_length / np.where(is_spread, loaded_length, 1), beyond_start > margin
    )

    force, rise = loads.force[load], loads.rise[load]
    passed_force = passed_share * (force + rise * (passed_share - 1) / 2)
    moment_about_start = loaded_length * passed_share**2 * (force / 2 + rise * (passed_share / 3 - 1 / 4))
    moment -= np.bincount(station, passed_force * beyond_start - moment_about_start, len(stations))
    torque -= np.bincount(station, loads.torque[load] * passed_share, len(stations))
    shear -= np.bincount(station, passed_force, len(stations))
    return moment, torque, shear


def _first_node_forces(stations: Quadrature, loads: SpanLoads) -> tuple[Array, Array, Array]:
    """The fixed-end moment, torque and shear at each element's first node, repeated at all its stations."""

    def summed_at_stations(by_load: Array) -> Array:
        by_element = np.bincount(loads.element, by_load, len(stations.length))
        return stations.spread(by_element.astype(float))

    length = stations.length[loads.element]
    places, forces = loads.at_gauss_points()
    share_beyond = 1 - places / length
    moment = -length * np.sum(forces * (1 - share_beyond) * share_beyond**2, axis=0)
    shear = np.sum(forces * share_beyond**2 * (3 - 2 * share_beyond), axis=0)
    share_beyond_middle = share_beyond[1]
    torque = loads.torque * share_beyond_middle
    return summed_at_stations(moment), summed_at_stations(torque), summed_at_stations(shear)
