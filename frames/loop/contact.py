"""The contact iteration: Newton's method is run again until no support lifts off or is set down."""

from dataclasses import replace

from frames.loop.newton import Iteration, Problem, Start, iterate
from frames.loop.system import ContactError


def iterate_in_contact(problem: Problem, start: Start) -> Iteration:
    """Iterate, and start again whenever the converged solution lifts a support or sets one down."""
    system = problem.system
    residuals: tuple[float, ...] = ()
    while True:
        if start.acceleration.restart_for(system.lifted):
            # The guess, like the acceleration, came from a structure with other supports.
            start = replace(start, guess=start.solution)
        solves_left = problem.max_solves - len(residuals)
        iteration = iterate(replace(problem, max_solves=solves_left), start)
        residuals += iteration.residuals
        if not iteration.residual <= problem.tolerance:
            break
        in_contact = system.in_contact(iteration.solution)
        if in_contact is iteration.solution:
            break
        if len(residuals) >= problem.max_solves:
            raise ContactError("not converged: supports are still lifting; raise analysis.max_solves")
        start = replace(start, solution=in_contact, guess=in_contact)
    return replace(iteration, residuals=residuals)
