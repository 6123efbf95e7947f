"""What loads inside elements cause at the stations, while both ends of every element are held."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from frames.elements.stations import Quadrature, ranges
from stiffness.inputs.arrays import Array, Indices

AT = 1e-9
"""A point load this close to a node or a station, in m, is on it."""
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class SpanLoads(NamedTuple):
    """Each lies inside one element, from `start` to `end`. At a point those are equal."""

    element: Indices
    start: Array
    end: Array
    force: Array
    """In all, downwards."""
    rise: Array
    """Of its intensity from start to end, times its length."""
    torque: Array
    """In all, spread evenly, by the right-hand rule about the element."""

    @classmethod
    def joined(cls, parts: Iterable["SpanLoads"]) -> "SpanLoads":
        return cls._make(np.concatenate(column) for column in zip(*parts, strict=True))

    def lumped(self) -> tuple[Array, Array]:
        """(3, loads): places and forces at Gauss's points, which do the same work on any cubic."""
        places = (self.start + self.end) / 2 + (self.end - self.start) / 2 * _GAUSS[:, None]
        return places, (self.force + self.rise / 2 * _GAUSS[:, None]) * _WEIGHTS[:, None] / 2


def held_spans(stations: Quadrature, loads: SpanLoads) -> tuple[Array, Array, Array]:
    """Moment, torque and shear at the stations."""
    element, length = loads.element, stations.length[loads.element]

    def from_first_node(values: Array) -> Array:
        return stations.spread(np.bincount(element, values, len(stations.length)).astype(float))

    places, forces = loads.lumped()
    far = 1 - places / length
    x = stations.position * stations.spread(stations.length)
    shear = from_first_node(np.sum(forces * far**2 * (3 - 2 * far), axis=0))
    moment = from_first_node(-length * np.sum(forces * (1 - far) * far**2, axis=0)) + shear * x
    torque = from_first_node(loads.torque * far[1])

    row, step = ranges(np.diff(stations.offsets)[element])
    station = stations.offsets[element[row]] + step
    beyond, run = x[station] - loads.start[row], (loads.end - loads.start)[row]
    # Under a point load, only the first station of a piece shows the shear after it.
    past_point = beyond > np.where(stations.opens_piece[station], -AT, AT)
    share = np.where(run > 0, np.clip(beyond, 0, run) / np.where(run > 0, run, 1), past_point)
    force, rise = loads.force[row], loads.rise[row]
    passed = share * (force + rise * (share - 1) / 2)
    about_start = run * share**2 * (force / 2 + rise * (share / 3 - 1 / 4))
    moment -= np.bincount(station, passed * beyond - about_start, len(stations))
    torque -= np.bincount(station, loads.torque[row] * share, len(stations))
    return moment, torque, shear - np.bincount(station, passed, len(stations))
