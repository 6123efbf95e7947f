"""Registering the built-in solvers. OpenSeesPy and SciPy's solver are imported only when they are used."""

from collections.abc import Callable, Mapping
from importlib import import_module

from frames.solvers.contract import Grid, GridSession, Solver
from stiffness.providers.hooks import hookimpl


class OpenSeesSolver(Solver):
    """Solves a grillage in OpenSees. It is the default where OpenSeesPy can be imported."""

    name = "opensees"
    priority = 10
    takes_hinges = True

    def unavailable(self) -> str | None:
        try:
            import_module("adapters.opensees.openseespy_access")
        except ImportError as error:
            return str(error)
        return None

    def open(self, grid: Grid) -> GridSession:
        from adapters.opensees.solver import OpenSeesSession

        return OpenSeesSession(grid)


class ScipySolver(Solver):
    """Solves a grillage with SciPy's sparse LU factorisation."""

    name = "scipy"
    takes_hinges = True

    def open(self, grid: Grid) -> GridSession:
        from adapters.scipy.solver import ScipySession

        return ScipySession(grid)


@hookimpl
def crackgrid_solvers() -> Mapping[str, Callable[..., Solver]]:
    return {"opensees": OpenSeesSolver, "scipy": ScipySolver}
