"""Running Pynite's static analyses, and reading the supports and the results of its nodes."""

import io
import warnings
from contextlib import redirect_stdout
from typing import Any

import numpy as np

from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array, Mask

DOFS = ("DX", "DY", "DZ", "RX", "RY", "RZ")
FORCES = ("FX", "FY", "FZ", "MX", "MY", "MZ")
METHOD_BY_SOLUTION = {"Linear": "analyze_linear", "Nonlinear TC": "analyze", "P-Delta": "analyze_PDelta"}
"""The method of a model that runs each static analysis, by the name that it leaves in `model.solution`."""


def analyse(model: Any, solution: str) -> None:
    """Solve all the model's combinations in the way that `solution` names."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), warnings.catch_warnings(action="ignore"):
            getattr(model, METHOD_BY_SOLUTION[solution])()
    # Pynite raises the base class for an unstable model, and prints where.
    except Exception as error:
        excerpt = " ".join(f"{error} {printed.getvalue()}".split())[:300]
        raise SolverError(
            f"Pynite could not solve the model; look for a mechanism (Pynite: {excerpt})"
        ) from None


def acts_one_way(model: Any) -> bool:
    """Whether any member, spring or support carries only tension or only compression."""
    parts = [*model.members.values(), *model.springs.values()]
    springs = [getattr(node, f"spring_{dof}") for node in model.nodes.values() for dof in DOFS]
    one_way_part = any(part.tension_only or part.comp_only for part in parts)
    return one_way_part or any(direction for _, direction, _ in springs)


def node_values(model: Any, names: tuple[str, ...], combination: str) -> Array:
    """(nodes, 6): the results that each node keeps under these attribute `names`."""
    return np.array([[getattr(node, name)[combination] for name in names] for node in model.nodes.values()])


def held_dofs(model: Any) -> Mask:
    """(nodes, 6): the degrees of freedom that have a support or a spring."""
    nodes = model.nodes.values()
    rigid = np.array([[getattr(node, f"support_{dof}") for dof in DOFS] for node in nodes], dtype=bool)
    sprung = np.array([[getattr(node, f"spring_{dof}")[0] is not None for dof in DOFS] for node in nodes])
    return np.asarray(rigid | sprung)
