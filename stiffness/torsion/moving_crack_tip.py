"""Curves over torque for a crack whose tip moves, from a few solved heights.

Under prestress every station has its own crack height, and the spacing follows from it. The library would
solve dozens of blocks for that. Here each height lies between two rungs, which are solved when first needed.
"""

from collections.abc import Callable, Iterable

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import DEEPEST
from stiffness.torsion.approximation_library import Curve

_STEP = 0.35
"""The most between rungs, in -log(uncracked share of the depth). On that scale log GJ is nearly straight."""


class Ladder:
    """
    Args:
        depth: Of the section, m.
        kinks: Heights at which the curves are not smooth, m. They are rungs.
        spacing: Of cracks of some heights, m.
    """

    def __init__(self, depth: float, kinks: Iterable[float], spacing: Callable[[Array], Array]) -> None:
        self._depth = depth
        corners = np.unique(self._scaled(np.array([0, *kinks, depth])))
        counts = np.ceil(np.diff(corners) / _STEP).astype(int)
        rungs = [np.linspace(corners[i], corners[i + 1], n, endpoint=False) for i, n in enumerate(counts)]
        self._rungs = np.concatenate([*rungs, corners[-1:]])
        self._heights = -depth * np.expm1(-self._rungs)
        self._spacings = spacing(self._heights)
        self._rows: dict[tuple[Curve, int], Array] = {}

    def look_up(self, curve: Curve, height: Array, column: Array) -> Array:
        """The curve at each station. `column` is its torque, as a fractional index into the curve."""
        position = np.interp(self._scaled(height), self._rungs, np.arange(len(self._rungs)))
        values = np.zeros(len(column))
        for rung in np.unique([np.floor(position), np.ceil(position)]).astype(int).tolist():
            if (curve, rung) not in self._rows:
                self._rows[curve, rung] = curve(float(self._heights[rung]), float(self._spacings[rung]))
            row = self._rows[curve, rung]
            weight = np.maximum(1 - np.abs(position - rung), 0)
            values += weight * np.interp(column, np.arange(len(row)), row)
        return values

    def _scaled(self, height: Array) -> Array:
        return np.asarray(-np.log1p(-np.clip(height / self._depth, 0, DEEPEST)))
