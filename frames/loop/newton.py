"""The loop: Newton's method, with a local step that finds where to take the tangent.

The equations are in docs/theory/analysis.md.
"""

from dataclasses import dataclass

from frames.elements.laws import ElementLaws
from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.anderson import AndersonAcceleration
from frames.loop.line_search import LineSearch
from frames.loop.residual import residual
from frames.loop.system import System
from stiffness.inputs.arrays import Array


@dataclass(frozen=True, eq=False)
class Iteration:
    solution: Solution
    """The last solve."""
    residual: Array
    """(2, elements), in it."""
    residuals: tuple[float, ...]
    """The largest, in every solve."""


def iterate(
    system: System,
    laws: ElementLaws,
    subspace: AndersonAcceleration,
    first: Solution,
    guess: Solution,
    tolerance: float,
    limit: int,
) -> Iteration:
    """Solve again and again, until the laws give a solve's deformations for its forces.

    Args:
        system: The structure under its load.
        laws: Of its elements.
        subspace: Differences between earlier solves. This run adds its own.
        first: A solve under this load.
        guess: The state to start from: `first`, or one that is known to be nearer.
        tolerance: The largest residual that counts as converged.
        limit: The most solves, `first` included.
    """
    search = LineSearch()
    solution, target = first, guess
    residuals: list[float] = []
    while True:
        law = StateDetermination.about(laws, solution.forces)
        errors = residual(law, solution.deformations)
        residuals.append(float(errors.max()))
        if residuals[-1] <= tolerance or len(residuals) >= limit:
            return Iteration(solution, errors, tuple(residuals))

        # Local step: back to the laws, and their tangent there.
        point = search.step(law, target)
        tangent = Tangent.at(point.law, point.forces, point.deformations).limited(search.coupling)

        # Global step: equilibrium and compatibility with that tangent, or with the nearest the solver takes.
        flexibility = system.flexibility(point.law, tangent)
        near = subspace.nearest(tangent, flexibility, solution)
        previous, solution = solution, system.solve(tangent.approximated(flexibility, laws.elements, near))
        subspace.add(previous, solution)
        target = subspace.nearest(tangent, flexibility, solution)
