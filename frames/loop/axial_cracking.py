"""Choosing between three and four basic forces, in a model whose axial stiffness may crack.

In a cracked web the axial force changes the curvature as much as the moment does, so the two must be found
together. Most models have no such web, and converge on three basic forces.
"""

from dataclasses import replace

from frames.elements.elements import AXIAL
from frames.elements.state import Solution
from frames.loop.anderson import AndersonAcceleration
from frames.loop.newton import Iteration, Problem, Start, iterate
from frames.loop.residual import axial_residuals
from frames.loop.system import AxialSystem


def iterate_with_axial_cracking(problem: Problem, start: Start) -> Iteration:
    """Iterate on three basic forces if every elongation then meets its law, and on four otherwise.

    The start's solution must be the system's last solve. Like the result, it has three basic forces.
    """
    system, axial = problem.system, problem.axial
    assert isinstance(system, AxialSystem)
    assert axial is not None

    def meets_axial_laws(last_solve: Solution) -> bool:
        residuals = axial_residuals(axial, system.with_elongation(last_solve))
        return bool(residuals.max() <= problem.tolerance)

    solution = start.solution
    earlier_residuals: tuple[float, ...] = ()
    if meets_axial_laws(solution):
        iteration = iterate(replace(problem, axial=None), start)
        if iteration.residual > problem.tolerance or meets_axial_laws(iteration.solution):
            return iteration
        # The last solve is measured again below, with its elongation.
        solution, earlier_residuals = iteration.solution, iteration.residuals[:-1]

    solution = system.with_elongation(solution)
    acceleration = AndersonAcceleration(system.elements, basic_force_count=4)
    solves_left = problem.max_solves - len(earlier_residuals)
    iteration = iterate(replace(problem, max_solves=solves_left), Start(solution, solution, acceleration))
    solution = Solution(iteration.solution.forces, iteration.solution.deformations[:AXIAL])
    return Iteration(solution, iteration.element_residuals, earlier_residuals + iteration.residuals)
