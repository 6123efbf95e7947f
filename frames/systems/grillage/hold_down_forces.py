"""Uplift to warn of: supports that hold the structure down, although they are not said to be anchored."""

import numpy as np
import shapely

from frames.model.model import Model
from stiffness.inputs.arrays import Array

_WALL_TOLERANCE_M = 1e-6
_NEGLIGIBLE_PULL_SHARE = 1e-3
"""A pull under this share of the largest reaction is not reported."""
_NEGLIGIBLE_PULL_N = 1.0
"""Nor is one under this force: settlement of a determinate structure leaves reactions of round-off alone."""


class Uplift:
    """Finds the supports that pull.

    A floor's wall counts as one support: it is ordinary for a wall to hold a slab's corners down.
    """

    def __init__(self, model: Model) -> None:
        self._names = list(model.supports)
        supports = model.supports.values()
        self._should_push = np.array([not (support.lifts or support.anchored) for support in supports])
        self._walls = []
        for ends in model.surface.walls if model.surface else ():
            points = shapely.points([model.nodes[name] for name in self._names])
            on_wall = np.flatnonzero(shapely.dwithin(points, shapely.LineString(ends), _WALL_TOLERANCE_M))
            if len(on_wall):
                self._walls.append(on_wall)

    def pulls(self, reactions: Array) -> dict[str, float]:
        """The pulls in N, by the name of the support or the wall, from the upward `reactions` of all."""
        negligible = max(_NEGLIGIBLE_PULL_SHARE * np.abs(reactions).max(), _NEGLIGIBLE_PULL_N)
        pulls = np.where(self._should_push, -reactions, 0)
        wall_pulls = {}
        for wall in self._walls:
            # An end may be shared with another wall, and holds the corner down for both.
            total = -reactions[wall].sum()
            without_ends = -reactions[wall[1:-1]].sum() if len(wall) > 2 else total
            if min(total, without_ends) > negligible and self._should_push[wall].any():
                wall_pulls[f"{self._names[wall[0]]} to {self._names[wall[-1]]}"] = float(total)
            pulls[wall] = 0
        pulling = np.flatnonzero(pulls > negligible)
        return wall_pulls | {self._names[support]: float(pulls[support]) for support in pulling}
