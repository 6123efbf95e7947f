"""The safeguard: how far to go towards a new solve, and the point on the laws that goes with it."""

import math

from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination
from frames.loop.complementary_energy import least_energy
from frames.loop.local_step import LawPoint, local_step

_HALVINGS = 4
_MEMORY = 3
"""A step may lose ground, as it must to cross a kink, as long as it beats the worst of this many."""
_FIRST_COUPLING, _SAFE_COUPLING = 0.5, 1.0
_PATIENCE = 2
"""After this many steps that are cut back and still gain nothing, the search turns to the energy."""
_ENERGY_STEPS = 15
_NEARLY_FULL = 0.3


class LineSearch:
    def __init__(self) -> None:
        self._last: LawPoint | None = None
        self._gaps: list[float] = []
        self._setbacks = self._energy_steps = 0
        self.coupling = _FIRST_COUPLING
        """How much coupling of bending and torsion the next tangent may keep: less, far from the answer."""

    def step(self, law: StateDetermination, target: Solution) -> LawPoint:
        """Where to take the next tangent, on the way to `target`. `law` is about the last solve."""
        if self._last is not None and self._energy_steps:
            self._energy_steps -= 1
            self._last = self._least_energy(self._last, target)
            return self._last
        point = local_step(law.moved_to(target.forces), target)
        if self._last is not None and self._gaps:
            self.coupling = math.inf if point.gap <= self._last.gap else _SAFE_COUPLING
            point = self._cut_back(point, self._last)
        self._last = point
        self._gaps = [] if self._energy_steps else [*self._gaps, point.gap]
        return point

    def _cut_back(self, full: LawPoint, last: LawPoint) -> LawPoint:
        """Halve the step until it ends nearer to the laws than the last few did."""
        bound = max(self._gaps[-_MEMORY:])
        point = full
        for _ in range(_HALVINGS):
            if point.gap < bound:
                break
            nearer = last.solution.towards(point.solution, 0.5)
            point = local_step(point.law.moved_to(nearer.forces), nearer)
        if point.gap >= min(self._gaps[-_MEMORY:]) and point is not full:
            self._setbacks += 1
        if self._setbacks == _PATIENCE:
            self._setbacks, self._energy_steps = 0, _ENERGY_STEPS
            return self._least_energy(last, full.solution)
        # Where no part of the step gains, a few elements are at a fold: the answer lies beyond the rise.
        return point if point.gap < bound else full

    def _least_energy(self, last: LawPoint, target: Solution) -> LawPoint:
        share = least_energy(last.law, last.solution, target)
        self.coupling = math.inf if abs(share - 1) < _NEARLY_FULL else _SAFE_COUPLING
        solution = last.solution.towards(target, share)
        law = last.law.moved_to(solution.forces)
        return LawPoint(solution, law, law.basic_forces, law.deformations, math.inf)
