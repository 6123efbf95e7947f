"""The stations of some elements, sorted so that those of each group lie together."""

from dataclasses import dataclass

import numpy as np

from frames.elements.stations import Quadrature, ranges
from stiffness.inputs.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class StationSelection:
    elements: Indices
    stations: Indices
    owner: Indices
    """Each station's element, counted among `elements`."""
    position: Array
    weight: Array
    length: Array
    """Of each station's element."""
    groups: tuple[tuple[int, slice, Indices | slice], ...]
    """Each group's number, where its stations lie in the selection, and which of its own they are."""

    @classmethod
    def of(
        cls, quadrature: Quadrature, elements: Indices, group: Indices, rank: Indices
    ) -> "StationSelection":
        """Every station has the number of its `group`, or -1, and its `rank` among that group's stations."""
        first = quadrature.offsets[elements]
        owner, step = ranges(quadrature.offsets[elements + 1] - first)
        stations = first[owner] + step
        numbers = group[stations]
        if (numbers[1:] < numbers[:-1]).any():
            order = np.argsort(numbers, kind="stable")
            stations, owner, numbers = stations[order], owner[order], numbers[order]
        bounds = [0, *(np.flatnonzero(np.diff(numbers)) + 1).tolist(), len(stations)]
        every = len(elements) == len(quadrature.length)
        slices = map(slice, bounds[:-1], bounds[1:])
        groups = tuple(
            (int(numbers[s.start]), s, slice(None) if every else rank[stations[s]]) for s in slices
        )
        length = quadrature.length[elements][owner]
        return cls(
            elements,
            stations,
            owner,
            quadrature.position[stations],
            quadrature.weight[stations],
            length,
            groups,
        )

    def integral(self, values: Array) -> Array:
        """Along each element, of values at `stations`."""
        return np.asarray(np.bincount(self.owner, self.weight * values), dtype=float)
