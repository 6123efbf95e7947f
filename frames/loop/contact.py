"""The outer loop, round the iteration, that finds which supports lift."""

from dataclasses import replace

from frames.elements.laws import ElementLaws
from frames.elements.state import Solution
from frames.loop.anderson import AndersonAcceleration
from frames.loop.newton import Iteration, iterate
from frames.loop.system import ContactError, System


def iterate_in_contact(
    system: System,
    laws: ElementLaws,
    subspace: AndersonAcceleration,
    first: Solution,
    guess: Solution,
    tolerance: float,
    limit: int,
) -> Iteration:
    """As `iterate`, and again whenever its answer lifts a support or sets one down."""
    residuals: tuple[float, ...] = ()
    while True:
        if subspace.restart_for(system.lifted):
            guess = first
        iteration = iterate(system, laws, subspace, first, guess, tolerance, limit - len(residuals))
        residuals += iteration.residuals
        if not residuals[-1] <= tolerance:
            return replace(iteration, residuals=residuals)
        first = guess = system.in_contact(iteration.solution)
        if first is iteration.solution:
            return replace(iteration, residuals=residuals)
        if len(residuals) >= limit:
            raise ContactError("not converged: supports are still lifting; raise analysis.max_solves")
