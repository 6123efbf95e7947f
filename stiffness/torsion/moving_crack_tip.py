"""Curves over torque for a crack whose tip moves, from a few solved heights.

Under prestress every station has its own crack height, and the spacing follows from it. The library would
solve dozens of blocks for that. Here each height lies between two nodes of a grid, each solved on first use.
"""

from collections.abc import Callable, Iterable

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import DEEPEST
from stiffness.torsion.approximation_library import Curve

_WIDEST_STEP = 0.35
"""The widest gap between nodes, in -log(uncracked share of the depth), in which log GJ is nearly straight."""


class HeightGrid:
    """Interpolates `Curve`s linearly between fixed crack heights.

    Args:
        depth: The depth of the section, m.
        kinks: The crack heights at which the curves are not smooth, m. Each becomes a node.
        spacing: A function that gives the crack spacing for each crack height, both in m.
    """

    def __init__(self, depth: float, kinks: Iterable[float], spacing: Callable[[Array], Array]) -> None:
        self._depth = depth
        breaks = np.unique(self._scaled(np.array([0, *kinks, depth])))
        counts = np.ceil(np.diff(breaks) / _WIDEST_STEP).astype(int)
        nodes = [np.linspace(breaks[i], breaks[i + 1], n, endpoint=False) for i, n in enumerate(counts)]
        self._nodes = np.concatenate([*nodes, breaks[-1:]])
        self._heights = -depth * np.expm1(-self._nodes)
        self._spacings = spacing(self._heights)
        self._rows: dict[tuple[Curve, int], Array] = {}

    def look_up(self, curve: Curve, height: Array, column: Array) -> Array:
        """The curve at each station. `column` is its torque, as a fractional index into the curve."""
        position = np.interp(self._scaled(height), self._nodes, np.arange(len(self._nodes)))
        values = np.zeros(len(column))
        nodes_in_use = np.unique([np.floor(position), np.ceil(position)]).astype(int)
        for node in nodes_in_use.tolist():
            if (curve, node) not in self._rows:
                self._rows[curve, node] = curve(float(self._heights[node]), float(self._spacings[node]))
            row = self._rows[curve, node]
            weight = np.maximum(1 - np.abs(position - node), 0)
            values += weight * np.interp(column, np.arange(len(row)), row)
        return values

    def _scaled(self, height: Array) -> Array:
        """Crack heights as -log(uncracked share of the depth)."""
        return np.asarray(-np.log1p(-np.clip(height / self._depth, 0, DEEPEST)))
