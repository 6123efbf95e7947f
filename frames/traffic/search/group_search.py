"""The worst placement of one load group, from influence surfaces on the search grid."""

import numpy as np

from frames.model.load_groups import LoadGroup
from frames.traffic.placements import Placements
from frames.traffic.search.axle_trains import TrainSearch
from frames.traffic.search.lanes import LaneSearch
from frames.traffic.search.search_grid import SearchGrid
from stiffness.inputs.arrays import Array


class GroupSearch:
    """Finds the worst vehicle on each line along the deck, and then the worst lanes among those lines."""

    def __init__(self, group: LoadGroup, grid: SearchGrid) -> None:
        self.group, self._tiles = group, grid.tiles
        self._lanes = LaneSearch(group, grid.ridges, grid.lane_spacing) if group.lanes else None
        self.lines = self._lanes.lines if self._lanes else np.zeros(0)
        """The y on which a vehicle may be centred, m."""
        self._trains = [TrainSearch(train, grid.xs, grid.between) for train in group.trains]
        self._axle_factors = np.array([lane.axle_factor for lane in group.lanes])
        # The remaining area's pressure lies on the whole roadway, and each lane adds the difference.
        self._extra_pressures = np.array([lane.pressure - group.remaining for lane in group.lanes])
        self._base_pressures = group.remaining * grid.tiles.covered(*group.roadway)
        for edges in group.footways:
            self._base_pressures += group.footway_pressure * grid.tiles.covered(*edges)
        self._rows_under_lines = self._rows_under(self.lines)

    def worst(self, ordinates: Array, row_effects: Array, into: Placements) -> Array:
        """The greatest value of each effect. Its lanes and vehicles are written `into` empty placements.

        Args:
            ordinates: (effects, lines, xs): the effect of a unit axle.
            row_effects: (effects, rows of tiles): the effect of a unit pressure, on the tiles that take it.
            into: One empty placement for each effect.
        """
        base_effect: Array = row_effects @ self._base_pressures
        if self._lanes is None:
            return base_effect
        if not self.group.whole_vehicles:
            ordinates = np.maximum(ordinates, 0)
        by_train = np.array([train.largest(ordinates) for train in self._trains])
        vehicle_effect = np.maximum(by_train.max(axis=0), 0)
        lane_effects = np.multiply.outer(self._axle_factors, vehicle_effect)
        lane_effects += np.multiply.outer(self._extra_pressures, row_effects @ self._rows_under_lines.T)
        choice = self._lanes.choose(lane_effects)

        effect, lane = np.nonzero(choice.kind >= 0)
        kind, line = choice.kind[effect, lane], choice.line[effect, lane]
        into.presence[:] = choice.presence
        into.kind[effect, lane] = kind
        into.lane_y[effect, lane] = self.lines[choice.lane[effect, lane]]
        into.y[effect, lane] = self.lines[line]

        factor = self._axle_factors[kind] * choice.presence[effect]
        is_adverse = vehicle_effect[effect, line] * factor > 0
        train = np.where(is_adverse, by_train[:, effect, line].argmax(axis=0), -1)
        into.train[effect, lane] = train
        for number in np.unique(train[train >= 0]):
            has_train = train == number
            influence_lines = ordinates[effect[has_train], line[has_train]]
            x, forces = self._axles(number, influence_lines, factor[has_train])
            into.x[effect[has_train], lane[has_train], : x.shape[1]] = x
            into.force[effect[has_train], lane[has_train], : x.shape[1]] = forces
        return base_effect + choice.total

    def pressures(self, placements: Placements) -> Array:
        """(placements, rows of tiles): the pressures under placements of this group, Pa."""
        in_lanes = np.einsum("pl,plr->pr", self._lane_extras(placements), self._rows_under(placements.y))
        return np.asarray(self._base_pressures + in_lanes)

    def lane_pressures(self, placements: Placements, row_effects: Array) -> Array:
        """(placements, lanes): the effect that each lane's pressure adds; `row_effects` is as for `worst`."""
        effects = self._lane_extras(placements)
        placement, lane = np.nonzero(effects)
        covered = self._rows_under(placements.y[placement, lane])
        effects[placement, lane] *= np.einsum("pr,pr->p", covered, row_effects[placement])
        return effects

    def _axles(self, train: int, influence_lines: Array, factor: Array) -> tuple[Array, Array]:
        """(lines, axles): the x of a train's axles at its worst on each line, m, and their forces, N."""
        search = self._trains[train]
        x, grid_index = search.axles(influence_lines)
        is_adverse = np.take_along_axis(influence_lines, grid_index, axis=1) > 0
        return x, np.outer(factor, search.train.axles) * (self.group.whole_vehicles | is_adverse)

    def _lane_extras(self, placements: Placements) -> Array:
        """(placements, lanes): each lane's pressure above that of the remaining area, Pa."""
        # A kind of -1 is no lane, and reads the zero at the end.
        extras = np.append(self._extra_pressures, 0)[placements.kind]
        return np.asarray(extras * placements.presence[:, None])

    def _rows_under(self, y: Array) -> Array:
        """(..., rows of tiles): the share of each row under a lane's pressure that is centred on `y`."""
        half_width = self.group.loaded_width / 2
        return self._tiles.covered(y - half_width, y + half_width)
