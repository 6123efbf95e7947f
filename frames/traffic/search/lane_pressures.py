"""The pressures of lanes and footways: which tiles they cover, and their effects."""

from collections.abc import Sequence
from itertools import pairwise
from typing import cast

import numpy as np

from frames.model.loads import Load
from frames.traffic.influence.surfaces import SIGNS, Gauges, Influence
from frames.traffic.influence.unit_loads import UnitLoader
from frames.traffic.placements import Placements
from frames.traffic.route import Route
from frames.traffic.search.group_search import GroupSearch
from frames.traffic.search.pressure_tiles import Tiles
from stiffness.inputs.arrays import Array, Indices

_SHARED_PATTERN_M = 0.25
"""How far a section's lanes may lie from its leader's, and still share their pattern of pressure."""


class LanePressures:
    """The uniform loads of some load groups, on the tiles of one deck."""

    def __init__(
        self, by_group: Sequence[GroupSearch], tiles: Tiles, route: Route, loader: UnitLoader
    ) -> None:
        self._by_group, self._tiles = by_group, tiles
        self._patterned, self._distribution = route.traffic.pattern, route.distribution
        self._unit_loads = loader.points(tiles.centres)
        # On a curve, a tile is longer or shorter than it is in deck coordinates.
        stretch = route.surface.alignment.scale(tiles.centres[:, 1])
        self._areas = (tiles.areas.ravel() * stretch).astype(np.float32)
        self.tile_count = len(self._areas)

    def write_tile_effects(self, influence: Influence, gauges: Gauges, out: Array) -> None:
        """Fill the (gauges, tiles) `out` with the effects of a unit pressure on each tile."""
        np.multiply(influence.surfaces(gauges, self._unit_loads), self._areas, out=out)

    def adverse_rows(self, tile_effects: Array) -> Array:
        """(signs, gauges, rows of tiles): how adverse a unit pressure is, on the tiles that take it."""
        by_rows = tile_effects.reshape(len(tile_effects), *self._tiles.shape)
        whole_rows = by_rows.sum(axis=2, dtype=float)
        if not self._patterned:
            return np.array((whole_rows, -whole_rows))
        positive_parts = np.maximum(by_rows, 0).sum(axis=2, dtype=float)
        return np.array((positive_parts, positive_parts - whole_rows))

    def effects(self, by_bound: list[Placements], tile_effects: Array, leader: Indices) -> Array:
        """(kinds, bounds, sections): the effects of the pressures that go with each bound's placements.

        A section takes its leader's pressures, unless its lanes have moved away from the leader's.

        Args:
            by_bound: A placement for each section, for the largest and the smallest of each kind in turn.
            tile_effects: (sections, kinds, tiles): the effects of a unit pressure on each tile.
            leader: The section that each one follows, in rising order.
        """
        leaders, first_followers = np.unique(leader, return_index=True)
        kinds = tile_effects.shape[1]
        values: Array = np.empty((kinds, len(by_bound), len(leader)))

        def pressures_for(bound: int, sections: Indices) -> Array:
            kind, side = divmod(bound, 2)
            return self._pressures(by_bound[bound].part(sections), tile_effects[sections, kind], SIGNS[side])

        leader_pressures = np.array([pressures_for(bound, leaders) for bound in range(len(by_bound))])
        for number, (start, end) in enumerate(pairwise([*first_followers, len(leader)])):
            effects = tile_effects[start:end].reshape(-1, self.tile_count) @ leader_pressures[:, number].T
            values[:, :, start:end] = effects.reshape(end - start, kinds, -1).transpose(1, 2, 0)
        for bound, placements in enumerate(by_bound):
            lane_shift = np.abs(placements.y - placements.y[leader]).max(axis=1)
            moved = np.flatnonzero(lane_shift > _SHARED_PATTERN_M)
            for section, pressures in zip(moved, pressures_for(bound, moved), strict=True):
                values[:, bound, section] = tile_effects[section] @ pressures
        return values

    def loads(self, influence: Influence, gauge: Gauges, sign: int, placement: Placements) -> list[Load]:
        """The unfactored loads on the members, from the pressures of one `placement`, `gauge` and `sign`."""
        (pressures,) = self._pressures(placement, influence.surfaces(gauge, self._unit_loads), sign)
        # A tile off the surface, or over an opening, has no unit load.
        loaded = np.intersect1d(np.flatnonzero(pressures > 0), self._unit_loads.load)
        forces = pressures[loaded] * self._areas[loaded].astype(float)
        return self._distribution.lumped_loads(self._tiles.centres[loaded], forces)

    def _pressures(self, placements: Placements, ordinates: Array, sign: int) -> Array:
        """(placements, tiles), Pa, given each tile's influence on the effect that each placement is for."""
        by_rows = np.zeros((len(placements), self._tiles.shape[0], 1), dtype=np.float32)
        for number, search in enumerate(self._by_group):
            in_group = placements.group == number
            by_rows[in_group, :, 0] = search.pressures(placements.part(in_group))
        is_loaded = (ordinates > 0 if sign > 0 else ordinates < 0) | (not self._patterned)
        on_tiles = by_rows * is_loaded.reshape(len(placements), *self._tiles.shape)
        return cast(Array, on_tiles.reshape(ordinates.shape))
