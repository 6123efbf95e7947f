"""The parts of a deck that pressures may cover, cut into small tiles."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.model.surface import Range, Surface
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class Tiles:
    """Rows of tiles along the deck. Their ends follow the lines of support."""

    low: Array
    """The least y of each row, m."""
    high: Array
    """The greatest y of each row, m."""
    edges: Array
    """The lines between the columns, by their x at y = 0, m."""
    skew: float
    """dx/dy of those lines."""

    @classmethod
    def over(cls, surface: Surface, bands: Iterable[Range], length: float, width: float) -> "Tiles":
        """Tiles over the `bands` of y, at most `length` by `width` each, m. No row crosses a band's edge."""
        limits = np.array(list(bands))
        across = _divided(np.unique(limits.round(9)), width)
        middles = (across[:-1] + across[1:]) / 2
        used = ((limits[:, :1] < middles) & (middles < limits[:, 1:])).any(axis=0)
        corners = np.array(surface.outline)
        ends = corners[:, 0] - surface.skew * corners[:, 1]
        along = _divided(np.array(surface.stations or (ends.min(), ends.max())), length)
        return cls(across[:-1][used], across[1:][used], along, surface.skew)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.low), len(self.edges) - 1

    @cached_property
    def centres(self) -> Array:
        """(tiles, 2): the x and y of each tile's centre, row by row, m."""
        x, y = np.meshgrid((self.edges[:-1] + self.edges[1:]) / 2, (self.low + self.high) / 2)
        return np.column_stack([(x + self.skew * y).ravel(), y.ravel()])

    @cached_property
    def areas(self) -> Array:
        """(rows, columns): the area of each tile, m²."""
        return np.outer(self.high - self.low, np.diff(self.edges))

    def covered(self, low: Array | float, high: Array | float) -> Array:
        """(..., rows): the share of each row that lies between the y of `low` and `high`."""
        top = np.minimum(self.high, np.asarray(high)[..., None])
        bottom = np.maximum(self.low, np.asarray(low)[..., None])
        return np.asarray(np.maximum(top - bottom, 0) / (self.high - self.low))


def _divided(breaks: Array, most: float) -> Array:
    """The `breaks`, with each interval cut into equal parts that are at `most` this long."""
    counts = np.ceil(np.diff(breaks) / most - 1e-6).clip(1).astype(np.intp)
    return np.asarray(np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), breaks))
