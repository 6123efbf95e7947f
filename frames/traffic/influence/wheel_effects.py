"""What the wheels of placements cause where they truly stand, without any grid."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from frames.elements.stations import ranges
from frames.model.load_groups import LoadGroup
from frames.traffic.influence.surfaces import Gauges, Influence
from frames.traffic.influence.unit_loads import UnitLoader
from frames.traffic.placements import Placements
from stiffness.inputs.arrays import Array, Indices


class WheelEffects:
    """Works out the effects of vehicles. Each placement is read at the one gauge that is listed with it.

    Args:
        influence: The grillage's influence surfaces.
        kinds: Gauges of several kinds, at the same few sections.
        loader: Takes wheels to the elements.
        groups: The load groups that the placements refer to.
    """

    def __init__(
        self, influence: Influence, kinds: Sequence[Gauges], loader: UnitLoader, groups: Sequence[LoadGroup]
    ) -> None:
        self.kinds, self.influence, self._loader, self._groups = kinds, influence, loader, groups
        self._by_freedom = [influence.by_freedom(gauges) for gauges in kinds]

    def totals(self, placements: Placements, gauge: Indices) -> Array:
        """(kinds, placements): the effects of all the vehicles of each placement."""
        by_lane = list(self._by_lane(range(len(self.kinds)), placements, gauge))
        return np.asarray(np.sum(by_lane, axis=2))

    def by_lane(self, kind: int, placements: Placements, gauge: Indices) -> Array:
        """(placements, lanes): each vehicle's effect of one `kind`, counted among `kinds`."""
        return next(self._by_lane([kind], placements, gauge))

    def _by_lane(self, kinds: Iterable[int], placements: Placements, gauge: Indices) -> Iterator[Array]:
        vehicle, points, forces = placements.wheels(self._groups)
        wheel_gauge = gauge[vehicle // placements.y.shape[1]]
        # Most wheels stand where others do, so each pair of a gauge and a place is worked out once.
        places, place = _distinct(points)
        pairs, pair = np.unique(wheel_gauge * len(places) + place, return_inverse=True)
        pair_gauge, pair_place = np.divmod(pairs, max(len(places), 1))
        loads = self._loader.points(places)
        # The load at a place reaches the elements in a few parts. List those of each pair.
        by_load = np.argsort(loads.load, kind="stable")
        offsets = np.searchsorted(loads.load[by_load], np.arange(len(places) + 1))
        pair_of_part, within_pair = ranges(np.diff(offsets)[pair_place])
        part = by_load[offsets[pair_place[pair_of_part]] + within_pair]
        for kind in kinds:
            gauges, by_freedom = self.kinds[kind], self._by_freedom[kind]
            of_parts = self.influence.ordinates(gauges, by_freedom, loads, pair_gauge[pair_of_part], part)
            ordinates = np.bincount(pair_of_part, of_parts, len(pairs))
            effects = np.bincount(vehicle, forces * ordinates[pair], placements.y.size)
            yield effects.astype(float).reshape(placements.y.shape)


def _distinct(points: Array) -> tuple[Array, Indices]:
    """The (points, 2) that differ, and each one's place among them."""
    x, y = points.round(10).T
    xs, column = np.unique(x, return_inverse=True)
    ys, row = np.unique(y, return_inverse=True)
    cells, place = np.unique(column * len(ys) + row, return_inverse=True)
    column, row = np.divmod(cells, max(len(ys), 1))
    return np.column_stack([xs[column], ys[row]]), place
