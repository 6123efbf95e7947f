"""The non-monotone line search: how far to go towards a new solve, and where to take the next tangent.

Its merit function is the gap: the distance from a solution to the laws, as the local step finds it.
"""

import math
from dataclasses import dataclass, replace

from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination
from frames.loop.complementary_energy import least_energy
from frames.loop.local_step import LawPoint, local_step

_MOST_HALVINGS = 4
_WINDOW = 3
"""A step may raise the gap, as it must to cross a kink, but not above the largest of this many last gaps."""
_FIRST_COUPLING_LIMIT = 0.5
_SAFE_COUPLING_LIMIT = 1.0
"""The most coupling of bending and torsion that keeps a tangent positive definite."""
_MOST_SETBACKS = 2
"""After this many steps that are halved and still gain nothing, the search turns to the energy."""
_ENERGY_STEPS = 15
"""The number of further steps that then go to the least complementary energy."""
_FULL_STEP_TOLERANCE = 0.3
"""Where the least energy lies within this share of the full step, the tangent is trusted in full."""


@dataclass(frozen=True, eq=False)
class SearchState:
    """The end of one line search, and what the next one must know of the earlier ones."""

    point: LawPoint
    """The point on the laws at which to take the next tangent."""
    coupling_limit: float
    """How much coupling of bending and torsion that tangent may keep: less, far from the answer."""
    gaps: tuple[float, ...]
    """The window: the gaps at which the last few searches ended. The energy search empties it."""
    setbacks: int = 0
    """The number of steps that were halved and still gained nothing, since the last energy search."""
    energy_steps_left: int = 0


def line_search(last: SearchState | None, determination: StateDetermination, target: Solution) -> SearchState:
    """Search from the end of the `last` search towards `target`. `determination` is about the last solve."""
    if last is not None and last.energy_steps_left:
        return _energy_search(last.point, target, last.energy_steps_left - 1)
    full_step = local_step(determination.moved_to(target.forces), target)
    if determination.axial is not None:
        return _axial_search(last, full_step)
    if last is None:
        return SearchState(full_step, _FIRST_COUPLING_LIMIT, (full_step.gap,))
    if not last.gaps:
        return replace(last, point=full_step, gaps=(full_step.gap,))
    return _gap_search(last, full_step)


def _gap_search(last: SearchState, full_step: LawPoint) -> SearchState:
    """Backtrack, and turn to the energy where that keeps failing."""
    point = _backtrack(last, full_step)
    is_setback = point is not full_step and point.gap >= min(last.gaps)
    setbacks = last.setbacks + is_setback
    if setbacks == _MOST_SETBACKS:
        return _energy_search(last.point, full_step.solution, _ENERGY_STEPS)
    if not point.gap < max(last.gaps):
        # Where no part of the step gains, a few elements are at a fold: the answer lies beyond the rise.
        point = full_step
    coupling_limit = math.inf if full_step.gap <= last.point.gap else _SAFE_COUPLING_LIMIT
    return SearchState(point, coupling_limit, (*last.gaps, point.gap)[-_WINDOW:], setbacks)


def _axial_search(last: SearchState | None, full_step: LawPoint) -> SearchState:
    """The step rule for four basic forces: backtracking alone, always with the safe coupling."""
    if last is None:
        return SearchState(full_step, _SAFE_COUPLING_LIMIT, (full_step.gap,))
    point = _backtrack(last, full_step)
    return SearchState(point, _SAFE_COUPLING_LIMIT, (*last.gaps, point.gap)[-_WINDOW:])


def _backtrack(last: SearchState, full_step: LawPoint) -> LawPoint:
    """Halve the step until its gap is below the largest in the window, or it may be halved no more."""
    point = full_step
    for _ in range(_MOST_HALVINGS):
        if point.gap < max(last.gaps):
            break
        halfway = last.point.solution.towards(point.solution, 0.5)
        point = local_step(point.determination.moved_to(halfway.forces), halfway)
    return point


def _energy_search(start: LawPoint, target: Solution, steps_left: int) -> SearchState:
    """Go to the least complementary energy, and take the point on the laws that has the forces there."""
    share = least_energy(start.determination, start.solution, target)
    solution = start.solution.towards(target, share)
    determination = start.determination.moved_to(solution.forces)
    point = LawPoint(
        solution, determination, determination.basic_forces, determination.deformations, math.inf
    )
    coupling_limit = math.inf if abs(share - 1) < _FULL_STEP_TOLERANCE else _SAFE_COUPLING_LIMIT
    return SearchState(point, coupling_limit, gaps=(), energy_steps_left=steps_left)
