"""Supports that pull down, although nothing says that they can."""

import numpy as np
import shapely

from frames.model.model import Model
from stiffness.inputs.arrays import Array

_ON_WALL = 1e-6
_NEGLIGIBLE = 1e-3
"""Of the largest reaction."""
_TRACE = 1.0
"""N. Settlement of a determinate structure leaves reactions of round-off alone."""


class Uplift:
    """A floor's wall counts as one support: it is ordinary for a wall to hold a slab's corners down."""

    def __init__(self, model: Model) -> None:
        self._names = list(model.supports)
        self._watched = np.array([not (one.lifts or one.anchored) for one in model.supports.values()])
        self._walls = []
        for ends in model.surface.walls if model.surface else ():
            points = shapely.points([model.nodes[name] for name in self._names])
            on_wall = np.flatnonzero(shapely.dwithin(points, shapely.LineString(ends), _ON_WALL))
            self._walls += [on_wall] if len(on_wall) else []

    def pulls(self, reactions: Array) -> dict[str, float]:
        """By the name of the support, N, from the upward `reactions` of all."""
        least = max(_NEGLIGIBLE * np.abs(reactions).max(), _TRACE)
        pulls = np.where(self._watched, -reactions, 0)
        found = {}
        for wall in self._walls:
            # An end may be shared with another wall, and holds the corner down for both.
            total = -reactions[wall].sum()
            inner = -reactions[wall[1:-1]].sum() if len(wall) > 2 else total
            if min(total, inner) > least and self._watched[wall].any():
                found[f"{self._names[wall[0]]} to {self._names[wall[-1]]}"] = float(total)
            pulls[wall] = 0
        return found | {self._names[i]: float(pulls[i]) for i in np.flatnonzero(pulls > least)}
