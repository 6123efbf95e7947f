"""The settings of an analysis."""

from collections.abc import Callable, Mapping
from typing import Any

from frames.model.limits import MAX_DIVISIONS, MAX_SOLVES
from frames.model.model import Analysis
from frames.model.validation.values import Errors
from frames.solvers.contract import Solver
from frames.solvers.registry import installed_solvers
from stiffness.inputs.errors import InputError, Problems, unknown
from stiffness.inputs.validation import require_between, require_count, require_switch, wrong_type
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import bending_provider, torsion_provider
from stiffness.providers.torsion import TorsionProvider

_PROVIDERS: Mapping[str, tuple[type, Callable[[Any], object]]] = {
    "bending": (BendingProvider, bending_provider),
    "torsion": (TorsionProvider, torsion_provider),
}
_STARTS = ("uncracked", "cracked")
_SLABS = ("plate", "strips")


def check_analysis(analysis: Analysis, problems: Problems) -> None:
    problems.extend(_check_providers(analysis), "analysis")
    problems.extend(_check_choices(analysis), "analysis")
    with problems.at("analysis"):
        require_between(analysis.tolerance, 1e-12, 0.1, "tolerance")
    with problems.at("analysis"):
        require_between(analysis.crack_formation, 1, 10, "crack_formation")
    with problems.at("analysis"):
        require_count(analysis.max_solves, 1, "max_solves", most=MAX_SOLVES)
    with problems.at("analysis"):
        require_switch(analysis.interaction, "interaction")
    if analysis.divisions is not None:
        with problems.at("analysis"):
            require_count(analysis.divisions, 1, "divisions", most=MAX_DIVISIONS)


def _check_choices(analysis: Analysis) -> Errors:
    solver = analysis.solver
    if isinstance(solver, str):
        if solver.strip().lower() not in installed_solvers():
            yield unknown("solver", solver, installed_solvers(), "solver")
    elif not isinstance(solver, Solver | None):
        yield wrong_type(solver, "a solver or its name", "solver")
    if not isinstance(analysis.start, str) or analysis.start not in _STARTS:
        yield unknown("start", analysis.start, _STARTS, "start")
    if not isinstance(analysis.slab, str) or analysis.slab not in _SLABS:
        yield unknown("slab model", analysis.slab, _SLABS, "slab")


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
