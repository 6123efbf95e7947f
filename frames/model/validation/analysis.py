"""Checking the settings of an analysis."""

from collections.abc import Callable, Mapping
from typing import Any

from frames.model.model import Analysis
from frames.model.validation.values import Errors
from frames.solvers.contract import Solver
from frames.solvers.registry import installed_solvers
from stiffness.inputs.declarations import rule_errors
from stiffness.inputs.errors import InputError, Problems, unknown
from stiffness.inputs.validation import wrong_type
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import bending_provider, torsion_provider
from stiffness.providers.torsion import TorsionProvider

_PROVIDERS: Mapping[str, tuple[type, Callable[[Any], object]]] = {
    "bending": (BendingProvider, bending_provider),
    "torsion": (TorsionProvider, torsion_provider),
}


def check_analysis(analysis: Analysis, problems: Problems) -> None:
    problems.extend(_check_providers(analysis), "analysis")
    problems.extend(_check_solver(analysis.solver), "analysis")
    problems.extend(rule_errors(analysis), "analysis")


def _check_solver(solver: object) -> Errors:
    if isinstance(solver, str):
        if solver.strip().lower() not in installed_solvers():
            yield unknown("solver", solver, installed_solvers(), "solver")
    elif not isinstance(solver, Solver | None):
        yield wrong_type(solver, "a solver or its name", "solver")


def _check_providers(analysis: Analysis) -> Errors:
    for key, (kind, build) in _PROVIDERS.items():
        choice = getattr(analysis, key)
        if not isinstance(choice, str | Mapping | kind):
            yield wrong_type(choice, f"a {kind.__name__}, its name, or a dict of `name` and options", key)
        elif choice != getattr(Analysis, key):  # The defaults are sound, and finding plugins takes time.
            try:
                build(choice)
            except InputError as error:
                yield error
