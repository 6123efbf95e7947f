"""Choosing a solver among the plugins."""

from collections.abc import Callable, Mapping

from frames.solvers import hooks
from frames.solvers.contract import Solver
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import within
from stiffness.inputs.notices import Notice, notice_of
from stiffness.providers.registry import build, offered


def installed_solvers() -> Mapping[str, Callable[..., Solver]]:
    """The class or function that makes each installed solver, by the solver's name."""
    return offered(hooks, "crackgrid_solvers")


def choose_solver(choice: str | Solver | None) -> tuple[Solver, list[Notice]]:
    """The chosen solver, or else the one with the highest priority that can run here.

    It comes with a warning for each solver of higher priority that cannot run.
    """
    if choice is not None:
        with within("solver"):
            solver = choice if isinstance(choice, Solver) else build(choice, installed_solvers(), "solver")
        if reason := solver.unavailable():
            raise SolverError(f"the solver {solver.name} cannot run: {reason}")
        return solver, []
    passed_over: list[str] = []
    solvers = [make() for make in installed_solvers().values()]
    for solver in sorted(solvers, key=lambda solver: -solver.priority):
        if not (reason := solver.unavailable()):
            texts = [f"{failure}; {solver.name} is used instead" for failure in passed_over]
            return solver, [notice_of("solver-fallback", text) for text in texts]
        passed_over.append(f"the solver {solver.name} cannot run: {reason}")
    raise SolverError(
        "; ".join(passed_over) or "no solver is installed: install crackgrid with pip, for its plugins"
    )
