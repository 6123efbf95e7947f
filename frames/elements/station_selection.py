"""The stations of some elements, sorted so that each section's law is evaluated on one slice of them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frames.elements.stations import Quadrature, ranges
from stiffness.inputs.arrays import Array, Indices

ELASTIC = -1
"""The group number of a station that has no cracking law."""


class GroupSlice(NamedTuple):
    """The selected stations that belong to one group."""

    number: int
    """The group's number, or `ELASTIC`."""
    in_selection: slice
    """Where these stations lie in the selection."""
    in_group: Indices | slice
    """Where they lie among the group's own stations."""


@dataclass(frozen=True, eq=False)
class StationSelection:
    """Some elements, and their stations in the order of their groups."""

    elements: Indices
    stations: Indices
    owner: Indices
    """Each station's element, counted among `elements`."""
    position: Array
    """Each station's place along its element, from 0 to 1."""
    weight: Array
    """Each station's quadrature weight, m."""
    length: Array
    """The length of each station's element, m."""
    groups: tuple[GroupSlice, ...]

    @classmethod
    def of(
        cls, quadrature: Quadrature, elements: Indices, group_number: Indices, rank_in_group: Indices
    ) -> "StationSelection":
        """Select the stations of some `elements`. The last two arguments have a value for every station."""
        first_station = quadrature.offsets[elements]
        owner, step = ranges(quadrature.offsets[elements + 1] - first_station)
        stations = first_station[owner] + step
        numbers = group_number[stations]
        if (numbers[1:] < numbers[:-1]).any():
            order = np.argsort(numbers, kind="stable")
            stations, owner, numbers = stations[order], owner[order], numbers[order]

        group_starts = (np.flatnonzero(np.diff(numbers)) + 1).tolist()
        selects_all = len(elements) == len(quadrature.length)
        groups = []
        for start, stop in pairwise([0, *group_starts, len(stations)]):
            in_group = slice(None) if selects_all else rank_in_group[stations[start:stop]]
            groups.append(GroupSlice(int(numbers[start]), slice(start, stop), in_group))
        return cls(
            elements=elements,
            stations=stations,
            owner=owner,
            position=quadrature.position[stations],
            weight=quadrature.weight[stations],
            length=quadrature.length[elements][owner],
            groups=tuple(groups),
        )

    def integral(self, values: Array) -> Array:
        """Integrate values at the selected stations along each selected element."""
        return np.asarray(np.bincount(self.owner, self.weight * values), dtype=float)
