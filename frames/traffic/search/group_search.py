"""The worst placement of one load group, from influence surfaces on a grid."""

from dataclasses import dataclass

import numpy as np

from frames.model.load_groups import LoadGroup
from frames.model.surface import Range
from frames.traffic.placements import Placements
from frames.traffic.search.axle_trains import TrainSearch
from frames.traffic.search.lanes import LaneSearch
from frames.traffic.search.pressure_tiles import Tiles
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class SearchGrid:
    """Where loads are tried."""

    xs: Array
    """Of axles, evenly spaced, m."""
    ridges: Array
    """The y of the members along the deck, m."""
    spacing: float
    """Between the lines on which lanes are tried, m."""
    between: Range | None
    """The x that a leading axle may have, m."""
    tiles: Tiles


class GroupSearch:
    def __init__(self, group: LoadGroup, grid: SearchGrid) -> None:
        self.group, self._tiles = group, grid.tiles
        self._lanes = LaneSearch(group, grid.ridges, grid.spacing) if group.lanes else None
        self.lines = self._lanes.lines if self._lanes else np.zeros(0)
        """The y on which a vehicle may be centred."""
        self._trains = [TrainSearch(train, grid.xs, grid.between) for train in group.trains]
        self._axle_factors = np.array([lane.axle_factor for lane in group.lanes])
        self._extra_pressures = np.array([lane.pressure - group.remaining for lane in group.lanes])
        self._beside_lanes = group.remaining * grid.tiles.covered(*group.roadway)
        for edges in group.footways:
            self._beside_lanes += group.footway_pressure * grid.tiles.covered(*edges)
        self._under_lines = self._under(self.lines)

    def worst(self, axles: Array, rows: Array, into: Placements) -> Array:
        """The greatest value of each effect. Its lanes and vehicles are written `into` empty placements.

        Args:
            axles: (effects, lines, xs): the effect of a unit axle.
            rows: (effects, rows of tiles): that of a unit pressure on the parts of each row that take it.
            into: One for each effect.
        """
        total: Array = rows @ self._beside_lanes
        if self._lanes is None:
            return total
        counted = axles if self.group.whole_vehicles else np.maximum(axles, 0)
        by_train = np.array([train.largest(counted) for train in self._trains])
        vehicle = np.maximum(by_train.max(axis=0), 0)
        gains = np.multiply.outer(self._axle_factors, vehicle)
        gains += np.multiply.outer(self._extra_pressures, rows @ self._under_lines.T)
        choice = self._lanes.choose(gains)

        effect, lane = np.nonzero(choice.kind >= 0)
        kind, line = choice.kind[effect, lane], choice.line[effect, lane]
        into.presence[:] = choice.presence
        into.kind[effect, lane] = kind
        into.lane_y[effect, lane] = self.lines[choice.lane[effect, lane]]
        into.y[effect, lane] = self.lines[line]
        factor = self._axle_factors[kind] * choice.presence[effect]
        best = np.where(vehicle[effect, line] * factor > 0, by_train[:, effect, line].argmax(axis=0), -1)
        into.train[effect, lane] = best
        for number in np.unique(best[best >= 0]):
            search, own = self._trains[number], best == number
            ordinates = counted[effect[own], line[own]]
            x, index = search.axles(ordinates)
            kept = self.group.whole_vehicles | (np.take_along_axis(ordinates, index, axis=1) > 0)
            into.x[effect[own], lane[own], : x.shape[1]] = x
            into.force[effect[own], lane[own], : x.shape[1]] = (
                np.outer(factor[own], search.train.axles) * kept
            )
        return total + choice.total

    def pressures(self, placements: Placements) -> Array:
        """(placements, rows of tiles), Pa, for placements of this group."""
        extra = np.append(self._extra_pressures, 0)[placements.kind] * placements.presence[:, None]
        return np.asarray(self._beside_lanes + np.einsum("pl,plr->pr", extra, self._under(placements.y)))

    def lane_pressures(self, placements: Placements, rows: Array) -> Array:
        """(placements, lanes): what the pressure of each lane adds, given `rows` as for `worst`."""
        extra = np.append(self._extra_pressures, 0)[placements.kind] * placements.presence[:, None]
        row, lane = np.nonzero(extra)
        extra[row, lane] *= np.einsum("pr,pr->p", self._under(placements.y[row, lane]), rows[row])
        return np.asarray(extra)

    def _under(self, y: Array) -> Array:
        half = self.group.loaded_width / 2
        return self._tiles.covered(y - half, y + half)
