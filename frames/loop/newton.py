"""Newton's method on three or four basic forces, as `init`, `step` and `terminate` on an explicit state.

The equations are in docs/theory/analysis.md.
"""

from dataclasses import dataclass

from frames.elements.axial_laws import AxialLaws
from frames.elements.laws import ElementLaws
from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.anderson import AndersonAcceleration
from frames.loop.line_search import SearchState, line_search
from frames.loop.residual import element_residuals
from frames.loop.system import System
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class Problem:
    """A structure under one load, the laws that its elements must meet, and when to stop."""

    system: System
    laws: ElementLaws
    tolerance: float
    """The largest residual that counts as converged."""
    max_solves: int
    """The most solves, including the one that the iteration starts from."""
    axial: AxialLaws | None = None
    """The laws of elongation. With them, the axial force is a fourth basic force."""


@dataclass(frozen=True, eq=False)
class Start:
    """What is known before the first step."""

    solution: Solution
    """A solve under the problem's load, with a deformation for each basic force."""
    guess: Solution
    """The solution to take the first step from: `solution`, or one that is known to be nearer."""
    acceleration: AndersonAcceleration
    """The differences between earlier solves. The iteration adds its own, for later loads to use."""


@dataclass(frozen=True, eq=False)
class Iteration:
    """How far the iteration has come. It has converged if `residual` is within the tolerance."""

    solution: Solution
    """The last solve."""
    element_residuals: Array
    """(2, elements): the residuals of the last solve in bending and in torsion."""
    residuals: tuple[float, ...]
    """The largest residual of each solve so far."""

    @property
    def residual(self) -> float:
        """The largest residual of the last solve."""
        return self.residuals[-1]


@dataclass(frozen=True, eq=False)
class NewtonState:
    """All that one step hands to the next."""

    iteration: Iteration
    determination: StateDetermination
    """The state determination about the last solve."""
    target: Solution
    """The solution that the next line search aims at: the last solve, improved by the acceleration."""
    search: SearchState | None
    """The end of the last line search; None before the first step."""
    acceleration: AndersonAcceleration
    """The one part that a step changes in place, since it is large and outlives the load."""


def iterate(problem: Problem, start: Start) -> Iteration:
    """Solve again and again, until the laws give a solve's deformations for its forces."""
    state = init(problem, start)
    while not terminate(problem, state):
        state = step(problem, state)
    return state.iteration


def init(problem: Problem, start: Start) -> NewtonState:
    """The state before the first step."""
    iteration, determination = _measure(problem, start.solution, ())
    return NewtonState(iteration, determination, start.guess, None, start.acceleration)


def step(problem: Problem, state: NewtonState) -> NewtonState:
    """Take one Newton step, which costs one solve."""
    system, acceleration, previous = problem.system, state.acceleration, state.iteration.solution

    # Local step: find a point on the laws, and their tangent there.
    search = line_search(state.search, state.determination, state.target)
    point = search.point
    tangent = Tangent.at(point.determination, point.forces, point.deformations)
    tangent = tangent.with_coupling_limit(search.coupling_limit)

    # Global step: equilibrium and compatibility with that tangent, or with the nearest that the solver takes.
    flexibility = system.flexibility(point.determination, tangent)
    estimate = acceleration.nearest(tangent, flexibility, previous)
    solution = system.solve(tangent.approximated(flexibility, system.elements, estimate))
    acceleration.add(previous, solution)
    target = acceleration.nearest(tangent, flexibility, solution)

    iteration, determination = _measure(problem, solution, state.iteration.residuals)
    return NewtonState(iteration, determination, target, search, acceleration)


def terminate(problem: Problem, state: NewtonState) -> bool:
    """Whether the iteration has converged, or has used all of its solves."""
    iteration = state.iteration
    return iteration.residual <= problem.tolerance or len(iteration.residuals) >= problem.max_solves


def _measure(
    problem: Problem, solution: Solution, earlier_residuals: tuple[float, ...]
) -> tuple[Iteration, StateDetermination]:
    """Find the residuals of a new solve, by the state determination under its forces."""
    determination = StateDetermination.about(problem.laws, solution.forces, problem.axial)
    residuals = element_residuals(determination, solution)
    return Iteration(solution, residuals, (*earlier_residuals, float(residuals.max()))), determination
