"""What a load model adds, at its worst, at many stations and at every support."""

from dataclasses import dataclass

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE
from frames.traffic.influence.surfaces import DEFLECTION, Influence
from frames.traffic.placements import Placements
from frames.traffic.search.worst_placement import Placer
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.progress import tracked

FORCES = (MOMENT, TORQUE, SHEAR)
ALL_EFFECTS = (*FORCES, DEFLECTION)
_STATIONS, _ELEMENTS = 200, 16
"""The most that are searched at once. It bounds the memory that influence surfaces take."""
_SEARCHED = 0.4
"""The distance between the stations that have a search of their own, m."""


@dataclass(frozen=True, eq=False)
class TrafficBounds:
    """Bounds are the largest and the smallest of each effect in turn, as in an envelope."""

    influence: Influence
    placer: Placer
    stations: Indices
    """Among all."""
    values: Array
    """(bounds, effects, stations)."""
    placements: list[Placements]
    """For each bound."""
    reactions: Array
    """(2, supports)."""
    reaction_placements: list[Placements]

    def everywhere(self) -> Array:
        """`values` at all stations of the elements, by interpolation. Both ends of each must be known."""
        stations = self.influence.elements.stations
        along = 2 * stations.element + stations.position
        rows = self.values.reshape(-1, len(self.stations))
        spread = np.array([np.interp(along, along[self.stations], row) for row in rows])
        spread[:, self.stations] = rows
        return spread.reshape(*self.values.shape[:2], -1)


def find_bounds(
    placer: Placer, influence: Influence, stations: Indices, kinds: tuple[int, ...], label: str
) -> TrafficBounds:
    """Search for the worst placement of every bound.

    Args:
        placer: Of the load model.
        influence: Of the grillage.
        stations: In rising order.
        kinds: The first few of `ALL_EFFECTS`.
        label: For the progress bar.
    """
    quadrature = influence.elements.stations
    element, position = quadrature.element[stations, None], quadrature.position[stations, None]
    x = position[:, 0] * quadrature.length[element[:, 0]]
    batches = _batches(element[:, 0])
    found = []
    for batch in tracked(batches, label, len(batches)):
        gauges = [influence.at_sections(kind, element[batch], position[batch]) for kind in kinds]
        found.append(placer.extremes(influence, gauges, _leaders(element[batch, 0], x[batch])))
    by_bound = list(zip(*found, strict=True))

    supports = np.arange(len(influence.elements.supported))
    parts = np.array_split(supports, len(supports) // _STATIONS + 1)
    by_side = list(zip(*(placer.extremes(influence, [influence.at_supports(p)]) for p in parts), strict=True))
    return TrafficBounds(
        influence,
        placer,
        stations,
        np.array([np.hstack([one.values for one in bound]) for bound in by_bound]),
        [Placements.joined([one.placements for one in bound]) for bound in by_bound],
        np.array([np.hstack([one.values[0] for one in side]) for side in by_side]),
        [Placements.joined([one.placements for one in side]) for side in by_side],
    )


def _leaders(element: Indices, x: Array) -> Indices:
    """For each station, the nearest on its element that has a search of its own. Both ends always have."""
    leaders = []
    for own in np.split(np.arange(len(x)), np.flatnonzero(np.diff(element)) + 1):
        first, last = x[own[[0, -1]]]
        wanted = np.linspace(first, last, int(np.ceil((last - first) / _SEARCHED - 1e-6)) + 1)
        keys = own[np.abs(np.subtract.outer(wanted, x[own])).round(9).argmin(axis=1)]
        leaders.append(keys[np.abs(np.subtract.outer(x[own], x[keys])).round(9).argmin(axis=1)])
    return np.concatenate(leaders)


def _batches(element: Indices) -> list[slice]:
    batches, start = [], 0
    while start < len(element):
        end = min(start + _STATIONS, int(np.searchsorted(element, element[start] + _ELEMENTS)))
        end = int(np.searchsorted(element, element[end - 1], side="right"))
        batches.append(slice(start, end))
        start = end
    return batches
