"""The grid on which axles, lanes and pressures are first tried."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from frames.model.load_groups import LoadGroup
from frames.model.surface import Range
from frames.traffic.deck_geometry import DeckGeometry
from frames.traffic.route import Route
from frames.traffic.search.pressure_tiles import Tiles
from stiffness.inputs.arrays import Array

FINE_SPACING_M = 0.1
"""The spacing of the grid for a final envelope. The codes' axle spacings are multiples of it."""
SPACINGS_BETWEEN_LANES = 2
"""Lanes are tried this many spacings apart on a deck without skew."""
_TILE_LENGTH_SPACINGS, _TILE_WIDTH_SPACINGS = 2.5, 2.0
_MAX_OVERHANG_M = 9.0
"""How far off the deck a vehicle may reach: a truck with its last axle still on."""


@dataclass(frozen=True, eq=False)
class SearchGrid:
    """The places at which loads are tried."""

    spacing: float
    """The distance between the `xs`, m."""
    xs: Array
    """The x at which axles are tried, m."""
    lane_spacing: float
    """The distance between the lines on which lanes are tried, m."""
    ridges: Array
    """The y at which influence surfaces may have a ridge along the deck, m. Wheels are tried on each."""
    between: Range | None
    """The x that a leading axle may have, m; None is any."""
    tiles: Tiles
    """The tiles on which pressures are tried."""

    @classmethod
    def over(
        cls, route: Route, groups: Sequence[LoadGroup], deck: DeckGeometry, spacing: float
    ) -> "SearchGrid":
        """The grid for some load `groups` on a `deck`, with axles `spacing` apart, m."""
        bands = [band for group in groups for band in (group.roadway, *group.footways)]
        tile_size = _TILE_LENGTH_SPACINGS * spacing, _TILE_WIDTH_SPACINGS * spacing
        ridges = np.unique(deck.start[deck.is_longitudinal, 1].round(9))
        if spacing <= FINE_SPACING_M:
            # The load that reaches a strip peaks midway between the members along the deck.
            ridges = np.append(ridges, (ridges[:-1] + ridges[1:]) / 2)
        return cls(
            spacing=spacing,
            xs=_axle_places(route, groups, spacing),
            # The short members at skew ends put narrow ridges on the surfaces.
            lane_spacing=spacing if route.surface.skew else SPACINGS_BETWEEN_LANES * spacing,
            ridges=ridges,
            between=route.traffic.between,
            tiles=Tiles.over(route.surface, bands, *tile_size),
        )

    @property
    def is_fine(self) -> bool:
        """Whether the grid is for a final envelope. A coarser one only serves to crack the deck."""
        return self.spacing <= FINE_SPACING_M


def _axle_places(route: Route, groups: Sequence[LoadGroup], spacing: float) -> Array:
    """The x of axles, m: evenly about the middle of the deck, or from the start of `between`."""
    left, _, right, _ = route.distribution.sampler.outline.bounds
    between = route.traffic.between
    longest = max(train.least_length for group in groups for train in group.trains)
    overhang = min(longest, _MAX_OVERHANG_M) + spacing
    origin = between[0] if between and left - overhang < between[0] else (left + right) / 2
    first_step = np.floor((left - overhang - origin) / spacing)
    last_step = np.ceil((right + overhang - origin) / spacing)
    return np.asarray(origin + spacing * np.arange(first_step, last_step + 1))
