"""The hook through which plugins offer solvers."""

from collections.abc import Callable, Mapping

from frames.solvers.contract import Solver
from stiffness.providers.hooks import hookspec


@hookspec
def crackgrid_solvers() -> Mapping[str, Callable[..., Solver]]:  # type: ignore[empty-body]
    """Offer solvers: for each name, a class or a function that makes the `Solver` with no arguments.

    Importing the plugin must not import the solver's engine. Import that inside `Solver.open`.
    """
