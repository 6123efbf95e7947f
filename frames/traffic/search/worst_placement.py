"""Placing a code's loads where they are worst for each effect, by its influence surface."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import cast

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE, Elements
from frames.model.load_groups import LoadGroup
from frames.model.loads import DEFAULT_CASE, Load
from frames.model.surface import Range
from frames.surface.tributary import TributaryDistribution
from frames.traffic.deck_geometry import deck_ends
from frames.traffic.influence.surfaces import DEFLECTION, REACTION, Gauges, Influence
from frames.traffic.influence.unit_loads import UnitLoader, UnitLoads
from frames.traffic.influence.wheel_effects import WheelEffects
from frames.traffic.placements import Placements
from frames.traffic.route import Route
from frames.traffic.search.climbing import STEPS, climbed
from frames.traffic.search.group_search import GroupSearch, SearchGrid
from frames.traffic.search.pressure_tiles import Tiles
from frames.traffic.search.snapping import Summits, snapped_across, snapped_along, turned_across
from stiffness.inputs.arrays import Array, Indices, Mask

SIGNS = (1, -1)
"""For the largest value, and for the smallest."""
SPACING = 0.1
"""Of the search grid, m. The codes' axle spacings are multiples of it."""
_ACROSS = 2
"""Lanes are tried this many spacings apart on a deck without skew."""
_TILE = 2.5, 2.0
"""A tile's length and width, in spacings."""
_OVERHANG = 9.0
"""How far off the deck a vehicle may reach, m: a truck with its last axle still on."""
_BESIDE = 1e-4
"""A wheel stands this far from a jump, m."""
_TIE = 1e-7
"""A load within this share of an element's length from a section stands on it."""
_STRAYED = 0.25
"""How far a section's lanes may lie from its leader's and still share their pressures, m."""


@dataclass(frozen=True, eq=False)
class Extremes:
    """One bound of some effects."""

    placements: Placements
    values: Array
    """(kinds, effects): every kind of effect that was asked about, under each placement."""


class Placer:
    """Searches one deck for the worst placements of some load groups.

    Args:
        route: The traffic on its surface.
        groups: The worst of these governs.
        elements: Of the grillage.
        spacing: Of the search grid, m.
    """

    def __init__(
        self, route: Route, groups: Sequence[LoadGroup], elements: Elements, spacing: float = SPACING
    ) -> None:
        surface, traffic = route.surface, route.traffic
        self.groups = tuple(g for g in groups if not g.piers_only or len(surface.stations) > 2)
        self._surface, self._traffic, self._spacing = surface, traffic, spacing
        self._is_fine = spacing <= SPACING
        self._elements, self._distribution = elements, route.distribution
        self._loader = UnitLoader(surface, route.distribution, elements)
        self._nodes = surface.alignment.to_deck(elements.coordinates)
        self._start, end = deck_ends(surface, elements)
        self._run = end - self._start
        self._is_along = np.abs(self._run[:, 1]) < 1e-6 * elements.length

        bands = [band for group in self.groups for band in (group.roadway, *group.footways)]
        self._tiles = Tiles.over(surface, bands, _TILE[0] * spacing, _TILE[1] * spacing)
        self._on_tiles = self._loader.points(self._tiles.centres)
        self._areas = (self._tiles.areas.ravel() * surface.alignment.scale(self._tiles.centres[:, 1])).astype(
            np.float32
        )
        self._xs = _axle_places(route.distribution, self.groups, traffic.between, spacing)
        ridges = np.unique(self._start[self._is_along, 1].round(9))
        # The load that reaches a strip peaks midway between the members along the deck.
        if self._is_fine:
            ridges = np.append(ridges, (ridges[:-1] + ridges[1:]) / 2)
        # The short members at skew ends put narrow ridges on the surfaces.
        across = spacing if surface.skew else _ACROSS * spacing
        grid = SearchGrid(self._xs, ridges, across, traffic.between, self._tiles)
        self._searches = [GroupSearch(group, grid) for group in self.groups]
        self._axle_grids: dict[tuple[float, bytes], UnitLoads] = {}
        self._lanes = max(sum(lane.count for lane in group.lanes) for group in self.groups)
        self._axles = max(len(train.axles) for group in self.groups for train in group.trains)

    def extremes(
        self, influence: Influence, kinds: Sequence[Gauges], leader: Indices | None = None
    ) -> list[Extremes]:
        """The largest and the smallest of each kind of effect in turn, with all the kinds that act with it.

        Args:
            influence: Of the grillage.
            kinds: Gauges of several kinds, at the same few sections.
            leader: For each section, in rising order, the one on its element whose placement it starts from.
                By default every section has a search of its own.
        """
        leader = np.arange(len(kinds[0])) if leader is None else leader
        keys, key = np.unique(leader, return_inverse=True)
        shape = len(leader), len(kinds), len(self._areas)
        on_tiles = cast(Array, np.empty(shape, dtype=np.float32))
        wheels = WheelEffects(influence, kinds, self._loader, self.groups)
        found: list[Placements] = []
        for number, gauges in enumerate(kinds):
            np.multiply(influence.surfaces(gauges, self._on_tiles), self._areas, out=on_tiles[:, number])
            alike = gauges.element[keys, 0] if self._is_uniform(gauges) else keys
            _, first, inverse = np.unique(alike, return_index=True, return_inverse=True)
            rows = self._adverse_rows(on_tiles[keys[first], number])
            both = [one.part(inverse[key]) for one in self._search(influence, gauges.part(keys[first]), rows)]
            found += self._refined(wheels, number, both, np.concatenate(rows[:, inverse[key]]), leader)
        values = wheels.totals(Placements.joined(found), np.tile(np.arange(len(leader)), len(found)))
        values = values.reshape(len(kinds), len(found), -1)

        values += self._pressure_effects(found, on_tiles, leader)
        return [Extremes(one, self._traffic.factor * values[:, bound]) for bound, one in enumerate(found)]

    def loads(self, influence: Influence, gauge: Gauges, sign: int, placement: Placements) -> list[Load]:
        """The unfactored loads on the members, of the worst `placement` for one `gauge` and `sign`."""
        distribution = self._distribution
        _, points, forces = placement.wheels(self.groups)
        on = distribution.sampler.holds(points)
        loads = distribution.point_loads(points[on], forces[on], DEFAULT_CASE)
        pressures = self._pressures(placement, influence.surfaces(gauge, self._on_tiles), sign)[0]
        tiles = np.intersect1d(np.flatnonzero(pressures > 0), self._on_tiles.load)
        tile_forces = pressures[tiles] * self._areas[tiles].astype(float)
        return loads + distribution.lumped_loads(self._tiles.centres[tiles], tile_forces)

    def _adverse_rows(self, on_tiles: Array) -> Array:
        """(signs, effects, rows of tiles): how adverse a unit pressure is, on the parts that take it."""
        by_rows = on_tiles.reshape(len(on_tiles), *self._tiles.shape)
        whole = by_rows.sum(axis=2, dtype=float)
        raising = np.maximum(by_rows, 0).sum(axis=2, dtype=float)
        return np.array((raising, raising - whole) if self._traffic.pattern else (whole, -whole))

    def _search(self, influence: Influence, gauges: Gauges, rows: Array) -> list[Placements]:
        """On the grid, for each of `SIGNS`, given the `_adverse_rows`."""
        count, whole = len(gauges), rows[0] - rows[1]
        if gauges.kind == SHEAR:
            # An axle on the section counts as beyond it for the largest shear, and before it for the least.
            gauges = replace(gauges, position=gauges.position - _TIE)
        on_axles: dict[UnitLoads, Array] = {}
        for search in self._searches:
            if (loads := self._axle_grid(search)) not in on_axles:
                on_axles[loads] = influence.surfaces(gauges, loads).reshape(count, -1, len(self._xs))

        found = []
        for sign, adverse in zip(SIGNS, rows, strict=True):
            worst, most = self._empty(count), np.zeros(count)
            for number, search in enumerate(self._searches):
                counts = (
                    self._at_pier(gauges, sign, whole) if search.group.piers_only else np.ones(count, bool)
                )
                index = np.flatnonzero(counts)
                if not len(index):
                    continue
                axles = on_axles[self._axle_grid(search)]
                placements = self._empty(len(index))
                placements.group[:] = number
                total = search.worst(axles if counts.all() else axles[index], adverse[index], placements)
                worse = total > most[index]
                worst.put(index[worse], placements.part(worse))
                most[index[worse]] = total[worse]
            found.append(worst)
            for loads, axles in on_axles.items() if sign > 0 else ():
                np.negative(axles, out=axles)
                if gauges.kind == SHEAR:
                    _add_ties(axles.reshape(count, -1), gauges, loads)
        return found

    def _at_pier(self, gauges: Gauges, sign: int, whole: Array) -> Mask:
        """The reactions of piers, and hogging along the deck where a load on all spans causes it too."""
        if gauges.kind == REACTION:
            x, y = self._nodes[gauges.nodes].T
            piers = np.array(self._surface.stations[1:-1])
            return np.asarray(np.abs(np.subtract.outer(x - self._surface.skew * y, piers)).min(axis=1) < 1e-6)
        hogs = self._is_along[gauges.element[:, 0]] & (whole.sum(axis=1) < 0)
        return np.asarray(hogs & (gauges.kind == MOMENT and sign < 0))

    def _refined(
        self, effects: WheelEffects, kind: int, both: list[Placements], rows: Array, leader: Indices
    ) -> list[Placements]:
        """Off the grid: `both` the placements of one `kind` of the `effects`, for each of `SIGNS`."""
        gauges = effects.kinds[kind]
        if gauges.kind == DEFLECTION:
            return both
        placements, count = Placements.joined(both), len(gauges)
        signs = np.repeat(SIGNS, count)
        alike = np.arange(count)
        if self._is_uniform(gauges):
            alike = np.searchsorted(gauges.element[:, 0], gauges.element[:, 0])
        alike = np.append(alike, count + alike)
        summits = self._summits(gauges.part(np.arange(2 * count) % count), signs, np.tile(leader, 2))
        rivals = placements.part(self._rivals(placements, leader))
        for number, group in enumerate(self.groups):
            index = np.flatnonzero((placements.group == number) & (alike == np.arange(2 * count)))
            if not (group.lanes and len(index)):
                continue

            def adverse(
                tried: Placements, among: Indices, index: Indices = index, number: int = number
            ) -> Array:
                which = index[among]
                vehicles = signs[which, None] * effects.by_lane(kind, tried, which % count)
                return np.asarray(vehicles + self._searches[number].lane_pressures(tried, rows[which]))

            own = placements.part(index)
            snapped = [] if gauges.kind == TORQUE else self._snapped(own, group, summits.part(index))
            across = not self._is_along[gauges.element].all()
            if self._is_fine and (gauges.kind == SHEAR or (gauges.kind == MOMENT and across)):
                rival = rivals.part(index)
                snapped += [rival, snapped_along(rival, group, summits.part(index), self._traffic.between)]
            steps = STEPS if self._is_fine else ()
            placements.put(index, climbed(own, snapped, group, adverse, steps, self._traffic.between))
        return [placements.part(side) for side in alike.reshape(2, count)]

    def _rivals(self, placements: Placements, leader: Indices) -> Indices:
        """For both bounds of each section, the leader on its far side if it has the same group, or itself.

        A wheel may stand between a section and its own leader, with a jump or a kink in its effect.
        """
        keys, key = np.unique(leader, return_inverse=True)
        far = keys[key + np.sign(np.arange(len(leader)) - leader)]
        far = np.append(far, len(leader) + far)
        usable = placements.group[far] == placements.group
        return np.where(usable, far, np.arange(len(far)))

    def _is_uniform(self, gauges: Gauges) -> bool:
        """Whether the effect is the same all along an element."""
        return gauges.kind == TORQUE and self._elements.curves is None

    def _snapped(self, placements: Placements, group: LoadGroup, summits: Summits) -> list[Placements]:
        starts = [placements]
        if all(lane.centres is None for lane in group.lanes):
            starts.append(snapped_across(placements, group, summits))
        free = any(lane.centres is None for lane in group.lanes)
        if self._is_fine and free and summits.jumps_across.any():
            starts += turned_across(placements, group, summits, self._traffic.between)
        along = [snapped_along(one, group, summits, self._traffic.between) for one in starts]
        return [*starts[1:], *along]

    def _summits(self, gauges: Gauges, sign: Indices, leader: Indices) -> Summits:
        reach = np.full(len(gauges), 1.01 * _ACROSS * self._spacing)
        if gauges.kind == REACTION:
            x, y = self._nodes[gauges.nodes].T
            return Summits(x, y, np.full(len(x), self._surface.skew), reach, np.zeros(len(x), dtype=bool))
        element, position = gauges.element[:, 0], gauges.position[:, 0]
        reach += np.abs(position - position[leader]) * self._elements.length[element]
        if gauges.kind == SHEAR:
            position = position + sign * _BESIDE / self._elements.length[element]
        run, along = self._run[element], self._is_along[element]
        x, y = (self._start[element] + position[:, None] * run).T
        lean = np.where(along, self._surface.lean, run[:, 0] / np.where(along, 1, run[:, 1]))
        return Summits(x, y, lean, reach, ~along & (gauges.kind == SHEAR))

    def _pressure_effects(self, found: list[Placements], on_tiles: Array, leader: Indices) -> Array:
        """(kinds, bounds, sections), from (sections, kinds, tiles).

        A section takes its leader's pressures, unless its lanes have moved away from the leader's.
        """
        keys, starts = np.unique(leader, return_index=True)
        values: Array = np.empty((on_tiles.shape[1], len(found), len(leader)))

        def pressures(bound: int, sections: Indices) -> Array:
            surfaces = on_tiles[sections, bound // 2]
            return self._pressures(found[bound].part(sections), surfaces, SIGNS[bound % 2])

        of_leaders = np.array([pressures(bound, keys) for bound in range(len(found))])
        for number, (start, end) in enumerate(pairwise([*starts, len(leader)])):
            effects = on_tiles[start:end].reshape(-1, len(self._areas)) @ of_leaders[:, number].T
            values[:, :, start:end] = effects.reshape(end - start, len(values), -1).transpose(1, 2, 0)
        for bound, placements in enumerate(found):
            strayed = np.flatnonzero(np.abs(placements.y - placements.y[leader]).max(axis=1) > _STRAYED)
            for section, own in zip(strayed, pressures(bound, strayed), strict=True):
                values[:, bound, section] = on_tiles[section] @ own
        return values

    def _pressures(self, placements: Placements, surfaces: Array, sign: int) -> Array:
        """(placements, tiles), Pa, given the influence of each tile on the effect that each is for."""
        by_rows = np.zeros((len(placements), self._tiles.shape[0], 1), dtype=np.float32)
        for number, search in enumerate(self._searches):
            own = placements.group == number
            by_rows[own, :, 0] = search.pressures(placements.part(own))
        adverse = (surfaces > 0 if sign > 0 else surfaces < 0) | (not self._traffic.pattern)
        on_tiles = by_rows * adverse.reshape(len(placements), *self._tiles.shape)
        return cast(Array, on_tiles.reshape(surfaces.shape))

    def _axle_grid(self, search: GroupSearch) -> UnitLoads:
        key = search.group.track, search.lines.tobytes()
        if key not in self._axle_grids:
            x, y = np.meshgrid(self._xs, search.lines)
            self._axle_grids[key] = self._loader.axles(np.column_stack([x.ravel(), y.ravel()]), key[0])
        return self._axle_grids[key]

    def _empty(self, count: int) -> Placements:
        return Placements.empty(count, self._lanes, self._axles)


def _add_ties(ordinates: Array, gauges: Gauges, loads: UnitLoads) -> None:
    """Add the jump of shear to the (gauges, loads) `ordinates`, for the loads just beyond each section."""
    for element in np.unique(gauges.element):
        gauge, section = np.nonzero(gauges.element == element)
        parts = loads.on(element)
        beyond = loads.position[parts] - gauges.position[gauge, section, None]
        row, part = np.nonzero((beyond >= 0) & (beyond < 2 * _TIE))
        np.add.at(ordinates, (gauge[row], loads.load[parts][part]), loads.inside[parts][part])


def _axle_places(
    distribution: TributaryDistribution, groups: Sequence[LoadGroup], between: Range | None, spacing: float
) -> Array:
    """Evenly about the middle of the deck, or from the start of `between`."""
    left, _, right, _ = distribution.sampler.outline.bounds
    longest = max(sum(least for least, _ in train.gaps) for group in groups for train in group.trains)
    overhang = min(longest, _OVERHANG) + spacing
    origin = between[0] if between and left - overhang < between[0] else (left + right) / 2
    first, last = (
        np.floor((left - overhang - origin) / spacing),
        np.ceil((right + overhang - origin) / spacing),
    )
    return np.asarray(origin + spacing * np.arange(first, last + 1))


def one_lane(groups: Sequence[LoadGroup]) -> list[LoadGroup]:
    """The first lane of each group alone, without a multiple presence factor."""
    return [
        replace(group, lanes=(replace(group.lanes[0], count=1),), remaining=0.0, footways=(), presence=(1.0,))
        for group in groups
        if group.lanes and not group.piers_only
    ]
